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

#[test]
fn passes_through_a_position_are_the_first_of_all_the_passes() {
    for seed in 0..40 {
        let program = load(&random_text(seed));
        let all = Passes::of(&program);
        for position in 0..program.len() {
            let count = all.list().partition_point(|pass| pass.start <= position) + 1;
            let found = passes_through(&program, position);
            assert!(found.len() >= count.min(all.count()) && all.list().starts_with(&found), "seed {seed}");
        }
    }
}

#[test]
fn a_racking_keeps_its_value_its_floor_and_its_order() {
    let values = [-128.0, -1.75, -1.0, -0.001, 0.0, 0.25, 0.999, 1.0, 7.5, 128.0];
    let rackings = values.map(|value| Racking::try_from(value).unwrap());
    assert_eq!(rackings.map(f64::from), values);
    assert_eq!(rackings.map(Racking::floor), values.map(|value| value.floor() as i32));
    assert!(rackings.is_sorted_by(|a, b| a < b));
}
