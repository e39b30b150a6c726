//! Passes as text.

use super::pass::{PLACES, Pass, Selected};
use crate::machine::profile::MARGIN;
use crate::machine::{Direction, Racking};
use std::fmt::Write;

const LONGEST_TITLE: usize = 100;

/// The title is kept in a comment, since the file itself has to be renamed for the machine.
pub fn print(passes: &[Pass], title: &str) -> String {
    let plain = |c: char| if c.is_ascii_graphic() || c == ' ' { c } else { '_' };
    let title: String = title.chars().take(LONGEST_TITLE).map(plain).collect();
    let mut text = format!("HOME\nRACK:0\n// {title}\n");
    text.reserve(passes.len() * (4 * PLACES + 80));
    let mut racking = Racking::ZERO;
    for pass in passes {
        // The maker's editor and the backend both start each pass with four lines of comment.
        text += "//\n//\n//\n//\n";
        // Writing to a string cannot fail.
        if std::mem::replace(&mut racking, pass.racking) != pass.racking {
            let _ = writeln!(text, "RACK:{racking}");
        }
        let places = PLACES - usize::from(pass.is_idle());
        for (needles, names) in pass.needles.iter().zip([["FRNT:", "STIF:"], ["REAR:", "STIR:"]]) {
            let lines = [selection(pass, needles, places), sizes(needles, pass.direction, places)];
            for (name, line) in names.into_iter().zip(lines) {
                text += name;
                text += &String::from_utf8_lossy(&line);
                text.push('\n');
            }
        }
        let arrows = if pass.direction == Direction::Right { ">>" } else { "<<" };
        let (cams, carrier) = (pass.cams.word(pass.direction), pass.carrier().unwrap_or(0));
        // Adding zero turns -0 into 0.
        let _ = writeln!(text, "{arrows} {cams} {carrier} {} {}", pass.speed, pass.roller + 0.0);
    }
    text
}

/// A needle or a gap as an index into a line. What is off the rail has been refused, or fails to be read back.
fn index(place: i32, places: usize) -> usize {
    (place + MARGIN).clamp(0, places as i32) as usize
}

fn selection(pass: &Pass, needles: &[Selected], places: usize) -> Vec<u8> {
    let mut line = vec![b'.'; places];
    line[MARGIN as usize..places - MARGIN as usize].fill(b'_');
    needles.iter().for_each(|&(needle, _)| line[index(needle, places - 1)] = b'-');
    let [left, right] = pass.stops.carriage;
    let carrier =
        pass.stops.carrier.into_iter().flat_map(|(number, ends)| ends.map(|gap| (gap, b'0' + number)));
    for (gap, mark) in [(left, b'/')].into_iter().chain(carrier).chain([(right, b'\\')]).rev() {
        line.insert(index(gap, places), mark);
    }
    line
}

/// A needle at rest has the size of the next one to work, so that the cam is set in good time.
fn sizes(needles: &[Selected], direction: Direction, places: usize) -> Vec<u8> {
    let (mut line, mut before) = (Vec::with_capacity(places), None);
    for &(needle, size) in needles {
        line.resize(
            index(needle, places - 1),
            before.filter(|_| direction == Direction::Left).unwrap_or(size),
        );
        line.push(size);
        before = Some(size);
    }
    line.resize(places, before.unwrap_or(b'0'));
    line
}
