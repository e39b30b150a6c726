//! The names of files.

/// The name of a text that came with none.
pub const PASTED: &str = "pasted.k";

/// A name that is safe in any folder, without its ending.
pub fn file_stem(name: &str) -> String {
    let name = name.rsplit(['/', '\\']).next().unwrap_or(name);
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let safe = |c: char| if c.is_control() || "<>:\"|?*".contains(c) { '_' } else { c };
    let stem: String = stem.trim_matches([' ', '.']).chars().take(100).map(safe).collect();
    if stem.is_empty() { "program".to_owned() } else { stem }
}
