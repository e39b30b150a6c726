//! Reroute: a case for each condition, and random routes held against the comparison and the referee.

use super::random::assert_same;
use super::start;
use crate::kernel::{Condition, Move, Proof, Refusal, Route, Step, same_braid};
use crate::machine::testing::{find, load, random_text, referee, texts};
use crate::machine::{
    Bed, Carrier, Direction, Fault, Id, Instruction, Needle, Op, Program, Racking, State, actual_text,
};
use crate::tangle::compare;
use fastrand::Rng;
use std::collections::BTreeMap;

/// Transfers such as `f1>bs2`, and misses of the first carrier such as `+3`.
fn moves(text: &str) -> Vec<Move> {
    let needle = |text: &str| {
        let (bed, index) = text.split_at(text.rfind(char::is_alphabetic).unwrap() + 1);
        Needle {
            bed: Bed::ALL.into_iter().find(|own| own.name() == bed).unwrap(),
            index: index.parse().unwrap(),
        }
    };
    let one = |word: &str| match word.split_once('>') {
        Some((from, to)) => Move::Xfer(needle(from), needle(to)),
        None => Move::Miss {
            carrier: Carrier(0),
            direction: if word.starts_with('+') { Direction::Right } else { Direction::Left },
            column: word[1..].parse().unwrap(),
            racking: Racking::ZERO,
            written: None,
        },
    };
    text.split_whitespace().map(one).collect()
}

fn rerouted(proof: &Proof, start: usize, end: usize, moves: Vec<Move>) -> Result<Proof, Refusal> {
    proof.apply(Step::Reroute { routes: vec![Route { start, end, like: 0, moves }] })
}

/// The program with more moves at its end. It is no rewrite of it.
fn extended(program: &Program, moves: &[Move]) -> Program {
    let route = Route { start: 0, end: 0, like: 0, moves: moves.to_vec() };
    let more = route.instructions(program, &mut program.next_id()).unwrap();
    Program::new(program.source().clone(), program.state_at(0), program.iter().copied().chain(more)).unwrap()
}

/// Loops on f1, f2 and f3, with the carrier to the right of them; then `old`, which `new` is to replace.
fn verdict(old: &str, new: &str) -> Result<(), String> {
    let head = start("in 1|tuck + f1 1|tuck + f2 1|tuck + f3 1");
    let proof = Proof::start(extended(head.program(), &moves(old)));
    let outcome = rerouted(&proof, head.program().len(), proof.program().len(), moves(new));
    outcome.map(drop).map_err(|refusal| refusal.explain(proof.program().source()))
}

/// The loops on `f{left}` and the next needle change places.
fn cable(left: i32, left_in_front: bool) -> String {
    let right = left + 1;
    let [rightward, leftward] = [format!("b{left}>f{right}"), format!("b{right}>f{left}")];
    let [first, second] = if left_in_front { [rightward, leftward] } else { [leftward, rightward] };
    format!("f{left}>b{left} f{right}>b{right} {first} {second} ")
}

#[test]
fn the_same_braid_is_accepted() {
    let (a, b) = (cable(1, true), cable(2, true));
    for (old, new) in [
        ("f1>b1 b1>f0 f0>b0 b0>f-1", "f1>b1 b1>f-1"),
        ("f1>bs1 bs1>f0", "f1>b0 b0>f0"),
        ("f1>b1 b1>f1 +4 -4 f7>b7", ""),
        ("", "f2>b0 b0>fs5 fs5>b0 b0>f2"),
        // A stack keeps its order, whether it is made before the journey or after it.
        ("f2>b2 b2>f1 f1>b1 b1>f0", "f1>b1 b1>f0 f2>b2 b2>f0"),
        ("f2>b2 b2>f1", "f2>b1 f1>b1 b1>f1"),
        ("f1>b1 f2>bs1 bs1>f2 b1>f1", ""),
        // The carrier is on the same side of each transfer.
        ("f3>b3 +4 b3>f4", "+4 +5 f3>b4 b4>f4 -5"),
        (&format!("{a}{b}{a}"), &format!("{b}{a}{b}")),
        (&format!("{a}{}", cable(1, false)), ""),
    ] {
        assert_eq!(verdict(old, new), Ok(()), "{old} as {new}");
    }
}

#[test]
fn another_braid_is_refused_with_the_two_strands() {
    let (a, b) = (cable(1, true), cable(2, true));
    let (undo_a, undo_b) = (cable(1, false), cable(2, false));
    let loops = "the loop from f1 and the loop from f2";
    for (old, new, strands) in [
        (a.as_str(), undo_a.as_str(), loops),
        (&a.repeat(2), "", loops),
        // Only the second number of each pair tells these apart.
        (&a.repeat(2), &a.repeat(4), loops),
        ("f3>b3 -3 b3>f3 +3", "", "the loop from f3 and the yarn of carrier 1"),
        ("f3>b3 +4 b3>f4", "f3>b3 b3>f4 +4", "the loop from f3 and the yarn of carrier 1"),
        // A loop that only the new route moves.
        ("f1>b1 b1>f0", "f1>b1 f2>b2 b1>f2 f2>b3 b2>f2 b3>f0", loops),
        // A plait, in which no two strands wind round each other.
        (&format!("{a}{undo_b}").repeat(3), "", loops),
        (&format!("{a}{a}{b}{b}"), &format!("{b}{b}{a}{a}"), loops),
    ] {
        assert_eq!(
            verdict(old, new),
            Err(format!("{strands} would cross otherwise on that route")),
            "{old} as {new}"
        );
    }
}

#[test]
fn the_new_route_must_run_and_end_in_the_same_state() {
    let elsewhere = "the loops and carriers would not end up where they were";
    for (old, new, why) in [
        ("f1>b1", "f1>b0", elsewhere),
        ("f1>b1", "f1>bs1", elsewhere),
        ("+4", "", elsewhere),
        ("f2>b2 b2>f1", "f1>b1 f2>b2 b2>f1 b1>f1", elsewhere),
        ("", "f2>bs1 f1>b1", "b1 cannot move while its slider bs1 holds a loop"),
        ("", "+7 -7", "carrier 1 is between needles 3 and 4"),
        ("", "f1>f0", "on the same bed"),
        ("", "f1>b500 b500>f1", "past the limits"),
        ("", "f1>b-2147483648", "does not fit"),
    ] {
        assert!(
            verdict(old, new).is_err_and(|message| message.contains(why)),
            "{new}: {:?}",
            verdict(old, new)
        );
    }
}

#[test]
fn coordinates_that_would_overflow_are_refused() {
    let plait = |turns| format!("{}{}", cable(1, true), cable(2, false)).repeat(turns);
    assert_eq!(verdict(&plait(36), &plait(36)), Ok(()));
    assert!(verdict(&plait(60), &plait(60)).unwrap_err().contains("too often to be checked"));
}

#[test]
fn a_stretch_has_only_transfers_and_misses() {
    for other in ["knit - f1 1", "tuck + f2 1", "drop f9", "amiss f1", "out 1", "in 2", "pause"] {
        let proof = start(&format!("in 1|tuck + f1 1|{other}"));
        for moves in [vec![], vec![Move::Keep(0)]] {
            assert_eq!(rerouted(&proof, 2, 3, moves).unwrap_err().condition, Condition::NotABraid, "{other}");
        }
    }
}

#[test]
fn each_of_several_routes_is_checked_by_itself() {
    let proof = start("in 1|tuck + f1 1|xfer f1 b1|xfer b1 f1|tuck - f1 1|xfer f1 b1|xfer b1 f1|out 1");
    let route = |start, end, text| Route { start, end, like: 0, moves: moves(text) };
    let apply = |routes| proof.apply(Step::Reroute { routes }).map_err(|refusal| refusal.condition);
    let both = apply(vec![route(2, 4, ""), route(5, 5, "+1 -1"), route(5, 7, "f1>bs1 bs1>f1")]).unwrap();
    assert_eq!(
        texts(both.program())[3..7],
        ["miss + f.1 1", "miss - f.1 1", "xfer f.1 bs.1", "xfer bs.1 f.1"]
    );
    assert!(both.program().iter().zip(0..).all(|(it, at)| both.program().position(it.id) == Some(at)));
    // The tuck would land on an empty needle, though the program would end as it did.
    let around = vec![route(2, 4, "f1>b1"), route(5, 7, "f1>b1 b1>f1")];
    assert_eq!(apply(around).unwrap_err(), Condition::EndStateDiffers);
    let caught = vec![route(2, 4, ""), route(5, 7, "f1>b1 +1 b1>f1 -1")];
    assert!(matches!(apply(caught).unwrap_err(), Condition::CrossesOtherwise(_)));
    let keeping = |offsets: &[usize]| Route {
        moves: offsets.iter().copied().map(Move::Keep).collect(),
        ..route(2, 4, "")
    };
    for routes in [
        vec![],
        vec![route(5, 7, ""), route(2, 4, "")],
        vec![route(2, 4, ""), route(2, 4, "")],
        vec![route(4, 2, "")],
        vec![route(8, 9, "")],
        vec![route(usize::MAX, usize::MAX, "")],
        vec![Route { like: 8, ..route(2, 4, "") }],
        vec![keeping(&[0, 1, 0, 1])],
        vec![keeping(&[2])],
    ] {
        assert_eq!(apply(routes.clone()).unwrap_err(), Condition::BadArguments, "{routes:?}");
    }
}

#[test]
fn loops_that_stay_put_still_block_their_needles() {
    let proof = start("in 1|tuck + f1 1|tuck + f2 1|xfer f2 bs2");
    let refusal = rerouted(&proof, 4, 4, moves("f1>b2 b2>f1")).unwrap_err();
    assert_eq!(refusal.condition, Condition::Invalid(Fault::SliderInTheWay(Needle::back(2))));
    // Strategies ask the condition alone, with no step.
    let (program, state) = (proof.program(), proof.program().state_at(4));
    let route = Route { start: 4, end: 4, like: 0, moves: moves("f1>b2 b2>f1") };
    assert_eq!(
        same_braid(&state, &[], &route.instructions(program, &mut program.next_id()).unwrap()),
        Err(refusal)
    );
}

#[test]
fn comments_and_settings_outlast_the_transfers_that_had_them() {
    let body = "in 1|tuck + f1 1|x-stitch-number 7|;move it|xfer f1 b1 ;out|rack 1|xfer b1 f2 ;first|xfer f2 b1|rack 2|\
                xfer b1 f3|x-stitch-number 5|rack 0|knit - f3 1";
    let proof = start(body);
    let (first, knit) = (find(proof.program(), "xfer", 0), find(proof.program(), "knit", 0));
    let moves = [vec![Move::Keep(0)], moves("+2 +3 b1>f3")].concat();
    let routes = vec![Route { start: first, end: knit, like: first, moves }];
    let text = actual_text(proof.apply(Step::Reroute { routes }).unwrap().program());
    let expected = "x-stitch-number 7|;move it|xfer f1 b1 ;out|rack 2|xfer b1 f3|;first|x-stitch-number 5|rack 0|knit - f3 1|";
    assert!(text.ends_with(&expected.replace('|', "\n")), "{text}");
}

/// Some transfers of the loops on `needles`, among misses. Mostly they then go back, so that many walks end alike.
fn random_walk(program: &Program, needles: &[Needle], rng: &mut Rng) -> Vec<Move> {
    let home = program.state_at(program.len());
    let (mut state, mut walk, mut at) = (home.clone(), Vec::new(), needles.to_vec());
    let mut attempt = |state: &mut State, step: Move| {
        let route = Route { start: 0, end: 0, like: 0, moves: vec![step] };
        let runs = state.run(&route.instructions(program, &mut Id(0)).unwrap()[0]).is_ok();
        walk.extend(runs.then_some(step));
        runs
    };
    let miss = |carrier, gap, direction: Direction, rng: &mut Rng| {
        let racking = Racking::try_from(f64::from(rng.i32(-8..=8)) / 4.0).unwrap();
        let written = [None, None, Some(Bed::Front), Some(Bed::Back)][rng.usize(..4)];
        Move::Miss { carrier, direction, column: direction.column_after(gap), racking, written }
    };
    let across = |from: Needle, rng: &mut Rng| {
        let to = from.opposite(Racking::whole(rng.i32(-2..=2)));
        if rng.usize(..4) == 0 { to.slider() } else { to }
    };
    let wandering = rng.usize(1..8);
    for turn in 0..wandering + 2 * needles.len() {
        if let Some(active) = rng.choice(state.carriers()).copied().filter(|_| rng.usize(..3) == 0) {
            let direction = if rng.bool() { Direction::Left } else { Direction::Right };
            attempt(&mut state, miss(active.carrier, active.gap, direction, rng));
        }
        let nth = if turn < wandering { rng.usize(..at.len()) } else { turn % at.len() };
        let (from, own) = (at[nth], needles[nth]);
        let to = if turn >= wandering && from.side() != own.side() { own } else { across(from, rng) };
        if (turn < wandering || from != own) && attempt(&mut state, Move::Xfer(from, to)) {
            at.iter_mut().filter(|needle| **needle == from).for_each(|needle| *needle = to);
        }
    }
    for wanted in home.carriers() {
        while let Some(gap) = state.carrier(wanted.carrier).map(|it| it.gap).filter(|&gap| gap != wanted.gap)
        {
            attempt(&mut state, miss(wanted.carrier, gap, Direction::between(gap, wanted.gap), rng));
        }
    }
    walk
}

/// A random program, and pairs of walks from its end that end in one state.
fn random_pairs(seed: u64) -> (Program, Vec<[Vec<Move>; 2]>) {
    let (program, mut rng) = (load(&random_text(seed)), Rng::with_seed(seed));
    let loaded = program.state_at(program.len()).stacks().map(|(needle, _)| needle).collect::<Vec<_>>();
    let count = rng.usize(1..=4);
    let needles = rng.choose_multiple(loaded, count);
    let (mut earlier, mut pairs) = (Vec::<(_, Vec<Move>)>::new(), Vec::new());
    for _ in 0..if needles.is_empty() { 0 } else { 16 } {
        let walk = random_walk(&program, &needles, &mut rng);
        let whole = extended(&program, &walk);
        let end = whole.state_at(whole.len());
        if let Some((_, other)) = earlier.iter().rfind(|(state, other)| *state == end && *other != walk) {
            pairs.push([other.clone(), walk.clone()]);
        }
        earlier.push((end, walk));
    }
    (program, pairs)
}

#[test]
fn a_route_is_accepted_exactly_when_the_tangle_is_the_same() {
    let (mut texts, mut accepted, mut seen) = (Vec::new(), Vec::new(), BTreeMap::<_, usize>::new());
    for seed in 0..150 {
        let (head, pairs) = random_pairs(seed);
        for [old, new] in pairs {
            let (before, after) = (extended(&head, &old), extended(&head, &new));
            // From the state where they start, no strand is a loose end, and no fence can turn.
            let [was, is] = [&before, &after].map(|whole| {
                let stretch = whole.range(head.len()..whole.len()).copied();
                Program::new(head.source().clone(), head.state_at(head.len()), stretch).unwrap()
            });
            let outcome = rerouted(&Proof::start(before.clone()), head.len(), before.len(), new.clone());
            assert_eq!(outcome.is_ok(), compare(&was, &is).is_same(), "seed {seed}: {old:?} as {new:?}");
            match &outcome {
                Ok(proof) => {
                    assert_eq!(actual_text(proof.program()), actual_text(&after));
                    assert_same(&before, &load(&actual_text(&after)), &format!("seed {seed}"));
                }
                Err(refusal) => {
                    assert!(matches!(refusal.condition, Condition::CrossesOtherwise(_)), "seed {seed}")
                }
            }
            let moves_a_stack = |(at, it): (usize, &Instruction)| matches!(it.op, Op::Xfer { from, .. } if is.state_at(at).loops(from).len() > 1);
            let has = [
                ("stack", is.iter().enumerate().any(moves_a_stack)),
                ("slider", is.uses_sliders()),
                ("carrier", is.carriers().next().is_some()),
                ("loops alone", is.state_at(0).carriers().is_empty()),
            ];
            has.iter()
                .filter(|it| it.1)
                .for_each(|it| *seen.entry((it.0, outcome.is_ok())).or_default() += 1);
            texts.push((actual_text(&before), actual_text(&after)));
            accepted.push(outcome.is_ok());
        }
    }
    assert_eq!(seen.values().filter(|&&count| count >= 10).count(), 8, "{seen:?}");
    for ((ruling, was_accepted), (before, after)) in referee(&texts).iter().zip(accepted).zip(&texts) {
        assert_eq!(ruling.verdict == "same", was_accepted, "{}\n{before}\n{after}", ruling.verdict);
    }
}
