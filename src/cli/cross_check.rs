//! The comparison of an export with its original. It shares no rule with the kernel, and reading the text again
//! covers the exporter too.

use super::ahead::Ahead;
use crate::machine::{Program, import, stats};
use crate::tangle::{Baseline, Verdict};

pub struct CrossCheck(Ahead<Baseline>);

impl CrossCheck {
    /// Reads the original while the caller rewrites it.
    pub fn start(original: &Program) -> CrossCheck {
        let original = original.clone();
        CrossCheck(Ahead::start(move || {
            // The program keeps its totals, which the caller will want too.
            stats(&original);
            Baseline::of(original)
        }))
    }

    /// Gives the lines to print, which are none if it finds no difference.
    pub fn doubts(&self, exported: &str) -> Vec<String> {
        let difference = match import(exported).map(|read| self.0.get().compare(&read.program)) {
            Ok(Verdict::NoDifference { .. }) => return Vec::new(),
            Ok(Verdict::Undecided(parting)) => {
                return vec![format!(
                    "note: the steps are proved, but the comparison is undecided: {parting}"
                )];
            }
            Ok(Verdict::Differs(parting)) => parting.to_string(),
            Err(_) => "it cannot be read back".to_owned(),
        };
        vec![
            format!("WARNING: THE OUTPUT DISAGREES WITH THE ORIGINAL: {difference}"),
            "WARNING: this is a fault in Reknit. Do not knit the output; please report it.".to_owned(),
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::actual_text;
    use crate::machine::testing::program;

    #[test]
    fn an_export_that_is_another_fabric_gets_a_loud_warning() {
        let original = program("in 1|tuck + f1 1|knit - f1 1");
        let (text, check) = (actual_text(&original), CrossCheck::start(&original));
        assert_eq!(check.doubts(&text), [""; 0]);
        for wrong in [text.replace("knit - f1", "tuck - f1"), text.replace("in 1\n", "")] {
            assert!(check.doubts(&wrong)[0].starts_with("WARNING: THE OUTPUT DISAGREES"));
        }
    }
}
