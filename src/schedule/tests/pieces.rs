use super::{body, start};
use crate::kernel::tests::random::assert_all_same;
use crate::kernel::{Condition, Proof};
use crate::machine::testing::{corpus, load, random_text};
use crate::machine::{Carrier, actual_text, stats};
use crate::schedule::{Factor, fit_needles, move_piece, regauge, tidy};

fn factor(text: &str) -> Factor {
    text.parse().unwrap()
}

/// Two carriers that end in one gap need a miss to do so at half gauge.
fn with_carriers_out(seed: u64) -> String {
    random_text(seed).replace("out 1 2 3\n", "").replace("out 2\n", "") + "out 1 2 3\n"
}

#[test]
fn a_factor_is_a_number_or_a_fraction() {
    assert_eq!(["2", " 2/4 ", "0.75", "6/2"].map(|text| factor(text).to_string()), ["2", "1/2", "3/4", "3"]);
    for wrong in ["0", "-2", "1/0", "two", "1000", "nan", ""] {
        assert!(wrong.parse::<Factor>().is_err(), "{wrong}");
    }
}

#[test]
fn half_gauge_and_back_keeps_the_passes_and_ends_where_it_began() {
    let real = corpus().into_iter().filter(|(name, text)| text.len() < 20_000 || name == "examples/lace.k");
    let mut cases = Vec::new();
    for (name, text) in (0..100).map(|seed| (format!("seed {seed}"), with_carriers_out(seed))).chain(real) {
        let proof = Proof::start(load(&text));
        let half = regauge(&proof, factor("2")).unwrap();
        assert_eq!(stats(half.program()).passes, stats(proof.program()).passes, "{name}");

        let (back, before) =
            (actual_text(regauge(&half, factor("1/2")).unwrap().program()), actual_text(proof.program()));
        assert_eq!(back.lines().zip(before.lines()).enumerate().find(|(_, (a, b))| a != b), None, "{name}");
        cases.push((name, text, half.program().clone()));
    }
    assert_all_same(&cases);
}

#[test]
fn packing_finds_its_own_start_and_drops_the_misses_between() {
    let odd = start("in 1|tuck + f1 1|miss + f2 1|tuck + f3 1|knit - f3 1|knit - f1 1");
    assert_eq!(
        body(&regauge(&odd, factor("1/2")).unwrap()),
        "in 1|tuck + f0 1|tuck + f1 1|knit - f1 1|knit - f0 1"
    );
    let full = regauge(&start("in 1|tuck + f1 1|tuck + f2 1|tuck + f3 1"), factor("1/2")).unwrap_err();
    assert!(
        full.message.starts_with("the work does not fit on fewer needles: the tuck on f3 would land on f1"),
        "{full:?}"
    );
}

#[test]
fn a_piece_moves_with_every_yarn_that_is_knitted_into_it() {
    let proof = start("in 1 2 3|tuck + f1 1|knit - f1 2|tuck + b7 3|knit - b7 3|out 1 2 3|drop f1|drop b7");
    let moved = move_piece(&proof, Carrier(0), 6).unwrap();
    assert_eq!(
        body(&moved),
        "in 1 2 3|tuck + f7 1|knit - f7 2|tuck + b7 3|knit - b7 3|out 1 2 3|drop f7|drop b7"
    );
    assert_eq!(
        move_piece(&proof, Carrier(5), 1).unwrap_err().message,
        "carrier 6 makes no stitch in this program"
    );
}

#[test]
fn fitting_shifts_by_as_little_as_it_can() {
    let proof = start("in 1|tuck + f-3 1|tuck + b2 1");
    assert_eq!(body(&fit_needles(&proof, 1..=10).unwrap()), "in 1|tuck + f1 1|tuck + b6 1");
    assert_eq!(body(&fit_needles(&proof, -20..=0).unwrap()), "in 1|tuck + f-5 1|tuck + b0 1");
    assert_eq!(fit_needles(&proof, -3..=2).unwrap().step_count(), 0);
    assert_eq!(
        fit_needles(&proof, 1..=5).unwrap_err().message,
        "the piece is 6 needles wide, and the machine has 5"
    );
}

#[test]
fn the_papers_case_studies() {
    let mut cases = Vec::new();
    for (name, text) in corpus().into_iter().filter(|(name, _)| name.starts_with("paper/")) {
        let proof = Proof::start(load(&text));
        let result = match name.trim_start_matches("paper/").trim_end_matches(".k") {
            "separate-enlarged" => {
                let linking = Proof::start(load(
                    &text.replace(" 3 ", " 5 ").replace(" 3\n", " 5\n").replace("2 5 4", "2 3 4"),
                ));
                assert!(matches!(
                    move_piece(&linking, Carrier(3), -81).unwrap_err().condition,
                    Some(Condition::WouldLink(_))
                ));
                move_piece(&proof, Carrier(3), -81).unwrap()
            }
            "separate" => move_piece(&proof, Carrier(2), 8).unwrap(),
            "half-sheet" | "half-tube" | "half-tube-enlarged" => regauge(&proof, factor("1/2")).unwrap(),
            "full-sheet-enlarged" | "full-tube-enlarged" => regauge(&proof, factor("2")).unwrap(),
            "one-fourth" | "one-fourth-enlarged" => {
                let packed = regauge(&proof, factor("3/4")).unwrap();
                tidy(&packed, 0..packed.program().len())
            }
            _ => continue,
        };
        let (before, after) = (stats(proof.program()), stats(result.program()));
        // Loops that come to share their columns are dropped in two passes.
        let second_drop = usize::from(name.contains("separate") || name.contains("half-tube"));
        assert!(after.passes <= before.passes + second_drop, "{name}: {before:?} {after:?}");
        assert!(after.xfers <= before.xfers, "{name}");
        cases.push((name, text, result.program().clone()));
    }
    assert_all_same(&cases);
}
