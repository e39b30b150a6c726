//! Saved work in IndexedDB. The shapes of its values are a released format.

use idb::builder::{DatabaseBuilder, ObjectStoreBuilder};
use idb::{ObjectStore, Transaction, TransactionMode};
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::DomException;

/// The saved files with their drafts, and a short summary of each that can be listed without reading them.
const STORES: [&str; 2] = ["work", "summaries"];
const MOST_RECORDS: usize = 30;

pub struct Database {
    name: &'static str,
    connection: RefCell<Option<Rc<idb::Database>>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    pub key: String,
    pub name: String,
    pub steps: usize,
    /// In milliseconds since 1970.
    pub time: f64,
    /// How many more steps the record holds, that had been undone.
    pub undone: usize,
}

#[derive(Debug, PartialEq)]
pub struct Record {
    /// The saved file.
    pub json: String,
    /// The name and text of each unfinished draft.
    pub drafts: Vec<(String, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Full,
    Blocked,
}

impl Database {
    pub fn named(name: &'static str) -> Database {
        Database { name, connection: RefCell::default() }
    }

    pub async fn write(&self, summary: &Summary, record: &Record) -> Result<(), Fault> {
        let (transaction, [work, summaries]) = self.begin(TransactionMode::ReadWrite).await?;
        let key = JsValue::from(&summary.key);
        work.put(&JsValue::from(&record.json), Some(&key))?;
        summaries.put(&summary.to_value(), Some(&key))?;
        let drafts: js_sys::Array =
            record.drafts.iter().flat_map(|(name, text)| [name, text]).map(JsValue::from).collect();
        if drafts.length() == 0 {
            work.delete(drafts_key(&summary.key))?;
        } else {
            work.put(&drafts, Some(&drafts_key(&summary.key)))?;
        }
        if transaction.await?.is_committed() {
            return Ok(());
        }
        Err(work.transaction().error().map_or(Fault::Blocked, |error| Fault::of(&error)))
    }

    pub async fn read(&self, key: &str) -> Option<Record> {
        let (_, [work, _]) = self.begin(TransactionMode::ReadOnly).await.ok()?;
        let json = work.get(JsValue::from(key)).ok()?.await.ok()??.as_string()?;
        let drafts = work.get(drafts_key(key)).ok()?.await.ok()?;
        let words: Vec<String> =
            drafts.and_then(|words| serde_wasm_bindgen::from_value(words).ok()).unwrap_or_default();
        let drafts = words.chunks_exact(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect();
        Some(Record { json, drafts })
    }

    /// Newest first. The oldest records beyond the limit are deleted.
    pub async fn summaries(&self) -> Result<Vec<Summary>, Fault> {
        let (_, [work, summaries]) = self.begin(TransactionMode::ReadWrite).await?;
        let mut all: Vec<Summary> =
            summaries.get_all(None, None)?.await?.into_iter().filter_map(Summary::from_value).collect();
        all.sort_by(|a, b| b.time.total_cmp(&a.time));
        for old in all.split_off(all.len().min(MOST_RECORDS)) {
            work.delete(JsValue::from(&old.key))?;
            work.delete(drafts_key(&old.key))?;
            summaries.delete(JsValue::from(&old.key))?;
        }
        Ok(all)
    }

    /// The next use starts with a new connection.
    pub fn disconnect(&self) {
        self.connection.take();
    }

    async fn begin(&self, mode: TransactionMode) -> Result<(Transaction, [ObjectStore; 2]), Fault> {
        let known = self.connection.borrow().clone();
        let connection = match known {
            Some(connection) => connection,
            None => {
                let stores = STORES.into_iter().map(ObjectStoreBuilder::new);
                Rc::new(
                    stores
                        .fold(DatabaseBuilder::new(self.name).version(1), DatabaseBuilder::add_object_store)
                        .build()
                        .await?,
                )
            }
        };
        let transaction = connection.transaction(&STORES, mode)?;
        self.connection.replace(Some(connection));
        let stores = [transaction.object_store(STORES[0])?, transaction.object_store(STORES[1])?];
        Ok((transaction, stores))
    }
}

fn drafts_key(key: &str) -> JsValue {
    format!("{key}-draft").into()
}

/// It is stored as an array of its fields.
impl Summary {
    fn to_value(&self) -> JsValue {
        serde_wasm_bindgen::to_value(&(&self.key, &self.name, self.steps, self.time, self.undone))
            .unwrap_or_default()
    }

    fn from_value(value: JsValue) -> Option<Summary> {
        let (key, name, steps, time, undone) = serde_wasm_bindgen::from_value(value).ok()?;
        Some(Summary { key, name, steps, time, undone })
    }
}

impl Fault {
    fn of(error: &JsValue) -> Fault {
        let is_full =
            error.dyn_ref::<DomException>().is_some_and(|error| error.name() == "QuotaExceededError");
        if is_full { Fault::Full } else { Fault::Blocked }
    }

    pub fn cause(self) -> &'static str {
        match self {
            Fault::Full => "this browser's storage is full",
            Fault::Blocked => "this browser's storage is blocked",
        }
    }
}

impl From<idb::Error> for Fault {
    fn from(error: idb::Error) -> Fault {
        match error {
            idb::Error::UpdateFailed(error) => Fault::of(&error),
            idb::Error::DomException(error) => Fault::of(&error),
            _ => Fault::Blocked,
        }
    }
}
