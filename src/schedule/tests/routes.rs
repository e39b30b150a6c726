//! The planner, as the optimizer and the page use it.

use super::{body, start};
use crate::kernel::Proof;
use crate::kernel::tests::random::assert_all_same;
use crate::machine::profile::{Profile, check};
use crate::machine::testing::{load, shared};
use crate::machine::{Op, Program, actual_text, stats, stretch};
use crate::schedule::{
    Goal, best_routes, broken_rules, fit_at_half_gauge, fit_to_machine, lower_bound_for, misfit, optimize_for,
};
use fastrand::Rng;

const SHIMA: Goal = Goal::Machine(Profile::SHIMA);
const KNITERATE: Goal = Goal::Machine(Profile::KNITERATE);

fn optimized(proof: &Proof, goal: Goal) -> Proof {
    optimize_for(proof, 0..proof.program().len(), goal, &mut |_| {})
}

fn course(way: char, needles: impl DoubleEndedIterator<Item = i32>, word: &str) -> String {
    let needles: Vec<i32> = if way == '+' { needles.collect() } else { needles.rev().collect() };
    needles.iter().map(|n| format!("{word} {way} f{n} 1|")).collect()
}

/// Moves loops along the front bed one at a time, by way of `bed`, between two courses.
fn lace(width: i32, moves: impl IntoIterator<Item = (i32, i32)>, bed: &str) -> Proof {
    let step =
        |(from, to)| format!("rack 0|xfer f{from} {bed}{from}|rack {}|xfer {bed}{from} f{to}|", to - from);
    let steps: String = moves.into_iter().map(step).collect();
    let all = || 0..width;
    let (first, second, last) =
        (course('+', all(), "tuck"), course('-', all(), "knit"), course('+', all(), "knit"));
    start(&format!("in 1|{first}{second}{steps}rack 0|{last}out 1"))
}

fn repeated(motif: &[(i32, i32)], width: i32, repeats: i32, bed: &str) -> Proof {
    let each = |repeat| motif.iter().map(move |(from, to)| (from + repeat * width, to + repeat * width));
    lace(width * repeats + 1, (0..repeats).flat_map(each), bed)
}

fn errors(program: &Program, profile: &Profile) -> Vec<String> {
    let codes = check(program, Some(profile)).into_iter().map(|finding| finding.diagnostic.code);
    codes.filter(|code| ["no-sliders", "racking-range"].contains(&code.as_str())).collect()
}

fn assert_same(cases: &[(Proof, Proof)]) {
    let case = |((old, new), number): (&(Proof, Proof), usize)| {
        (format!("case {number}"), actual_text(old.program()), new.program().clone())
    };
    assert_all_same(&cases.iter().zip(0..).map(case).collect::<Vec<_>>());
}

#[test]
fn decreases_that_lean_both_ways_take_three_passes() {
    let proof = repeated(&[(2, 1), (3, 4)], 6, 5, "b");
    let result = optimized(&proof, Goal::AnyMachine);
    assert_eq!((stats(proof.program()).passes, stats(result.program()).passes), (3 + 20, 3 + 3));
    assert_eq!(lower_bound_for(proof.program(), Goal::AnyMachine), 3 + 3);
    assert_same(&[(proof, result)]);
}

#[test]
fn the_passes_of_a_motif_do_not_grow_with_its_repeats() {
    let fan = [(1, 0), (2, 1), (3, 1), (4, 2), (5, 2), (10, 11), (9, 10), (8, 10), (7, 9), (6, 9)];
    // Each repeat ends on the first needle of the next, so that no two keep to their own needles.
    let touching = [(1, 0), (2, 1), (3, 1), (6, 7), (5, 6), (4, 6)];
    let cable = [(0, 8), (1, 9), (2, 0), (3, 1), (8, 2), (9, 3)];
    let mut cases = Vec::new();
    for (motif, width, bed) in [(&fan[..], 12, "b"), (&fan, 12, "bs"), (&touching, 7, "b"), (&cable, 12, "b")]
    {
        for goal in [SHIMA, KNITERATE] {
            let [few, many] = [3, 9].map(|repeats| repeated(motif, width, repeats, bed));
            let [short, long] = [&few, &many].map(|own| optimized(own, goal));
            let (some, all) = (goal.passes(short.program()), goal.passes(long.program()));
            assert!(all <= some + 2, "{motif:?} by {bed}: {some} passes, then {all}");
            cases.push((many, long));
        }
    }
    assert_same(&cases);
}

#[test]
fn a_shift_in_steps_is_made_at_once_where_the_beds_rack_so_far() {
    let step = |from: i32| {
        let away: String = (from..from + 4).map(|n| format!("xfer f{n} b{n}|")).collect();
        let back: String = (from..from + 4).map(|n| format!("xfer b{n} f{}|", n + 1)).collect();
        format!("rack 0|{away}rack 1|{back}")
    };
    let steps: String = (0..6).map(step).collect();
    let proof =
        start(&format!("in 1|{}{steps}rack 0|{}", course('+', 0..4, "tuck"), course('-', 6..10, "knit")));
    assert_eq!(stats(optimized(&proof, SHIMA).program()).passes, 4);
    assert_eq!(stats(optimized(&proof, Goal::AnyMachine).program()).passes, 14);
    let learners = optimized(&repeated(&[(1, 0), (2, 1), (3, 2)], 6, 1, "b"), Goal::Lesson);
    assert!(learners.steps_since(0).iter().all(|step| step.name() != "Reroute"));
}

#[test]
fn racking_past_the_limit_is_taken_in_steps() {
    let mut cases = Vec::new();
    for distance in [5, 6, -7, 13, -30] {
        let away: String = (0..4).map(|n| format!("xfer f{n} b{n}|")).collect();
        let back: String = (0..4).map(|n| format!("xfer b{n} f{}|", n + distance)).collect();
        let (first, last) = (
            course('-', 0..4, "tuck") + &course('+', 0..4, "knit"),
            course('-', distance..distance + 4, "knit"),
        );
        let proof = start(&format!("in 1|{first}{away}rack {distance}|{back}{last}"));
        assert_eq!(errors(proof.program(), &Profile::KNITERATE), ["racking-range"]);
        for result in [optimized(&proof, KNITERATE), fit_to_machine(&proof, &Profile::KNITERATE)] {
            assert_eq!(errors(result.program(), &Profile::KNITERATE), [""; 0], "{distance}");
            assert_eq!(stats(result.program()).xfers as u32, 8 * distance.unsigned_abs().div_ceil(8));
            cases.push((proof.clone(), result));
        }
    }
    assert_same(&cases);
}

#[test]
fn a_machine_without_sliders_gets_other_routes_or_half_gauge() {
    let on_one_bed = repeated(&[(2, 1), (3, 4)], 6, 2, "bs");
    let fitted = optimized(&on_one_bed, KNITERATE);
    assert!(!fitted.program().uses_sliders() && misfit(fitted.program(), &Profile::KNITERATE).is_none());
    assert_eq!(fit_to_machine(&fitted, &Profile::KNITERATE).step_count(), fitted.step_count());

    // In the middle of a wide tube, no loop has anywhere to wait.
    let back: String = (0..30).rev().map(|n| format!("tuck - b{n} 1|")).collect();
    let front = course('+', 0..30, "tuck");
    let tube = start(&format!("in 1|{front}{back}xfer f15 bs15|rack 1|xfer bs15 f16|rack 0|knit + f16 1"));
    let left = misfit(optimized(&tube, KNITERATE).program(), &Profile::KNITERATE).unwrap();
    assert_eq!(
        left.to_string(),
        "row 2 (line 64) needs a slider, and Kniterate has none; there is another route only at half gauge"
    );
    let spread = fit_at_half_gauge(&tube, &Profile::KNITERATE).unwrap();
    assert_eq!(errors(spread.program(), &Profile::KNITERATE), [""; 0]);
    let narrow = Profile { needles: 40, ..Profile::KNITERATE };
    assert!(
        misfit(fit_to_machine(&tube, &narrow).program(), &narrow)
            .unwrap()
            .to_string()
            .ends_with("no other route was found")
    );
    assert_same(&[(on_one_bed, fitted), (tube, spread)]);
}

#[test]
fn stretch_and_moved_stacks_are_rerouted_away_at_no_cost() {
    let cast_on = format!("in 1|{}{}", course('-', 0..6, "tuck"), course('+', 0..6, "knit"));
    let stacked = start(&format!("{cast_on}xfer f2 b2|rack 1|xfer b2 f3|rack 0|xfer f3 b3|knit - b3 1"));
    let result = optimized(&stacked, SHIMA);
    let warnings = |proof: &Proof| {
        check(proof.program(), None).iter().filter(|own| own.diagnostic.code == "stack-transfer").count()
    };
    assert_eq!((warnings(&stacked), warnings(&result)), (1, 0), "{}", body(&result));

    let far = start(&format!("{cast_on}xfer f2 b2|rack 4|xfer f9 b5|rack 1|xfer b2 f3|rack 0|knit - f5 1"));
    assert!(stretch(far.program().iter()) > 2 && stretch(optimized(&far, SHIMA).program().iter()) <= 2);
}

#[test]
fn a_person_is_offered_the_best_routes_first() {
    let proof = repeated(&[(2, 1), (3, 4)], 6, 3, "b");
    let transfer = proof.program().iter().position(|own| matches!(own.op, Op::Xfer { .. })).unwrap();
    let choices = best_routes(&proof, &[transfer], SHIMA).unwrap();
    let passes: Vec<usize> = choices.iter().map(|own| stats(own.program()).passes).collect();
    assert!(passes.len() > 1 && passes[0] == 6 && passes.is_sorted(), "{passes:?}");
    assert!(best_routes(&proof, &[1], SHIMA).unwrap_err().message.starts_with("Reroute needs transfers"));
}

#[test]
fn random_lace_and_cables_keep_their_fabric_and_every_machine_rule() {
    let (mut cases, mut saved) = (Vec::new(), 0);
    for seed in 0..45 {
        let mut rng = Rng::with_seed(seed);
        let step = |_| {
            let from = rng.i32(2..10);
            (from, from + rng.choice([-2, -1, -1, 1, 1, 2]).unwrap())
        };
        let moves: Vec<_> = (0..2 + seed % 4).map(step).collect();
        let goal = [Goal::AnyMachine, SHIMA, KNITERATE][seed as usize % 3];
        let proof = lace(12, moves, if seed % 2 == 0 && goal != KNITERATE { "bs" } else { "b" });
        let result = optimized(&proof, goal);
        let (old, new) = (proof.program(), result.program());
        for judge in if goal == Goal::AnyMachine { vec![goal, SHIMA, KNITERATE] } else { vec![goal] } {
            assert!(judge.passes(new) <= judge.passes(old), "seed {seed}");
        }
        assert_eq!(broken_rules(old, new, goal.counted()), [""; 0], "seed {seed}");
        assert!(lower_bound_for(old, goal) <= goal.passes(new), "seed {seed}");
        assert_eq!(optimized(&proof, goal).steps_since(0), result.steps_since(0), "seed {seed}");
        saved += goal.passes(old) - goal.passes(new);
        cases.push((proof, result));
    }
    assert_same(&cases);
    assert!(saved > 100, "{saved}");
}

#[test]
fn the_corpus_of_routes_meets_its_targets() {
    let Some(shared) = shared() else { return };
    let targets = [
        ("lace-sliders", SHIMA, 164),
        ("lace-cse", SHIMA, 163),
        // Reordering alone reaches 334 and 294.
        ("lace-sliders", KNITERATE, 286),
        ("lace-cse", KNITERATE, 292),
        ("feather", SHIMA, 890),
    ];
    let case = |(name, goal, target): (&str, Goal, usize)| {
        let text = std::fs::read_to_string(shared.join(format!("cases/routes/{name}.k"))).unwrap();
        let result = optimized(&Proof::start(load(&text)), goal);
        assert!(goal.passes(result.program()) <= target && !result.program().uses_sliders(), "{name}");
        (name.to_owned(), text, result.program().clone())
    };
    assert_all_same(&targets.map(case));
}

#[test]
fn the_bound_sees_that_a_bind_off_breaks_its_row_at_every_stitch() {
    let step = |n: i32| format!("xfer f{n} b{n}|rack 1|xfer b{n} f{0}|rack 0|knit + f{0} 1|", n + 1);
    let steps: String = (0..7).map(step).collect();
    let proof = start(&format!(
        "in 1|{}{}knit + f0 1|{steps}out 1",
        course('+', 0..8, "tuck"),
        course('-', 0..8, "knit")
    ));
    assert_eq!(lower_bound_for(proof.program(), Goal::AnyMachine), stats(proof.program()).passes);
    let on_shima = lower_bound_for(proof.program(), SHIMA);
    assert!((stats(proof.program()).passes + 7..=SHIMA.passes(proof.program())).contains(&on_shima));
}
