//! Knitout that carries its pattern in comments, so that the chart can be found again from the program alone:
//! after a rewrite, an export or a reload. A line that serves a stitch ends in `; r3 s4`, for row 3 and the fourth
//! stitch from the right, and the pattern's own text follows the last instruction.

use super::compile::compile;
use super::files::MemoryFiles;
use super::{Chart, Language, Outcome, run};
use crate::diagnostic::Diagnostic;
use crate::machine::profile::Profile;
use crate::text::normalize;
use serde::{Deserialize, Serialize};
use std::fmt::Write;

const FILE_TITLE: &str = "; it reads: ";
const QUOTE: &str = ";|";
/// Editing a carried pattern opens every one of its files.
const MOST_FILES: usize = 100;

/// A pattern, with all that it needs to run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pattern {
    pub name: String,
    pub language: Language,
    pub text: String,
    /// The name and text of each file that `readk` may ask for.
    pub files: Vec<(String, String)>,
}

impl Pattern {
    pub fn new(name: &str, language: Language, text: &str) -> Pattern {
        Pattern { name: name.to_owned(), language, text: text.to_owned(), files: Vec::new() }
    }

    /// Also gives the files that `savek` wrote.
    pub fn run(&self) -> (Outcome, Vec<(String, String)>) {
        let mut files = MemoryFiles::with(&self.files);
        (run(&self.text, self.language, &mut files), files.saved)
    }

    /// The knitout for `outcome`, which came of running this pattern.
    pub fn knitout(&self, outcome: &Outcome, profile: &Profile) -> Result<String, Diagnostic> {
        let fabric = outcome.knittable()?;
        let (compiled, chart) = (compile(fabric, profile)?, Chart::new(fabric));
        let mut text = String::new();
        for (line, cell) in compiled.knitout.lines().zip(compiled.cells) {
            _ = match cell.filter(|_| !line.starts_with("rack")).map(|cell| chart.place_of(cell as usize)) {
                Some((row, stitch)) => writeln!(text, "{line} ; r{row} s{stitch}"),
                None => writeln!(text, "{line}"),
            };
        }
        quote(&mut text, title(self.language), &self.name, &self.text);
        outcome.read.iter().for_each(|(name, read)| quote(&mut text, FILE_TITLE, name, read));
        Ok(text)
    }

    pub fn carried_by(knitout: &str) -> Option<Pattern> {
        let mut lines = knitout.lines();
        let mut pattern = lines.find_map(|line| {
            let titled = |language| Some(Pattern::new(line.strip_prefix(title(language))?, language, ""));
            [Language::Rows, Language::Kp].into_iter().find_map(titled)
        })?;
        for line in lines {
            if let Some(name) = line.strip_prefix(FILE_TITLE) {
                pattern.files.push((name.to_owned(), String::new()));
            } else if let Some(quoted) = line.strip_prefix(QUOTE) {
                let text = pattern.files.last_mut().map_or(&mut pattern.text, |(_, text)| text);
                text.extend([quoted.strip_prefix(' ').unwrap_or(quoted), "\n"]);
            }
        }
        (!pattern.text.is_empty() && pattern.files.len() <= MOST_FILES).then_some(pattern)
    }
}

/// For line `n` of `knitout`, item `n - 1` is the index of the cell that its comment names.
pub fn cells_of_lines(knitout: &str, chart: &Chart) -> Vec<Option<u32>> {
    let cell = |line: &str| {
        let (row, stitch) = line.rsplit_once("; r")?.1.trim_end().split_once(" s")?;
        Some(chart.index_of(row.parse().ok()?, stitch.parse().ok()?)? as u32)
    };
    knitout.lines().map(cell).collect()
}

fn title(language: Language) -> &'static str {
    match language {
        Language::Rows => "; row pattern: ",
        Language::Kp => "; KP pattern: ",
    }
}

fn quote(out: &mut String, title: &str, name: &str, text: &str) {
    // Whatever any reader might take for the end of a line would turn the rest of it into an instruction.
    let tame =
        |c: char| if (c.is_control() && c != '\t') || matches!(c, '\u{2028}' | '\u{2029}') { ' ' } else { c };
    out.extend(["\n", title]);
    out.extend(name.chars().map(tame));
    for line in normalize(text).lines() {
        out.extend(["\n", QUOTE, if line.is_empty() { "" } else { " " }]);
        out.extend(line.chars().map(tame));
    }
    out.push('\n');
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::kernel::Proof;
    use crate::machine::testing::load;
    use crate::machine::{actual_text, formal_text};
    use crate::schedule::optimize;

    fn knitout(pattern: &Pattern) -> String {
        pattern.knitout(&pattern.run().0, &Profile::SHIMA).unwrap()
    }

    #[test]
    fn the_comments_name_the_compilers_cells_and_outlast_an_export() {
        let pattern =
            Pattern::new("d.rows", Language::Rows, include_str!("../../assets/patterns/diamond.rows"));
        let (outcome, text) = (pattern.run().0, knitout(&pattern));
        let fabric = outcome.knittable().unwrap();
        let (chart, plain) = (Chart::new(fabric), compile(fabric, &Profile::SHIMA).unwrap());
        for ((line, found), made) in text.lines().zip(cells_of_lines(&text, &chart)).zip(plain.cells) {
            assert_eq!(found, made.filter(|_| !line.starts_with("rack")), "{line}");
        }
        let program = load(&text);
        let optimized = optimize(&Proof::start(program.clone()), 0..program.len(), &mut |_| ());
        for export in [actual_text(optimized.program()), formal_text(optimized.program())] {
            assert_eq!(Pattern::carried_by(&export).as_ref(), Some(&pattern));
            let named: std::collections::BTreeSet<_> =
                cells_of_lines(&export, &chart).into_iter().flatten().collect();
            assert_eq!(named.len(), chart.cells.len());
        }
    }

    #[test]
    fn only_the_files_that_were_read_are_carried() {
        let part = ("part.kp".to_owned(), "knit part = { row1: k, p; }\n".to_owned());
        let text =
            "knit a = readk(\"x/part.kp\");\nsavek(a, INSTRUCTION, \"b.kp\");\nprintk(readk(\"b.kp\"));\n";
        let files = vec![("other.kp".to_owned(), "knit other = { row1: k; }".to_owned()), part.clone()];
        let pattern = Pattern { files, ..Pattern::new("a.kp", Language::Kp, text) };
        let carried = Pattern::carried_by(&knitout(&pattern)).unwrap();
        assert_eq!(carried.files, [("x/part.kp".to_owned(), part.1)]);
        assert_eq!(carried.run(), pattern.run());
    }

    #[test]
    fn any_line_ending_still_ends_a_carried_comment() {
        let text = "Note: mine\nPattern CO 2; Row a: k2 BO\n";
        for ending in ["\r", "\r\n"] {
            let pattern = Pattern::new("a.rows", Language::Rows, &text.replace('\n', ending));
            assert_eq!(Pattern::carried_by(&knitout(&pattern)).unwrap().text, text);
        }
    }

    #[test]
    fn a_patterns_text_stays_a_comment() {
        let plain = Pattern::new("a.kp", Language::Kp, "knit a = { row1: k, p; }");
        let text = format!("/*\n;;Carriers: A B\n;!fnitout-1\ndrop f1\u{2028}drop f2\u{c}\n*/{}", plain.text);
        let odd = knitout(&Pattern::new("a\ndrop f1", Language::Kp, &text));
        assert_eq!(load(&odd).len(), load(&knitout(&plain)).len());
        assert!(!odd.contains(['\u{2028}', '\u{c}']));
    }
}
