//! The lessons that come with the editor.

pub struct BuiltIn {
    /// In its link and in the record of progress.
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! built_in {
    ($($name:literal),+) => {
        &[$(BuiltIn { name: $name, text: include_str!(concat!("../../../assets/lessons/", $name, ".lesson")) }),+]
    };
}

/// In the order to take them.
pub const LESSONS: &[BuiltIn] = built_in![
    "graph",
    "tangle",
    "passes",
    "swap",
    "refused",
    "squish",
    "lace",
    "half-gauge",
    "sheets",
    "optimize",
    "pattern"
];

impl BuiltIn {
    pub fn title(&self) -> &'static str {
        self.text.lines().find_map(|line| line.strip_prefix("Lesson:")).unwrap_or(self.name).trim()
    }
}
