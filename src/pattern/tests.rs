//! Helpers for the tests of this module, and tests of what both languages share.

use super::compile::compile;
use super::fabric::Fabric;
use super::files::MemoryFiles;
use super::*;
use crate::diagnostic::Diagnostic;
use crate::machine::profile::Profile;

pub const EXAMPLES: [(&str, &str); 9] = [
    ("rib.rows", include_str!("../../assets/patterns/rib.rows")),
    ("seed.rows", include_str!("../../assets/patterns/seed.rows")),
    ("diamond.rows", include_str!("../../assets/patterns/diamond.rows")),
    ("lace.kp", include_str!("../../assets/patterns/lace.kp")),
    ("cable.kp", include_str!("../../assets/patterns/cable.kp")),
    ("tour.kp", include_str!("../../assets/patterns/tour.kp")),
    ("feather-and-fan.rows", include_str!("../../assets/patterns/feather-and-fan.rows")),
    ("leaf-lace.rows", include_str!("../../assets/patterns/leaf-lace.rows")),
    ("mirrored-cable.kp", include_str!("../../assets/patterns/mirrored-cable.kp")),
];

pub fn outcome(text: &str) -> Outcome {
    run(text, Language::detect("", text).unwrap_or(Language::Kp), &mut MemoryFiles::default())
}

#[track_caller]
pub fn printed(text: &str) -> String {
    let outcome = outcome(text);
    assert!(!outcome.diagnostics.iter().any(Diagnostic::is_error), "{:?}", outcome.diagnostics);
    outcome.printed
}

#[track_caller]
pub fn fabric(text: &str) -> Fabric {
    outcome(text).knittable().unwrap_or_else(|error| panic!("{error}\n{text}")).clone()
}

/// The chart's rows from the top, with no numbers or spaces between symbols.
#[track_caller]
pub fn chart(text: &str) -> Vec<String> {
    let text = Chart::new(&fabric(text)).text();
    let rows = text.lines().take_while(|line| !line.is_empty());
    rows.map(|line| line.trim_start().split_once("  ").unwrap().1.chars().step_by(2).collect()).collect()
}

#[track_caller]
pub fn error(text: &str) -> Diagnostic {
    outcome(text)
        .diagnostics
        .into_iter()
        .find(Diagnostic::is_error)
        .unwrap_or_else(|| panic!("no error in {text}"))
}

#[test]
fn examples_run_cleanly_and_read_alike_however_saved_or_typed() {
    let wide = |c: char| if c.is_ascii_graphic() { char::from_u32(c as u32 + 0xfee0).unwrap() } else { c };
    for (name, text) in EXAMPLES {
        assert_eq!(Language::detect("pasted", text), Language::detect(name, ""), "{name}");
        let clean = outcome(text);
        assert!(clean.diagnostics.is_empty() && clean.fabric.is_some(), "{name}: {:?}", clean.diagnostics);
        assert_eq!(outcome(&format!("\u{feff}{}\u{1a}", text.replace('\n', "\r\n"))), clean, "{name}");
        assert_eq!(outcome(&text.replace('\n', "\r")), clean, "{name}");
        assert_eq!(outcome(&text.replace(' ', "\u{a0}")).fabric, clean.fabric, "{name}");
        assert_eq!(outcome(&text.chars().map(wide).collect::<String>()).fabric, clean.fabric, "{name}");
    }
}

#[test]
fn knitout_is_not_taken_for_a_pattern() {
    for text in [";!knitout-2\n", "inhook 3\n", "knit + f1 3\n", ""] {
        assert_eq!(Language::detect("swatch.k", text), None);
    }
    assert_eq!(Language::detect("HAT.KP.txt", "Row"), Some(Language::Kp));
}

#[test]
fn a_damaged_example_never_panics() {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut errors = 0;
    for round in 0..600 {
        let (name, text) = EXAMPLES[round % EXAMPLES.len()];
        let text = text
            .replace("for (int i = 0; i < 3; i++)", "")
            .replace("loop (at)", "")
            .replace("until 16 total", "5 times");
        let mut words: Vec<&str> = text.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
        let (at, from) = (rng.usize(..words.len()), rng.usize(..words.len()));
        words[at] = if rng.bool() { "" } else { words[from] };
        let outcome = run(&words.concat(), Language::detect(name, "").unwrap(), &mut MemoryFiles::default());
        match outcome.knittable() {
            Ok(fabric) => assert!(compile(fabric, &Profile::SHIMA).is_ok()),
            Err(_) => errors += 1,
        }
    }
    assert!((100..600).contains(&errors));
}
