//! The programs that come with the editor.

pub struct Example {
    pub file: &'static str,
    pub title: &'static str,
    /// What to try, shown when it opens.
    pub advice: &'static str,
    pub text: &'static str,
}

macro_rules! example {
    ($file:literal, $title:literal, $advice:literal) => {
        Example {
            file: $file,
            title: $title,
            advice: $advice,
            text: include_str!(concat!("../../assets/examples/", $file)),
        }
    };
}

/// The first is the one on the first screen.
pub const EXAMPLES: &[Example] = &[
    example!(
        "purl-row.k",
        "A novice's purl row",
        "Start here: these two purls take five carriage passes (2 to 6), and need only three. Drag 7:xfer up beside 10:xfer, then bring the two knits together. Or Shift+click two neighbours and press Swap."
    ),
    example!(
        "crossing.k",
        "A swap that would change the fabric",
        "Select carrier 2's miss and the transfer just above it, and press Swap to see why their order matters."
    ),
    example!(
        "rib.k",
        "Rib with spare transfers",
        "Each purl goes out and back in every row. Select a transfer and press Squish, or let Optimize do them all."
    ),
    example!(
        "sheet.k",
        "A sheet to spread to half gauge",
        "Open Rearrange and regauge by 2, or select the stitches of the last needle and drag them sideways."
    ),
    example!(
        "two-sheets.k",
        "Two sheets to stack",
        "Open Rearrange and move the piece of carrier 4 by -6 needles, to stand it behind the other sheet."
    ),
    example!(
        "pleated-tube.k",
        "A pleated tube at quarter gauge",
        "Open Rearrange, remove the spare transfers, and regauge by 3/4 so that the outer layers share needles."
    ),
];
