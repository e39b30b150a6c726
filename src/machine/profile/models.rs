//! The machines that are known, and the limits of each.

use crate::machine::{Racking, Source};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Machine {
    Shima,
    Kniterate,
    /// Only the limits that the user sets.
    Custom,
}

impl Machine {
    pub fn name(self) -> &'static str {
        match self {
            Machine::Shima => "Shima Seiki",
            Machine::Kniterate => "Kniterate",
            Machine::Custom => "your machine",
        }
    }

    /// For buttons, and beside figures.
    pub fn short_name(self) -> &'static str {
        match self {
            Machine::Shima => "Shima",
            Machine::Kniterate => "Kniterate",
            Machine::Custom => "custom",
        }
    }

    /// The one that `;;Machine:` names.
    pub fn from_header(source: &Source) -> Option<Machine> {
        let name = source.header("Machine")?.to_ascii_lowercase();
        let marks = [("kniterate", Machine::Kniterate), ("swg", Machine::Shima), ("shima", Machine::Shima)];
        marks.into_iter().find(|(mark, _)| name.contains(mark)).map(|(_, machine)| machine)
    }

    /// The one fraction of a needle that it racks by, in thousandths.
    pub(super) fn fraction(self) -> Option<i32> {
        match self {
            Machine::Shima => Some(250),
            Machine::Kniterate => Some(500),
            Machine::Custom => None,
        }
    }

    /// The racking that it makes of one in a program.
    pub(super) fn racking(self, racking: Racking) -> Racking {
        self.fraction().filter(|_| !racking.is_whole()).map_or(racking, |own| racking.with_fraction(own))
    }
}

/// A machine's limits. Any of them may be changed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Profile {
    pub machine: Machine,
    /// On each bed.
    pub needles: u32,
    pub carriers: u32,
    /// Either way.
    pub racking: u32,
    pub has_sliders: bool,
    pub has_hook: bool,
    /// Past this and the following, a program gets a warning and not an error.
    pub most_loops: u32,
    pub longest_float: u32,
    pub most_stretch: u32,
    /// The width of a needle, in needle spacings.
    pub smallest_loop: f32,
}

impl Profile {
    pub const SHIMA: Profile = Profile {
        machine: Machine::Shima,
        needles: 540,
        carriers: 10,
        racking: 8,
        has_sliders: true,
        has_hook: true,
        most_loops: 4,
        longest_float: 20,
        most_stretch: 2,
        smallest_loop: 1.0,
    };

    pub const KNITERATE: Profile = Profile {
        machine: Machine::Kniterate,
        needles: 252,
        carriers: 6,
        racking: 4,
        has_sliders: false,
        has_hook: false,
        ..Profile::SHIMA
    };

    /// A start for the user's own limits.
    pub const CUSTOM: Profile = Profile { machine: Machine::Custom, ..Profile::SHIMA };

    /// The machine's limits for a file. Shima beds come in several widths, which `;;Width:` gives.
    pub fn of(machine: Machine, source: &Source) -> Profile {
        let width = source.header("Width").and_then(|width| width.parse().ok()).filter(|&width| width > 0);
        let width = width.filter(|_| Machine::from_header(source) != Some(Machine::Kniterate));
        match machine {
            Machine::Shima => Profile { needles: width.unwrap_or(Profile::SHIMA.needles), ..Profile::SHIMA },
            Machine::Kniterate => Profile::KNITERATE,
            Machine::Custom => Profile::CUSTOM,
        }
    }

    pub fn from_header(source: &Source) -> Option<Profile> {
        Machine::from_header(source).map(|machine| Profile::of(machine, source))
    }
}

impl Default for Profile {
    fn default() -> Profile {
        Profile::CUSTOM
    }
}
