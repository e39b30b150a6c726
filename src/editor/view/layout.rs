//! Which dialog and which side panel show.

#[derive(Default)]
pub struct Layout {
    pub dialog: Option<Dialog>,
    pub panel: Panel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialog {
    Open,
    Save,
    Select,
    Rearrange,
    Compare,
    Limits,
    Text,
    Help,
    Lessons,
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
