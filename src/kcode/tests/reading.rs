use super::*;
use crate::kcode::is_kcode;
use crate::kcode::parse::{MOST_LINES, MOST_NEEDLES, MOST_PASSES, check_size, parse};
use crate::tangle::compare;

/// The passes that work a needle, with their racking, needles and sizes, direction aside.
fn work_in(kcode: &str) -> Vec<String> {
    let passes = parse(kcode).unwrap().into_iter().filter(|pass| pass.needle_count() > 0);
    passes
        .map(|it| format!("{:?}", (it.carrier(), it.cams, it.racking, it.needles, it.speed, it.roller)))
        .collect()
}

#[test]
fn kcode_comes_back_as_it_went() {
    let text = kcode(SAMPLER);
    let (_, again) = read(&text).unwrap();
    assert!(compare(&program(SAMPLER), &again).is_same());
    assert_eq!(without_comments(&ready(&again).kcode("test").unwrap()), without_comments(&text));
}

#[test]
fn random_kcode_keeps_its_needles_sizes_speeds_and_advances() {
    for seed in 0..150 {
        let Ok(text) = ready(&random_piece(seed)).kcode("test") else { continue };
        let again =
            ready(&read(&text).unwrap().1).kcode("test").unwrap_or_else(|it| panic!("{seed}: {it:?}"));
        assert_eq!(work_in(&again), work_in(&text), "seed {seed}");
    }
}

#[test]
fn it_reads_alike_however_it_was_saved_or_typed() {
    let text = kcode(SAMPLER);
    let (clean, _) = read(&text).unwrap();
    let variants = [
        format!("\u{feff}{}\u{1a}", text.replace('\n', "\r\n")),
        text.replace('\n', "\r"),
        text.replace('\n', " \t\n\n  "),
        text.replace(' ', "\u{a0}\t").replace(':', ": "),
        text.replace('-', "\u{2013}"),
        text.to_lowercase(),
        text.trim_end().replace("HOME\nRACK:0\n", ""),
    ];
    for variant in variants {
        assert!(is_kcode("pasted", &crate::text::normalize(&variant)));
        assert_eq!(read(&variant).unwrap().0, clean);
    }
}

#[test]
fn knitout_and_patterns_are_not_taken_for_kcode() {
    assert!(!is_kcode("a.kc", ";!knitout-2\nin 1") && !is_kcode("a.k", "rack 1\nin 1"));
    assert!(!is_kcode("a.kp", "// HOME\nknit a = { row1: k; }"));
    assert!(is_kcode("a.KC", "SPE:250"));
}

#[test]
fn what_is_not_understood_names_its_line() {
    let text = kcode(SAMPLER);
    let faults = [
        ("RACK:0.5", "ROL:+100", "does not know"),
        ("RACK:0.5", "RACK:0.3", "not a racking"),
        ("_-", "_x", "means nothing"),
        ("__", "", "shorter"),
        ("STIF:7", "STIF:!", "not a stitch size"),
        ("STIF:", "STIR:", "expected `STIF:`"),
        ("REAR:....../2", "REAR:...../2.", "not those on the FRNT line"),
        (">> Tu-Tu 2", ">> Tr-Rl 2", "cams"),
        (">> Tu-Tu 2", ">> Tu-Tu 7", "a carrier from 0 to 6"),
        (">> Tu-Tu 2", ">> Tu-Tu 3", "must be marked"),
        (" 200 300", " 200", "five words"),
        (" 200 300", " fast 300", "a speed"),
    ];
    for (sound, damaged, words) in faults {
        let error = reading_error(&text.replacen(sound, damaged, 1));
        let line = 1 + text.lines().position(|line| line.contains(sound)).unwrap() as u32;
        assert!(error.message.contains(words) && error.span.line == line, "{damaged}: {error}");
    }
    assert!(reading_error(&text.replacen("RACK:0.5", "RACK:0", 1)).message.contains("would collide"));
    assert!(reading_error(&text[..text.find("REAR").unwrap()]).message.contains("middle of a pass"));
}

#[test]
fn a_program_that_cannot_run_is_blamed_on_its_pass() {
    let text = kcode("in 1|tuck + f1 1|knit - f1 1|out 1");
    let tucks = text.replace("Kn-Kn", "Tu-Tu");
    let body = &tucks[tucks.find("//\n").unwrap()..];
    let error = reading_error(&body.repeat(crate::machine::MAX_LOOPS_ON_A_NEEDLE));
    assert!(body.lines().cycle().nth(error.span.line as usize - 1).unwrap().contains("Tu-Tu"), "{error}");
}

#[test]
fn a_file_past_a_limit_is_refused() {
    assert_eq!(check_size(MOST_PASSES, MOST_NEEDLES, 1), Ok(()));
    assert_eq!(check_size(MOST_PASSES + 1, 0, 1).unwrap_err().code, "limit");
    assert_eq!(check_size(1, MOST_NEEDLES + 1, 1).unwrap_err().code, "limit");
    let error = reading_error(&"\n".repeat(MOST_LINES as usize + 5));
    assert_eq!((&*error.code, error.span.line), ("limit", MOST_LINES + 1));
    assert!(reading_error(&format!("FRNT:{}", "-".repeat(1 << 20))).message.contains("off the bed"));
}

/// Changes to both beds' lines alike get past the parser, and so reach the rest of the reader.
fn damaged(text: &str, rng: &mut Rng) -> String {
    const WORDS: [&str; 14] = [
        "RACK:-4", "RACK:128", "RACK:1e9", "HOME", "Tr-Rr", "Rl-Tr", "Tu-Kn", "0", "6", "<<", ">>", "-7.5",
        "é", "",
    ];
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    for _ in 0..rng.usize(1..4) {
        let (at, other, word) =
            (rng.usize(..lines.len()), rng.usize(..lines.len()), WORDS[rng.usize(..WORDS.len())]);
        match rng.u8(..8) {
            0 => _ = lines.remove(at),
            1 => lines.swap(at, other),
            2 => lines.insert(at, word.to_owned()),
            3 => {
                let mut words: Vec<&str> = lines[at].split(' ').collect();
                let place = rng.usize(..words.len());
                words[place] = word;
                lines[at] = words.join(" ");
            }
            _ => {
                let Some(front) =
                    (at..lines.len().saturating_sub(2)).find(|&at| lines[at].starts_with("FRNT"))
                else {
                    continue;
                };
                let [from, to] =
                    [(); 2].map(|()| if rng.bool() { rng.usize(135..160) } else { rng.usize(5..292) });
                for line in [front, front + 2].into_iter().take(rng.usize(1..3)) {
                    let mut places: Vec<char> = lines[line].chars().collect();
                    if from.max(to) < places.len() {
                        places.swap(from, to);
                    }
                    lines[line] = places.into_iter().collect();
                }
            }
        }
    }
    lines.join("\n")
}

#[test]
fn damaged_kcode_is_read_or_refused_on_one_of_its_lines() {
    let samples: Vec<String> =
        (0..8).filter_map(|seed| ready(&random_piece(seed)).kcode("test").ok()).collect();
    let mut outcomes = [0; 2];
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let text = damaged(&samples[rng.usize(..samples.len())], &mut rng);
        match read(&text) {
            Ok((_, program)) => {
                // It may be refused, but must not panic.
                _ = ready(&program).kcode("test");
                outcomes[0] += 1;
            }
            Err(errors) => {
                let lines = 1..=text.lines().count() as u32;
                assert!(
                    errors[0].is_error() && lines.contains(&errors[0].span.line),
                    "seed {seed}: {errors:?}"
                );
                outcomes[1] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 50), "{outcomes:?}");
}
