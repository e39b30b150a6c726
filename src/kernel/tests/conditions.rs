//! A case for each condition, in which it alone stands between a step and acceptance.

use super::{refusal, start, swap};
use crate::kernel::{Condition, Scale, Step};
use crate::machine::testing::{find, texts};
use crate::machine::{Carrier, Conflict, Direction, Fault, Needle, Racking, actual_text};
use Direction::{Left, Right};

fn swapping_the_last_two(body: &str) -> Result<(), Condition> {
    let proof = start(body);
    proof.apply(swap(proof.program().len() - 2)).map(drop).map_err(|refusal| refusal.condition)
}

#[test]
fn swap_needs_separate_carriers_and_arcs() {
    let (shared, column, crossed) =
        (Conflict::SharedCarrier(Carrier(0)), Conflict::SameColumn, Conflict::ArcsCross);
    for (body, conflict) in [
        ("in 1|tuck + f1 1|tuck + f2 1", Some(shared)),
        ("in 1 2|tuck + f1 1|tuck + b1 2", None),
        ("in 1 2|tuck + f1 2|tuck + b1 1", Some(column)),
        ("in 1 2|tuck + f1 1|miss + f1 2", None),
        ("in 1 2|tuck + f1 2|miss + f1 1", Some(column)),
        ("in 1 2|tuck + b1 2|miss + f1 1", None),
        ("in 1 2|tuck + b1 1|miss + f1 2", Some(column)),
        ("in 1 2 3|tuck + f1 1 3|miss + f1 2", Some(column)),
        ("in 1 2 3|tuck + b1 3 1|miss + f1 2", Some(column)),
        ("in 1 2|tuck - f1 1|split + f1 b1 1|miss + f1 2", Some(column)),
        ("drop f1|drop b1", None),
        ("drop f1|xfer b1 f1", Some(column)),
        ("xfer f1 b1|rack 1|xfer b2 f3", None),
        ("xfer f1 b1|rack 1|xfer b1 f2", Some(crossed)),
        ("xfer f1 b1|rack 3|xfer b0 f3", Some(crossed)),
        ("xfer f1 b1|rack -3|xfer b2 f-1", Some(crossed)),
        ("xfer f1 b1|rack -3|xfer b0 f-3", None),
        ("in 1|xfer f1 b1|rack 3|tuck + f2 1", None),
    ] {
        assert_eq!(swapping_the_last_two(body).err(), conflict.map(Condition::Conflict), "{body}");
    }
}

#[test]
fn swap_checks_every_pair_of_a_whole_reordering() {
    let proof = start("xfer f1 b1|xfer f5 b5|rack 3|xfer b0 f3|xfer b9 f12");
    assert!(proof.apply(Step::Swap { start: 0, order: vec![3, 1, 0, 2] }).is_ok());
    assert_eq!(
        refusal(&proof, Step::Swap { start: 0, order: vec![2, 3, 1, 0] }),
        Condition::Conflict(Conflict::ArcsCross)
    );
}

#[test]
fn a_malformed_step_is_refused() {
    let proof = start("in 1|tuck + f1 1|xfer f2 b2|xfer f3 b3");
    let far = Needle::front(i32::MAX);
    for step in [
        Step::Swap { start: 2, order: vec![] },
        Step::Swap { start: 2, order: vec![0, 0] },
        Step::Swap { start: 2, order: vec![0, 2] },
        Step::Swap { start: 3, order: vec![1, 0] },
        Step::Swap { start: usize::MAX, order: vec![1, 0] },
        Step::Rerack { rackings: vec![(4, Racking::ZERO)] },
        Step::Squish { xfers: vec![3, 2] },
        Step::Squish { xfers: vec![] },
        Step::Slide { tucks: vec![1, 1] },
        Step::Conjugate { stitch: 4, toward: Left },
        Step::Unmerge { before: 5, carrier: Carrier(0), direction: Left },
        Step::Unsquish { before: 0, from: far, to: Needle::back(i32::MIN) },
        Step::Respace { scale: Scale { numerator: 1, denominator: 0, offset: 0 } },
        Step::Respace { scale: Scale { numerator: 0, denominator: 1, offset: 0 } },
    ] {
        assert_eq!(refusal(&proof, step.clone()), Condition::BadArguments, "{step:?}");
    }
    for step in [
        Step::Respace { scale: Scale::shift(i32::MAX) },
        Step::Shift { carriers: vec![Carrier(0)], by: i32::MIN },
    ] {
        assert_eq!(refusal(&proof, step), Condition::Invalid(Fault::PastLimits));
    }
}

#[test]
fn only_work_that_stays_off_the_back_bed_takes_another_racking() {
    let proof = start("drop f1|drop b1");
    assert!(proof.apply(Step::Rerack { rackings: vec![(0, Racking::whole(1))] }).is_ok());
    assert_eq!(
        refusal(&proof, Step::Rerack { rackings: vec![(1, Racking::whole(1))] }),
        Condition::ReachesBack
    );
}

#[test]
fn merge_needs_opposite_misses_side_by_side() {
    let proof = start("in 1|tuck + f1 1|miss + f2 1|miss + f3 1|miss - f3 1|miss - f2 1");
    assert_eq!(proof.apply(Step::Merge { misses: vec![2, 3, 4, 5] }).unwrap().program().len(), 2);
    for misses in [vec![2, 3], vec![2, 5], vec![3], vec![0, 1]] {
        assert_eq!(refusal(&proof, Step::Merge { misses }), Condition::NotOppositeMisses);
    }
    let wrapped = start("in 1|tuck + f2 1|tuck - f1 1|miss + f1 1|miss + f2 1|xfer f2 b2|miss - f2 1");
    let misses = vec![find(wrapped.program(), "miss + f.2", 0), wrapped.program().len() - 1];
    assert_eq!(refusal(&wrapped, Step::Merge { misses }), Condition::NotOppositeMisses);
    let two = start("in - f.1 1|in + f.1 2|miss + f.1 1|miss - f.1 2|miss - f.1 1|miss + f.1 2");
    assert_eq!(refusal(&two, Step::Merge { misses: vec![2, 3, 4, 5] }), Condition::NotOppositeMisses);
}

#[test]
fn unmerge_steps_aside_and_back() {
    let proof = start("in 1|tuck + f1 1");
    let longer = proof.apply(Step::Unmerge { before: 2, carrier: Carrier(0), direction: Left }).unwrap();
    assert_eq!(texts(longer.program())[2..], ["miss - f.1 1", "miss + f.1 1"]);
    let step = Step::Unmerge { before: 2, carrier: Carrier(200), direction: Left };
    assert_eq!(refusal(&proof, step), Condition::Invalid(Fault::NotIn(Carrier(200))));
}

#[test]
fn trim_takes_a_miss_into_the_end_of_its_own_yarn() {
    let proof = start(
        "in - f.1 1|miss + f.1 1|in - f.1 2|tuck + f.2 8 (1,1)|miss + f.3 1|out - f.1 2|miss + f.4 1|out + f.4 1",
    );
    let trimmed = proof.apply(Step::Trim { miss: 6 }).unwrap().apply(Step::Trim { miss: 1 }).unwrap();
    assert_eq!([&texts(trimmed.program())[0], &texts(trimmed.program())[5]], ["in + f.1 1", "out - f.4 1"]);
    for miss in [3, 4] {
        assert_eq!(refusal(&proof, Step::Trim { miss }), Condition::NotAYarnsEnd);
    }
}

#[test]
fn squish_removes_only_transfers_that_do_nothing() {
    // Without the transfers the knit would be a purl, and yet the end state would be the same.
    let proof = start("in 1|tuck + f1 1|xfer f1 b1|knit - f1 1|xfer b1 f1|drop f1");
    assert_eq!(refusal(&proof, Step::Squish { xfers: vec![2, 4] }), Condition::TransferIsNeeded);
    let onward = start("in 1|tuck + f1 1|xfer f1 b1|xfer f2 b2|drop f1|drop b1");
    assert_eq!(refusal(&onward, Step::Squish { xfers: vec![2] }), Condition::TransferIsNeeded);
    assert_eq!(refusal(&start("drop f1"), Step::Squish { xfers: vec![0] }), Condition::NotATransfer);
    let step = Step::Unsquish { before: 5, from: Needle::front(1), to: Needle::back(1) };
    assert_eq!(refusal(&proof, step), Condition::TransferIsNeeded);
}

#[test]
fn slide_needs_a_tuck_of_one_yarn_and_its_transfer() {
    let sliding = |body: &str| {
        let proof = start(body);
        let tuck = find(proof.program(), "xfer", 0) - 1;
        proof
            .apply(Step::Slide { tucks: vec![tuck] })
            .map(|slid| texts(slid.program())[tuck].clone())
            .map_err(|r| r.condition)
    };
    assert_eq!(sliding("in 1|tuck + f1 1|xfer f1 b1").unwrap(), "tuck + b.1 8 (1,1)");
    assert_eq!(sliding("in 1|tuck + f1 1|rack 1|xfer b0 f1").unwrap(), "tuck + b.0 8 (1,1)");
    assert_eq!(sliding("in 1|tuck + b1 1|xfer f1 b1").unwrap(), "tuck + f.1 8 (1,1)");
    assert_eq!(sliding("in 1|tuck + f1 1|knit - f1 1|xfer f1 b1"), Err(Condition::NotATuck));
    assert_eq!(sliding("in 1 2|tuck + f1 1 2|xfer f1 b1"), Err(Condition::PlatedTuck));
    assert_eq!(sliding("in 1|tuck + f1 1|xfer f2 b2"), Err(Condition::NoTransferAfterTuck));
    assert_eq!(sliding("in 1|tuck + f1 1|xfer fs1 b1"), Err(Condition::NoTransferAfterTuck));
    assert_eq!(
        sliding("in - f.1 1|tuck + b.1 8 (1,1)|rack 1|xfer b.1 f.2"),
        Err(Condition::NoTransferAfterTuck)
    );
    assert_eq!(
        sliding("in 1|tuck + f1 1|xfer f1 bs1"),
        Err(Condition::Invalid(Fault::StitchOnSlider(Needle::back(1).slider())))
    );
    assert_eq!(
        refusal(&start("in 1|tuck + f1 1"), Step::Slide { tucks: vec![1] }),
        Condition::NoTransferAfterTuck
    );
}

#[test]
fn conjugate_and_swing_need_room() {
    let last = |body: &str, step: fn(usize) -> Step| {
        let proof = start(body);
        proof.apply(step(proof.program().len() - 1)).map(drop).map_err(|refusal| refusal.condition)
    };
    let conjugate = |stitch| Step::Conjugate { stitch, toward: Right };
    let swing = |stitch| Step::Swing { stitch, toward: Right };
    assert_eq!(
        last("in 1|tuck + b1 1|tuck - f1 1", conjugate),
        Err(Condition::NeedleInTheWay(Needle::back(1)))
    );
    assert_eq!(
        last("in 1|tuck - f2 1|tuck - f1 1", conjugate),
        Err(Condition::NeedleInTheWay(Needle::front(2)))
    );
    assert_eq!(
        last("in 1 2|miss + f1 2|tuck - f1 1", conjugate),
        Err(Condition::CarrierInTheWay(Carrier(1)))
    );
    assert_eq!(last("in 1 2|miss - f1 2|tuck - f1 1", conjugate), Ok(()));
    assert_eq!(last("in 1 2|miss + f1 2|tuck - b1 1", conjugate), Ok(()));
    assert_eq!(last("in 1|tuck + f1 1|split - f1 b1 1", conjugate), Err(Condition::NotAStitch));
    assert_eq!(last("drop fs1", conjugate), Err(Condition::NotAStitch));
    assert_eq!(last("in 1 2|miss + f1 2|tuck - b1 1", swing), Err(Condition::CarrierInTheWay(Carrier(1))));
    assert_eq!(last("in 1 2|miss - f1 2|tuck - b1 1", swing), Ok(()));
    assert_eq!(last("in 1|tuck - f1 1", swing), Err(Condition::NotOnTheBack));
    let on_slider = "in 1|tuck + f9 1|rack 8|xfer f9 bs1|rack 0|tuck - f1 1|knit + f1 1";
    assert_eq!(last(on_slider, conjugate), Err(Condition::Invalid(Fault::SliderInTheWay(Needle::back(1)))));
}

#[test]
fn unconjugate_needs_what_conjugate_would_have_made() {
    let undo = |body: &str| {
        let proof = start(body);
        refusal(&proof, Step::Unconjugate { stitch: find(proof.program(), "knit", 0), toward: Right })
    };
    let moved =
        |middle| format!("xfer b.1 f.1|rack -1|xfer f.1 b.2|knit - b.2 8 (1,1)|{middle}|rack 0|xfer f.1 b.1");
    assert_eq!(
        undo(&format!("in - f.1 1|tuck + b.1 8 (1,1)|{}", moved("xfer b.3 f.2"))),
        Condition::NotAConjugate
    );
    let both_beds = "in + f.1 1|tuck - f.1 8 (1,1)|tuck + b.1 8 (1,1)";
    assert_eq!(
        undo(&format!("{both_beds}|{}", moved("xfer b.2 f.1"))),
        Condition::NeedleInTheWay(Needle::front(1))
    );
}

#[test]
fn an_edit_must_end_in_the_state_that_it_replaces() {
    let program = start("in 1|tuck + f1 1|xfer f1 b1|drop f1|drop b1").program().clone();
    assert!(program.splice(2..3, &mut std::iter::empty()).unwrap().is_none());
    assert!(program.splice(2..5, &mut program.range(3..5).copied()).unwrap().is_some());
}

#[test]
fn an_edit_must_run() {
    let program = start("in 1|tuck + f1 1|xfer f1 b1|knit - b1 1").program().clone();
    assert_eq!(
        program.splice(2..4, &mut program.range(3..4).copied()).unwrap_err().fault,
        Fault::NothingToKnit(Needle::back(1))
    );
}

const SHEETS: &str = "in F B|tuck + f1 F|tuck + f2 F|tuck + b5 B|tuck + b6 B|knit - f2 F|knit - f1 F|knit - b6 B|knit - b5 B|out F B";

#[test]
fn a_layer_slides_only_if_it_keeps_every_side() {
    let shifting = |front: &str, back: &str, end: &str, by| {
        let proof = start(&format!("{SHEETS}|{end}").replace('F', front).replace('B', back));
        let carriers = vec![proof.program().source().carrier_named(back).unwrap()];
        proof
            .apply(Step::Shift { carriers, by })
            .map(|moved| actual_text(moved.program()))
            .map_err(|refusal| refusal.condition)
    };
    let drops = "drop f1|drop f2|drop b5|drop b6";
    assert!(
        shifting("3", "4", drops, -4)
            .unwrap()
            .ends_with("knit - b1 4\nout 3 4\ndrop f1\ndrop f2\ndrop b1\ndrop b2\n")
    );
    assert_eq!(shifting("5", "4", drops, -4), Err(Condition::WouldLink(Carrier(3))));
    assert!(shifting("5", "4", drops, -1).is_ok());
    assert_eq!(shifting("3", "4", "", -4), Err(Condition::EndsOutOfOrder));
    assert!(shifting("3", "4", "", 7).is_ok());
}

#[test]
fn needles_keep_their_order_when_renumbered() {
    let apart = "in 1|tuck + f1 1|out 1|in 2|tuck + f5 2|out 2|drop f1|drop f5";
    for (carrier, by, lands) in [(1, -4, 1), (1, -6, -1), (0, 4, 5), (0, 6, 5)] {
        let step = Step::Shift { carriers: vec![Carrier(carrier)], by };
        assert_eq!(refusal(&start(apart), step), Condition::WouldCollide(Needle::front(lands)));
    }
    let one_needle = start("in 1|tuck + f1 1|out 1|in 2|tuck + f1 2|out 2|drop f1");
    assert_eq!(
        refusal(&one_needle, Step::Shift { carriers: vec![Carrier(1)], by: 3 }),
        Condition::WouldCollide(Needle::front(4))
    );
    let pack = Step::Respace { scale: Scale { numerator: 1, denominator: 2, offset: 0 } };
    assert_eq!(
        refusal(&start("in 1|tuck + f2 1|tuck + f3 1"), pack),
        Condition::WouldCollide(Needle::front(1))
    );
}

#[test]
fn a_tuck_keeps_the_word_knit_or_split_only_while_it_fits() {
    let proof = start("in 1|tuck + b1 1|knit - f1 1|xfer f1 b1|split + f2 b2 1");
    assert!(actual_text(proof.program()).contains("knit - f1 1\nxfer f1 b1\nsplit + f2 b2 1"));
    let slid = proof.apply(Step::Slide { tucks: vec![2] }).unwrap();
    let reracked =
        slid.apply(Step::Rerack { rackings: vec![(slid.program().len() - 1, Racking::whole(1))] }).unwrap();
    assert!(actual_text(reracked.program()).contains("tuck - b1 1\nxfer f1 b1\nrack 1\ntuck + f2 1"));
}

#[test]
fn a_long_proof_is_dropped_without_recursion() {
    let mut proof = start("drop f1|drop f2");
    for _ in 0..100_000 {
        proof = proof.apply(swap(0)).unwrap();
    }
    assert_eq!(proof.steps_since(99_998), [&swap(0), &swap(0)]);
}
