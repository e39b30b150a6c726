//! The machine from above at a moment of a pass: both beds, their loops, the carriers and the carriage.

use super::{Anchor, Colour, Point, Rect, Scene, Shape, Stroke, Text, Theme};
use crate::machine::profile::{Added, MachinePass};
use crate::machine::{Bed, Cam, Carriers, Direction, Needle, Op, Pass, Program, Racking, State};

/// The share of a pass in which the back bed slides and the carriage gets to its starting side.
const LEAD_IN: f64 = 0.2;
/// How far the carriage runs past the work, in needles.
const OVERRUN: f64 = 1.3;
const WIDEST_NEEDLE: f64 = 64.0;
/// The room for the beds' names and the needles' numbers, in pixels.
const GUTTER: f64 = 52.0;
const RULER: f64 = 18.0;
/// More loops than this on one needle are drawn as this many.
const MOST_STACKED: usize = 3;

pub struct BedsPicture {
    sweeps: Vec<Sweep>,
    columns: (i32, i32),
}

/// A pass of the plain count or of a machine, as it is drawn.
pub struct Sweep {
    /// Everything before it is done, and so is the work of earlier sweeps that have the same start.
    start: usize,
    /// Positions.
    work: Vec<usize>,
    added: Option<Added>,
    cam: Cam,
    /// Without one, it goes whichever way the carriage faces.
    direction: Option<Direction>,
    carriers: Carriers,
    racking: Racking,
    columns: (i32, i32),
}

impl From<&Pass> for Sweep {
    fn from(&Pass { start, end, kind, columns, .. }: &Pass) -> Sweep {
        let (cam, direction, carriers, racking) = (kind.cam, kind.direction, kind.carriers, kind.racking);
        Sweep { start, work: (start..end).collect(), added: None, cam, direction, carriers, racking, columns }
    }
}

impl From<&MachinePass> for Sweep {
    fn from(pass: &MachinePass) -> Sweep {
        let MachinePass { position, added, cam, direction, carriers, racking, columns, .. } = *pass;
        Sweep {
            start: position,
            work: pass.instructions.clone(),
            added,
            cam,
            direction,
            carriers,
            racking,
            columns,
        }
    }
}

impl Sweep {
    fn way(&self) -> Direction {
        self.direction.unwrap_or(Direction::Right)
    }
}

/// The machine part way through a pass.
struct Moment<'a> {
    state: State,
    racking: f64,
    /// In columns.
    carriage: f64,
    /// `None` while the carriage does no work.
    pass: Option<&'a Sweep>,
    /// The needles that this pass has worked so far.
    worked: Vec<Needle>,
}

impl BedsPicture {
    pub fn new(passes: impl IntoIterator<Item = impl Into<Sweep>>, columns: (i32, i32)) -> BedsPicture {
        let (mut sweeps, mut last): (Vec<Sweep>, _) =
            (passes.into_iter().map(Into::into).collect(), Direction::Left);
        for sweep in &mut sweeps {
            last = *sweep.direction.get_or_insert(last.reversed());
        }
        BedsPicture { sweeps, columns }
    }

    pub fn pass_count(&self) -> usize {
        self.sweeps.len()
    }

    /// Everything before this position is done by `time`.
    pub fn position_at(&self, time: f64) -> usize {
        self.sweeps.get(time as usize).map_or(usize::MAX, |sweep| {
            let done = (sweep.work.len() as f64 * (time.fract() - LEAD_IN) / (1.0 - LEAD_IN)) as usize;
            sweep.work.get(done).copied().filter(|_| done > 0).unwrap_or(sweep.start)
        })
    }

    /// Where a pass that goes this way ends.
    fn end(&self, direction: Direction) -> f64 {
        let edge = if direction == Direction::Right { self.columns.1 } else { self.columns.0 };
        f64::from(edge) + OVERRUN * f64::from(direction.sign())
    }

    /// `time` is in passes: at 2 the second has just ended.
    fn moment(&self, program: &Program, time: f64) -> Moment<'_> {
        let index = (time.ceil() as usize).min(self.sweeps.len()).saturating_sub(1);
        let Some((pass, earlier)) = self.sweeps.get(index).zip(self.sweeps.get(..index)) else {
            let (state, carriage) = (program.state_at(0), self.end(Direction::Left));
            return Moment { state, racking: 0.0, carriage, pass: None, worked: Vec::new() };
        };
        let share = (time - index as f64).min(1.0);
        let (from, to) = (self.end(pass.way().reversed()), self.end(pass.way()));
        let (old_racking, parked) =
            earlier.last().map_or((0.0, from), |last| (f64::from(last.racking), self.end(last.way())));
        let (lead, sweep) = ((share / LEAD_IN).min(1.0), ((share - LEAD_IN) / (1.0 - LEAD_IN)).max(0.0));
        let carriage = parked + (from - parked) * lead + (to - from) * sweep;
        let (mut state, mut worked) = (program.state_at(pass.start), Vec::new());
        let earlier_parts = earlier.iter().rev().take_while(|other| other.start == pass.start);
        for done in earlier_parts.flat_map(|part| &part.work).filter_map(|&position| program.get(position)) {
            state.advance(done);
        }
        let is_passed = |column: i32| sweep > 0.0 && (carriage - f64::from(column)) * (to - from) >= 0.0;
        let work = pass.work.iter().filter_map(|&position| program.get(position));
        for done in work.filter(|it| it.column().is_some_and(is_passed)) {
            state.advance(done);
            if !matches!(done.op, Op::Miss { .. }) {
                worked.extend(<[_; 2]>::from(done.op.needles()).into_iter().flatten());
            }
        }
        let racking = old_racking + (f64::from(pass.racking) - old_racking) * lead;
        let is_working = sweep > 0.0 && time <= self.sweeps.len() as f64;
        worked.retain(|_| is_working);
        Moment { state, racking, carriage, pass: is_working.then_some(pass), worked }
    }

    pub fn scene(&self, program: &Program, time: f64, (width, height): (f64, f64), theme: &Theme) -> Scene {
        let moment = self.moment(program, time);
        let (left, right) = (self.end(Direction::Left) - 0.6, self.end(Direction::Right) + 0.6);
        let pitch = ((width - GUTTER - 24.0).max(1.0) / (right - left)).min(WIDEST_NEEDLE);
        let mut painter = Painter {
            scene: Scene::new(width, height, theme.background),
            origin: (width + GUTTER - 8.0 - pitch * (left + right)) / 2.0,
            pitch,
            depth: height - RULER,
            yarns: theme.yarns(program.source()),
            moment: &moment,
            theme,
        };
        painter.beds(self.columns);
        painter.carriage();
        painter.loops();
        painter.carriers(program);
        painter.scene
    }
}

struct Painter<'a> {
    scene: Scene,
    /// The pixel of column 0.
    origin: f64,
    pitch: f64,
    /// The height without the ruler.
    depth: f64,
    yarns: Vec<Colour>,
    moment: &'a Moment<'a>,
    theme: &'a Theme,
}

impl Painter<'_> {
    fn x(&self, column: f64) -> f64 {
        self.origin + column * self.pitch
    }

    /// Where a needle holds its loops. The back bed is at the top.
    fn hook(&self, needle: Needle) -> Point {
        let share = match needle.bed {
            Bed::Back => 0.31,
            Bed::BackSlider => 0.39,
            Bed::FrontSlider => 0.71,
            Bed::Front => 0.79,
        };
        let racking = if needle.bed.is_front() { 0.0 } else { self.moment.racking };
        Point::new(self.x(f64::from(needle.index) + racking), share * self.depth)
    }

    fn loop_radius(&self) -> f64 {
        (self.pitch * 0.32).clamp(0.8, 9.0)
    }

    fn label(&mut self, text: Text, colour: Colour) {
        self.scene.push(Shape::text(text, colour));
    }

    fn beds(&mut self, (left, right): (i32, i32)) {
        let (theme, depth) = (self.theme, self.depth);
        let every = |pixels: f64| (pixels / self.pitch).ceil() as usize;
        let (drawn, numbered) = (every(3.0), every(26.0));
        for (bed, name, near, far) in [(Bed::Back, "back", 0.36, 0.16), (Bed::Front, "front", 0.74, 0.94)] {
            let corner = |index, side: f64, share: f64| {
                Point::new(self.hook(Needle { bed, index }).x + side * self.pitch, share * depth)
            };
            let slab = Rect::between(corner(left, -0.5, near), corner(right, 0.5, far));
            self.scene.push(Shape::rect(slab, 4.0).filled(theme.back_column));
            let name = Text::centred(Point::new(8.0, slab.centre().y), name, 12.0);
            self.label(name.anchored(Anchor::Start), theme.faint_ink);
            for index in (left..=right).step_by(drawn) {
                let hook = self.hook(Needle { bed, index });
                let stroke = Stroke::new(theme.faint_ink, (self.pitch / 24.0).clamp(0.5, 2.0)).rounded();
                self.scene.push(Shape::line(hook, Point::new(hook.x, far * depth), stroke));
            }
        }
        for index in (left..=right).step_by(numbered) {
            let at = Point::new(self.x(f64::from(index)), depth + RULER / 2.0 - 2.0);
            self.label(Text::centred(at, index.to_string(), 11.0), theme.faint_ink);
        }
    }

    fn carriage(&mut self) {
        let (x, theme) = (self.x(self.moment.carriage), self.theme);
        let colour = if self.moment.pass.is_some() { theme.selection } else { theme.faint_ink };
        let half = (self.pitch * 0.5).max(10.0);
        let body =
            Rect { left: x - half, right: x + half, top: 0.13 * self.depth, bottom: 0.97 * self.depth };
        self.scene
            .push(Shape::rect(body, 6.0).filled(colour.with_opacity(0.14)).stroked(Stroke::new(colour, 1.5)));
        let words = self.moment.pass.map_or("carriage".to_owned(), |pass| {
            let work =
                pass.added.filter(|_| pass.work.is_empty()).map(Added::name).unwrap_or(match pass.cam {
                    Cam::Knit => "knit",
                    Cam::Split { .. } => "split",
                    Cam::Xfer { .. } => "transfer",
                    Cam::Drop => "drop",
                });
            if pass.way() == Direction::Left { format!("← {work}") } else { format!("{work} →") }
        });
        let at = Point::new(x.min(self.scene.width - 52.0), 0.065 * self.depth);
        self.label(Text::centred(at, words, 12.0).bold(), colour);
    }

    fn loops(&mut self) {
        let (moment, radius) = (self.moment, self.loop_radius());
        for &needle in &moment.worked {
            let glow = self.theme.selection.with_opacity(0.25);
            self.scene.push(Shape::circle(self.hook(needle), radius * 1.55).filled(glow));
        }
        for (needle, loops) in moment.state.stacks() {
            let outward = if needle.bed.is_front() { radius } else { -radius } * 0.6;
            for (level, held) in loops.iter().take(MOST_STACKED).enumerate() {
                let stroke = Stroke::new(self.yarns[usize::from(held.carrier.0)], (radius / 3.0).max(1.0));
                let centre = self.hook(needle).moved(0.0, level as f64 * outward);
                self.scene.push(Shape::circle(centre, radius).stroked(stroke).of(held.stitch));
            }
        }
    }

    fn carriers(&mut self, program: &Program) {
        let (moment, rails) = (self.moment, Vec::from_iter(program.carriers()));
        for active in moment.state.carriers() {
            let rail = rails.iter().position(|&carrier| carrier == active.carrier).unwrap_or(0);
            let y = self.depth * (0.72 - 0.34 * (rail as f64 + 0.5) / rails.len().max(1) as f64);
            // The carriage picks a carrier up at the pass's first needle, and leaves it after the last.
            let column = match moment.pass.filter(|pass| pass.carriers.contains(&active.carrier)) {
                Some(&Sweep { columns: (left, right), .. }) => {
                    moment.carriage.clamp(f64::from(left) - 0.5, f64::from(right) + 0.5)
                }
                None => f64::from(active.gap) - 0.5,
            };
            let (at, colour) = (Point::new(self.x(column), y), self.yarns[usize::from(active.carrier.0)]);
            if let Some(needle) = active.attached {
                let inward = if needle.bed.is_front() { -1.0 } else { 1.0 } * self.loop_radius();
                self.scene.push(Shape::line(
                    self.hook(needle).moved(0.0, inward),
                    at,
                    Stroke::new(colour, 2.0),
                ));
            }
            self.scene.push(Shape::rect(Rect::around(at, 20.0, 15.0), 4.0).filled(colour));
            let name: String = program.source().carrier_name(active.carrier).chars().take(2).collect();
            self.label(Text::centred(at, name, 11.0).bold(), self.theme.background);
        }
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::machine::Passes;
    use crate::machine::profile::{Profile, machine_passes};
    use crate::machine::testing::{load, program, random_text};

    fn held(state: &State) -> Vec<(Needle, usize)> {
        let mut all: Vec<_> = state.stacks().map(|(needle, loops)| (needle, loops.len())).collect();
        all.sort_by_key(|(needle, _)| (needle.index, needle.bed.name()));
        all
    }

    #[test]
    fn loops_move_as_the_carriage_reaches_them_whatever_the_order_of_the_lines() {
        let program = program("in 3\ntuck + f1 3\ntuck + f2 3\nout 3\nxfer f1 b1\nxfer f2 b2\n");
        let passes = Passes::of(&program);
        let picture = BedsPicture::new(passes.list(), (1, 2));
        let halfway_back = picture.moment(&program, 1.6);
        assert_eq!(held(&halfway_back.state), [(Needle::front(1), 1), (Needle::back(2), 1)]);
    }

    #[test]
    fn each_pass_ends_in_the_programs_own_state() {
        for program in (0..30).map(|seed| load(&random_text(seed))) {
            let passes = Passes::of(&program);
            let picture = BedsPicture::new(passes.list(), program.columns().unwrap_or((0, 0)));
            for (pass, number) in passes.list().iter().zip(1..) {
                let moment = picture.moment(&program, f64::from(number));
                assert_eq!(held(&moment.state), held(&program.state_at(pass.end)));
                let scene = picture.scene(&program, f64::from(number), (600.0, 150.0), &Theme::DARK);
                let drawn = scene.shapes.iter().filter(|shape| shape.instruction.is_some()).count();
                assert_eq!(
                    drawn,
                    moment.state.stacks().map(|(_, loops)| loops.len().min(MOST_STACKED)).sum::<usize>()
                );
            }
        }
    }

    #[test]
    fn a_machines_passes_do_all_the_work_and_no_more() {
        for program in (0..30).map(|seed| load(&random_text(seed))) {
            for profile in [Profile::SHIMA, Profile::KNITERATE] {
                let list = machine_passes(&program, &profile);
                let picture = BedsPicture::new(&list, program.columns().unwrap_or((0, 0)));
                for (pair, number) in
                    list.windows(2).zip(1..).filter(|(pair, _)| pair[0].position < pair[1].position)
                {
                    let moment = picture.moment(&program, f64::from(number));
                    assert_eq!(held(&moment.state), held(&program.state_at(pair[1].position)), "{pair:?}");
                }
            }
        }
    }
}
