//! What the optimizer owes a real machine.

use super::garments::random_garment;
use super::{body, start};
use crate::kernel::Proof;
use crate::kernel::tests::random::assert_all_same;
use crate::machine::profile::{Profile, estimate, machine_passes};
use crate::machine::testing::{corpus, load, random_text, shared};
use crate::machine::{Id, Instruction, Mark, Op, Program, actual_text};
use crate::schedule::{Goal, Rule, apply_rule, barrier_cost, broken_rules, lower_bound_for, optimize_for};
use std::collections::{HashMap, HashSet};

const SHIMA: Goal = Goal::Machine(Profile::SHIMA);
const KNITERATE: Goal = Goal::Machine(Profile::KNITERATE);
const CAST_ON: &str = "in 1|tuck + f1 1|tuck + f2 1|knit - f2 1|knit - f1 1|";

fn optimized(proof: &Proof, goal: Goal) -> Proof {
    optimize_for(proof, 0..proof.program().len(), goal, &mut |_| {})
}

/// Checks each drop by listing all that it crosses.
fn assert_drops_stay(old: &Program, new: &Program, name: &str) {
    let now: HashMap<Id, usize> = new.iter().map(|instruction| instruction.id).zip(0..).collect();
    for (drop, at) in old.iter().zip(0..) {
        if !matches!(drop.op, Op::Drop(needle) if !old.state_at(at).is_empty(needle)) {
            continue;
        }
        let is_crossed = |&(other, was): &(&Instruction, usize)| {
            now.get(&other.id).is_some_and(|&place| (was < at) != (place < now[&drop.id]))
        };
        let mut needles = HashSet::new();
        for (other, _) in old.iter().zip(0..).filter(is_crossed) {
            match other.op {
                Op::Stitch(stitch) => assert!(needles.insert(stitch.needle), "{name}, line {}", drop.line),
                Op::In { .. } | Op::Out { .. } | Op::Mark(Mark::ReleaseHook(_)) => {
                    panic!("{name}, line {}", drop.line)
                }
                _ => {}
            }
        }
    }
}

/// The instructions that get on Kniterate just the roller advance that is written for them.
fn well_advanced(program: &Program) -> (HashSet<Id>, HashSet<Id>) {
    let (all, source) = (program.to_vec(), program.source());
    let advance = |at: usize| source.setting(all[at].settings, "x-roller-advance");
    let (mut lasting, mut added) = (HashSet::new(), HashSet::new());
    for pass in machine_passes(program, &Profile::KNITERATE) {
        let Some(&first) = pass.instructions.first() else { continue };
        let stitches = pass.instructions.iter().filter(|&&at| matches!(all[at].op, Op::Stitch(_)));
        lasting.extend(stitches.filter(|&&at| advance(at) == advance(first)).map(|&at| all[at].id));
        let before = all[..first].iter().rev().take_while(|own| !own.op.works_a_needle());
        added.extend(before.filter(|own| matches!(own.op, Op::Mark(Mark::Extension(_)))).map(|own| own.id));
    }
    (lasting, added)
}

#[test]
fn garments_are_never_slower_and_keep_every_machine_rule() {
    let (mut cases, mut saved) = (Vec::new(), [0; 3]);
    for seed in 0..120 {
        let text = random_garment(seed);
        let proof = Proof::start(load(&text));
        let old = proof.program();
        for (goal, saved) in [Goal::AnyMachine, SHIMA, KNITERATE].into_iter().zip(&mut saved) {
            let (result, name) = (optimized(&proof, goal), format!("seed {seed} for {:?}", goal.counted()));
            let new = result.program();
            for judge in if goal == Goal::AnyMachine { vec![goal, SHIMA, KNITERATE] } else { vec![goal] } {
                assert!(judge.passes(new) <= judge.passes(old), "{name}");
            }
            assert!(lower_bound_for(old, goal) <= goal.passes(new), "{name}");
            assert_eq!(broken_rules(old, new, goal.counted()), [""; 0], "{name}");
            assert_drops_stay(old, new, &name);
            let (was, is) = (well_advanced(old), well_advanced(new));
            assert!(was.0.is_subset(&is.0) && was.1.is_subset(&is.1), "{name}");
            *saved += goal.passes(old) - goal.passes(new);
            cases.push((name, text.clone(), new.clone()));
        }
    }
    assert_all_same(&cases);
    assert!(saved.iter().all(|&saved| saved > 1000), "{saved:?}");
}

#[test]
fn the_bound_holds_on_each_machine_whatever_the_program() {
    for seed in 0..100 {
        let proof = Proof::start(load(&random_text(seed)));
        let goal = [SHIMA, KNITERATE][seed as usize % 2];
        let passes = goal.passes(optimized(&proof, goal).program());
        assert!(
            (lower_bound_for(proof.program(), goal)..=goal.passes(proof.program())).contains(&passes),
            "seed {seed}"
        );
    }
}

#[test]
fn a_file_gains_where_it_can_though_the_plain_best_would_be_slower() {
    // In the first rows, one pass for both transfers would cost kickbacks on either side of two carriers.
    let sheets = "in 1|tuck + f1 1|tuck + f2 1|knit - f2 1|knit - f1 1|in 2|tuck + f11 2|tuck + f12 2|";
    let purls: String = (1..=2).map(|n| format!("xfer f{n} b{n}|knit + b{n} 1|xfer b{n} f{n}|")).collect();
    let proof = start(&format!("{sheets}xfer f12 b12|knit - b12 2|knit - f11 2|out 2|{purls}out 1"));
    for goal in [Goal::AnyMachine, SHIMA, KNITERATE] {
        assert!(goal.passes(optimized(&proof, goal).program()) < goal.passes(proof.program()));
    }
}

#[test]
fn each_stitch_keeps_the_later_of_its_two_sizes() {
    let sizes = |program: &Program| {
        let source = program.source();
        let size = |own: &Instruction| {
            (source.formal(own), source.text(source.stitch_size(own.settings)).0.to_owned())
        };
        let mut all: Vec<_> =
            program.iter().filter(|own| matches!(own.op, Op::Stitch(_))).map(size).collect();
        all.sort();
        all
    };
    let proof = start(
        "stitch 10 15|x-stitch-number 3|in 1|in 2|tuck + f1 1|stitch 10 15|tuck + f11 2|x-stitch-number 3|tuck + f2 1|\
         stitch 10 15|tuck + f12 2|x-stitch-number 3|tuck + f3 1|out 1 2",
    );
    let result = optimized(&proof, SHIMA);
    assert!(result.step_count() > 0);
    assert_eq!(sizes(&load(&actual_text(result.program()))), sizes(proof.program()));
}

#[test]
fn what_does_a_job_for_the_machine_stays() {
    let kept = [
        "x-add-roller-advance 50|xfer f1 b1|xfer b1 f1|knit + f1 1",
        "xfer f2 bs2|rack 1|xfer bs2 f3|rack 0|split + f1 bs1 1|rack 1|xfer bs1 f2",
        "in 2|miss + f9 2|miss - f9 2|tuck - f8 2",
    ];
    for (lines, part) in
        kept.into_iter().zip(["50|xfer f1 b1|", "split + f1 bs1 1|rack 1|xfer bs1 f2", "miss + f9 2"])
    {
        let result = body(&optimized(&start(&format!("{CAST_ON}{lines}")), Goal::AnyMachine));
        assert!(result.contains(part), "{result}");
    }
}

#[test]
fn a_manual_rewrite_that_troubles_a_machine_is_warned_of() {
    let warning = |lines: &str, rule: Rule, from_end: &[usize]| {
        let proof = start(&format!("{CAST_ON}{lines}"));
        let selection: Vec<usize> = from_end.iter().map(|back| proof.program().len() - back).collect();
        broken_rules(proof.program(), apply_rule(&proof, rule, &selection).unwrap().program(), None).join(" ")
    };
    assert_eq!(warning("out 1|drop f2", Rule::Swap, &[2, 1]), "A drop has crossed carrier 1's `out`.");
    assert_eq!(warning("out 1|drop f9", Rule::Swap, &[2, 1]), "");
    assert_eq!(warning("drop f2|knit + f1 1", Rule::Swap, &[2, 1]), "");
    assert!(warning("x-add-roller-advance 9|xfer f2 b2|knit + f1 1", Rule::Swap, &[2, 1]).contains("roller"));
    let rollers = "x-roller-advance 1|knit + f1 1|xfer f9 b9|x-roller-advance 2|knit + f2 1";
    assert!(warning(rollers, Rule::Swap, &[2, 1]).contains("roller"));
    assert!(warning("split + f1 bs1 1|xfer bs1 f1|drop f9", Rule::Swap, &[2, 1]).contains("its return"));
    assert!(warning("in 2|miss + f9 2|miss - f9 2|tuck - f8 2", Rule::Merge, &[3, 2]).contains("run-up"));
    let proof = start(&format!("{CAST_ON}drop f2|knit + f1 1|knit - f1 1"));
    let late = crate::schedule::relocate(&proof, 5, 7).unwrap();
    assert_eq!(
        broken_rules(proof.program(), late.program(), None),
        ["A drop has moved by more than one course."]
    );
}

#[test]
fn barriers_that_cost_passes_are_named() {
    let cost = |lines: &str| {
        let result = optimized(&start(&format!("{CAST_ON}{lines}")), Goal::AnyMachine);
        barrier_cost(result.program(), Goal::AnyMachine).map(|cost| cost.to_string())
    };
    assert_eq!(cost("pause|knit + f1 1|knit + f2 1"), None);
    assert_eq!(
        cost("pause|knit + f1 1|x-end-pass|knit + f2 1|xfer f1 b1|pause|xfer b1 f1|knit - f1 1").unwrap(),
        "`x-end-pass` and `pause` on lines 10 and 13 cost 3 passes, since nothing may cross them"
    );
}

#[test]
fn the_corpus_meets_its_totals_on_each_machine() {
    let Some(shared) = shared() else { return };
    let targets = std::fs::read_to_string(shared.join("corpus/machine-targets.tsv")).unwrap();
    let mut cases = Vec::new();
    for (profile, column) in [(Profile::SHIMA, 2), (Profile::KNITERATE, 4)] {
        let rows = targets.lines().skip(1);
        let target: usize =
            rows.map(|row| row.split('\t').nth(column).unwrap().parse::<usize>().unwrap()).sum();
        let (goal, mut total) = (Goal::Machine(profile), 0);
        for (name, text) in corpus() {
            let proof = Proof::start(load(&text));
            let result = optimized(&proof, goal);
            let passes = estimate(result.program(), &profile).passes;
            assert!(lower_bound_for(proof.program(), goal) <= passes, "{name}");
            total += passes;
            cases.extend((result.step_count() > 0).then(|| (name, text, result.program().clone())));
        }
        assert!(total <= target, "{total} passes on {}", profile.machine.name());
    }
    assert_all_same(&cases);
}
