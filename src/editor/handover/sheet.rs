//! All that a person needs at the machine.

use crate::diagnostic::Diagnostic;
use crate::editor::words::Finding;
use crate::kcode::{AddedWaste, Ready, Waste};
use crate::machine::profile::{Machine, Mend, Profile, bed_offset, carrier_numbers, check, estimate};
use crate::machine::{Op, Program};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    pub profile: Profile,
    pub waste: Option<Waste>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RunSheet {
    pub choices: Choices,
    /// Those that the export does not mend, with the errors first.
    pub findings: Vec<Finding>,
    /// `None` if the program makes no loop.
    pub seat: Option<Seat>,
    pub threading: Vec<Threading>,
    pub passes: usize,
    /// Only if it has waste yarn. Without, it is the usual export.
    pub knitout: Option<String>,
    /// Only for Kniterate, and only if it has been read back.
    pub kcode: Option<String>,
}

/// Where the work sits on the bed. Each pair is a first and a last needle, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Seat {
    pub needles: u32,
    pub piece: (i32, i32),
    pub waste: Option<(i32, i32)>,
    /// False where a backend will choose the place, so that only the width is known.
    pub is_fixed: bool,
}

/// What goes in one of the machine's carriers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Threading {
    pub number: String,
    /// Of the program's own carrier, if the piece uses this one.
    pub depth: Option<u8>,
    pub yarn: String,
}

impl RunSheet {
    /// `title` goes into the K-code.
    pub fn of(program: &Program, choices: Choices, title: &str) -> RunSheet {
        let Choices { profile, waste } = choices;
        let mut sheet = RunSheet {
            choices,
            findings: unmended(program, choices),
            seat: None,
            threading: threading(program, &profile),
            passes: 0,
            knitout: None,
            kcode: None,
        };
        match Ready::of(program, &profile) {
            Ok(bare) => match waste.map(|waste| bare.with_waste(&waste)) {
                None => sheet.fill(program, bare, title),
                Some(Ok(ready)) => sheet.fill(program, ready, title),
                Some(Err(error)) => {
                    sheet.describe(program, &bare);
                    sheet.add_findings(vec![error]);
                }
            },
            Err(error) => sheet.add_findings(vec![error]),
        }
        sheet.findings.sort_by_key(|finding| !finding.is_error);
        sheet
    }

    fn fill(&mut self, piece: &Program, ready: Ready, title: &str) {
        self.describe(piece, &ready);
        if self.choices.profile.machine == Machine::Kniterate {
            self.kcode = ready.kcode(title).map_err(|errors| self.add_findings(errors)).ok();
        }
        self.knitout = ready.waste.map(|_| ready.knitout);
    }

    fn describe(&mut self, piece: &Program, ready: &Ready) {
        let profile = self.choices.profile;
        self.passes = estimate(&ready.program, &profile).passes;
        self.seat = seat(piece, ready, &profile);
        self.add_findings(ready.problems.clone());
        if let Some(AddedWaste { carrier, draw_carrier, .. }) = ready.waste {
            self.thread(carrier, "waste yarn");
            self.thread(draw_carrier, "draw thread");
        }
    }

    fn add_findings(&mut self, more: Vec<Diagnostic>) {
        for finding in Finding::all(more) {
            if !self.findings.iter().any(|known| known.message == finding.message) {
                self.findings.push(finding);
            }
        }
    }

    fn thread(&mut self, number: u32, yarn: &str) {
        let number = number.to_string();
        match self.threading.binary_search_by_key(&&number, |own| &own.number) {
            Ok(at) => self.threading[at].yarn += &format!(", which is also the {yarn}"),
            Err(at) => self.threading.insert(at, Threading { number, depth: None, yarn: yarn.to_owned() }),
        }
    }
}

fn unmended(program: &Program, Choices { profile, waste }: Choices) -> Vec<Finding> {
    let mut all = check(program, Some(&profile));
    all.retain(|finding| finding.mend.is_none_or(|mend| mend == Mend::Waste && waste.is_none()));
    all.into_iter().map(|finding| finding.diagnostic.into()).collect()
}

fn threading(program: &Program, profile: &Profile) -> Vec<Threading> {
    let (source, numbers) = (program.source(), carrier_numbers(program, profile));
    let of_carrier = |carrier| {
        let name = source.carrier_name(carrier);
        let number = numbers.as_ref().and_then(|all| all[usize::from(carrier.0)].as_deref()).unwrap_or(name);
        let mut yarn = source.header(&format!("Yarn-{name}")).unwrap_or("the piece's yarn").to_owned();
        yarn.extend((number != name).then(|| format!(" ({name} in the program)")));
        Threading { number: number.to_owned(), depth: Some(carrier.0), yarn }
    };
    program.carriers().map(of_carrier).collect()
}

fn seat(piece: &Program, ready: &Ready, profile: &Profile) -> Option<Seat> {
    let holders = piece.iter().filter(|it| matches!(it.op, Op::Stitch(_) | Op::Xfer { .. }));
    let indices = holders.flat_map(|it| <[_; 2]>::from(it.op.needles())).flatten().map(|needle| needle.index);
    let (first, last) = indices.clone().min().zip(indices.max())?;
    let (offset, is_fixed) = match (profile.machine, ready.program.source().header("Position")) {
        (Machine::Kniterate, _) => (bed_offset(&ready.program, profile) + 1, true),
        (_, Some("Keep")) => (0, true),
        _ => ((profile.needles as i32 + 1 - first - last).div_euclid(2), false),
    };
    let on_bed = |(first, last): (i32, i32)| (first + offset, last + offset);
    let waste = ready.waste.map(|added| on_bed(added.needles));
    Some(Seat { needles: profile.needles, piece: on_bed((first, last)), waste, is_fixed })
}
