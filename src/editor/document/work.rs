//! The work in hand: the history, and what must never lag behind its present program.

use super::history::{Document, History, size_of_change};
use super::steps::KernelSteps;
use crate::diagnostic::Diagnostic;
use crate::editor::words::Tally;
use crate::kernel::Proof;
use crate::machine::{Change, Passes, Program};
use crate::saved::Saved;
use crate::schedule::Goal;

/// How many entries of the history are listed at once.
const MOST_LISTED: usize = 100;

pub struct Work {
    history: History,
    passes: Passes,
    goal: Goal,
    revision: u64,
    documents_opened: u32,
    opened_entry: Option<KernelSteps>,
}

/// Where a move through the history has led.
pub enum Travel {
    SameDocument(Change),
    OtherDocument,
}

impl Work {
    pub fn new(name: String, source: String, program: Program) -> Work {
        let passes = Passes::of(&program);
        let history = History::new(
            Document { name, source, warning: None, number: 0, help: None.into() },
            program,
            passes.count(),
        );
        Work { history, passes, goal: Goal::AnyMachine, revision: 0, documents_opened: 0, opened_entry: None }
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn proof(&self) -> &Proof {
        self.history.proof()
    }

    pub fn program(&self) -> &Program {
        self.proof().program()
    }

    pub fn passes(&self) -> &Passes {
        &self.passes
    }

    /// Whose passes lead wherever passes are shown, and what Optimize aims at.
    pub fn goal(&self) -> Goal {
        self.goal
    }

    /// Says whether it differs from the one before.
    pub fn set_goal(&mut self, goal: Goal) -> bool {
        let is_new = std::mem::replace(&mut self.goal, goal) != goal;
        self.opened_entry.take_if(|_| is_new);
        is_new
    }

    /// The present program's passes, by the count that leads.
    pub fn tally(&self) -> Tally {
        Tally::new(self.history.passes_for(self.goal), self.goal)
    }

    /// The same for another program, whose plain passes are known. For a machine, it reads the whole program.
    pub fn tally_of(&self, program: &Program, plain: &Passes) -> Tally {
        Tally::new(self.goal.counted().map_or(plain.count(), |_| self.goal.passes(program)), self.goal)
    }

    /// The indices of the entries that a list of the history shows.
    pub fn listed_entries(&self) -> std::ops::Range<usize> {
        self.history.around(MOST_LISTED)
    }

    /// With the one before them, which the first is measured against.
    pub fn count_listed_entries(&mut self) {
        let listed = self.listed_entries();
        self.history.count(listed.start.saturating_sub(1)..listed.end, self.goal);
    }

    pub fn document(&self) -> &Document {
        self.history.document()
    }

    pub fn name(&self) -> &str {
        &self.document().name
    }

    /// Tells the present document from the others.
    pub fn number(&self) -> u32 {
        self.document().number
    }

    /// Counts every change of the present program.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The entry of the history whose kernel steps are listed.
    pub fn opened_entry(&self) -> Option<&KernelSteps> {
        self.opened_entry.as_ref()
    }

    pub fn toggle_entry(&mut self, entry: usize) {
        if self.opened_entry.take().is_none_or(|opened| opened.entry != entry) {
            self.opened_entry = KernelSteps::of(&mut self.history, entry, self.goal);
        }
    }

    pub fn proof_at(&mut self, entry: usize) -> Option<Proof> {
        self.history.proof_at(entry)
    }

    /// Starts a new proof from `program`, which was read from `source`.
    pub fn open(&mut self, name: String, source: String, warning: Option<Diagnostic>, program: Program) {
        let document = self.new_document(name, source, warning);
        self.passes = Passes::of(&program);
        self.history.start(document, program, self.passes.count());
        self.changed();
    }

    /// Replays a saved file through the kernel, and says how many actions it had.
    pub fn open_saved(&mut self, json: &str) -> Result<usize, String> {
        let (mut trail, mut latest) = (Vec::new(), None::<(Proof, Passes)>);
        let opened = Saved::replay(json, &mut |proof| {
            let (program, before) = (proof.program(), latest.take());
            let change = before.as_ref().map(|(before, _)| program.change_from(before.program()));
            let mut passes = before.map_or_else(|| Passes::of(program), |(_, passes)| passes);
            change.into_iter().for_each(|change| passes.update(program, change));
            trail.push((passes.count(), change.map_or(program.len(), size_of_change)));
            latest = Some((proof.clone(), passes));
        });
        let (Saved { name, source, actions, help }, proof) = opened.map_err(|error| error.to_string())?;
        let (document, count) = (self.new_document(name, source, None), actions.len());
        document.help.set(help);
        self.passes = latest.map_or_else(|| Passes::of(proof.program()), |(_, passes)| passes);
        self.history.restore(document, actions, trail, proof);
        self.changed();
        Ok(count)
    }

    /// Makes `proof`, which extends the present one, the next undo step.
    pub fn extend(&mut self, title: &str, proof: Proof) -> Change {
        let change = proof.program().change_from(self.program());
        self.passes.update(proof.program(), change);
        self.history.extend(title, proof, self.passes.count());
        self.changed();
        change
    }

    /// `None` if there is no such entry.
    pub fn go_to(&mut self, entry: usize) -> Option<Travel> {
        let (old, number) = (self.program().clone(), self.number());
        if !self.history.go_to(entry) {
            return None;
        }
        self.changed();
        let new = self.history.proof().program();
        if self.number() != number {
            self.passes = Passes::of(new);
            return Some(Travel::OtherDocument);
        }
        let change = new.change_from(&old);
        self.passes.update(new, change);
        Some(Travel::SameDocument(change))
    }

    fn new_document(&mut self, name: String, source: String, warning: Option<Diagnostic>) -> Document {
        self.documents_opened += 1;
        Document { name, source, warning, number: self.documents_opened, help: None.into() }
    }

    fn changed(&mut self) {
        self.revision += 1;
        self.opened_entry = None;
    }
}
