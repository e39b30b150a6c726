//! Short texts that the browser keeps. Either store may be blocked or full.

use leptos::prelude::window;

#[derive(Clone, Copy)]
pub enum Storage {
    /// By all tabs.
    Shared,
    /// A reload keeps it, and a duplicate of the tab inherits it.
    Tab,
}

impl Storage {
    pub fn get(self, name: &str) -> Option<String> {
        self.open()?.get_item(name).ok()?
    }

    /// Says whether it was kept.
    pub fn set(self, name: &str, value: &str) -> bool {
        self.open().is_some_and(|storage| storage.set_item(name, value).is_ok())
    }

    fn open(self) -> Option<web_sys::Storage> {
        match self {
            Storage::Shared => window().local_storage().ok()?,
            Storage::Tab => window().session_storage().ok()?,
        }
    }
}
