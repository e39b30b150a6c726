use super::{Proved, prove};
use crate::kernel::Proof;
use crate::kernel::tests::random::shuffle;
use crate::machine::profile::{Profile, export_for};
use crate::machine::testing::{HEADER, corpus, load, program, random_text, referee, shared};
use crate::machine::{Program, actual_text};
use crate::schedule::{Goal, optimize, optimize_for};
use crate::tangle::{Verdict, compare};
use fastrand::Rng;
use std::collections::BTreeMap;

/// The export's lines, less its comments and headers.
fn code(program: &Program) -> Vec<String> {
    let text = actual_text(program);
    let lines = text.lines().filter_map(|line| line.split(';').next()).map(str::trim);
    lines.filter(|line| !line.is_empty()).map(str::to_owned).collect()
}

/// The rules of the proof, which must end in `second` line for line; or why there is none.
fn rules(first: &Program, second: &Program) -> Result<Vec<&'static str>, String> {
    match prove(&Proof::start(first.clone()), second) {
        Ok(Proved { proof, unlike_at }) => {
            assert_eq!((code(proof.program()), unlike_at), (code(second), None));
            Ok(proof.steps_since(0).iter().map(|step| step.name()).collect())
        }
        Err(rejection) => Err(rejection.message),
    }
}

const CAST_ON: &str = "in 1|tuck - f3 1|tuck - f2 1|tuck - f1 1|knit + f1 1|knit + f2 1|knit + f3 1";

#[test]
fn each_kind_of_edit_is_proved_both_ways() {
    let row = "knit - f3 1|knit - f2 1|knit - f1 1";
    for (first, second, rule) in [
        (
            "xfer f3 b3|knit - b3 1|xfer f2 b2|knit - b2 1",
            "xfer f2 b2|xfer f3 b3|knit - b3 1|knit - b2 1",
            "Swap",
        ),
        (
            "xfer f1 b1|rack -1|xfer b1 f0|rack 0|xfer f0 b0|rack -1|xfer b0 f-1",
            "xfer f1 bs1|rack -2|xfer bs1 f-1",
            "Reroute",
        ),
        ("xfer f1 b1|knit - f3 1|knit - f2 1|xfer b1 f1|knit - f1 1", row, "Reroute"),
        (&format!("xfer f9 b9|{row}"), row, "Reroute|Squish"),
        (&format!("rack 0.25|{row}"), row, "Rerack"),
        ("tuck + f4 1|xfer f4 b4|knit - b4 1", "tuck + b4 1|knit - b4 1", "Slide"),
        ("xfer f3 b3|tuck - f3 1|xfer f3 b3|knit + b3 1", "xfer f3 b3|tuck - b3 1|knit + b3 1", "Slide"),
        ("xfer f3 b3|knit - b3 1|knit - f2 1", "xfer f3 b3|rack 1|knit - b3 1|rack 0|knit - f2 1", "Swing"),
        (
            "knit - f3 1|knit - f2 1",
            "xfer f3 b3|rack 1|xfer b3 f4|rack 0|knit - f4 1|xfer f4 b4|rack -1|xfer b4 f3|rack 0|knit - f2 1",
            "Conjugate",
        ),
        ("xfer f3 b3|rack 2|xfer b3 f5|out 1", "miss - f1 1|out 1|xfer f3 b3|rack 2|xfer b3 f5", "Trim"),
        ("in 2|miss + f0 2|xfer f1 b1|tuck + f5 2", "xfer f1 b1|in 2|tuck + f5 2", "Trim"),
        (&format!("miss + f6 1|pause|{row}"), &format!("pause|{row}"), "Reroute"),
    ] {
        let [first, second] = [first, second].map(|body| program(&format!("{CAST_ON}|{body}")));
        for (from, to) in [(&first, &second), (&second, &first)] {
            let used = rules(from, to).unwrap_or_else(|why| panic!("{why}\n{}", actual_text(from)));
            assert!(rule.split('|').any(|rule| used.contains(&rule)), "{used:?}\n{}", actual_text(from));
        }
        assert_eq!(rules(&first, &first), Ok(vec![]));
    }
}

#[test]
fn a_piece_is_followed_to_other_needles() {
    let sheet = |[a, b]: [i32; 2]| {
        program(&format!("in 1|tuck + f{a} 1|tuck + f{b} 1|knit - f{b} 1|knit - f{a} 1|out 1"))
    };
    assert_eq!(rules(&sheet([1, 2]), &sheet([7, 9])), Ok(vec!["Respace"]));
    assert_eq!(rules(&sheet([7, 9]), &sheet([1, 2])), Ok(vec!["Respace"]));
}

#[test]
fn what_no_rule_changes_is_pointed_out() {
    let first = program(&format!("{CAST_ON}|pause|amiss f7|knit - f3 1"));
    for (body, line) in [
        ("amiss f7|knit - f3 1", 10),
        ("pause|knit - f3 1", 11),
        ("pause|amiss f7|x-speed-number 3|knit - f3 1", 13),
        ("pause|amiss f7|in 2|miss + f1 2|out 2|knit - f3 1", 12),
    ] {
        let second = program(&format!("{CAST_ON}|{body}"));
        let Proved { proof, unlike_at } = prove(&Proof::start(first.clone()), &second).unwrap();
        assert_eq!((code(proof.program()), unlike_at), (code(&first), Some(line)), "{body}");
    }
}

#[test]
fn another_fabric_is_told_from_a_missing_proof() {
    let verdict = |first: &str, second: &str| {
        let [first, second] = [first, second].map(|body| program(&format!("{CAST_ON}|{body}")));
        (compare(&first, &second), rules(&first, &second).unwrap_err())
    };
    let [left, right] = ["rack 1|xfer b1 f2", "rack -1|xfer b2 f1"];
    let cable = |first, second| format!("xfer f1 b1|xfer f2 b2|{first}|{second}");
    assert!(matches!(verdict(&cable(left, right), &cable(right, left)).0, Verdict::Differs(_)));
    // No rule takes a drop to the other bed.
    let (verdict, why) = verdict("xfer f1 b1|drop b1", "drop f1");
    assert!(verdict.is_same() && why.contains("the drop on b1, on line 11"), "{why}");
}

#[test]
fn carriers_must_keep_their_order_of_depth() {
    let body = "in 1 2\ntuck + f1 1\nknit - f1 1\ntuck - f2 2\nknit + f2 2\nknit - f2 2\nknit + f1 1\nmiss + f3 1\nmiss - f0 2\n";
    let [first, second] =
        [HEADER, ";!knitout-2\n;;Carriers: 2 1\n"].map(|header| load(&format!("{header}{body}")));
    assert!(prove(&Proof::start(first), &second).is_err());
}

#[test]
fn random_rewrites_are_found_again_from_the_export() {
    let (mut optimized, mut shuffled) = (0, 0);
    for seed in 0..100 {
        let first = load(&random_text(seed));
        let start = Proof::start(first.clone());
        let is_proved = |end: Proof| usize::from(prove(&start, &load(&actual_text(end.program()))).is_ok());
        optimized += is_proved(optimize(&start, 0..first.len(), &mut |_| {}));
        shuffled += is_proved(shuffle(&first, seed, 60, &mut BTreeMap::new(), |_, _| {}));
    }
    assert!(optimized >= 98 && shuffled >= 70, "{optimized} and {shuffled} of 100");
}

/// The comparison is not asked first here, so it is the steps and their end that must tell the pairs apart.
#[test]
fn no_pair_that_differs_is_ever_proved() {
    let (mut proved, mut differing) = (Vec::new(), 0);
    for seed in 0..600 {
        let (text, mut rng) = (random_text(seed / 6), Rng::with_seed(seed));
        let mut lines: Vec<&str> = text.lines().collect();
        let line = lines.remove(rng.usize(15..lines.len()));
        if rng.usize(..4) > 0 {
            lines.insert(rng.usize(15..=lines.len()), line);
        }
        let edited = lines.join("\n");
        let (first, Ok(second)) = (load(&text), crate::machine::import(&edited)) else { continue };
        let is_different = matches!(compare(&first, &second.program), Verdict::Differs(_));
        differing += usize::from(is_different);
        if prove(&Proof::start(first), &second.program).is_ok() {
            assert!(!is_different, "seed {seed}");
            proved.push((text, edited));
        }
    }
    assert!(proved.len() > 50 && differing > 50, "{} proved, {differing} differ", proved.len());
    referee(&proved)
        .iter()
        .zip(&proved)
        .for_each(|(ruling, pair)| assert_eq!(ruling.verdict, "same", "{pair:?}"));
}

#[test]
fn the_published_pairs_are_proved() {
    let Some(shared) = shared() else { return };
    for pair in [
        ["corpus/paper/novice.k", "corpus/paper/optimized.k"],
        ["corpus/paper/novice-enlarged.k", "corpus/paper/optimized-enlarged.k"],
        ["cases/routes/shift-in-steps.k", "cases/routes/shift-direct.k"],
        ["cases/routes/feather.k", "cases/routes/feather-by-hand.k"],
    ] {
        let [first, second] = pair.map(|path| load(&std::fs::read_to_string(shared.join(path)).unwrap()));
        assert_eq!((rules(&first, &second).err(), rules(&second, &first).err()), (None, None), "{pair:?}");
    }
}

#[test]
fn the_corpus_is_proved_against_its_optimized_exports() {
    for machine in [None, Some(Profile::SHIMA), Some(Profile::KNITERATE)] {
        let unproved = corpus().into_iter().filter_map(|(name, text)| {
            let start = Proof::start(load(&text));
            let end = optimize_for(&start, 0..start.program().len(), Goal::of(machine), &mut |_| {});
            let export =
                machine.map_or_else(|| actual_text(end.program()), |it| export_for(end.program(), &it).0);
            prove(&start, &load(&export)).err().map(|rejection| (name, rejection.message))
        });
        let unproved: Vec<_> = unproved.collect();
        assert!(unproved.len() <= 5, "{machine:?}: {unproved:#?}");
    }
}
