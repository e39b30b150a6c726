//! Stands in for the page in tests.

use super::{Action, Editor, Effect, Job, PatternAction, PatternEffect};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Carries out the effects at once, long work included, and gives the name and text of each download.
pub fn send(editor: &mut Editor, action: Action) -> Vec<(String, String)> {
    let mut downloads = Vec::new();
    for effect in editor.dispatch(action).effects {
        let answer = match effect {
            Effect::Run(job) => answer_to(&job),
            Effect::CatchUpLater => Action::CatchUp,
            Effect::Pattern(PatternEffect::Run(job)) => {
                let (place, version, report) = (job.place, job.version, posted(&posted(&job).run()));
                Action::Pattern(PatternAction::Finished { place, version, report })
            }
            Effect::Download { name, text } => {
                downloads.push((name, text));
                continue;
            }
            _ => continue,
        };
        downloads.extend(send(editor, answer));
    }
    downloads
}

pub fn open(editor: &mut Editor, name: &str, text: &str) -> Vec<(String, String)> {
    send(editor, Action::Open { name: name.to_owned(), bytes: text.into() })
}

pub fn answer_to(job: &Job) -> Action {
    Action::Finished { revision: job.revision, outcome: posted(&posted(job).run(&mut |_| ())) }
}

/// As it arrives in a worker, or comes back from one.
fn posted<T: Serialize + DeserializeOwned>(value: &T) -> T {
    postcard::from_bytes(&postcard::to_extend(value, Vec::new()).unwrap()).unwrap()
}
