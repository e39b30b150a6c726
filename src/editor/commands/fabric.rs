//! Looking at the fabric, and pointing at its stitches. The cloth is kept up to date for as long as it shows.

use crate::editor::fabric::{FabricAction, Ring, RingKind, Whose};
use crate::editor::jobs::Task;
use crate::editor::state::Editor;
use crate::editor::view::{Combine, Comparison, Dialog, Query};
use crate::editor::words::Verdict;
use crate::scene::{Detail, Point, Scene, Theme};
use std::collections::HashSet;

/// A larger selection gets rings on only so many of its stitches.
const MOST_RINGS: usize = 1500;

impl Editor {
    /// A mistake is in the crossings, so only the tangle can show it.
    pub fn shows_fabric(&self) -> bool {
        self.fabric.is_shown && self.comparison.as_ref().and_then(Comparison::mistake).is_none()
    }

    pub fn fabric_scene(&self, whose: Whose, theme: &Theme, detail: Detail) -> Option<Scene> {
        let program = match whose {
            Whose::Own => self.program(),
            Whose::Other => self.comparison.as_ref()?.program(),
        };
        let swatch = self.fabric.swatch(whose)?;
        Some(swatch.fabric.scene(program.source(), &swatch.camera, theme, detail, |_| true))
    }

    pub fn fabric_rings(&self, whose: Whose) -> Vec<Ring> {
        let Some(swatch) = self.fabric.swatch(whose) else { return Vec::new() };
        if let Some(comparison) = &self.comparison {
            let [own, other] = comparison.parting(self.program());
            let parting = if whose == Whose::Own { own } else { other };
            return Vec::from_iter(parting.and_then(|id| swatch.ring(id, RingKind::Marked)));
        }
        let selected =
            self.focus.selection().ids().iter().filter_map(|&id| swatch.ring(id, RingKind::Selected));
        let marked = self.status.verdict().marks.iter().filter_map(|&id| swatch.ring(id, RingKind::Marked));
        let hovered = self.focus.hovered().and_then(|id| swatch.ring(id, RingKind::Hovered));
        // A stitch and the transfers that bring it loops have one ring between them.
        let mut seen = HashSet::new();
        let is_new = |ring: &Ring| seen.insert((ring.kind, [ring.centre.x, ring.centre.y].map(f64::to_bits)));
        hovered.into_iter().chain(marked).chain(selected).filter(is_new).take(MOST_RINGS).collect()
    }

    /// What a knitter would call the stitch of the instruction that is pointed at.
    pub(super) fn hovered_stitch(&self) -> Option<String> {
        let (swatch, id) =
            (self.fabric.swatch(Whose::Own).filter(|_| self.shows_fabric())?, self.focus.hovered()?);
        let stitch = swatch.stitch_of(id).filter(|&stitch| swatch.maker_of(stitch) == id)?;
        Some(swatch.fabric.name_of(stitch, self.fabric.side()))
    }

    pub(super) fn act_on_fabric(&mut self, action: FabricAction) {
        match action {
            FabricAction::Show(is_wanted) => {
                self.fabric.is_shown = is_wanted.unwrap_or(!self.fabric.is_shown)
            }
            FabricAction::TurnOver => {
                self.fabric.is_shown = true;
                self.fabric.turn_over();
            }
            FabricAction::Resize(whose, size) => self.fabric.resize(whose, size),
            FabricAction::Pan(by) => self.fabric.swatches_mut().for_each(|swatch| swatch.pan(by)),
            FabricAction::Zoom(at, factor) => {
                self.fabric.swatches_mut().for_each(|swatch| swatch.zoom(at, factor))
            }
            FabricAction::Fit => self.fabric.swatches_mut().for_each(|swatch| swatch.fit(None)),
            FabricAction::FitSelection => self.fit_fabric_to_selection(),
            FabricAction::Hover(_) | FabricAction::Pick { .. } if self.comparison.is_some() => {}
            FabricAction::Hover(at) => {
                let swatch = self.fabric.swatch(Whose::Own);
                self.focus.hover(
                    swatch.zip(at).and_then(|(swatch, at)| Some(swatch.maker_of(swatch.stitch_at(at)?))),
                );
            }
            FabricAction::Pick { at, adds } => self.pick_stitch(at, adds),
        }
    }

    fn pick_stitch(&mut self, at: Point, adds: bool) {
        let swatch = self.fabric.swatch(Whose::Own);
        let ids =
            swatch.and_then(|swatch| Some(swatch.instructions_of(swatch.stitch_at(at)?))).unwrap_or_default();
        let maker = ids.last().copied();
        self.select(&Query::Ids(ids), if adds { Combine::Toggle } else { Combine::Replace });
        maker.into_iter().for_each(|id| self.reveal(id));
    }

    fn fit_fabric_to_selection(&mut self) {
        let part = self.fabric.swatch(Whose::Own).and_then(|swatch| {
            swatch
                .fabric
                .bounds_of(self.focus.selection().ids().iter().filter_map(|&id| swatch.stitch_of(id)))
        });
        match part {
            Some(_) => self.fabric.swatches_mut().for_each(|swatch| swatch.fit(part)),
            None => self.say(Verdict::refused("select a stitch to zoom to first")),
        }
    }

    /// After a rewrite, a large program's cloth waits for a pause, as its text does.
    pub(super) fn keep_fabric_current(&mut self) {
        let is_wanted = self.shows_fabric() || self.layout.dialog == Some(Dialog::Player);
        let is_due = !self.text.is_stale() || !self.fabric.has_been_asked_for();
        if is_wanted && is_due && self.fabric.ask(self.work.revision()) {
            self.start_job(Task::Sketch(self.comparison.as_ref().and_then(|other| other.text.clone())));
        }
    }
}
