//! The stretches of yarn that each stitch shows to one side, and how deep each lies.
//!
//! A knit shows the two legs of its own loop, as a V. A purl shows the head of the loop below and the yarn to its
//! neighbours, as bumps. Under them lies the shaded inside of the cloth, so that only real holes show through.

use crate::cloth::{COURSE, Join, Kind, Side, Stitch, Vector, direction, is_in_rib, is_in_ridge, length};
use crate::machine::Carrier;

/// Back to front, within one layer of the cloth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    Behind,
    Inside,
    PurlLegs,
    /// Purls that lie between ribs.
    Furrow,
    /// Legs that another loop covers, in a decrease or a cable.
    Covered,
    Legs,
    Leaning,
    Ridge,
    Float,
}

#[derive(Clone, Copy, Debug)]
pub enum Form {
    /// Tapered at both ends, and bowed to the left of its way by so much.
    Strand {
        from: Vector,
        to: Vector,
        bow: f32,
        width: f32,
    },
    Patch([Vector; 4]),
}

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub form: Form,
    pub depth: Depth,
    /// Above zero for the front of a cable.
    pub lift: i16,
    pub carrier: Carrier,
    /// From 0 in full light to 1 for black.
    pub shade: f32,
}

/// A cloth as one side sees it.
#[derive(Clone, Copy)]
pub struct Facing<'a> {
    pub stitches: &'a [Stitch],
    pub side: Side,
}

const UP: Vector = Vector::I;

impl Facing<'_> {
    pub fn shows_knit(&self, stitch: &Stitch) -> bool {
        stitch.face == self.side
    }

    /// Greater for a nearer layer.
    pub fn nearness(&self, stitch: &Stitch) -> u8 {
        stitch.layer.map_or(u8::MAX, |layer| if self.side == Side::Front { u8::MAX - layer } else { layer })
    }

    pub fn lift(&self, stitch: &Stitch) -> i16 {
        if self.side == Side::Front { stitch.lift } else { -stitch.lift }
    }

    pub fn carrier(&self, stitch: &Stitch) -> Carrier {
        stitch.yarns[usize::from(!self.shows_knit(stitch))]
    }

    pub fn child(&self, stitch: &Stitch) -> Option<&Stitch> {
        stitch.child.map(|child| &self.stitches[child as usize])
    }

    /// The top of its loop.
    pub fn head(&self, stitch: &Stitch) -> Vector {
        self.child(stitch).map_or(stitch.at + stitch.across * UP * COURSE, |child| child.at)
    }

    /// The middle of what it shows.
    pub fn centre(&self, stitch: &Stitch) -> Vector {
        if stitch.is_knit() && !self.shows_knit(stitch) {
            stitch.at
        } else {
            (stitch.at + self.head(stitch)) / 2.0
        }
    }

    fn nearest_parent(&self, stitch: &Stitch) -> Option<usize> {
        let mut parents = stitch.parent_indices();
        if self.side == Side::Front { parents.next() } else { parents.next_back() }
    }

    /// Whether it is a yarn-over that leaves a hole, and not one of a cast-on.
    pub fn is_eyelet(&self, stitch: &Stitch) -> bool {
        stitch.kind == Kind::YarnOver && self.beside(stitch).any(Stitch::is_knit)
    }

    /// Its neighbours along its course.
    fn beside(&self, stitch: &Stitch) -> impl Iterator<Item = &Stitch> {
        let is_near =
            |stitch: &Stitch| stitch.joins.first().is_some_and(|it| it.is_along && it.float.is_none());
        let previous = stitch.previous().filter(|_| is_near(stitch)).map(|at| &self.stitches[at]);
        previous
            .into_iter()
            .chain(stitch.next.map(|at| &self.stitches[at as usize]).filter(|next| is_near(next)))
    }

    /// How light it looks from far off, as a shade.
    pub fn tone(&self, at: usize) -> f32 {
        let stitch = &self.stitches[at];
        match (self.shows_knit(stitch), is_in_rib(self.stitches, at)) {
            _ if self.lift(stitch) < 0 => 0.3,
            (true, false) if is_in_ridge(self.stitches, at) => 0.36,
            (true, _) => 0.08,
            (false, true) if self.is_near_knits(at) => 0.42,
            (false, true) => 0.24,
            (false, false) if is_in_ridge(self.stitches, at) => 0.0,
            (false, false) => 0.28,
        }
    }

    /// The part of the cloth that its loop fills.
    pub fn patch(&self, stitch: &Stitch) -> Option<[Vector; 4]> {
        if matches!(stitch.kind, Kind::Slack | Kind::Tuck | Kind::YarnOver) {
            return None;
        }
        let edges = |stitch: &Stitch| {
            let mut reach = [0.5_f32; 2];
            for other in self.beside(stitch) {
                let step = ((other.at - stitch.at) * stitch.across.conj()).re;
                let is_bent = stitch.lift != 0 || other.lift != 0;
                reach[usize::from(step > 0.0)] = match () {
                    _ if self.is_eyelet(other) => 0.36,
                    _ if is_bent && self.lift(stitch) > 0 => 0.5,
                    _ if is_bent => (step.abs() - 0.3).clamp(0.5, 1.5),
                    _ => (step.abs() / 2.0 + 0.03).clamp(0.5, 1.0),
                };
            }
            [stitch.at - stitch.across * reach[0], stitch.at + stitch.across * reach[1]]
        };
        let [left, right] = edges(stitch);
        let rise = (self.head(stitch) - stitch.at) * if stitch.child.is_none() { 1.25 } else { 1.0 };
        let is_chained = |child: &&Stitch| child.parents.iter().any(|parent| parent.is_chained);
        let [top_left, top_right] =
            self.child(stitch).filter(|child| !is_chained(child)).map_or([left + rise, right + rise], edges);
        let overlap = stitch.across * UP * 0.04;
        Some([left - overlap, right - overlap, top_right + overlap, top_left + overlap])
    }

    /// The wales of a cable part as they bend, but its bulk keeps the light from coming through.
    fn cable_gap(&self, stitch: &Stitch) -> Option<[Vector; 4]> {
        let join = stitch.joins.first().filter(|join| join.is_along && join.float.is_none())?;
        let before = &self.stitches[join.from as usize];
        let is_solid = stitch.is_knit() && before.is_knit();
        let [left, right] = if join.wales > 0.0 { [before.at, stitch.at] } else { [stitch.at, before.at] };
        let up = stitch.across * UP * COURSE;
        (is_solid && (stitch.lift != 0 || before.lift != 0))
            .then(|| [left - up, right - up, right + up, left + up])
    }

    pub fn pieces(&self, at: usize, add: &mut impl FnMut(Piece)) {
        let stitch = &self.stitches[at];
        let (lift, carrier) = (self.lift(stitch), self.carrier(stitch));
        let mut own = |form, depth, shade| add(Piece { form, depth, lift, carrier, shade });
        if let Some(corners) = self.patch(stitch) {
            own(Form::Patch(corners), Depth::Inside, 0.58);
        }
        match stitch.kind {
            Kind::Knit => self.legs(at, self.head(stitch), &mut own),
            Kind::Tuck | Kind::YarnOver => self.arch(stitch, &mut own),
            Kind::Twisted { leans_right } => self.crossed_legs(stitch, leans_right, &mut own),
            Kind::Slack => {}
        }
        // A split loop goes on to a second stitch.
        for parent in stitch.parent_indices().filter(|&it| self.stitches[it].child != Some(at as u32)) {
            let carrier = self.carrier(&self.stitches[parent]);
            self.legs(parent, stitch.at, &mut |form, depth: Depth, shade: f32| {
                add(Piece { form, depth: depth.min(Depth::Covered), lift, carrier, shade: shade.max(0.15) });
            });
        }
        if stitch.is_knit() {
            self.bumps(at, add);
        }
        stitch.joins.iter().for_each(|join| self.join(at, join, add));
        if let Some(corners) = self.cable_gap(stitch) {
            add(Piece { form: Form::Patch(corners), depth: Depth::Inside, lift: 0, carrier, shade: 0.58 });
        }
    }

    fn legs(&self, at: usize, head: Vector, add: &mut impl FnMut(Form, Depth, f32)) {
        let stitch = &self.stitches[at];
        let child = self.child(stitch);
        let parents = child.map_or(&[][..], |child| &child.parents);
        let is_merged =
            parents.iter().filter(|it| !it.is_chained && self.stitches[it.stitch as usize].is_knit()).count()
                > 1;
        let is_chained = parents.iter().any(|parent| parent.is_chained && parent.stitch as usize == at);
        let is_on_top = child.is_some_and(|child| self.nearest_parent(child) == Some(at));
        let is_in_valley = child.is_some_and(|it| !self.shows_knit(it)) && is_in_ridge(self.stitches, at);
        let (depth, shade) = match () {
            _ if is_chained => (Depth::Leaning, 0.0),
            _ if !self.shows_knit(stitch) => (Depth::PurlLegs, 0.46),
            _ if is_merged && is_on_top => (Depth::Leaning, -0.14),
            _ if is_merged || self.lift(stitch) < 0 => (Depth::Covered, 0.14),
            _ if self.lift(stitch) > 0 => (Depth::Legs, -0.07),
            _ if is_in_valley && !is_in_rib(self.stitches, at) => (Depth::Legs, 0.24),
            _ => (Depth::Legs, 0.0),
        };
        let up = direction(head - stitch.at, stitch.across * UP);
        // Where the wale bends, the legs end round the next stitch and not in the air.
        let onward = child.filter(|_| !is_chained).map_or(up, |it| direction(self.head(it) - it.at, up));
        let bend = direction(up + onward * 1.5, up);
        let right = -bend * UP;
        for side in [-1.0, 1.0] {
            let from = stitch.at + up * Vector::new(-0.17, side * -0.04);
            let to = head + right * side * 0.42 + bend * 0.2;
            add(Form::Strand { from, to, bow: -0.04 * side, width: 0.39 }, depth, shade);
        }
        if child.is_none() {
            let [from, to] = [-1.0, 1.0].map(|side| head + right * side * 0.46 + up * 0.05);
            add(Form::Strand { from, to, bow: 0.24, width: 0.3 }, Depth::PurlLegs, 0.15);
        }
    }

    /// A tuck is held open by the stitches beside it.
    fn arch(&self, stitch: &Stitch, add: &mut impl FnMut(Form, Depth, f32)) {
        let head = self.head(stitch);
        let (depth, shade) = match stitch.kind {
            Kind::Tuck if self.shows_knit(stitch) => (Depth::Behind, 0.25),
            Kind::Tuck => (Depth::Ridge, 0.0),
            _ => (Depth::Covered, 0.06),
        };
        let (feet, width) = if self.is_eyelet(stitch) { (0.66, 0.27) } else { (0.3, 0.33) };
        for side in [-1.0, 1.0] {
            let from = stitch.at + stitch.across * Vector::new(side * feet, -0.12);
            let to = head + stitch.across * Vector::new(side * -0.08, 0.1);
            add(Form::Strand { from, to, bow: -feet / 3.0 * side, width }, depth, shade);
        }
    }

    fn crossed_legs(&self, stitch: &Stitch, leans_right: bool, add: &mut impl FnMut(Form, Depth, f32)) {
        for side in [-1.0, 1.0] {
            let from = stitch.at + stitch.across * Vector::new(side * -0.42, -0.15);
            let to = self.head(stitch) + stitch.across * Vector::new(side * 0.4, 0.15);
            let is_on_top = ((side > 0.0) == leans_right) == (self.side == Side::Front);
            let (depth, shade) = if is_on_top { (Depth::Leaning, -0.1) } else { (Depth::Covered, 0.2) };
            add(Form::Strand { from, to, bow: -0.08 * side, width: 0.34 }, depth, shade);
        }
    }

    fn bump_depth(&self, at: usize) -> (Depth, f32) {
        match is_in_rib(self.stitches, at) {
            true if self.is_near_knits(at) => (Depth::Furrow, 0.28),
            true => (Depth::Furrow, 0.08),
            false => (Depth::Ridge, -0.08),
        }
    }

    /// Whether knits in its course stand near enough to put it in shadow.
    fn is_near_knits(&self, at: usize) -> bool {
        const REACH: usize = 4;
        let before = std::iter::successors(Some(at), |&at| self.stitches[at].previous());
        let after = std::iter::successors(Some(at), |&at| Some(self.stitches[at].next? as usize));
        before.take(REACH).chain(after.take(REACH)).any(|at| self.shows_knit(&self.stitches[at]))
    }

    /// The head of the nearest loop that it is pulled through.
    fn bumps(&self, at: usize, add: &mut impl FnMut(Piece)) {
        let stitch = &self.stitches[at];
        let Some(parent) = self.nearest_parent(stitch).filter(|_| !self.shows_knit(stitch)) else { return };
        let (parent, (depth, shade)) = (&self.stitches[parent], self.bump_depth(at));
        let [from, to] = [-0.5, 0.5].map(|side| stitch.at + stitch.across * Vector::new(side, -0.02));
        let form = Form::Strand { from, to, bow: 0.19, width: 0.38 };
        let lift = self.lift(stitch).max(self.lift(parent));
        add(Piece { form, depth, lift, carrier: parent.yarns[1], shade });
    }

    fn join(&self, at: usize, join: &Join, add: &mut impl FnMut(Piece)) {
        let (first, second) = (&self.stitches[join.from as usize], &self.stitches[at]);
        let is_purl = |stitch: &Stitch| !self.shows_knit(stitch);
        let (span, down) = (second.at - first.at, -second.across * UP);
        let way = direction(span, second.across);
        // It sags, whichever way it runs.
        let sag = if (way * second.across.conj()).re > 0.0 { -1.0 } else { 1.0 };
        let strand = |inset: f32, drop: f32, bow: f32, width: f32| Form::Strand {
            from: first.at + way * inset + down * drop,
            to: second.at - way * inset + down * drop,
            bow,
            width,
        };
        let is_open = !first.is_knit() || !second.is_knit();
        let (form, (depth, shade)) = match join.float {
            Some(side) if side == self.side => (strand(-0.2, 0.16, 0.1 * sag, 0.36), (Depth::Float, -0.1)),
            Some(_) => (strand(0.0, 0.16, 0.1 * sag, 0.3), (Depth::Behind, 0.3)),
            None if length(span) < 0.3 => return,
            None if !join.is_along => {
                // A turn bulges out of the selvedge.
                let outward = first.previous().map_or(down, |before| first.at - self.stitches[before].at);
                let bow = if (outward * way.conj()).im > 0.0 { 0.5 } else { -0.5 };
                let is_short = length(span) < 1.5;
                (strand(0.0, 0.1, if is_short { bow } else { bow / 2.0 }, 0.26), (Depth::Behind, 0.2))
            }
            None if self.is_eyelet(first) || self.is_eyelet(second) => return,
            None if is_open => (strand(0.0, 0.08, 0.12 * sag, 0.28), (Depth::Behind, 0.1)),
            None if is_purl(first) && is_purl(second) && length(span) < 2.0 => {
                let ends = (self.bump_depth(at), self.bump_depth(join.from as usize));
                let (depth, shade) = std::cmp::min_by_key(ends.0, ends.1, |end| end.0);
                (strand(0.04, 0.04, 0.2 * sag, 0.34), (depth, shade + 0.05))
            }
            // Between knits it is hidden, unless an eyelet has drawn them apart.
            None if length(span) > 1.15 => (strand(0.1, 0.05, 0.1 * sag, 0.26), (Depth::PurlLegs, 0.25)),
            None => return,
        };
        let carrier = if first.yarns == second.yarns { self.carrier(second) } else { join.carrier };
        add(Piece { form, depth, lift: self.lift(first).min(self.lift(second)), carrier, shade });
    }
}
