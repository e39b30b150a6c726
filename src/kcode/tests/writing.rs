use super::*;
use crate::kcode::export::{check_fabric, run};
use crate::machine::profile::{check, estimate};
use crate::machine::testing::{corpus, load, shared};

fn error_codes(body: &str) -> Vec<String> {
    ready(&program(body)).kcode("test").unwrap_err().into_iter().map(|error| error.code).collect()
}

#[test]
fn a_pass_marks_its_needles_and_its_stops() {
    let text = kcode("in 1|tuck + f1 1|tuck + b3 1|out 1");
    let line = |name: &str, needles: &str| {
        format!(
            "{name}:..../1{}{}{needles}1\\{}{}",
            ".".repeat(11),
            "_".repeat(125),
            "_".repeat(123),
            ".".repeat(15)
        )
    };
    let sizes = |name: &str| format!("{name}:{}", "5".repeat(283));
    let [front, back] = [line("FRNT", "-____"), line("REAR", "__-__")];
    let first = ["HOME", "RACK:0", &front, &sizes("STIF"), &back, &sizes("STIR"), ">> Tu-Tu 1 100 100"];
    assert_eq!(without_comments(&text)[..7], first);
}

#[test]
fn each_pass_has_its_cams_its_speed_and_its_roller_advance() {
    let expected = [
        ">> Tu-Tu 2 200 300",
        "<< Kn-Kn 2 200 300",
        ">> Kn-Kn 4 200 300",
        "<< Rl-Tr 0 200 50",
        ">> Rr-Tr 0 200 50",
        "<< Kn-Kn 0 300 0",
        ">> Tr-Rr 2 150 300",
        "<< Tu-Tu 4 150 0",
        ">> Tu-Tu 4 150 0",
        "<< Tu-Tu 2 150 0",
        ">> Kn-Kn 2 150 300",
        "<< Tu-Tu 4 150 0",
        ">> Kn-Kn 0 300 0",
        "<< Tu-Tu 2 150 0",
        ">> Kn-Kn 0 150 300",
    ];
    assert_eq!(commands(&kcode(SAMPLER)), expected);
}

#[test]
fn the_title_stays_one_comment() {
    let text = ready(&program(SAMPLER)).kcode("a\nHOME\r\u{2028}é.k").unwrap();
    assert_eq!(text.lines().nth(2), Some("// a_HOME___.k"));
}

#[test]
fn a_broken_limit_gives_no_kcode() {
    assert_eq!(error_codes("in 1|tuck + f1 1|rack 5|xfer f1 b-4|out 1"), ["racking-range"]);
    assert_eq!(error_codes("in 1|tuck + f1 1|tuck + f300 1|out 1"), ["needle-range"]);
    assert_eq!(error_codes("in 1|tuck + f1 1|xfer f1 bs1|xfer bs1 f1|out 1"), ["no-sliders"]);
    assert_eq!(error_codes("in 1 2|tuck + f1 1 2|out 1|out 2"), ["plating"]);
    assert_eq!(error_codes("in 1|tuck + f1 1"), ["carrier-left-in"]);
    assert_eq!(
        error_codes("x-carrier-stopping-distance 40|in 1|tuck + f1 1|tuck + f240 1|out 1"),
        ["off-the-rail"]
    );
    assert_eq!(error_codes("in 1|tuck + b1 1|rack 4|knit - b1 1|out 1"), ["stroke-short"]);
}

#[test]
fn a_carrier_that_racking_leaves_on_the_wrong_side_is_blamed() {
    let body = "in 6|rack 1|knit - b1 6|rack -2|xfer b1 f-1|rack 0|knit + b1 6|out 6";
    let error = ready(&program(body)).kcode("test").unwrap_err().remove(0);
    assert_eq!((&*error.code, error.span.line), ("read-back", 7));
    assert!(error.message.ends_with("carrier 6 on the wrong side of b1"), "{error}");
    kcode(&format!("x-carrier-stopping-distance 4.5|{body}"));
}

#[test]
fn a_carrier_is_kicked_all_the_way_back_to_where_its_row_starts() {
    let text = kcode("in 1|tuck + f1 1|tuck + f9 1|knit + f1 1|out 1");
    assert_eq!(commands(&text)[..3], [">> Tu-Tu 1 100 100", "<< Tu-Tu 1 100 0", ">> Kn-Kn 1 100 100"]);
    assert!(text.contains("/1__-__1"));
}

#[test]
fn the_read_back_notices_each_kind_of_damage() {
    let (piece, text) = (program(SAMPLER), kcode(SAMPLER));
    let verdict = |text: &str| check_fabric(&piece, &run(text)?, true);
    assert_eq!(verdict(&text), Ok(()));
    // Each is done to the first pass that it fits, on both beds' lines.
    let damages = [
        ("_2\\", "2_\\", 2, "picks up carrier 2"),
        ("2\\_", "2_\\", 2, "does not start where"),
        ("/..2.", "/.2..", 2, "not picked up where it stands"),
        ("-__2\\_", "___2\\-", 1, "does not pass"),
        ("<< Kn-Kn 2", "<< Tu-Tu 2", 1, "another fabric"),
    ];
    for (sound, damaged, count, words) in damages {
        let error = verdict(&text.replacen(sound, damaged, count)).unwrap_err();
        assert!(error.code == "read-back" && error.message.contains(words), "{damaged}: {error}");
    }
}

#[test]
fn whatever_the_check_passes_is_written_with_the_passes_that_were_counted() {
    let mut written = 0;
    for seed in 0..150 {
        let (piece, profile) = (random_piece(seed), Profile::KNITERATE);
        let export = ready(&piece);
        let found: Vec<_> =
            check(&export.program, Some(&profile)).into_iter().map(|it| it.diagnostic).collect();
        let result = export.kcode("test");
        if !found.iter().any(|it| it.code == "carrier-astray") {
            assert_eq!(
                result.is_err(),
                found.iter().any(Diagnostic::is_error),
                "seed {seed}: {:?}",
                result.err()
            );
        }
        if let Ok(text) = result {
            assert_eq!(commands(&text).len(), estimate(&piece, &profile).passes, "seed {seed}");
            written += 1;
        }
    }
    assert!(written > 100, "{written}");
}

#[test]
fn it_is_line_for_line_what_the_backend_wrote() {
    let pairs = shared().and_then(|shared| std::fs::read_dir(shared.join("cases/kcode")).ok());
    let paths = pairs.into_iter().flatten().map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.extension().is_some_and(|ending| ending == "kc")) {
        let [knitout, theirs] =
            [path.with_extension("k"), path.clone()].map(|it| std::fs::read_to_string(it).unwrap());
        let ours = ready(&load(&knitout)).kcode("test").unwrap();
        assert!(without_comments(&ours) == without_comments(&theirs), "{}", path.display());
    }
}

#[test]
fn every_corpus_file_that_fits_is_written() {
    for (name, text) in corpus() {
        let export = ready(&load(&text));
        let fits = !export.problems.iter().any(Diagnostic::is_error);
        assert_eq!(export.kcode(&name).is_ok(), fits, "{name}");
    }
}
