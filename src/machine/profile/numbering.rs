//! The numbers that a machine knows carriers by.

use super::{Machine, Profile};
use crate::machine::{Carrier, Program, Source};

/// The number of a carrier whose name is one.
pub fn number(source: &Source, carrier: Carrier) -> Option<u32> {
    source.carrier_name(carrier).parse().ok()
}

/// The machine's name for each of the source's carriers, by depth, unless they are to stay as they are.
pub fn carrier_numbers(program: &Program, profile: &Profile) -> Option<Vec<Option<String>>> {
    let (source, used) = (program.source(), program.carriers().collect::<Vec<_>>());
    if profile.machine == Machine::Custom || used.len() > profile.carriers as usize {
        return None;
    }
    let fits = |numbers: &Vec<u32>| {
        numbers.is_sorted_by(|a, b| a < b)
            && numbers.iter().all(|number| (1..=profile.carriers).contains(number))
    };
    let own = used.iter().map(|&carrier| number(source, carrier).unwrap_or(0)).collect();
    let by_depth = used.iter().map(|carrier| u32::from(carrier.0) + 1).collect();
    let chosen = [own, by_depth].into_iter().find(fits).unwrap_or_else(|| (1..).take(used.len()).collect());
    let mut names = vec![None; source.carrier_names().len()];
    used.iter()
        .zip(chosen)
        .for_each(|(carrier, number)| names[usize::from(carrier.0)] = Some(number.to_string()));
    Some(names)
}
