//! The nodes that a plan has done.

/// A set of nodes that holds all below some point. Only the part above that point is stored.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Done {
    full_words: u32,
    words: Vec<u64>,
}

impl Done {
    fn word(&self, index: u32) -> u64 {
        index
            .checked_sub(self.full_words)
            .map_or(u64::MAX, |at| self.words.get(at as usize).copied().unwrap_or(0))
    }

    pub fn has(&self, node: u32) -> bool {
        self.word(node / 64) >> (node % 64) & 1 == 1
    }

    pub fn insert(&mut self, node: u32) {
        let at = (node / 64 - self.full_words) as usize;
        if at >= self.words.len() {
            self.words.resize(at + 1, 0);
        }
        self.words[at] |= 1 << (node % 64);
    }

    pub fn trim(&mut self) {
        let full = self.words.iter().take_while(|&&word| word == u64::MAX).count();
        self.words.drain(..full);
        self.full_words += full as u32;
    }

    pub fn size(&self) -> usize {
        self.words.len()
    }

    pub fn end(&self) -> u32 {
        64 * (self.full_words + self.words.len() as u32)
            - self.words.last().map_or(0, |word| word.leading_zeros())
    }

    pub fn includes(&self, other: &Done) -> bool {
        (self.full_words..other.full_words + other.words.len() as u32)
            .all(|index| other.word(index) & !self.word(index) == 0)
    }
}
