//! Reading, fetching and downloading files.

use crate::text::check_size;
use gloo_file::{Blob, File, ObjectUrl};
use gloo_net::http::Request;
use gloo_timers::callback::Timeout;
use leptos::prelude::document;
use wasm_bindgen::prelude::*;
use web_sys::HtmlAnchorElement;

/// How long the browser has to start a download, in milliseconds.
const DOWNLOAD_TIME: u32 = 60_000;

/// A file that is too large is refused unread.
pub async fn read(file: &File) -> Result<Vec<u8>, String> {
    check_size(usize::try_from(file.size()).unwrap_or(usize::MAX)).map_err(|error| error.message)?;
    gloo_file::futures::read_as_bytes(file).await.map_err(|_| "it is a folder, or it has gone".to_owned())
}

pub async fn fetch(address: &str) -> Option<Vec<u8>> {
    Request::get(address).send().await.ok().filter(|response| response.ok())?.binary().await.ok()
}

pub fn download(name: &str, text: &str) {
    // With a type of text, browsers would add ".txt" to the name.
    let address = ObjectUrl::from(Blob::new_with_options(text, Some("application/octet-stream")));
    let link: HtmlAnchorElement = document().create_element("a").unwrap_throw().unchecked_into();
    link.set_href(&address);
    link.set_download(name);
    link.click();
    Timeout::new(DOWNLOAD_TIME, move || drop(address)).forget();
}
