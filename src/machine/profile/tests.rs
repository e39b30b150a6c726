use super::*;
use crate::machine::testing::{corpus, load, program, random_text, referee};
use crate::machine::{actual_text, stats};

fn codes(program: &Program, profile: Option<&Profile>, severity: Severity) -> Vec<String> {
    let all = check(program, profile).into_iter().map(|finding| finding.diagnostic);
    all.filter(|diagnostic| diagnostic.severity == severity).map(|diagnostic| diagnostic.code).collect()
}

fn errors(text: &str, profile: &Profile) -> Vec<String> {
    codes(&load(&text.replace('|', "\n")), Some(profile), Severity::Error)
}

#[test]
fn each_kind_of_advice_is_given_just_past_its_limit() {
    let tucks = |count| format!("in 1|{}", "tuck + f1 1|".repeat(count));
    for (code, fine, bad) in [
        ("deep-stack", &*tucks(4), &*tucks(5)),
        ("long-float", "in 1|tuck + f1 1|tuck + f21 1", "in 1|tuck + f1 1|tuck + f22 1"),
        ("empty-knit", "in 1|tuck + f1 1|knit - f1 1", "in 1|knit - f1 1"),
        ("empty-drop", "in 1|tuck + f1 1|drop f1", "drop f1"),
        ("stack-transfer", "in 1 2|tuck + f1 1 2|xfer f1 b1", "in 1|tuck + f1 1|tuck - f1 1|xfer f1 b1"),
        ("unknown-extension", "x-add-roller-advance 5|x-end-pass", "x-lights on"),
        ("small-loop", "in - f.1 1|tuck + f.1 1 (1,1)", "in - f.1 1|tuck + f.1 0.5 (1,1)"),
        (
            "yarn-length",
            "in - f.1 1|tuck + f.1 8 (1,1)|miss + f.2 1|tuck + f.3 8 (1,2)",
            "in - f.1 1|tuck + f.1 8 (1,1)|miss + f.2 1|tuck + f.3 8 (1,1.5)",
        ),
        (
            "stretch",
            "in 1|tuck + f1 1|tuck + b2 1|rack 2|amiss f9",
            "in 1|tuck + f1 1|tuck + b2 1|rack 3|amiss f9",
        ),
    ] {
        assert!(check(&program(fine), None).is_empty(), "{fine}");
        assert_eq!(codes(&program(bad), None, Severity::Warning), [code]);
    }
}

#[test]
fn repeats_are_one_finding_that_covers_them_all() {
    let found = check(&program("drop f1|x-a|drop f2|x-b|x-a|drop f3"), None);
    let summary: Vec<_> =
        found.iter().map(|finding| (finding.diagnostic.span.line, &*finding.positions)).collect();
    assert_eq!(summary, [(3, &[0, 2, 5][..]), (4, &[1, 4]), (6, &[3])]);
    assert_eq!(found[0].diagnostic.message, "f1 holds no loop to drop (and 2 more like it)");
}

#[test]
fn each_broken_limit_is_an_error() {
    let (shima, kniterate) = (&Profile::SHIMA, &Profile::KNITERATE);
    let own = &Profile { carriers: 1, racking: 1, ..Profile::CUSTOM };
    for (profile, code, fine, bad) in [
        (kniterate, "needle-range", "amiss f-100|amiss f151", "amiss f-100|amiss f152"),
        (kniterate, "needle-range", ";;Position: Keep|amiss f1|amiss f252", ";;Position: Keep|amiss f0"),
        (shima, "needle-range", ";;Position: Right|amiss f900", ";;Position: Keep|amiss b541"),
        (shima, "racking-range", "rack -8|amiss b1", "rack 8.25|amiss b1"),
        (own, "racking-range", "rack 0.7|amiss b1", "rack 2|amiss b1"),
        (shima, "racking-fraction", "rack -0.75|amiss b1", "rack 0.5|amiss b1"),
        (kniterate, "racking-fraction", "rack -0.5|amiss b1|rack 0.25|amiss b2", "rack 0.75|amiss b1"),
        (kniterate, "no-sliders", "xfer f1 b1", "xfer f1 bs1"),
        (shima, "slider-to-slider", "xfer fs1 b1", "xfer fs1 bs1"),
        (kniterate, "carrier-name", "in 6|tuck + f1 6|out 6", "in 7|tuck + f1 7|out 7"),
        (own, "carrier-count", "in A", "in A B"),
        (
            shima,
            "carrier-order",
            ";;Carriers: 2 1|in 1|miss + f1 1|out 1",
            ";;Carriers: 2 1|in 1 2|miss + f1 1 2|out 1 2",
        ),
        (kniterate, "plating", "", "in 1 2|tuck + f1 1 2|out 1 2"),
        (kniterate, "no-hook", "", "inhook 1|tuck + f1 1|releasehook 1|outhook 1"),
        (
            shima,
            "hook-busy",
            "inhook 1 2|tuck + f1 1 2|releasehook 2 1|outhook 1 2",
            "inhook 1|tuck + f1 1|outhook 1",
        ),
        (shima, "hook-busy", "", "inhook 1|tuck + f1 1|inhook 2|tuck + f2 2|releasehook 2|out 1 2"),
        (shima, "hook-release", "", "in 1|tuck + f1 1|releasehook 1|out 1"),
        (shima, "carrier-left-in", "", "in 1|tuck + f1 1"),
        (shima, "unused-carrier", "", "in 1|out 1"),
        (shima, "bare-miss", "", "miss + f1"),
        (kniterate, "setting-value", "x-stitch-number B|amiss f1", "x-stitch-number 63|amiss f1"),
    ] {
        assert!(errors(fine, profile).is_empty(), "{fine}");
        assert_eq!(errors(bad, profile), [code], "{bad}");
    }
}

#[test]
fn a_setting_is_blamed_on_its_own_line() {
    let found = check(
        &program("x-stitch-number 5|amiss f1|x-stitch-number 63|;next|amiss f2"),
        Some(&Profile::KNITERATE),
    );
    assert_eq!(
        found[0].diagnostic.to_string(),
        "line 5: Kniterate does not take `63` for `x-stitch-number`. Give it 0 to 9, or A to Z."
    );
}

#[test]
fn the_header_gives_advice_only() {
    let program = load(";;Machine: SWG061N2\n;;Width: 10\namiss f1\namiss f11");
    assert_eq!(Profile::from_header(program.source()), Some(Profile { needles: 10, ..Profile::SHIMA }));
    assert_eq!(codes(&program, None, Severity::Warning), ["needle-range"]);
}

#[test]
fn stretch_is_the_referees() {
    let small = corpus().into_iter().map(|(_, text)| text).filter(|text| text.len() < 40_000);
    let texts: Vec<String> = small.chain((0..300).map(random_text)).collect();
    let rulings = referee(&texts.iter().map(|text| (text.clone(), String::new())).collect::<Vec<_>>());
    for (text, ruling) in texts.iter().zip(rulings) {
        assert_eq!(
            i64::from(crate::machine::stretch(load(text).iter())),
            ruling.before["stretch"],
            "{text:.3000}"
        );
    }
    assert_eq!(
        crate::machine::stretch(program("in 1|tuck + f1 1|tuck + f2 1|xfer f2 b2|rack -6|amiss f9").iter()),
        4
    );
}

#[test]
fn a_carrier_is_kicked_clear_of_a_transfer_and_back() {
    let purl = program("in 1|tuck - f2 1|tuck - f1 1|knit + f1 1|xfer f2 b2|knit + b2 1|out 1");
    assert_eq!(stats(&purl).passes, 4);
    assert_eq!(estimate(&purl, &Profile::SHIMA), Estimate { passes: 5, kickbacks: 1, ..Estimate::default() });
}

#[test]
fn kniterate_splits_transfer_passes_and_parts_knits_from_tucks() {
    let passes = |body: &str| estimate(&program(body), &Profile::KNITERATE);
    let both_ways = "xfer f1 b1|xfer f2 b2|xfer f3 b3|xfer b4 f4|xfer b5 f5";
    assert_eq!(passes(both_ways), Estimate { passes: 4, split_transfers: 3, ..Estimate::default() });
    assert_eq!(passes(&format!("x-xfer-style two-pass|{both_ways}")).passes, 2);
    assert_eq!(passes("in 1|knit + f1 1|tuck + b2 1").passes, 1);
    assert_eq!(passes("in 1|knit + f1 1|tuck + f2 1").passes, 3);
    assert_eq!(passes("in 1|knit - f1 1").returns, 1);
}

#[test]
fn the_shima_estimate_is_its_backends_count() {
    let counts = [("paper/novice-enlarged.k", 7205), ("paper/optimized-enlarged.k", 245)];
    for (name, text) in corpus() {
        if let Some((_, passes)) = counts.iter().find(|(own, _)| *own == name) {
            assert_eq!(estimate(&load(&text), &Profile::SHIMA).passes, *passes, "{name}");
        }
    }
}

#[test]
fn an_export_has_its_machines_spelling() {
    let shima = ";!knitout-2|;;Machine: SWGN2|;;Carriers: 1 2 3 4 5 6 7 8 9 10|;;Yarn-7: silk|x-stitch-number 63|\
                 inhook 7 ;go|rack -0.75|tuck - b1 7|releasehook 7|knit + b1 7|outhook 7|";
    let (text, losses) = export_for(&load(&shima.replace('|', "\n")), &Profile::KNITERATE);
    let kniterate = ";!knitout-2|;;Machine: Kniterate|;;Carriers: 1 2 3 4 5 6|;;Yarn-1: silk|;x-stitch-number 63|\
                     ;go|rack -0.5|in 1|tuck - b1 1|knit + b1 1|out 1|";
    assert_eq!(text.replace('\n', "|"), kniterate);
    let codes: Vec<_> = losses.iter().map(|loss| &*loss.code).collect();
    assert_eq!(codes, ["carrier-renamed", "setting-foreign", "setting-value"]);
    let (back, losses) = export_for(&load(&text), &Profile::SHIMA);
    assert!(
        back.ends_with("rack -0.75\ninhook 1\ntuck - b1 1\nreleasehook 1\nknit + b1 1\nouthook 1\n"),
        "{back}"
    );
    assert_eq!(losses, []);
}

#[test]
fn an_unused_carrier_does_not_lend_its_yarn_to_one_that_takes_its_number() {
    let text = ";;Yarn-1: wool\n;;Yarn-7: silk\nx-vis-color #f00 1\nin 7 ;;Carriers: 7\ntuck + f1 7\nout 7";
    let exported = load(&export_for(&load(text), &Profile::KNITERATE).0);
    let source = exported.source();
    assert_eq!((source.header("Yarn-1"), source.colour(crate::machine::Carrier(0))), (Some("silk"), None));
}

#[test]
fn an_export_keeps_the_fabric_and_names_every_limit_that_it_still_breaks() {
    let small = corpus().into_iter().map(|(_, text)| text).filter(|text| text.len() < 20_000);
    let mut pairs = Vec::new();
    for text in small.chain((0..40).map(random_text)) {
        let program = load(&text);
        assert_eq!(export_for(&program, &Profile::CUSTOM).0, actual_text(&program));
        for profile in [Profile::SHIMA, Profile::KNITERATE] {
            let (exported, losses) = export_for(&program, &profile);
            for code in codes(&load(&exported), Some(&profile), Severity::Error) {
                assert!(losses.iter().any(|loss| loss.code == code), "{code} in {exported:.3000}");
            }
            pairs.push((text.clone(), exported));
        }
    }
    for (ruling, (_, exported)) in referee(&pairs).iter().zip(&pairs) {
        assert_eq!(ruling.verdict, "same", "{exported:.3000}");
    }
}
