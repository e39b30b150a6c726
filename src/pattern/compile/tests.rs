use super::*;
use crate::cloth::{self, Cloth, Side};
use crate::diagnostic::Diagnostic;
use crate::kernel::Proof;
use crate::machine::testing::{load, referee};
use crate::machine::{
    Direction, Id, Loop, Needle, Op, Program, State, StitchKind, actual_text, import, profile, stats,
};
use crate::pattern::fabric::{Layer, Loops};
use crate::pattern::files::MemoryFiles;
use crate::pattern::tests::{EXAMPLES, fabric};
use crate::pattern::{Chart, Language, Symbol, run};
use crate::schedule::optimize;
use crate::tangle::{Verdict, compare};
use fastrand::Rng;
use std::collections::HashMap;
use std::fmt::Write;

const TARGETS: [&Profile; 2] = [&Profile::SHIMA, &Profile::KNITERATE];

/// A stitch that the machine made.
struct Made {
    id: Id,
    /// `None` for a tuck.
    face: Option<Face>,
    /// Frontmost first.
    parents: Vec<Id>,
    column: i32,
    rightwards: bool,
    is_on_front: bool,
    cell: Option<u32>,
}

/// What happened when the machine ran a program.
#[derive(Default)]
struct Trace {
    made: Vec<Made>,
    /// For two loops, how often the first passed in front of the second, less the times it passed back.
    twists: HashMap<(Id, Id), i32>,
}

/// Waste yarn is left to the export.
fn findings(program: &Program, machine: &Profile) -> Vec<Diagnostic> {
    let all = profile::check(program, Some(machine)).into_iter().map(|finding| finding.diagnostic);
    all.filter(|finding| finding.code != "no-waste").collect()
}

/// Runs knitout, and checks all that does not depend on the chart.
fn knit(compiled: &Compiled, machine: &Profile) -> Trace {
    let imported = import(&compiled.knitout).unwrap();
    assert_eq!(imported.warnings, []);
    for finding in findings(&imported.program, machine) {
        // A purled decrease inside a cable moves its stack, and random patterns hold wide cables and runs of slips.
        assert!(["stack-transfer", "stretch", "long-float"].contains(&&*finding.code), "{finding}");
    }
    let (mut state, mut trace) = (State::default(), Trace::default());
    // Each loop's column and bed, and how the yarn has passed it since the last stitch.
    let mut held: HashMap<Id, (i32, bool)> = HashMap::new();
    let mut passed: HashMap<Id, (bool, Vec<bool>)> = HashMap::new();
    for instruction in imported.program.iter() {
        let racking = instruction.racking;
        assert!(racking.floor().unsigned_abs() <= machine.racking);
        let (needle, target) = instruction.op.needles();
        assert!(
            needle.iter().chain(&target).all(|needle| (1..=machine.needles as i32).contains(&needle.index))
        );
        let mut watch = |state: &State, passed: &mut HashMap<Id, (bool, Vec<bool>)>| {
            let places = |(needle, stack): (Needle, &[Loop])| {
                assert!(stack.len() <= 4);
                stack
                    .iter()
                    .map(|it| (it.stitch, (needle.column(racking), needle.bed.is_front())))
                    .collect::<Vec<_>>()
            };
            let now: HashMap<Id, (i32, bool)> = state.stacks().flat_map(places).collect();
            for (&id, &(column, front)) in &now {
                let before = held.get(&id).map_or(column, |place| place.0);
                for (&other, &(at, _)) in now.iter().filter(|(_, place)| before != column && place.1) {
                    *trace.twists.entry((other, id)).or_default() +=
                        (column - at).signum() - (before - at).signum();
                }
                let Some(yarn) = state.carriers().first() else { continue };
                let is_right = yarn.gap >= Direction::Right.gap_after(column);
                let (was_right, sides) = passed.entry(id).or_insert((is_right, Vec::new()));
                if std::mem::replace(was_right, is_right) != is_right
                    && sides.pop_if(|side| *side == front).is_none()
                {
                    sides.push(front);
                }
            }
            held = now;
        };
        watch(&state, &mut passed);
        if let Op::Stitch(stitch) = instruction.op {
            assert_eq!(stitch.kind, stitch.word, "line {} knits on an empty needle", instruction.line);
            assert!(
                passed.values().all(|(_, sides)| sides.len() < 2),
                "line {}: the yarn is wound round a loop",
                instruction.line
            );
            passed.clear();
            let front = stitch.needle.bed.is_front();
            let mut parents: Vec<Id> = state.loops(stitch.needle).iter().map(|it| it.stitch).collect();
            if !front {
                parents.reverse();
            }
            trace.made.push(Made {
                id: instruction.id,
                face: (stitch.kind != StitchKind::Tuck).then_some(if front {
                    Face::Knit
                } else {
                    Face::Purl
                }),
                parents,
                column: stitch.needle.index,
                rightwards: stitch.direction == Direction::Right,
                is_on_front: front,
                cell: compiled.cells[instruction.line as usize - 1],
            });
        }
        state.run(instruction).unwrap();
        watch(&state, &mut passed);
    }
    assert_eq!((state.loop_count(), state.carriers().len()), (0, 0));
    trace
}

/// Finds the chart's stitches again in what the machine made.
fn check(fabric: &Fabric, machine: &Profile) -> String {
    let compiled = compile(fabric, machine).unwrap();
    assert_eq!(compiled.cells.len(), compiled.knitout.lines().count());
    let (trace, chart) = (knit(&compiled, machine), Chart::new(fabric));
    let cast_on = fabric.cast_on * if machine.has_hook { 3 } else { 2 };
    let mut below: Vec<Id> =
        trace.made[cast_on - fabric.cast_on..cast_on].iter().map(|made| made.id).collect();
    let mut made = trace.made[cast_on..].iter();
    let mut first_cell = 0;
    for (index, row) in fabric.rows.iter().enumerate() {
        let (mut loops, mut columns, mut sources) = (Vec::new(), Vec::new(), Vec::new());
        let mut cells = HashMap::new();
        for place in along(0..row.len() as i32, direction(index)).map(|place| place as usize) {
            let (stitch, cell) = (&row[place], first_cell + place);
            let parents: Vec<Id> = stitch.parents.iter().map(|&parent| below[usize::from(parent)]).collect();
            // Of two strands in one layer, the one worked earlier passes in front.
            if let [parent] = stitch.parents[..] {
                for &(earlier, id, layer) in sources.iter().filter(|&&(earlier, _, _)| earlier != parent) {
                    let twist = |pair| trace.twists.get(&pair).copied().unwrap_or(0);
                    if (i32::from(parent) - i32::from(earlier)) * direction(index) < 0
                        && stitch.kind != Kind::Slip
                    {
                        let (front, back) =
                            if layer <= stitch.layer { (id, parents[0]) } else { (parents[0], id) };
                        assert_eq!((twist((front, back)).abs(), twist((back, front))), (2, 0));
                        let covered = if back == id { cells[&id] } else { cell };
                        assert!(chart.cells[covered].crossing.is_some_and(|crossing| !crossing.front));
                    }
                }
                sources.extend((stitch.kind != Kind::Slip && is_new(fabric, index, parent)).then_some((
                    parent,
                    parents[0],
                    stitch.layer,
                )));
                cells.insert(parents[0], cell);
            }
            if stitch.kind == Kind::Slip {
                loops.push(parents[0]);
                continue;
            }
            let made = made.next().unwrap();
            assert_eq!((made.cell, &made.parents), (Some(cell as u32), &parents));
            assert_eq!(made.face, (!parents.is_empty()).then_some(chart.cells[cell].face));
            let is_twisted = matches!(stitch.kind, Kind::MakeOne | Kind::MakeLeft | Kind::MakeRight);
            assert_eq!(made.rightwards, (direction(index) > 0) != is_twisted);
            // The leg that the yarn arrives by is in front on the front bed, and behind on the back.
            let leans_left = made.rightwards == made.is_on_front;
            match chart.cells[cell].symbol {
                Symbol::MakeLeft => assert!(leans_left),
                Symbol::MakeRight => assert!(!leans_left),
                _ => {}
            }
            if let Some(named) = decrease_made(made, &below) {
                assert_eq!(chart.cells[cell].symbol, named);
            }
            loops.push(made.id);
            columns.push(made.column - place as i32);
        }
        assert!(columns.iter().all(|&start| start == columns[0]), "row {} has a gap", index + 1);
        if direction(index) < 0 {
            loops.reverse();
        }
        (below, first_cell) = (loops, first_cell + row.len());
    }
    let mut chain = None;
    let mut last_row =
        along(0..below.len() as i32, direction(fabric.rows.len())).map(|place| below[place as usize]);
    for made in made {
        assert_eq!(made.parents, last_row.next().into_iter().chain(chain).collect::<Vec<_>>());
        chain = Some(made.id);
    }
    assert_eq!(last_row.next(), None);
    compiled.knitout
}

/// Finds the chart's faces and stacks again in what the fabric view draws. Twists and crossings that lie directly
/// on each other cannot be told apart, so those are looked for only where plain rows come between.
fn check_cloth(fabric: &Fabric, machine: &Profile, is_spaced: bool) {
    let (compiled, chart) = (compile(fabric, machine).unwrap(), Chart::new(fabric));
    let stitches = Cloth::of(&load(&compiled.knitout)).unwrap().stitches;
    let by_id: HashMap<Id, &cloth::Stitch> = stitches.iter().map(|stitch| (stitch.id, stitch)).collect();
    let all = knit(&compiled, machine).made;
    for (index, made) in all.iter().enumerate() {
        let Some(cell) = made.cell.map(|cell| &chart.cells[cell as usize]) else { continue };
        let drawn = by_id[&made.id];
        assert!(drawn.parent_indices().map(|parent| stitches[parent].id).eq(made.parents.iter().copied()));
        assert!(!drawn.is_knit() || (drawn.face == Side::Front) == (cell.face == Face::Knit));
        if !is_spaced {
            continue;
        }
        // Only a stitch on each side holds a twist in a loop.
        let is_held = || {
            [&all[index - 1], &all[index + 1]]
                .iter()
                .all(|it| it.face.is_some() && it.rightwards != made.rightwards)
        };
        if matches!(cell.symbol, Symbol::MakeLeft | Symbol::MakeRight) && is_held() {
            assert_eq!(drawn.kind, cloth::Kind::Twisted { leans_right: cell.symbol == Symbol::MakeRight });
        }
        if let Some(crossing) = cell.crossing {
            assert_eq!(by_id[&made.parents[0]].lift.signum(), if crossing.front { 1 } else { -1 });
        }
    }
}

/// The decrease that a stitch is, by the loop on top of its knit face. `below` runs from left to right.
fn decrease_made(made: &Made, below: &[Id]) -> Option<Symbol> {
    let mut across: Vec<Id> = below.iter().copied().filter(|id| made.parents.contains(id)).collect();
    let mut stack = made.parents.clone();
    if !made.is_on_front {
        across.reverse();
        stack.reverse();
    }
    let top = across.iter().position(|id| *id == stack[0])?;
    Some(match (across.len(), top) {
        (1, _) => return None,
        (2, 0) => Symbol::DecreaseRight,
        (2, _) => Symbol::DecreaseLeft,
        (_, 0) => Symbol::GatherRight,
        (count, _) if top == count - 1 => Symbol::GatherLeft,
        _ => Symbol::Gather,
    })
}

/// Whether a loop that row `index` takes was made in the row before, and so has crossed nothing yet.
fn is_new(fabric: &Fabric, index: usize, parent: u16) -> bool {
    index == 0 || fabric.rows[index - 1][usize::from(parent)].kind != Kind::Slip
}

/// KP written eye by eye, with every stitch, and with cables that may hold any of them.
fn random_eyes(rng: &mut Rng) -> String {
    let mut text = "knit piece = {\n".to_owned();
    let mut needle: Vec<String> = vec![String::new(); rng.usize(1..24)];
    for row in 0..rng.usize(1..6) {
        let mut at = 0;
        while row > 0 && at + 4 <= needle.len() {
            let width = rng.usize(2..=4);
            if rng.usize(..3) == 0 {
                rng.shuffle(&mut needle[at..at + width]);
            }
            at += width + rng.usize(..2);
        }
        let favourite = ["k", "p", "tg", "yo", "s"][rng.usize(..5)];
        let (mut made, mut count) = (Vec::new(), 0);
        while !needle.is_empty() {
            let word =
                ["k", "p", "s", "yo", "inc", "tg", "dec", favourite, favourite, favourite][rng.usize(..10)];
            let words = match (word, needle.len()) {
                ("tg" | "dec", 1) => vec!["p"],
                ("dec", _) if rng.bool() => vec!["dec", "k"],
                ("dec", _) => vec!["p", "dec"],
                _ => vec![word],
            };
            for word in words {
                let name = format!("e{row}_{count}");
                write!(text, "eye {name}.stitch = {word};").unwrap();
                if rng.usize(..4) == 0 {
                    write!(text, " {name}.front = {};", rng.u8(..2)).unwrap();
                }
                if count > 0 {
                    write!(text, " e{row}_{}.side = {name};", count - 1).unwrap();
                }
                let takes = usize::from(word == "tg") + usize::from(!["yo", "inc"].contains(&word));
                for below in needle.drain(..takes).filter(|_| row > 0) {
                    write!(text, " {below}.up = {name};").unwrap();
                }
                text.push('\n');
                made.extend((word != "dec").then_some(name));
                count += 1;
            }
        }
        needle = made.into_iter().rev().collect();
    }
    text + "}"
}

fn random_rows(rng: &mut Rng) -> String {
    let mut width = rng.usize(1..30);
    let mut text = format!("Pattern CO {width};\n");
    for _ in 0..rng.usize(..5) {
        let favourite = if width > 24 { 3 } else { rng.usize(..4) };
        let (mut left, mut words) = (std::mem::take(&mut width), Vec::new());
        while left > 0 {
            let choice = if rng.bool() { favourite } else { rng.usize(..4) };
            let (word, takes, makes) = [("k", 1, 1), ("p", 1, 1), ("inc", 1, 2), ("dec", 2, 1)][choice];
            if takes <= left {
                (left, width) = (left - takes, width + makes);
                words.push(word);
            }
        }
        writeln!(text, "Row r: {};", words.join(", ")).unwrap();
    }
    text + "BO"
}

/// The same rows of knitters' words, in the row language and in KP.
fn random_words(rng: &mut Rng, is_spaced: bool) -> [String; 2] {
    let sized: [(&[&str], usize, usize); 8] = [
        (&["k", "p", "sl"], 1, 1),
        (&["yo", "m1l", "m1r"], 0, 1),
        (&["k2tog", "p2tog", "ssk", "ssp"], 2, 1),
        (&["k3tog", "p3tog", "sssk", "sssp", "sk2p", "cdd", "cddp"], 3, 1),
        (&["k2", "p2", "c2f", "c2b", "t2f", "t2b"], 2, 2),
        (&["k3", "c3f", "c3b", "t3f", "t3b"], 3, 3),
        (&["p4", "c4f", "c4b", "t4f", "t4b"], 4, 4),
        (&["c6f", "c6b"], 6, 6),
    ];
    let mut width = rng.usize(1..24);
    let mut texts = [format!("Pattern CO {width};\n"), "knit piece = {\n".to_owned()];
    for number in 1..rng.usize(2..6) * (1 + usize::from(is_spaced)) {
        let (mut left, mut words) = (std::mem::take(&mut width), Vec::new());
        while left > 0 {
            let is_plain = is_spaced && number % 2 == 1;
            let (choices, takes, makes) =
                if is_plain { (&["k", "p"][..], 1, 1) } else { sized[rng.usize(..sized.len())] };
            if takes <= left {
                (left, width) = (left - takes, width + makes);
                words.push(choices[rng.usize(..choices.len())]);
            }
        }
        writeln!(texts[0], "Row r: {};", words.join(", ")).unwrap();
        writeln!(texts[1], "row{number}: {};", words.join(", ")).unwrap();
    }
    let [rows, kp] = texts;
    [rows + "BO", kp + "}"]
}

fn shape(fabric: &Fabric) -> Vec<(Kind, Face, Loops, Layer)> {
    fabric
        .rows
        .iter()
        .flatten()
        .map(|stitch| (stitch.kind, stitch.face, stitch.parents.clone(), stitch.layer))
        .collect()
}

#[test]
fn the_machine_makes_knitters_words_alike_in_both_languages_and_moves_no_stack() {
    for seed in 0..120 {
        let is_spaced = seed % 4 < 2;
        let [rows, kp] = random_words(&mut Rng::with_seed(seed), is_spaced);
        println!("seed {seed}\n{rows}");
        assert_eq!(shape(&fabric(&rows)), shape(&fabric(&kp)));
        let target = TARGETS[seed as usize % 2];
        let findings = profile::check(&load(&check(&fabric(&rows), target)), Some(target));
        assert!(findings.iter().all(|finding| finding.diagnostic.code != "stack-transfer"));
        check_cloth(&fabric(&rows), target, is_spaced);
    }
}

#[test]
fn a_purled_decrease_is_stacked_on_the_back() {
    let knitout = check(&fabric("Pattern CO 3; Row a: k, p2tog BO"), &Profile::SHIMA);
    assert!(knitout.contains("; row 1\nxfer f2 b2\nrack -1\nxfer f1 b2\n"), "{knitout}");
    assert!(profile::check(&load(&knitout), Some(&Profile::SHIMA)).is_empty());
}

#[test]
fn mirrored_words_make_different_fabrics() {
    let pairs =
        [("k, m1l, k3", "k, m1r, k3"), ("c4f", "c4b"), ("k, cdd", "k, sk2p"), ("p, p2tog, p", "p, ssp, p")];
    let knitout = |row| check(&fabric(&format!("Pattern CO 4; Row a: {row} BO")), &Profile::SHIMA);
    let pairs = pairs.map(|(one, other)| (knitout(one), knitout(other)));
    for (one, other) in &pairs {
        assert!(matches!(compare(&load(one), &load(other)), Verdict::Differs(_)), "{one}");
    }
}

#[test]
fn the_machine_makes_the_charts_stitches() {
    let mut compiled = 0;
    for seed in 0..120 {
        let mut rng = Rng::with_seed(seed);
        let text = if seed % 3 == 0 { random_rows(&mut rng) } else { random_eyes(&mut rng) };
        let (fabric, target) = (fabric(&text), TARGETS[seed as usize % 2]);
        match compile(&fabric, target) {
            Ok(_) => {
                println!("seed {seed}");
                check(&fabric, target);
                compiled += 1;
            }
            Err(error) => assert!(seed % 3 != 0 && ["racking", "stack"].contains(&&*error.code), "{error}"),
        }
    }
    assert!(compiled > 105, "{compiled}");
}

#[test]
fn what_savek_writes_readk_reads_back() {
    for seed in 0..240 {
        let mut files = MemoryFiles::default();
        let rng = &mut Rng::with_seed(seed);
        let [_, words] = random_words(rng, false);
        // A shift cuts cables in two, which words cannot say.
        let shifted = format!("{words} knit cut = {{ row1: c4f, k; row2: p, t4b; }} piece = cut >> {seed};");
        let text =
            [random_eyes(rng), words, shifted][seed as usize % 3].clone() + "savek(piece, INSTRUCTION);";
        let saved = run(&text, Language::Kp, &mut files);
        let read = run("knit again = copyk(readk(\"piece.kp\"));", Language::Kp, &mut files);
        assert_eq!(shape(read.knittable().unwrap()), shape(saved.knittable().unwrap()), "seed {seed}");
    }
}

#[test]
fn examples_and_long_shifts_knit_with_little_stretch() {
    let doubled = "Pattern CO 20; Row a: *inc* 20 times; Row b: *dec* 20 times; Row c: *dec* 10 times BO";
    let texts = EXAMPLES.iter().map(|(_, text)| *text).chain([doubled]);
    let programs = texts.flat_map(|text| TARGETS.map(|target| check(&fabric(text), target)));
    let pairs: Vec<_> = programs.map(|text| (actual_text(&load(&text)), text)).collect();
    for ruling in referee(&pairs) {
        assert!(ruling.verdict == "same" && ruling.after["stretch"] <= 2, "{ruling:?}");
    }
}

#[test]
fn examples_pass_the_check_and_optimize_to_fewer_passes() {
    let mut pairs = Vec::new();
    for ((name, text), machine) in EXAMPLES.into_iter().zip(TARGETS.into_iter().cycle()) {
        let knitout = compile(&fabric(text), machine).unwrap().knitout;
        let program = load(&knitout);
        assert_eq!(findings(&program, machine), [], "{name}");
        let (before, all) = (stats(&program).passes, 0..program.len());
        let optimized = optimize(&Proof::start(program), all, &mut |_| {});
        let after = stats(optimized.program()).passes;
        println!("{name}: {before} to {after}");
        assert!(after < before, "{name}");
        pairs.push((knitout, actual_text(optimized.program())));
    }
    referee(&pairs).iter().for_each(|ruling| assert_eq!(ruling.verdict, "same"));
}

#[test]
fn a_purl_is_transfer_knit_transfer() {
    let knitout = compile(&fabric("Pattern CO 2; Row a: k, p BO"), &Profile::SHIMA).unwrap().knitout;
    assert!(knitout.contains("; row 1\nknit - f2 3\nxfer f1 b1\nknit - b1 3\nxfer b1 f1\n"), "{knitout}");
}

#[test]
fn what_a_machine_cannot_make_is_refused() {
    let refusal = |text: &str| compile(&fabric(text), &Profile::KNITERATE).unwrap_err().message;
    assert_eq!(
        refusal("Pattern CO 253 BO"),
        "the piece is 253 stitches wide, but a Kniterate has 252 needles"
    );
    assert!(refusal("knit a = { row1: dec, dec, k, dec, dec; }").contains("5 stitches together"));
    let far = "knit a = { row1: k, k, k, k, k, k; row2: p, p, p, p, p, p; }
        eye first = a; eye last = a.side.side.side.side.side; eye top = first.up; first.up = last.up; last.up = top;";
    assert_eq!(refusal(far), "row 2 moves a stitch 5 places past others, but a Kniterate racks only 4");
    check(&fabric(far), &Profile::SHIMA);
}

#[test]
fn a_slanting_piece_stays_on_the_bed() {
    let text = "Pattern CO 4; ** Row a: inc, k3; Row b: dec, p3 ** 300 times BO";
    check(&fabric(text), &Profile::KNITERATE);
}
