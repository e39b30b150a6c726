use super::*;
use crate::kernel::Proof;
use crate::machine::testing::{find, load, program, random_text, referee, shared};
use crate::machine::{Op, Passes, Program, actual_text};
use crate::schedule::{Rule, TimeDrag, apply_rule, move_sideways};

fn count(proof: &Proof) -> usize {
    Passes::of(proof.program()).count()
}

/// A cast-on, and then `rows` times a row of knits and whatever `back` writes.
fn piece(width: i32, rows: usize, back: &str) -> Program {
    let cast_on: String = (1..=width).rev().map(|n| format!("|tuck - f{n} 1")).collect();
    let across: String = (1..=width).map(|n| format!("|knit + f{n} 1")).collect();
    program(&format!("in 1{cast_on}{}", format!("{across}{back}").repeat(rows)))
}

/// Every purl goes to the back and returns by itself.
fn slow_garter(width: i32, rows: usize) -> Program {
    let purl = |n: i32| format!("|xfer f{n} b{n}|knit - b{n} 1|xfer b{n} f{n}");
    piece(width, rows, &(1..=width).rev().map(purl).collect::<String>())
}

fn repeated(
    before: &Proof,
    after: &Proof,
    like: impl Fn((&Program, &Passes), (&Program, &Passes)) -> Option<Move>,
) -> (Proof, Uptake) {
    let [old, new] = [before, after].map(|proof| Passes::of(proof.program()));
    repeat(after, &like((before.program(), &old), (after.program(), &new)).unwrap(), None, &mut |_| ())
}

fn drag_and_repeat(proof: &Proof, selection: &[usize], point: usize) -> (Proof, Uptake) {
    let after = TimeDrag::new(proof.program(), selection, false).drop_at(proof, point).unwrap();
    repeated(proof, &after, |old, new| Move::in_time(selection, old, new))
}

fn save_and_repeat(proof: &Proof, nth: usize) -> (Proof, Uptake) {
    let passes = Passes::of(proof.program());
    let saving = savings(proof.program(), passes.list()).swap_remove(nth);
    let selection = Vec::from_iter(passes.list()[saving.pass].start..passes.list()[saving.pass].end);
    repeated(proof, &saving.make(proof, passes.list()).unwrap(), |old, new| {
        Move::in_time(&selection, old, new)
    })
}

#[test]
fn two_drags_and_two_repeats_gather_every_purl_row() {
    let start = Proof::start(slow_garter(6, 5));
    let at = |proof: &Proof, text| find(proof.program(), text, 0);
    let (once, uptake) = drag_and_repeat(&start, &[at(&start, "xfer f.5")], at(&start, "xfer f.6") + 1);
    assert_eq!((uptake, count(&once)), (Uptake { taken: 5, ..Uptake::default() }, count(&start)));
    let (twice, uptake) = drag_and_repeat(&once, &[at(&once, "xfer b.6")], at(&once, "xfer b.5"));
    assert_eq!((uptake.taken, count(&start), count(&twice)), (5, 1 + 5 * 14, 1 + 5 * 4));
}

#[test]
fn a_saving_names_the_passes_that_its_work_joins() {
    let start = Proof::start(slow_garter(2, 1));
    let (program, passes) = (start.program(), Passes::of(start.program()));
    let [saving] = &savings(program, passes.list())[..] else { panic!("one saving") };
    let joins = [(find(program, "xfer b.2", 0), 6), (find(program, "xfer f.1", 0), 2)];
    assert_eq!((saving.pass, saving.joins().collect::<Vec<_>>()), (4, joins.to_vec()));
    assert_eq!(count(&saving.make(&start, passes.list()).unwrap()), passes.count() - 2);
    assert_eq!(count(&save_and_repeat(&Proof::start(slow_garter(6, 5)), 0).0), 1 + 5 * 4);
}

#[test]
fn nothing_is_saved_across_a_pause() {
    let body =
        |between| format!("|xfer f1 b1|knit - f2 1{between}|xfer f2 b2|knit - b1 1|xfer b1 f1|xfer b2 f2");
    let found = |between| {
        let program = piece(2, 1, &body(between));
        savings(&program, Passes::of(&program).list()).iter().map(|saving| saving.pass).collect::<Vec<_>>()
    };
    assert!(found("").contains(&2), "{:?}", found(""));
    assert!(!found("|pause").contains(&2));
}

#[test]
fn transfers_that_undo_each_other_vanish_in_every_row() {
    let start =
        Proof::start(piece(2, 4, "|xfer f1 b1|xfer f2 b2|xfer b1 f1|xfer b2 f2|knit - f2 1|knit - f1 1"));
    let (saved, uptake) = save_and_repeat(&start, 0);
    assert_eq!((uptake.taken, count(&saved)), (3, 1 + 4 * 2));
    let pair = [find(start.program(), "xfer f.1", 0), find(start.program(), "xfer b.1", 0)];
    let after = apply_rule(&start, Rule::Squish, &pair).unwrap();
    let (squished, _) = repeated(&start, &after, |old, new| Move::by_rule(Rule::Squish, &pair, old, new));
    assert!(!squished.program().iter().any(|it| matches!(it.op, Op::Xfer { .. })));
}

#[test]
fn the_places_that_do_not_take_it_are_told_apart() {
    let free = "|xfer f3 b3|knit - b3 1|xfer f2 b2|knit - b2 1|knit - f1 1|xfer b2 f2|xfer b3 f3";
    let paused = free.replacen("|xfer f2", "|pause|xfer f2", 1);
    let across = "|knit + f1 1|knit + f2 1|knit + f3 1";
    let start = Proof::start(piece(3, 1, &[free, &paused, free].join(across)));
    let at = |text| find(start.program(), text, 0);
    let (_, uptake) = drag_and_repeat(&start, &[at("xfer f.2")], at("xfer f.3") + 1);
    assert_eq!(uptake, Uptake { taken: 1, blocked: 3, ..Uptake::default() });
}

#[test]
fn a_move_that_joins_nothing_crosses_the_like_passes() {
    let start = Proof::start(piece(3, 3, "|knit - f3 1|knit - f2 1|xfer f1 b1|knit - b1 1|xfer b1 f1"));
    let at = |proof: &Proof, text, nth| find(proof.program(), text, nth);
    let (after, uptake) = drag_and_repeat(&start, &[at(&start, "xfer f.1", 0)], at(&start, "knit - f.3", 0));
    assert_eq!((uptake.taken, count(&after)), (2, count(&start) - 3));
    assert!((0..3).all(|row| at(&after, "xfer f.1", row) < at(&after, "knit - f.3", row)));
}

#[test]
fn a_move_across_needles_is_repeated_on_those_needles() {
    let start = Proof::start(piece(2, 3, "|knit - f2 1|knit - f1 1"));
    let picked = [find(start.program(), "knit + f.2", 0)];
    let after = move_sideways(&start, &picked, 1).unwrap();
    let (moved, uptake) = repeated(&start, &after, |old, new| Move::sideways(1, &picked, old, new));
    let knits = moved.program().iter().filter(|it| it.op.name() == "knit");
    assert_eq!((uptake.taken, knits.filter(|it| it.column() == Some(3)).count()), (5, 6));
}

#[test]
fn the_kernel_takes_every_saving_and_no_repeat_is_slower() {
    let (mut offered, mut saved, mut pairs) = (0, 0, Vec::new());
    for text in (0..40).map(random_text) {
        let start = Proof::start(load(&text));
        let passes = Passes::of(start.program());
        let all = savings(start.program(), passes.list());
        for saving in &all {
            let after =
                saving.make(&start, passes.list()).unwrap_or_else(|no| panic!("{no:?}\n{saving:?}\n{text}"));
            (offered, saved) = (offered + 1, saved + usize::from(count(&after) < passes.count()));
        }
        let Some(first) = all.first() else { continue };
        let after = first.make(&start, passes.list()).unwrap();
        let selection = Vec::from_iter(passes.list()[first.pass].start..passes.list()[first.pass].end);
        let like = Move::in_time(
            &selection,
            (start.program(), &passes),
            (after.program(), &Passes::of(after.program())),
        );
        if let Some(like) = like.filter(|_| count(&after) <= passes.count()) {
            let (end, uptake) = repeat(&after, &like, None, &mut |_| ());
            assert!(count(&end) <= count(&after) && uptake.refused.is_none(), "{uptake:?}\n{text}");
            pairs.push((text, actual_text(end.program())));
        }
    }
    assert!(offered > 100 && saved * 10 >= offered * 9, "{saved} of {offered}");
    assert!(referee(&pairs).iter().all(|ruling| ruling.verdict == "same"));
}

#[test]
fn a_few_savings_repeated_schedule_real_files() {
    let Some(shared) = shared() else { return };
    for (name, most) in [("paper/novice-enlarged.k", 250), ("swatches/Lily.k", 290)] {
        let text = std::fs::read_to_string(shared.join("corpus").join(name)).unwrap();
        let (mut proof, mut rounds) = (Proof::start(load(&text)), 0);
        while count(&proof) > most {
            let (next, uptake) = save_and_repeat(&proof, 0);
            println!("{name}: {} {uptake:?}", count(&next));
            (proof, rounds) = (next, rounds + 1);
            assert!(rounds <= 5, "{name}: {}", count(&proof));
        }
        assert_eq!(referee(&[(text, actual_text(proof.program()))])[0].verdict, "same");
    }
}
