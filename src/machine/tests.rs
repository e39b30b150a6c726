use super::testing::{corpus, load, random_text, referee};
use super::*;

#[test]
fn an_untouched_program_exports_with_its_passes_and_no_added_miss() {
    let random = (0..200).map(|seed| (format!("seed {seed}"), random_text(seed)));
    let files: Vec<_> = corpus().into_iter().filter(|(_, text)| text.len() < 20_000).chain(random).collect();
    let programs: Vec<Program> = files.iter().map(|(_, text)| load(text)).collect();
    let mut pairs = Vec::new();
    for ((name, text), program) in files.iter().zip(&programs) {
        lines(program, |line| assert!(!line.is_added, "{name}"));
        let exported = actual_text(program);
        assert_eq!(actual_text(&load(&formal_text(program))), exported, "{name}");
        pairs.push((text.clone(), exported));
    }
    for ((ruling, program), (name, _)) in referee(&pairs).iter().zip(&programs).zip(&files) {
        assert_eq!(ruling.verdict, "same", "{name}");
        assert_eq!(ruling.before["passes"], stats(program).passes as i64, "{name}");
        assert_eq!(ruling.after["passes"], Passes::of(program).count() as i64, "{name}");
        assert_eq!(ruling.before["misses"], ruling.after["misses"], "{name}");
    }
}
