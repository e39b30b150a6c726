use super::*;
use crate::machine::testing::{HEADER, corpus, load, program, random_text, referee, texts};
use crate::machine::{actual_text, formal_text, stats};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const CLEAN: &str = ";!knitout-2\n;;Carriers: 1 2 3\n;;Position: Keep\ninhook 3 ;go\ntuck - f2 3\ntuck - f-1 3\n\
                     releasehook 3\nrack 0.25\nknit + b-1 3\nrack -1\nxfer f2 b3\nouthook 3\n";

fn read(bytes: &[u8]) -> Result<Imported, Vec<Diagnostic>> {
    import(&text::decode(bytes).map_err(|error| vec![error])?.text)
}

fn warnings(text: &str) -> Vec<String> {
    import(text).unwrap().warnings.into_iter().map(|warning| warning.code).collect()
}

fn errors(body: &str) -> Vec<Diagnostic> {
    let found = import(&format!("{HEADER}{}", body.replace('|', "\n"))).map(|_| ()).expect_err(body);
    found.into_iter().filter(Diagnostic::is_error).collect()
}

#[test]
fn a_file_reads_alike_however_it_was_saved_or_typed() {
    let utf16 =
        |text: String, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    let in_body = |from: &str, to: &str| {
        let (head, body) = CLEAN.split_at(CLEAN.find("tuck").unwrap());
        format!("{head}{}", body.replace(from, to)).into_bytes()
    };
    for (how, bytes) in [
        ("clean", CLEAN.into()),
        ("byte-order mark", format!("\u{feff}{CLEAN}").into()),
        ("UTF-16 LE", utf16(format!("\u{feff}{CLEAN}"), u16::to_le_bytes)),
        ("UTF-16 BE, unmarked", utf16(CLEAN.to_owned(), u16::to_be_bytes)),
        ("CRLF", CLEAN.replace('\n', "\r\n").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("no last line end", CLEAN.trim_end().into()),
        ("tabs", in_body(" ", "\t")),
        ("no-break spaces", CLEAN.replace(' ', "\u{a0}").into()),
        ("indented, with trailing spaces", in_body("\n", "  \n\t")[..].trim_ascii_end().to_vec()),
        ("upper case", CLEAN.to_uppercase().replace(";GO", ";go").into()),
        ("Unicode minus", in_body("-", "−")),
        ("leading blank lines", format!("\n \n{CLEAN}").into()),
        ("full-width semicolons", CLEAN.replace(';', "；").into()),
        ("signed racking", in_body("0.25", "+.25")),
        ("blank line among headers", CLEAN.replace(";;Pos", "\n;;Pos").into()),
    ] {
        let imported = read(&bytes).unwrap_or_else(|errors| panic!("{how}: {errors:?}"));
        assert_eq!((&*actual_text(&imported.program), imported.warnings), (CLEAN, vec![]), "{how}");
    }
}

#[test]
fn a_legacy_code_page_in_a_comment_is_kept() {
    let imported = read(&[CLEAN.as_bytes(), b";d\xe9but\n"].concat()).unwrap();
    assert_eq!(actual_text(&imported.program), format!("{CLEAN};début\n"));
}

#[test]
fn what_is_missing_or_later_is_a_warning() {
    assert_eq!(warnings(&CLEAN.replace(";!knitout-2\n", "")), ["no-magic"]);
    assert_eq!(warnings(&CLEAN.replace("knitout-2", "knitout-3")), ["later-version"]);
    assert_eq!(warnings(HEADER), ["empty"]);
    let bare = ";!knitout-2\nin 12 A 3\n";
    assert_eq!(warnings(bare), ["no-carriers-header"]);
    assert_eq!(load(bare).source().carrier_names().join(" "), "1 2 3 4 5 6 7 8 9 10 12 A");
}

#[test]
fn all_that_a_file_says_is_kept_by_either_way_out() {
    let text = ";!knitout-2\n;;Machine: SWGN2\n;;Carriers: L1,L2;R1\n;;Yarn-L1: 50/50 rust\n;;X-Shop: room 4\n\
                ;;0\nx-vis-color #b03020 L1\npause thread f1 and f.2\nx-stitch-number 63\nstitch 30 25\n\n\
                inhook R1 L1 ;!source: make.js:3\nx-speed-number 4 ;slowly\ntuck - f2 R1 L1\nknit - f1 R1 L1 ;knit + f.1 8 (1,1)\n\
                releasehook R1 L1\n;;1\nx-lights on  full ;who knows\nmiss + f5 R1 L1\nsplit - f3 b3 L1\nx-end-pass\n\
                amiss b3\nmiss + f9\nx-add-roller-advance 20\ndrop f7\nouthook L1\n;loops and R1 are left\n";
    let program = load(text);
    assert_eq!(program.source().carrier_names(), ["L1", "L2", "R1"]);
    assert_eq!(actual_text(&program), text);
    assert_eq!(actual_text(&load(&formal_text(&program))), text);
}

#[test]
fn a_stitch_with_no_carrier_is_a_drop_an_amiss_or_a_transfer() {
    assert_eq!(
        texts(&program("knit + f1|tuck - b2|split + f3 b3")),
        ["drop f.1", "amiss b.2", "xfer f.3 b.3"]
    );
}

#[test]
fn formal_text_reads_as_the_paper_prints_it() {
    let lines = ["in + f.2 2", "tuck - f.2 3 (2,1)", "miss + f.2 2", "knit - f.2 3 (2,1)", "xfer f.2 b.1"];
    let printed = "rack 1; in + f.2 2; tuck − f.2 3.0 (2, 1.0);\nmiss + f.2 2; nop;\nknit − f.2 3.0 (2, 1.0); xfer f.2 b.1;";
    assert_eq!(texts(&load(printed)), lines);
    assert_eq!(texts(&load(&format!("rack 1\n{}", lines.join("\n")))), lines);
}

#[test]
fn words_in_a_comment_or_a_pause_do_not_choose_the_dialect() {
    assert_eq!(texts(&program("in 1 ;knit + f.1 8 (1,1)|pause f.2|xfer f1 b1"))[2], "xfer f.1 b.1");
    assert_eq!(texts(&program("pause f1|x-mark b2|xfer f.1 b.1"))[2], "xfer f.1 b.1");
}

#[test]
fn a_comment_stays_a_comment_wherever_it_is_written() {
    let commented = program("xfer f1 b1 ;!hook|in 1 ;!|knit + f2 1 ;!split b.2|stitch 5 ;drop f.1|drop f1 ;");
    assert_eq!(actual_text(&load(&formal_text(&commented))), actual_text(&commented));
    let orphaned = actual_text(&program("rack 0 ;;Carriers: 7|drop f1"));
    assert_eq!(actual_text(&load(&orphaned)), format!("{HEADER}; ;Carriers: 7\ndrop f1\n"));
}

#[test]
fn each_kind_of_error_has_its_line_cause_and_hint() {
    let many = (1..=16).map(|number| number.to_string()).collect::<Vec<_>>().join(" ");
    for (body, code, said) in [
        ("kint + f1 1", "unknown-operation", "Did you mean `knit`?"),
        ("purl + f1 1", "unknown-operation", "a knit on the other bed"),
        ("in 1|knit f1 1", "syntax", "expected a direction"),
        ("in 1|knit + g1 1", "syntax", "found `g1`"),
        ("in 1|knit + f1.5 1", "syntax", "expected a needle"),
        ("in 1|knit + f1 ,", "syntax", "a carrier is missing"),
        ("xfer f1", "syntax", "Write it like `xfer f3 b3`"),
        ("drop f1 1", "syntax", "the end of the instruction"),
        ("in", "syntax", "a carrier is missing"),
        ("rack NaN", "syntax", "expected a racking"),
        ("rack 0,25", "syntax", "`rack 0.25`"),
        ("stitch wide", "syntax", "a stitch value"),
        ("in 11", "unknown-carrier", "Use one of 1 2 3"),
        ("in 1|tuck + f1 1 1", "carrier-twice", "named twice"),
        ("tuck + f1 2", "carrier-not-in", "`in 2`"),
        ("out 2", "carrier-not-in", "carrier 2 is not in"),
        ("in 1|inhook 1", "carrier-already-in", "`out 1`"),
        ("xfer f1 f2", "same-bed", "f1 and f2"),
        ("xfer f1 b3", "unaligned", "`rack -2`"),
        ("rack 0.25|xfer b3 f3", "unaligned", "`rack 0`"),
        ("in 1|split + f4 b3 1", "unaligned", "`rack 1`"),
        ("in 1|knit + fs1 1", "stitch-on-slider", "fs1 is a slider"),
        ("in 1|tuck + f1 1|xfer f1 bs1|tuck + b1 1", "slider-loaded", "off bs1"),
        ("in - f.1 1|tuck + f.3 8 (1,1)", "carrier-misplaced", "`miss + f.1 1`"),
        ("drop f.1|rack 2", "rack-step", "`rack 1`"),
        ("in - f.1 1|tuck + f.1 8", "syntax", "yarn length"),
        (";;Carriers: 1 1", "header", "listed twice"),
        (";;Carriers: 2 1", "header", "disagrees"),
        ("in 1|miss + f2000000000 1", "limit", "±100000"),
        ("in 1|miss + f99999999999999999999 1", "limit", "±100000"),
        ("drop bs-100001", "limit", "needle `-100001` is"),
        ("drop f.(100001)", "limit", "needle `100001` is"),
        ("rack 1e9", "limit", "±128"),
        (&format!("in 1{}", "|tuck + f1 1".repeat(501)), "limit", "500 loops"),
        (&format!(";;Carriers: {}", "c ".repeat(65)), "limit", "64 carriers"),
    ] {
        let found = errors(body);
        assert_eq!(found.len(), 1, "{body}: {found:?}");
        assert_eq!(
            (&*found[0].code, found[0].span.line as usize),
            (code, body.split('|').count() + 2),
            "{body}"
        );
        assert!(found[0].to_string().contains(said), "{body}: {}", found[0]);
    }
    assert!(
        import(&format!(";;Carriers: {many}\nin {many}")).unwrap_err()[1].message.contains("15 carriers")
    );
}

#[test]
fn every_error_is_reported_and_none_follows_from_another() {
    let found = errors("knit + f1 1|knit + f2 1|xfer f1 b2|knit - b2 1|kint - f1 1|out 1|out 1");
    let summary: Vec<_> = found.iter().map(|error| (error.span.line, &*error.code)).collect();
    let expected = [(3, "carrier-not-in"), (5, "unaligned"), (7, "unknown-operation"), (9, "carrier-not-in")];
    assert_eq!(summary, expected);
}

#[test]
fn a_carrier_that_the_header_lacks_is_one_error_with_a_count() {
    let found = errors("in 0|tuck + f1 0|in A|tuck + f2 0|out 0");
    let summary: Vec<_> = found.iter().map(|error| (error.span.line, &*error.message)).collect();
    assert_eq!(
        summary,
        [(3, "there is no carrier `0` (and 3 more like it)"), (5, "there is no carrier `A`")]
    );
}

#[test]
fn reading_stops_at_the_limits() {
    let travels = errors(&format!("in 1{}", "|miss + f100000 1|miss - f-100000 1".repeat(1000)));
    assert!(travels.len() == 1 && travels[0].message.contains("implied misses") && travels[0].span.line < 40);
    assert_eq!(errors(&"?|".repeat(2 * MAX_ERRORS)).len(), MAX_ERRORS + 1);
    assert!(errors(&"|".repeat(MAX_LINES))[0].message.contains("lines"));
}

/// What a text says besides its stitches and rackings.
fn remarks(text: &str) -> Vec<String> {
    let mut all = Vec::new();
    for line in text.lines().filter(|line| !line.starts_with(";!knitout")) {
        let (code, comment) = line.split_once(';').unwrap_or((line, ""));
        let words: Vec<&str> = code.split_whitespace().collect();
        let is_kept = |word: &&str| {
            ["x-", "pause", "stitch", "in", "out", "release"].iter().any(|start| word.starts_with(start))
        };
        all.extend(words.first().copied().filter(is_kept).map(|_| words.join(" ")));
        all.extend(Some(comment.trim().to_owned()).filter(|comment| !comment.is_empty()));
    }
    all
}

#[test]
fn the_whole_corpus_comes_back_as_it_went_in() {
    let (files, mut pairs, mut passes) = (corpus(), Vec::new(), Vec::new());
    for (name, text) in &files {
        let program = load(text);
        let exported = actual_text(&program);
        assert!(actual_text(&load(&formal_text(&program))) == exported, "{name}, by way of formal text");
        let (old, mut new) = (remarks(text), remarks(&exported));
        new.retain(|remark| !remark.starts_with(";Carriers") || old.contains(remark));
        assert_eq!(old.iter().zip(&new).find(|(old, new)| old != new), None, "{name}");
        assert_eq!(old.len(), new.len(), "{name}");
        passes.push(stats(&program).passes as i64);
        pairs.push((text.clone(), exported));
    }
    for ((ruling, (name, _)), passes) in referee(&pairs).iter().zip(&files).zip(passes) {
        assert_eq!((&*ruling.verdict, ruling.before["passes"]), ("same", passes), "{name}");
        for count in ["passes", "misses", "xfers", "stitches"] {
            assert_eq!(ruling.before[count], ruling.after[count], "{count} of {name}");
        }
    }
}

/// Bytes are either refused at a line that exists, or give a program whose exports read back as itself.
fn holds_for(bytes: &[u8]) {
    match read(bytes) {
        Ok(Imported { program, .. }) => {
            let counts = |text: &str| (stats(&load(text)).passes, stats(&load(text)).stitches);
            let own = (stats(&program).passes, stats(&program).stitches);
            assert_eq!((counts(&actual_text(&program)), counts(&formal_text(&program))), (own, own));
        }
        Err(found) => {
            assert!(found.iter().any(Diagnostic::is_error));
            assert!(
                found
                    .iter()
                    .all(|one| (1..=bytes.len() + 1).contains(&(one.span.line as usize))
                        && !one.hint.is_empty())
            );
        }
    }
}

const PIECES: [&str; 20] = [
    " ", "\n", ";", ";;", ";!", ",", "-", ".", "s", "9", "0.5", "(", "\u{a0}", "−", "é", "\r", "x-",
    "pause ", "hook", "",
];

proptest! {
    #![proptest_config(Config { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_bytes_are_read_or_refused(bytes: Vec<u8>, text in "\\PC*") {
        holds_for(&bytes);
        holds_for(text.as_bytes());
    }

    #[test]
    fn a_damaged_file_is_read_or_refused(
        seed in 0..200_u64,
        is_formal: bool,
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..4_usize, prop::sample::select(&PIECES[..])), 1..3),
    ) {
        let text = random_text(seed);
        let mut bytes = if is_formal { formal_text(&load(&text)) } else { text }.into_bytes();
        for (place, removed, piece) in edits {
            let at = place.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + removed), piece.bytes());
        }
        holds_for(&bytes);
    }
}
