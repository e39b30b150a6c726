//! Writes the gallery's larger programs.

/// A bed's letter and a needle's number.
type Place = (char, i32);

struct Knitout(String);

impl Knitout {
    fn new(about: &str) -> Knitout {
        Knitout(format!(";!knitout-2\n;;Carriers: 1 2 3 4 5 6 7 8 9 10\n; {about}\n"))
    }

    fn line(&mut self, word: &str, carrier: u8) {
        self.0 += &format!("{word} {carrier}\n");
    }

    fn stitch(&mut self, word: &str, rightward: bool, (bed, needle): Place, carrier: u8) {
        self.line(&format!("{word} {} {bed}{needle}", if rightward { '+' } else { '-' }), carrier);
    }

    /// `places` are in rising order, whichever way the row goes.
    fn row(&mut self, word: &str, rightward: bool, places: &[Place], carrier: u8) {
        along(places, rightward).into_iter().for_each(|place| self.stitch(word, rightward, place, carrier));
    }

    /// Each loop goes to the other bed.
    fn transfer(&mut self, places: &[Place]) {
        for &(bed, needle) in places {
            self.0 += &format!("xfer {bed}{needle} {}{needle}\n", if bed == 'f' { 'b' } else { 'f' });
        }
    }

    /// Tucks on every second needle leftward, and on the others back again.
    fn cast_on(&mut self, places: &[Place], carrier: u8) {
        self.line("inhook", carrier);
        for (skipped, rightward) in [(0, false), (1, true)] {
            let half: Vec<Place> = places.iter().rev().skip(skipped).step_by(2).rev().copied().collect();
            self.row("tuck", rightward, &half, carrier);
        }
        self.line("releasehook", carrier);
    }

    fn finish(mut self, carriers: &[u8], places: &[Place]) -> String {
        carriers.iter().for_each(|&carrier| self.line("outhook", carrier));
        self.0.extend(places.iter().map(|(bed, needle)| format!("drop {bed}{needle}\n")));
        self.0
    }
}

fn on(bed: char, needles: impl Iterator<Item = i32>) -> Vec<Place> {
    needles.map(|needle| (bed, needle)).collect()
}

fn along(places: &[Place], rightward: bool) -> Vec<Place> {
    if rightward { places.to_vec() } else { places.iter().rev().copied().collect() }
}

pub fn purls(width: i32, rows: i32) -> String {
    let mut out = Knitout::new("Every stitch goes to the back bed, is knitted there, and comes home.");
    let front = on('f', 1..=width);
    out.cast_on(&front, 3);
    out.row("knit", false, &front, 3);
    for rightward in (0..rows).map(|row| row % 2 == 0) {
        for (_, needle) in along(&front, rightward) {
            out.transfer(&[('f', needle)]);
            out.stitch("knit", rightward, ('b', needle), 3);
            out.transfer(&[('b', needle)]);
        }
    }
    out.finish(&[3], &front)
}

/// One on the front bed and, if `count` is 2, another beside it on the back bed.
pub fn sheets(width: i32, rows: i32, count: usize) -> String {
    let mut out = Knitout::new("Plain knitting on every needle.");
    let both = [(on('f', 1..=width), 3), (on('b', width + 1..=2 * width), 4)];
    let sheets = &both[..count];
    sheets.iter().for_each(|(places, carrier)| out.cast_on(places, *carrier));
    for row in 0..rows {
        sheets.iter().for_each(|(places, carrier)| out.row("knit", row % 2 == 1, places, *carrier));
    }
    let places: Vec<Place> = sheets.iter().flat_map(|(places, _)| places).copied().collect();
    out.finish(&[3, 4][..count], &places)
}

pub fn tube(width: i32, rounds: i32) -> String {
    let mut out = Knitout::new("A tube: leftward on the front bed, and rightward on the back.");
    let (front, back) = (on('f', 1..=width), on('b', 1..=width));
    out.line("inhook", 3);
    for skipped in [0, 1] {
        let round = along(&front, false).into_iter().chain(back.iter().copied());
        round.skip(skipped).step_by(2).for_each(|place| out.stitch("tuck", place.0 == 'b', place, 3));
    }
    out.line("releasehook", 3);
    for _ in 0..rounds {
        out.row("knit", false, &front, 3);
        out.row("knit", true, &back, 3);
    }
    out.finish(&[3], &[front, back].concat())
}

/// Each of the four layers has one needle in every four. The front of the tube folds back and forward again at
/// each pleat, and the layers behind the one being knitted wait on the back bed.
pub fn pleated_tube(pleats: i32, rounds: i32) -> String {
    /// In bins of four needles.
    const PLEAT: i32 = 6;
    let mut out =
        Knitout::new("A pleated tube at quarter gauge. Each fold makes one trip that it does not need.");
    let layer = |bed, depth: i32, pleat: i32, bins: std::ops::Range<i32>| {
        on(bed, bins.map(|bin| 4 * (PLEAT * pleat + bin) + depth + 1))
    };
    let back = layer('b', 3, 0, 0..PLEAT * pleats);
    let mut held = back.clone();
    out.line("inhook", 3);
    for round in 0..rounds {
        let word = if round == 0 { "tuck" } else { "knit" };
        for pleat in 0..pleats {
            let outer = layer('f', 0, pleat, 0..4);
            let [fold, fold_behind] = ['f', 'b'].map(|bed| layer(bed, 1, pleat, 2..4));
            let [inner, inner_behind] = ['f', 'b'].map(|bed| layer(bed, 2, pleat, 2..PLEAT));
            if round == 0 {
                held.extend(outer.iter().chain(&fold).chain(&inner));
            } else {
                out.transfer(&[&fold[..], &inner].concat());
            }
            out.row(word, true, &outer, 3);
            if round > 0 {
                out.transfer(&inner_behind);
                out.transfer(&inner);
            }
            out.row(word, false, &fold_behind, 3);
            out.transfer(&fold_behind);
            if round > 0 {
                out.transfer(&inner_behind);
            }
            out.row(word, true, &inner, 3);
        }
        out.row(word, false, &back, 3);
        if round == 0 {
            out.line("releasehook", 3);
        }
    }
    out.finish(&[3], &held)
}

/// Squares of two stitches by two rows, with each colour knitted as the needles come.
pub fn checks(width: i32, rows: i32) -> String {
    let mut out = Knitout::new("Checks in two colours. The yarn that is not knitting floats behind.");
    let front = on('f', 1..=width);
    out.cast_on(&front, 3);
    out.line("inhook", 4);
    out.row("knit", false, &front, 4);
    out.line("releasehook", 4);
    out.row("knit", false, &front, 3);
    for row in 0..rows {
        for place in along(&front, row % 2 == 0) {
            out.stitch("knit", row % 2 == 0, place, 3 + (((place.1 - 1) / 2 + row / 2) % 2) as u8);
        }
    }
    out.finish(&[3, 4], &front)
}
