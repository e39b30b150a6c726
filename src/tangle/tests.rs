use super::*;
use crate::kernel::{Proof, Step};
use crate::machine::testing::{corpus, find, load, program, random_text, referee};
use crate::machine::{Carrier, Direction, Op, Program, Racking, actual_text};
use fastrand::Rng;

const CAST_ON: &str = "in 1|tuck + f1 1|tuck + f2 1|tuck + f3 1|knit - f3 1|knit - f2 1|knit - f1 1";

fn after_cast_on(body: &str) -> Program {
    program(&format!("{CAST_ON}|{body}"))
}

/// The five instructions of the paper's Fig. 9, from its start state.
fn figure_9() -> Program {
    let whole =
        program("in 2|tuck + f1 2|tuck + b2 2|xfer b2 f2|knit - f2 2|xfer f1 b1|miss - f1 2|xfer b1 f1");
    let start = find(&whole, "xfer", 0);
    let instructions = whole.range(start..whole.len()).copied();
    Program::new(whole.source().clone(), whole.state_at(start), instructions).unwrap()
}

/// Each crossing of the slab at `position`, its change of racking first, as "over/under".
fn crossings(program: &Program, position: usize) -> Vec<String> {
    let (mut row, mut slab) = (Row::at(program, position), Slab::default());
    let name = |step: &Move| match step.strand {
        Strand::Yarn(carrier) => program.source().carrier_name(carrier).to_owned(),
        _ => format!("{:?}", step.from.lane),
    };
    let mut found = Vec::new();
    let mut note = |moves: &[Move]| {
        Crossing::each(moves, |at| found.push(format!("{}/{}", name(at.over), name(at.under))))
    };
    let instruction = program.get(position).unwrap();
    row.rack(instruction.racking, &mut slab);
    note(&slab.below);
    row.run(instruction, &mut slab);
    note(&slab.below);
    note(&slab.above);
    found
}

#[test]
fn the_nearer_strand_goes_over() {
    let both_beds = "in 2|tuck + f1 2|miss - f1 2|tuck + b1 2";
    for (last, expected) in [
        ("miss - f1 2", vec!["2/Back", "Front/2"]),
        ("tuck - f1 2", vec!["2/Back", "Front/2"]),
        ("knit - f1 2", vec!["2/Back"]),
        ("knit - b1 2", vec!["Front/2"]),
        ("split - f1 b1 2", vec!["2/Back"]),
        ("xfer f1 b1", vec![]),
        ("xfer f1 bs1|miss - f1 2", vec!["2/Back", "2/BackSlider"]),
        ("rack -1|drop f9", vec![]),
        ("miss + f1 2|rack -1|drop f9", vec!["Front/Back"]),
    ] {
        let program = program(&format!("{both_beds}|{last}"));
        let written = (0..program.len()).rfind(|&at| !program.get(at).unwrap().op.is_implied()).unwrap();
        assert_eq!(crossings(&program, written), expected, "{last}");
    }
}

#[test]
fn figure_9_has_one_crossing() {
    let program = figure_9();
    let all: Vec<_> = (0..program.len()).map(|position| crossings(&program, position)).collect();
    assert_eq!(all, [vec![], vec![], vec![], vec!["2/Back"], vec![]]);
}

/// Plays every slab as a braid on the whole row, which must then be the row of the next state.
#[test]
fn slabs_join_up_and_cross_only_neighbours() {
    fn braid(order: &mut [Strand], moves: &[Move]) {
        Crossing::each(moves, |Crossing { over, under, under_goes_left }| {
            let pair =
                if under_goes_left { [over.strand, under.strand] } else { [under.strand, over.strand] };
            let at = order.windows(2).position(|found| found == pair).expect("neighbours");
            order.swap(at, at + 1);
        });
    }
    let strands = |row: &Row| row.points().into_iter().map(|(strand, _)| strand).collect::<Vec<_>>();
    for seed in 0..150 {
        let program = load(&random_text(seed));
        let (mut row, mut slab) = (Row::at(&program, 0), Slab::default());
        for (position, instruction) in program.iter().enumerate() {
            assert_eq!(row.points(), Row::at(&program, position).points());
            let mut order = strands(&row);
            row.rack(instruction.racking, &mut slab);
            braid(&mut order, &slab.below);
            assert_eq!(order, strands(&row));
            row.run(instruction, &mut slab);
            braid(&mut order, &slab.below);
            if let Op::In { .. } = instruction.op {
                assert!(strands(&row).iter().filter(|strand| !slab.leaving.contains(strand)).eq(&order));
                continue;
            }
            if slab.has_fence() {
                let count = slab.entering.len();
                let at = order.windows(count).position(|found| found == slab.entering).expect("side by side");
                order.splice(at..at + count, slab.leaving.iter().copied());
            }
            braid(&mut order, &slab.above);
            assert_eq!(order, strands(&row), "seed {seed}, position {position}");
        }
    }
}

#[test]
fn the_short_slabs_have_the_fence_and_the_crossings_of_the_full_ones() {
    let crossed = |moves: &[Move]| {
        let mut found = Vec::new();
        Crossing::each(moves, |at| found.push((*at.over, *at.under)));
        found
    };
    let mut shortened = 0;
    for seed in 0..300 {
        let program = load(&random_text(seed));
        let [(mut row, mut full), (mut quick, mut short)] =
            [(); 2].map(|()| (Row::at(&program, 0), Slab::default()));
        for instruction in program.iter() {
            row.rack(instruction.racking, &mut full);
            quick.rack(instruction.racking, &mut short);
            assert_eq!(full, short, "seed {seed}");
            row.run(instruction, &mut full);
            quick.run_for_crossings(instruction, &mut short);
            let [long, brief] = [&full, &short]
                .map(|slab| (&slab.entering, &slab.leaving, crossed(&slab.below), crossed(&slab.above)));
            assert_eq!(long, brief, "seed {seed}");
            shortened += usize::from(full.has_fence() && full != short);
        }
    }
    assert!(shortened > 500, "{shortened}");
}

#[test]
fn racking_lists_only_what_crosses() {
    let tucks: String = (0..40).map(|n| format!("|tuck + {}{n} 1", if n < 20 { 'b' } else { 'f' })).collect();
    let program = program(&format!("in 1{tucks}"));
    let mut slab = Slab::default();
    for (racking, listed) in [(-3, 0), (1, 2), (3, 6)] {
        Row::at(&program, program.len()).rack(Racking::whole(racking), &mut slab);
        assert_eq!(slab.below.len(), listed);
    }
}

#[test]
fn a_difference_names_its_stitch_in_both() {
    let knit = after_cast_on("knit + f1 1|knit + f2 1");
    let purl = after_cast_on("knit + f1 1|xfer f2 b2|knit + b2 1|xfer b2 f2");
    assert_eq!(
        compare(&knit, &purl).to_string(),
        "a difference found: stitch 8 of carrier 1 is a front knit going right in the first program, but a back \
         knit going right in the second (line 11 of the first, line 12 of the second)"
    );
    let shorter = after_cast_on("knit + f1 1");
    let verdict = compare(&shorter, &knit);
    assert_eq!(verdict.parting().unwrap().message, "only the second program makes stitch 8 of carrier 1");
    assert_eq!(serde_json::from_str::<Verdict>(&serde_json::to_string(&verdict).unwrap()).unwrap(), verdict);
}

#[test]
fn cables_differ_by_which_loop_is_in_front() {
    let cable = |first, second| {
        after_cast_on(&format!(
            "xfer f2 b2|xfer f3 b3|{first}|{second}|rack 0|knit + f1 1|knit + f2 1|knit + f3 1"
        ))
    };
    let (left, right) = ("rack -1|xfer b3 f2", "rack 1|xfer b2 f3");
    assert!(compare(&cable(left, right), &cable(right, left)).to_string().contains("cross differently"));
}

/// Carrier 1 ends in a stitch that nothing leaves, while its fabric still hangs on the needles.
#[test]
fn a_yarns_last_stitch_may_come_before_or_after_work_on_the_other_bed() {
    for (own, other) in [('f', 'b'), ('b', 'f')] {
        let (ending, passing) = if own == 'f' { (1, 2) } else { (2, 1) };
        let start = format!(
            "in 1 2|tuck + {own}1 {ending}|tuck + {own}2 {ending}|tuck + {own}3 {ending}|knit - {own}3 {ending}|\
             tuck - {other}5 {passing}|knit + {other}5 {passing}"
        );
        let end = format!("knit - {own}2 {ending}|out {ending}|drop {own}2");
        let work = format!("tuck - {other}0 {passing}|knit + {other}0 {passing}");
        let orders = [format!("{start}|{end}|{work}"), format!("{start}|{work}|{end}")];
        assert!(compare(&program(&orders[0]), &program(&orders[1])).is_same(), "{own}");
    }
}

#[test]
fn plating_order_counts() {
    let plated = |order| program(&format!("in 1 2|tuck + f1 1 2|knit - f1 {order}"));
    assert!(compare(&plated("1 2"), &plated("2 1")).to_string().contains("with carriers 2 1 in the second"));
}

#[test]
fn carriers_may_be_renamed() {
    let stripes = |a, b| {
        program(&format!(
            "in {a}|tuck + f1 {a}|tuck + f2 {a}|in {b}|knit - f2 {b}|knit - f1 {b}|out {a}|out {b}"
        ))
    };
    assert_eq!(
        compare(&stripes(1, 2), &stripes(4, 7)).to_string(),
        "no difference found, matching carrier 1 with 4, and 2 with 7 (evidence, not proof)"
    );
}

#[test]
fn loose_ends_do_not_count() {
    let ending = |tail| after_cast_on(&format!("{tail}|out 1"));
    assert!(compare(&ending("miss + f3 1"), &ending("xfer f2 b2|miss + f3 1|xfer b2 f2")).is_same());
    let program = program("in 1|tuck + f0 1|tuck + f1 1|tuck + f2 1|drop f0|knit - f2 1|knit - f1 1");
    let floating = floating_tucks(&program);
    let is_floating = |nth| floating.contains(&program.get(find(&program, "tuck", nth)).unwrap().id);
    assert_eq!([0, 1, 2].map(is_floating), [true, true, false]);
}

#[test]
fn a_slid_first_tuck_is_the_same_or_undecided() {
    let joined = |bed, rest| {
        after_cast_on(&format!("in 2|tuck + {bed}4 2|xfer b4 f4|knit - f4 2|knit - f3 2|{rest}|knit + f2 1"))
    };
    assert!(compare(&joined('f', ""), &joined('b', "")).is_same());
    let wound = joined('b', "xfer f1 b1|miss + f1 1|xfer b1 f1");
    assert!(matches!(compare(&joined('f', ""), &wound), Verdict::Undecided(_)));
    assert!(matches!(compare(&joined('f', ""), &joined('b', "knit - f2 2")), Verdict::Differs(_)));
}

#[test]
fn the_papers_pairs() {
    let files = corpus();
    let open =
        |name: &str| files.iter().find(|file| file.0 == format!("paper/{name}.k")).map(|file| load(&file.1));
    for (first, second, is_same) in [
        ("novice", "optimized", true),
        ("novice-enlarged", "optimized-enlarged", true),
        ("separate", "stacked", true),
        ("separate-enlarged", "stacked-enlarged", true),
        ("stacked", "linked", false),
        ("stacked-enlarged", "linked-enlarged", false),
        ("full-sheet", "half-sheet", true),
        ("full-tube-enlarged", "half-tube-enlarged", true),
        ("full-tube", "half-tube", false),
        ("full-sheet-enlarged", "half-sheet-enlarged", false),
        ("one-fourth", "two-thirds", false),
    ] {
        let (Some(a), Some(b)) = (open(first), open(second)) else { continue };
        for verdict in [compare(&a, &b), compare(&b, &a)] {
            assert_eq!(verdict.is_same(), is_same, "{first}, {second}: {verdict}");
            assert!(!matches!(verdict, Verdict::Undecided(_)), "{first}, {second}: {verdict}");
        }
    }
}

/// Random knitout in which yarns also end and start again, so that fences are tied to both beds.
fn random_text_with_cuts(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut text = String::new();
    for (number, line) in random_text(seed).lines().enumerate() {
        text += &format!("{line}\n");
        if let ["knit", _, needle, carrier] = line.split(' ').collect::<Vec<_>>()[..]
            && number > 15
            && rng.usize(..3) == 0
        {
            text += &format!("out {carrier}\n");
            if rng.bool() {
                text += &format!("drop {needle}\n");
            }
            text += &format!("in {carrier}\n");
        }
    }
    text
}

#[test]
fn swaps_change_nothing_wherever_yarns_start_and_end() {
    let mut accepted = 0;
    for seed in 0..100 {
        let original = load(&random_text_with_cuts(seed));
        let (mut rng, mut proof) = (Rng::with_seed(seed), Proof::start(original.clone()));
        for _ in 0..600 {
            let start = rng.usize(..original.len() - 1);
            proof = proof.apply(Step::Swap { start, order: vec![1, 0] }).unwrap_or(proof);
        }
        accepted += proof.step_count();
        let verdict = compare(&original, proof.program());
        assert!(verdict.is_same(), "seed {seed}: {verdict}");
    }
    assert!(accepted > 10_000);
}

#[test]
fn conjugates_and_slides_change_nothing() {
    let mut accepted = 0;
    for seed in 0..50 {
        let original = load(&random_text(seed));
        let (start, floating) = (Proof::start(original.clone()), floating_tucks(&original));
        for (stitch, instruction) in original.iter().enumerate() {
            let conjugates =
                [Direction::Left, Direction::Right].map(|toward| Step::Conjugate { stitch, toward });
            let slide = (!floating.contains(&instruction.id)).then(|| Step::Slide { tucks: vec![stitch] });
            for proof in conjugates.into_iter().chain(slide).filter_map(|step| start.apply(step).ok()) {
                accepted += 1;
                let verdict = compare(&original, proof.program());
                assert!(verdict.is_same(), "seed {seed}, {:?}: {verdict}", proof.steps_since(0));
            }
        }
    }
    assert!(accepted > 150);
}

/// One small change to a line after the cast-on.
fn mutated(text: &str, rng: &mut Rng) -> String {
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    let at = rng.usize(15..lines.len() - 1);
    match rng.usize(..6) {
        0 => drop(lines.remove(at)),
        1 => lines[at] = lines[at].replace(" + ", " - "),
        2 => lines.insert(at, format!("miss + f{} {}", rng.i32(0..6), rng.i32(1..=3))),
        _ => lines.swap(at, at + 1),
    }
    lines.join("\n") + "\n"
}

#[test]
fn agrees_with_the_referee_on_mutations() {
    let all = (0..600).map(|seed| {
        let text = if seed % 2 == 0 { random_text(seed) } else { random_text_with_cuts(seed) };
        let changed = mutated(&text, &mut Rng::with_seed(!seed));
        (text, changed)
    });
    let pairs: Vec<_> = all.filter(|(_, changed)| crate::machine::import(changed).is_ok()).collect();
    let rulings = referee(&pairs);
    let mut disputes = Vec::new();
    for ((first, second), ruling) in pairs.iter().zip(&rulings) {
        let verdict = compare(&load(first), &load(second));
        if verdict.is_same() != (ruling.verdict == "same") {
            disputes.push((first.len(), format!("{verdict}\nbut {}\n{first}\n{second}", ruling.verdict)));
        }
    }
    assert!(
        disputes.is_empty(),
        "{} of {}: {}",
        disputes.len(),
        pairs.len(),
        disputes.iter().min().unwrap().1
    );
    let same = rulings.iter().filter(|ruling| ruling.verdict == "same").count();
    assert!(rulings.is_empty() || (rulings.len() / 5..rulings.len() * 4 / 5).contains(&same));
}

#[test]
fn an_export_is_its_original() {
    for seed in 0..100 {
        let original = load(&random_text_with_cuts(seed));
        assert!(compare(&original, &load(&actual_text(&original))).is_same(), "seed {seed}");
    }
}

#[test]
fn figure_13_has_its_crossing_ringed() {
    let program = figure_9();
    let allowed = other_order(&program, 1, 2).unwrap();
    assert!(allowed.verdict.is_same() && allowed.crossings == [None; 2]);

    let mistake = other_order(&program, 2, 3).unwrap();
    assert!(matches!(mistake.verdict, Verdict::Differs(_)));
    let [before, after] = mistake.crossings.map(Option::unwrap);
    assert_eq!((before.position, before.over, before.place.lane), (3, Strand::Yarn(Carrier(1)), Lane::Back));
    assert_eq!((after.position, after.under, after.place.lane), (2, Strand::Yarn(Carrier(1)), Lane::Front));
}

#[test]
fn the_other_order_takes_along_what_it_needs_and_must_run() {
    let program = after_cast_on("xfer f2 b2|miss + f1 1|miss + f2 1|xfer b2 f2|knit + f3 1");
    let xfer = find(&program, "xfer", 0);
    let mistake = other_order(&program, xfer, xfer + 2).unwrap();
    assert_eq!(find(&mistake.program, "xfer", 0), xfer + 2);
    assert!(!mistake.verdict.is_same());
    assert!(other_order(&program, xfer + 1, xfer + 2).is_none());
    assert!(other_order(&program, 0, program.len()).is_none());
}

#[test]
fn a_swap_that_changes_only_crossings_has_a_crossing_to_ring() {
    let mut seen = 0;
    for seed in 0..25 {
        let program = load(&random_text(seed));
        for mistake in (1..program.len()).filter_map(|later| other_order(&program, later - 1, later)) {
            if mistake.verdict.parting().is_some_and(|parting| parting.is_in_crossings) {
                seen += 1;
                assert!(mistake.crossings.iter().any(Option::is_some), "seed {seed}, {:?}", mistake.window);
            }
        }
    }
    assert!(seen > 20, "{seen}");
}
