//! The options that choose a machine or set its limits.

use crate::diagnostic::Diagnostic;
use crate::machine::Source;
use crate::machine::profile::{Finding, Machine, Mend, Profile};
use clap::builder::{PossibleValuesParser, TypedValueParser};

const MACHINES: [(&str, Machine); 3] =
    [("shima", Machine::Shima), ("kniterate", Machine::Kniterate), ("custom", Machine::Custom)];

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Machine")]
pub struct MachineArgs {
    /// The machine to hold the program to. A limit given without it means custom
    #[arg(long, ignore_case = true, value_parser = machine_parser())]
    pub machine: Option<Machine>,
    /// Needles on each bed
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    needles: Option<u32>,
    /// How many carriers it has
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_carriers: Option<u32>,
    /// How far it racks either way
    #[arg(long, value_name = "N")]
    max_racking: Option<u32>,
    /// It has no sliders
    #[arg(long)]
    no_sliders: bool,
    /// It has no inserting hook
    #[arg(long)]
    no_hook: bool,
    /// Warn of more loops on a needle [default: 4]
    #[arg(long, value_name = "N")]
    max_loops: Option<u32>,
    /// Warn of floats over more needles [default: 20]
    #[arg(long, value_name = "N")]
    max_float: Option<u32>,
    /// Warn when racking stretches yarn by more needles [default: 2]
    #[arg(long, value_name = "N")]
    max_stretch: Option<u32>,
    /// Warn of smaller loop sizes [default: 1]
    #[arg(long, value_name = "SIZE")]
    min_loop: Option<f32>,
}

fn machine_parser() -> impl TypedValueParser<Value = Machine> {
    PossibleValuesParser::new(MACHINES.map(|(name, _)| name)).map(|given| {
        let found = MACHINES.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(&given));
        found.map_or(Machine::Custom, |(_, machine)| machine)
    })
}

impl MachineArgs {
    /// `None` if the user chose nothing.
    pub fn profile(&self, source: &Source) -> Option<Profile> {
        let usual = Profile::of(self.machine.unwrap_or(Machine::Custom), source);
        self.is_given().then(|| Profile {
            machine: usual.machine,
            needles: self.needles.unwrap_or(usual.needles),
            carriers: self.max_carriers.unwrap_or(usual.carriers),
            racking: self.max_racking.unwrap_or(usual.racking),
            has_sliders: usual.has_sliders && !self.no_sliders,
            has_hook: usual.has_hook && !self.no_hook,
            most_loops: self.max_loops.unwrap_or(usual.most_loops),
            longest_float: self.max_float.unwrap_or(usual.longest_float),
            most_stretch: self.max_stretch.unwrap_or(usual.most_stretch),
            smallest_loop: self.min_loop.unwrap_or(usual.smallest_loop),
        })
    }

    pub fn is_given(&self) -> bool {
        *self != MachineArgs::default()
    }
}

/// A finding whose hint gives the command that mends it, where the page has a button.
pub fn with_command(finding: Finding, machine: Option<Machine>) -> Diagnostic {
    let mut diagnostic = finding.diagnostic;
    let name = MACHINES.into_iter().find(|&(_, own)| Some(own) == machine && own != Machine::Custom);
    if let (Some(mend), Some((name, _))) = (finding.mend, name) {
        let waste = if mend == Mend::Waste { " --waste" } else { "" };
        diagnostic.hint += &format!(" To export: `reknit convert FILE --machine {name}{waste}`.");
    }
    diagnostic
}
