//! The few elements that the page is built from. Each is compiled once, which keeps the site small.

use super::app::App;
use crate::editor::Action;
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;

/// A view that is made again when a signal that it reads changes.
pub fn live(make: impl Fn() -> AnyView + 'static) -> AnyView {
    fn boxed(make: SendWrapper<Box<dyn Fn() -> AnyView>>) -> AnyView {
        (move || make()).into_any()
    }
    boxed(SendWrapper::new(Box::new(make)))
}

/// Runs again when a signal that it reads changes, and is given what it returned last.
pub fn effect<T: 'static>(run: impl Fn(Option<T>) -> T + 'static) {
    fn boxed(mut run: Box<dyn FnMut()>) {
        Effect::new(move |_| run());
    }
    let mut last = None;
    boxed(Box::new(move || last = Some(run(last.take()))));
}

pub fn nothing() -> AnyView {
    ().into_any()
}

pub fn element(tag: &'static str, class: &'static str, children: Vec<AnyView>) -> AnyView {
    leptos::html::custom(tag).class(class).child(children).into_any()
}

pub fn div(class: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <div class=class>{children}</div> }.into_any()
}

pub fn span(class: &'static str, text: impl Into<String>) -> AnyView {
    fn owned(class: &'static str, text: String) -> AnyView {
        view! { <span class=class>{text}</span> }.into_any()
    }
    owned(class, text.into())
}

pub fn paragraph(class: &'static str, text: impl Into<String>) -> AnyView {
    div(class, vec![span("", text)])
}

/// A message, with what it has in backticks set as code.
pub fn prose(class: &'static str, text: &str) -> AnyView {
    let is_paired = text.matches('`').count().is_multiple_of(2);
    let parts = text.split(|c| c == '`' && is_paired).zip(["", "code"].into_iter().cycle());
    element("span", class, parts.map(|(part, class)| span(class, part)).collect())
}

pub fn heading(text: &'static str) -> AnyView {
    view! { <h3>{text}</h3> }.into_any()
}

pub fn key(name: &'static str) -> AnyView {
    view! { <kbd>{name}</kbd> }.into_any()
}

pub struct Button {
    label: String,
    class: &'static str,
    tip: &'static str,
    /// For a button that stays down.
    is_pressed: Option<bool>,
}

impl Button {
    pub fn new(label: impl Into<String>) -> Button {
        Button { label: label.into(), class: "", tip: "", is_pressed: None }
    }

    pub fn class(self, class: &'static str) -> Button {
        Button { class, ..self }
    }

    pub fn tip(self, tip: &'static str) -> Button {
        Button { tip, ..self }
    }

    pub fn pressed(self, is_pressed: bool) -> Button {
        Button { is_pressed: Some(is_pressed), ..self }
    }

    pub fn sends(self, app: App, action: Action) -> AnyView {
        self.calls(Box::new(move || app.send(action.clone())))
    }

    pub fn calls(self, run: Box<dyn Fn()>) -> AnyView {
        let pressed = self.is_pressed.map(|is_pressed| if is_pressed { "true" } else { "false" });
        let tip = Some(self.tip).filter(|tip| !tip.is_empty());
        view! {
            <button type="button" class=self.class title=tip aria-pressed=pressed on:click=move |_| run()>
                {self.label}
            </button>
        }
        .into_any()
    }
}

/// A row of a list that leads somewhere. An anchor would lose the focus whenever its `href` was set again.
pub fn link(class: &'static str, children: Vec<AnyView>, run: Box<dyn Fn()>) -> AnyView {
    let current = class.contains("current").then_some("step");
    view! { <button role="link" class=class aria-current=current on:click=move |_| run()>{children}</button> }
        .into_any()
}

/// A labelled input, which [`value`] finds by its id. With a `range`, it takes a whole number in it.
pub fn field(id: &'static str, label: &'static str, initial: String, range: Option<(i32, i32)>) -> AnyView {
    let (kind, (least, most)) = (if range.is_some() { "number" } else { "text" }, range.unzip());
    let (least, most) = (least.map(|n| n.to_string()), most.map(|n| n.to_string()));
    view! {
        <label><span>{label}</span><input id=id type=kind value=initial min=least max=most required autocomplete="off" /></label>
    }
    .into_any()
}

/// A labelled list of values, each with its words.
pub fn choice(id: &'static str, label: &'static str, options: Vec<(String, String)>) -> AnyView {
    let option = |(value, words): (String, String)| view! { <option value=value>{words}</option> }.into_any();
    let options: Vec<AnyView> = options.into_iter().map(option).collect();
    view! { <label><span>{label}</span><select id=id>{options}</select></label> }.into_any()
}

/// What an input, a text area or a list now holds.
pub fn value(id: &str) -> String {
    let found =
        document().get_element_by_id(id).and_then(|it| js_sys::Reflect::get(&it, &"value".into()).ok());
    found.and_then(|value| value.as_string()).unwrap_or_default()
}

pub fn number(id: &str) -> i32 {
    let input = document().get_element_by_id(id).and_then(|found| found.dyn_into::<HtmlInputElement>().ok());
    input.map_or_else(|| value(id).parse().unwrap_or(0), |input| input.value_as_number() as i32)
}

/// Fields and a button, which sends the action that `read` makes of them.
pub fn form(app: App, fields: Vec<AnyView>, verb: &'static str, read: fn() -> Action) -> AnyView {
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        app.send(read());
    };
    view! { <form on:submit=submit>{fields}<button type="submit">{verb}</button></form> }.into_any()
}
