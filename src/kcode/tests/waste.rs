use super::*;
use crate::kcode::Waste;
use crate::machine::profile::{Mend, check, has_waste};
use crate::machine::testing::load;
use crate::machine::{Op, StitchKind};
use crate::pattern::{Language, Pattern};

const NARROW: &str = "in 3|tuck - f2 3|tuck - f1 3|knit + f1 3|knit + f2 3|knit - f2 3|knit - f1 3|out 3";
const SHORT: Waste = Waste { rows: 12, carrier: None, draw_carrier: None };

fn refusal(body: &str, waste: Waste) -> String {
    ready(&program(body)).with_waste(&waste).err().unwrap().message
}

/// Each instruction that works a needle, from `line` on.
fn work(program: &Program, line: u32) -> Vec<String> {
    let all = program.iter().filter(|it| it.line >= line && it.op.needles().0.is_some());
    let source = program.source();
    all.map(|it| format!("{} at {}", source.statement(it, None, crate::knitout::Dialect::Actual), it.racking))
        .collect()
}

/// Gives the K-code.
fn assert_suits(piece: &Program, waste: Waste) -> String {
    let bare = ready(piece);
    let whole = bare.with_waste(&waste).unwrap();
    let line = 1 + whole.knitout.lines().position(|line| line == "; the piece").unwrap() as u32;
    assert_eq!(work(&whole.program, line), work(&bare.program, 0));

    // Only the draw thread joins the two: it made every loop that is on the needles when the piece starts.
    let (added, start) = (whole.waste.unwrap(), whole.program.iter().position(|it| it.line > line).unwrap());
    let mut holders = std::collections::BTreeMap::new();
    for instruction in whole.program.range(0..start) {
        match instruction.op {
            Op::Stitch(stitch) if stitch.word == StitchKind::Knit => {
                holders.insert(stitch.needle, whole.program.source().carrier_name(stitch.carriers[0]));
            }
            Op::Drop(needle) => _ = holders.remove(&needle),
            _ => {}
        }
    }
    assert!(!holders.is_empty() && holders.values().all(|name| **name == added.draw_carrier.to_string()));
    assert!(added.needles.1 - added.needles.0 >= 19);
    whole.kcode("test").unwrap_or_else(|errors| panic!("{errors:?}\n{}", whole.knitout))
}

#[test]
fn a_narrow_piece_gets_a_waste_that_the_rollers_can_grip() {
    let text = assert_suits(&program(NARROW), Waste::default());
    let rows =
        |carrier: &str| commands(&text).iter().filter(|it| it.contains(&format!("Kn-Kn {carrier} "))).count();
    assert!(rows("6") >= 70 && (1..=3).contains(&rows("1")));
    let (_, again) = read(&text).unwrap();
    assert!(has_waste(&again));
}

#[test]
fn the_piece_keeps_its_passes_and_needs_no_run_up() {
    for body in [NARROW, SAMPLER] {
        let knitting = |text: &str| -> Vec<String> {
            let passes =
                crate::kcode::parse::parse(text).unwrap().into_iter().filter(|it| it.needle_count() > 0);
            let sizes = |bed: &Vec<(i32, u8)>| bed.iter().map(|needle| needle.1).collect::<Vec<_>>();
            passes
                .map(|it| format!("{:?}", (it.cams, it.needles.each_ref().map(sizes), it.speed, it.roller)))
                .collect()
        };
        assert!(knitting(&assert_suits(&program(body), SHORT)).ends_with(&knitting(&kcode(body))));
    }
    let whole = ready(&program(NARROW)).with_waste(&SHORT).unwrap();
    assert!(whole.knitout.contains("x-roller-advance 100\ntuck - f2 3\n"), "{}", whole.knitout);
}

#[test]
fn it_suits_random_pieces() {
    for seed in 0..60 {
        let piece = random_piece(seed);
        if ready(&piece).kcode("test").is_ok() {
            assert_suits(&piece, SHORT);
        }
    }
}

#[test]
fn it_suits_a_compiled_pattern() {
    let pattern = Pattern::new("a.rows", Language::Rows, include_str!("../../../assets/patterns/rib.rows"));
    assert_suits(&load(&pattern.knitout(&pattern.run().0, &Profile::KNITERATE).unwrap()), SHORT);
}

#[test]
fn it_stays_on_the_bed_beside_a_piece_at_either_end() {
    for (first, needles) in [(1, (1, 20)), (251, (233, 252))] {
        let body =
            format!("in 3|tuck + f{first} 3|tuck + f{0} 3|knit - f{0} 3|knit - f{first} 3|out 3", first + 1);
        let piece = program(&format!(";;Position: Keep|{body}"));
        assert_suits(&piece, SHORT);
        assert_eq!(ready(&piece).with_waste(&SHORT).unwrap().waste.unwrap().needles, needles);
    }
}

#[test]
fn carriers_can_be_chosen_and_a_lack_of_them_is_explained() {
    let five: String =
        (1..=5).map(|yarn| format!("in {yarn}|knit + f1 {yarn}|knit - f1 {yarn}|out {yarn}|")).collect();
    assert!(refusal(&five, SHORT).contains("leaves 1 carrier of the 6 free"));
    assert_suits(&program(&five), Waste { carrier: Some(2), ..SHORT });
    assert!(refusal(NARROW, Waste { draw_carrier: Some(3), ..SHORT }).contains("the yarn that casts on"));
    assert!(refusal(NARROW, Waste { carrier: Some(2), draw_carrier: Some(2), ..SHORT }).contains("both"));
    assert!(refusal(NARROW, Waste { carrier: Some(7), ..SHORT }).contains("no carrier 7"));
    assert!(refusal(NARROW, Waste { rows: 0, ..SHORT }).contains("2 to 1000 rows"));
    assert!(refusal("rack 1", SHORT).contains("makes no loop"));
}

#[test]
fn the_check_notices_a_piece_with_no_waste() {
    let mends = |program: &Program| -> Vec<_> {
        let all = check(program, Some(&Profile::KNITERATE)).into_iter();
        all.map(|finding| (finding.diagnostic.code, finding.mend)).collect()
    };
    let bare = ready(&program(NARROW));
    assert_eq!(mends(&bare.program), [("no-waste".to_owned(), Some(Mend::Waste))]);
    assert_eq!(mends(&bare.with_waste(&Waste::default()).unwrap().program), []);
}
