//! Saving in every format.

use crate::editor::action::{Effect, Format};
use crate::editor::document::link;
use crate::editor::jobs::Task;
use crate::editor::state::Editor;
use crate::editor::view::View;
use crate::editor::words::{Sequel, Tone, Verdict, file_stem};
use crate::machine::profile::export_for;
use crate::machine::{actual_text, formal_text};

impl Editor {
    pub(super) fn save(&mut self, format: Format) {
        self.layout.dialog = None;
        let program = self.program();
        let mut lost = Vec::new();
        let (ending, text) = match format {
            Format::Knitout => (".k", actual_text(program)),
            Format::ForMachine => {
                let Some(machine) = self.machine() else { return self.ask_for_machine() };
                let (text, losses) = export_for(program, &machine);
                lost = losses.into_iter().map(|loss| loss.message).collect();
                (".k", text)
            }
            Format::Formal => (".fnitout", formal_text(program)),
            Format::Work => (".reknit", self.work.history().saved().to_json()),
            Format::Picture { view: View::Graph, selection } => {
                ("-graph.svg", self.svg(View::Graph, selection))
            }
            Format::Picture { view: View::Tangle, selection } => {
                ("-tangle.svg", self.svg(View::Tangle, selection))
            }
            Format::Link => return self.copy_link(),
        };
        let name = format!("{}{ending}", file_stem(self.work.name()));
        self.say(match lost.is_empty() {
            true => Verdict::note(&format!("downloaded {name}")),
            false => Verdict::new(
                Tone::Warning,
                &format!("downloaded {name}. Not carried over: {}", lost.join("; ")),
            ),
        });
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
