//! `window.reknit`, for embedding and for tests. Each call goes through the same actions as the mouse.

use super::app::App;
use crate::editor::{Action, Combine, PatternAction, Query, Tone};
use crate::machine::profile::OnMachines;
use crate::machine::{Id, actual_text, stats};
use crate::pattern::Language;
use crate::schedule::Rule;
use js_sys::{Array, Error, Object, Promise, Reflect};
use leptos::prelude::window;
use serde::Serialize;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;

type Answer = Result<JsValue, JsValue>;
type Call = fn(App, JsValue, JsValue) -> Answer;

#[derive(Serialize)]
struct Listed {
    id: Id,
    text: String,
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

pub fn install(app: App) {
    let calls: [(&str, Call); 7] = [
        ("open", open),
        ("instructions", instructions),
        ("locate", locate),
        ("select", select),
        ("apply", apply),
        ("stats", totals),
        ("knitout", |app, _, _| Ok(app.read(|editor| actual_text(editor.program())).into())),
    ];
    let api = Object::new();
    for (name, call) in calls {
        let function = Closure::<dyn Fn(JsValue, JsValue) -> Answer>::new(move |a, b| call(app, a, b));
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
fn perform(app: App, action: Action) -> Answer {
    let before = app.read(|editor| editor.revision());
    app.canvases.measure(app);
    app.send(action);
    let finished = async move {
        app.idle().await;
        app.canvases.draw(app);
        app.read(|editor| {
            let (applied, verdict) = (editor.revision() != before, editor.verdict());
            let reason = (!applied || verdict.tone == Tone::Warning).then_some(verdict.text.as_str());
            cross(&Applied { applied, reason })
        })
    };
    Ok(future_to_promise(finished).into())
}

fn open(app: App, text: JsValue, name: JsValue) -> Answer {
    let text = text.as_string().ok_or_else(|| Error::new("open takes the file's text as a string"))?;
    let name = name.as_string().unwrap_or_else(|| "program.k".to_owned());
    if Language::detect(&name, &text).is_some() {
        return perform(app, Action::Pattern(PatternAction::OpenCompiled(name, text)));
    }
    perform(app, Action::Open { name, bytes: text.into_bytes() })
}

fn instructions(app: App, _: JsValue, _: JsValue) -> Answer {
    app.read(|editor| {
        let (program, source) = (editor.program(), editor.program().source());
        cross(&program.iter().map(|it| Listed { id: it.id, text: source.formal(it) }).collect::<Vec<_>>())
    })
}

fn totals(app: App, _: JsValue, _: JsValue) -> Answer {
    app.read(|editor| {
        let (plain, machines) = (cross(&stats(editor.program()))?, cross(&OnMachines::of(editor.program()))?);
        Ok(Object::assign(plain.unchecked_ref::<Object>(), machines.unchecked_ref::<Object>()).into())
    })
}

fn locate(app: App, id: JsValue, _: JsValue) -> Answer {
    let id = id_of(id)?;
    app.canvases.measure(app);
    app.send(Action::Reveal(id));
    let pixel = app.read(|editor| editor.program().position(id).map(|position| editor.pixel_of(position)));
    let at = pixel.and_then(|pixel| app.canvases.to_client(pixel));
    let at = at.ok_or_else(|| Error::new("no instruction has this id"))?;
    cross(&Located { x: at.x, y: at.y })
}

fn select(app: App, ids: JsValue, _: JsValue) -> Answer {
    let ids = ids.dyn_into::<Array>().map_err(|_| Error::new("select takes an array of ids"))?;
    app.send(Action::Select(Query::Ids(ids.iter().map(id_of).collect::<Result<_, _>>()?), Combine::Replace));
    Ok(JsValue::UNDEFINED)
}

fn apply(app: App, rule: JsValue, _: JsValue) -> Answer {
    let name = rule.as_string().unwrap_or_default();
    match Rule::from_name(&name) {
        Some(rule) => perform(app, Action::Apply(rule)),
        None if name == "optimize" => perform(app, Action::Optimize { selection: false }),
        None => {
            let reason = format!("The rules are {} and optimize.", Rule::ALL.map(Rule::name).join(", "));
            Ok(Promise::resolve(&cross(&Applied { applied: false, reason: Some(&reason) })?).into())
        }
    }
}
