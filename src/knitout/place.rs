//! Places on a two-bed machine (Def. 5.2).
//!
//! A *column* is a physical position, numbered as the front bed. *Gap* `g` lies between columns `g - 1` and `g`.

use serde::{Deserialize, Serialize};
use std::fmt;

pub const MAX_NEEDLE: i32 = 100_000;
pub const MAX_RACKING: i32 = 128;

/// The layers that hold loops, front to back. The carriers run between the two sliders.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Bed {
    #[serde(rename = "f")]
    Front,
    #[serde(rename = "fs")]
    FrontSlider,
    #[serde(rename = "bs")]
    BackSlider,
    #[serde(rename = "b")]
    Back,
}

impl Bed {
    pub const ALL: [Bed; 4] = [Bed::Front, Bed::FrontSlider, Bed::BackSlider, Bed::Back];

    pub fn is_front(self) -> bool {
        matches!(self, Bed::Front | Bed::FrontSlider)
    }

    pub fn is_slider(self) -> bool {
        matches!(self, Bed::FrontSlider | Bed::BackSlider)
    }

    pub fn slider(self) -> Bed {
        if self.is_front() { Bed::FrontSlider } else { Bed::BackSlider }
    }

    /// The hooks across the gap.
    pub fn opposite(self) -> Bed {
        if self.is_front() { Bed::Back } else { Bed::Front }
    }

    pub fn name(self) -> &'static str {
        match self {
            Bed::Front => "f",
            Bed::FrontSlider => "fs",
            Bed::BackSlider => "bs",
            Bed::Back => "b",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Needle {
    pub bed: Bed,
    pub index: i32,
}

impl Needle {
    pub fn front(index: i32) -> Needle {
        Needle { bed: Bed::Front, index }
    }

    #[cfg(all(test, not(target_arch = "wasm32")))]
    pub fn back(index: i32) -> Needle {
        Needle { bed: Bed::Back, index }
    }

    /// The needle of `bed` that stands in `column`.
    pub fn at(bed: Bed, column: i32, racking: Racking) -> Needle {
        Needle { bed, index: if bed.is_front() { column } else { column - racking.floor() } }
    }

    pub fn column(self, racking: Racking) -> i32 {
        if self.bed.is_front() { self.index } else { self.index + racking.floor() }
    }

    pub fn opposite(self, racking: Racking) -> Needle {
        Needle::at(self.bed.opposite(), self.column(racking), racking)
    }

    pub fn slider(self) -> Needle {
        Needle { bed: self.bed.slider(), ..self }
    }

    /// 0 at the front and 1 at the back, for lists that have one item for each.
    pub fn side(self) -> usize {
        usize::from(!self.bed.is_front())
    }

    /// The needle itself, if this is its slider.
    pub fn hook(self) -> Needle {
        Needle { bed: if self.bed.is_front() { Bed::Front } else { Bed::Back }, ..self }
    }

    pub fn shifted(self, by: i32) -> Needle {
        Needle { index: self.index + by, ..self }
    }

    /// The racking that brings this needle and one on the other bed face to face.
    pub fn aligning(self, other: Needle) -> i32 {
        if self.bed.is_front() { self.index - other.index } else { other.index - self.index }
    }
}

/// `f3`, or with `{:#}` the formal `f.3`.
impl fmt::Display for Needle {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.bed.name())?;
        if f.alternate() {
            f.write_str(".")?;
        }
        write!(f, "{}", self.index)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Direction {
    #[serde(rename = "-")]
    Left,
    #[serde(rename = "+")]
    Right,
}

impl Direction {
    /// The way from one column or gap to another.
    pub fn between(from: i32, to: i32) -> Direction {
        if to < from { Direction::Left } else { Direction::Right }
    }

    pub fn sign(self) -> i32 {
        if self == Direction::Left { -1 } else { 1 }
    }

    pub fn reversed(self) -> Direction {
        if self == Direction::Left { Direction::Right } else { Direction::Left }
    }

    /// The gap on this side of `column`: where a carrier stops after crossing it this way.
    pub fn gap_after(self, column: i32) -> i32 {
        column + i32::from(self == Direction::Right)
    }

    pub fn gap_before(self, column: i32) -> i32 {
        self.reversed().gap_after(column)
    }

    /// The column on this side of `gap`.
    pub fn column_after(self, gap: i32) -> i32 {
        gap - i32::from(self == Direction::Left)
    }

    pub fn word(self) -> &'static str {
        if self == Direction::Left { "left" } else { "right" }
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if *self == Direction::Left { "-" } else { "+" })
    }
}

/// How far the back bed is shifted, to a thousandth of a needle. Only its floor has a part in topology.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "f64", into = "f64")]
pub struct Racking(i32);

impl Racking {
    pub const ZERO: Racking = Racking(0);
    const STEPS_PER_NEEDLE: i32 = 1000;
    /// The thousandths have the low bits to themselves, so that the floor needs no division.
    const FRACTION_BITS: u32 = 10;

    pub fn whole(needles: i32) -> Racking {
        let most = i32::MAX >> Racking::FRACTION_BITS;
        Racking(needles.clamp(-most, most) << Racking::FRACTION_BITS)
    }

    pub fn floor(self) -> i32 {
        self.0 >> Racking::FRACTION_BITS
    }

    /// The part above the floor, in thousandths.
    pub fn fraction(self) -> i32 {
        self.0 & ((1 << Racking::FRACTION_BITS) - 1)
    }

    pub fn is_whole(self) -> bool {
        self.fraction() == 0
    }

    pub fn with_floor(self, floor: i32) -> Racking {
        Racking::whole(floor).with_fraction(self.fraction())
    }

    pub fn with_fraction(self, thousandths: i32) -> Racking {
        Racking(self.0 - self.fraction() + thousandths)
    }
}

impl TryFrom<f64> for Racking {
    type Error = String;

    fn try_from(value: f64) -> Result<Racking, String> {
        if value.is_nan() || value.abs() > f64::from(MAX_RACKING) {
            return Err(format!("racking {value} is past the limit of ±{MAX_RACKING}"));
        }
        let floor = value.floor();
        // Rounding must not turn a fractional racking into a whole one, at which transfers are allowed.
        let fraction =
            if value == floor { 0.0 } else { ((value - floor) * 1000.0).round().clamp(1.0, 999.0) };
        Ok(Racking::whole(floor as i32).with_fraction(fraction as i32))
    }
}

impl From<Racking> for f64 {
    fn from(racking: Racking) -> f64 {
        f64::from(racking.floor() * Racking::STEPS_PER_NEEDLE + racking.fraction())
            / f64::from(Racking::STEPS_PER_NEEDLE)
    }
}

impl fmt::Display for Racking {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", f64::from(*self))
    }
}
