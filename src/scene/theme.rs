//! The colours of every picture.

use super::Colour;
use crate::machine::{Carrier, Source};

pub const FONT_FAMILY: &str = "system-ui, Helvetica, Arial, sans-serif";

#[derive(Clone, Debug, PartialEq)]
pub struct Theme {
    pub background: Colour,
    /// Behind rulers and gutters.
    pub margin: Colour,
    pub ink: Colour,
    pub faint_ink: Colour,
    pub rule: Colour,
    /// Laid over every second pass.
    pub band: Colour,
    pub front_column: Colour,
    pub back_column: Colour,
    pub carrier_column: Colour,
    pub node: Colour,
    pub loop_line: Colour,
    pub loop_port: Colour,
    pub yarn_port: Colour,
    pub empty_port: Colour,
    pub transfer: Colour,
    pub selection: Colour,
    pub refusal: Colour,
    pub warning: Colour,
    /// Where a drag may end.
    pub allowed: Colour,
    carriers: [Colour; 10],
}

const fn palette(codes: [u32; 10]) -> [Colour; 10] {
    let mut colours = [Colour::hex(0); 10];
    let mut at = 0;
    while at < codes.len() {
        colours[at] = Colour::hex(codes[at]);
        at += 1;
    }
    colours
}

impl Theme {
    pub const LIGHT: Theme = Theme {
        background: Colour::hex(0xffffff),
        margin: Colour::hex(0xf6f7f9),
        ink: Colour::hex(0x1d2430),
        faint_ink: Colour::hex(0x626c7c),
        rule: Colour::hex(0xccd2db),
        band: Colour([0x34, 0x50, 0x8c, 0x10]),
        front_column: Colour::hex(0xffffff),
        back_column: Colour::hex(0xe9ebef),
        carrier_column: Colour::hex(0xe7f5e8),
        node: Colour::hex(0xffffff),
        loop_line: Colour::hex(0xee9a3a),
        loop_port: Colour::hex(0xffc582),
        yarn_port: Colour::hex(0xa2dfa8),
        empty_port: Colour::hex(0xc6cbd3),
        transfer: Colour::hex(0x566173),
        selection: Colour::hex(0x1a62e8),
        refusal: Colour::hex(0xd21f2c),
        warning: Colour::hex(0xf0a800),
        allowed: Colour::hex(0x13944a),
        carriers: palette([
            0x0f7fbf, 0xd23f87, 0x7d55d1, 0x0d9474, 0xc4491a, 0xa88400, 0x4454c8, 0x9a5a35, 0x5f8f12,
            0x0e8f9f,
        ]),
    };

    pub const DARK: Theme = Theme {
        background: Colour::hex(0x15181e),
        margin: Colour::hex(0x1c2028),
        ink: Colour::hex(0xe7eaf0),
        faint_ink: Colour::hex(0x9ba4b4),
        rule: Colour::hex(0x3b4350),
        band: Colour([0xa8, 0xc0, 0xf0, 0x10]),
        front_column: Colour::hex(0x15181e),
        back_column: Colour::hex(0x282d36),
        carrier_column: Colour::hex(0x17271e),
        node: Colour::hex(0x222731),
        loop_line: Colour::hex(0xc47c2c),
        loop_port: Colour::hex(0x8a4d10),
        yarn_port: Colour::hex(0x236a36),
        empty_port: Colour::hex(0x525b69),
        transfer: Colour::hex(0xaab3c2),
        selection: Colour::hex(0x74a9ff),
        refusal: Colour::hex(0xff6b70),
        warning: Colour::hex(0xffc53d),
        allowed: Colour::hex(0x4fd486),
        carriers: palette([
            0x4db5f0, 0xf57ab4, 0xb394f5, 0x3cc9a5, 0xff8a63, 0xe0bf3a, 0x8c98f8, 0xcf946e, 0x9ccb4a,
            0x4ccbd9,
        ]),
    };

    pub fn of(is_dark: bool) -> &'static Theme {
        if is_dark { &Theme::DARK } else { &Theme::LIGHT }
    }

    /// The colour of a yarn that the file gives none, by its carrier's depth.
    pub(super) fn palette(&self, depth: usize) -> Colour {
        self.carriers[depth % self.carriers.len()]
    }

    /// The colour of each carrier's yarn, by depth: the file's `x-vis-color`, or else one from the palette.
    pub fn yarns(&self, source: &Source) -> Vec<Colour> {
        self.colours(source, |written| self.legible(written))
    }

    /// The same for cloth, where yarn has an outline and may be white. Black needs room for its shadows.
    pub fn dyes(&self, source: &Source) -> Vec<Colour> {
        const DARKEST: f64 = 0.24;
        self.colours(source, |dye| dye.mixed(Colour::hex(0xffffff), (DARKEST - dye.lightness()).max(0.0)))
    }

    fn colours(&self, source: &Source, adjusted: impl Fn(Colour) -> Colour) -> Vec<Colour> {
        let colour = |depth: usize| {
            let written = source.colour(Carrier(depth as u8)).and_then(parse_colour);
            written.map_or(self.palette(depth), &adjusted)
        };
        (0..source.carrier_names().len()).map(colour).collect()
    }

    /// White yarn must still show on white paper.
    fn legible(&self, colour: Colour) -> Colour {
        const LEAST_CONTRAST: f64 = 0.3;
        let contrast = (colour.lightness() - self.background.lightness()).abs();
        colour.mixed(self.ink, (LEAST_CONTRAST - contrast).max(0.0) * 1.2)
    }
}

/// `#rgb` or `#rrggbb`.
fn parse_colour(text: &str) -> Option<Colour> {
    let digits = text.strip_prefix('#')?.chars().map(|c| c.to_digit(16)).collect::<Option<Vec<_>>>()?;
    match digits.len() {
        3 => Some(Colour::hex(digits.iter().fold(0, |code, digit| (code << 8) | (digit * 0x11)))),
        6 => Some(Colour::hex(digits.iter().fold(0, |code, digit| (code << 4) | digit))),
        _ => None,
    }
}
