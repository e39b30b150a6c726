//! The latest verdict, and the alarm.

use super::verdict::{Tone, Verdict};

#[derive(Default)]
pub struct Status {
    verdict: Verdict,
    count: u64,
    sequel: Option<Sequel>,
    alarm: Option<String>,
}

/// What a job may yet add to a verdict.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sequel {
    ExportCheck,
    /// Those of a survey, and what the barriers cost.
    NewFindings,
}

impl Status {
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// Counts verdicts, so that the same words can be announced again.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// It stays until it is dismissed.
    pub fn alarm(&self) -> Option<&str> {
        self.alarm.as_deref()
    }

    pub fn say(&mut self, verdict: Verdict) {
        (self.verdict, self.sequel) = (verdict, None);
        self.count += 1;
    }

    /// Leaves the present verdict open to `sequel`.
    pub fn expect(&mut self, sequel: Sequel) {
        self.sequel = Some(sequel);
    }

    /// Says nothing if another verdict has come since `sequel` was expected.
    pub fn add(&mut self, sequel: Sequel, tone: Tone, more: &str) {
        if self.sequel == Some(sequel) {
            let tone = if tone == Tone::Note { self.verdict.tone } else { tone };
            self.say(Verdict { tone, text: format!("{} {more}", self.verdict.text), ..self.verdict.clone() });
            self.sequel = Some(sequel).filter(|&sequel| sequel == Sequel::NewFindings);
        }
    }

    /// Adds why a move stopped short.
    pub fn add_blocker(&mut self, blocker: Verdict) {
        self.verdict.text += &format!(" It could go no further. {}", blocker.text);
        (self.verdict.marks, self.verdict.column) = (blocker.marks, blocker.column);
    }

    pub fn clear_marks(&mut self) {
        self.verdict.marks.clear();
    }

    pub fn set_alarm(&mut self, alarm: Option<String>) {
        self.alarm = alarm;
    }
}
