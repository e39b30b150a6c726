use super::testing::{cast_on, sheet, stranded, tube};
use super::*;
use crate::kernel::{Proof, Scale, Step};
use crate::machine::testing::{load, program, random_text};

fn stitches(body: &str) -> Vec<Stitch> {
    Cloth::of(&program(body)).unwrap().stitches
}

/// How far its knits reach, across and up.
fn size(stitches: &[Stitch]) -> Vector {
    let span = |part: fn(&Stitch) -> f32| {
        let parts = || stitches.iter().filter(|stitch| stitch.is_knit()).map(part);
        parts().fold(f32::MIN, f32::max) - parts().fold(f32::MAX, f32::min)
    };
    Vector::new(span(|stitch| stitch.at.re), span(|stitch| stitch.at.im))
}

fn assert_near(found: Vector, expected: Vector, within: f32) {
    assert!(length(found - expected) < within, "{found} is not {expected}");
}

#[test]
fn stockinette_is_a_grid_rib_draws_in_and_garter_closes_up() {
    let of =
        |bed: fn(i32, i32) -> usize| size(&stitches(&sheet(11, 21, |n, row| ['f', 'b'][bed(n, row) % 2])));
    let plain = Vector::new(10.0, 20.0 * COURSE);
    assert_near(of(|_, _| 0), plain, 0.01);
    assert_near(of(|needle, row| (needle + row) as usize), plain, 0.01);
    let (rib, garter) = (of(|needle, _| needle as usize), of(|_, row| row as usize));
    assert!(rib.re < 0.75 * plain.re && rib.im > 0.95 * plain.im, "{rib}");
    assert!(garter.im < 0.8 * plain.im && garter.re > 0.95 * plain.re, "{garter}");
}

#[test]
fn colourwork_is_one_layer_with_every_wale_in_its_place() {
    let patterns: [fn(i32, i32) -> bool; 3] = [
        |n, row| (n + row) % 2 == 0,
        |n, _| n % 2 == 0,
        |n, row| (n % 6 - 3).abs() + (row % 6 - 3).abs() < 3,
    ];
    for pattern in patterns {
        let cloth = stitches(&stranded(12, 12, pattern));
        assert!(cloth.iter().all(|stitch| stitch.layer.is_none()));
        assert_near(size(&cloth), Vector::new(11.0, 11.0 * COURSE), 0.25);
    }
    let linen = stranded(12, 24, |needle, row| (needle + row) % 2 == 0);
    let linen: Vec<&str> = linen.split('|').filter(|line| !line.ends_with(" 2")).collect();
    assert!(stitches(&linen.join("|")).iter().all(|stitch| stitch.layer.is_none()));
}

#[test]
fn a_half_gauge_tube_has_its_layers_whichever_beds_work_them() {
    for beds in [['f', 'b'], ['b', 'f'], ['f', 'f'], ['b', 'b']] {
        let cloth = stitches(&tube(6, 5, beds));
        for stitch in cloth.iter().filter(|stitch| stitch.joins.iter().any(|join| join.is_along)) {
            assert_eq!(stitch.layer, Some(u8::from(stitch.joins[0].wales < 0.0)), "{beds:?}");
        }
        assert!((size(&cloth).re - 5.0).abs() < 0.3, "{beds:?}: {}", size(&cloth));
    }
}

#[test]
fn the_loop_that_returns_first_crosses_in_front() {
    let (right, left) = ("rack 1|xfer b2 f3|", "rack -1|xfer b3 f2|");
    for (returns, front_goes_right) in [([right, left], true), ([left, right], false)] {
        let row = "rack 0|knit + f1 1|knit + f2 1|knit + f3 1|knit + f4 1|";
        let cloth =
            stitches(&format!("{}xfer f2 b2|xfer f3 b3|{}{row}", sheet(4, 3, |_, _| 'f'), returns.concat()));
        let crossing = cloth[12..16].iter().filter(|stitch| stitch.lift != 0);
        let goes_right = |stitch: &Stitch| cloth[stitch.child.unwrap() as usize].at.re > stitch.at.re;
        let found: Vec<_> = crossing.map(|stitch| (stitch.lift > 0) == goes_right(stitch)).collect();
        assert_eq!(found, [front_goes_right; 2]);
    }
}

#[test]
fn a_decrease_leans_and_its_yarn_over_opens() {
    let row = "knit + f1 1|knit + f2 1|tuck + f3 1|knit + f4 1|knit + f5 1|";
    let back: String = (1..=5).rev().map(|needle| format!("knit - f{needle} 1|")).collect();
    let cloth =
        stitches(&format!("{}xfer f3 b3|rack 1|xfer b3 f4|rack 0|{row}{back}", sheet(5, 3, |_, _| 'f')));
    let (before, eyelet, decrease) = (&cloth[21], &cloth[22], &cloth[23]);
    assert_eq!(eyelet.kind, Kind::YarnOver);
    assert!(decrease.at.re - before.at.re > 1.8);
    let leans: Vec<f32> =
        decrease.parent_indices().map(|parent| decrease.at.re - cloth[parent].at.re).collect();
    assert!(leans[0] < 0.1 && leans[1] > 0.5, "the loop that stayed is in front: {leans:?}");
}

#[test]
fn short_rows_make_a_wedge() {
    let mut text = cast_on(12);
    for last in [1, 9, 5].repeat(4) {
        text.extend((last..=12).rev().map(|needle| format!("knit - f{needle} 1|")));
        text.extend((last..=12).map(|needle| format!("knit + f{needle} 1|")));
    }
    let cloth = stitches(&text);
    let turn = cloth[cloth.len() - 1].across * cloth[0].across.conj();
    assert!(turn.im > 0.5, "the top has turned by {turn}");
}

#[test]
fn a_bind_off_lies_along_the_top() {
    let chain: String =
        (1..8).map(|n| format!("knit + f{n} 1|xfer f{n} b{n}|rack 1|xfer b{n} f{}|rack 0|", n + 1)).collect();
    let cloth = stitches(&format!("{}{chain}knit + f8 1", sheet(8, 3, |_, _| 'f')));
    assert_near(size(&cloth), Vector::new(7.0, 3.0 * COURSE), 0.05);
}

#[test]
fn gauge_does_not_change_a_sheet() {
    let proof = Proof::start(program(&sheet(7, 6, |needle, _| if needle % 3 == 0 { 'b' } else { 'f' })));
    let spread =
        proof.apply(Step::Respace { scale: Scale { numerator: 2, denominator: 1, offset: 5 } }).unwrap();
    assert_eq!(Cloth::of(proof.program()), Cloth::of(spread.program()));
}

#[test]
fn any_program_comes_to_rest_at_about_its_own_size() {
    for seed in 0..200 {
        let cloth = Cloth::of(&load(&random_text(seed))).unwrap().stitches;
        assert!(cloth.iter().all(|stitch| length(stitch.at) < 40.0), "seed {seed}: {}", size(&cloth));
    }
}

#[test]
fn a_yarn_over_stays_one_when_the_next_row_decreases_it_and_a_tuck_stays_a_tuck() {
    let kind = |before: &str, after: &str| {
        let body = format!(
            "{}{before}knit + f1 1|knit + f2 1|tuck + f3 1|knit + f4 1|knit + f5 1|{after}\
             knit - f5 1|knit - f4 1|knit - f2 1|knit - f1 1|",
            sheet(5, 1, |_, _| 'f')
        );
        stitches(&body).iter().rfind(|stitch| !stitch.is_knit()).unwrap().kind
    };
    let onto = |needle: i32| format!("xfer f3 b3|rack {}|xfer b3 f{needle}|rack 0|", needle - 3);
    assert_eq!(kind(&onto(2), &onto(4)), Kind::YarnOver);
    assert_eq!(kind("", &onto(4)), Kind::Tuck);
}
