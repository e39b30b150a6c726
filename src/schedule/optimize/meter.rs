//! The export and the machines, run beside a schedule as it is made.

use crate::machine::profile::{Carriage, Machine};
use crate::machine::{Instruction, Line, Op, PassCounter, Racking, Source, StretchGauge, Writer};
use crate::schedule::graph::Graph;
use crate::schedule::keep::Rollers;

#[derive(Clone)]
enum Counter {
    Plain(PassCounter, usize),
    Machine(Box<Carriage>),
}

#[derive(Clone)]
pub(super) struct Meter {
    pub writer: Writer,
    counter: Counter,
    guarded: Vec<Carriage>,
    rollers: Option<Rollers>,
    pub racking: Racking,
    /// `None` where stretch is not in question.
    pub gauge: Option<StretchGauge>,
}

impl Meter {
    pub fn new(source: &Source, lead: Option<Machine>, guarded: impl Iterator<Item = Machine>) -> Meter {
        let plain = Counter::Plain(PassCounter::default(), 0);
        Meter {
            writer: Writer::default(),
            counter: lead.map_or(plain, |machine| Counter::Machine(Box::new(Carriage::new(machine)))),
            guarded: guarded.map(Carriage::new).collect(),
            rollers: Rollers::of(source),
            racking: Racking::ZERO,
            gauge: None,
        }
    }

    pub fn passes(&self) -> usize {
        match &self.counter {
            Counter::Plain(_, passes) => *passes,
            Counter::Machine(carriage) => carriage.total().passes,
        }
    }

    pub fn lost_advances(&self) -> usize {
        self.rollers.as_ref().map_or(0, |rollers| rollers.lost)
    }

    /// As in a [`Standing`](super::goal::Standing).
    pub fn guards(&self) -> impl Iterator<Item = usize> {
        self.guarded.iter().map(|carriage| carriage.total().passes).chain([self.lost_advances()])
    }

    pub fn travel(&self) -> u64 {
        self.carriage().map_or(0, Carriage::travel)
    }

    fn carriage(&self) -> Option<&Carriage> {
        if let Counter::Machine(carriage) = &self.counter { Some(carriage) } else { None }
    }

    /// Whether the same lines would cost both about the same on their machines.
    pub fn stands_like(&self, other: &Meter) -> bool {
        let [own, others] = [self, other].map(|meter| meter.carriage().into_iter().chain(&meter.guarded));
        own.zip(others).all(|(own, other)| own.stands_like(other))
    }

    /// A bit for each carrier that the machine would kick out of the line's way.
    pub fn in_the_way(&self, line: &Line) -> u64 {
        self.carriage().map_or(0, |carriage| carriage.in_the_way(line))
    }

    /// Whether a line with the settings of the open pass would join it, with nothing added.
    pub fn has_room_for(&self, line: &Line) -> bool {
        let fits = match &self.counter {
            Counter::Plain(counter, _) => counter.has_room_for(line),
            Counter::Machine(carriage) => carriage.has_room_for(line),
        };
        fits && !self.writer.needs_miss(line.instruction)
    }

    pub fn run<'a>(&mut self, instructions: impl Iterator<Item = &'a Instruction>, source: &Source) {
        let mut rest = instructions.zip(0..).peekable();
        let mut count = |line: Line| {
            match &mut self.counter {
                Counter::Plain(counter, passes) => {
                    *passes += usize::from(counter.add(source, &line).is_some())
                }
                Counter::Machine(carriage) => carriage.follow(source, &line),
            }
            self.guarded.iter_mut().for_each(|carriage| carriage.follow(source, &line));
            self.rollers.iter_mut().for_each(|rollers| rollers.follow(source, &line));
            if line.instruction.op.works_a_needle() {
                self.racking = line.instruction.racking;
            }
            if let Some(gauge) = &mut self.gauge {
                gauge.follow(line.instruction);
            }
        };
        while self.writer.write_next(&mut rest, &mut count).is_some() {}
    }

    /// Runs a node at `racking`, and gives the racking that it took.
    pub fn run_node(&mut self, graph: &Graph, node: u32, racking: Racking, source: &Source) -> Racking {
        let first = graph.first(node);
        // An operator may look at the beds during a pause.
        let racking = if matches!(first.op, Op::Mark(_)) { first.racking } else { racking };
        let reracked = |own: &&Instruction| Instruction { racking, ..**own };
        match graph.members(node) {
            [only] => self.run([reracked(only)].iter(), source),
            members => self.run(members.iter().map(reracked).collect::<Vec<_>>().iter(), source),
        }
        racking
    }
}
