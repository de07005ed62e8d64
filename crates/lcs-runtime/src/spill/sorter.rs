//! Sorting a list that one thread makes, and that is usually short.

use super::buckets::{Buckets, Dealer};
use super::drain::drain_in_order;
use super::store::Store;

/// Touches the store only once the list outgrows its own memory.
pub struct ListSorter<'a, const WIDTH: usize> {
    store: &'a Store<'a>,
    /// Its first block is for writing to the store.
    area: &'a mut [u64],
    words: usize,
    spilled: Buckets<1>,
}

impl<'a, const WIDTH: usize> ListSorter<'a, WIDTH> {
    /// `area` holds at least four blocks.
    pub fn new(store: &'a Store, area: &'a mut [u64]) -> Self {
        debug_assert!(area.len() >= 4 * store.block_words);
        Self { store, area, words: 0, spilled: Buckets::default() }
    }

    /// Adds `record` to the list.
    #[inline]
    pub fn push(&mut self, record: [u64; WIDTH]) {
        if self.store.block_words + self.words + WIDTH > self.area.len() {
            self.spill();
        }
        self.area[self.store.block_words + self.words..][..WIDTH].copy_from_slice(&record);
        self.words += WIDTH;
    }

    /// Empties the list into `visit`, in the order of the first words.
    pub fn drain(&mut self, visit: &mut dyn FnMut(&[[u64; WIDTH]])) {
        if self.spilled.sizes() != [0] {
            self.spill();
            return drain_in_order(self.store, self.spilled.take(0), self.area, visit);
        }
        let words = std::mem::take(&mut self.words);
        let records = self.area[self.store.block_words..][..words].as_chunks_mut().0;
        records.sort_unstable_by_key(|record| record[0]);
        visit(records);
    }

    fn spill(&mut self) {
        let (block, held) = self.area.split_at_mut(self.store.block_words);
        let words = std::mem::take(&mut self.words);
        let records = held[..words].as_chunks::<WIDTH>().0.iter().map(|&record| (0, record));
        Dealer::new(self.store, &self.spilled, block).extend(records);
    }
}
