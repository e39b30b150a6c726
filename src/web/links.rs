//! Share links. The browser's own deflate keeps the site small.

use super::app::App;
use crate::editor::{Action, Verdict, link};
use js_sys::{Array, Reflect, Uint8Array};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::Blob;

#[wasm_bindgen]
extern "C" {
    type CompressionStream;
    #[wasm_bindgen(constructor, catch)]
    fn new(format: &str) -> Result<CompressionStream, JsValue>;

    type DecompressionStream;
    #[wasm_bindgen(constructor, catch)]
    fn new(format: &str) -> Result<DecompressionStream, JsValue>;

    type Streamed;
    #[wasm_bindgen(method)]
    fn stream(blob: &Streamed) -> Streamed;
    #[wasm_bindgen(method, js_name = pipeThrough)]
    fn pipe_through(stream: &Streamed, transform: &JsValue) -> Streamed;

    #[wasm_bindgen(js_name = Response)]
    type Collector;
    #[wasm_bindgen(constructor, js_class = Response)]
    fn new(stream: &Streamed) -> Collector;
}

async fn transform(bytes: &[u8], through: Result<JsValue, JsValue>) -> Result<Uint8Array, JsValue> {
    let blob: Streamed =
        Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(bytes)))?.unchecked_into();
    let collected: web_sys::Response =
        Collector::new(&blob.stream().pipe_through(&through?)).unchecked_into();
    Ok(Uint8Array::new(&JsFuture::from(collected.array_buffer()?).await?))
}

pub async fn open(app: App, fragment: String) {
    let unpacked = async {
        let inflate = DecompressionStream::new("deflate").map(JsValue::from);
        let work = transform(&link::from_fragment(&fragment)?, inflate).await.map_err(|_| link::DAMAGED)?;
        link::check_size(work.length() as usize).map(|()| work.to_vec())
    };
    app.send(match unpacked.await {
        Ok(bytes) => Action::Open { name: "the link".to_owned(), bytes },
        Err(cause) => Action::Say(Verdict::refused(cause)),
    });
}

pub async fn copy(app: App, work: String) {
    let packed = async {
        link::check_size(work.len())?;
        let deflated = transform(work.as_bytes(), CompressionStream::new("deflate").map(JsValue::from)).await;
        link::to_fragment(
            &deflated.map_err(|_| "this browser cannot make a link; save a .reknit file")?.to_vec(),
        )
    };
    let fragment = match packed.await {
        Ok(fragment) => fragment,
        Err(cause) => return app.send(Action::Say(Verdict::refused(cause))),
    };
    let (location, navigator) = (window().location(), window().navigator());
    let link =
        [location.origin().unwrap_or_default(), location.pathname().unwrap_or_default(), fragment].concat();
    let has_clipboard = Reflect::has(&navigator, &"clipboard".into()).unwrap_or(false);
    if has_clipboard && JsFuture::from(navigator.clipboard().write_text(&link)).await.is_ok() {
        app.send(Action::Say(Verdict::note("copied a link that holds this program and its steps")));
    } else {
        let _ = window().prompt_with_message_and_default("Copy this link:", &link);
    }
}
