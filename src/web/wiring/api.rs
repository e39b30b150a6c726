//! `window.reknit`, for embedding and for tests. Each call goes through the same actions as the mouse.

use super::screen::Screen;
use crate::editor::{Action, Combine, PatternAction, Query, Tone};
use crate::machine::profile::OnMachines;
use crate::machine::{Id, Pass, actual_text, stats};
use crate::pattern::Language;
use crate::scene::Axis;
use crate::schedule::Rule;
use crate::web::handle::EditorHandle;
use js_sys::{Array, Error, Object, Promise, Reflect};
use leptos::prelude::window;
use serde::Serialize;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;

type Answer = Result<JsValue, JsValue>;

/// What a call works on.
#[derive(Clone, Copy)]
struct Page {
    editor: EditorHandle,
    screen: Screen,
}

type Call = fn(Page, JsValue, JsValue) -> Answer;

#[derive(Serialize)]
struct Listed {
    id: Id,
    text: String,
}

#[derive(Serialize)]
struct ListedPass {
    ids: Vec<Id>,
}

#[derive(Serialize)]
struct Located {
    x: f64,
    y: f64,
}

#[derive(Serialize)]
struct Applied<'a> {
    applied: bool,
    reason: Option<&'a str>,
}

pub fn install(editor: EditorHandle, screen: Screen) {
    let page = Page { editor, screen };
    let calls: &[(&str, Call)] = &[
        ("open", open),
        ("instructions", instructions),
        ("locate", locate),
        ("select", select),
        ("passes", passes),
        ("selection", selection),
        ("rows", rows),
        ("apply", apply),
        ("stats", totals),
        ("knitout", |page, _, _| Ok(page.editor.read(|editor| actual_text(editor.program())).into())),
    ];
    let api = Object::new();
    for &(name, call) in calls {
        let function = Closure::<dyn Fn(JsValue, JsValue) -> Answer>::new(move |a, b| call(page, a, b));
        let _ = Reflect::set(&api, &name.into(), &function.into_js_value());
    }
    let _ = Reflect::set(&window(), &"reknit".into(), &api);
}

fn cross(value: &impl Serialize) -> Answer {
    Ok(serde_wasm_bindgen::to_value(value)?)
}

fn id_of(value: JsValue) -> Result<Id, JsValue> {
    let number = value.as_f64().filter(|&number| number == f64::from(number as u32));
    number
        .map(|number| Id(number as u32))
        .ok_or_else(|| Error::new("an id is a number from instructions()").into())
}

/// Sends `action`, waits for any long work, draws, and says whether the program changed.
fn perform(page: Page, action: Action) -> Answer {
    let before = page.editor.read(|editor| editor.work.revision());
    page.screen.measure();
    page.editor.send(action);
    let finished = async move {
        page.editor.idle().await;
        page.screen.draw();
        page.editor.read(|editor| {
            let (applied, verdict) = (editor.work.revision() != before, editor.status.verdict());
            let reason = (!applied || verdict.tone == Tone::Warning).then_some(verdict.text.as_str());
            cross(&Applied { applied, reason })
        })
    };
    Ok(future_to_promise(finished).into())
}

fn open(page: Page, text: JsValue, name: JsValue) -> Answer {
    let text = text.as_string().ok_or_else(|| Error::new("open takes the file's text as a string"))?;
    let name = name.as_string().unwrap_or_else(|| "program.k".to_owned());
    if Language::detect(&name, &text).is_some() {
        return perform(page, Action::Pattern(PatternAction::OpenCompiled(name, text)));
    }
    perform(page, Action::Open { name, bytes: text.into_bytes() })
}

fn instructions(page: Page, _: JsValue, _: JsValue) -> Answer {
    page.editor.read(|editor| {
        let (program, source) = (editor.program(), editor.program().source());
        cross(&program.iter().map(|it| Listed { id: it.id, text: source.formal(it) }).collect::<Vec<_>>())
    })
}

fn passes(page: Page, _: JsValue, _: JsValue) -> Answer {
    page.editor.read(|editor| {
        let listed = |pass: &Pass| ListedPass {
            ids: editor.program().range(pass.start..pass.end).map(|it| it.id).collect(),
        };
        cross(&editor.work.passes().list().iter().map(listed).collect::<Vec<_>>())
    })
}

fn selection(page: Page, _: JsValue, _: JsValue) -> Answer {
    page.editor.read(|editor| {
        let selected = editor.focus.selection().positions().iter().filter_map(|&at| editor.program().get(at));
        cross(&selected.map(|instruction| instruction.id).collect::<Vec<_>>())
    })
}

fn rows(page: Page, axis: JsValue, _: JsValue) -> Answer {
    let axis = match axis.as_string().as_deref() {
        Some("passes") => Axis::Passes,
        Some("instructions") => Axis::Instructions,
        _ => return Err(Error::new(r#"rows takes "passes" or "instructions""#).into()),
    };
    if page.editor.read(|editor| editor.camera.axis()) != axis {
        page.screen.measure();
        page.editor.send(Action::ShowRows(Some(axis)));
        page.screen.draw();
    }
    Ok(JsValue::UNDEFINED)
}

fn totals(page: Page, _: JsValue, _: JsValue) -> Answer {
    page.editor.read(|editor| {
        let (plain, machines) = (cross(&stats(editor.program()))?, cross(&OnMachines::of(editor.program()))?);
        Ok(Object::assign(plain.unchecked_ref::<Object>(), machines.unchecked_ref::<Object>()).into())
    })
}

fn locate(page: Page, id: JsValue, _: JsValue) -> Answer {
    let id = id_of(id)?;
    page.screen.measure();
    page.editor.send(Action::Reveal(id));
    let pixel =
        page.editor.read(|editor| editor.program().position(id).map(|position| editor.pixel_of(position)));
    let at = pixel.and_then(|pixel| page.screen.in_window(pixel));
    let at = at.ok_or_else(|| Error::new("no instruction has this id"))?;
    cross(&Located { x: at.x, y: at.y })
}

fn select(page: Page, ids: JsValue, _: JsValue) -> Answer {
    let ids = ids.dyn_into::<Array>().map_err(|_| Error::new("select takes an array of ids"))?;
    page.editor
        .send(Action::Select(Query::Ids(ids.iter().map(id_of).collect::<Result<_, _>>()?), Combine::Replace));
    Ok(JsValue::UNDEFINED)
}

fn apply(page: Page, rule: JsValue, _: JsValue) -> Answer {
    let name = rule.as_string().unwrap_or_default();
    match Rule::from_name(&name) {
        Some(rule) => perform(page, Action::Apply(rule)),
        None if name == "optimize" => perform(page, Action::Optimize { selection: false }),
        None if name == "repeat" => perform(page, Action::Repeat),
        None => {
            let reason =
                format!("The rules are {}, optimize and repeat.", Rule::ALL.map(Rule::name).join(", "));
            Ok(Promise::resolve(&cross(&Applied { applied: false, reason: Some(&reason) })?).into())
        }
    }
}
