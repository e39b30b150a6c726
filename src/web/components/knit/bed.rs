//! Where the piece sits, and which yarn goes in which carrier.

use crate::diagnostic::counted;
use crate::editor::{Seat, Threading};
use crate::scene::Theme;
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn BedPicture(seat: Seat) -> impl IntoView {
    let Seat { needles, piece, waste, is_fixed } = seat;
    let share = move |needle: i32| (100.0 * f64::from(needle) / f64::from(needles)).clamp(0.0, 100.0);
    let band = move |class: &'static str, (first, last): (i32, i32)| {
        let (left, right) = (format!("{}%", share(first - 1)), format!("{}%", 100.0 - share(last)));
        view! { <div class=class style:left=left style:right=right /> }
    };
    let width = counted((piece.1 - piece.0 + 1) as usize, "needle", "needles");
    let words = match is_fixed {
        _ if piece.0 < 1 || piece.1 > needles as i32 => {
            format!("The piece is {width} wide, and runs off the bed.")
        }
        true => format!("The piece is on needles {} to {}.", piece.0, piece.1),
        false => format!("The piece is {width} wide. The backend chooses its place."),
    };
    let more = waste.map(|(first, last)| format!(" The waste, in grey, is on {first} to {last}."));
    view! {
        <div class="needle-bed" role="img" aria-labelledby="seat">
            <div class="needles" />
            {band("band piece", piece)}
            {waste.map(|needles| band("band waste", needles))}
            <span class="aside first">"1"</span>
            <span class="aside last">{needles}</span>
        </div>
        <p id="seat" class="aside">{words}{more}</p>
    }
}

#[component]
pub fn Carriers(all: Vec<Threading>) -> impl IntoView {
    let dyes = use_editor().read(|editor| Theme::LIGHT.dyes(editor.program().source()));
    let row = |Threading { number, depth, yarn }| {
        let dye = depth.and_then(|depth| dyes.get(usize::from(depth))).map(ToString::to_string);
        view! {
            <tr>
                <th scope="row">{format!("Carrier {number}")}</th>
                <td><span class="cone" style:background=dye /></td>
                <td>{yarn}</td>
            </tr>
        }
    };
    view! { <table class="threading"><tbody>{all.into_iter().map(row).collect_view()}</tbody></table> }
}
