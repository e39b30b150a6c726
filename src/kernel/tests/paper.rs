//! The paper's figures, and its errata.

use super::{refusal, start, swap};
use crate::kernel::{Condition, Proof, Step};
use crate::machine::testing::{find, program, texts};
use crate::machine::{Carrier, Conflict, Direction, Needle, Op, Program, Racking, Reach, stats};
use crate::tangle::{Verdict, compare};

const FIG_9: &str = "xfer b.2 f.2; knit − f.2 3.0 (2, 1.0); xfer f.1 b.1; miss − f.1 2; xfer b.1 f.1;";

/// Fig. 9 starts with loops on f.1 and b.2, and carrier 2 left of needle 3, hanging from it.
fn fig_9() -> Program {
    let whole = program(&format!(
        "in - f.1 2|tuck + f.1 3 (2,1)|tuck + b.2 3 (2,1)|miss + f.3 2|tuck - f.3 3 (2,1)|{FIG_9}"
    ));
    Program::new(whole.source().clone(), whole.state_at(5), whole.range(5..10).copied()).unwrap()
}

#[test]
fn fig_9_state_by_state() {
    let program = fig_9();
    let expected = [
        ("f1 b2", 3, "f3"),
        ("f1 f2", 3, "f3"),
        ("f1 f2", 2, "f2"),
        ("f2 b1", 2, "f2"),
        ("f2 b1", 1, "f2"),
        ("f1 f2", 1, "f2"),
    ];
    for (position, (loops, gap, attached)) in expected.into_iter().enumerate() {
        let state = program.state_at(position);
        let mut loaded: Vec<_> = state.stacks().filter(|(needle, _)| needle.index < 3).collect();
        loaded.sort_by_key(|(needle, _)| *needle);
        assert!(loaded.iter().all(|(_, stack)| stack.len() == 1));
        assert_eq!(loaded.iter().map(|(needle, _)| needle.to_string()).collect::<Vec<_>>().join(" "), loops);
        let [carrier] = state.carriers() else { panic!("one carrier is in") };
        assert_eq!(
            (carrier.gap, carrier.attached.unwrap().to_string().as_str()),
            (gap, attached),
            "S{position}"
        );
    }
}

#[test]
fn fig_13_allows_one_swap_and_refuses_the_other() {
    let proof = Proof::start(fig_9());
    assert_eq!(texts(proof.apply(swap(1)).unwrap().program())[1..3], ["xfer f.1 b.1", "knit - f.2 3 (2,1)"]);
    let source = proof.program().source();
    let refused = proof.apply(swap(2)).unwrap_err();
    assert_eq!((refused.condition, refused.column()), (Condition::Conflict(Conflict::SameColumn), Some(1)));
    assert_eq!(
        refused.explain(source),
        "carrier 2 crosses needle 1 here; before the transfer it would pass behind that loop instead of in front"
    );
    assert_eq!(
        proof.apply(swap(3)).unwrap_err().explain(source),
        "carrier 2 crosses needle 1 here; after the transfer it would pass behind that loop instead of in front"
    );
}

#[test]
fn fig_15_squishes_a_transfer_into_its_return() {
    let proof = start("in 1|tuck + f0 1|tuck - b0 1|xfer f0 b0|xfer b0 f0");
    let squished = proof.apply(Step::Squish { xfers: vec![3] }).unwrap();
    assert_eq!(texts(squished.program())[3..], ["xfer b.0 f.0"]);
    assert_eq!(refusal(&squished, Step::Squish { xfers: vec![3] }), Condition::TransferIsNeeded);
    let again =
        squished.apply(Step::Unsquish { before: 3, from: Needle::front(0), to: Needle::back(0) }).unwrap();
    assert_eq!(texts(again.program()), texts(proof.program()));
}

#[test]
fn fig_16_takes_five_swaps_at_most() {
    let row = "xfer f3 b3|knit - b3 3|xfer b3 f3|xfer f2 b2|knit - b2 3|xfer b2 f2";
    let mut proof = start(&format!("in 3|tuck + f2 3|tuck + f3 3|{row}"));
    assert_eq!(stats(proof.program()).passes, 1 + 5);
    for first in [5, 6, 7, 4, 3] {
        proof = proof.apply(swap(first)).unwrap();
    }
    assert_eq!(stats(proof.program()).passes, 1 + 3);
}

#[test]
fn conjugate_has_the_six_cases_of_table_2_and_their_inverses() {
    let cases = [
        (
            "+ f5",
            Direction::Left,
            "miss - f.4 1|xfer f.5 b.5|xfer b.5 f.4|knit + f.4|miss + f.5 1|xfer f.4 b.5|xfer b.5 f.5",
        ),
        (
            "- f5",
            Direction::Left,
            "xfer f.5 b.5|xfer b.5 f.4|miss - f.5 1|knit - f.4|xfer f.4 b.5|xfer b.5 f.5|miss + f.4 1",
        ),
        (
            "+ f5",
            Direction::Right,
            "xfer f.5 b.5|xfer b.5 f.6|miss + f.5 1|knit + f.6|xfer f.6 b.5|xfer b.5 f.5|miss - f.6 1",
        ),
        (
            "- f5",
            Direction::Right,
            "miss + f.6 1|xfer f.5 b.5|xfer b.5 f.6|knit - f.6|miss - f.5 1|xfer f.6 b.5|xfer b.5 f.5",
        ),
        ("+ b5", Direction::Left, "xfer b.5 f.5|xfer f.5 b.4|knit + b.4|xfer b.4 f.5|xfer f.5 b.5"),
        ("- b5", Direction::Right, "xfer b.5 f.5|xfer f.5 b.6|knit - b.6|xfer b.6 f.5|xfer f.5 b.5"),
    ];
    for (place, toward, expected) in cases {
        let proof = start(&format!("in 1|tuck {place} 1|knit {place} 1"));
        let stitch = find(proof.program(), "knit", 0);
        let moved = proof.apply(Step::Conjugate { stitch, toward }).unwrap();
        assert_eq!(texts(moved.program())[stitch..].join("|").replace(" 8 (1,1)", ""), expected);
        let back =
            moved.apply(Step::Unconjugate { stitch: find(moved.program(), "knit", 0), toward }).unwrap();
        assert_eq!(back.program().to_vec(), proof.program().to_vec());
    }
}

#[test]
fn a_drop_conjugates_with_no_shift_back() {
    let moved = start("in 1|tuck + f5 1|out 1|drop f5")
        .apply(Step::Conjugate { stitch: 3, toward: Direction::Right })
        .unwrap();
    assert_eq!(texts(moved.program())[3..], ["xfer f.5 b.5", "xfer b.5 f.6", "drop f.6"]);
}

#[test]
fn erratum_a_drop_asks_about_loops_and_not_carriers() {
    let program = program("in 1|tuck + f1 1|out 1|drop f1");
    assert_eq!((program.state_at(3).loop_count(), program.state_at(4).loop_count()), (1, 0));
}

#[test]
fn erratum_the_extents_of_section_6_1() {
    let program = fig_9();
    let rail = Reach::depth(Carrier(1));
    assert_eq!(program.get(1).unwrap().reach(), Some(Reach { column: 2, near: Reach::FRONT, far: rail }));
    assert_eq!(program.get(3).unwrap().reach(), Some(Reach { column: 1, near: rail, far: rail }));
}

#[test]
fn erratum_a_back_bed_shift_racks_the_other_way() {
    for (toward, racking) in [(Direction::Left, 3), (Direction::Right, 1)] {
        let proof = start("in 1|rack 2|tuck + b5 1|knit - b5 1")
            .apply(Step::Conjugate { stitch: 2, toward })
            .unwrap();
        let rackings: Vec<i32> =
            proof.program().range(2..7).map(|instruction| instruction.racking.floor()).collect();
        assert_eq!(rackings, [2, racking, racking, racking, 2]);
    }
}

#[test]
fn erratum_a_move_does_not_swap_with_a_miss_that_it_then_meets() {
    let cast_on = "in + f.1 1|tuck - f.1 8 (1,1)|miss - f.0 1|in - f.0 2|tuck + f.0 8 (2,1)|knit - f.0 8 (2,1)|knit + f.0 8 (2,1)";
    let (the_move, miss, end) =
        ("xfer f.1 b.1|rack 1|xfer b.1 f.2|rack 0", "miss + f.1 2", "knit + f.2 8 (2,1)");
    let proof = start(&format!("{cast_on}|{the_move}|{miss}|{end}"));
    let first = find(proof.program(), "xfer", 0);
    assert_eq!(
        refusal(&proof, Step::Swap { start: first, order: vec![2, 0, 1] }),
        Condition::Conflict(Conflict::SameColumn)
    );
    let other_order = program(&format!("{cast_on}|{miss}|{the_move}|{end}"));
    assert!(matches!(compare(proof.program(), &other_order), Verdict::Differs(_)));
}

#[test]
fn erratum_a_miss_keeps_its_column_across_a_rack() {
    let proof = start("in 1|tuck + f1 1|miss + b2 1");
    let reracked = proof.apply(Step::Rerack { rackings: vec![(2, Racking::whole(1))] }).unwrap();
    assert!(matches!(reracked.program().get(2).unwrap().op, Op::Miss { column: 2, .. }));
    assert_eq!(texts(reracked.program())[2], "miss + b.1 1");
}
