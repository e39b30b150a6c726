//! Files coming into the page and leaving it: picker, drop, paste, address and download.

use super::app::App;
use super::browser::{listen, set_address};
use crate::editor::{Action, PASTED, Verdict, link};
use crate::text::check_size;
use gloo_timers::callback::Timeout;
use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{
    Blob, ClipboardEvent, DataTransfer, DragEvent, Element, Event, File, HtmlAnchorElement, HtmlInputElement,
    Response, Url, UrlSearchParams,
};

/// Makes an action of a file's name and bytes.
pub type Use = fn(String, Vec<u8>) -> Action;

pub const OPEN: Use = |name, bytes| Action::Open { name, bytes };

/// Opens what the address asks for, or else the work that was here last. The address is then cleared, so that a
/// reload keeps the user's work.
pub async fn open_first(app: App) {
    let search = window().location().search().unwrap_or_default();
    match UrlSearchParams::new_with_str(&search).ok().and_then(|query| query.get("open")) {
        Some(name) => {
            let failure =
                Verdict::refused(&format!("could not fetch {name}; is `reknit edit` still running?"));
            app.send(fetch_opened().await.map_or(Action::Say(failure), |bytes| OPEN(name, bytes)));
            set_address("");
        }
        None if open_link(app) => {}
        None => {
            super::progress::open_first(app).await;
            super::pattern::resume(app);
        }
    }
}

async fn fetch_opened() -> Result<Vec<u8>, JsValue> {
    let response: Response = JsFuture::from(window().fetch_with_str("opened")).await?.unchecked_into();
    if !response.ok() {
        return Err(response.into());
    }
    Ok(Uint8Array::new(&JsFuture::from(response.array_buffer()?).await?).to_vec())
}

fn open_link(app: App) -> bool {
    let fragment = window().location().hash().unwrap_or_default();
    let is_link = fragment.starts_with(link::PREFIX);
    if is_link {
        spawn_local(super::links::open(app, fragment));
        set_address("");
    }
    is_link
}

pub fn accept_from_outside(app: App) {
    let window = window();
    listen(&window, "hashchange", move |_| _ = open_link(app));
    listen(&window, "dragover", |event| {
        if !is_in_a_field(event) {
            event.prevent_default();
        }
    });
    listen(&window, "drop", move |event| {
        receive(app, event, event.unchecked_ref::<DragEvent>().data_transfer())
    });
    listen(&window, "paste", move |event| {
        receive(app, event, event.unchecked_ref::<ClipboardEvent>().clipboard_data());
    });
}

pub fn is_in_a_field(event: &Event) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| target.matches("input, textarea, select").unwrap_or(false))
}

fn receive(app: App, event: &Event, data: Option<DataTransfer>) {
    let Some(data) = data else { return };
    let text = data.get_data("text/plain").unwrap_or_default();
    // Word processors and spreadsheets copy a picture of the text along with it.
    let is_wanted = |file: &File| text.is_empty() || !file.type_().starts_with("image/");
    match data.files().and_then(|files| files.get(0)).filter(is_wanted) {
        Some(file) => spawn_local(read(app, file, OPEN)),
        None if is_in_a_field(event) || text.trim().is_empty() => return,
        None => app.send(OPEN(PASTED.to_owned(), text.into_bytes())),
    }
    event.prevent_default();
}

/// An unseen file input, which [`pick`] opens.
pub fn picker(app: App, id: &'static str, then: Use) -> AnyView {
    let chosen = move |event: Event| {
        let input: HtmlInputElement = event_target(&event);
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            spawn_local(read(app, file, then));
        }
        // Choosing the same file again must count as a change.
        input.set_value("");
    };
    view! { <input id=id type="file" hidden on:change=chosen /> }.into_any()
}

pub fn pick(id: &str) {
    document()
        .get_element_by_id(id)
        .into_iter()
        .for_each(|input| input.unchecked_ref::<HtmlInputElement>().click());
}

async fn read(app: App, file: File, then: Use) {
    let name = file.name();
    let bytes = match check_size(file.size() as usize) {
        Ok(()) => {
            JsFuture::from(file.array_buffer()).await.map_err(|_| "it is a folder, or it has gone".to_owned())
        }
        Err(error) => Err(error.message),
    };
    match bytes {
        Ok(buffer) => app.send(then(name, Uint8Array::new(&buffer).to_vec())),
        Err(cause) => {
            app.send(Action::ShowDialog(None));
            app.send(Action::Say(Verdict::refused(&format!("could not read {name}: {cause}"))));
        }
    }
}

pub fn download(name: &str, text: &str) {
    // With a type of text, browsers would add ".txt" to the name.
    let options = web_sys::BlobPropertyBag::new();
    options.set_type("application/octet-stream");
    let blob = Blob::new_with_str_sequence_and_options(&Array::of1(&text.into()), &options);
    let address = blob.and_then(|blob| Url::create_object_url_with_blob(&blob));
    let (Ok(address), Ok(link)) = (address, document().create_element("a")) else { return };
    let link: HtmlAnchorElement = link.unchecked_into();
    link.set_href(&address);
    link.set_download(name);
    link.click();
    Timeout::new(60_000, move || _ = Url::revoke_object_url(&address)).forget();
}
