//! Which dialog and which side panel show.

#[derive(Default)]
pub struct Layout {
    pub dialog: Option<Dialog>,
    pub panel: Panel,
    /// That of the first screen.
    pub hides_advice: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialog {
    Open,
    Save,
    Select,
    Rearrange,
    Reroute,
    Knit,
    Compare,
    Limits,
    Text,
    Help,
    Lessons,
    /// At the term with this index.
    Glossary(Option<usize>),
    Player,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Panel {
    Lesson,
    #[default]
    Text,
    Steps,
    Checks,
}
