use super::*;
use crate::kernel::{Move, Route, Scale};
use crate::machine::testing::{HEADER, find, load};
use crate::machine::{Carrier, Direction, Needle, Racking, actual_text};

/// Work that uses every rule, and its result.
fn every_rule() -> (Saved, Proof) {
    let body = "inhook 1\ntuck + f1 1\ntuck + f3 1\nxfer f3 b3\nreleasehook 1\nknit - b3 1 ;a purl\nknit - f1 1\nouthook 1\n";
    let source = format!("{HEADER}{body}drop f1\ndrop b3\n");
    let start = Proof::start(load(&source));
    let steps: [fn(&Proof) -> Step; 15] = [
        |_| Step::Unmerge { before: 2, carrier: Carrier(0), direction: Direction::Left },
        |_| Step::Merge { misses: vec![2, 3] },
        |_| Step::Slide { tucks: vec![3] },
        |_| Step::Squish { xfers: vec![4] },
        |_| Step::Unsquish { before: 4, from: Needle::front(7).slider(), to: Needle::back(6) },
        |proof| Step::Swap { start: proof.program().len() - 2, order: vec![1, 0] },
        |_| Step::Rerack { rackings: vec![(1, Racking::try_from(0.25).unwrap())] },
        |proof| Step::Conjugate { stitch: find(proof.program(), "knit", 1), toward: Direction::Left },
        |proof| Step::Unconjugate { stitch: find(proof.program(), "knit", 1), toward: Direction::Left },
        |proof| Step::Swing { stitch: find(proof.program(), "knit", 0), toward: Direction::Right },
        |_| Step::Respace { scale: Scale { numerator: 2, denominator: 1, offset: 0 } },
        |_| Step::Shift { carriers: vec![Carrier(0)], by: 3 },
        |_| Step::Unmerge { before: 1, carrier: Carrier(0), direction: Direction::Left },
        |_| Step::Trim { miss: 1 },
        |proof| Step::Reseat {
            stitches: vec![find(proof.program(), "tuck", 0), find(proof.program(), "knit", 1)],
            by: -2,
        },
    ];
    let run = |from: &Proof, steps: &[fn(&Proof) -> Step]| {
        steps.iter().fold(from.clone(), |proof, step| proof.apply(step(&proof)).unwrap())
    };
    let middle = run(&start, &steps[..2]);
    let end = run(&middle, &steps[2..]);
    let actions = vec![
        SavedAction::between("First \"two\"", &start, &middle),
        SavedAction::between("The rest", &middle, &end),
    ];
    (Saved { name: "every rule.k".to_owned(), source, actions, help: None }, end)
}

fn failing_step(text: &str) -> (usize, String) {
    match Saved::open(text) {
        Err(OpenError::Step { number, reason }) => (number, reason),
        other => panic!("{:?} for {text}", other.map(|(saved, _)| saved)),
    }
}

#[test]
fn saved_work_opens_as_it_was() {
    let (saved, end) = every_rule();
    let reformatted =
        serde_json::to_string_pretty(&serde_json::from_str::<serde_json::Value>(&saved.to_json()).unwrap())
            .unwrap();
    for text in [saved.to_json(), format!("\u{feff}{}", reformatted.replace('\n', "\r\n"))] {
        assert!(is_saved_file(&text));
        let (opened, [first, last]) = Saved::open(&text).unwrap();
        assert_eq!(opened, saved);
        assert_eq!((first.step_count(), last.program().to_vec()), (0, end.program().to_vec()));
        let mut counts = Vec::new();
        Saved::replay(&text, &mut |proof| counts.push(proof.step_count())).unwrap();
        assert_eq!(counts, [0, 2, 15]);
    }
}

/// Users keep files like this one, so it must open, with this result, in every later version.
#[test]
fn a_version_1_file_opens() {
    let (_, [_, last]) = Saved::open(include_str!("version-1.reknit")).unwrap();
    assert_eq!(actual_text(last.program()), include_str!("version-1.k"));
}

#[test]
fn only_work_with_a_reroute_needs_version_2() {
    let source = format!("{HEADER}in 1\ntuck + f1 1\nxfer f1 b1 ;kept\nrack 1\nxfer b1 f2\n");
    let start = Proof::start(load(&source));
    let (carrier, racking) = (Carrier(0), Racking::whole(1));
    let miss = Move::Miss { carrier, direction: Direction::Right, column: 2, racking, written: None };
    let (slider, home) = (Needle::front(2).slider(), Needle::front(2));
    let by_slider = [Move::Xfer(Needle::back(1), slider), Move::Xfer(slider, Needle::back(1))];
    let moves =
        [[Move::Keep(0), miss], by_slider].concat().into_iter().chain([Move::Xfer(Needle::back(1), home)]);
    let end = start
        .apply(Step::Reroute { routes: vec![Route { start: 2, end: 5, like: 2, moves: moves.collect() }] });
    let actions = vec![SavedAction::between("Reroute", &start, &end.unwrap())];
    let saved = Saved { name: "rerouted.k".to_owned(), source, actions, help: None };
    assert!(
        saved.to_json().contains("\"version\":2,") && every_rule().0.to_json().contains("\"version\":1,")
    );
    // Users keep files like this one too.
    let (opened, [_, last]) = Saved::open(include_str!("version-2.reknit")).unwrap();
    assert_eq!(opened, saved);
    assert!(
        actual_text(last.program()).ends_with("b1 ;kept\nrack 1\nxfer b1 fs2\nxfer fs2 b1\nxfer b1 f2\n")
    );
}

#[test]
fn a_changed_file_is_refused_at_the_step_that_fails() {
    let text = every_rule().0.to_json();
    let changed = |from: &str, to: &str| failing_step(&text.replacen(from, to, 1));
    let (number, reason) = changed("\"xfers\":[4]", "\"xfers\":[1]");
    assert_eq!(
        (number, reason.as_str()),
        (4, "Squish is refused: Squish removes transfers, and the tuck on f1 is not one")
    );
    assert_eq!(changed("\"by\":3", "\"by\":4").0, 12);
    assert_eq!(changed("\"rule\":\"slide\"", "\"rule\":\"trust-me\"").0, 3);
    assert_eq!(changed("knit - f1", "tuck - f1").0, 1);
    let mut file: serde_json::Value = serde_json::from_str(&text).unwrap();
    file["steps"].as_array_mut().unwrap().truncate(10);
    assert_eq!(failing_step(&file.to_string()).0, 11);
}

#[test]
fn a_truncated_file_is_refused_where_it_breaks_off() {
    let text = every_rule().0.to_json();
    for length in 1..text.trim_end().len() {
        let whole_steps = text[..length]
            .lines()
            .filter(|line| line.contains("\"seal\"") && line.trim_end_matches(',').ends_with("\"}"));
        assert_eq!(failing_step(&text[..length]).0, whole_steps.count() + 1, "{}", &text[..length]);
    }
}

#[test]
fn a_later_version_or_an_invalid_source_is_named() {
    let text = every_rule().0.to_json();
    let error = |from, to| Saved::open(&text.replace(from, to)).unwrap_err().to_string();
    assert!(error("\"version\":1", "\"version\":3").contains("format version 3"));
    assert!(error("xfer f3 b3", "xfer f3 b4").contains("line 6: f3 and b4 are not aligned"));
}
