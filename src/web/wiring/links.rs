//! Links that hold work.

use crate::editor::{Action, Verdict, link};
use crate::web::browser::events::listen;
use crate::web::browser::{address, clipboard};
use crate::web::handle::EditorHandle;
use leptos::prelude::window;
use web_sys::Event;

pub fn follow_address(editor: EditorHandle) {
    listen(&window(), "hashchange", move |_: &Event| _ = open_from_address(editor));
}

/// Says whether the address is such a link. It is then cleared, so that a reload keeps the user's work.
pub fn open_from_address(editor: EditorHandle) -> bool {
    let fragment = address::fragment();
    if !fragment.starts_with(link::PREFIX) {
        return false;
    }
    address::replace("");
    match link::from_fragment(&fragment) {
        Ok(bytes) => editor.send(Action::Open { name: "the link".to_owned(), bytes }),
        Err(cause) => editor.say(Verdict::refused(cause)),
    }
    true
}

pub async fn copy(editor: EditorHandle, fragment: String) {
    let link = address::with_fragment(&fragment);
    if clipboard::write(&link).await {
        editor.say(Verdict::note("copied a link that holds this program and its steps"));
    } else {
        let _ = window().prompt_with_message_and_default("Copy this link:", &link);
    }
}
