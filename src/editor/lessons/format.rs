//! Reads a lesson file: fields such as `Task:` that run on to the next field, and then the program.

use super::goal::Goal;
use super::goal_reader::{GoalReader, Problem};
use super::lesson::{Lesson, LessonTask, Tools};
use crate::diagnostic::{Diagnostic, Span, quote};
use crate::editor::gallery::{EXAMPLES, compile_pattern};
use crate::machine::{Program, import};
use crate::pattern::Language;
use crate::text::{normalize, plain_char};

const MOST_BYTES: usize = 1 << 20;
const MOST_TASKS: usize = 50;
/// Par and hints are worked out while the learner waits.
const MOST_INSTRUCTIONS: usize = 20_000;
pub(super) const MOST_BY_HAND: usize = 400;

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Lesson,
    Tools,
    Task,
    Goal,
    After,
    Knitout,
    Pattern,
    Example,
}

const KEYS: [(&str, Key); 8] = [
    ("Lesson", Key::Lesson),
    ("Tools", Key::Tools),
    ("Task", Key::Task),
    ("Goal", Key::Goal),
    ("After", Key::After),
    ("Knitout", Key::Knitout),
    ("Pattern", Key::Pattern),
    ("Example", Key::Example),
];

/// A field's own line: its number, and what follows the colon.
type Value<'a> = (u32, &'a str);

#[derive(Default)]
struct TaskText<'a> {
    line: u32,
    words: String,
    goals: Vec<Value<'a>>,
    afterword: String,
}

#[derive(Default)]
struct LessonText<'a> {
    title: &'a str,
    tools: Option<Value<'a>>,
    introduction: String,
    shows_machine: bool,
    tasks: Vec<TaskText<'a>>,
    /// Its field, that field's line, and the text from the colon on.
    program: Option<(Key, u32, &'a str)>,
}

pub fn is_lesson(name: &str, text: &str) -> bool {
    let first = text.lines().find(|line| !line.trim().is_empty() && !is_comment(line));
    name.to_ascii_lowercase().trim_end_matches(".txt").ends_with(".lesson")
        || matches!(first.and_then(field), Some((Key::Lesson, _)))
}

fn is_comment(line: &str) -> bool {
    line.starts_with('#')
}

/// Any other line that starts so is text, as it was before lessons had pictures.
fn is_picture(line: &str) -> bool {
    split_at_colon(line).is_some_and(|(word, name)| {
        word.trim().eq_ignore_ascii_case("picture") && name.trim().eq_ignore_ascii_case("machine")
    })
}

fn split_at_colon(line: &str) -> Option<(&str, &str)> {
    line.split_once(|c| plain_char(c) == ':')
}

fn field(line: &str) -> Option<(Key, &str)> {
    let (word, rest) = split_at_colon(line)?;
    KEYS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word.trim())).map(|&(_, key)| (key, rest))
}

/// A capitalised word and a colon that is one slip away from a field would otherwise pass as text.
fn misspelt_field(line: &str) -> Option<Problem> {
    let (word, _) = split_at_colon(line).filter(|(word, _)| word.len() < 10)?;
    let (name, _) = KEYS.iter().find(|(name, _)| strsim::osa_distance(name, word) == 1)?;
    let hint = format!("Write `{name}:`, or indent the line if it is meant as text.");
    Some(Problem::new(format!("{} is not a field", quote(word)), hint))
}

fn error(line: u32, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
    Diagnostic::error("lesson", Span::line(line), message, hint)
}

fn at(line: u32, problem: Problem) -> Diagnostic {
    error(line, problem.message, problem.hint)
}

fn paragraphs(text: &str) -> Vec<String> {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    lines.split(|line| line.is_empty()).filter(|run| !run.is_empty()).map(|run| run.join(" ")).collect()
}

impl<'a> LessonText<'a> {
    fn read(text: &'a str, errors: &mut Vec<Diagnostic>) -> LessonText<'a> {
        let (mut read, mut is_afterword, mut end) = (LessonText::default(), false, 0);
        for (line, number) in text.split_inclusive('\n').zip(1..) {
            end += line.len();
            let words = match (field(line), read.tasks.last_mut()) {
                _ if is_comment(line) => "",
                (None, None) if is_picture(line) => {
                    read.shows_machine = true;
                    ""
                }
                (None, _) => {
                    errors.extend(misspelt_field(line).map(|problem| at(number, problem)));
                    line
                }
                (Some((Key::Lesson, title)), _) if read.title.is_empty() => {
                    read.title = title.trim();
                    ""
                }
                (Some((Key::Tools, tools)), None) if read.tools.is_none() => {
                    read.tools = Some((number, tools.trim()));
                    ""
                }
                (Some((Key::Lesson | Key::Tools, _)), _) => {
                    let hint = "Give `Lesson:` and `Tools:` once each, before the first task.";
                    errors.push(error(number, "this field is out of place", hint));
                    ""
                }
                (Some((Key::Task, words)), _) => {
                    read.tasks.push(TaskText { line: number, ..TaskText::default() });
                    is_afterword = false;
                    words
                }
                (Some((Key::Goal | Key::After, _)), None) => {
                    errors.push(error(
                        number,
                        "this field belongs to no task",
                        "Put a `Task:` line above it.",
                    ));
                    ""
                }
                (Some((Key::Goal, goal)), Some(task)) => {
                    task.goals.push((number, goal));
                    ""
                }
                (Some((Key::After, words)), _) => {
                    is_afterword = true;
                    words
                }
                (Some((key, rest)), _) => {
                    read.program = Some((key, number, &text[end - rest.len()..]));
                    break;
                }
            };
            match read.tasks.last_mut() {
                Some(task) if is_afterword => task.afterword += words,
                Some(task) => task.words += words,
                None => read.introduction += words,
            }
        }
        read
    }

    fn missing_parts(&self, last_line: u32) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        if self.title.is_empty() {
            errors.push(error(1, "the lesson has no title", "Start with a line such as `Lesson: Purls`."));
        }
        if self.tasks.is_empty() {
            errors.push(error(
                1,
                "the lesson has no task",
                "Add `Task:` and `Goal:` lines above the program.",
            ));
        }
        if let Some(task) = self.tasks.get(MOST_TASKS) {
            let message = format!("a lesson may have {MOST_TASKS} tasks");
            errors.push(error(task.line, message, "Split it into several lessons."));
        }
        for task in self.tasks.iter().take(MOST_TASKS) {
            if task.goals.is_empty() {
                let hint = "Add a line below it, such as `Goal: passes par`.";
                errors.push(error(task.line, "this task has no goal", hint));
            } else if task.words.trim().is_empty() {
                errors.push(error(task.line, "this task has no words", "Say what the learner is to do."));
            }
        }
        if self.program.is_none() {
            let hint = "End it with `Knitout:` or `Pattern:` and the text, or with `Example:` and a name.";
            errors.push(error(last_line, "the lesson has no program", hint));
        }
        errors
    }

    fn tools(&self) -> Result<Tools, Diagnostic> {
        let Some((line, word)) = self.tools else { return Ok(Tools::Rules) };
        match word.to_ascii_lowercase().as_str() {
            "rules" => Ok(Tools::Rules),
            "repeat" => Ok(Tools::Repeat),
            "rearrange" => Ok(Tools::Rearrange),
            "reroute" => Ok(Tools::Reroute),
            "all" => Ok(Tools::All),
            _ => Err(error(
                line,
                format!("{} is not a set of tools", quote(word)),
                "Write `rules`, `repeat`, `rearrange`, `reroute` or `all`.",
            )),
        }
    }
}

/// The knitout that a lesson starts from. Errors have the lines of the lesson file.
fn knitout_of((key, line, rest): (Key, u32, &str)) -> Result<(String, Program), Vec<Diagnostic>> {
    let body = rest.trim_start();
    let first_line = line + rest[..rest.len() - body.len()].matches('\n').count() as u32;
    let in_lesson = |mut found: Diagnostic| {
        found.span.line += first_line - 1;
        found
    };
    let knitout = match key {
        Key::Knitout => body.to_owned(),
        Key::Pattern => {
            let hint = "Start it with `Note:`, `Row` or `Pattern` for rows, or with `//` for KP.";
            let unknown = || vec![error(line, "this is in neither pattern language", hint)];
            let language = Language::detect("", body).ok_or_else(unknown)?;
            compile_pattern(&format!("lesson.{}", language.ending()), body, language)
                .map_err(|found| vec![in_lesson(found)])?
        }
        _ => {
            let hint = "Name one as Open lists it, such as `rib.k`, and put nothing below it.";
            let unknown = || vec![error(line, format!("{} is not an example", quote(body.trim())), hint)];
            EXAMPLES.iter().find(|example| example.file == body.trim()).ok_or_else(unknown)?.knitout()
        }
    };
    match import(&knitout) {
        Ok(read) => Ok((knitout, read.program)),
        Err(found) => Err(found.into_iter().map(in_lesson).collect()),
    }
}

impl Lesson {
    pub fn read(text: &str) -> Result<Lesson, Vec<Diagnostic>> {
        if text.len() > MOST_BYTES {
            return Err(vec![error(1, "a lesson file may have 1 MB", "Use a smaller program.")]);
        }
        let (text, mut errors) = (normalize(text), Vec::new());
        let read = LessonText::read(&text, &mut errors);
        errors.extend(read.missing_parts(text.lines().count().max(1) as u32));
        errors.extend(read.tools().err());
        let (Some(program), Ok(tools), true) = (read.program, read.tools(), errors.is_empty()) else {
            return Err(errors);
        };
        let (knitout, start) = knitout_of(program)?;
        let (most, hint) = match tools {
            Tools::Repeat | Tools::All => (MOST_INSTRUCTIONS, "Use a smaller program."),
            _ => (MOST_BY_HAND, "Use a smaller program, or allow Optimize with `Tools: all`."),
        };
        if start.len() > most {
            let message =
                format!("the program has {} instructions, and this lesson may have {most}", start.len());
            return Err(vec![error(program.1, message, hint)]);
        }
        let mut reader = GoalReader::new(&knitout, &start, tools);
        let mut tasks = Vec::new();
        for task in &read.tasks {
            let mut goal: Option<Goal> = None;
            for &(line, words) in &task.goals {
                match reader.read(words).and_then(|next| next.joined_to(goal.take())) {
                    Ok(joined) => goal = Some(joined),
                    Err(problem) => errors.push(at(line, problem)),
                }
            }
            let (words, afterword) = (paragraphs(&task.words), paragraphs(&task.afterword));
            tasks.extend(goal.map(|goal| LessonTask { words, afterword, goal }));
        }
        let (title, introduction, par) = (read.title.to_owned(), paragraphs(&read.introduction), reader.par);
        if errors.is_empty() {
            Ok(Lesson {
                title,
                introduction,
                shows_machine: read.shows_machine,
                tasks,
                par,
                tools,
                knitout,
                start,
            })
        } else {
            Err(errors)
        }
    }
}
