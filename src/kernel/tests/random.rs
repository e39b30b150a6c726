//! Random steps on random and real programs, held against the comparison and the referee.

use crate::kernel::{Proof, Scale, Step};
use crate::machine::testing::{corpus, load, random_text, referee};
use crate::machine::{
    Bed, Carrier, Direction, Instruction, Needle, Op, Passes, Program, Racking, actual_text, conflict, stats,
};
use crate::tangle::{Verdict, compare, floating_tucks};
use fastrand::Rng;
use std::collections::BTreeMap;

/// A step that may or may not hold. Its arguments are likely ones, but nothing here checks a condition.
pub fn random_step(program: &Program, rng: &mut Rng) -> Step {
    let at = rng.usize(..program.len());
    let instruction = program.get(at).unwrap();
    let toward = if rng.bool() { Direction::Left } else { Direction::Right };
    let carrier = Carrier(rng.u8(..4));
    match (rng.usize(..12), instruction.op) {
        (0..=3, _) => Step::Swap { start: at, order: vec![1, 0] },
        (4, _) => {
            let mut order: Vec<u32> = (0..rng.u32(3..7)).collect();
            order.rotate_left(rng.usize(1..3));
            Step::Swap { start: at, order }
        }
        (5, _) => Step::Rerack { rackings: vec![(at, Racking::whole(rng.i32(-2..=2)))] },
        (6, _) if rng.bool() => Step::Unmerge { before: at, carrier, direction: toward },
        (6, Op::Xfer { from, to }) => Step::Unsquish { before: at, from: to, to: from },
        (6, _) => {
            let from = Needle { bed: Bed::ALL[rng.usize(..4)], index: instruction.column().unwrap_or(0) };
            Step::Unsquish { before: at, from, to: from.opposite(Racking::whole(rng.i32(-1..=1))) }
        }
        (7, Op::Miss { .. }) => Step::Trim { miss: at },
        (_, Op::Miss { .. }) => Step::Merge { misses: vec![at, at + 1] },
        (_, Op::Xfer { .. }) => Step::Squish { xfers: vec![at] },
        (7..=8, _) => Step::Slide { tucks: vec![at] },
        (9, _) => Step::Conjugate { stitch: at, toward },
        (10, _) => Step::Unconjugate { stitch: at, toward },
        _ => Step::Swing { stitch: at, toward },
    }
}

/// Applies random steps until `count` were accepted, and tallies them by rule. A tuck that nothing enters
/// stays on its bed, since the comparison cannot judge that Slide.
pub fn shuffle(
    program: &Program,
    seed: u64,
    count: usize,
    tally: &mut BTreeMap<&str, usize>,
    mut each: impl FnMut(&Proof, &Proof),
) -> Proof {
    let (mut rng, floating) = (Rng::with_seed(seed), floating_tucks(program));
    let mut proof = Proof::start(program.clone());
    for _ in 0..count * 200 {
        let step = random_step(proof.program(), &mut rng);
        let name = step.name();
        if matches!(&step, Step::Slide { tucks } if floating.contains(&proof.program().get(tucks[0]).unwrap().id))
        {
            continue;
        }
        if let Ok(next) = proof.apply(step) {
            *tally.entry(name).or_default() += 1;
            each(&proof, &next);
            proof = next;
        }
        if proof.step_count() == count {
            break;
        }
    }
    assert_eq!(proof.step_count(), count);
    proof
}

pub fn assert_same(a: &Program, b: &Program, what: &str) {
    let verdict = compare(a, b);
    assert!(
        matches!(verdict, Verdict::NoDifference { .. }),
        "{what}: {verdict:?}\n{:.3000}\n{:.3000}",
        actual_text(a),
        actual_text(b)
    );
}

/// The rewritten program and its export are the same fabric as the text, by the comparison and by the referee.
pub fn assert_all_same(cases: &[(String, String, Program)]) {
    let mut pairs = Vec::new();
    for (name, text, rewritten) in cases {
        let (original, exported) = (load(text), actual_text(rewritten));
        assert_same(&original, rewritten, name);
        assert_same(&original, &load(&exported), &format!("the export of {name}"));
        pairs.push((text.clone(), exported));
    }
    for (ruling, (name, _, rewritten)) in referee(&pairs).iter().zip(cases) {
        assert_eq!(ruling.verdict, "same", "{name}");
        assert_eq!(ruling.after["passes"], stats(rewritten).passes as i64, "{name}");
    }
}

#[test]
fn local_rules_keep_the_fabric_of_random_programs() {
    let mut tally = BTreeMap::new();
    let cases: Vec<_> = (0..300)
        .map(|seed| {
            let text = random_text(seed);
            let rewritten = shuffle(&load(&text), seed, 200, &mut tally, |_, _| {});
            (format!("seed {seed}"), text, rewritten.program().clone())
        })
        .collect();
    assert_all_same(&cases);
    assert_eq!(tally.values().filter(|&&count| count >= 10).count(), 11, "{tally:?}");
}

#[test]
fn local_rules_keep_the_fabric_of_the_papers_files() {
    let files = corpus().into_iter().filter(|(name, _)| name.starts_with("paper/"));
    let rewrite =
        |text: &str| shuffle(&load(text), 1, 400, &mut BTreeMap::new(), |_, _| {}).program().clone();
    assert_all_same(&files.map(|(name, text)| (name, text.clone(), rewrite(&text))).collect::<Vec<_>>());
}

#[test]
fn whole_piece_rules_keep_the_fabric() {
    let (mut cases, mut packed, mut shifted) = (Vec::new(), 0, 0);
    for seed in 0..300 {
        let (text, mut rng) = (random_text(seed), Rng::with_seed(seed));
        let scale = Scale { numerator: rng.u16(2..5), denominator: 1, offset: rng.i32(-3..3) };
        let mut proof = Proof::start(load(&text)).apply(Step::Respace { scale }).unwrap();
        proof = shuffle(proof.program(), seed, 20, &mut BTreeMap::new(), |_, _| {});
        let scale = Scale { numerator: rng.u16(1..3), denominator: rng.u16(3..5), offset: rng.i32(-3..3) };
        proof = proof.apply(Step::Respace { scale }).inspect(|_| packed += 1).unwrap_or(proof);
        cases.push((format!("seed {seed}"), text, proof.program().clone()));

        let text = random_sheets(&mut rng);
        let step = Step::Shift { carriers: vec![Carrier(rng.u8(..3))], by: rng.i32(-6..=6) };
        if let Ok(moved) = Proof::start(load(&text)).apply(step) {
            shifted += 1;
            cases.push((format!("sheets {seed}"), text, moved.program().clone()));
        }
    }
    assert_all_same(&cases);
    assert!(
        (30..270).contains(&packed) && (30..270).contains(&shifted),
        "{packed} packed, {shifted} shifted"
    );
}

#[test]
fn reseating_keeps_the_fabric() {
    let mut cases = Vec::new();
    for seed in 0..600 {
        let (text, mut rng) = (random_text(seed), Rng::with_seed(seed));
        let spread = Step::Respace { scale: Scale { numerator: 2, denominator: 1, offset: 0 } };
        let proof = Proof::start(load(&text)).apply(spread).unwrap();
        let columns = rng.i32(-2..12)..rng.i32(4..20);
        let is_picked =
            |i: &Instruction| matches!(i.op, Op::Stitch(_)) && columns.contains(&i.column().unwrap());
        let stitches =
            proof.program().iter().enumerate().filter(|(_, i)| is_picked(i)).map(|(at, _)| at).collect();
        if let Ok(moved) = proof.apply(Step::Reseat { stitches, by: [-3, -1, 1, 2][rng.usize(..4)] }) {
            cases.push((format!("seed {seed}"), text, moved.program().clone()));
        }
    }
    assert!((30..500).contains(&cases.len()), "{}", cases.len());
    assert_all_same(&cases);
}

/// Three narrow sheets, each with a carrier of its own, knitted in turns on either bed.
fn random_sheets(rng: &mut Rng) -> String {
    let mut lefts = [0, 4, 8];
    rng.shuffle(&mut lefts);
    let beds = lefts.map(|_| if rng.bool() { 'f' } else { 'b' });
    let mut text = format!("{}in 1 2 3\n", crate::machine::testing::HEADER);
    let mut rows = [0; 3];
    for turn in 0..16 {
        let sheet = if turn < 6 { turn % 3 } else { rng.usize(..3) };
        let (direction, needles) = if rows[sheet] % 2 == 0 { ('+', [0, 1]) } else { ('-', [1, 0]) };
        rows[sheet] += 1;
        text.extend(needles.map(|needle| {
            format!("knit {direction} {}{} {}\n", beds[sheet], lefts[sheet] + needle, sheet + 1)
        }));
    }
    text += "out 1 2 3\n";
    text.extend((0..6).map(|at| format!("drop {}{}\n", beds[at / 2], lefts[at / 2] + at % 2)));
    text
}

#[test]
fn a_reordering_is_accepted_exactly_when_no_conflicting_pair_turns_round() {
    let mut accepted = 0;
    for seed in 0..2000 {
        let (program, mut rng) = (load(&random_text(seed / 20)), Rng::with_seed(seed));
        let start = rng.usize(..program.len() - 12);
        let mut order: Vec<u32> = (0..12).collect();
        let moved = order.remove(rng.usize(..12));
        order.insert(rng.usize(..12), moved);
        let at = |offset: u32| program.get(start + offset as usize).unwrap();
        let turns = (0..12).any(|a| {
            (a + 1..12).any(|b| order[a] > order[b] && conflict(at(order[a]), at(order[b])).is_some())
        });
        assert_eq!(
            Proof::start(program.clone()).apply(Step::Swap { start, order }).is_ok(),
            !turns,
            "seed {seed}"
        );
        accepted += usize::from(!turns);
    }
    assert!((200..1800).contains(&accepted), "{accepted}");
}

#[test]
fn passes_and_positions_follow_every_rewrite_and_its_undoing() {
    for seed in 0..40 {
        let program = load(&random_text(seed));
        let mut passes = Passes::of(&program);
        shuffle(&program, seed, 100, &mut BTreeMap::new(), |before, after| {
            for (old, new) in [(before, after), (after, before), (before, after)] {
                passes.update(new.program(), new.program().change_from(old.program()));
                assert_eq!(passes.list(), Passes::of(new.program()).list(), "seed {seed}");
            }
            let program = after.program();
            assert!(
                program
                    .iter()
                    .enumerate()
                    .all(|(at, instruction)| program.position(instruction.id) == Some(at))
            );
        });
    }
}
