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
    "machine",
    "graph",
    "tangle",
    "passes",
    "swap",
    "refused",
    "squish",
    "lace",
    "half-gauge",
    "sheets",
    "repeat",
    "reroute",
    "optimize",
    "pattern",
    "knit"
];

const LINK: &str = "#lesson=";

impl BuiltIn {
    /// The index of the lesson that a link names. `None` for any other kind of link.
    pub fn of_link(fragment: &str) -> Option<Result<usize, String>> {
        let name = fragment.strip_prefix(LINK)?;
        let index = LESSONS.iter().position(|lesson| lesson.name.eq_ignore_ascii_case(name));
        Some(index.ok_or_else(|| "that link names no lesson".to_owned()))
    }

    pub fn link(&self) -> String {
        format!("{LINK}{}", self.name)
    }

    pub fn title(&self) -> &'static str {
        title_of(self.text).unwrap_or(self.name)
    }

    /// A lesson keeps its title from one edition to the next.
    pub fn is_edition(&self, text: &str) -> bool {
        title_of(text) == Some(self.title())
    }
}

fn title_of(text: &str) -> Option<&str> {
    text.lines().find_map(|line| line.strip_prefix("Lesson:")).map(str::trim)
}
