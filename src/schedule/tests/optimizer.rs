use super::{body, start};
use crate::kernel::tests::random::{assert_all_same, random_step};
use crate::kernel::{Proof, Step};
use crate::machine::testing::{HEADER, corpus, load, random_text, shared};
use crate::machine::{Program, actual_text, stats, stretch};
use crate::schedule::{Goal, broken_rules, lower_bound_for, optimize};
use fastrand::Rng;

fn optimized(proof: &Proof) -> Proof {
    optimize(proof, 0..proof.program().len(), &mut |_| {})
}

fn lower_bound(program: &Program) -> usize {
    lower_bound_for(program, Goal::AnyMachine)
}

fn passes(proof: &Proof) -> usize {
    stats(proof.program()).passes
}

/// A row of purls as a novice writes it, from right to left.
fn purls(needles: std::ops::RangeInclusive<i32>) -> String {
    needles.rev().map(|n| format!("xfer f{n} b{n}|knit - b{n} 1|xfer b{n} f{n}|")).collect()
}

const CAST_ON: &str = "in 1|tuck + f1 1|tuck + f2 1|tuck + f3 1|tuck + f4 1|";

#[test]
fn a_purl_row_takes_three_passes_and_meets_its_bound() {
    let proof = start(&format!("{CAST_ON}{}", purls(1..=4)));
    assert_eq!((passes(&proof), passes(&optimized(&proof)), lower_bound(proof.program())), (10, 4, 4));
}

#[test]
fn a_selection_is_optimized_alone() {
    let proof = start(&format!("{CAST_ON}{}", purls(1..=4)));
    let part = optimize(&proof, 5..11, &mut |_| {});
    assert_eq!(passes(&part), 8);
    assert!(part.program().range(11..17).eq(proof.program().range(11..17)));
}

#[test]
fn needless_transfers_and_misses_go_and_their_comments_stay() {
    let proof = start(&format!(
        "{CAST_ON};away|xfer f1 b1 ;why|xfer f9 b9|xfer b1 f1|miss + f5 1|miss - f5 1|knit - f4 1|miss - f0 1"
    ));
    assert_eq!(body(&optimized(&proof)), format!("{CAST_ON};away|;why|knit - f4 1|miss - f0 1"));
}

#[test]
fn a_tuck_slides_where_that_saves_a_transfer() {
    let proof = start(&format!("{CAST_ON}knit - f4 1|knit - f1 1|tuck - f0 1|xfer f0 b0|knit + b0 1"));
    assert!(body(&optimized(&proof)).ends_with("knit - f1 1|tuck - b0 1|knit + b0 1"));
}

#[test]
fn nothing_crosses_a_barrier_or_the_first_use_of_a_setting() {
    for mark in ["pause", "x-end-pass", "x-add-roller-advance 5", "x-unheard-of", "x-stitch-number 4"] {
        let result = body(&optimized(&start(&format!(
            "{CAST_ON}knit + f1 1|knit + f2 1|{}{mark}|{}",
            purls(3..=4),
            purls(1..=2)
        ))));
        let [before, after] = result.split(mark).collect::<Vec<_>>()[..] else { panic!("{result}") };
        assert!(
            !before.contains("b2") && !after.contains("b3") && before.contains("knit - b4 1|knit - b3 1"),
            "{result}"
        );
    }
    assert_eq!(stats(optimized(&start(&format!("{CAST_ON}xfer f1 b1|pause|xfer b1 f1"))).program()).xfers, 2);
}

#[test]
fn work_moves_across_settings_and_keeps_its_own() {
    let rows =
        purls(1..=4).replace("xfer f", "x-stitch-number 1|xfer f").replace("knit", "x-stitch-number 2|knit");
    let result = optimized(&start(&format!("x-stitch-number 2|{CAST_ON}{rows}")));
    assert_eq!(passes(&result), 4);
    let exported = load(&actual_text(result.program()));
    for instruction in exported.iter() {
        let number = exported.source().settings(instruction.settings).next().unwrap().1;
        assert_eq!(number == "1", exported.source().formal(instruction).starts_with("xfer f"));
    }
}

#[test]
fn a_release_waits_for_the_end_of_its_pass_and_no_work_enters_the_hooks_time() {
    let proof = start("drop f8|inhook 1|tuck + f1 1|releasehook 1|tuck + f2 1|drop f9|knit - f2 1");
    let result = body(&optimized(&proof));
    assert!(result.starts_with("drop f8|inhook 1|tuck + f1 1|tuck + f2 1|releasehook 1|"), "{result}");
}

#[test]
fn transfers_are_held_back_rather_than_stretch_the_yarn() {
    // Moving f1 to the back early would save a pass, but the rack to 6 would pull it away from f2.
    let far =
        "tuck + f20 1|knit - f20 1|out 1|in 2|tuck + f30 2|out 2|xfer f30 b30|rack 6|xfer b30 f36|rack 0|";
    let proof = start(&format!("{CAST_ON}{far}drop f36|xfer f1 b1|in 1|knit + b1 1"));
    let result = optimized(&proof);
    assert!(stretch(result.program().iter()) <= 2, "{}", body(&result));
    assert!(passes(&result) <= passes(&proof));
}

/// Random knitout with pauses, settings and hooks among its lines.
fn with_marks(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let marks = [
        "pause",
        "x-end-pass",
        "x-speed-number 1",
        "x-speed-number 2",
        "stitch 3 4",
        "x-other",
        "in 4\nout 4",
    ];
    let line = |line: &str| {
        if rng.u8(..25) == 0 {
            format!("{line}\n{}\n", marks[rng.usize(..marks.len())])
        } else {
            format!("{line}\n")
        }
    };
    HEADER.to_owned() + &random_text(seed).lines().skip(2).map(line).collect::<String>()
}

#[test]
fn random_programs_keep_their_fabric_and_every_machine_rule() {
    let (mut cases, mut saved) = (Vec::new(), 0);
    for seed in 0..300 {
        let text = if seed % 2 == 0 { random_text(seed) } else { with_marks(seed) };
        let proof = Proof::start(load(&text));
        let result = optimized(&proof);
        assert_eq!(broken_rules(proof.program(), result.program(), None), [""; 0], "seed {seed}");
        assert!((lower_bound(proof.program())..=passes(&proof)).contains(&passes(&result)), "seed {seed}");
        assert!(lower_bound(result.program()) <= passes(&result), "seed {seed}");
        assert_eq!(optimized(&proof).steps_since(0), result.steps_since(0), "seed {seed}");
        saved += passes(&proof) - passes(&result);
        cases.push((format!("seed {seed}"), text, result.program().clone()));
    }
    assert_all_same(&cases);
    assert!(saved > 1000, "{saved}");
}

#[test]
fn no_reordering_gets_under_the_lower_bound() {
    for seed in 0..100 {
        let mut proof = optimized(&Proof::start(load(&random_text(seed))));
        let bound = lower_bound(proof.program()).max(lower_bound_for(proof.program(), Goal::Lesson));
        let mut rng = Rng::with_seed(seed);
        for _ in 0..300 {
            let step = random_step(proof.program(), &mut rng);
            let next = matches!(step, Step::Swap { .. } | Step::Rerack { .. })
                .then(|| proof.apply(step).ok())
                .flatten();
            proof = next.filter(|next| passes(next) <= passes(&proof)).unwrap_or(proof);
        }
        assert!(passes(&proof) >= bound, "seed {seed}");
    }
}

#[test]
fn the_corpus_meets_its_targets() {
    let Some(shared) = shared() else { return };
    let targets = std::fs::read_to_string(shared.join("corpus/targets.tsv")).unwrap();
    let mut cases: Vec<(String, String, Program)> = Vec::new();
    for (name, text) in corpus() {
        let row = targets.lines().find_map(|line| line.strip_prefix(&format!("{name}\t"))).unwrap();
        let row: Vec<usize> = row.split('\t').map(|figure| figure.parse().unwrap()).collect();
        let proof = Proof::start(load(&text));
        let result = optimized(&proof);
        let figures = stats(result.program());
        // Fewer passes come first, so a file that beats its row may have more transfers.
        assert!((figures.passes, figures.xfers) <= (row[1], row[3]), "{name}: {figures:?}");
        assert!(lower_bound(proof.program()) <= figures.passes, "{name}");
        assert!(stretch(result.program().iter()) <= stretch(proof.program().iter()).max(2), "{name}");
        if result.step_count() > 0 {
            cases.push((name, text, result.program().clone()));
        }
    }
    assert_all_same(&cases);
}
