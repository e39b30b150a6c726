//! "See the passes": the beds from above, and their clock.

use crate::editor::{Action, LessonAction, Player, SPEEDS, Whose};
use crate::scene::Point;
use crate::web::browser::events::{REDUCED_MOTION, matches_media};
use crate::web::browser::paint::paint;
use crate::web::components::widgets::{Prose, Toggle, use_size};
use crate::web::handle::use_editor;
use crate::web::wiring::Screen;
use leptos::html::Canvas;
use leptos::prelude::*;

/// A tab in the background gets no frames, and should not skip ahead when it comes back. In seconds.
const LONGEST_FRAME: f64 = 0.25;

type PlayerSignal = RwSignal<Player, LocalStorage>;

#[component]
pub fn PlayerDialog() -> impl IntoView {
    let editor = use_editor();
    let mut player = editor.read(|editor| Player::of(&editor.work));
    player.is_playing = !matches_media(REDUCED_MOTION);
    let (count, length) = (player.tracks.len(), player.length());
    let player = RwSignal::new_local(player);
    keep_time(player);
    let has_ended = Memo::new(move |_| player.read().has_ended());
    Effect::new(move |_| {
        if has_ended.get() {
            editor.send(Action::Lesson(LessonAction::Watched));
        }
    });
    view! {
        <div class="player-controls">
            <Transport player />
            <input
                type="range"
                aria-label="Pass"
                min="0"
                max=length
                prop:value=Memo::new(move |_| player.read().pass_number().to_string())
                on:input:target=move |event| player.write().seek(event.target().value_as_number() as usize)
            />
            <div class="segments">{(0..SPEEDS.len()).map(|index| view! { <Speed player index /> }).collect_view()}</div>
        </div>
        {(0..count).map(|index| view! { <Track player index /> }).collect_view()}
        <Show when=move || count == 1>
            <p class="aside">"Once you have rewritten the program, it races the original here."</p>
        </Show>
    }
}

/// While it plays, each change asks for the frame that makes the next.
fn keep_time(player: PlayerSignal) {
    Effect::new(move |_| {
        let asked = js_sys::Date::now();
        player.read().is_playing.then(|| {
            gloo_render::request_animation_frame(move |_| {
                let seconds = (js_sys::Date::now() - asked) / 1000.0;
                player.try_update(|player| player.advance(seconds.clamp(0.0, LONGEST_FRAME)));
            })
        })
    });
}

#[component]
fn Transport(player: PlayerSignal) -> impl IntoView {
    let label = move || match player.with(|player| (player.is_playing, player.has_ended())) {
        (true, _) => "Pause",
        (false, true) => "Play again",
        (false, false) => "Play",
    };
    let back = move |_| player.update(|player| player.seek(player.pass_number().saturating_sub(1)));
    let forward = move |_| player.update(|player| player.seek(player.time() as usize + 1));
    view! {
        <div class="transport">
            <button type="button" class="primary play" on:click=move |_| player.update(Player::toggle)>{label}</button>
            <button type="button" on:click=back>"Previous pass"</button>
            <button type="button" on:click=forward>"Next pass"</button>
        </div>
    }
}

#[component]
fn Speed(player: PlayerSignal, index: usize) -> impl IntoView {
    let pressed = Memo::new(move |_| player.read().speed() == index);
    let choose = move || player.update(|player| player.chosen_speed = Some(index));
    view! { <Toggle class="small" pressed on_press=choose>{SPEEDS[index].0}</Toggle> }
}

#[component]
fn Track(player: PlayerSignal, index: usize) -> impl IntoView {
    let (screen, node, size) =
        (expect_context::<Screen>(), NodeRef::<Canvas>::new(), RwSignal::new(None::<Point>));
    use_size(node, move |now| size.set(Some(now)));
    Effect::new(move |_| {
        let (Some(canvas), Some(size), player) = (node.get(), size.get(), player.read()) else { return };
        let scene = player.scene(&player.tracks[index], size.x.max(1.0), size.y.max(1.0), screen.theme());
        paint(&canvas, &scene, window().device_pixel_ratio());
    });
    let standing = Memo::new(move |_| player.with(|player| player.standing(&player.tracks[index])));
    let caption = Memo::new(move |_| player.with(|player| player.caption(&player.tracks[index])));
    // A screen reader follows only while the user steps.
    let politeness = move || if player.read().is_playing { "off" } else { "polite" };
    view! {
        <div class="track">
            <div class="track-title">
                <span class="name">{player.read_untracked().tracks[index].name}</span>
                <progress aria-hidden="true" max="1" value=move || standing.read().1></progress>
                <span class="standing" class:done={move || standing.read().1 >= 1.0}>{move || standing.get().0}</span>
            </div>
            <div class="track-views">
                <div class="sheet">
                    <canvas node_ref=node role="img" aria-label="The beds, from above"></canvas>
                </div>
                <GrowingCloth player index />
            </div>
            <div class="caption" aria-live=politeness>{move || view! { <Prose text=caption.get() /> }}</div>
        </div>
    }
}

#[component]
fn GrowingCloth(player: PlayerSignal, index: usize) -> impl IntoView {
    let (editor, screen) = (use_editor(), expect_context::<Screen>());
    let (node, size) = (NodeRef::<Canvas>::new(), RwSignal::new(None::<Point>));
    use_size(node, move |now| size.set(Some(now)));
    let version = editor.memo(|editor| editor.fabric.swatch(Whose::Own).map(|_| editor.fabric.version()));
    let progress =
        Memo::new(move |_| player.with(|player| (player.position(&player.tracks[index]), player.is_playing)));
    Effect::new(move |_| {
        let (canvas, size, _, _) = (node.get()?, size.get()?, version.get()?, progress.get());
        let (fabric, player) = (
            editor.read(|editor| Some(editor.fabric.swatch(Whose::Own)?.fabric.clone()))?,
            player.read_untracked(),
        );
        let scene = player.cloth_scene(&player.tracks[index], &fabric, size, screen.theme());
        paint(&canvas, &scene, window().device_pixel_ratio());
        Some(())
    });
    view! { <div class="sheet growing"><canvas node_ref=node role="img" aria-label="The cloth so far"></canvas></div> }
}
