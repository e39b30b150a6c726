use super::{body, start};
use crate::kernel::tests::random::assert_all_same;
use crate::kernel::{Condition, Proof};
use crate::machine::testing::{find, load, random_text, texts};
use crate::machine::{Conflict, actual_text, stats};
use crate::schedule::{Rule, TimeDrag, apply_rule, broken_rules, dependencies_of, move_sideways};
use fastrand::Rng;

const PURLS: &str =
    "in 3|tuck + f2 3|tuck + f3 3|xfer f3 b3|knit - b3 3|xfer b3 f3|xfer f2 b2|knit - b2 3|xfer b2 f2";

#[test]
fn fig_18_moves_two_knits_and_leaves_no_transfer_between_them() {
    let proof = start("in 3|tuck + f1 3|tuck + f2 3|knit - f2 3|knit - f1 3|knit + f1 3|knit + f2 3");
    let moved = move_sideways(&proof, &[3, 6], 1).unwrap();
    let from = find(moved.program(), "knit", 0);
    assert_eq!(
        texts(moved.program())[from..from + 6].join("|").replace(" 8 (3,1)", ""),
        "knit - f.3|miss - f.2 3|knit - f.1|knit + f.1|miss + f.2 3|knit + f.3"
    );
    assert_eq!(stats(moved.program()).xfers, 4);
}

#[test]
fn a_whole_column_moves_with_no_transfer_and_no_extra_pass() {
    for bed in ["f", "b"] {
        let sheet = |a: i32, b: i32| {
            let rows = format!("knit - {bed}{b} 1|knit - {bed}{a} 1|knit + {bed}{a} 1|knit + {bed}{b} 1");
            format!(
                "in 1|tuck + {bed}{a} 1|tuck + {bed}{b} 1|{rows}|{rows}|out 1|drop {bed}{a}|drop {bed}{b}"
            )
        };
        let proof = start(&sheet(1, 2));
        let all = Vec::from_iter(0..proof.program().len());
        let right: Vec<usize> =
            all.iter().copied().filter(|&at| proof.program().get(at).unwrap().column() == Some(2)).collect();
        assert_eq!(body(&move_sideways(&proof, &right, 2).unwrap()), sheet(1, 4));
        assert_eq!(body(&move_sideways(&proof, &all, -3).unwrap()), sheet(-2, -1));
        assert!(matches!(
            move_sideways(&proof, &right, -1).unwrap_err().condition,
            Some(Condition::NeedleInTheWay(_))
        ));
    }
}

#[test]
fn a_column_with_floats_and_purls_moves_with_no_new_transfer() {
    let sheet = |edge: i32| {
        let purl = format!("xfer f{edge} b{edge}|knit - b{edge} 1|xfer b{edge} f{edge}");
        format!(
            "in 1|tuck - f{edge} 1|tuck - f1 1|tuck + f2 1|{purl}|knit - f2 1|knit - f1 1|knit + f{edge} 1|out 1|drop f{edge}"
        )
    };
    let proof = start(&sheet(3));
    let column: Vec<usize> = (0..proof.program().len())
        .filter(|&at| proof.program().get(at).unwrap().column() == Some(3))
        .collect();
    assert_eq!(body(&move_sideways(&proof, &column, 4).unwrap()), sheet(7));
}

#[test]
fn the_top_of_a_column_moves_with_one_shift() {
    for bed in ["f", "b"] {
        let rows = |edge: i32| {
            format!("knit - {bed}{edge} 1|knit - {bed}1 1|knit + {bed}1 1|knit + {bed}{edge} 1|").repeat(2)
        };
        let proof = start(&format!("in 1|tuck + {bed}1 1|tuck + {bed}2 1|{}out 1|drop {bed}2", rows(2)));
        let top: Vec<usize> = (3..proof.program().len())
            .filter(|&at| proof.program().get(at).unwrap().column() == Some(2))
            .collect();
        let moved = move_sideways(&proof, &top, 1).unwrap();
        assert!(body(&moved).ends_with(&format!("{}out 1|drop {bed}3", rows(3))), "{}", body(&moved));
        assert_eq!(stats(moved.program()).xfers, 2);
    }
}

/// Moves by `by` each stitch in column 2 but the cast-on, and gives the transfers that are left.
fn transfers_after_moving(rows: &str, by: i32) -> String {
    let text = format!("in 1|tuck + f-4 1|tuck + f2 1|tuck + f9 1|{rows}");
    let proof = start(&text);
    let is_picked = |at: &usize| proof.program().get(*at).unwrap().column() == Some(2);
    let column: Vec<usize> =
        (find(proof.program(), "knit", 0)..proof.program().len()).filter(is_picked).collect();
    let moved = move_sideways(&proof, &column, by).unwrap();
    assert_all_same(&[(text, actual_text(proof.program()), moved.program().clone())]);
    let lines = body(&moved);
    lines.split('|').filter_map(|line| line.strip_prefix("xfer ")).collect::<Vec<_>>().join("|")
}

#[test]
fn a_moved_loop_stays_where_yarn_floats_past_it() {
    let rows = "knit - f9 1|knit - f2 1|knit - f-4 1|knit + f-4 1|knit + f9 1|".repeat(3);
    assert_eq!(transfers_after_moving(&format!("{rows}knit - f2 1"), 1), "f2 b2|b2 f3|f3 b2|b2 f2");
}

#[test]
fn a_moved_loop_changes_beds_in_its_new_column() {
    let rows =
        "knit - f9 1|knit - f2 1|knit - f-4 1|xfer f2 b2|knit + f-4 1|knit + b2 1|knit + f9 1|xfer b2 f2|";
    let transfers = transfers_after_moving(&format!("{rows}knit - f9 1|knit - f2 1"), 1);
    assert_eq!(transfers, "f2 b2|b2 f3|f3 b3|b3 f3|f3 b2|b2 f2");
}

#[test]
fn a_move_of_several_needles_takes_one_shift_each_way() {
    let transfers = transfers_after_moving("knit - f9 1|knit - f2 1|knit - f-4 1", 4);
    assert_eq!(transfers, "f2 b4|b4 f6|f6 b4|b4 f2");
}

#[test]
fn swap_takes_two_instructions_or_two_blocks() {
    let proof = start("drop f1|drop f2|drop f3|xfer f4 b4|xfer f5 b5");
    let swapped = |selection: &[usize]| {
        apply_rule(&proof, Rule::Swap, selection)
            .map(|proof| body(&proof).replace("drop ", "").replace("xfer ", ""))
    };
    assert_eq!(swapped(&[0, 1]).unwrap(), "f2|f1|f3|f4 b4|f5 b5");
    assert_eq!(swapped(&[0, 3, 4]).unwrap(), "f4 b4|f5 b5|f2|f3|f1");
    assert_eq!(swapped(&[0, 1, 2, 3, 4]).unwrap(), "f4 b4|f5 b5|f1|f2|f3");
    for unsuited in [&[][..], &[1], &[0, 2, 4], &[3, 99]] {
        assert_eq!(swapped(unsuited).unwrap_err().condition, None);
    }
}

#[test]
fn swap_takes_implied_misses_along_and_rejoins_a_row() {
    let proof = start("in 1|tuck + f1 1|rack 1|xfer b8 f9|tuck + f4 1");
    let swapped = apply_rule(&proof, Rule::Swap, &[2, proof.program().len() - 1]).unwrap();
    assert_eq!(body(&swapped), "in 1|tuck + f1 1|tuck + f4 1|rack 1|xfer b8 f9");
}

#[test]
fn cancelling_rules_bring_their_pair_together() {
    let proof = start("in 1|tuck + f1 1|tuck + f2 1|xfer f1 b1|xfer f2 b2|xfer b1 f1|xfer b2 f2");
    assert_eq!(stats(apply_rule(&proof, Rule::Squish, &[3, 5]).unwrap().program()).xfers, 2);
    assert_eq!(stats(apply_rule(&proof, Rule::Squish, &[3, 4, 5, 6]).unwrap().program()).xfers, 0);
    let rejection = apply_rule(&start(PURLS), Rule::Squish, &[3, 5]).unwrap_err();
    assert_eq!(rejection.message, "the knit on b3 works on what the transfer from f3 to b3 leaves on b3");
    let misses = start("in 1|tuck + f1 1|miss + f2 1|drop f7|miss - f2 1");
    assert_eq!(body(&apply_rule(&misses, Rule::Merge, &[2, 4]).unwrap()), "in 1|tuck + f1 1|drop f7");
    let tucks = start("in 1|tuck + f1 1|tuck + f2 1|xfer f1 b1");
    assert_eq!(
        body(&apply_rule(&tucks, Rule::Slide, &[1]).unwrap()),
        "in 1|tuck + b1 1|xfer f1 b1|tuck + f2 1"
    );
}

#[test]
fn each_reverse_rule_is_undone_by_its_rule() {
    let proof = start("in 1|tuck + f1 1|knit - f1 1");
    let conjugated = apply_rule(&proof, Rule::ConjugateLeft, &[2]).unwrap();
    for (longer, rule, selection) in [
        (apply_rule(&proof, Rule::Unmerge, &[1]).unwrap(), Rule::Merge, vec![2, 3]),
        (apply_rule(&proof, Rule::Unsquish, &[1]).unwrap(), Rule::Squish, vec![2, 3]),
        (conjugated.clone(), Rule::Unconjugate, vec![find(conjugated.program(), "knit", 0)]),
    ] {
        assert!(longer.program().len() > 3);
        assert_eq!(texts(apply_rule(&longer, rule, &selection).unwrap().program()), texts(proof.program()));
    }
}

#[test]
fn a_drag_stops_at_its_blocker_or_takes_it_along() {
    let proof = start(PURLS);
    let drag = TimeDrag::new(proof.program(), &[6], false);
    assert_eq!(drag.range(), 2..=7);
    assert_eq!(drag.blocker(true).unwrap().condition, Some(Condition::Conflict(Conflict::SameColumn)));
    assert_eq!(drag.drop_at(&proof, 1).unwrap_err(), drag.blocker(false).unwrap());
    assert_eq!(texts(drag.drop_at(&proof, 3).unwrap().program())[3..5], ["xfer f.2 b.2", "xfer f.3 b.3"]);
    let along = TimeDrag::new(proof.program(), &[4], true).drop_at(&proof, 9).unwrap();
    assert_eq!(texts(along.program())[3..5], ["xfer f.3 b.3", "xfer f.2 b.2"]);
    assert_eq!(dependencies_of(proof.program(), &[5]), [0, 1, 2, 3, 4, 5]);
    assert_eq!(dependencies_of(proof.program(), &[6]), [0, 1, 6]);
}

#[test]
fn every_lit_point_of_a_drag_is_accepted_and_no_other() {
    let mut cases = Vec::new();
    for seed in 0..100 {
        let (text, mut rng) = (random_text(seed), Rng::with_seed(seed));
        let mut proof = Proof::start(load(&text));
        for _ in 0..30 {
            let (length, first) = (proof.program().len(), rng.usize(..proof.program().len()));
            let selection: Vec<usize> =
                (first..length.min(first + 6)).filter(|&at| at == first || rng.u8(..4) == 0).collect();
            let drag = TimeDrag::new(proof.program(), &selection, rng.u8(..4) == 0);
            let point = rng.usize(first.saturating_sub(8)..=length.min(first + 12));
            let dropped = drag.drop_at(&proof, point);
            assert_eq!(dropped.is_ok(), drag.range().contains(&point), "seed {seed}: {:?}", dropped.err());
            proof = dropped.unwrap_or(proof);
            proof = move_sideways(&proof, &selection, rng.i32(-2..=2)).unwrap_or(proof);
        }
        cases.push((format!("seed {seed}"), text, proof.program().clone()));
    }
    assert_all_same(&cases);
}

#[test]
fn a_manual_rewrite_that_breaks_a_machine_rule_is_warned_of() {
    let warning = |text: &str, selection: &[usize]| {
        let proof = start(text);
        broken_rules(proof.program(), apply_rule(&proof, Rule::Swap, selection).unwrap().program(), None)
            .join(" ")
    };
    assert_eq!(warning("drop f1|drop f2", &[0, 1]), "");
    assert_eq!(warning("drop f1|pause", &[0, 1]), "Work has crossed a line such as `pause`.");
    assert!(warning("in 1|in 2", &[0, 1]).contains("another order"));
    assert!(warning("inhook 1|tuck + f1 1|releasehook 1|drop f5", &[2, 3]).contains("hook holds yarn"));
    assert!(warning("drop f1|x-speed-number 3|drop f2", &[0, 1]).contains("cannot be unset"));
    assert!(warning("in 1|tuck + f1 1|tuck + f2 1|xfer f1 bs1", &[2, 3]).contains("slider"));
    assert!(
        warning("in 1|tuck + f1 1|tuck + f2 1|rack 5|drop b9|rack 0|xfer f1 b1", &[3, 4])
            .contains("3 needles farther")
    );
    let proof = start("in 1|tuck + f1 1");
    let moved = apply_rule(&proof, Rule::ConjugateLeft, &[1]).unwrap();
    assert!(broken_rules(proof.program(), moved.program(), None)[0].contains("rack from -1 to 0"));
}
