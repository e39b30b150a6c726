//! How the window is shared among the panes. It is kept in the browser, for the next visit.

use crate::web::browser::events::{matches_media, on_media_change};
use crate::web::browser::storage::Storage;
use crate::web::handle::EditorHandle;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

const KEY: &str = "reknit-room";
/// As in the style sheet.
const PHONE: &str = "(max-width: 600px)";
/// The least share that a divider leaves to either side.
const LEAST_SHARE: f64 = 0.15;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Pane {
    Graph,
    Tangle,
    Side,
    MachineState,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Divider {
    BetweenViews,
    LeftOfPanel,
    /// In an upright window, the side panel is below the views.
    AbovePanel,
}

#[derive(Default, Serialize, Deserialize)]
struct Arrangement {
    put_away: BTreeSet<Pane>,
    /// The share of the room that comes before each divider that has been moved.
    shares: BTreeMap<Divider, f64>,
}

#[derive(Clone, Copy)]
pub struct Room {
    arrangement: RwSignal<Arrangement>,
    is_phone: RwSignal<bool>,
    /// The only pane that a phone shows.
    front: RwSignal<Pane>,
    /// Stands for Shift, which a finger lacks.
    pub is_adding: RwSignal<bool>,
}

impl Room {
    pub fn recall(editor: EditorHandle) -> Room {
        let kept = Storage::Shared.get(KEY).and_then(|json| serde_json::from_str(&json).ok());
        let is_phone = RwSignal::new(matches_media(PHONE));
        on_media_change(PHONE, move || is_phone.set(matches_media(PHONE)));
        let room = Room {
            is_phone,
            arrangement: RwSignal::new(kept.unwrap_or_default()),
            front: RwSignal::new(Pane::Graph),
            is_adding: RwSignal::new(false),
        };
        room.show_when(&[Pane::Side], editor.memo(|editor| editor.drafts.bad_file().is_some()));
        room.show_when(&[Pane::Side], editor.memo(|editor| editor.course_in_hand().is_some()));
        room.show_when(&[Pane::Tangle, Pane::Graph], editor.memo(|editor| editor.comparison.is_some()));
        room
    }

    /// Panes come back for what would otherwise go unseen.
    fn show_when(self, panes: &'static [Pane], is_needed: Memo<bool>) {
        Effect::new(move |_| panes.iter().filter(|_| is_needed.get()).for_each(|&pane| self.show(pane)));
    }

    pub fn is_shown(self, pane: Pane) -> bool {
        match self.is_phone.get() {
            true => pane == self.front.get() || pane == Pane::MachineState,
            false => !self.is_put_away(pane),
        }
    }

    /// A phone has tabs instead.
    pub fn is_put_away(self, pane: Pane) -> bool {
        !self.is_phone.get() && self.arrangement.read().put_away.contains(&pane)
    }

    pub fn shows_both_views(self) -> bool {
        self.is_shown(Pane::Graph) && self.is_shown(Pane::Tangle)
    }

    /// One of the two views always stays.
    pub fn put_away(self, pane: Pane) {
        self.change(|Arrangement { put_away, .. }| {
            if matches!(pane, Pane::Graph | Pane::Tangle) {
                put_away.retain(|other| !matches!(other, Pane::Graph | Pane::Tangle));
            }
            put_away.insert(pane);
        });
    }

    pub fn show(self, pane: Pane) {
        if self.is_phone.get_untracked() {
            self.front.set(pane);
        } else if self.arrangement.read_untracked().put_away.contains(&pane) {
            self.change(|arrangement| _ = arrangement.put_away.remove(&pane));
        }
    }

    pub fn share(self, divider: Divider) -> Option<f64> {
        self.arrangement.read().shares.get(&divider).map(|share| share.clamp(LEAST_SHARE, 1.0 - LEAST_SHARE))
    }

    /// With `None`, it goes back to its usual place.
    pub fn set_share(self, divider: Divider, share: Option<f64>) {
        self.change(|Arrangement { shares, .. }| match share.filter(|share| share.is_finite()) {
            Some(share) => _ = shares.insert(divider, share),
            None => _ = shares.remove(&divider),
        });
    }

    fn change(self, change: impl FnOnce(&mut Arrangement)) {
        self.arrangement.update(|arrangement| {
            change(arrangement);
            Storage::Shared.set(KEY, &serde_json::to_string(arrangement).unwrap_or_default());
        });
    }
}
