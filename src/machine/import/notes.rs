//! Gathers a file's headers, comments and settings while it is read.

use super::carriers::{carrier_order, is_carriers};
use crate::diagnostic::{Diagnostic, Span, quote};
use crate::knitout::{self, Dialect, Lengths, Statement};
use crate::machine::source::{Note, SETTINGS, Settings};
use crate::machine::{SettingsId, Source};
use crate::text::{decimal, plain_char};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The paper's loop size, for actual knitout that has no `stitch`.
const DEFAULT_LOOP_SIZE: f32 = 8.0;

pub struct SourceBuilder {
    pub source: Source,
    pub settings: SettingsId,
    pub loop_size: f32,
    carriers_header: String,
    has_magic: bool,
    is_in_body: bool,
    known_texts: FxHashMap<(String, String), u32>,
    known_settings: FxHashMap<Settings, u32>,
    known_lengths: FxHashMap<SmallVec<[u32; 4]>, u32>,
    /// Most stitches have the lengths of the one before.
    latest_lengths: u32,
}

impl SourceBuilder {
    pub fn new(
        text: &str,
        dialect: Dialect,
        found: &mut Vec<Diagnostic>,
    ) -> Result<SourceBuilder, Diagnostic> {
        let order = carrier_order(text, dialect)?;
        // Formal knitout numbers its carriers by depth, so there the order is no guess.
        if order.is_assumed && dialect == Dialect::Actual {
            let message =
                format!("there is no `;;Carriers:` header, so the order {} is assumed", order.header);
            let hint = "Add the header, with the machine's carriers from front to back.";
            found.push(Diagnostic::warning("no-carriers-header", Span::line(1), message, hint));
        }
        let source = Source {
            dialect,
            headers: Vec::new(),
            carriers: order.names,
            notes: Vec::new(),
            settings: vec![Settings::default()],
            texts: vec![Default::default()],
            lengths: Vec::new(),
            instruction_count: 0,
        };
        Ok(SourceBuilder {
            source,
            settings: SettingsId::default(),
            loop_size: DEFAULT_LOOP_SIZE,
            carriers_header: order.header,
            has_magic: false,
            is_in_body: false,
            known_texts: FxHashMap::default(),
            known_settings: FxHashMap::default(),
            known_lengths: FxHashMap::default(),
            latest_lengths: 0,
        })
    }

    pub fn comment(&mut self, line: u32, comment: Option<&str>, found: &mut Vec<Diagnostic>) {
        let Some(comment) = comment else {
            if self.is_in_body || !self.source.headers.is_empty() {
                self.source.notes.push((line, Note::Blank));
            }
            return;
        };
        if !self.is_in_body && !self.has_magic && self.magic(line, comment, found) {
            return;
        }
        match knitout::header(comment) {
            Some((name, _)) if is_carriers(name) => self.add_carriers_header(),
            Some((name, value)) if !self.is_in_body => {
                // Blank lines between headers would end the header for stricter readers.
                while self.source.notes.pop_if(|(_, note)| *note == Note::Blank).is_some() {}
                let name = usual_case(name, &["Machine", "Gauge", "Position", "Width"]);
                let places: &[&str] =
                    if name == "Position" { &["Left", "Center", "Right", "Keep"] } else { &[] };
                self.source.headers.push((name, usual_case(value, places)));
            }
            _ => self.source.notes.push((line, Note::Comment(comment.into()))),
        }
    }

    fn magic(&mut self, line: u32, comment: &str, found: &mut Vec<Diagnostic>) -> bool {
        let plain = comment.chars().map(plain_char).collect::<String>().to_ascii_lowercase();
        let Some(version) = ["!knitout-", "!fnitout-"].iter().find_map(|start| plain.strip_prefix(start))
        else {
            return false;
        };
        if !matches!(version.trim(), "1" | "2") {
            let message = format!(
                "knitout version {} is later than 2, the latest that Reknit knows",
                quote(version.trim())
            );
            let hint = "It is read, and exported, as version 2.";
            found.push(Diagnostic::warning("later-version", Span::line(line), message, hint));
        }
        self.has_magic = true;
        true
    }

    fn add_carriers_header(&mut self) {
        if self.source.header("Carriers").is_none() {
            self.source.headers.push(("Carriers".to_owned(), self.carriers_header.clone()));
        }
    }

    /// Keeps what the statement says besides an instruction. False if that was all of it.
    pub fn statement(&mut self, line: u32, statement: &Statement, comment: Option<&str>) -> bool {
        self.is_in_body = true;
        let comment = comment.map(Box::from);
        if let Statement::Other { name, arguments } = statement {
            let slot = SETTINGS.iter().position(|setting| setting == name);
            if slot.is_some() || name == "x-vis-color" {
                let plain: String = arguments.chars().map(plain_char).collect();
                let words: Vec<&str> = plain.split_whitespace().collect();
                let text = self.text(name, &words.join(" "));
                if name == "stitch" {
                    self.loop_size = words
                        .first()
                        .and_then(|size| decimal(size))
                        .map_or(self.loop_size, |size| size as f32);
                }
                let note = match slot {
                    Some(slot) => self.set(slot, text, comment),
                    None => Note::Colour { text, comment },
                };
                self.source.notes.push((line, note));
                return false;
            }
        }
        self.source.notes.extend(comment.map(|comment| (line, Note::Trailing(comment))));
        true
    }

    fn set(&mut self, slot: usize, text: u32, comment: Option<Box<str>>) -> Note {
        let mut settings = self.source.settings[self.settings.0 as usize];
        settings.set(slot, text);
        self.settings =
            SettingsId(intern(&mut self.known_settings, &mut self.source.settings, settings, || settings));
        Note::Setting { slot, text, comment }
    }

    pub fn text(&mut self, name: &str, arguments: &str) -> u32 {
        let text = || (name.to_owned(), arguments.to_owned());
        intern(&mut self.known_texts, &mut self.source.texts, text(), text)
    }

    pub fn lengths(&mut self, lengths: &Lengths) -> u32 {
        if self.source.lengths.get(self.latest_lengths as usize) == Some(lengths) {
            return self.latest_lengths;
        }
        let bits = lengths.spans.iter().chain([&lengths.loop_size]).map(|length| length.to_bits()).collect();
        self.latest_lengths =
            intern(&mut self.known_lengths, &mut self.source.lengths, bits, || lengths.clone());
        self.latest_lengths
    }

    pub fn finish(mut self, instruction_count: u32, found: &mut Vec<Diagnostic>) -> Source {
        if !self.has_magic && self.source.dialect == Dialect::Actual {
            let hint = "Start the file with `;!knitout-2`; the export does.";
            found.insert(0, Diagnostic::warning("no-magic", Span::line(1), "there is no magic line", hint));
        }
        if instruction_count == 0 && !found.iter().any(Diagnostic::is_error) {
            let hint = "Check that it is the right file, and that whatever wrote it finished.";
            found.push(Diagnostic::warning("empty", Span::line(1), "the file has no instructions", hint));
        }
        self.add_carriers_header();
        Source { instruction_count, ..self.source }
    }
}

/// Backends know these words in one spelling only.
fn usual_case(word: &str, usual: &[&str]) -> String {
    usual.iter().copied().find(|usual| usual.eq_ignore_ascii_case(word)).unwrap_or(word).to_owned()
}

fn intern<K: std::hash::Hash + Eq, T>(
    known: &mut FxHashMap<K, u32>,
    table: &mut Vec<T>,
    key: K,
    make: impl FnOnce() -> T,
) -> u32 {
    *known.entry(key).or_insert_with(|| {
        table.push(make());
        table.len() as u32 - 1
    })
}
