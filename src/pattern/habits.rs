//! Hints for what a knitter is likely to write from habit, chosen by the word that an error points at.

use super::Language;
use super::tokens::is_word_char;
use crate::diagnostic::{Diagnostic, quote};
use crate::text::plain_char;

const DECREASES: [&str; 7] = ["k2tog", "p2tog", "ssk", "ssp", "skp", "skpo", "tog"];
const INCREASES: [&str; 6] = ["kfb", "pfb", "m1", "m1l", "m1r", "m1p"];
const SLIPS: [&str; 3] = ["sl", "sl1", "slip"];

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

/// The stitch and the count of a word such as `k2`.
fn counted_stitch(word: &str) -> Option<(&str, &str)> {
    let (stitch, count) = word.split_at_checked(1)?;
    (matches!(stitch, "k" | "p") && count.bytes().all(|byte| byte.is_ascii_digit()))
        .then_some((stitch, count))
}

fn in_rows(word: &str, previous: &str) -> Option<String> {
    let small = word.to_ascii_lowercase();
    if matches!(previous, "Row" | "StitchPattern") {
        let is_number = word.starts_with(|c: char| c.is_ascii_digit());
        return is_number
            .then(|| format!("Rows have names, not numbers. Call it {}.", quote(&format!("row{word}"))));
    }
    let mut spellings =
        super::rows::KEYWORDS.into_iter().chain(["Note"]).chain(counted_stitch(&small).map(|_| &*small));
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
        "yo" | "yon" | "yfwd" => "The row language has no yarn-over, but KP has. Here, `inc` adds a stitch.",
        word if SLIPS.contains(&word) => "The row language has no slipped stitch, but KP has.",
        word if DECREASES.contains(&word) => "Write `dec`, which works two stitches into one.",
        word if INCREASES.contains(&word) => "Write `inc`, which works one stitch into two.",
        _ => return None,
    };
    Some(hint.to_owned())
}

fn in_kp(word: &str) -> Option<String> {
    let hint = match word.to_ascii_lowercase().as_str() {
        "k" | "p" | "s" | "yo" | "tg" | "inc" | "dec" if word.contains(char::is_uppercase) => {
            "Stitches are written in small letters."
        }
        "while" => "KP calls it `loop`, as in `loop (i < 4) { … }`.",
        word if counted_stitch(word).is_some_and(|(_, count)| !count.is_empty()) => {
            "A stitch takes no count here: write `k, k` for two. Or define a knit of that name first."
        }
        word if SLIPS.contains(&word) => "Write `s` to slip a stitch.",
        word if DECREASES.contains(&word) => "Write `tg` to work two stitches together.",
        word if INCREASES.contains(&word) => "Write `inc` to make a stitch, or `yo` for a yarn-over.",
        _ => return None,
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
            ("Row a: k2tog", "`dec`"),
            ("Row a: k1, kfb", "`inc`"),
            ("Row a: k1, yo", "KP has"),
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
            ("knit a = { row1: k2, p2; }", "takes no count"),
            ("knit a = { row1: K, P; }", "small letters"),
            ("knit a = { row1: ssk; }", "`tg`"),
            ("knit a { row1: k; }", "`=`"),
            ("knit a = { row1: k;\nprintk(a);", "`}`"),
            ("knit a = { row1: k; } printk a;", "parentheses"),
            ("while (1) { }", "`loop`"),
            ("Pattern CO 4; Row a: k4 BO", "reads like the row language"),
        ];
        assert_hints(Language::Kp, &cases);
    }
}
