//! The browser services, in a real browser.

use super::database::{Database, Record, Summary};
use super::events::{SizeWatcher, Wheel, is_in_a_field, listen};
use super::paint::{paint, unseen_canvas};
use super::storage::Storage;
use super::worker::Worker;
use super::{address, files, text_area};
use crate::diagnostic::Span;
use crate::scene::{Colour, Point, Rect, Scene, Shape};
use futures::StreamExt;
use futures::channel::mpsc::unbounded;
use gloo_file::{Blob, File, ObjectUrl};
use leptos::prelude::{document, window};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use wasm_bindgen_test::wasm_bindgen_test;
use web_sys::{
    CanvasRenderingContext2d, Event, HtmlElement, HtmlTextAreaElement, WheelEvent, WheelEventInit,
};

fn add_to_page<E: JsCast>(tag: &str) -> E {
    let element = document().create_element(tag).unwrap();
    document().body().unwrap().append_child(&element).unwrap();
    element.unchecked_into()
}

fn summary(key: &str, time: f64) -> Summary {
    Summary { key: key.to_owned(), name: "écharpe.k".to_owned(), steps: 2, time, undone: 1 }
}

#[wasm_bindgen_test]
fn the_two_stores_keep_their_own_texts() {
    assert!(Storage::Tab.set("colour", "écru") && Storage::Shared.set("colour", "navy"));
    assert_eq!([Storage::Tab, Storage::Shared].map(|store| store.get("colour").unwrap()), ["écru", "navy"]);
    assert_eq!(Storage::Tab.get("gauge"), None);
}

#[wasm_bindgen_test]
fn a_text_too_large_to_keep_is_reported() {
    assert!(!Storage::Tab.set("large", &"k".repeat(12 << 20)));
    assert_eq!(Storage::Tab.get("large"), None);
}

#[wasm_bindgen_test]
async fn a_record_comes_back_as_it_was_last_written() {
    let database = Database::named("round-trip");
    let mut record = Record { json: "{}".to_owned(), drafts: vec![("a.k".to_owned(), "knit +".to_owned())] };
    for _ in 0..2 {
        database.write(&summary("a", 1.0), &record).await.unwrap();
        database.disconnect();
        assert_eq!(database.read("a").await.as_ref(), Some(&record));
        record.drafts.clear();
    }
    assert_eq!(database.summaries().await, Ok(vec![summary("a", 1.0)]));
    assert_eq!(database.read("b").await, None);
}

#[wasm_bindgen_test]
async fn only_the_latest_thirty_records_stay() {
    let (database, record) = (Database::named("latest"), Record { json: String::new(), drafts: Vec::new() });
    for time in 0..32 {
        database.write(&summary(&time.to_string(), time.into()), &record).await.unwrap();
    }
    let times: Vec<i32> = database.summaries().await.unwrap().iter().map(|it| it.time as i32).collect();
    assert_eq!(times, Vec::from_iter((2..32).rev()));
    assert!(database.read("1").await.is_none() && database.read("2").await.is_some());
}

#[wasm_bindgen_test]
fn the_address_is_read_and_replaced_with_no_new_history() {
    let history = window().history().unwrap();
    let length = history.length();
    history.replace_state_with_url(&JsValue::NULL, "", Some("?open=my%20scarf.k")).unwrap();
    assert_eq!(address::query("open").as_deref(), Some("my scarf.k"));
    address::replace("#part");
    assert_eq!((address::query("open"), address::fragment()), (None, "#part".to_owned()));
    address::replace("");
    assert_eq!((address::fragment(), history.length()), (String::new(), length));
}

#[wasm_bindgen_test]
async fn files_are_read_and_fetched_byte_for_byte() {
    let bytes = b"\xff\xfek\0\r\n".to_vec();
    let file = File::new("odd.k", &bytes[..]);
    assert_eq!(files::read(&file).await.as_ref(), Ok(&bytes));
    assert_eq!(files::fetch(&ObjectUrl::from(file)).await, Some(bytes));
    assert_eq!(files::fetch("no-such-file").await, None);
}

async fn first_reply<R: DeserializeOwned + 'static>(script: &str) -> Result<R, String> {
    let script = ObjectUrl::from(Blob::new_with_options(script, Some("text/javascript")));
    let (sender, mut replies) = unbounded();
    let worker = Worker::start(&script, move |reply| _ = sender.unbounded_send(reply))?;
    worker.post(&("rib", 7_u32))?;
    replies.next().await.unwrap()
}

#[wasm_bindgen_test]
async fn a_worker_answers_or_says_why_it_cannot() {
    assert_eq!(
        first_reply("onmessage = ({ data }) => postMessage(data)").await,
        Ok(("rib".to_owned(), 7_u32))
    );
    assert!(
        first_reply::<(String, u32)>("onmessage = () => postMessage(new Uint8Array([9]))").await.is_err()
    );
    assert_eq!(
        first_reply::<u32>("import './missing.js'").await,
        Err("the worker stopped, or could not start".into())
    );
}

#[wasm_bindgen_test]
fn a_span_is_selected_by_characters_and_not_by_code_units() {
    let area: HtmlTextAreaElement = add_to_page("textarea");
    area.set_value("🧶\n🧶 knit f1");
    text_area::select(&area, Span { line: 2, column: 3, length: 4 });
    assert_eq!((area.selection_start(), area.selection_end()), (Ok(Some(6)), Ok(Some(10))));
    area.remove();
}

#[wasm_bindgen_test]
fn a_scene_is_painted_at_the_screens_density() {
    let (canvas, red, white) = (unseen_canvas(), Colour([255, 0, 0, 255]), Colour([255; 4]));
    let mut scene = Scene::new(20.0, 10.0, white);
    scene.push(Shape::rect(Rect { left: 10.0, top: 0.0, right: 20.0, bottom: 10.0 }, 0.0).filled(red));
    paint(&canvas, &scene, 2.0);
    let context: CanvasRenderingContext2d = canvas.get_context("2d").unwrap().unwrap().unchecked_into();
    let pixels = context.get_image_data(19.0, 5.0, 2.0, 1.0).unwrap().data();
    assert_eq!((canvas.width(), canvas.height(), pixels.0), (40, 20, [white.0, red.0].concat()));
}

#[wasm_bindgen_test]
fn the_wheel_pans_and_with_ctrl_it_zooms() {
    let turn = WheelEventInit::new();
    let meaning = || Wheel::of(&WheelEvent::new_with_event_init_dict("wheel", &turn).unwrap());
    turn.set_delta_y(20.0);
    assert_eq!(meaning(), Wheel::Pan(Point::new(0.0, -20.0)));
    turn.set_shift_key(true);
    assert_eq!(meaning(), Wheel::Pan(Point::new(-20.0, 0.0)));
    turn.set_ctrl_key(true);
    assert!(matches!(meaning(), Wheel::Zoom { factor, .. } if factor < 1.0));
}

#[wasm_bindgen_test]
async fn an_event_knows_whether_it_is_in_a_field() {
    for (tag, expected) in [("textarea", true), ("button", false)] {
        let (element, (sender, mut heard)) = (add_to_page::<HtmlElement>(tag), unbounded());
        listen(&element, "click", move |event: &Event| _ = sender.unbounded_send(is_in_a_field(event)));
        element.click();
        assert_eq!(heard.next().await, Some(expected), "{tag}");
        element.remove();
    }
}

#[wasm_bindgen_test]
async fn a_watcher_reports_each_size() {
    let (element, (sender, mut sizes)) = (add_to_page::<HtmlElement>("div"), unbounded());
    let _watcher = SizeWatcher::new(&element, move |size| _ = sender.unbounded_send(size));
    for width in [30.0, 50.0] {
        element.set_attribute("style", &format!("width:{width}px;height:10px")).unwrap();
        assert_eq!(sizes.next().await, Some(Point::new(width, 10.0)));
    }
    element.remove();
}
