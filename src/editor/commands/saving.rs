//! Saving in every format.

use crate::editor::action::{Effect, Format};
use crate::editor::document::link;
use crate::editor::fabric::Whose;
use crate::editor::jobs::Task;
use crate::editor::lessons::Deed;
use crate::editor::state::Editor;
use crate::editor::view::View;
use crate::editor::words::{Sequel, Tone, Verdict, file_stem, sentence};
use crate::machine::profile::{Machine, export_for};
use crate::machine::{actual_text, formal_text};
use crate::scene::Theme;

/// In pixels, as on the command line.
const LONGEST_FABRIC_SIDE: f64 = 12_000.0;

impl Editor {
    pub(super) fn save(&mut self, format: Format) {
        self.layout.dialog = None;
        let program = self.program();
        let mut lost = Vec::new();
        let mut stem = file_stem(self.work.name());
        let (ending, text) = match format {
            Format::ForMachine if self.machine().is_some() => {
                let profile = self.machine().unwrap_or_default();
                let (text, losses) = export_for(program, &profile);
                lost = losses.into_iter().map(|loss| sentence(&loss.message)).collect();
                stem = stem_for(&stem, profile.machine);
                (".k", text)
            }
            Format::Knitout | Format::ForMachine => (".k", actual_text(program)),
            Format::Formal => (".fnitout", formal_text(program)),
            Format::Work => (".reknit", self.work.history().saved().to_json()),
            Format::Picture { view: View::Graph, selection } => {
                ("-graph.svg", self.svg(View::Graph, selection))
            }
            Format::Picture { view: View::Tangle, selection } => {
                ("-tangle.svg", self.svg(View::Tangle, selection))
            }
            Format::Fabric => {
                let Some(swatch) = self.fabric.swatch(Whose::Own) else {
                    return self.say(Verdict::refused("the fabric has not been laid out yet"));
                };
                (
                    "-fabric.svg",
                    swatch.fabric.svg(
                        program.source(),
                        self.fabric.side(),
                        LONGEST_FABRIC_SIDE,
                        &Theme::LIGHT,
                    ),
                )
            }
            Format::Link => return self.copy_link(),
        };
        let name = stem + ending;
        self.say(match lost.is_empty() {
            true => Verdict::note(&format!("downloaded {name}")),
            false => Verdict::new(Tone::Warning, &format!("downloaded {name}. {}", lost.join(" "))),
        });
        if format == Format::ForMachine && self.machine().is_some() {
            self.notice(Deed::Download);
        }
        let check =
            matches!(format, Format::Knitout | Format::ForMachine).then(|| Task::CheckExport(text.clone()));
        self.effects.push(Effect::Download { name, text });
        if let Some(check) = check {
            self.status.expect(Sequel::ExportCheck);
            self.start_job(check);
        }
    }

    fn copy_link(&mut self) {
        match link::to_fragment(self.work.history().saved().to_json().as_bytes()) {
            Ok(fragment) => self.effects.push(Effect::CopyLink(fragment)),
            Err(cause) => self.say(Verdict::refused(cause)),
        }
    }
}

/// Ends with the machine's name, in place of that of an earlier export.
fn stem_for(stem: &str, machine: Machine) -> String {
    let suffix = |machine: Machine| format!("-{}", machine.short_name().to_lowercase());
    let bare = [Machine::Shima, Machine::Kniterate]
        .into_iter()
        .chain([machine])
        .find_map(|own| stem.strip_suffix(&suffix(own)));
    format!("{}{}", bare.unwrap_or(stem), suffix(machine))
}
