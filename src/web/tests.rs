//! `window.reknit`, called from JavaScript on the whole page.

use super::components::App;
use js_sys::{Function, JSON, Promise};
use serde_json::{Value, json};
use std::sync::Once;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

wasm_bindgen_test_configure!(run_in_browser);

/// Two tucks, and a loop that goes to the back bed and comes home.
const PROGRAM: &str =
    ";!knitout-2\n;;Carriers: 1 2 3\nin 3\ntuck + f1 3\ntuck + f2 3\nout 3\nxfer f1 b1\nxfer b1 f1\n";

/// What the body of an async function gives, with `PROGRAM` just opened. The page is started once.
async fn run(body: &str) -> Value {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| leptos::mount::mount_to_body(App));
    let script = format!(
        "return (async () => {{
            const opened = await reknit.open(program, 'tucks.k');
            const ids = (word) => reknit.instructions().filter(({{ text }}) => text.startsWith(word)).map(({{ id }}) => id);
            {body}
        }})()"
    );
    let promise = Function::new_with_args("program", &script).call1(&JsValue::NULL, &PROGRAM.into()).unwrap();
    let result = JsFuture::from(Promise::from(promise)).await.unwrap();
    serde_json::from_str(&String::from(JSON::stringify(&result).unwrap())).unwrap()
}

#[wasm_bindgen_test]
async fn an_opened_program_is_listed_counted_and_written_back() {
    let got = run("return [opened, ids('tuck').length, reknit.stats(), reknit.knitout()]").await;
    assert_eq!([&got[0], &got[1], &got[3]], [&json!({ "applied": true }), &json!(2), &json!(PROGRAM)]);
    assert_eq!([&got[2]["passes"], &got[2]["xfers"], &got[2]["stitches"]], [3, 2, 2]);
    assert!(got[2]["kniterate"]["passes"].as_u64() > Some(3), "{got}");
}

#[wasm_bindgen_test]
async fn a_bad_text_gives_its_reason_and_leaves_the_work() {
    let got = run("return [await reknit.open(program + 'knit + f1 9\\n'), reknit.knitout()]").await;
    assert_eq!([&got[0]["applied"], &got[1]], [&json!(false), &json!(PROGRAM)]);
    assert!(got[0]["reason"].as_str().unwrap().contains("ine 9"), "{got}");
}

#[wasm_bindgen_test]
async fn a_rule_applies_to_the_selection_or_says_why_not() {
    let got = run("reknit.select(ids('tuck'));
        const refused = await reknit.apply('swap');
        reknit.select(ids('xfer'));
        return [refused, await reknit.apply('squish'), reknit.stats().xfers]")
    .await;
    assert_eq!([&got[0]["applied"], &got[1]["applied"], &got[2]], [&json!(false), &json!(true), &json!(0)]);
    assert!(got[0]["reason"].as_str().unwrap().contains("carrier 3"), "{got}");
}

#[wasm_bindgen_test]
async fn optimize_applies_once_and_an_unknown_rule_lists_the_known() {
    let got = run("const all = [];
        for (const rule of ['optimize', 'optimize', 'unravel']) all.push(await reknit.apply(rule));
        return [all.map(({ applied }) => applied), reknit.stats().passes, all[2].reason]")
    .await;
    assert_eq!([&got[0], &got[1]], [&json!([true, false, false]), &json!(1)]);
    assert!(got[2].as_str().unwrap().contains("conjugate-left"), "{got}");
}

#[wasm_bindgen_test]
async fn a_later_instruction_is_located_higher_up() {
    let got = run("return ids('xfer').map((id) => reknit.locate(id).y)").await;
    assert!(got[1].as_f64() < got[0].as_f64(), "{got}");
}

#[wasm_bindgen_test]
async fn wrong_arguments_throw() {
    let got = run("const calls = [() => reknit.open(7), () => reknit.select('all'), () => reknit.select([1.5]), () => reknit.locate(1e6)];
        return calls.map((call) => { try { call(); } catch (error) { return error.message; } })")
    .await;
    let expected = [
        "open takes the file's text as a string",
        "select takes an array of ids",
        "an id is a number from instructions()",
        "no instruction has this id",
    ];
    assert_eq!(got, json!(expected));
}
