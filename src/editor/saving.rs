//! Saving in every format.

use super::{Editor, Effect, Format, Sequel, Task, Tone, Verdict, View};
use crate::machine::profile::export_for;
use crate::machine::{actual_text, formal_text};

impl Editor {
    pub(super) fn save(&mut self, format: Format) {
        self.dialog = None;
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
            Format::Work => (".reknit", self.history.saved().to_json()),
            Format::Picture { view: View::Graph, selection } => {
                ("-graph.svg", self.svg(View::Graph, selection))
            }
            Format::Picture { view: View::Tangle, selection } => {
                ("-tangle.svg", self.svg(View::Tangle, selection))
            }
            Format::Link => return self.effects.push(Effect::CopyLink(self.history.saved().to_json())),
        };
        let name = format!("{}{ending}", file_stem(self.name()));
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
            self.open_verdict = Some((self.verdicts, Sequel::ExportCheck));
            self.start_job(check);
        }
    }
}

/// A name that is safe in any folder, without its ending.
pub(super) fn file_stem(name: &str) -> String {
    let name = name.rsplit(['/', '\\']).next().unwrap_or(name);
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let safe = |c: char| if c.is_control() || "<>:\"|?*".contains(c) { '_' } else { c };
    let stem: String = stem.trim_matches([' ', '.']).chars().take(100).map(safe).collect();
    if stem.is_empty() { "program".to_owned() } else { stem }
}
