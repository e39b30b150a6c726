//! Passes in words: what each does, and why it is not part of the one before.

use crate::diagnostic::counted;
use crate::machine::profile::{Added, MachinePass};
use crate::machine::{Break, Cam, Carriers, Direction, Pass, Passes, Program};

fn work(cam: Cam) -> &'static str {
    match cam {
        Cam::Knit => "knits",
        Cam::Split { to_slider: false } => "splits",
        Cam::Split { to_slider: true } => "splits to sliders",
        Cam::Xfer { from_slider: true, .. } => "transfers from sliders",
        Cam::Xfer { to_slider: true, .. } => "transfers to sliders",
        Cam::Xfer { .. } => "transfers",
        Cam::Drop => "drops",
    }
}

fn way(direction: Option<Direction>) -> &'static str {
    match direction {
        Some(Direction::Left) => " leftward",
        Some(Direction::Right) => " rightward",
        None => "",
    }
}

fn carriers(program: &Program, carriers: Carriers) -> String {
    let names: Vec<&str> = carriers.iter().map(|&it| program.source().carrier_name(it)).collect();
    match names.len() {
        0 => "no carrier".to_owned(),
        1 => format!("carrier {}", names[0]),
        _ => format!("carriers {}", names.join(" and ")),
    }
}

fn cause(program: &Program, before: &Pass, pass: &Pass) -> String {
    let (old, new) = (&before.kind, &pass.kind);
    match pass.reason {
        Break::Cam => format!("the one before {}, and a pass does only one kind of work", work(old.cam)),
        Break::Carriers => {
            format!(
                "the one before has {}, and a pass cannot change carriers",
                carriers(program, old.carriers)
            )
        }
        Break::Direction => {
            format!("the one before goes{}, and the carriage must turn round", way(old.direction))
        }
        Break::Racking => format!(
            "the racking changes from {} to {}, and the back bed cannot slide during a pass",
            old.racking, new.racking
        ),
        Break::Settings => "the stitch size or the speed changes, and a pass has one setting".to_owned(),
        Break::NotBeyond => "the carriage has already gone past its first needle".to_owned(),
        Break::ColumnUsed => "the one before has already worked at its first needle's place".to_owned(),
        Break::First | Break::Interrupted => {
            let between = program.range(before.end.min(pass.start)..pass.start);
            let stop =
                between.map(|it| it.op.name()).find(|name| !["in", "miss", "extension"].contains(name));
            format!("`{}` comes between them, and ends the one before", stop.unwrap_or("out"))
        }
    }
}

/// Such as "knits leftward on 3 needles, with carrier 5".
fn deed(
    program: &Program,
    cam: Cam,
    direction: Option<Direction>,
    needles: usize,
    yarns: Carriers,
) -> String {
    let with = if yarns.is_empty() { String::new() } else { format!(", with {}", carriers(program, yarns)) };
    format!("{}{} on {}{with}", work(cam), way(direction), counted(needles, "needle", "needles"))
}

fn why_new(program: &Program, passes: &[Pass], index: usize) -> String {
    match index.checked_sub(1) {
        Some(before) => {
            format!("It is a new pass because {}.", cause(program, &passes[before], &passes[index]))
        }
        None => "It is the first pass.".to_owned(),
    }
}

/// What pass `index` does, and why it is a new one.
pub fn explain_pass(program: &Program, passes: &Passes, index: usize) -> Option<[String; 2]> {
    let Pass { start, end, kind, lines, .. } = *passes.list().get(index)?;
    let what = match start == end {
        true => format!("only takes {} out of the way", carriers(program, kind.carriers)),
        false => deed(program, kind.cam, kind.direction, lines as usize, kind.carriers),
    };
    Some([format!("Pass {}: {what}.", index + 1), why_new(program, passes.list(), index)])
}

/// The same for a pass in a machine's list. `plain` has the program's own passes.
pub fn explain_machine_pass(
    program: &Program,
    plain: &Passes,
    list: &[MachinePass],
    index: usize,
) -> Option<[String; 2]> {
    let pass = list.get(index)?;
    let what = match pass.added.filter(|&added| added != Added::SplitTransfer) {
        Some(added) => added.name().to_owned(),
        None => deed(program, pass.cam, pass.direction, pass.instructions.len(), pass.carriers),
    };
    // A transfer pass that is made in parts may start with any of its instructions.
    let first = pass.instructions.first().copied().unwrap_or(pass.position);
    let own = plain.list().partition_point(|own| own.end <= first);
    let is_continued = |own: &Pass| {
        let mut earlier = list[..index].iter().rev().filter_map(|other| other.instructions.last());
        earlier.next().is_some_and(|&last| last >= own.start)
    };
    let why = match (pass.added, plain.list().get(own)) {
        (Some(added), _) => format!("The machine adds it because {}.", added.reason()),
        (None, Some(own)) if is_continued(own) => {
            "This machine could not fit it into the pass before.".to_owned()
        }
        (None, Some(_)) if own > 0 => why_new(program, plain.list(), own),
        (None, _) => "It does the first work.".to_owned(),
    };
    Some([format!("Pass {}: {what}.", index + 1), why])
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::machine::testing::program;

    #[test]
    fn each_kind_of_break_is_named() {
        let cases = [
            ("xfer f1 b1", "the one before knits"),
            ("in 4\ntuck + f3 4", "the one before has carrier 3"),
            ("tuck - f0 3", "goes rightward"),
            ("rack 1\ntuck + b3 3", "from 0 to 1"),
            ("x-stitch-number 5\ntuck + f3 3", "stitch size"),
            ("tuck + f0 3", "already gone past"),
            ("xfer f1 b1\nxfer b1 f1", "already worked"),
            ("pause\ntuck + f3 3", "`pause` comes between"),
        ];
        for (more, expected) in cases {
            let program = program(&format!("in 3\ntuck + f1 3\n{more}\n"));
            let passes = Passes::of(&program);
            let [_, why] = explain_pass(&program, &passes, passes.count() - 1).unwrap();
            assert!(why.contains(expected), "{more}: {why}");
        }
    }
}
