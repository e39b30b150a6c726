//! Hints for what a knitter is likely to write from habit, chosen by the word that an error points at.

use super::Language;
use super::tokens::is_word_char;
use super::words::{Word, Work};
use crate::diagnostic::{Diagnostic, quote};
use crate::text::plain_char;

/// Words of printed patterns that neither language has, each with the nearest thing to write.
const NEARLY: [(&[&str], &str); 7] = [
    (&["tog"], "Write `k2tog` to lean right, or `ssk` to lean left. Purled, they are `p2tog` and `ssp`."),
    (
        &["psso"],
        "Write `skp` for `sl1, k1, psso`, `sk2p` for `sl1, k2tog, psso`, and `cdd` for a centred decrease.",
    ),
    (&["m1p", "m1lp", "m1rp"], "Write `m1l` or `m1r`. The new loop has no face until the next row works it."),
    (
        &["slip", "slwyib", "slwyif", "wyib", "wyif"],
        "Write `sl`, which always keeps the yarn on the wrong side.",
    ),
    (&["yon", "yfwd", "yrn"], "Write `yo` for a yarn-over."),
    (
        &["lc", "rc", "lt", "rt", "cn", "cable"],
        "Write `c4f` to cross two stitches over two to the left, or `c4b` to the right.",
    ),
    (
        &["tbl", "ktbl", "ptbl", "k1tbl", "p1tbl", "k2togtbl"],
        "There are no twisted stitches here. To lean left, write `ssk`.",
    ),
];

pub fn explained(error: Diagnostic, text: &str, language: Language) -> Diagnostic {
    if !matches!(error.code.as_str(), "syntax" | "undeclared") {
        return error;
    }
    let line = text.lines().nth((error.span.line as usize).saturating_sub(1)).unwrap_or("");
    let mut chars = line.chars().map(plain_char);
    let before: String = chars.by_ref().take((error.span.column as usize).saturating_sub(1)).collect();
    let word: String = chars.take(error.span.length as usize).collect();
    let previous = before.trim_end().rsplit(|c| !is_word_char(c)).next().unwrap_or("");
    let hint = match (language, Language::guess(text)) {
        // A comment from another language proves nothing.
        (Language::Rows, Some(Language::Kp)) if text.contains('{') => {
            Some("This reads like KP. Name the file .kp, or choose KP in the page.".to_owned())
        }
        (Language::Kp, Some(Language::Rows)) if !text.contains('{') => Some(
            "This reads like the row language. Name the file .rows, or choose Rows in the page.".to_owned(),
        ),
        (Language::Rows, _) => in_rows(&word, previous),
        (Language::Kp, _) => in_kp(&word),
    };
    Diagnostic { hint: hint.unwrap_or(error.hint), ..error }
}

fn nearly(word: &str) -> Option<&'static str> {
    NEARLY.iter().find(|(words, _)| words.contains(&word)).map(|&(_, hint)| hint)
}

fn in_rows(word: &str, previous: &str) -> Option<String> {
    let small = word.to_ascii_lowercase();
    if matches!(previous, "Row" | "StitchPattern") {
        let is_number = word.starts_with(|c: char| c.is_ascii_digit());
        return is_number
            .then(|| format!("Rows have names, not numbers. Call it {}.", quote(&format!("row{word}"))));
    }
    let mut spellings =
        super::rows::KEYWORDS.into_iter().chain(["Note"]).chain(Word::named(&small).map(|_| &*small));
    if let Some(right) = spellings.find(|right| right.eq_ignore_ascii_case(word) && *right != word) {
        return Some(format!("Capitals matter: write {}.", quote(right)));
    }
    let hint = match small.as_str() {
        "knit" | "purl" => "Write `k4` to knit four stitches, and `p4` to purl four.",
        "to" | "across" | "rep" | "repeat" => {
            "Straight after the repeat, write `until 0 remain` to reach the end of the row, or `4 times`."
        }
        "sts" | "st" | "stitches" => "Leave it out: a number needs no unit.",
        "(" => "A repeat stands between stars, as in `*k1, p1* 4 times`.",
        "kfb" | "pfb" => "Write `inc`, which knits into one stitch twice.",
        word => nearly(word)?,
    };
    Some(hint.to_owned())
}

fn in_kp(word: &str) -> Option<String> {
    let small = word.to_ascii_lowercase();
    let hint = match small.as_str() {
        small if small != word && (Word::named(small).is_some() || Work::in_kp(small).is_some()) => {
            "Stitches are written in small letters."
        }
        "while" => "KP calls it `loop`, as in `loop (i < 4) { … }`.",
        "kfb" | "pfb" => {
            "KP cannot work into a stitch twice, but the row language's `inc` does. Here, `k, m1l` adds a stitch."
        }
        word => nearly(word)?,
    };
    Some(hint.to_owned())
}

#[cfg(test)]
mod tests {
    use crate::pattern::{Language, Pattern};

    #[track_caller]
    fn assert_hints(language: Language, cases: &[(&str, &str)]) {
        for (text, expected) in cases {
            let found = Pattern::new("", language, text).run().0.diagnostics.pop().unwrap();
            assert!(found.hint.contains(expected), "{text}: {found}");
        }
    }

    #[test]
    fn habits_from_printed_patterns_are_answered_in_the_row_language() {
        let cases = [
            ("Row 1: k2", "`row1`"),
            ("Row a: K2, P2", "write `k2`"),
            ("note: mine\nRow a: k", "write `Note`"),
            ("Row a: k Pattern CO 1 work row a BO", "write `Work`"),
            ("Row a: k1, psso", "`skp`"),
            ("Row a: C4F", "write `c4f`"),
            ("Row a: k ssk", "commas"),
            ("Row a: ssk 2", "take a count"),
            ("Pattern CO 1; Row a: k; Work Row a BO", "inline row cannot be used again"),
            ("Row a: k1, kfb", "`inc`"),
            ("Row a: k1, yfwd", "`yo`"),
            ("Row a: *k1, p1* to end", "`until 0 remain`"),
            ("Row a: k2, (k1, p1) 2 times", "between stars"),
            ("Pattern CO 4 sts BO", "no unit"),
            ("Pattern CO 4 Work Row repeat BO", "declare it before"),
            ("Row a: k Pattern CO 1 *Work Row a* 4 times BO", "`** Work Row rib ** 4 times`"),
            ("Row a: k Pattern CO 1 Work Row a 4 times BO", "`** Work Row rib ** 4 times`"),
            ("Row a: k Pattern CO 1 Work StitchPattern a BO", "write `Work Row`"),
            ("Row a: k2\nPattern CO 1\nWork Row a BO", "1 fewer in this row (line 1)"),
            ("// mine\nRow a: k", "`Note:`"),
            ("knit a = { row1: k; }", "reads like KP"),
        ];
        assert_hints(Language::Rows, &cases);
    }

    #[test]
    fn habits_from_printed_patterns_and_from_c_are_answered_in_kp() {
        let cases = [
            ("knit a = { row1: k 2; }", "`k18`"),
            ("knit a = { Row 1: k; }", "`row1:`"),
            ("knit a = { Row1: k; }", "`row1:`"),
            ("knit a = { row1: K, P; }", "small letters"),
            ("knit a = { row1: SSK; }", "small letters"),
            ("knit a = { row1: tog; }", "`ssk` to lean left"),
            ("knit a { row1: k; }", "`=`"),
            ("knit a = { row1: k;\nprintk(a);", "`}`"),
            ("knit a = { row1: k; } printk a;", "parentheses"),
            ("while (1) { }", "`loop`"),
            ("Pattern CO 4; Row a: k4 BO", "reads like the row language"),
        ];
        assert_hints(Language::Kp, &cases);
    }
}
