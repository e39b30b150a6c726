//! The key to the marks, drawn by the code that draws them.

use super::glyphs::{Inks, cell_mark, loop_mark, saving_sign, yarn_end_mark};
use super::{Point, Rect, Scene, Shape, Stroke, Theme};
use crate::machine::{Bed, Carrier, Carriers, Direction, Needle, Op, Racking, Stitch, StitchKind};

const CELL: Point = Point::new(20.0, 30.0);

/// A picture of one or two cells, and what it means.
pub struct KeyEntry {
    pub picture: Scene,
    pub meaning: &'static str,
}

type Draw<'a> = &'a dyn Fn(Rect, bool, &mut Scene);

/// Where there are two cells, the first is for the front bed.
pub fn key(theme: &Theme) -> Vec<KeyEntry> {
    let [yarn, second] = [theme.palette(0), theme.palette(1)];
    let inks = Inks { colour: yarn, plating: None, paper: theme.background };
    let (plated, grey) = (Inks { plating: Some(second), ..inks }, Inks { colour: theme.transfer, ..inks });
    let entry = |meaning, draw: Draw| {
        let mut picture = Scene::new(2.0 * CELL.x, CELL.y, theme.background);
        for (x, is_front) in [(0.5, true), (1.5, false)] {
            draw(Rect::around(Point::new(x * CELL.x, CELL.y / 2.0), CELL.x, CELL.y), is_front, &mut picture);
        }
        KeyEntry { picture, meaning }
    };
    let work = |meaning, inks: Inks, op: &dyn Fn(Needle, Needle) -> Op| {
        entry(meaning, &|cell, is_front, scene| {
            scene.push(Shape::rect(Rect { bottom: cell.centre().y, ..cell }, 0.0).filled(theme.back_column));
            let (front, back) = (Needle::front(0), Needle::at(Bed::Back, 0, Racking::ZERO));
            let op = if is_front { op(front, back) } else { op(back, front) };
            cell_mark(&op, cell, inks, &mut |shape| scene.push(shape));
        })
    };
    let (direction, carrier) = (Direction::Right, Carrier::default());
    let stitch = |kind, needle| {
        Op::Stitch(Stitch {
            kind,
            word: kind,
            direction,
            needle,
            carriers: Carriers::one(carrier),
            lengths: 0,
        })
    };
    let miss = |bed: Bed| Op::Miss { direction, column: 0, carrier, written: Some(bed) };
    vec![
        work("Knit: solid and below on the front bed, hollow and above on the back", inks, &|own, _| {
            stitch(StitchKind::Knit, own)
        }),
        entry("The same two in the tangle, from afar: a knit and a purl", &|cell, is_front, scene| {
            loop_mark(is_front, cell.grown(-4.0, -6.0), inks, &mut |shape| scene.push(shape));
        }),
        work("Tuck", inks, &|own, _| stitch(StitchKind::Tuck, own)),
        work("Miss", inks, &|own, _| miss(own.bed)),
        work("Split, with an arrow for the old loop", inks, &|own, other| {
            stitch(StitchKind::Split(other), own)
        }),
        work("A stitch of two yarns", plated, &|own, _| stitch(StitchKind::Knit, own)),
        work("Transfer to the front; to the back", grey, &|to, from| Op::Xfer { from, to }),
        work("Transfer to a slider. A bar at the tail is from one", grey, &|to, from| Op::Xfer {
            from,
            to: to.slider(),
        }),
        work("Drop", grey, &|own, _| Op::Drop(own)),
        work("Amiss: a tuck with no yarn", grey, &|own, _| Op::Amiss(own)),
        entry("A yarn comes in; goes out", &|cell, is_start, scene| {
            yarn_end_mark(is_start, cell.centre(), 6.0, inks, &mut |shape| scene.push(shape));
        }),
        entry("A loop waiting on its needle; several. Paler on the back bed", &|cell, is_one, scene| {
            let ends = [cell.top, cell.bottom].map(|y| Point::new(cell.centre().x, y));
            scene.push(Shape::line(
                ends[0],
                ends[1],
                Stroke::new(theme.loop_line, if is_one { 1.2 } else { 3.0 }),
            ));
        }),
        entry("A pass that the machine adds", &|cell, _, scene| {
            scene.push(Shape::rect(cell.grown(0.0, -10.0), 0.0).filled(theme.rule));
        }),
        entry("This pass could join others, or vanish", &|cell, is_first, scene| {
            let centre = Point::new(cell.right, cell.centre().y);
            scene.shapes.extend(saving_sign(centre, theme).into_iter().filter(|_| is_first));
        }),
    ]
}
