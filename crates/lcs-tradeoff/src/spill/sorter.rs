//! Sorting a list that one thread makes, and that is usually short.

use std::sync::Mutex;

use super::drain::drain_in_order;
use super::store::{Chain, LINK_WORDS, Store, lock};

/// Touches the store only once the list outgrows its own memory.
pub(crate) struct ListSorter<'a, const WIDTH: usize> {
    store: &'a Store<'a>,
    /// At least four blocks. The first is for writing to the store.
    area: &'a mut [u64],
    words: usize,
    spilled: Mutex<Chain>,
}

impl<'a, const WIDTH: usize> ListSorter<'a, WIDTH> {
    pub(crate) fn new(store: &'a Store, area: &'a mut [u64]) -> Self {
        Self { store, area, words: 0, spilled: Mutex::default() }
    }

    #[inline]
    pub(crate) fn push(&mut self, record: [u64; WIDTH]) {
        if self.store.block_words + self.words + WIDTH > self.area.len() {
            self.spill();
        }
        self.area[self.store.block_words + self.words..][..WIDTH].copy_from_slice(&record);
        self.words += WIDTH;
    }

    /// Empties the list into `visit`, in the order of the first words.
    pub(crate) fn drain(&mut self, visit: &mut dyn FnMut(&[[u64; WIDTH]])) {
        if lock(&self.spilled).words > 0 {
            self.spill();
            return drain_in_order(
                self.store,
                std::mem::take(&mut lock(&self.spilled)),
                self.area,
                visit,
            );
        }
        let words = std::mem::take(&mut self.words);
        let records = self.area[self.store.block_words..][..words].as_chunks_mut().0;
        records.sort_unstable_by_key(|record| record[0]);
        visit(records);
    }

    fn spill(&mut self) {
        let (block, held) = self.area.split_at_mut(self.store.block_words);
        let words = std::mem::take(&mut self.words);
        for records in held[..words].chunks((block.len() - LINK_WORDS) / WIDTH * WIDTH) {
            block[..records.len()].copy_from_slice(records);
            self.store.push(&mut block[..records.len() + LINK_WORDS], |relink| {
                relink(&mut lock(&self.spilled))
            });
        }
    }
}
