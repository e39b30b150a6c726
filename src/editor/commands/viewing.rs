//! Moving the view over the work, and over whatever it is compared with.

use crate::editor::state::Editor;
use crate::editor::words::Verdict;
use crate::machine::Id;
use crate::scene::{Extent, Point};

impl Editor {
    pub(super) fn reveal(&mut self, id: Id) {
        if let Some(position) = self.program().position(id) {
            self.camera.reveal(position);
        }
    }

    /// Says why, and brings the place into view.
    pub(super) fn refuse(&mut self, verdict: Verdict) {
        if let Some(&id) = verdict.marks.last() {
            self.reveal(id);
        }
        self.say(verdict);
    }

    pub(super) fn pan(&mut self, dx: f64, dy: f64) {
        self.camera.pan(dx, dy, &self.extent());
    }

    pub(super) fn zoom(&mut self, at: Option<Point>, factor: f64) {
        let selected = self.focus.selection().positions().first().map(|&position| self.pixel_of(position));
        let selected = selected.filter(|&at| self.camera.is_in_view(at));
        let at = at.or(selected).unwrap_or(self.camera.viewport().bounds().centre());
        self.camera.zoom(at, factor, &self.extent());
    }

    pub(super) fn fit(&mut self, selection: bool) {
        let part = match self.focus.selection().span() {
            _ if !selection => self.extent(),
            Some(span) => self.camera.timeline().extent_of(span),
            None => return self.say(Verdict::refused("select something to zoom to first")),
        };
        self.camera.fit(&part, &self.extent());
    }

    pub(super) fn scroll_to(&mut self, pixel: Point) {
        let time = self.overview().to_world(pixel).y;
        self.pan(0.0, self.camera.viewport().height / 2.0 - self.camera.viewport().y(time));
    }

    pub(super) fn keep_work_in_view(&mut self) {
        self.camera.keep_in_view(&self.extent());
    }

    fn extent(&self) -> Extent {
        let own = self.camera.timeline();
        match &self.comparison {
            Some(comparison) => comparison.with_other(own),
            None => own.extent(),
        }
    }
}
