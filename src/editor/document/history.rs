//! Undo and redo: one line of entries, each the start of a proof or an action that extends one.
//!
//! Neighbouring proofs share the chunks that an action left alone. Where actions touch the whole program, only
//! the proofs near the present are kept, and the others are replayed when they are wanted.

use crate::diagnostic::Diagnostic;
use crate::kernel::{Proof, Step};
use crate::machine::profile::Machine;
use crate::machine::{Change, Program, import};
use crate::saved::{Help, Saved, SavedAction};
use crate::schedule::Goal;
use std::cell::{Cell, OnceCell};
use std::ops::Range;
use std::rc::Rc;

/// How many instructions the kept proofs may hold, on each side, besides those of the present one.
const BUDGET: usize = if cfg!(test) { 200 } else { 400_000 };
/// What even the smallest change copies.
const LEAST_COST: usize = if cfg!(test) { 16 } else { 1024 };

/// A text that a proof starts from.
#[derive(Debug)]
pub struct Document {
    pub name: String,
    pub source: String,
    /// About its encoding, which the text no longer shows.
    pub warning: Option<Diagnostic>,
    /// Counts the documents opened in this editor.
    pub number: u32,
    /// Kept for work that began in a lesson. Every entry shares it, so Undo does not clear it.
    pub help: Cell<Option<Help>>,
}

pub struct Entry {
    pub document: Rc<Document>,
    /// `None` at the start of a proof.
    pub action: Option<SavedAction>,
    /// By the plain count.
    pub passes: usize,
    /// On Shima and on Kniterate. Each takes a reading of the whole program, so it waits until it is wanted.
    machine_passes: [OnceCell<usize>; 2],
    /// How many instructions it does not share with the entry before it.
    cost: usize,
    proof: Option<Proof>,
}

pub struct History {
    entries: Vec<Entry>,
    index: usize,
    present: Proof,
}

impl History {
    pub fn new(document: Document, program: Program, passes: usize) -> History {
        let present = Proof::start(program);
        let start = Entry::start(document, &present, passes);
        History { entries: vec![start], index: 0, present }
    }

    pub fn proof(&self) -> &Proof {
        &self.present
    }

    pub fn document(&self) -> &Rc<Document> {
        &self.entries[self.index].document
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The index of the present entry.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The indices of at most `count` entries around the present one.
    pub fn around(&self, count: usize) -> Range<usize> {
        let first = self.index.saturating_sub(count / 2).min(self.entries.len().saturating_sub(count));
        first..self.entries.len().min(first + count)
    }

    /// The present program's passes, as `goal` counts them.
    pub fn passes_for(&self, goal: Goal) -> usize {
        self.entries[self.index].count(goal, self.present.program())
    }

    /// Has these entries know their passes, as `goal` counts them.
    pub fn count(&mut self, entries: Range<usize>, goal: Goal) {
        for index in entries {
            if self.entries[index].passes_for(goal).is_none()
                && let Some(proof) = self.proof_at(index)
            {
                self.entries[index].count(goal, proof.program());
                // The next entry is replayed from this one, and none before it is needed again.
                self.forget_distant_proofs();
                self.entries[index].proof = Some(proof);
            }
        }
    }

    /// The index of the entry that the proof of entry `index` starts from.
    pub fn start_of(&self, index: usize) -> usize {
        self.entries[..=index].iter().rposition(|entry| entry.action.is_none()).unwrap_or(0)
    }

    /// The actions of the present proof.
    pub fn actions(&self) -> impl Iterator<Item = &SavedAction> {
        self.entries[self.start_of(self.index)..=self.index].iter().filter_map(|entry| entry.action.as_ref())
    }

    pub fn saved(&self) -> Saved {
        let Document { name, source, help, .. } = &**self.document();
        Saved {
            name: name.clone(),
            source: source.clone(),
            actions: self.actions().cloned().collect(),
            help: help.get(),
        }
    }

    /// The same with the undone actions that could be redone, and how many those are.
    pub fn saved_with_undone(&self) -> (Saved, usize) {
        let mut saved = self.saved();
        let done = saved.actions.len();
        saved.actions.extend(self.entries[self.index + 1..].iter().map_while(|entry| entry.action.clone()));
        let undone = saved.actions.len() - done;
        (saved, undone)
    }

    pub fn start(&mut self, document: Document, program: Program, passes: usize) {
        let proof = Proof::start(program);
        self.add(Entry::start(document, &proof, passes), proof);
    }

    /// `trail` has the passes and the size of the change, at the start and after each action.
    pub fn restore(
        &mut self,
        document: Document,
        actions: Vec<SavedAction>,
        trail: Vec<(usize, usize)>,
        last: Proof,
    ) {
        self.entries.truncate(self.index + 1);
        let document = Rc::new(document);
        for (action, (passes, size)) in std::iter::once(None).chain(actions.into_iter().map(Some)).zip(trail)
        {
            let (document, cost) = (document.clone(), LEAST_COST + size);
            self.entries.push(Entry {
                document,
                action,
                passes,
                machine_passes: Default::default(),
                cost,
                proof: None,
            });
        }
        self.index = self.entries.len() - 1;
        self.entries[self.index].proof = Some(last.clone());
        self.present = last;
        self.forget_distant_proofs();
    }

    /// `proof` must extend the present one.
    pub fn extend(&mut self, title: &str, proof: Proof, passes: usize) {
        let change = proof.program().change_from(self.present.program());
        let entry = Entry {
            document: self.document().clone(),
            action: Some(SavedAction::between(title, &self.present, &proof)),
            passes,
            machine_passes: Default::default(),
            cost: LEAST_COST + size_of_change(change),
            proof: Some(proof.clone()),
        };
        self.add(entry, proof);
    }

    /// Makes entry `index` the present one, if there is such an entry.
    pub fn go_to(&mut self, index: usize) -> bool {
        let Some(proof) = self.proof_at(index) else { return false };
        (self.index, self.present) = (index, proof);
        self.forget_distant_proofs();
        true
    }

    /// Replays what it must, and keeps the proofs just before this one, since the next undo wants them.
    pub fn proof_at(&mut self, index: usize) -> Option<Proof> {
        self.entries.get(index)?;
        let start = self.start_of(index);
        let entries = &mut self.entries[start..=index];
        let nearest = entries.iter().rposition(|entry| entry.proof.is_some()).unwrap_or(0);
        let mut proof = match &entries[nearest].proof {
            Some(proof) => proof.clone(),
            None => Proof::start(import(&entries[0].document.source).ok()?.program),
        };
        let mut to_come: usize = entries[nearest..].iter().map(|entry| entry.cost).sum();
        for (offset, entry) in entries[nearest..].iter_mut().enumerate() {
            if let Some(action) = entry.action.as_ref().filter(|_| offset > 0) {
                proof = replay(proof, action.steps.iter().cloned())?;
            }
            to_come -= entry.cost;
            if to_come <= BUDGET {
                entry.proof = Some(proof.clone());
            }
        }
        Some(proof)
    }

    fn add(&mut self, entry: Entry, proof: Proof) {
        self.entries.truncate(self.index + 1);
        self.entries.push(entry);
        (self.index, self.present) = (self.index + 1, proof);
        self.forget_distant_proofs();
    }

    fn forget_distant_proofs(&mut self) {
        let mut spent = 0;
        for index in (0..self.index).rev() {
            spent += self.entries[index + 1].cost;
            self.entries[index].proof.take_if(|_| spent > BUDGET);
        }
        let mut spent = 0;
        for entry in &mut self.entries[self.index + 1..] {
            spent += entry.cost;
            entry.proof.take_if(|_| spent > BUDGET);
        }
    }

    #[cfg(all(test, not(target_arch = "wasm32")))]
    pub fn kept_proofs(&self) -> usize {
        self.entries.iter().filter(|entry| entry.proof.is_some()).count()
    }
}

impl Entry {
    pub fn title(&self) -> String {
        self.action
            .as_ref()
            .map_or_else(|| format!("Open {}", self.document.name), |action| action.title.clone())
    }

    /// `None` until they have been counted.
    pub fn passes_for(&self, goal: Goal) -> Option<usize> {
        self.cell_for(goal).map_or(Some(self.passes), |cell| cell.get().copied())
    }

    /// `program` must be this entry's.
    fn count(&self, goal: Goal, program: &Program) -> usize {
        self.cell_for(goal).map_or(self.passes, |cell| *cell.get_or_init(|| goal.passes(program)))
    }

    fn cell_for(&self, goal: Goal) -> Option<&OnceCell<usize>> {
        goal.counted().map(|profile| &self.machine_passes[usize::from(profile.machine == Machine::Kniterate)])
    }

    fn start(document: Document, proof: &Proof, passes: usize) -> Entry {
        let cost = LEAST_COST + proof.program().len();
        Entry {
            document: Rc::new(document),
            action: None,
            passes,
            machine_passes: Default::default(),
            cost,
            proof: Some(proof.clone()),
        }
    }
}

/// `None` if the kernel refuses a step.
pub fn replay(proof: Proof, steps: impl IntoIterator<Item = Step>) -> Option<Proof> {
    steps.into_iter().try_fold(proof, |proof, step| proof.apply(step).ok())
}

pub fn size_of_change(change: Change) -> usize {
    change.new_end.max(change.old_end) - change.start
}
