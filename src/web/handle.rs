//! The page's one editor, as components and services get it from the context.

use crate::editor::{Action, Editor, PatternAction, Response, Verdict};
use futures::channel::oneshot;
use leptos::prelude::*;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub struct EditorHandle {
    /// Notifies after any action that does more than pan, zoom or hover.
    editor: RwSignal<Editor, LocalStorage>,
    /// Notifies after those too.
    looked: Trigger,
    host: StoredValue<Option<Rc<dyn Host>>, LocalStorage>,
    waiting: StoredValue<Vec<oneshot::Sender<()>>>,
}

/// Does what the editor cannot do itself.
pub trait Host {
    fn before(&self, action: &Action);
    fn after(&self, response: Response);
}

pub fn use_editor() -> EditorHandle {
    expect_context()
}

impl EditorHandle {
    pub fn new() -> EditorHandle {
        EditorHandle {
            editor: RwSignal::new_local(Editor::default()),
            looked: Trigger::new(),
            host: StoredValue::new_local(None),
            waiting: StoredValue::default(),
        }
    }

    pub fn set_host(self, host: impl Host + 'static) {
        self.host.set_value(Some(Rc::new(host)));
    }

    /// Reads once.
    pub fn read<T>(self, look: impl FnOnce(&Editor) -> T) -> T {
        self.editor.with_untracked(look)
    }

    /// Reads, and has the effect or view that asks run again after each change.
    pub fn watch<T>(self, look: impl FnOnce(&Editor) -> T) -> T {
        self.editor.with(look)
    }

    /// A value that is kept in step with the editor, and notifies only when it differs.
    pub fn memo<T: PartialEq + Send + Sync + 'static>(
        self,
        look: impl Fn(&Editor) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| self.watch(&look))
    }

    /// The same for a value that a pan, a zoom or a hover can change.
    pub fn view_memo<T: PartialEq + Send + Sync + 'static>(
        self,
        look: impl Fn(&Editor) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| {
            self.looked.track();
            self.read(&look)
        })
    }

    pub fn send(self, action: Action) {
        let Some(host) = self.host.try_get_value().flatten() else { return };
        host.before(&action);
        let dispatch = |editor: &mut Editor| {
            let response = editor.dispatch(action);
            (response.is_notable, response)
        };
        let Some(response) = self.editor.try_maybe_update(dispatch) else { return };
        if response.needs_drawing {
            self.looked.notify();
        }
        host.after(response);
        if !self.is_busy() {
            self.waiting.write_value().drain(..).for_each(|waiter| _ = waiter.send(()));
        }
    }

    pub fn send_pattern(self, action: PatternAction) {
        self.send(Action::Pattern(action));
    }

    pub fn say(self, verdict: Verdict) {
        self.send(Action::Say(verdict));
    }

    /// Ends once no long work is awaited.
    pub async fn idle(self) {
        if self.is_busy() {
            let (sender, receiver) = oneshot::channel();
            self.waiting.write_value().push(sender);
            let _ = receiver.await;
        }
    }

    fn is_busy(self) -> bool {
        self.read(|editor| editor.jobs.busy().is_some())
    }
}
