//! Everything that can be asked of the editor, and everything that it asks of the page.

use super::document::Rewrite;
use super::fabric::FabricAction;
use super::handover::HandoverAction;
use super::jobs::{Job, Outcome};
use super::lessons::LessonAction;
use super::pattern::{PatternAction, PatternEffect};
use super::routes::RouteAction;
use super::view::{Arrival, Combine, Dialog, Panel, Pointer, Query, Stride, View};
use super::words::Verdict;
use crate::knitout::Dialect;
use crate::machine::Id;
use crate::machine::profile::Profile;
use crate::scene::{Axis, Point};
use crate::schedule::Rule;
use rustc_hash::FxHashMap;

#[derive(Clone, Debug)]
pub enum Action {
    /// Knitout, formal knitout, K-code, saved work, a pattern or a lesson.
    Open {
        name: String,
        bytes: Vec<u8>,
    },
    /// By its index in [`super::EXAMPLES`].
    OpenExample(usize),
    CloseBadFile,
    Save(Format),
    Handover(HandoverAction),
    Pattern(PatternAction),

    Apply(Rule),
    /// The stretch that the selection covers, or else the whole program.
    Optimize {
        selection: bool,
    },
    Tidy {
        selection: bool,
    },
    FitToMachine {
        at_half_gauge: bool,
    },
    Route(RouteAction),
    Rewrite(Rewrite),
    /// Moves the selection in time by one row, or as far as it goes.
    MoveInTime {
        later: bool,
        far: bool,
    },
    MoveSideways(i32),
    /// Offers the next pass that could join others, or vanish.
    FindSaving {
        later: bool,
    },
    MakeSaving,
    /// Makes the last move again, wherever it fits.
    Repeat,
    Undo,
    Redo,
    /// To an entry of the history.
    GoToEntry(usize),
    /// Shows or hides the kernel steps of an entry.
    ToggleEntry(usize),

    Select(Query, Combine),
    Walk {
        stride: Stride,
        later: bool,
        then: Arrival,
    },
    /// Adds or removes the instruction that the keyboard is on.
    ToggleAtCursor,
    Hover(Option<Id>),
    /// Selects these instructions and brings them into view.
    Visit(Vec<Id>),
    /// A line of the text pane, from 1.
    GoToLine(usize),
    /// A line of the file as it was opened.
    VisitSourceLine(u32),
    Reveal(Id),

    Pointer(Pointer),
    Resize {
        width: f64,
        height: f64,
    },
    Pan {
        dx: f64,
        dy: f64,
    },
    /// At a pixel, or else at the selection or the middle.
    Zoom {
        at: Option<Point>,
        factor: f64,
    },
    /// On this axis, or else on the other one.
    ShowRows(Option<Axis>),
    /// Gives the selected pass a row for each instruction, or takes those away.
    Unfold,
    Fabric(FabricAction),
    Fit,
    FitSelection,
    /// Centres the view on a pixel of the overview.
    ScrollTo(Point),

    /// Against another file, or else against the text that the proof started from.
    Compare(Option<(String, Vec<u8>)>),
    /// By the steps that lead to the program that it is compared with.
    ExtendProof,
    /// Of the swap or the route that has just been refused.
    SeeMistake,
    CloseComparison,
    Lesson(LessonAction),
    /// With none, the file's header decides.
    ChooseMachine(Option<Profile>),
    /// The choice of an earlier visit.
    RecallMachine(Option<Profile>),
    EditDraft(String),
    /// One that was kept with the work now open.
    RestoreDraft {
        name: String,
        text: String,
    },
    UseDraft,
    DiscardDraft,

    ShowDialog(Option<Dialog>),
    ShowPanel(Panel),
    ShowDialect(Dialect),
    /// Cancels the innermost thing: a drag, long work, "Show me", a file's errors, a comparison, or the selection.
    Escape,
    CancelJob,
    Say(Verdict),
    DismissAlarm,

    /// Brings up to date whatever a large program puts off until the user pauses.
    CatchUp,
    Progress(f32),
    Finished {
        revision: u64,
        outcome: Outcome,
    },
}

impl Action {
    /// Whether it may open another document, so that the present one should be saved first.
    pub fn may_open(&self) -> bool {
        matches!(
            self,
            Action::Open { .. }
                | Action::OpenExample(_)
                | Action::UseDraft
                | Action::Finished { outcome: Outcome::DraftJudged(_), .. }
                | Action::Lesson(_)
                | Action::Pattern(PatternAction::Finished { .. })
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Knitout,
    /// Knitout in the machine's spelling, if a machine is known.
    ForMachine,
    Formal,
    Work,
    Link,
    /// The side that shows.
    Fabric,
    Picture {
        view: View,
        selection: bool,
    },
}

#[derive(Debug)]
pub enum Effect {
    /// Run it elsewhere, and answer with [`Action::Finished`].
    Run(Job),
    StopJobs,
    /// Answer with [`Action::CatchUp`] once the user pauses.
    CatchUpLater,
    /// The work has changed.
    Autosave,
    Download {
        name: String,
        text: String,
    },
    /// To the page, with this fragment.
    CopyLink(String),
    Pattern(PatternEffect),
    /// How far, in columns and rows, each instruction was from its new place.
    Animate(FxHashMap<Id, Point>),
}
