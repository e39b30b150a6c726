//! The one editor of the page: actions go in, and its effects are carried out.

use super::canvas::Canvases;
use super::storage::Storage;
use super::worker::Jobs;
use super::{files, links};
use crate::editor::{Action, Editor, Effect as Request};
use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use rustc_hash::FxHasher;
use send_wrapper::SendWrapper;
use std::cell::RefCell;
use std::hash::Hasher;
use std::ops::Deref;

/// How long the user must pause before a large program's text and findings catch up, in milliseconds.
const PAUSE: u32 = 250;

/// A handle to the page's state, which lasts as long as the page. Leptos wants it `Send`; there is one thread.
#[derive(Clone, Copy)]
pub struct App(&'static SendWrapper<Parts>);

pub struct Parts {
    editor: RefCell<Editor>,
    pub canvases: Canvases,
    pub jobs: Jobs,
    pub storage: Storage,
    pub patterns: super::pattern::Patterns,
    /// Fires after any action that does more than pan, zoom or hover.
    changed: ArcTrigger,
    /// Fires when the hovered instruction changes.
    pub hovered: ArcTrigger,
    catch_up: RefCell<Option<Timeout>>,
    /// Called once no long work is running.
    waiting: RefCell<Vec<js_sys::Function>>,
}

impl Deref for App {
    type Target = Parts;

    fn deref(&self) -> &Parts {
        self.0
    }
}

impl App {
    pub fn start() -> App {
        App(Box::leak(Box::new(SendWrapper::new(Parts {
            editor: RefCell::default(),
            canvases: Canvases::default(),
            jobs: Jobs::default(),
            storage: Storage::new(),
            patterns: Default::default(),
            changed: ArcTrigger::new(),
            hovered: ArcTrigger::new(),
            catch_up: RefCell::default(),
            waiting: RefCell::default(),
        }))))
    }

    pub fn read<T>(self, look: impl FnOnce(&Editor) -> T) -> T {
        look(&self.editor.borrow())
    }

    /// Reads, and has the effect or view that asks run again after each change.
    pub fn watch<T>(self, look: impl FnOnce(&Editor) -> T) -> T {
        self.changed.track();
        self.read(look)
    }

    /// A part of the page that is kept in step with the editor.
    pub fn show(self, part: fn(App, &Editor) -> AnyView) -> AnyView {
        super::widgets::live(move || self.watch(|editor| part(self, editor)))
    }

    /// The same for a part that seldom changes. It is made again only when `key` does, which may hash anything.
    pub fn show_by(self, key: fn(&Editor, &mut FxHasher), part: fn(App, &Editor) -> AnyView) -> AnyView {
        let version = Memo::new(move |_| {
            let mut hasher = FxHasher::default();
            self.watch(|editor| key(editor, &mut hasher));
            hasher.finish()
        });
        super::widgets::live(move || {
            version.get();
            self.read(|editor| part(self, editor))
        })
    }

    pub fn send(self, action: Action) {
        if matches!(
            action,
            Action::Open { .. } | Action::OpenExample(_) | Action::UseDraft | Action::Lesson(_)
        ) {
            self.storage.save_now(self);
        }
        let hovered = self.read(Editor::hovered);
        let response = self.editor.borrow_mut().dispatch(action);
        for request in response.effects {
            self.carry_out(request);
        }
        if response.is_notable {
            self.changed.notify();
        }
        if self.read(Editor::hovered) != hovered {
            self.hovered.notify();
        }
        if response.needs_drawing {
            self.canvases.draw_soon(self);
        }
        if self.read(|editor| editor.busy().is_none()) {
            for resolve in self.waiting.take() {
                let _ = resolve.call0(&resolve);
            }
        }
    }

    pub async fn idle(self) {
        if self.read(|editor| editor.busy().is_some()) {
            let done = js_sys::Promise::new(&mut |resolve, _| self.waiting.borrow_mut().push(resolve));
            let _ = wasm_bindgen_futures::JsFuture::from(done).await;
        }
    }

    fn carry_out(self, request: Request) {
        match request {
            Request::Run(job) => self.jobs.run(self, job),
            Request::StopJobs => self.jobs.stop_awaited(self),
            Request::CatchUpLater => {
                self.catch_up.replace(Some(Timeout::new(PAUSE, move || self.send(Action::CatchUp))));
            }
            Request::Autosave => self.storage.save_soon(self),
            Request::Download { name, text } => files::download(&name, &text),
            Request::CopyLink(work) => wasm_bindgen_futures::spawn_local(links::copy(self, work)),
            Request::Pattern(effect) => super::pattern::carry_out(self, effect),
            Request::Animate(offsets) => self.canvases.animate(offsets),
        }
    }
}
