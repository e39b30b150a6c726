//! The help sheet.

use super::widgets::{div, heading, key, paragraph, span};
use crate::editor::{GESTURES, RULE_CARDS, SHORTCUTS};
use leptos::prelude::*;

const READING: &str = "Time runs upward in both views. In the graph each needle has a front and a back column, with \
    green carrier columns between; orange ports are loops, green ones yarn, and the bands are carriage passes. \
    Fewer passes knit sooner. A rewrite is applied only when it is proved to make the same fabric.";

pub fn sheet() -> Vec<AnyView> {
    let row =
        |words: &'static str, keys: Vec<AnyView>| div("shortcut", vec![span("", words), div("keys", keys)]);
    let section = |title, rows: Vec<AnyView>| div("section", vec![heading(title), div("", rows)]);
    let gestures = GESTURES.iter().map(|&(how, what)| row(how, vec![span("aside", what)]));
    let rules = RULE_CARDS.iter().map(|card| row(card.title, vec![key(card.key)]));
    let mut sections = vec![section("Pointer", gestures.collect()), section("Rules", rules.collect())];
    for (title, shortcuts) in SHORTCUTS {
        let rows =
            shortcuts.iter().map(|it| row(it.help, it.keys.iter().map(|(name, _)| key(name)).collect()));
        sections.push(section(title, rows.collect()));
    }
    vec![paragraph("aside", READING), div("columns", sections)]
}
