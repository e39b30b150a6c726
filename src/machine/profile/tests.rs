use super::*;
use crate::diagnostic::Severity;
use crate::machine::testing::{HEADER, corpus, load, program, random_text, referee};
use crate::machine::{Program, actual_text, stats};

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
    let split = |then: &str| format!("in 1|tuck + f1 1|tuck + f2 1|split + f1 bs1 1|{then}|out 1");
    for (profile, code, fine, bad) in [
        (shima, "slider-split", &*split("rack 2|xfer bs1 f3"), &*split("xfer bs1 f1")),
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
        (kniterate, "plating", "", "in 1 2|tuck + f1 1 2|out 1|out 2"),
        (kniterate, "no-hook", "", "inhook 1|tuck + f1 1|releasehook 1|outhook 1"),
        (
            shima,
            "hook-busy",
            "inhook 1 2|tuck + f1 1 2|releasehook 1 2|outhook 1 2",
            "inhook 1|tuck + f1 1|outhook 1",
        ),
        (shima, "hook-busy", "", "inhook 1|tuck + f1 1|inhook 2|tuck + f2 2|releasehook 2|out 1 2"),
        (shima, "hook-release", "", "in 1|tuck + f1 1|releasehook 1|out 1"),
        (shima, "hook-release", "", "inhook 1|releasehook 1|tuck + f1 1|outhook 1"),
        (shima, "hook-release", "", "inhook 1|miss + f1 1|releasehook 1|tuck + f2 1|outhook 1"),
        (
            shima,
            "hook-release",
            "inhook 1|inhook 2|tuck + f1 1|releasehook 1|tuck + f2 2|releasehook 2|outhook 1 2",
            "inhook 1 2|tuck + f1 1 2|releasehook 2 1|outhook 1 2",
        ),
        (shima, "first-use", "in 1 2|tuck + f1 1 2|out 1 2", "in 1 2|tuck + f1 2 1|out 1 2"),
        (shima, "first-use", "", "in 1|tuck + f1 1|in 2|knit - f1 1 2|out 1 2"),
        (kniterate, "first-use", "", "in 1 2|tuck + f1 1|tuck + f2 2|out 1|out 2"),
        (kniterate, "no-run-up", "in 1|miss + f1 1|tuck - f1 1|out 1", "in 1|tuck - f1 1|out 1"),
        (kniterate, "no-run-up", "", "in 1|tuck + f1 1|out 1|in 1|miss - f1 1|out 1"),
        (kniterate, "out-together", "", "in 1|tuck + f1 1|in 2|tuck + f2 2|out 1 2"),
        (shima, "plating", "", "in 1 2 3|tuck + f1 1 2 3|out 1 2 3"),
        (shima, "slider-split", &split("rack -4|xfer bs1 f-3"), &split("rack 3|xfer bs1 f4")),
        (
            shima,
            "slider-split",
            &split("split + f2 bs2 1|rack 1|xfer bs1 f2|xfer bs2 f3"),
            &split("xfer f5 b5|rack 1|xfer bs1 f2"),
        ),
        (shima, "setting-value", "x-speed-number 15|amiss f1", "x-speed-number 16|amiss f1"),
        (shima, "setting-value", "x-presser-mode off|amiss f1", "x-presser-mode 0|amiss f1"),
        (kniterate, "setting-value", "x-speed-number 600|amiss f1", "x-speed-number 801|amiss f1"),
        (
            kniterate,
            "setting-value",
            "x-add-roller-advance -.5|amiss f1",
            "x-add-roller-advance 1e2|amiss f1",
        ),
        (kniterate, "setting-value", "x-carrier-spacing 1.5|amiss f1", "x-carrier-spacing 0|amiss f1"),
        (kniterate, "setting-value", "stitch 7 10|amiss f1", "stitch 7|amiss f1"),
        (kniterate, "setting-value", "x-xfer-style two-pass|amiss f1", "x-xfer-style 2|amiss f1"),
        (kniterate, "spelling", "x-end-pass", "x-end-pass now"),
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
    let purl =
        program(";;Machine: SWG091N2|in 1|tuck - f2 1|tuck - f1 1|knit + f1 1|xfer f2 b2|knit + b2 1|out 1");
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
    assert_eq!(passes("in 1|knit + f5 1|in 2|knit + f1 2").returns, 1);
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
                     ;go|in 1|rack -0.5|miss + b1 1|tuck - b1 1|knit + b1 1|out 1|";
    assert_eq!(text.replace('\n', "|"), kniterate);
    let codes: Vec<_> = losses.iter().map(|loss| &*loss.code).collect();
    assert_eq!(codes, ["carrier-renamed", "setting-foreign", "setting-value"]);
    let (back, losses) = export_for(&load(&text), &Profile::SHIMA);
    assert!(
        back.ends_with(
            "inhook 1\nrack -0.75\nmiss + b1 1\ntuck - b1 1\nknit + b1 1\nreleasehook 1\nouthook 1\n"
        ),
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
    for text in small.chain((0..40).map(random_text)).chain((0..200).map(random_handling)) {
        let program = load(&text);
        assert_eq!(export_for(&program, &Profile::CUSTOM).0, actual_text(&program));
        for profile in [Profile::SHIMA, Profile::KNITERATE] {
            let (exported, losses) = export_for(&program, &profile);
            for Finding { diagnostic, mend, .. } in check_file(&load(&exported), &exported, true, &profile) {
                let is_named = losses.iter().any(|loss| loss.code == diagnostic.code);
                assert!(is_named || !diagnostic.is_error(), "{diagnostic} in {exported:.3000}");
                assert!(is_named || mend != Some(Mend::Export), "{diagnostic} in {exported:.3000}");
            }
            pairs.push((text.clone(), exported));
        }
    }
    for (ruling, (_, exported)) in referee(&pairs).iter().zip(&pairs) {
        assert_eq!(ruling.verdict, "same", "{exported:.3000}");
    }
}

/// A few yarns that come and go in every way that knitout allows, most of which some backend refuses.
fn random_handling(seed: u64) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let (mut text, mut active) = (HEADER.to_owned(), Vec::<String>::new());
    let hook =
        |rng: &mut fastrand::Rng| if !seed.is_multiple_of(3) && rng.usize(..4) > 0 { "hook" } else { "" };
    for _ in 0..rng.usize(5..40) {
        rng.shuffle(&mut active);
        let some = active[..active.len().min(1 + rng.usize(..6) / 5)].join(" ");
        let place = format!("{} f{}", if rng.bool() { '+' } else { '-' }, rng.i32(1..6));
        text += &match rng.usize(..12) {
            0 | 1 => {
                let new = (1..=4).map(|name| name.to_string()).filter(|name| !active.contains(name));
                let new: Vec<String> = new.take(rng.usize(1..3)).collect();
                active.extend(new.clone());
                if new.is_empty() { continue } else { format!("in{} {}\n", hook(&mut rng), new.join(" ")) }
            }
            _ if active.is_empty() => continue,
            2 if !seed.is_multiple_of(3) => format!("releasehook {some}\n"),
            3 => format!("out{} {}\n", hook(&mut rng), active.remove(0)),
            4 | 5 => format!("miss {place} {some}\n"),
            6 => "x-add-roller-advance 20\n".to_owned(),
            _ => format!("knit {place} {some}\n"),
        };
    }
    if active.is_empty() { text } else { format!("{text}out {}\n", active.join(" ")) }
}

fn body_for(body: &str, profile: &Profile) -> String {
    let text = export_for(&program(body), profile).0;
    let lines: Vec<&str> = text.lines().skip(1).skip_while(|line| line.starts_with(";;")).collect();
    lines.join("|")
}

#[test]
fn an_export_for_shima_lets_go_after_two_passes_of_loops_or_before_it_must() {
    for (body, exported) in [
        (
            "in 1|miss + f3 1|tuck - f3 1|tuck - f1 1|tuck + f2 1|tuck + f4 1|knit - f4 1|out 1",
            "inhook 1|miss + f3 1|tuck - f3 1|tuck - f1 1|tuck + f2 1|tuck + f4 1|releasehook 1|knit - f4 1|outhook 1",
        ),
        (
            "in 1 2|tuck - f1 1|tuck - f3 2|out 1 2",
            "inhook 1|tuck - f1 1|releasehook 1|inhook 2|tuck - f3 2|releasehook 2|outhook 1 2",
        ),
        (
            "inhook 1|releasehook 1|tuck - f1 1|tuck + f2 1|knit - f2 1|outhook 1",
            "inhook 1|tuck - f1 1|tuck + f2 1|releasehook 1|knit - f2 1|outhook 1",
        ),
        (
            "inhook 1|tuck - f1 1|releasehook 1|in 2|knit + f1 1 2|out 1 2",
            "inhook 1|tuck - f1 1|releasehook 1|in 2|miss - f1 2|knit + f1 1 2|out 1 2",
        ),
        // The hook could not let go of the first yarn in time for the second.
        (
            "in 1 2|miss + f1 1|tuck + f2 2|tuck + f3 1|out 1 2",
            "in 1|miss + f1 1|inhook 2|tuck + f2 2|tuck + f3 1|releasehook 2|outhook 1 2",
        ),
    ] {
        assert_eq!(body_for(body, &Profile::SHIMA), exported);
    }
    let ahead = "inhook 1|inhook 2|tuck - f1 1|releasehook 1|tuck - f2 2|releasehook 2|outhook 1 2";
    assert_eq!(body_for(ahead, &Profile::SHIMA), ahead);
}

#[test]
fn a_run_up_leaves_an_extra_roller_advance_with_its_pass() {
    assert_eq!(
        body_for("x-add-roller-advance 50|in 1|tuck - f2 1|out 1", &Profile::KNITERATE),
        "in 1|miss + f2 1|x-add-roller-advance 50|tuck - f2 1|out 1"
    );
}

#[test]
fn an_export_mends_a_value_with_one_meaning_and_leaves_out_the_rest() {
    let text = ";;Machine: SWGN2\n;;Gauge: 15G\n;;Width: wide\n;;Position: centre\n\
                x-presser-mode AUTO\nx-speed-number 300\namiss f1";
    let (exported, losses) = export_for(&load(text), &Profile::SHIMA);
    assert_eq!(
        exported.replace('\n', "|"),
        ";!knitout-2|;;Machine: SWG091N2|;;Gauge: 15|;;Position: Center|;;Carriers: 1 2 3 4 5 6 7 8 9 10|\
         ; Width: wide|x-presser-mode auto|;x-speed-number 300|amiss f1|"
    );
    let left_out: Vec<_> = losses.iter().map(|loss| &*loss.message).collect();
    assert_eq!(
        left_out,
        [
            "Shima Seiki does not take `wide` for `;;Width:`",
            "Shima Seiki does not take `300` for `x-speed-number`"
        ]
    );
    assert!(export_for(&load(";;Machine: SWG061N2\namiss f1"), &Profile::SHIMA).0.contains("SWG061N2"));
    assert_eq!(body_for("pause RACK:3|amiss f1", &Profile::KNITERATE), "pause ;RACK:3|amiss f1");
}

#[test]
fn a_file_is_held_to_the_text_that_a_backend_reads() {
    let clean =
        ";!knitout-2\n;;Gauge: 7\n;;Carriers: 1 2 3 4 5 6\nin 1\nrack 0.5\ntuck + f1 1 ;Tuck\nout 1\n";
    let found = |text: &str| {
        let all = check_file(&load(text), text, true, &Profile::KNITERATE).into_iter();
        let errors = all.filter(|finding| finding.diagnostic.is_error());
        errors.map(|it| (it.diagnostic.code, it.diagnostic.span.line, it.mend)).collect::<Vec<_>>()
    };
    assert_eq!(found(clean), []);
    for (from, to, code, line) in [
        (";!knitout-2\n", "", "spelling", 1),
        (" 5 6", "", "carriers-header", 3),
        (";;Carriers", ";a scarf\n;;Carriers", "carriers-header", 1),
        (": 7", ": 7G", "header-value", 2),
        ("tuck +", "TUCK +", "spelling", 6),
        ("+ f1", "+\tf1", "spelling", 6),
        ("0.5", "5e-1", "spelling", 5),
        ("out 1", "out 1\nrack 0.1", "racking-fraction", 8),
        ("out 1", "out 1\nx-roller-advance fast", "setting-value", 8),
    ] {
        assert_eq!(found(&clean.replace(from, to)), [(code.to_owned(), line, Some(Mend::Export))], "{to}");
    }
}

/// Rows of knits with carrier 1 on the front bed, the first of them rightward.
fn rows(needles: std::ops::RangeInclusive<i32>, count: usize) -> String {
    let row = |index: usize| match index % 2 {
        0 => needles.clone().map(|needle| format!("knit + f{needle} 1|")).collect::<String>(),
        _ => needles.clone().rev().map(|needle| format!("knit - f{needle} 1|")).collect(),
    };
    (0..count).map(row).collect()
}

#[test]
fn ordinary_technique_is_silent_and_a_likely_slip_is_not() {
    let drops = |bed: &str| (1..=6).map(|needle| format!("drop {bed}{needle}|")).collect::<String>();
    let warnings = |then: &str| {
        codes(&program(&format!("in 1|{}{then}", rows(1..=6, 2))), None, Severity::Warning).join(" ")
    };
    for (then, expected) in [
        ("xfer f2 b2|rack 1|xfer b2 f3|rack 0|knit + f1 1|knit + f2 1|knit + f3 1", ""),
        ("knit + f0 1|knit + f1 1", ""),
        ("drop f2|knit + f1 1|knit + f2 1", ""),
        ("rack 0.25|knit + f1 1|knit + b1 1|knit + f2 1|knit + b2 1", ""),
        (&format!("out 1|{}{}", drops("b"), drops("f")), ""),
        ("xfer f2 b2|knit + f1 1|knit + f2 1|knit + f3 1", "empty-knit"),
        ("knit + f1 1|knit + b2 1|knit + f3 1", "empty-knit"),
        ("knit + f1 1|knit + f12 1|knit + f3 1", "empty-knit"),
        ("split + f0 b0 1|knit + f1 1", "empty-knit"),
        ("drop b2|knit + f1 1", "empty-drop"),
        (&format!("out 1|drop f1|{}", drops("b")), "empty-drop"),
        ("rack 0.25|knit + b1 1|knit + f1 1", "bed-order"),
        ("knit + f1 1|tuck + b1 1|knit + f2 1|tuck + b2 1", "bed-order"),
    ] {
        assert_eq!(warnings(then), expected, "{then}");
    }
    let leftward = check(&program("in 1|rack 0.25|tuck - f1 1|tuck - b1 1"), None);
    assert!(leftward[0].diagnostic.hint.ends_with("work the back needle before the front."));
}

#[test]
fn the_corpus_swatches_warn_only_of_two_cables_that_stretch_their_yarn() {
    let swatches = corpus().into_iter().filter(|(name, _)| name.starts_with("swatches/"));
    let warnings: Vec<String> =
        swatches.flat_map(|(_, text)| codes(&load(&text), None, Severity::Warning)).collect();
    assert!(warnings.len() <= 2 && warnings.iter().all(|code| code == "stretch"), "{warnings:?}");
}

#[test]
fn kniterates_rollers_need_fabric_that_they_can_pull_evenly() {
    let warnings = |then: &str| {
        let text =
            format!(";;Machine: Kniterate|;;Carriers: 1 2 3 4 5 6|in 1|{}{then}out 1", rows(1..=12, 2));
        codes(&load(&text.replace('|', "\n")), None, Severity::Warning).join(" ")
    };
    let drops = |last: i32| (1..=last).map(|needle| format!("drop f{needle}|")).collect::<String>();
    assert_eq!(warnings(&rows(1..=6, 20)), "");
    assert_eq!(warnings(&rows(1..=6, 22)), "long-hold");
    assert_eq!(warnings(&format!("x-roller-advance 0|{}", rows(1..=6, 22))), "");
    assert_eq!(warnings(&format!("{}{}", drops(6), rows(1..=12, 2))), "");
    assert_eq!(warnings(&format!("{}{}", drops(12), rows(1..=12, 2))), "fabric-dropped");
    let beside = format!("out 1|in 1|{}{}{}", rows(21..=26, 1), drops(12), rows(21..=26, 2));
    assert_eq!(warnings(&beside), "fabric-dropped");
}
