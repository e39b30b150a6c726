//! Autosave to IndexedDB.
//!
//! Each document that a tab opens gets a record of its own, under a random key that no other tab writes to. A tab
//! that restores another's record goes on under a new key. Only a reload of the same tab takes its key back.

use super::app::App;
use super::browser::{listen, recall, remember};
use crate::editor::{Action, Tone, Verdict};
use gloo_timers::callback::Timeout;
use js_sys::{Array, Promise};
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{DomException, IdbDatabase, IdbObjectStore, IdbRequest, IdbTransaction, IdbTransactionMode};

/// The saved files with their drafts, and a short summary of each that can be listed without reading them.
const STORES: [&str; 2] = ["work", "summaries"];
const MOST_RECORDS: usize = 30;
/// In the tab's own storage: the key that it read or wrote last.
const LAST_KEY: &str = "reknit-last";
/// Likewise: a key of its own that the page let go of as it closed. It is empty while the page runs.
const FREED_KEY: &str = "reknit-freed";

#[derive(Clone, PartialEq)]
pub enum Status {
    Untouched,
    Saving,
    Saved,
    Failed(&'static str),
}

#[derive(Clone)]
pub struct Summary {
    key: String,
    pub name: String,
    pub steps: usize,
    /// How many more the record holds, that had been undone.
    undone: usize,
    /// In milliseconds since 1970.
    pub time: f64,
}

struct Record {
    json: String,
    /// The name and then the text of each unfinished draft.
    drafts: Array,
}

pub struct Storage {
    pub status: ArcRwSignal<Status>,
    database: RefCell<Option<IdbDatabase>>,
    /// By document number.
    keys: RefCell<FxHashMap<u32, String>>,
    timer: RefCell<Option<Timeout>>,
    is_unsaved: Cell<bool>,
    freed_key: String,
}

impl Storage {
    pub fn new() -> Storage {
        let (database, keys, timer, is_unsaved) = Default::default();
        let freed_key = recall(FREED_KEY);
        remember(FREED_KEY, "");
        Storage { status: ArcRwSignal::new(Status::Untouched), database, keys, timer, is_unsaved, freed_key }
    }

    pub fn guard(&self, app: App) {
        listen(&document(), "visibilitychange", move |_| app.storage.save_now(app));
        listen(&window(), "pagehide", move |_| {
            let last = recall(LAST_KEY);
            if app.storage.keys.borrow().values().any(|own| *own == last) {
                remember(FREED_KEY, &last);
            }
        });
        listen(&window(), "pageshow", move |event| {
            if js_sys::Reflect::get(event, &"persisted".into()).is_ok_and(|persisted| persisted.is_truthy()) {
                remember(FREED_KEY, "");
            }
        });
        listen(&window(), "beforeunload", move |event| {
            super::text_editor::take_text(app);
            app.storage.save_now(app);
            let has_steps = app.read(|editor| editor.history().actions().next().is_some());
            let has_draft = app.read(|editor| editor.unfinished_drafts().next().is_some());
            let status = app.storage.status.get_untracked();
            if (has_draft && status != Status::Saved) || (has_steps && matches!(status, Status::Failed(_))) {
                event.prevent_default();
            }
        });
    }

    pub async fn restore(&self, app: App) {
        let last = recall(LAST_KEY);
        let summaries = self.summaries(app).await;
        let Some(summary) = summaries.iter().find(|summary| summary.key == last).or(summaries.first()) else {
            return;
        };
        let Some(record) = self.load(&summary.key).await else { return };
        // The user may have begun something meanwhile.
        if app.read(|editor| editor.revision()) == 0 && self.open(app, summary, record) {
            let number = app.read(|editor| editor.history().document().number);
            if summary.key == self.freed_key {
                self.keys.borrow_mut().insert(number, summary.key.clone());
            }
        }
    }

    pub async fn reopen(&self, app: App, summary: &Summary) {
        match self.load(&summary.key).await {
            Some(record) => _ = self.open(app, summary, record),
            None => {
                app.send(Action::Say(Verdict::refused("that work is no longer in this browser's storage")))
            }
        }
    }

    /// What has just been read needs no writing until it changes.
    fn open(&self, app: App, summary: &Summary, Record { json, drafts }: Record) -> bool {
        let before = app.read(|editor| editor.revision());
        app.send(Action::Open { name: summary.name.clone(), bytes: json.into_bytes() });
        let is_open = app.read(|editor| editor.revision()) != before;
        if is_open {
            let mut news =
                app.read(|editor| format!("Restored from this browser. {}", editor.verdict().text));
            if summary.undone > 0 {
                app.send(Action::GoToEntry(
                    app.read(|editor| editor.history().index().saturating_sub(summary.undone)),
                ));
            }
            let mut words = drafts.iter().filter_map(|word| word.as_string());
            while let (Some(name), Some(text)) = (words.next(), words.next()) {
                app.send(Action::RestoreDraft { name, text });
            }
            if drafts.length() > 0 {
                news += " The changes that you were typing are under Edit text.";
            }
            remember(LAST_KEY, &summary.key);
            self.is_unsaved.set(false);
            self.status.set(Status::Saved);
            app.send(Action::Say(Verdict::note(&news)));
        }
        is_open
    }

    pub fn save_soon(&self, app: App) {
        self.is_unsaved.set(true);
        self.status.update(|status| {
            if !matches!(status, Status::Failed(_)) {
                *status = Status::Saving;
            }
        });
        // Writing takes time in proportion to the file, so a large one waits for a pause.
        let wait = app.read(|editor| editor.history().document().source.len() / 1000).min(600);
        self.timer.replace(Some(Timeout::new(wait as u32, move || app.storage.save_now(app))));
    }

    pub fn save_now(&self, app: App) {
        if !self.is_unsaved.replace(false) {
            return;
        }
        let (number, (saved, undone)) =
            app.read(|editor| (editor.history().document().number, editor.history().saved_with_undone()));
        let fresh = || [(); 2].map(|()| format!("{:x}", (js_sys::Math::random() * 1e15) as u64)).concat();
        let key = self.keys.borrow_mut().entry(number).or_insert_with(fresh).clone();
        let steps = (saved.actions.len() - undone) as f64;
        let summary =
            Array::of4(&(&key).into(), &(&saved.name).into(), &steps.into(), &js_sys::Date::now().into());
        summary.push(&(undone as f64).into());
        let json = saved.to_json();
        let drafts = Array::new();
        app.read(|editor| {
            for draft in editor.unfinished_drafts() {
                drafts.push(&(&draft.name).into());
                drafts.push(&(&draft.text).into());
            }
        });
        spawn_local(async move {
            let written = app.storage.write(&key, &[json.into(), summary.into()], drafts).await;
            app.storage.report(app, written.err());
        });
    }

    async fn write(&self, key: &str, values: &[JsValue; 2], drafts: Array) -> Result<(), JsValue> {
        let (transaction, stores) = self.begin(IdbTransactionMode::Readwrite).await?;
        for (store, value) in stores.iter().zip(values) {
            store.put_with_key(value, &key.into())?;
        }
        match drafts.length() {
            0 => stores[0].delete(&draft_key(key))?,
            _ => stores[0].put_with_key(&drafts, &draft_key(key))?,
        };
        remember(LAST_KEY, key);
        let ended = Promise::new(&mut |resolve, _| {
            transaction.set_oncomplete(Some(&resolve));
            transaction.set_onabort(Some(&resolve));
        });
        JsFuture::from(ended).await?;
        transaction.error().map_or(Ok(()), |error| Err(error.into()))
    }

    fn report(&self, app: App, error: Option<JsValue>) {
        let Some(error) = error else {
            return self.status.set(if self.is_unsaved.get() { Status::Saving } else { Status::Saved });
        };
        let is_full =
            error.dyn_ref::<DomException>().is_some_and(|error| error.name() == "QuotaExceededError");
        let cause =
            if is_full { "this browser's storage is full" } else { "this browser's storage is blocked" };
        // The next write starts with a new connection.
        self.database.take();
        if self.status.get_untracked() != Status::Failed(cause) {
            self.status.set(Status::Failed(cause));
            let news = app.read(|editor| editor.verdict().text.clone());
            let text = format!("{news} Autosave is off: {cause}. Keep your work with Save.");
            app.send(Action::Say(Verdict::new(Tone::Warning, text.trim_start())));
        }
    }

    /// Newest first. The oldest records beyond the limit are deleted.
    pub async fn summaries(&self, app: App) -> Vec<Summary> {
        let listed = async {
            let (_, [work, summaries]) = self.begin(IdbTransactionMode::Readwrite).await?;
            let records: Array = answer(&summaries.get_all()?).await?.unchecked_into();
            let mut all: Vec<Summary> = Vec::new();
            for summary in records.iter().filter_map(Summary::read) {
                all.insert(all.partition_point(|newer| newer.time > summary.time), summary);
            }
            for old in all.split_off(all.len().min(MOST_RECORDS)) {
                work.delete(&(&old.key).into())?;
                work.delete(&draft_key(&old.key))?;
                summaries.delete(&old.key.into())?;
            }
            Ok(all)
        };
        listed.await.unwrap_or_else(|error| {
            self.report(app, Some(error));
            Vec::new()
        })
    }

    async fn load(&self, key: &str) -> Option<Record> {
        let (_, [work, _]) = self.begin(IdbTransactionMode::Readonly).await.ok()?;
        let json = answer(&work.get(&key.into()).ok()?).await.ok()?.as_string()?;
        let drafts = answer(&work.get(&draft_key(key)).ok()?).await.ok()?.dyn_into().unwrap_or_default();
        Some(Record { json, drafts })
    }

    async fn begin(
        &self,
        mode: IdbTransactionMode,
    ) -> Result<(IdbTransaction, [IdbObjectStore; 2]), JsValue> {
        let known = self.database.borrow().clone();
        let database = match known {
            Some(database) => database,
            None => connect().await?,
        };
        let names: Array = STORES.into_iter().map(JsValue::from).collect();
        let transaction = database.transaction_with_str_sequence_and_mode(&names, mode)?;
        self.database.replace(Some(database));
        let stores = [transaction.object_store(STORES[0])?, transaction.object_store(STORES[1])?];
        Ok((transaction, stores))
    }
}

impl Summary {
    fn read(record: JsValue) -> Option<Summary> {
        let record: Array = record.dyn_into().ok()?;
        let (key, name) = (record.get(0).as_string()?, record.get(1).as_string()?);
        Some(Summary {
            key,
            name,
            steps: record.get(2).as_f64()? as usize,
            time: record.get(3).as_f64()?,
            undone: record.get(4).as_f64()? as usize,
        })
    }
}

fn draft_key(key: &str) -> JsValue {
    format!("{key}-draft").into()
}

async fn connect() -> Result<IdbDatabase, JsValue> {
    let request = window().indexed_db()?.ok_or(JsValue::NULL)?.open_with_u32("reknit", 1)?;
    let upgrading = request.clone();
    listen(&request, "upgradeneeded", move |_| {
        for database in upgrading.result().into_iter().map(IdbDatabase::unchecked_from_js) {
            STORES.into_iter().for_each(|name| _ = database.create_object_store(name));
        }
    });
    Ok(answer(&request).await?.unchecked_into())
}

async fn answer(request: &IdbRequest) -> Result<JsValue, JsValue> {
    let ended = Promise::new(&mut |resolve, _| {
        request.set_onsuccess(Some(&resolve));
        request.set_onerror(Some(&resolve));
    });
    JsFuture::from(ended).await?;
    request.error()?.map_or_else(|| request.result(), |error| Err(error.into()))
}
