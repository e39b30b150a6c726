//! Passes in words: what each does, and why it is not part of the one before.

use crate::diagnostic::counted;
use crate::machine::{Break, Cam, Direction, Pass, PassKind, Passes, Program};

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

fn carriers(program: &Program, kind: &PassKind) -> String {
    let names: Vec<&str> = kind.carriers.iter().map(|&it| program.source().carrier_name(it)).collect();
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
            format!("the one before has {}, and a pass cannot change carriers", carriers(program, old))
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

/// What pass `index` does, and why it is a new one.
pub fn explain_pass(program: &Program, passes: &Passes, index: usize) -> Option<[String; 2]> {
    let pass = passes.list().get(index)?;
    let kind = &pass.kind;
    let with =
        if kind.carriers.is_empty() { String::new() } else { format!(", with {}", carriers(program, kind)) };
    let needles = counted(pass.lines as usize, "needle", "needles");
    let what = match pass.start == pass.end {
        true => format!("Pass {}: only takes {} out of the way.", index + 1, carriers(program, kind)),
        false => format!("Pass {}: {}{} on {needles}{with}.", index + 1, work(kind.cam), way(kind.direction)),
    };
    let why = match index.checked_sub(1) {
        Some(before) => format!("It is a new pass because {}.", cause(program, &passes.list()[before], pass)),
        None => "It is the first pass.".to_owned(),
    };
    Some([what, why])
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
