//! Collections keyed by a needle's or a column's number. Work is on neighbouring needles, so indexing beats
//! hashing; and needles far apart cost only a short directory.

use super::{Bed, Needle};

const PAGE: usize = if cfg!(test) { 4 } else { 32 };

/// A list that grows at either end to take in any index.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Strip<T> {
    first: i32,
    items: Vec<T>,
}

impl<T: Default> Strip<T> {
    fn get(&self, index: i32) -> Option<&T> {
        self.items.get(self.offset(index))
    }

    fn entry(&mut self, index: i32) -> &mut T {
        if self.offset(index) >= self.items.len() {
            self.grow_to(index);
        }
        let offset = self.offset(index);
        &mut self.items[offset]
    }

    /// Past the end for an index before the first.
    fn offset(&self, index: i32) -> usize {
        index.wrapping_sub(self.first) as u32 as usize
    }

    fn grow_to(&mut self, index: i32) {
        if self.items.is_empty() {
            self.first = index;
        }
        // Every item must move, so it takes room for more at once.
        let before =
            if index < self.first { (self.first - index) as usize + self.items.len() / 8 } else { 0 };
        self.first -= before as i32;
        self.items.resize_with((self.items.len() + before).max(self.offset(index) + 1), T::default);
        self.items.rotate_right(before);
    }
}

/// Every entry has the default value until it is changed.
#[derive(Clone, Debug, Default)]
pub struct Table<T> {
    /// Where each page ends in `items`, or 0 if it has no place yet.
    page_ends: Strip<u32>,
    /// Pages in the order of their first use, so that a walk along the bed is a walk through memory.
    items: Vec<T>,
}

impl<T: Default> Table<T> {
    /// `None` stands for the default.
    pub fn get(&self, index: i32) -> Option<&T> {
        self.items.get(self.place(index))
    }

    fn get_mut(&mut self, index: i32) -> Option<&mut T> {
        let place = self.place(index);
        self.items.get_mut(place)
    }

    pub fn entry(&mut self, index: i32) -> &mut T {
        let mut place = self.place(index);
        if place >= self.items.len() {
            place = self.add_page(index);
        }
        &mut self.items[place]
    }

    /// Past the end for an index that has no page.
    fn place(&self, index: i32) -> usize {
        let end = self.page_ends.get(index >> PAGE.ilog2()).copied().unwrap_or(0);
        (end as usize + index as usize % PAGE).wrapping_sub(PAGE)
    }

    /// Gives the index's place.
    fn add_page(&mut self, index: i32) -> usize {
        reserve_sparingly(&mut self.items, PAGE);
        self.items.resize_with(self.items.len() + PAGE, T::default);
        *self.page_ends.entry(index >> PAGE.ilog2()) = self.items.len() as u32;
        self.place(index)
    }

    /// In rising order, with some that have the default value.
    fn iter(&self) -> impl Iterator<Item = (i32, &T)> {
        let pages = self.page_ends.items.iter().zip(self.page_ends.first..).filter(|(end, _)| **end > 0);
        pages.flat_map(|(&end, number)| {
            (number * PAGE as i32..).zip(&self.items[end as usize - PAGE..end as usize])
        })
    }
}

/// Grows a list by an eighth, where doubling would leave up to half of a wide bed's memory unused.
pub(super) fn reserve_sparingly<T>(items: &mut Vec<T>, more: usize) {
    if items.len() + more > items.capacity() {
        items.reserve_exact(more.max(PAGE).max(items.len() / 8));
    }
}

/// A [`Table`] for each bed.
#[derive(Clone, Debug, Default)]
pub struct NeedleTable<T>([Table<T>; 4]);

impl<T: Default> NeedleTable<T> {
    pub fn get(&self, needle: Needle) -> Option<&T> {
        self.0[needle.bed as usize].get(needle.index)
    }

    pub(super) fn get_mut(&mut self, needle: Needle) -> Option<&mut T> {
        self.0[needle.bed as usize].get_mut(needle.index)
    }

    pub fn entry(&mut self, needle: Needle) -> &mut T {
        self.0[needle.bed as usize].entry(needle.index)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Needle, &T)> {
        let beds = Bed::ALL.into_iter().zip(&self.0);
        beds.flat_map(|(bed, table)| table.iter().map(move |(index, item)| (Needle { bed, index }, item)))
    }

    /// How many items a copy has.
    pub(super) fn size(&self) -> usize {
        self.0.iter().map(|table| table.items.len() + table.page_ends.items.len()).sum()
    }
}

/// A set of integers, as bits. Sets that were filled alike since they were cleared are equal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NumberSet {
    words: Strip<u64>,
    /// A bit for each word that is not empty, so that a search passes quickly over an empty stretch.
    summary: Strip<u64>,
}

impl NumberSet {
    pub fn contains(&self, number: i32) -> bool {
        self.words.word(number >> 6) & bit(number) != 0
    }

    pub fn set(&mut self, number: i32, is_member: bool) {
        let word = self.words.set_bit(number, is_member);
        if word & !bit(number) == 0 {
            self.summary.set_bit(number >> 6, is_member);
        }
    }

    pub fn clear(&mut self) {
        for strip in [&mut self.words, &mut self.summary] {
            strip.first = 0;
            strip.items.clear();
        }
    }

    /// The least member that is `number` or more.
    pub fn at_or_after(&self, number: i32) -> Option<i32> {
        let within = |strip: &Strip<u64>, from: i32| {
            let bits = strip.word(from >> 6) >> (from & 63);
            (bits != 0).then(|| from + bits.trailing_zeros() as i32)
        };
        within(&self.words, number).or_else(|| {
            let next = (number >> 6) + 1;
            let mut groups = (next >> 6).max(self.summary.first)..self.summary.end();
            within(&self.words, groups.find_map(|group| within(&self.summary, next.max(group << 6)))? << 6)
        })
    }

    /// The greatest member that is less than `number`.
    pub fn before(&self, number: i32) -> Option<i32> {
        let within = |strip: &Strip<u64>, from: i32| {
            let bits = strip.word(from >> 6) << (63 - (from & 63));
            (bits != 0).then(|| from - bits.leading_zeros() as i32)
        };
        let last = number.checked_sub(1)?;
        within(&self.words, last).or_else(|| {
            let next = (last >> 6) - 1;
            let mut groups = (self.summary.first..self.summary.end().min((next >> 6) + 1)).rev();
            let word = groups.find_map(|group| within(&self.summary, next.min(group << 6 | 63)))?;
            within(&self.words, word << 6 | 63)
        })
    }
}

fn bit(number: i32) -> u64 {
    1 << (number & 63)
}

impl Strip<u64> {
    fn word(&self, index: i32) -> u64 {
        self.get(index).copied().unwrap_or(0)
    }

    fn end(&self) -> i32 {
        self.first + self.items.len() as i32
    }

    /// Gives the word that holds it.
    fn set_bit(&mut self, number: i32, is_set: bool) -> u64 {
        let word = self.entry(number >> 6);
        *word = if is_set { *word | bit(number) } else { *word & !bit(number) };
        *word
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::{BTreeMap, BTreeSet};

    #[test]
    fn a_table_agrees_with_a_map() {
        let mut random = fastrand::Rng::with_seed(1);
        for span in [3, 40, 3000] {
            let (mut table, mut map) = (NeedleTable::<u8>::default(), BTreeMap::new());
            for _ in 0..300 {
                let needle = Needle { bed: Bed::ALL[random.usize(..4)], index: random.i32(-span..span) };
                assert_eq!(table.get(needle).filter(|&&item| item != 0), map.get(&needle));
                *table.entry(needle) = *map.entry(needle).or_insert(random.u8(1..));
            }
            let listed = table.iter().filter(|(_, item)| **item != 0).map(|(needle, item)| (needle, *item));
            assert_eq!(listed.collect::<Vec<_>>(), Vec::from_iter(map));
            assert_eq!([i32::MIN, i32::MAX].map(|index| table.get(Needle::front(index))), [None; 2]);
        }
    }

    #[test]
    fn a_strip_that_grows_leftward_seldom_moves_its_items() {
        let mut strip = Strip::default();
        let mut firsts = BTreeSet::new();
        for index in (-5000..5000).rev() {
            *strip.entry(index) = index;
            firsts.insert(strip.first);
        }
        assert!(firsts.len() < 100 && strip.items.len() <= 11_250, "{} moves", firsts.len());
        assert!((-5000..5000).all(|index| strip.get(index) == Some(&index)));
    }

    #[test]
    fn a_number_set_agrees_with_a_tree() {
        let mut random = fastrand::Rng::with_seed(2);
        for span in [3, 70, 5000, 200_000] {
            let (mut set, mut tree) = (NumberSet::default(), BTreeSet::new());
            for _ in 0..400 {
                let number = random.i32(-span..span);
                let old = tree.range(number..).next().copied().filter(|_| random.u8(..5) < 2);
                set.set(old.unwrap_or(number), old.is_none());
                _ = if let Some(old) = old { tree.remove(&old) } else { tree.insert(number) };
                for probe in [number, number + 1, random.i32(-span..span), i32::MIN, i32::MAX] {
                    assert_eq!(set.contains(probe), tree.contains(&probe));
                    assert_eq!(set.at_or_after(probe), tree.range(probe..).next().copied());
                    assert_eq!(set.before(probe), tree.range(..probe).next_back().copied());
                }
            }
            set.clear();
            assert_eq!(set, NumberSet::default());
        }
    }
}
