//! All that a file says besides its instructions. Rewrites never change it.

use super::{Carrier, Carriers, Instruction, Mark, Needle, Op, SettingsId, StitchKind};
use crate::knitout::{Dialect, Lengths, Names, Statement};

/// The lasting settings. A change in one of the first three ends a pass.
pub(super) const SETTINGS: [&str; 11] = [
    "stitch",
    "x-stitch-number",
    "x-speed-number",
    "x-presser-mode",
    "x-roller-advance",
    "x-xfer-style",
    "x-xfer-stitch-number",
    "x-carrier-spacing",
    "x-carrier-stopping-distance",
    "x-sub-roller-number",
    "x-fabric-presser",
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Settings {
    /// For each setting, the index of the text that set it; 0 while it is unset.
    pub texts: [u32; SETTINGS.len()],
    /// `stitch` and `x-stitch-number` set one register on a Shima. This is the slot of the later of the two.
    pub sized_by: usize,
}

impl Settings {
    pub fn set(&mut self, slot: usize, text: u32) {
        self.texts[slot] = text;
        if slot < 2 {
            self.sized_by = slot;
        }
    }
}

/// A line, or the end of one, that is not an instruction.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Note {
    Blank,
    /// What follows the `;`.
    Comment(Box<str>),
    /// The comment of the instruction on this line.
    Trailing(Box<str>),
    Setting {
        slot: usize,
        text: u32,
        comment: Option<Box<str>>,
    },
    /// `x-vis-color`, which only speaks to viewers.
    Colour {
        text: u32,
        comment: Option<Box<str>>,
    },
}

#[derive(Debug, PartialEq)]
pub struct Source {
    pub(super) dialect: Dialect,
    pub(super) headers: Vec<(String, String)>,
    pub(super) carriers: Vec<String>,
    /// In line order.
    pub(super) notes: Vec<(u32, Note)>,
    pub(super) settings: Vec<Settings>,
    /// The name and arguments of settings and marks. The first is empty.
    pub(super) texts: Vec<(String, String)>,
    pub(super) lengths: Vec<Lengths>,
    pub(super) instruction_count: u32,
}

impl Source {
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value.as_str())
    }

    /// Front to back.
    pub fn carrier_names(&self) -> &[String] {
        &self.carriers
    }

    pub fn carrier_name(&self, carrier: Carrier) -> &str {
        self.carriers.get(usize::from(carrier.0)).map_or("?", String::as_str)
    }

    /// By its exact name, or else by the one name that differs only in case.
    pub fn carrier_named(&self, name: &str) -> Option<Carrier> {
        let depth = self.carriers.iter().position(|own| own == name).or_else(|| {
            let mut alike =
                self.carriers.iter().enumerate().filter(|(_, own)| own.eq_ignore_ascii_case(name));
            alike.next().filter(|_| alike.next().is_none()).map(|(depth, _)| depth)
        });
        depth.map(|depth| Carrier(depth as u8))
    }

    /// The first `x-vis-color` given for a carrier, as written.
    pub fn colour(&self, carrier: Carrier) -> Option<&str> {
        let mut pairs = self.values("x-vis-color").filter_map(|arguments| arguments.split_once(' '));
        pairs.find(|(_, name)| self.carrier_named(name.trim()) == Some(carrier)).map(|(colour, _)| colour)
    }

    /// How many instructions the file had. Larger ids belong to instructions that a rewrite made.
    pub fn instruction_count(&self) -> u32 {
        self.instruction_count
    }

    pub fn lengths(&self, index: u32) -> &Lengths {
        &self.lengths[index as usize]
    }

    /// The name and arguments of a mark or a setting.
    pub fn text(&self, index: u32) -> (&str, &str) {
        let (name, arguments) = &self.texts[index as usize];
        (name, arguments)
    }

    /// The name and value of each setting in force.
    pub fn settings(&self, id: SettingsId) -> impl Iterator<Item = (&str, &str)> {
        self.settings[id.0 as usize].texts.iter().filter(|&&text| text != 0).map(|&text| self.text(text))
    }

    /// The index of the text that set one lasting setting; 0 while it is unset.
    pub fn setting(&self, id: SettingsId, name: &str) -> u32 {
        let slot = SETTINGS.iter().position(|own| *own == name);
        slot.map_or(0, |slot| self.settings[id.0 as usize].texts[slot])
    }

    /// The same for the later of `stitch` and `x-stitch-number`.
    pub fn stitch_size(&self, id: SettingsId) -> u32 {
        let settings = &self.settings[id.0 as usize];
        settings.texts[settings.sized_by]
    }

    /// The arguments of each different setting or mark of this name in the file.
    pub fn values(&self, name: &str) -> impl Iterator<Item = &str> {
        self.texts.iter().filter(move |(own, _)| own == name).map(|(_, arguments)| arguments.as_str())
    }

    /// How many settings are in force. It never falls along a file, since a setting cannot be unset.
    pub fn settings_count(&self, id: SettingsId) -> usize {
        self.settings(id).count()
    }

    /// Equal for settings that can share a pass.
    pub fn pass_settings(&self, id: SettingsId) -> [u32; 3] {
        let [stitch, number, speed, ..] = self.settings[id.0 as usize].texts;
        [stitch, number, speed]
    }

    /// Whether the instruction stands for its source line, and was not made on another's account.
    pub(super) fn owns_line(&self, instruction: &Instruction) -> bool {
        !self.is_made(instruction) && (self.dialect == Dialect::Formal || !instruction.op.is_implied())
    }

    /// Whether a rewrite made the instruction.
    pub fn is_made(&self, instruction: &Instruction) -> bool {
        instruction.id.0 >= self.instruction_count
    }

    /// Such as "the knit on b3".
    pub fn describe(&self, instruction: &Instruction) -> String {
        let name = |carrier| self.carrier_name(carrier);
        match instruction.op {
            Op::Stitch(stitch) => match stitch.kind {
                StitchKind::Split(to) => format!("the split from {} to {to}", stitch.needle),
                kind => format!("the {} on {}", kind.word(), stitch.needle),
            },
            Op::Xfer { from, to } => format!("the transfer from {from} to {to}"),
            Op::Drop(needle) | Op::Amiss(needle) | Op::BareMiss(_, needle) => {
                format!("the {} on {needle}", instruction.op.name())
            }
            Op::Miss { column, carrier, .. } => {
                format!("carrier {}'s miss at needle {column}", name(carrier))
            }
            Op::In { carrier, .. } | Op::Out { carrier, .. } => {
                format!("carrier {}'s `{}`", name(carrier), instruction.op.name())
            }
            Op::Mark(_) => format!("`{}`", self.formal(instruction)),
        }
    }

    /// The instruction in ASCII formal syntax, such as `knit - b.3 8 (3,1)`.
    pub fn formal(&self, instruction: &Instruction) -> String {
        format!("{:#}", self.statement(instruction, None, Dialect::Formal))
    }

    /// `joined` replaces the carrier of a miss, `in` or `out` that shares its line with others.
    pub fn statement(
        &self,
        instruction: &Instruction,
        joined: Option<&Carriers>,
        dialect: Dialect,
    ) -> Statement<'_> {
        let names = |carriers: &[Carrier]| {
            let mut names = Names::new();
            carriers.iter().for_each(|&carrier| names.push(self.carrier_name(carrier)));
            names
        };
        let carriers = names(joined.map_or(instruction.op.carriers(), |joined| joined));
        let formal = dialect == Dialect::Formal;
        match instruction.op {
            Op::Stitch(stitch) => Statement::Stitch {
                kind: if formal { stitch.kind } else { stitch.word },
                direction: stitch.direction,
                needle: stitch.needle,
                carriers,
                lengths: formal.then(|| self.lengths(stitch.lengths).clone()),
            },
            Op::Xfer { from, to } => Statement::Xfer { from, to },
            Op::Drop(needle) => Statement::Drop(needle),
            Op::Amiss(needle) => Statement::Amiss(needle),
            Op::BareMiss(direction, needle) => Statement::Miss { direction, needle, carriers },
            Op::Miss { direction, column, written, .. } => {
                let needle =
                    written.map_or(Needle::front(column), |bed| Needle::at(bed, column, instruction.racking));
                Statement::Miss { direction, needle, carriers }
            }
            Op::In { direction, column, hook, .. } => {
                Statement::In { hook, place: Some((direction, Needle::front(column))), carriers }
            }
            Op::Out { direction, column, hook, .. } => {
                Statement::Out { hook, place: Some((direction, Needle::front(column))), carriers }
            }
            Op::Mark(Mark::ReleaseHook(held)) => Statement::ReleaseHook(names(&held)),
            Op::Mark(Mark::Pause(text) | Mark::EndPass(text) | Mark::Extension(text)) => self.other(text),
        }
    }

    pub(super) fn other(&self, text: u32) -> Statement<'_> {
        let (name, arguments) = self.text(text);
        Statement::Other { name: name.to_owned(), arguments }
    }
}
