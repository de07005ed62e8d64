//! Reading a chain of blocks in the order of its keys, in bounded memory. A chain that fits is sorted.
//! One that does not is dealt into shorter ones by ranges of keys, and those are read in turn.

use super::buckets::{Buckets, Dealer};
use super::sort::{Bounds, drop_most_singles, sort_into};
use super::store::{Chain, LINK_WORDS, Store};

/// A chain that does not fit is dealt into at most this many.
pub(super) const MOST_SHARES: usize = 32;

/// Some records of a chain. Records with the same key are always in the same part.
pub enum Part<'a, const WIDTH: usize> {
    /// Records in the order of their keys.
    Sorted(&'a mut [[u64; WIDTH]]),
    /// Records with one key, too many for memory. The receiver frees them.
    Equal(Chain),
}

/// Which records the receiver needs.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    /// Every one.
    All,
    /// Those that share their key, which is a hash. Some others may come too.
    Repeated,
}

/// Frees `chain`, and passes its records to `visit` in the order of their keys, along with the
/// unused part of `area`, which is more than half of it. A key is the first word without its lowest
/// `shift` bits. `area` holds at least three blocks.
pub fn drain<const WIDTH: usize>(
    store: &Store,
    mut chain: Chain,
    shift: u32,
    wanted: Wanted,
    area: &mut [u64],
    visit: &mut dyn FnMut(Part<WIDTH>, &mut [u64]),
) {
    debug_assert!(area.len() >= 3 * store.block_words, "no room to deal into two chains");
    let words = chain.words;
    if words == 0 {
        return;
    }
    if 2 * words + words / WIDTH / 2 + LINK_WORDS <= area.len() {
        let (sorted, rest) = area.split_at_mut(words);
        let mut loaded = 0;
        while let Some(block_words) = store.pop(&mut chain, &mut rest[loaded..]) {
            loaded += block_words;
        }
        debug_assert!(loaded == words || store.has_stopped(), "a chain lost some records");
        if loaded == words {
            let (records, spare) = rest.split_at_mut(words);
            let records = records.as_chunks_mut().0;
            let len = match wanted {
                Wanted::All => records.len(),
                Wanted::Repeated => drop_most_singles(records, shift, sorted),
            };
            let sorted = &mut sorted.as_chunks_mut().0[..len];
            sort_into(&records[..len], shift, sorted, spare);
            debug_assert!(sorted.is_sorted_by_key(|record| record[0] >> shift));
            visit(Part::Sorted(sorted), rest);
        }
        return;
    }
    let shares = Buckets::default();
    if !deal::<WIDTH>(store, chain, shift, area, &shares) {
        return visit(Part::Equal(chain), area);
    }
    (0..MOST_SHARES).for_each(|share| drain(store, shares.take(share), shift, wanted, area, visit));
}

/// [`drain`] for a caller that need not see equal keys together. The key is the whole first word.
pub fn drain_in_order<const WIDTH: usize>(
    store: &Store,
    chain: Chain,
    area: &mut [u64],
    visit: &mut dyn FnMut(&[[u64; WIDTH]]),
) {
    drain(store, chain, 0, Wanted::All, area, &mut |part, spare| match part {
        Part::Sorted(records) => visit(records),
        Part::Equal(mut chain) => {
            while let Some(words) = store.pop(&mut chain, spare) {
                visit(spare[..words].as_chunks().0);
            }
        }
    });
}

/// Moves the records to `shares`, by ranges of keys, unless all have one key.
fn deal<const WIDTH: usize>(
    store: &Store,
    mut chain: Chain,
    shift: u32,
    area: &mut [u64],
    shares: &Buckets<MOST_SHARES>,
) -> bool {
    let (block, blocks) = area.split_at_mut(store.block_words);
    let mut unread = chain;
    let mut bounds = Bounds::NONE;
    while let Some(words) = store.peek(&mut unread, block) {
        bounds = bounds.widened(block[..words].iter().step_by(WIDTH).map(|word| word >> shift));
    }
    if bounds.least >= bounds.greatest {
        return false;
    }
    let count = 1 << (blocks.len() / store.block_words).min(MOST_SHARES).ilog2();
    let bin = bounds.scale(count);
    let mut dealer = Dealer::new(store, shares, blocks);
    while let Some(words) = store.pop(&mut chain, block) {
        for &record in block[..words].as_chunks::<WIDTH>().0 {
            dealer.push(bin(record[0] >> shift), record);
        }
    }
    true
}
