//! Files coming into the page: chosen, dropped, pasted, or offered by `reknit edit`.

use crate::editor::{Action, PASTED, Verdict};
use crate::web::browser::events::{is_in_a_field, listen};
use crate::web::browser::{address, files};
use crate::web::handle::EditorHandle;
use leptos::prelude::window;
use leptos::task::spawn_local;
use web_sys::{ClipboardEvent, DataTransfer, DragEvent, Event, File};

/// Makes an action of a file's name and bytes.
pub type FileUse = fn(String, Vec<u8>) -> Action;

pub const OPEN: FileUse = |name, bytes| Action::Open { name, bytes };

pub fn read_file(editor: EditorHandle, file: File, then: FileUse) {
    spawn_local(async move {
        let name = file.name();
        match files::read(&file.into()).await {
            Ok(bytes) => editor.send(then(name, bytes)),
            Err(cause) => {
                editor.send(Action::ShowDialog(None));
                editor.say(Verdict::refused(&format!("could not read {name}: {cause}")));
            }
        }
    });
}

/// Says whether the address names a file. It is then cleared, so that a reload keeps the user's work.
pub async fn open_offered(editor: EditorHandle) -> bool {
    let Some(name) = address::query("open") else { return false };
    match files::fetch("opened").await {
        Some(bytes) => editor.send(OPEN(name, bytes)),
        None => {
            editor.say(Verdict::refused(&format!("could not fetch {name}; is `reknit edit` still running?")))
        }
    }
    address::replace("");
    true
}

pub fn accept_drops_and_pastes(editor: EditorHandle) {
    listen(&window(), "dragover", |event: &Event| {
        if !is_in_a_field(event) {
            event.prevent_default();
        }
    });
    listen(&window(), "drop", move |event: &DragEvent| receive(editor, event, event.data_transfer()));
    listen(&window(), "paste", move |event: &ClipboardEvent| receive(editor, event, event.clipboard_data()));
}

fn receive(editor: EditorHandle, event: &Event, data: Option<DataTransfer>) {
    let Some(data) = data else { return };
    let text = data.get_data("text/plain").unwrap_or_default();
    // Word processors and spreadsheets copy a picture of the text along with it.
    let is_wanted = |file: &File| text.is_empty() || !file.type_().starts_with("image/");
    match data.files().and_then(|files| files.get(0)).filter(is_wanted) {
        Some(file) => read_file(editor, file, OPEN),
        None if is_in_a_field(event) || text.trim().is_empty() => return,
        None => editor.send(OPEN(PASTED.to_owned(), text.into_bytes())),
    }
    event.prevent_default();
}
