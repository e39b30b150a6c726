//! The values that each backend takes for a setting, an extension or a header.

use super::Machine;
use crate::text::decimal;
use std::borrow::Cow;

const FASTEST_SHIMA: u32 = 15;
const FASTEST_KNITERATE: f64 = 600.0;
/// The maker's own editor goes further than the backend's manual, and its files use that.
const FASTEST_IN_THE_EDITOR: f64 = 800.0;
/// In needles. No carrier can stop this far from its work and stay on the rail.
const LONGEST_CARRIER_GAP: f64 = 100.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Support {
    Full,
    Ignored,
    /// It may be taken, but is unlikely to do what was meant. With what is wrong, and a hint.
    Doubtful(&'static str, &'static str),
    /// With what it takes instead.
    Refused(&'static str),
}

impl Machine {
    /// What its backend does with a setting or an extension.
    pub(super) fn support(self, name: &str, value: &str) -> Support {
        match self {
            Machine::Shima => on_shima(name, value),
            Machine::Kniterate => on_kniterate(name, value),
            Machine::Custom => Support::Full,
        }
    }

    /// The value that an export gives a setting or an extension, or `None` if it is left out.
    pub fn value_for<'a>(self, name: &str, value: &'a str) -> Option<Cow<'a, str>> {
        let is_taken = |value: &str| !matches!(self.support(name, value), Support::Refused(_));
        if is_taken(value) {
            return Some(value.into());
        }
        let bare = if name == "x-end-pass" { "" } else { value };
        [bare.to_ascii_lowercase(), bare.to_ascii_uppercase()]
            .into_iter()
            .find(|it| is_taken(it))
            .map(Cow::from)
    }

    /// Whether an export keeps a setting or an extension.
    pub fn takes(self, name: &str, value: &str) -> bool {
        self.value_for(name, value).is_some()
    }
}

fn on_shima(name: &str, value: &str) -> Support {
    let count = value.parse::<u32>().ok();
    match name {
        "x-stitch-number" => only_if(count.is_some(), "a whole number"),
        "x-speed-number" => only_if(count.is_some_and(|speed| speed <= FASTEST_SHIMA), "0 to 15"),
        "x-presser-mode" => only_if(matches!(value, "on" | "off" | "auto"), "on, off or auto"),
        "stitch" if is_stitch_pair(value) => Support::Doubtful(
            "takes `stitch` only from a table of 20 pairs, which Reknit cannot check",
            "Use `x-stitch-number` instead.",
        ),
        "stitch" => Support::Refused("two whole numbers, or use `x-stitch-number`"),
        "x-roller-advance"
        | "x-add-roller-advance"
        | "x-xfer-style"
        | "x-carrier-spacing"
        | "x-carrier-stopping-distance"
        | "x-end-pass"
        | "x-xfer-stitch-number"
        | "x-sub-roller-number" => Support::Ignored,
        _ => Support::Full,
    }
}

fn on_kniterate(name: &str, value: &str) -> Support {
    let is_within = |least: f64, most: f64| number(value).is_some_and(|own| (least..=most).contains(&own));
    match name {
        "x-stitch-number" | "x-xfer-stitch-number" => {
            only_if(matches!(value.as_bytes(), [b'0'..=b'9' | b'A'..=b'Z']), "0 to 9, or A to Z")
        }
        "x-speed-number" if is_within(0.0, FASTEST_SHIMA.into()) => Support::Doubtful(
            "will hardly move at a speed under 16",
            "Such speeds are Shima Seiki's: give it 100 to 600.",
        ),
        "x-speed-number" if is_within(0.0, FASTEST_KNITERATE) => Support::Full,
        "x-speed-number" if is_within(0.0, FASTEST_IN_THE_EDITOR) => Support::Doubtful(
            "is rarely run at a speed over 600",
            "Try it on a swatch, or give it 100 to 600.",
        ),
        "x-speed-number" => Support::Refused("0 to 600"),
        "x-roller-advance" | "x-add-roller-advance" => only_if(is_within(-1e9, 1e9), "a number"),
        // With any other step, the backend's search for a free stop never ends or leaves the half needles.
        "x-carrier-spacing" => only_if(
            is_within(1.0, LONGEST_CARRIER_GAP) && number(value).is_some_and(|own| own % 0.5 == 0.0),
            "1 to 100, in halves",
        ),
        "x-carrier-stopping-distance" => only_if(is_within(0.0, LONGEST_CARRIER_GAP), "0 to 100"),
        "x-xfer-style" => only_if(matches!(value, "two-pass" | "four-pass"), "two-pass or four-pass"),
        "x-end-pass" => only_if(value.is_empty(), "no value"),
        "stitch" if !is_stitch_pair(value) => Support::Refused("two whole numbers, or use `x-stitch-number`"),
        "stitch" | "x-presser-mode" | "x-sub-roller-number" | "x-fabric-presser" => Support::Ignored,
        "pause" => Support::Doubtful(
            "ends a pass at `pause`, but its K-code does not stop there",
            "Stop the machine by hand at that pass.",
        ),
        _ => Support::Full,
    }
}

fn only_if(is_taken: bool, wanted: &'static str) -> Support {
    if is_taken { Support::Full } else { Support::Refused(wanted) }
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn is_stitch_pair(value: &str) -> bool {
    value
        .split_once(' ')
        .is_some_and(|(first, second)| is_digits(unsigned(first)) && is_digits(unsigned(second)))
}

/// A number as the backends write one: with no exponent, and ending in a digit.
pub fn number(text: &str) -> Option<f64> {
    let (whole, part) = unsigned(text).split_once('.').unwrap_or(("", unsigned(text)));
    ((whole.is_empty() || is_digits(whole)) && is_digits(part)).then(|| decimal(text))?
}

/// What both backends want of this header, if its value is something else.
pub fn header_fault(name: &str, value: &str) -> Option<&'static str> {
    let is_positive = || value.starts_with(|c: char| c.is_ascii_digit()) && decimal(value) > Some(0.0);
    let (is_taken, wanted) = match name {
        "Gauge" => {
            (is_positive() && value.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.')), "a number")
        }
        "Width" => (is_positive() && is_digits(value), "a whole number"),
        "Position" => (matches!(value, "Left" | "Right" | "Center" | "Keep"), "Left, Right, Center or Keep"),
        _ => return None,
    };
    (!is_taken).then_some(wanted)
}

/// The value of a header as the backends take it, if it has one meaning: `15G` is 15.
pub fn header_value<'a>(name: &str, value: &'a str) -> Option<&'a str> {
    let meant = match name {
        "Gauge" | "Width" => value.trim_matches(|c: char| c.is_alphabetic() || c == ' '),
        "Position" if ["centre", "centred", "centered", "middle"].contains(&&*value.to_ascii_lowercase()) => {
            "Center"
        }
        _ => value,
    };
    header_fault(name, meant).is_none().then_some(meant)
}
