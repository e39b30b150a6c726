//! The settings that a machine has one of for each pass.

use crate::machine::profile::Machine;
use crate::machine::{SettingsId, Source};

/// Each is the index of the text that set it. It outlasts an instruction's own settings, since none can be unset.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Dials {
    pub settings: SettingsId,
    /// Kniterate has none: it sets a size for each needle.
    pub stitch_size: u32,
    pub speed: u32,
    /// Whether Kniterate transfers every needle in one stroke, and not alternate ones in two.
    pub is_two_pass: bool,
}

impl Dials {
    pub fn set(&mut self, source: &Source, settings: SettingsId, machine: Machine) {
        if std::mem::replace(&mut self.settings, settings) == settings {
            return;
        }
        let taken = |text: u32| {
            let (name, value) = source.text(text);
            Some(text).filter(|&text| text != 0 && machine.takes(name, value))
        };
        self.speed = taken(source.setting(settings, "x-speed-number")).unwrap_or(self.speed);
        if machine != Machine::Kniterate {
            self.stitch_size = taken(source.stitch_size(settings)).unwrap_or(self.stitch_size);
        } else if let Some(style) = taken(source.setting(settings, "x-xfer-style")) {
            self.is_two_pass = source.text(style).1.eq_ignore_ascii_case("two-pass");
        }
    }
}
