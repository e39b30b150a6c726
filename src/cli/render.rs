//! `reknit render`: the editor's pictures, as SVG.

use super::input::Work;
use super::{Failure, Outcome, output};
use crate::cloth::{Cloth, Side};
use crate::machine::{Passes, Program};
use crate::scene::{Axis, Extent, Fabric, Graph, Highlights, Tangle, Theme, Timeline, Viewport, svg};
use std::ops::RangeInclusive;
use std::path::PathBuf;

#[derive(Clone, Copy, clap::ValueEnum)]
enum View {
    Graph,
    Tangle,
    Fabric,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Rows {
    Instructions,
    Passes,
}

#[derive(clap::Args)]
pub struct Args {
    /// The program, or - for standard input
    file: PathBuf,
    /// Which picture
    #[arg(long, default_value = "graph", ignore_case = true)]
    view: View,
    /// What gets a row, in the graph and the tangle
    #[arg(long, default_value = "instructions", ignore_case = true)]
    rows: Rows,
    /// Where to write it
    #[arg(short, long, value_name = "OUT.svg", default_value = "-")]
    output: PathBuf,
    /// Only the part that these lines of the source make
    #[arg(long, value_name = "A-B", value_parser = parse_lines)]
    lines: Option<RangeInclusive<u32>>,
    /// Turn the fabric over
    #[arg(long)]
    reverse: bool,
    /// Light lines on a dark ground
    #[arg(long)]
    dark: bool,
    /// The longest side. A program that needs more is drawn in less detail
    #[arg(long, value_name = "PIXELS", default_value_t = 12_000, value_parser = clap::value_parser!(u32).range(200..=100_000))]
    size: u32,
}

fn parse_lines(text: &str) -> Result<RangeInclusive<u32>, String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) if 0 < first && first <= last => Ok(first..=last),
        _ => Err("give a first and a last line, such as 10-30".to_owned()),
    }
}

pub fn run(args: &Args) -> Outcome {
    check_flags(args)?;
    let work = Work::load(&args.file)?;
    let program = work.program();
    let axis = match args.rows {
        Rows::Instructions => Axis::Instructions,
        Rows::Passes => Axis::Passes,
    };
    let timeline = Timeline::new(program, &Passes::of(program), axis);
    let extent = args.lines.as_ref().map_or_else(|| Ok(timeline.extent()), |lines| part(&timeline, lines))?;
    let viewport = Viewport::sheet(&extent, axis, args.size.into());
    let (highlights, theme) = (Highlights::default(), Theme::of(args.dark));
    let (title, scene) = match args.view {
        View::Fabric => return output::write(&[(&args.output, &fabric(program, args)?)]),
        View::Graph => ("Instruction graph", Graph::new(&timeline, &viewport).scene(&highlights, theme)),
        View::Tangle => ("Fenced tangle", Tangle::new(&timeline, &viewport).scene(&highlights, theme)),
    };
    output::write(&[(&args.output, &svg(&scene, &format!("{title} of {}", work.saved.name)))])
}

fn check_flags(args: &Args) -> Outcome<()> {
    let (trouble, hint) = match args.view {
        View::Fabric if args.lines.is_some() => ("the fabric is always drawn whole", "Leave out --lines."),
        View::Graph | View::Tangle if args.reverse => ("only the fabric has a reverse", "Add --view fabric."),
        _ => return Ok(()),
    };
    Err(Failure::Mendable { trouble: trouble.to_owned(), hint })
}

fn fabric(program: &Program, args: &Args) -> Outcome<String> {
    let cloth = Cloth::of(program).map_err(|too_large| Failure::Mendable {
        trouble: too_large.to_string(),
        hint: "Draw a smaller swatch of it.",
    })?;
    let side = if args.reverse { Side::Back } else { Side::Front };
    Ok(Fabric::new(cloth).svg(program.source(), side, args.size.into(), Theme::of(args.dark)))
}

fn part(timeline: &Timeline, lines: &RangeInclusive<u32>) -> Outcome<Extent> {
    let mut inside =
        timeline.program().iter().zip(0..).filter(|(instruction, _)| lines.contains(&instruction.line));
    let Some((_, first)) = inside.next() else {
        return Err(Failure::Trouble(format!(
            "there is no instruction on lines {} to {}",
            lines.start(),
            lines.end()
        )));
    };
    Ok(timeline.extent_of(first..inside.last().map_or(first, |(_, last)| last) + 1))
}
