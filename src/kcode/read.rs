//! K-code as knitout. Kickbacks and returns are left out, since an export makes them again; a carrier's move stays
//! as a miss where it advances the rollers or changes the side that the yarn is on.

use super::motion::check_carriers;
use super::parse::parse;
use super::pass::{Cams, Pass};
use super::work::{Work, work_of};
use crate::diagnostic::{Diagnostic, Span};
use crate::knitout::{Dialect, MAGIC, Names, Statement};
use crate::machine::profile::{BED, HOMES, Stands};
use crate::machine::{Direction, Needle, PassKind, Program, Racking, StitchKind, import};
use std::fmt::{Display, Write};

const CARRIERS: [&str; HOMES.len()] = ["1", "2", "3", "4", "5", "6"];
const HEADERS: [&str; 4] = [MAGIC, ";;Machine: Kniterate", ";;Carriers: 1 2 3 4 5 6", ";;Position: Keep"];
/// One pass of transfers takes at most this many strokes: two from each bed.
const MOST_STROKES: usize = 4;

pub(super) struct Translation {
    pub knitout: String,
    /// For each line of the knitout, the line of K-code that it came from.
    lines: Vec<u32>,
}

/// Gives the knitout, and the program of that text. Errors are on the lines of the K-code.
pub fn read(kcode: &str) -> Result<(String, Program), Vec<Diagnostic>> {
    let Translation { knitout, lines } = translate(kcode).map_err(|error| vec![error])?;
    let in_kcode = |error: Diagnostic| {
        let line = lines.get(error.span.line as usize - 1).or(lines.last()).copied();
        Diagnostic { span: Span::line(line.unwrap_or(1)), ..error }
    };
    match import(&knitout) {
        Ok(imported) => Ok((knitout, imported.program)),
        Err(found) => Err(found.into_iter().filter(Diagnostic::is_error).take(1).map(in_kcode).collect()),
    }
}

fn translate(kcode: &str) -> Result<Translation, Diagnostic> {
    let passes = parse(&crate::text::normalize(kcode))?;
    let work = passes.iter().map(work_of).collect::<Result<Vec<_>, _>>()?;
    check_carriers(&passes, &work)?;
    Ok(knitout_of(&passes, &work))
}

pub(super) fn knitout_of(passes: &[Pass], work: &[Vec<Work>]) -> Translation {
    let out = Translation { knitout: String::new(), lines: Vec::new() };
    let mut reader = Reader { passes, work, rollers: rollers(passes), out, line: 1, now: Now::default() };
    HEADERS.into_iter().for_each(|header| reader.write(header));
    let mut index = 0;
    while let Some(pass) = passes.get(index) {
        reader.line = pass.line;
        index += match (pass.stops.carrier, pass.cams) {
            _ if pass.is_idle() => 1,
            (Some((number, ends)), _) => reader.with_carrier(index, number, pass.along(ends)[1]),
            (None, Cams::Transfer(_)) => reader.transfers(index),
            (None, Cams::Loops(_)) => reader.without_carrier(index, 1, work[index].clone(), None),
        };
    }
    reader.out
}

/// Knitout has no pass that does nothing, so the advance of such a pass goes to the one before it.
fn rollers(passes: &[Pass]) -> Vec<f64> {
    let mut all = vec![0.0; passes.len()];
    let mut latest = passes.iter().position(|pass| !pass.is_idle()).unwrap_or(0);
    for (index, pass) in passes.iter().enumerate() {
        latest = if pass.is_idle() { latest } else { index };
        all[latest] += pass.roller;
    }
    all
}

/// The side of a needle where knitout has a carrier.
type Spot = (Direction, Needle);

/// What a pass must share with the one before it for a backend to make the two as one.
#[derive(PartialEq)]
struct Kind<'a> {
    carrier: Option<(u8, Direction)>,
    racking: Racking,
    speed: &'a str,
    /// For transfers, into how many strokes each bed's are parted.
    parts: Option<usize>,
}

/// The state of the machine, and of the knitout so far.
#[derive(Default)]
struct Now<'a> {
    stands: Stands,
    /// For each carrier that is in.
    spots: [Option<Spot>; HOMES.len()],
    racking: Racking,
    speed: Option<&'a str>,
    roller: Option<f64>,
    /// For stitches, and for transfers.
    sizes: [Option<u8>; 2],
    is_two_pass: bool,
    /// The latest pass, while the next could still join it.
    open: Option<Open<'a>>,
}

struct Open<'a> {
    kind: Kind<'a>,
    work: Vec<Work>,
    roller: f64,
    /// Whether another carrier has been kicked since. An export nearly always ends the pass for the same kick.
    is_interrupted: bool,
}

struct Reader<'a> {
    passes: &'a [Pass],
    work: &'a [Vec<Work>],
    rollers: Vec<f64>,
    out: Translation,
    line: u32,
    now: Now<'a>,
}

impl<'a> Reader<'a> {
    fn write(&mut self, line: impl Display) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.out.knitout, "{line}");
        self.out.lines.push(self.line);
    }

    fn statement(&mut self, statement: &Statement) {
        statement.print(&mut self.out.knitout, Dialect::Actual);
        self.out.knitout.push('\n');
        self.out.lines.push(self.line);
    }

    fn set_speed(&mut self, speed: &'a str) {
        if self.now.speed.replace(speed) != Some(speed) {
            self.write(format_args!("x-speed-number {speed}"));
        }
    }

    fn set_roller(&mut self, roller: f64) {
        if self.now.roller.replace(roller) != Some(roller) {
            self.write(format_args!("x-roller-advance {roller}"));
        }
    }

    /// Writes all that goes before a pass's first instruction, which is in `column`.
    fn open(&mut self, index: usize, work: &[Work], column: i32, parts: Option<usize>) {
        let pass = &self.passes[index];
        pass.comments.iter().for_each(|comment| self.write(format_args!("; {comment}")));
        if std::mem::replace(&mut self.now.racking, pass.racking) != pass.racking {
            self.write(format_args!("rack {}", pass.racking));
        }
        self.set_speed(&pass.speed);
        self.move_others_to_their_sides(pass, work);
        if self.must_not_join(index, parts).is_some_and(|before| joins(pass, before, work, column)) {
            self.write("x-end-pass");
        }
        let (kind, roller) = (kind_of(pass, parts), self.rollers[index]);
        self.now.open = Some(Open { kind, work: work.to_vec(), roller, is_interrupted: false });
        // A pass that starts with a transfer or a split has no advance but the extra one.
        match (work.first().map(|first| first.kind), roller) {
            (Some(StitchKind::Split(_)), 0.0) => {}
            (Some(StitchKind::Split(_)), roller) => self.write(format_args!("x-add-roller-advance {roller}")),
            (_, roller) => self.set_roller(roller),
        }
    }

    /// The work of the open pass, if this one is of its kind and has to be kept apart from it.
    fn must_not_join(&self, index: usize, parts: Option<usize>) -> Option<&[Work]> {
        let open = self.now.open.as_ref().filter(|open| open.kind == kind_of(&self.passes[index], parts))?;
        (!open.is_interrupted || open.roller != self.rollers[index]).then_some(&open.work)
    }

    /// In knitout a carrier follows its last loop across the beds, and on the machine it stays where it is.
    fn move_others_to_their_sides(&mut self, pass: &Pass, work: &[Work]) {
        for (number, (spot, gap)) in (1..).zip(self.now.spots.into_iter().zip(self.now.stands.gaps)) {
            if let Some(spot) = spot.filter(|_| pass.carrier() != Some(number))
                && !is_on_the_same_sides(spot, gap, pass.racking, work)
            {
                let direction = Direction::between(gap_of(spot, pass.racking), gap);
                self.set_roller(0.0);
                self.miss(number, direction, direction.reversed().column_after(gap));
                self.now.open = None;
            }
        }
    }

    fn miss(&mut self, number: u8, direction: Direction, column: i32) {
        let (needle, carriers) =
            (Needle::front(column), Names::from_slice(&[CARRIERS[usize::from(number - 1)]]));
        self.statement(&Statement::Miss { direction, needle: needle.shifted(1), carriers });
        self.now.spots[usize::from(number - 1)] = Some((direction, needle));
    }

    fn needles(&mut self, pass: &Pass, all: &[Work]) {
        let (direction, carrier) = (pass.direction, pass.carrier().map(|number| usize::from(number - 1)));
        for work in all {
            let (needle, mut kind) = (work.needle.shifted(1), work.kind);
            if let StitchKind::Split(to) = &mut kind {
                self.now.spots.iter_mut().flatten().for_each(|spot| follow(spot, work));
                *to = to.shifted(1);
            }
            let is_transfer = carrier.is_none() && matches!(kind, StitchKind::Split(_));
            if self.now.sizes[usize::from(is_transfer)].replace(work.size) != Some(work.size) {
                let name = if is_transfer { "x-xfer-stitch-number" } else { "x-stitch-number" };
                self.write(format_args!("{name} {}", char::from(work.size)));
            }
            self.statement(&match (kind, carrier) {
                (_, Some(index)) => {
                    let carriers = Names::from_slice(&[CARRIERS[index]]);
                    Statement::Stitch { kind, direction, needle, carriers, lengths: None }
                }
                (StitchKind::Knit, None) => Statement::Drop(needle),
                (StitchKind::Tuck, None) => Statement::Amiss(needle),
                (StitchKind::Split(to), None) => Statement::Xfer { from: needle, to },
            });
        }
        if let Some((index, last)) = carrier.zip(all.last()) {
            self.now.spots[index] = Some((direction, last.needle));
        }
    }

    /// This and the next two give how many passes they have read.
    fn with_carrier(&mut self, index: usize, number: u8, end: i32) -> usize {
        let (pass, work, slot) = (&self.passes[index], &self.work[index], usize::from(number - 1));
        let (direction, spot) = (pass.direction, self.now.spots[slot]);
        let last = work.last().map(|last| (direction, last.needle));
        let ends_with_its_work =
            work.last().is_some_and(|last| self.now.stands.stop_for(number, last.column, direction) == end);
        let is_used_again = || self.passes[index + 1..].iter().any(|later| later.carrier() == Some(number));
        let goes_home =
            end == HOMES[slot] && direction == Direction::Left && !(ends_with_its_work && is_used_again());
        let must_show = work.is_empty() && (spot.is_none() || self.rollers[index] != 0.0);
        let miss = match goes_home {
            true => must_show.then(|| spot.map_or(0, |(_, needle)| needle.column(pass.racking))),
            false => {
                self.miss_for(index, end, last.or(spot), must_show || !work.is_empty() && !ends_with_its_work)
            }
        };
        if spot.is_none() {
            self.write(format_args!("in {number}"));
            self.now.open = None;
        }
        match work.first().map(|first| first.column).or(miss) {
            Some(column) => self.open(index, work, column, None),
            None => {
                if let Some(open) = &mut self.now.open {
                    open.is_interrupted |= open.kind.carrier.map(|(own, _)| own) != Some(number);
                }
            }
        }
        self.needles(pass, work);
        miss.into_iter().for_each(|column| self.miss(number, direction, column));
        if goes_home {
            self.set_speed(&pass.speed);
            self.write(format_args!("out {number}"));
            (self.now.spots[slot], self.now.open) = (None, None);
        }
        self.now.stands.gaps[slot] = end;
        1
    }

    /// The column of the miss that ends a pass whose carrier stops at `end`. With none, knitout has it at `spot`.
    fn miss_for(&self, index: usize, end: i32, spot: Option<Spot>, is_wanted: bool) -> Option<i32> {
        let (direction, last) = (self.passes[index].direction, self.work[index].last());
        let is_beyond = |column: &i32| last.is_none_or(|last| (column - last.column) * direction.sign() > 0);
        let [usual, exact] =
            [self.now.stands.short_of(end, direction), direction.reversed().column_after(end)]
                .map(|column| Some(column.clamp(0, BED - 1)).filter(is_beyond));
        let spot_after = |miss: Option<i32>| miss.map(|column| (direction, Needle::front(column))).or(spot);
        let mut choices = [None, usual, exact].into_iter().skip(usize::from(is_wanted));
        choices
            .find(|&miss| spot_after(miss).is_some_and(|spot| self.stays_right(index, spot, end)))
            .unwrap_or(exact)
    }

    /// Whether all work finds a carrier on the same side at `spot` as in `gap`, until its next pass.
    fn stays_right(&self, index: usize, mut spot: Spot, gap: i32) -> bool {
        let later = self.passes.iter().zip(self.work).skip(index + 1);
        later.take_while(|(pass, _)| pass.carrier() != self.passes[index].carrier()).all(|(pass, work)| {
            let is_right = is_on_the_same_sides(spot, gap, pass.racking, work);
            work.iter().for_each(|work| follow(&mut spot, work));
            is_right
        })
    }

    /// Takes as many strokes as a backend would make of one pass.
    fn transfers(&mut self, index: usize) -> usize {
        let first = &self.passes[index];
        let is_alike = |&at: &usize| {
            self.passes.get(at).is_some_and(|pass| {
                let is_transfer = matches!(pass.cams, Cams::Transfer(_)) && !pass.is_idle();
                is_transfer
                    && kind_of(pass, None) == kind_of(first, None)
                    && self.rollers[at] == self.rollers[index]
            })
        };
        let most = (index..index + MOST_STROKES).take_while(is_alike).count();
        let styles = if self.now.is_two_pass { [1, 2] } else { [2, 1] };
        let mut choices = (1..=most).rev().flat_map(|count| styles.map(|parts| (count, parts)));
        let (count, parts) = choices
            .find(|&(count, parts)| is_one_pass(&self.work[index..index + count], parts))
            .unwrap_or((1, 1));
        if std::mem::replace(&mut self.now.is_two_pass, parts == 1) != (parts == 1) {
            self.write(if parts == 1 { "x-xfer-style two-pass" } else { "x-xfer-style four-pass" });
        }
        self.without_carrier(index, count, self.work[index..index + count].concat(), Some(parts))
    }

    fn without_carrier(
        &mut self,
        index: usize,
        count: usize,
        mut work: Vec<Work>,
        parts: Option<usize>,
    ) -> usize {
        let pass = &self.passes[index];
        work.sort_by_key(|work| work.column);
        // Starting with a needle that the pass before has used ends that pass, with no need to say so.
        if let Some(before) = self.must_not_join(index, parts)
            && let Some(at) = (0..work.len()).find(|&at| !joins(pass, before, &work[at..], work[at].column))
        {
            work[..=at].rotate_right(1);
        }
        self.open(index, &work, work[0].column, parts);
        self.needles(pass, &work);
        count
    }
}

fn kind_of(pass: &Pass, parts: Option<usize>) -> Kind<'_> {
    let carrier = pass.carrier().map(|number| (number, pass.direction));
    Kind { carrier, racking: pass.racking, speed: &pass.speed, parts }
}

/// Whether a backend would add the start of `work`, which is in `column`, to a pass of its kind that did `before`.
fn joins(pass: &Pass, before: &[Work], work: &[Work], column: i32) -> bool {
    let station = |work: &Work| PassKind::station(work.needle, pass.racking);
    let Some(first) = work.first() else {
        return before.last().is_none_or(|last| (column - last.column) * pass.direction.sign() >= 0);
    };
    let is_tuck = |work: &Work| work.kind == StitchKind::Tuck;
    let clashes =
        before.iter().any(|old| old.needle.bed == first.needle.bed && is_tuck(old) != is_tuck(first));
    !clashes
        && match pass.carrier() {
            Some(_) => {
                before.last().is_none_or(|last| (station(first) - station(last)) * pass.direction.sign() > 0)
            }
            None => before.iter().all(|old| station(old) != station(first)),
        }
}

/// Whether a backend makes just these strokes of all their transfers, if it parts each bed's into `parts`.
fn is_one_pass(strokes: &[Vec<Work>], parts: usize) -> bool {
    let columns = |stroke: &[Work]| {
        let mut all: Vec<_> = stroke.iter().map(|work| (work.column, work.needle.side())).collect();
        all.sort_unstable();
        all
    };
    let all = columns(&strokes.concat());
    let part = |at: usize| -> Vec<_> {
        all.iter().filter(|(_, side)| *side == at / parts).skip(at % parts).step_by(parts).copied().collect()
    };
    all.windows(2).all(|pair| pair[0].0 != pair[1].0)
        && (0..2 * parts)
            .map(part)
            .filter(|it| !it.is_empty())
            .eq(strokes.iter().map(|stroke| columns(stroke)))
}

fn follow(spot: &mut Spot, work: &Work) {
    if let (StitchKind::Split(to), true) = (work.kind, spot.1 == work.needle) {
        spot.1 = to;
    }
}

fn gap_of((side, needle): Spot, racking: Racking) -> i32 {
    side.gap_after(needle.column(racking))
}

fn is_on_the_same_sides(spot: Spot, gap: i32, racking: Racking, work: &[Work]) -> bool {
    let own = gap_of(spot, racking);
    !work.iter().any(|work| (own.min(gap)..own.max(gap)).contains(&work.column))
}
