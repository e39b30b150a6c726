//! The patterns that are open. Opening one never replaces what was typed in another, and `readk` can read them all.

use crate::editor::words::{PASTED, file_stem};
use crate::pattern::{Language, Pattern};

const ROWS_START: &str = "Note: Change anything, and the chart follows.
Row edge: *k* until 0 remain
Row rib: k1 *k2, p2* until 1 remain k1

Pattern
  CO 14;
  ** Work Row rib ** 8 times;
  ** Work Row edge ** 2 times
BO

count
";

const KP_START: &str = "// Change a stitch, and the chart follows.
knit block = {
  row1: k, k, p, p;
  row2: k, k, p, p;
}
knit checks = {
  block, block, block;
  block, block, block;
}
printk(checks);
";

#[derive(Clone, Debug, PartialEq)]
pub struct Sheet {
    pub name: String,
    pub text: String,
    /// Since it was opened or saved as a file.
    pub is_changed: bool,
}

impl Sheet {
    pub fn language(&self) -> Language {
        Language::detect(&self.name, &self.text).unwrap_or(Language::Rows)
    }
}

/// It is never empty, and no two of its sheets share a name.
pub struct Shelf {
    sheets: Vec<Sheet>,
    present: usize,
}

impl Default for Shelf {
    fn default() -> Shelf {
        let mut shelf = Shelf { sheets: Vec::new(), present: 0 };
        shelf.add_new();
        shelf
    }
}

impl Shelf {
    pub fn sheets(&self) -> &[Sheet] {
        &self.sheets
    }

    pub fn present(&self) -> &Sheet {
        &self.sheets[self.present]
    }

    pub fn pattern(&self) -> Pattern {
        let sheet = self.present();
        let mut pattern = Pattern::new(&sheet.name, sheet.language(), &sheet.text);
        if pattern.language == Language::Kp {
            pattern.files =
                self.sheets.iter().map(|sheet| (sheet.name.clone(), sheet.text.clone())).collect();
        }
        pattern
    }

    pub fn restore(&mut self, sheets: Vec<Sheet>) {
        if !sheets.is_empty() {
            let name = self.present().name.clone();
            (self.sheets, self.present) = (sheets, 0);
            self.choose(&name);
        }
    }

    pub fn choose(&mut self, name: &str) {
        self.present = self.position(name).unwrap_or(self.present);
    }

    pub fn add_new(&mut self) {
        self.add(self.free_name("pattern.rows"), ROWS_START);
    }

    /// The new text takes the name, since that is what `readk` will ask for. Another text under it steps aside.
    pub fn open(&mut self, name: &str, text: &str) {
        let name = match (name.rsplit(['/', '\\']).next().unwrap_or(name), Language::detect(name, text)) {
            (PASTED, Some(language)) => format!("pasted.{}", language.ending()),
            (name, _) => name.to_owned(),
        };
        self.sheets.retain(|sheet| sheet.text != ROWS_START);
        if let Some(at) = self.position(&name) {
            if self.sheets[at].text.trim_end() == text.trim_end() {
                return self.present = at;
            }
            self.sheets[at].name = self.free_name(&name);
        }
        self.add(name, text);
    }

    pub fn close(&mut self) {
        self.sheets.remove(self.present);
        self.present = self.present.saturating_sub(1);
        if self.sheets.is_empty() {
            self.add_new();
        }
    }

    pub fn retype(&mut self, text: String) {
        let sheet = &mut self.sheets[self.present];
        (sheet.text, sheet.is_changed) = (text, true);
    }

    pub fn mark_saved(&mut self) {
        self.sheets[self.present].is_changed = false;
    }

    /// The name's ending says which language it is. A starting text that is still untouched changes too.
    pub fn set_language(&mut self, language: Language) {
        if self.present().language() == language {
            return;
        }
        let name = self.free_name(&format!("{}.{}", file_stem(&self.present().name), language.ending()));
        let sheet = &mut self.sheets[self.present];
        sheet.name = name;
        if [ROWS_START, KP_START].contains(&sheet.text.as_str()) {
            sheet.text = if language == Language::Rows { ROWS_START } else { KP_START }.to_owned();
        }
    }

    fn add(&mut self, name: String, text: &str) {
        self.present = self.sheets.len();
        self.sheets.push(Sheet { name, text: text.to_owned(), is_changed: false });
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.sheets.iter().position(|sheet| sheet.name == name)
    }

    fn free_name(&self, wanted: &str) -> String {
        let (stem, ending) = wanted.split_at(wanted.rfind('.').unwrap_or(wanted.len()));
        let mut names =
            std::iter::once(wanted.to_owned()).chain((2..).map(|n| format!("{stem}-{n}{ending}")));
        names.find(|name| self.position(name).is_none()).unwrap_or_default()
    }
}
