//! Reads the words after `Goal:`, and checks them against the lesson's program.

use super::goal::{Deed, Goal, Measure, Target, span_of};
use super::lesson::Tools;
use crate::diagnostic::quote;
use crate::kernel::Proof;
use crate::machine::{Bed, Carrier, Id, Needle, Program, Stats, conflict, stats};
use crate::schedule::{self, move_piece, optimize_for};
use crate::text::plain_char;

/// An error that has yet to be given its line.
pub struct Problem {
    pub message: String,
    pub hint: String,
}

impl Problem {
    pub fn new(message: impl Into<String>, hint: impl Into<String>) -> Problem {
        Problem { message: message.into(), hint: hint.into() }
    }
}

const FORMS: [(&str, &str); 13] = [
    ("select", "`select knit - f1 and xfer f2 b2` or `select pass 2`"),
    ("watch", "`watch`"),
    ("fabric", "`fabric`"),
    ("download", "`download`"),
    ("refused", "`refused swap of miss - f2 and xfer f2 b2` or `refused move of 4 by -2`"),
    ("mistake", "`mistake of miss - f2 and xfer f2 b2`"),
    ("passes", "`passes par` or `passes 6`"),
    ("transfers", "`transfers par` or `transfers 6`"),
    ("misses", "`misses par` or `misses 0`"),
    ("order", "`order xfer f2 b2 before xfer b3 f3`"),
    ("put", "`put knit + f3 on f4`"),
    ("gauge", "`gauge 2`, with a number from 2 to 8"),
    ("stacked", "`stacked 4 and 3`"),
];

pub struct GoalReader<'a> {
    knitout: &'a str,
    start: &'a Program,
    tools: Tools,
    optimized: Option<Stats>,
    /// The optimizer's passes, once a goal has asked for them.
    pub par: Option<usize>,
}

fn words_of(line: &str) -> Vec<String> {
    let plain: String = line.chars().map(plain_char).filter(|&c| c != '`').collect();
    plain.split_whitespace().map(str::to_owned).collect()
}

impl<'a> GoalReader<'a> {
    pub fn new(knitout: &'a str, start: &'a Program, tools: Tools) -> GoalReader<'a> {
        GoalReader { knitout, start, tools, optimized: None, par: None }
    }

    pub fn read(&mut self, text: &str) -> Result<Goal, Problem> {
        let mut words = words_of(text.trim().trim_end_matches('.'));
        words.iter_mut().take(1).for_each(|word| word.make_ascii_lowercase());
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let malformed = || match FORMS.iter().find(|(word, _)| words.first() == Some(word)) {
            Some((word, form)) => {
                Problem::new(format!("this `{word}` goal is misworded"), format!("Write it like {form}."))
            }
            None => Problem::new(
                format!("{} is not a goal", quote(text.trim())),
                format!("A goal starts with one of: {}.", FORMS.map(|(word, _)| word).join(", ")),
            ),
        };
        let number = |word: &str, range: std::ops::RangeInclusive<i32>| {
            word.parse().ok().filter(|number| range.contains(number)).ok_or_else(malformed)
        };
        let two = |reader: &Self, words: &[&str], between: &str| {
            let at = words.iter().position(|word| *word == between).ok_or_else(malformed)?;
            Ok([reader.instruction(&words[..at])?, reader.instruction(&words[at + 1..])?])
        };
        let target = match words[..] {
            ["watch"] => return Ok(Goal::Do(Deed::Watch)),
            ["fabric"] => return Ok(Goal::Fabric),
            ["download"] => return Ok(Goal::Do(Deed::Download)),
            ["select", "pass", pass] => return self.pass(number(pass, 1..=i32::MAX)? as usize),
            ["select", _, ..] => {
                let each = words[1..].split(|word| *word == "and").map(|words| self.instruction(words));
                let mut ids = each.collect::<Result<Vec<Id>, Problem>>()?;
                ids.sort_unstable();
                ids.dedup();
                return Ok(Goal::Select(ids));
            }
            ["refused", "swap", "of", ref pair @ ..] => {
                return self.conflicting(two(self, pair, "and")?).map(Goal::RefusedSwap);
            }
            ["mistake", "of", ref pair @ ..] => {
                return self.conflicting(two(self, pair, "and")?).map(Goal::Mistake);
            }
            ["refused", "move", "of", carrier, "by", by] => {
                return self.refused_move(self.carrier(carrier)?, number(by, -1000..=1000)?);
            }
            [word @ ("passes" | "transfers" | "misses"), most] => {
                let measure = match word {
                    "passes" => Measure::Passes,
                    "transfers" => Measure::Transfers,
                    _ => Measure::Misses,
                };
                let most =
                    if most == "par" { self.par_of(measure) } else { number(most, 0..=i32::MAX)? as usize };
                Target::AtMost(measure, most)
            }
            ["order", ref pair @ ..] => {
                let [first, second] = two(self, pair, "before")?;
                Target::Order(first, second)
            }
            ["put", ref stitch @ .., "on", needle] => {
                let (bed, index) =
                    needle.split_at(needle.find(|c: char| !c.is_alphabetic()).ok_or_else(malformed)?);
                let bed = Bed::ALL.into_iter().find(|it| it.name() == bed).ok_or_else(malformed)?;
                let index = number(index.trim_start_matches('.'), -10_000..=10_000)?;
                Target::Put(self.instruction(stitch)?, Needle { bed, index })
            }
            ["gauge", factor] => Target::Gauge(number(factor, 2..=8)?),
            ["stacked", one, "and", other] => Target::Stacked(self.carrier(one)?, self.carrier(other)?),
            _ => return Err(malformed()),
        };
        Ok(Goal::Reach(vec![target]))
    }

    fn par_of(&mut self, measure: Measure) -> usize {
        let start = self.start;
        let best = *self.optimized.get_or_insert_with(|| {
            stats(
                optimize_for(
                    &Proof::start(start.clone()),
                    0..start.len(),
                    schedule::Goal::Lesson,
                    &mut |_| (),
                )
                .program(),
            )
        });
        if measure == Measure::Passes {
            self.par = Some(best.passes);
        }
        measure.of(best)
    }

    fn pass(&self, number: usize) -> Result<Goal, Problem> {
        match stats(self.start).passes {
            count if number > count => {
                Err(Problem::new(format!("there is no pass {number}"), format!("The program has {count}.")))
            }
            _ => Ok(Goal::SelectPass(number - 1)),
        }
    }

    /// By the first words of its line, with `#2` for the second such line.
    fn instruction(&self, words: &[&str]) -> Result<Id, Problem> {
        let nth = words.last().and_then(|last| last.strip_prefix('#')?.parse::<usize>().ok());
        let wanted = &words[..words.len() - usize::from(nth.is_some())];
        let starts_so = |line: &str| {
            let own = words_of(line.split(';').next().unwrap_or_default());
            !wanted.is_empty() && own.get(..wanted.len()).is_some_and(|start| start == wanted)
        };
        let lines: Vec<u32> =
            self.knitout.lines().zip(1..).filter(|(line, _)| starts_so(line)).map(|(_, at)| at).collect();
        let name = quote(&words.join(" "));
        if nth.is_none() && lines.len() > 1 {
            let hint = "Add `#1` for the first of them, `#2` for the second, and so on.";
            return Err(Problem::new(
                format!("{} lines of the program start with {name}", lines.len()),
                hint,
            ));
        }
        let line = lines.get(nth.unwrap_or(1).wrapping_sub(1));
        let found = self.start.iter().filter(|it| Some(&it.line) == line).min_by_key(|it| it.op.is_implied());
        let hint = "Copy the first words of its line, such as `knit - f1`.";
        found
            .map(|it| it.id)
            .ok_or_else(|| Problem::new(format!("the program has no instruction {name}"), hint))
    }

    fn conflicting(&self, mut pair: [Id; 2]) -> Result<[Id; 2], Problem> {
        pair.sort_by_key(|&id| self.start.position(id));
        match pair.map(|id| self.start.get(self.start.position(id)?)) {
            [Some(a), Some(b)] if a.id != b.id && conflict(a, b).is_some() => Ok(pair),
            _ => Err(Problem::new(
                "Swap does not refuse these two",
                "Name two that share a carrier or a needle.",
            )),
        }
    }

    /// Of a piece that Rearrange is to move.
    fn carrier(&self, name: &str) -> Result<Carrier, Problem> {
        if self.tools < Tools::Rearrange {
            return Err(Problem::new("this goal needs Rearrange", "Add `Tools: rearrange` below the title."));
        }
        let found = self.start.source().carrier_named(name).filter(|&it| span_of(self.start, it).is_some());
        found.ok_or_else(|| {
            Problem::new(format!("carrier {} makes no stitch", quote(name)), "Name it as the program does.")
        })
    }

    fn refused_move(&self, carrier: Carrier, by: i32) -> Result<Goal, Problem> {
        match move_piece(&Proof::start(self.start.clone()), carrier, by) {
            Ok(_) => {
                Err(Problem::new("this move is not refused", "Use `stacked` for a move that is allowed."))
            }
            Err(_) => Ok(Goal::RefusedMove(carrier, by)),
        }
    }
}

impl Goal {
    pub fn joined_to(self, earlier: Option<Goal>) -> Result<Goal, Problem> {
        match (earlier, self) {
            (None, goal) => Ok(goal),
            (Some(Goal::Reach(first)), Goal::Reach(second)) => Ok(Goal::Reach([first, second].concat())),
            _ => Err(Problem::new(
                "only goals about the program can share a task",
                "Give `select`, `watch`, `fabric`, `download`, `refused` and `mistake` a task each.",
            )),
        }
    }
}
