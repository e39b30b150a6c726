//! Sorting that the page has room for. The standard sorts are compiled again for each item and key, so in
//! WebAssembly all share one, which sorts indices.

use std::cmp::Ordering;

const IS_SHARED: bool = cfg!(target_arch = "wasm32");

pub trait Sorting<T> {
    fn sort_rising(&mut self)
    where
        T: Ord;

    /// Items with equal keys keep their order.
    fn sort_on<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Sorting<T> for [T] {
    fn sort_rising(&mut self)
    where
        T: Ord,
    {
        if IS_SHARED { sort_shared(self, T::cmp) } else { self.sort_unstable() }
    }

    fn sort_on<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        if IS_SHARED { sort_shared(self, |a, b| key(a).cmp(&key(b))) } else { self.sort_by_key(key) }
    }
}

fn sort_shared<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let sources = sorted_indices(items.len(), &|a, b| compare(&items[a], &items[b]));
    permute(sources, &mut |a, b| items.swap(a, b));
}

/// Empty if nothing has to move.
fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..count).all(|at| compare(at - 1, at).is_le()) {
        return Vec::new();
    }
    let mut indices: Vec<usize> = (0..count).collect();
    indices.sort_by(|&a, &b| compare(a, b));
    indices
}

/// Brings to each place the item from `sources[place]`, one cycle at a time.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..sources.len() {
        let mut place = first;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == first {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shared_sort_agrees_with_the_standard_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in (0..8).cycle().take(200).chain(8..100) {
            let mut items: Vec<(u8, usize)> = (0..count).map(|at| (random.u8(..12), at)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            sort_shared(&mut items, |a, b| a.0.cmp(&b.0));
            assert_eq!(items, expected);
        }
    }
}
