//! The rules as the bar shows them.

use crate::schedule::Rule;

pub struct RuleCard {
    pub title: &'static str,
    pub key: &'static str,
    pub help: &'static str,
    /// SVG path data in a box of 40 by 24: the instructions, then what happens to them.
    pub picture: [&'static str; 2],
}

pub const RULE_CARDS: &[(Rule, RuleCard)] = &[
    (
        Rule::Swap,
        RuleCard {
            title: "Swap",
            key: "S",
            help: "Exchanges two neighbouring instructions, or two blocks, that do not touch",
            picture: ["M2 15h12v7H2zM26 2h12v7H26z", "M8 12V3M5 6l3-3 3 3M32 12v9M29 18l3 3 3-3"],
        },
    ),
    (
        Rule::Merge,
        RuleCard {
            title: "Merge",
            key: "M",
            help: "Cancels a miss with the miss straight back",
            picture: ["M4 23v-2c0-5 12-3 12-9S4 8 4 3V1M36 23V1", "M21 12h9M27 9l3 3-3 3"],
        },
    ),
    (
        Rule::Squish,
        RuleCard {
            title: "Squish",
            key: "Q",
            help: "Cancels a transfer that is taken straight back",
            picture: ["M2 23v-4l9-4V9L2 5V1M6 23v-2l9-4V7L6 3V1M34 23V1M38 23V1", "M20 12h9M26 9l3 3-3 3"],
        },
    ),
    (
        Rule::Slide,
        RuleCard {
            title: "Slide",
            key: "D",
            help: "Moves a tuck to the other bed, where a transfer then joins the two needles",
            picture: [
                "M1 20h3V9a3 3 0 0 1 6 0v11h3M27 20h3V9a3 3 0 0 1 6 0v11h3",
                "M15 12h10M22 9l3 3-3 3M18 9l-3 3 3 3",
            ],
        },
    ),
    (
        Rule::ConjugateLeft,
        RuleCard {
            title: "Conjugate left",
            key: "L",
            help: "Makes a stitch one needle to the left, with transfers there and back",
            picture: ["M4 8h13v8H4zM32 23v-2l-21-3v-2M11 8V6l21-3V1", "M34 12H23M26 9l-3 3 3 3"],
        },
    ),
    (
        Rule::ConjugateRight,
        RuleCard {
            title: "Conjugate right",
            key: "R",
            help: "Makes a stitch one needle to the right, with transfers there and back",
            picture: ["M23 8h13v8H23zM8 23v-2l21-3v-2M29 8V6L8 3V1", "M6 12h11M14 9l3 3-3 3"],
        },
    ),
    (
        Rule::Unmerge,
        RuleCard {
            title: "Add misses",
            key: "Shift+M",
            help: "Merge in reverse: adds a miss and the miss straight back",
            picture: ["M4 23V1M24 23v-2c0-5 12-3 12-9S24 8 24 3V1", "M10 12h9M16 9l3 3-3 3"],
        },
    ),
    (
        Rule::Unsquish,
        RuleCard {
            title: "Add transfers",
            key: "Shift+Q",
            help: "Squish in reverse: adds a transfer and the transfer straight back",
            picture: ["M2 23V1M6 23V1M25 23v-4l9-4V9l-9-4V1M29 23v-2l9-4V7l-9-4V1", "M11 12h9M17 9l3 3-3 3"],
        },
    ),
    (
        Rule::Unconjugate,
        RuleCard {
            title: "Move back",
            key: "B",
            help: "Conjugate in reverse: takes a stitch home, and removes the transfers around it",
            picture: ["M4 8h13v8H4zM10 23v-7M10 8V1", "M36 18c0-5-4-6-13-6M26 9l-3 3 3 3"],
        },
    ),
];

/// Unlike the others, it offers a choice before it changes anything.
pub const REROUTE_CARD: RuleCard = RuleCard {
    title: "Reroute",
    key: "U",
    help: "Sends the loops of the selected transfers along another route, to the same places",
    picture: ["M2 23v-3l8-2v-2l-5-2v-3l8-2V7L9 5V1M28 23v-7l9-6V1", "M17 12h9M23 9l3 3-3 3"],
};

pub fn rule_card(rule: Rule) -> &'static RuleCard {
    &RULE_CARDS.iter().find(|(own, _)| *own == rule).expect("every rule has a card").1
}
