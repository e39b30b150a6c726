//! How a Repeat went.

use super::verdict::{grouped, sentence};
use crate::schedule::Uptake;

/// Such as "12 places took it. Of the other passes with like work, 1 would have added passes."
pub fn uptake_in_words(uptake: &Uptake) -> String {
    let took = match uptake.taken {
        0 => "No other place took it.".to_owned(),
        1 => "1 place took it.".to_owned(),
        taken => format!("{} places took it.", grouped(taken)),
    };
    let with_words = |what: &str, first: &Option<(usize, String)>| {
        first.as_ref().map(|(count, words)| (*count, format!("{what} (“{}”)", sentence(words))))
    };
    let causes = [
        Some((uptake.blocked, "had work in the way, or nothing to join".to_owned())),
        Some((uptake.slower, "would have added passes".to_owned())),
        with_words("would have had a warning", &uptake.warned),
        with_words("would have been refused", &uptake.refused),
    ];
    let causes: Vec<_> = causes.into_iter().flatten().filter(|(count, _)| *count > 0).collect();
    if causes.is_empty() {
        return if uptake.taken == 0 { "No other place has like work.".to_owned() } else { took };
    }
    let listed: Vec<_> = causes.iter().map(|(count, cause)| format!("{} {cause}", grouped(*count))).collect();
    format!("{took} Of the other passes with like work, {}.", listed.join("; "))
}
