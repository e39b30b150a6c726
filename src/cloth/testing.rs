//! Small swatches for tests, as knitout with `|` for a line end.

fn course(width: i32, row: i32) -> (char, Vec<i32>) {
    if row % 2 == 0 { ('-', (1..=width).rev().collect()) } else { ('+', (1..=width).collect()) }
}

/// Carrier 1 tucks on needles 1 to `width`, rightward.
pub fn cast_on(width: i32) -> String {
    (1..=width).fold("in 1|".to_owned(), |text, needle| format!("{text}tuck + f{needle} 1|"))
}

/// `bed` gives the bed of each needle's stitch in each row. Loops wait on the front.
pub fn sheet(width: i32, rows: i32, bed: impl Fn(i32, i32) -> char) -> String {
    let mut text = cast_on(width);
    for row in 0..rows {
        let (way, needles) = course(width, row);
        text.extend(needles.into_iter().map(|n| match bed(n, row) {
            'f' => format!("knit {way} f{n} 1|"),
            _ => format!("xfer f{n} b{n}|knit {way} b{n} 1|xfer b{n} f{n}|"),
        }));
    }
    text
}

/// Carrier 2 knits where `is_second` holds, and carrier 1 the rest.
pub fn stranded(width: i32, rows: i32, is_second: impl Fn(i32, i32) -> bool) -> String {
    let mut text = cast_on(width) + "in 2|";
    for (row, carrier) in (0..rows).flat_map(|row| [(row, 1), (row, 2)]) {
        let (way, needles) = course(width, row);
        let own = needles.into_iter().filter(|&needle| is_second(needle, row) == (carrier == 2));
        text.extend(own.map(|needle| format!("knit {way} f{needle} {carrier}|")));
    }
    text
}

/// At half gauge, with the front layer going right on even needles. `beds` work the front and the back layer.
pub fn tube(width: i32, rounds: i32, beds: [char; 2]) -> String {
    let mut text = "in 1|".to_owned();
    for (round, layer) in (0..=rounds).flat_map(|round| [(round, 0), (round, 1)]) {
        let ((way, needles), home, bed) =
            (course(width, 1 - layer), ['f', 'b'][layer as usize], beds[layer as usize]);
        text.extend(needles.into_iter().map(|needle| 2 * needle + layer).map(|n| match round {
            _ if round == 0 || bed == home => format!("knit {way} {home}{n} 1|"),
            _ => format!("xfer {home}{n} {bed}{n}|knit {way} {bed}{n} 1|xfer {bed}{n} {home}{n}|"),
        }));
    }
    text
}
