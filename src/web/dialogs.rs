//! The one dialog element, and what goes in it.

use super::app::App;
use super::storage::Summary;
use super::widgets::{
    Button, choice, div, field, form, heading, link, live, nothing, number, paragraph, span, value,
};
use super::{files, help, text_editor};
use crate::diagnostic::counted;
use crate::editor::{Action, Combine, Dialog, Editor, Format, Query, Rewrite, View};
use crate::knitout::{MAX_NEEDLE, MAX_RACKING};
use crate::machine::profile::Profile;
use crate::machine::{Bed, Carrier, MAX_CARRIERS, Needle};
use leptos::html;
use leptos::prelude::*;
use std::rc::Rc;
use wasm_bindgen_futures::spawn_local;

const NEEDLES: Option<(i32, i32)> = Some((-MAX_NEEDLE, MAX_NEEDLE));

pub fn host(app: App) -> AnyView {
    let node = NodeRef::<html::Dialog>::new();
    // The contents are made once for each opening, so that what is typed in them stays.
    let which = Memo::new(move |_| app.watch(Editor::dialog));
    let contents = live(move || {
        let which = which.get();
        queue_microtask(move || match node.get_untracked() {
            Some(dialog) if which.is_some() && !dialog.open() => _ = dialog.show_modal(),
            Some(dialog) if which.is_none() => dialog.close(),
            _ => {}
        });
        which.map_or_else(nothing, |dialog| app.read(|editor| contents(app, editor, dialog)))
    });
    let closed = move |_: web_sys::Event| {
        if node.get_untracked().is_some_and(|dialog| !dialog.open()) {
            close(app);
        }
    };
    let picker = files::picker(app, "open-file", files::OPEN);
    view! { <dialog node_ref=node aria-labelledby="dialog-title" on:close=closed>{contents}</dialog> {picker} }.into_any()
}

fn close(app: App) {
    text_editor::take_text(app);
    app.send(Action::ShowDialog(None));
}

fn contents(app: App, editor: &Editor, dialog: Dialog) -> AnyView {
    let (title, class, body) = match dialog {
        Dialog::Open => ("Open", "dialog", open(app)),
        Dialog::Save => ("Save and share", "dialog", save(app, editor)),
        Dialog::Select => ("Select", "dialog", select(app, editor)),
        Dialog::Rearrange => ("Rearrange", "dialog", rearrange(app, editor)),
        Dialog::Compare => ("Compare", "dialog", compare(app)),
        Dialog::Limits => ("Your machine's limits", "dialog", limits(app, editor)),
        Dialog::Text => ("Edit the text", "dialog wide", text_editor::body(app, editor)),
        Dialog::Lessons => ("Lessons", "dialog", super::lessons::list(app)),
        Dialog::Player => ("See the passes", "dialog player", super::player::body(app, editor)),
        Dialog::Help => ("Help", "dialog wide", help::sheet()),
    };
    let title = view! { <h2 id="dialog-title">{title}</h2> }.into_any();
    let close = Button::new("Close").class("plain close").calls(Box::new(move || close(app)));
    div(class, vec![title, div("dialog-body", body), close])
}

fn section(title: &'static str, about: &'static str, controls: Vec<AnyView>) -> AnyView {
    div("section", vec![heading(title), paragraph("aside", about), div("controls", controls)])
}

fn open(app: App) -> Vec<AnyView> {
    let choose = Button::new("Choose a file").class("primary").calls(Box::new(|| files::pick("open-file")));
    vec![
        section(
            "A file",
            "Knitout, formal knitout or saved work. You can also drop a file on the page, or paste text.",
            vec![choose],
        ),
        super::gallery::section(app),
        recent(app),
    ]
}

fn recent(app: App) -> AnyView {
    let (summaries, arrived) = (Rc::new(std::cell::RefCell::new(Vec::new())), ArcTrigger::new());
    let (list, notice) = (summaries.clone(), arrived.clone());
    spawn_local(async move {
        let found = app.storage.summaries(app).await;
        list.replace(found);
        notice.notify();
    });
    let row = move |summary: &Summary| {
        let time = String::from(
            js_sys::Date::new(&summary.time.into())
                .to_locale_string("default", &wasm_bindgen::JsValue::UNDEFINED),
        );
        let parts = vec![
            span("title", &summary.name),
            span("aside", format!("{}, {time}", counted(summary.steps, "step", "steps"))),
        ];
        let summary = summary.clone();
        link(
            "step",
            parts,
            Box::new(move || {
                let summary = summary.clone();
                spawn_local(async move { app.storage.reopen(app, &summary).await });
            }),
        )
    };
    live(move || {
        arrived.track();
        let rows: Vec<AnyView> = summaries.borrow().iter().map(row).collect();
        if rows.is_empty() {
            nothing()
        } else {
            div("section", vec![heading("Recent work in this browser"), div("menu", rows)])
        }
    })
}

fn save(app: App, editor: &Editor) -> Vec<AnyView> {
    let button = |label: &str, format| Button::new(label).sends(app, Action::Save(format));
    let mut programs = vec![button("Formal knitout (.fnitout)", Format::Formal)];
    programs.extend(
        editor
            .machine()
            .map(|machine| button(&format!("Knitout for {}", machine.machine.name()), Format::ForMachine)),
    );
    let picture = |label, view, selection| button(label, Format::Picture { view, selection });
    let mut pictures = vec![picture("Graph", View::Graph, false), picture("Tangle", View::Tangle, false)];
    if editor.selection().span().is_some() {
        pictures.push(picture("Graph of the selection", View::Graph, true));
        pictures.push(picture("Tangle of the selection", View::Tangle, true));
    }
    let work = vec![button("Work and proof (.reknit)", Format::Work), button("Copy a link", Format::Link)];
    vec![
        section(
            "Your work",
            "The original text and every step. Whoever opens it has the steps checked again.",
            work,
        ),
        section(
            "The program",
            "Choose a machine under Checks to write knitout in its own spelling.",
            programs,
        ),
        section("Pictures", "As SVG, in the light colours.", pictures),
    ]
}

fn carriers(id: &'static str, editor: &Editor) -> AnyView {
    let name = |carrier: Carrier| {
        (carrier.0.to_string(), editor.program().source().carrier_name(carrier).to_owned())
    };
    choice(id, "Carrier", editor.program().carriers().map(name).collect())
}

fn select(app: App, editor: &Editor) -> Vec<AnyView> {
    fn by(query: Query) -> Action {
        Action::Select(query, Combine::Replace)
    }
    let count = |most: usize| Some((1, most.max(1) as i32));
    let same = |words: &[&str]| words.iter().map(|&word| (word.to_owned(), word.to_owned())).collect();
    let beds = choice("bed", "Bed", same(&Bed::ALL.map(Bed::name)));
    let kinds = choice("kind", "Kind", same(&["knit", "tuck", "split", "xfer", "miss", "drop", "in", "out"]));
    let forms = vec![
        form(
            app,
            vec![field("line", "Line of the text", String::new(), count(editor.text().line_count()))],
            "Go to line",
            || Action::GoToLine(number("line") as usize),
        ),
        form(
            app,
            vec![field("pass", "Pass", String::new(), count(editor.passes().count()))],
            "Select pass",
            || by(Query::Pass((number("pass") as usize).saturating_sub(1))),
        ),
        form(app, vec![carriers("carrier", editor)], "Select carrier", || {
            by(Query::Carrier(Carrier(number("carrier") as u8)))
        }),
        form(app, vec![beds, field("needle", "Needle", String::new(), NEEDLES)], "Select needle", || {
            let bed = Bed::ALL.into_iter().find(|bed| bed.name() == value("bed")).unwrap_or(Bed::Front);
            by(Query::Needle(Needle { bed, index: number("needle") }))
        }),
        form(app, vec![kinds], "Select kind", || by(Query::Kind(value("kind")))),
    ];
    let growths = [
        ("Same pass", Query::SamePass),
        ("Same carrier", Query::SameCarrier),
        ("Same needle", Query::SameNeedle),
        ("Same kind", Query::SameKind),
        ("What it depends on", Query::Dependencies),
    ];
    let growths = growths.map(|(label, query)| Button::new(label).sends(app, by(query)));
    vec![div("forms", forms), section("From the selection", "Grows what is selected now.", growths.into())]
}

fn rearrange(app: App, editor: &Editor) -> Vec<AnyView> {
    let regauge = form(app, vec![field("factor", "Factor", "2".to_owned(), None)], "Regauge", || {
        Action::Rewrite(Rewrite::Regauge(value("factor")))
    });
    let by = field("by", "Needles to the right", String::new(), NEEDLES);
    let piece = form(app, vec![carriers("piece", editor), by], "Move piece", || {
        Action::Rewrite(Rewrite::MovePiece(Carrier(number("piece") as u8), number("by")))
    });
    let mut tidying =
        vec![Button::new("Remove spare transfers").sends(app, Action::Tidy { selection: false })];
    if editor.selection().span().is_some() {
        tidying
            .push(Button::new("Remove them in the selection").sends(app, Action::Tidy { selection: true }));
        tidying.push(
            Button::new("Fewest passes in the selection").sends(app, Action::Optimize { selection: true }),
        );
    }
    let fit = Button::new("Fit to machine").sends(app, Action::FitToMachine);
    vec![
        section(
            "Change the gauge",
            "2 spreads the work to every second needle; 1/2 or 3/4 packs it closer.",
            vec![regauge],
        ),
        section(
            "Move a piece",
            "The piece that a carrier makes. A negative number moves it left.",
            vec![piece],
        ),
        section(
            "Tidy",
            "Cancels transfers and misses that undo each other. With a selection, you can optimize just that stretch.",
            tidying,
        ),
        section(
            "Needle range",
            "Shifts the work onto the needles of the machine chosen under Checks.",
            vec![fit],
        ),
    ]
}

fn compare(app: App) -> Vec<AnyView> {
    let about = "Shows two tangles side by side, and marks the first stitch where they part. A match is evidence, not proof.";
    let controls = vec![
        Button::new("With the original").sends(app, Action::Compare(None)),
        Button::new("With another file").calls(Box::new(|| files::pick("other-file"))),
        files::picker(app, "other-file", |name, bytes| Action::Compare(Some((name, bytes)))),
    ];
    vec![section("Do two programs make the same fabric?", about, controls)]
}

fn limits(app: App, editor: &Editor) -> Vec<AnyView> {
    let now = editor.machine().unwrap_or_default();
    let count = |id, label, now: u32, least, most| field(id, label, now.to_string(), Some((least, most)));
    let has = |id, label, now: bool| {
        let answers =
            [now, !now].map(|has| (u8::from(has).to_string(), if has { "yes" } else { "no" }.to_owned()));
        choice(id, label, answers.into())
    };
    let fields = vec![
        count("needles", "Needles on a bed", now.needles, 1, MAX_NEEDLE),
        count("carriers", "Carriers", now.carriers, 1, MAX_CARRIERS as i32),
        count("racking", "Racking, either way", now.racking, 0, MAX_RACKING),
        count("loops", "Loops on a needle", now.most_loops, 1, 500),
        count("float", "Longest float", now.longest_float, 1, MAX_NEEDLE),
        count("stretch", "Most stretch", now.most_stretch, 0, MAX_NEEDLE),
        has("sliders", "Sliders", now.has_sliders),
        has("hook", "Inserting hook", now.has_hook),
    ];
    vec![form(app, fields, "Use these limits", || {
        Action::ChooseMachine(Some(Profile {
            needles: number("needles") as u32,
            carriers: number("carriers") as u32,
            racking: number("racking") as u32,
            most_loops: number("loops") as u32,
            longest_float: number("float") as u32,
            most_stretch: number("stretch") as u32,
            has_sliders: number("sliders") == 1,
            has_hook: number("hook") == 1,
            ..Profile::CUSTOM
        }))
    })]
}
