//! The programs that come with the editor.

mod programs;

use crate::diagnostic::Diagnostic;
use crate::machine::profile::Profile;
use crate::pattern::{Language, Pattern};

pub struct Example {
    pub file: &'static str,
    /// The heading that it is listed under.
    pub group: &'static str,
    pub title: &'static str,
    /// What to try.
    pub advice: &'static str,
    /// Knitout or a pattern, as the file's name says.
    pub text: fn() -> String,
}

macro_rules! stored {
    ($path:literal) => {
        || include_str!(concat!("../../../assets/", $path)).to_owned()
    };
}

const SMALL: &str = "Small case studies";
const FULL: &str = "The same at full size";
const FABRICS: &str = "Fabrics";

/// The first is the one on the first screen.
pub const EXAMPLES: &[Example] = &[
    Example {
        file: "purl-row.k",
        group: SMALL,
        title: "A novice's purl row",
        advice: "These two purls take five carriage passes (2 to 6), and need only three. Drag 7:xfer up beside 10:xfer, then bring the two knits together. Or Shift+click two neighbours and press Swap.",
        text: stored!("examples/purl-row.k"),
    },
    Example {
        file: "crossing.k",
        group: SMALL,
        title: "A swap that would change the fabric",
        advice: "Select carrier 2's miss and the transfer just above it, press Swap, and then See the mistake.",
        text: stored!("examples/crossing.k"),
    },
    Example {
        file: "sheet.k",
        group: SMALL,
        title: "A sheet to spread to half gauge",
        advice: "Open Rearrange and regauge by 2, or select the stitches of the last needle and drag them sideways.",
        text: stored!("examples/sheet.k"),
    },
    Example {
        file: "plain-tube.k",
        group: SMALL,
        title: "A tube to spread to half gauge",
        advice: "Open Rearrange and regauge by 2, and see both beds spread out together.",
        text: || programs::tube(3, 3),
    },
    Example {
        file: "two-sheets.k",
        group: SMALL,
        title: "Two sheets to stack",
        advice: "Open Rearrange and move the piece of carrier 4 by -6 needles, to stand it behind the other sheet.",
        text: stored!("examples/two-sheets.k"),
    },
    Example {
        file: "pleated-tube.k",
        group: SMALL,
        title: "A pleated tube at quarter gauge",
        advice: "Open Rearrange, remove the spare transfers, and regauge by 3/4 so that the outer layers share needles.",
        text: stored!("examples/pleated-tube.k"),
    },
    Example {
        file: "purls-full.k",
        group: FULL,
        title: "A novice's purls, 30 by 60",
        advice: "Press Optimize, and then See the passes to race the result against the original.",
        text: || programs::purls(30, 60),
    },
    Example {
        file: "sheet-full.k",
        group: FULL,
        title: "A sheet, 40 by 60",
        advice: "Open Rearrange and regauge by 2. Regauging by 1/2 packs it again.",
        text: || programs::sheets(40, 60, 1),
    },
    Example {
        file: "plain-tube-full.k",
        group: FULL,
        title: "A tube, 60 round by 50",
        advice: "Open Rearrange and regauge by 2, and then Compare it with the original.",
        text: || programs::tube(30, 50),
    },
    Example {
        file: "two-sheets-full.k",
        group: FULL,
        title: "Two sheets, 50 by 50 each",
        advice: "Open Rearrange and move the piece of carrier 4 by -50 needles, so that both fit on 50.",
        text: || programs::sheets(50, 50, 2),
    },
    Example {
        file: "pleated-tube-full.k",
        group: FULL,
        title: "A tube with four pleats",
        advice: "Open Rearrange, remove the spare transfers, and regauge by 3/4 to make it a quarter narrower.",
        text: || programs::pleated_tube(4, 30),
    },
    Example {
        file: "rib.k",
        group: FABRICS,
        title: "Rib with spare transfers",
        advice: "Each purl goes out and back in every row. Select a transfer and press Squish, or let Optimize do them all.",
        text: stored!("examples/rib.k"),
    },
    Example {
        file: "rib.rows",
        group: FABRICS,
        title: "Two-by-two rib",
        advice: "Press Optimize: the purls stay on the back bed, and a row becomes one pass.",
        text: stored!("patterns/rib.rows"),
    },
    Example {
        file: "seed.rows",
        group: FABRICS,
        title: "Seed stitch",
        advice: "Press Optimize. Unlike rib, every loop changes beds between rows, so those transfers must stay.",
        text: stored!("patterns/seed.rows"),
    },
    Example {
        file: "lace.kp",
        group: FABRICS,
        title: "Eyelet lace",
        advice: "Press Optimize, and look at the rack column: transfers at one racking come to share a pass.",
        text: stored!("patterns/lace.kp"),
    },
    Example {
        file: "feather-and-fan.rows",
        group: FABRICS,
        title: "Feather and fan",
        advice: "Loops move up to three needles, so a lace row needs several rackings. Press Optimize to gather each.",
        text: stored!("patterns/feather-and-fan.rows"),
    },
    Example {
        file: "leaf-lace.rows",
        group: FABRICS,
        title: "Leaf lace",
        advice: "Each vein stacks three loops with the centre one on top. Press Optimize, which keeps that order.",
        text: stored!("patterns/leaf-lace.rows"),
    },
    Example {
        file: "cable.kp",
        group: FABRICS,
        title: "Cables",
        advice: "Find a crossing, and drag one of its transfers past the others to hear why their order matters.",
        text: stored!("patterns/cable.kp"),
    },
    Example {
        file: "mirrored-cable.kp",
        group: FABRICS,
        title: "Mirrored cables",
        advice: "The two sides differ only in which loops come home first. Press Optimize, and the ropes share their passes.",
        text: stored!("patterns/mirrored-cable.kp"),
    },
    Example {
        file: "colourwork.k",
        group: FABRICS,
        title: "Two-colour checks",
        advice: "The carriers take turns stitch by stitch. Press Optimize to give each one pass a row.",
        text: || programs::checks(8, 6),
    },
    Example {
        file: "diamond.rows",
        group: FABRICS,
        title: "A shaped diamond",
        advice: "Press See the passes to watch the piece widen and narrow, and then Optimize.",
        text: stored!("patterns/diamond.rows"),
    },
    Example {
        file: "tour.kp",
        group: FABRICS,
        title: "Stripes built from parts",
        advice: "Its pattern is a tour of the KP language. Press Optimize to schedule what it makes.",
        text: stored!("patterns/tour.kp"),
    },
];

impl Example {
    pub fn knitout(&self) -> String {
        let text = (self.text)();
        match Language::detect(self.file, "") {
            Some(language) => compile_pattern(self.file, &text, language).expect("the examples compile"),
            None => text,
        }
    }
}

pub fn compile_pattern(name: &str, text: &str, language: Language) -> Result<String, Diagnostic> {
    let pattern = Pattern::new(name, language, text);
    pattern.knitout(&pattern.run().0, &Profile::SHIMA)
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::kernel::Proof;
    use crate::machine::testing::load;
    use crate::machine::{Carrier, Program, stats};
    use crate::schedule::{move_piece, optimize, regauge, tidy};

    fn start(file: &str) -> Proof {
        Proof::start(load(&EXAMPLES.iter().find(|example| example.file == file).unwrap().knitout()))
    }

    fn width(program: &Program) -> i32 {
        let (left, right) = program.columns().unwrap();
        right - left + 1
    }

    #[test]
    fn optimize_does_what_the_advice_says() {
        let advised = EXAMPLES.iter().filter(|example| example.advice.contains("Optimize"));
        for file in advised.map(|example| example.file) {
            let before = start(file);
            let after = optimize(&before, 0..before.program().len(), &mut |_| ());
            let [before, after] = [before, after].map(|proof| stats(proof.program()).passes);
            assert!(after < before, "{file}: {before} → {after}");
            match file {
                "purls-full.k" => assert!(before > 3600 && after <= 66, "{before} → {after}"),
                "colourwork.k" => assert!(after <= 3 + 2 * 6 + 2, "{after}"),
                _ => {}
            }
        }
    }

    #[test]
    fn sheets_and_tubes_spread_to_half_gauge() {
        for file in ["plain-tube.k", "sheet-full.k", "plain-tube-full.k"] {
            let before = start(file);
            let after = regauge(&before, "2".parse().unwrap()).unwrap();
            assert_eq!(width(after.program()), 2 * width(before.program()) - 1, "{file}");
        }
    }

    #[test]
    fn the_full_sheets_stack_on_fifty_needles() {
        assert_eq!(width(move_piece(&start("two-sheets-full.k"), Carrier(3), -50).unwrap().program()), 50);
    }

    #[test]
    fn the_full_pleated_tube_loses_transfers_and_a_quarter_of_its_width() {
        let before = start("pleated-tube-full.k");
        let after = regauge(&tidy(&before, 0..before.program().len()), "3/4".parse().unwrap()).unwrap();
        assert!(stats(after.program()).xfers < stats(before.program()).xfers);
        assert!(width(after.program()) <= width(before.program()) * 3 / 4 + 1);
    }
}
