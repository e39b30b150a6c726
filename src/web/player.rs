//! "See the passes": the player's dialog, and its clock.

use super::app::App;
use super::browser::{DARK, REDUCED_MOTION, matches_media};
use super::paint::paint;
use super::widgets::{Button, div, live, number, paragraph, prose, span};
use crate::editor::{Action, Dialog, Editor, LessonAction, Player, SPEEDS};
use crate::scene::Theme;
use leptos::prelude::*;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;

const CANVASES: [&str; 2] = ["beds-first", "beds-second"];
const SLIDER: &str = "player-pass";
/// A tab in the background gets no frames, and should not skip ahead when it comes back. In seconds.
const LONGEST_FRAME: f64 = 0.25;

thread_local! {
    /// Counts openings of the dialog, so that only the latest one's clock runs.
    static OPENINGS: Cell<u32> = const { Cell::new(0) };
}

#[derive(Clone)]
struct Stage {
    player: Rc<RefCell<Player>>,
    /// Fires when the words have changed.
    changed: ArcTrigger,
}

/// What the words and the pictures were last made for.
#[derive(Default, PartialEq)]
struct Shown {
    words: (usize, bool, bool, usize),
    time: f64,
    width: i32,
    is_dark: bool,
}

impl Stage {
    fn show(&self, part: impl Fn(&Stage, &Player) -> AnyView + 'static) -> AnyView {
        let stage = self.clone();
        live(move || {
            stage.changed.track();
            part(&stage, &stage.player.borrow())
        })
    }

    fn button(&self, button: Button, change: impl Fn(&mut Player) + 'static) -> AnyView {
        let player = self.player.clone();
        button.calls(Box::new(move || change(&mut player.borrow_mut())))
    }

    fn run(self, app: App, opening: u32, clock: f64, shown: Shown) {
        request_animation_frame(move || {
            if OPENINGS.get() != opening || app.read(Editor::dialog) != Some(Dialog::Player) {
                return;
            }
            let now = js_sys::Date::now();
            self.player.borrow_mut().advance(((now - clock) / 1000.0).clamp(0.0, LONGEST_FRAME));
            let shown = self.draw(app, &shown);
            self.run(app, opening, now, shown);
        });
    }

    fn draw(&self, app: App, before: &Shown) -> Shown {
        let player = self.player.borrow();
        let canvases = CANVASES.map(|id| document().get_element_by_id(id));
        let now = Shown {
            words: (player.pass_number(), player.is_playing, player.is_between_passes(), player.speed()),
            time: player.time(),
            width: canvases[0].as_ref().map_or(0, |canvas| canvas.client_width()),
            is_dark: matches_media(DARK),
        };
        if now != *before {
            for (track, canvas) in player.tracks.iter().zip(canvases.iter().flatten()) {
                let (width, height) = (f64::from(now.width.max(1)), f64::from(canvas.client_height().max(1)));
                let scene = player.scene(track, width, height, Theme::of(now.is_dark));
                paint(canvas.unchecked_ref(), &scene, window().device_pixel_ratio());
            }
        }
        if now.words != before.words {
            self.changed.notify();
            for slider in document().get_element_by_id(SLIDER).iter() {
                slider.unchecked_ref::<HtmlInputElement>().set_value(&player.pass_number().to_string());
            }
            if player.has_ended() {
                app.send(Action::Lesson(LessonAction::Watched));
            }
        }
        now
    }
}

pub fn opener(app: App) -> AnyView {
    let button = Button::new("See the passes").class("small").tip("Play the program on the beds (Shift+P)");
    button.sends(app, Action::ShowDialog(Some(Dialog::Player)))
}

pub fn body(app: App, editor: &Editor) -> Vec<AnyView> {
    let mut player = editor.player();
    player.is_playing = !matches_media(REDUCED_MOTION);
    let (count, length) = (player.tracks.len(), player.length());
    let stage = Stage { player: Rc::new(RefCell::new(player)), changed: ArcTrigger::new() };
    OPENINGS.set(OPENINGS.get() + 1);
    stage.clone().run(app, OPENINGS.get(), js_sys::Date::now(), Shown::default());

    let sought = stage.player.clone();
    let slider = view! {
        <input
            id=SLIDER type="range" aria-label="Pass" min="0" max=length.to_string() value="0"
            on:input=move |_| sought.borrow_mut().seek(number(SLIDER) as usize)
        />
    };
    let mut parts =
        vec![div("player-controls", vec![stage.show(transport), slider.into_any(), stage.show(speeds)])];
    parts.extend((0..count).map(|index| track(&stage, index)));
    if count == 1 {
        parts.push(paragraph("aside", "Once you have rewritten the program, it races the original here."));
    }
    parts
}

fn transport(stage: &Stage, player: &Player) -> AnyView {
    let label = match (player.is_playing, player.has_ended()) {
        (true, _) => "Pause",
        (false, true) => "Play again",
        (false, false) => "Play",
    };
    let buttons = vec![
        stage.button(Button::new(label).class("primary play"), Player::toggle),
        stage.button(Button::new("Previous pass"), |player| {
            player.seek(player.pass_number().saturating_sub(1))
        }),
        stage.button(Button::new("Next pass"), |player| player.seek(player.time() as usize + 1)),
    ];
    div("transport", buttons)
}

fn speeds(stage: &Stage, player: &Player) -> AnyView {
    let button = |(index, (name, _)): (usize, &(&str, f64))| {
        let button = Button::new(*name).class("small").pressed(player.speed() == index);
        stage.button(button, move |player| player.chosen_speed = Some(index))
    };
    div("segments", SPEEDS.iter().enumerate().map(button).collect())
}

fn track(stage: &Stage, index: usize) -> AnyView {
    let title = stage.show(move |_, player| {
        let track = &player.tracks[index];
        let (words, share) = player.standing(track);
        let bar = view! { <progress aria-hidden="true" max="1000" value=((share * 1000.0) as u32).to_string()></progress> };
        div("track-title", vec![span("name", track.name), bar.into_any(), span(if share < 1.0 { "standing" } else { "standing done" }, words)])
    });
    let caption = stage.show(move |_, player| {
        // A screen reader follows only while the user steps.
        let politeness = if player.is_playing { "off" } else { "polite" };
        let words = prose("", &player.caption(&player.tracks[index]));
        view! { <div class="caption" aria-live=politeness>{words}</div> }.into_any()
    });
    let picture = view! { <canvas id=CANVASES[index] role="img" aria-label="The beds, from above"></canvas> };
    div("track", vec![title, div("sheet", vec![picture.into_any()]), caption])
}
