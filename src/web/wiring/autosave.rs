//! Autosave to IndexedDB.
//!
//! Each document that a tab opens gets a record of its own, under a random key that no other tab writes to. A tab
//! that restores another's record goes on under a new key. Only a reload of the same tab takes its key back.

use crate::editor::{Action, Editor, Tone, Verdict};
use crate::web::browser::database::{Database, Fault, Record, Summary};
use crate::web::browser::events::listen;
use crate::web::browser::storage::Storage;
use crate::web::handle::EditorHandle;
use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use web_sys::{Event, PageTransitionEvent};

/// In the tab's own storage: the key that it read or wrote last.
const LAST_KEY: &str = "reknit-last";
/// Likewise: a key of its own that the page let go of as it closed. It is empty while the page runs.
const FREED_KEY: &str = "reknit-freed";
/// Writing takes time in proportion to the text, so a large one waits for a pause. In milliseconds.
const LONGEST_WAIT: usize = 600;

#[derive(Clone, Copy, PartialEq)]
pub enum SaveStatus {
    Untouched,
    Saving,
    Saved,
    Failed(Fault),
}

#[derive(Clone, Copy)]
pub struct Autosave {
    editor: EditorHandle,
    status: RwSignal<SaveStatus>,
    database: StoredValue<Rc<Database>, LocalStorage>,
    /// By document number.
    keys: StoredValue<FxHashMap<u32, String>>,
    /// Set while there is something to write.
    timer: StoredValue<Option<Timeout>, LocalStorage>,
    freed_key: StoredValue<Option<String>>,
}

impl Autosave {
    pub fn start(editor: EditorHandle) -> Autosave {
        let autosave = Autosave {
            editor,
            status: RwSignal::new(SaveStatus::Untouched),
            database: StoredValue::new_local(Rc::new(Database::named("reknit"))),
            keys: StoredValue::default(),
            timer: StoredValue::new_local(None),
            freed_key: StoredValue::new(Storage::Tab.get(FREED_KEY)),
        };
        Storage::Tab.set(FREED_KEY, "");
        listen(&document(), "visibilitychange", move |_: &Event| autosave.save_now());
        listen(&window(), "pagehide", move |_: &Event| autosave.free_key());
        listen(&window(), "pageshow", |event: &PageTransitionEvent| {
            if event.persisted() {
                Storage::Tab.set(FREED_KEY, "");
            }
        });
        listen(&window(), "beforeunload", move |event: &Event| {
            autosave.save_now();
            if autosave.would_lose_work() {
                event.prevent_default();
            }
        });
        autosave
    }

    pub fn status(self) -> SaveStatus {
        self.status.get()
    }

    fn free_key(self) {
        let is_own = |key: &String| self.keys.read_value().values().any(|own| own == key);
        if let Some(last) = Storage::Tab.get(LAST_KEY).filter(is_own) {
            Storage::Tab.set(FREED_KEY, &last);
        }
    }

    fn would_lose_work(self) -> bool {
        let status = self.status.get_untracked();
        self.editor.read(|Editor { work, drafts, .. }| {
            let has_steps = work.history().actions().next().is_some();
            let has_draft = drafts.unfinished(work.number()).next().is_some();
            (has_draft && status != SaveStatus::Saved)
                || (has_steps && matches!(status, SaveStatus::Failed(_)))
        })
    }

    /// Newest first.
    pub async fn summaries(self) -> Vec<Summary> {
        self.database.get_value().summaries().await.unwrap_or_else(|fault| {
            self.fail(fault);
            Vec::new()
        })
    }

    /// Opens this tab's work, or else the latest.
    pub async fn restore(self) {
        let (last, summaries) = (Storage::Tab.get(LAST_KEY), self.summaries().await);
        let own = summaries.iter().find(|summary| last.as_ref() == Some(&summary.key));
        let Some(summary) = own.or(summaries.first()) else { return };
        let Some(record) = self.database.get_value().read(&summary.key).await else { return };
        // The user may have begun something meanwhile.
        let is_open = self.revision() == 0 && self.open(summary, record);
        if is_open && self.freed_key.get_value().as_ref() == Some(&summary.key) {
            let number = self.editor.read(|editor| editor.work.number());
            self.keys.write_value().insert(number, summary.key.clone());
        }
    }

    pub async fn reopen(self, summary: Summary) {
        match self.database.get_value().read(&summary.key).await {
            Some(record) => _ = self.open(&summary, record),
            None => self.editor.say(Verdict::refused("that work is no longer in this browser's storage")),
        }
    }

    /// What has just been read needs no writing until it changes.
    fn open(self, summary: &Summary, Record { json, drafts }: Record) -> bool {
        let (editor, before) = (self.editor, self.revision());
        editor.send(Action::Open { name: summary.name.clone(), bytes: json.into_bytes() });
        if self.revision() == before {
            return false;
        }
        let mut news =
            editor.read(|editor| format!("Restored from this browser. {}", editor.status.verdict().text));
        if summary.undone > 0 {
            let last = editor.read(|editor| editor.work.history().index());
            editor.send(Action::GoToEntry(last.saturating_sub(summary.undone)));
        }
        if !drafts.is_empty() {
            news += " The changes that you were typing are under Edit text.";
        }
        for (name, text) in drafts {
            editor.send(Action::RestoreDraft { name, text });
        }
        Storage::Tab.set(LAST_KEY, &summary.key);
        self.timer.set_value(None);
        self.status.set(SaveStatus::Saved);
        editor.say(Verdict::note(&news));
        true
    }

    pub fn save_soon(self) {
        if !matches!(self.status.get_untracked(), SaveStatus::Failed(_)) {
            self.status.set(SaveStatus::Saving);
        }
        let bytes = self.editor.read(|Editor { work, drafts, .. }| {
            work.document().source.len()
                + drafts.unfinished(work.number()).map(|draft| draft.text.len()).sum::<usize>()
        });
        let wait = (bytes / 1000).min(LONGEST_WAIT) as u32;
        self.timer.set_value(Some(Timeout::new(wait, move || self.save_now())));
    }

    pub fn save_now(self) {
        if self.timer.write_value().take().is_none() {
            return;
        }
        let (summary, record) = self.editor.read(|Editor { work, drafts, .. }| {
            let key = self.keys.write_value().entry(work.number()).or_insert_with(random_key).clone();
            let (saved, undone) = work.history().saved_with_undone();
            let drafts =
                drafts.unfinished(work.number()).map(|it| (it.name.clone(), it.text.clone())).collect();
            let (steps, json) = (saved.actions.len() - undone, saved.to_json());
            (
                Summary { key, name: saved.name, steps, time: js_sys::Date::now(), undone },
                Record { json, drafts },
            )
        });
        Storage::Tab.set(LAST_KEY, &summary.key);
        spawn_local(async move {
            match self.database.get_value().write(&summary, &record).await {
                Ok(()) if self.timer.read_value().is_some() => self.status.set(SaveStatus::Saving),
                Ok(()) => self.status.set(SaveStatus::Saved),
                Err(fault) => self.fail(fault),
            }
        });
    }

    fn fail(self, fault: Fault) {
        self.database.read_value().disconnect();
        if self.status.get_untracked() != SaveStatus::Failed(fault) {
            self.status.set(SaveStatus::Failed(fault));
            let news = self.editor.read(|editor| editor.status.verdict().text.clone());
            let text = format!("{news} Autosave is off: {}. Keep your work with Save.", fault.cause());
            self.editor.say(Verdict::new(Tone::Warning, text.trim_start()));
        }
    }

    fn revision(self) -> u64 {
        self.editor.read(|editor| editor.work.revision())
    }
}

fn random_key() -> String {
    [(); 2].map(|()| format!("{:x}", (js_sys::Math::random() * 1e15) as u64)).concat()
}
