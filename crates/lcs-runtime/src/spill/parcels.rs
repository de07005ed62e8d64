//! Records of any length.
//!
//! ```text
//! | head | bytes in the body | the body, or else the chain that holds it |
//! ```
//!
//! A body that does not fit in one block has a chain of its own, which stays where it is when the
//! parcel is dealt again. Dividing r parcels takes O(r log r) moves, as sorting records does.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;

use bytemuck::{cast_slice, cast_slice_mut};

use super::buckets::{Buckets, Dealer};
use super::drain::MOST_SHARES;
use super::sort::Bounds;
use super::store::{Chain, LINK_WORDS, MOST_BLOCK_WORDS, Store};
use crate::lock;

const HEAD_WORDS: usize = 4;
const BODY_START: usize = HEAD_WORDS + 1;

/// The kind of records in a chain.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// Each has so many words.
    Words(usize),
    /// Each is a [`Parcel`].
    Parcels,
}

/// A record with some bytes attached.
#[derive(Clone, Copy)]
pub struct Parcel<'a> {
    /// The first word is the key.
    pub head: [u64; HEAD_WORDS],
    /// In a parcel that has been read, these are aligned as words are.
    pub body: &'a [u8],
}

impl<'a> Parcel<'a> {
    /// The words that [`write`](Self::write) fills for a body of so many bytes.
    pub fn words(bytes: usize) -> usize {
        BODY_START + bytes.div_ceil(size_of::<u64>())
    }

    /// Copies the parcel to the start of `words`.
    #[inline]
    pub fn write(self, words: &mut [u64]) {
        self.write_head(words);
        cast_slice_mut(&mut words[BODY_START..])[..self.body.len()].copy_from_slice(self.body);
    }

    /// The parcel that was [written](Self::write) to the start of `words`.
    #[inline]
    pub fn read(words: &'a [u64]) -> Self {
        let body = &cast_slice(&words[BODY_START..])[..words[HEAD_WORDS] as usize];
        Self { head: std::array::from_fn(|index| words[index]), body }
    }

    /// The parcels that were written one after the other, as far as `words` hold them whole.
    pub fn each(mut words: &'a [u64]) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let bytes = usize::try_from(*words.get(HEAD_WORDS)?).ok()?;
            words.split_off(..Self::words(bytes)).map(Self::read)
        })
    }

    fn write_head(self, words: &mut [u64]) {
        words[..HEAD_WORDS].copy_from_slice(&self.head);
        words[HEAD_WORDS] = self.body.len() as u64;
    }
}

impl<const WIDTH: usize, const COUNT: usize> Dealer<'_, WIDTH, COUNT> {
    /// Appends `parcel` to a bucket that holds nothing else.
    #[inline]
    pub fn send(&mut self, bucket: usize, parcel: Parcel) {
        if self.store.has_room_for(parcel.body.len()) {
            return parcel.write(self.reserve(bucket, Parcel::words(parcel.body.len())));
        }
        let chain = self.store.chain_of(parcel.body);
        let record = self.reserve(bucket, BODY_START + Chain::WORDS);
        parcel.write_head(record);
        record[BODY_START..].copy_from_slice(&chain.pack());
    }
}

/// Gets some parcels, the words that they fill if those are few enough, and working space.
type VisitPart<'v> = &'v mut dyn FnMut(Chain, Option<usize>, &mut [u64]);

/// Whether reading a chain frees it.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// It can be read again.
    Keeps,
    /// It cannot.
    Frees,
}

impl Store<'_> {
    /// The working space that [`unpack`](Self::unpack) needs for bodies of up to so many bytes.
    pub fn unpacking_words(&self, bytes: usize) -> usize {
        self.block_words + Parcel::words(bytes) + LINK_WORDS
    }

    /// Passes on the parcels of `chain`, in no particular order. Threads may share the chain.
    pub fn unpack(
        &self,
        chain: &Mutex<Chain>,
        reading: Reading,
        area: &mut [u64],
        visit: &mut dyn FnMut(Parcel),
    ) {
        let visit = &mut |words: &mut [u64]| visit(Parcel::read(words));
        self.for_each_unpacked(chain, Layout::Parcels, reading, area, visit);
    }

    /// The same for any layout: passes on the records of one block, or the words of one parcel.
    pub fn for_each_unpacked(
        &self,
        chain: &Mutex<Chain>,
        layout: Layout,
        reading: Reading,
        area: &mut [u64],
        visit: &mut dyn FnMut(&mut [u64]),
    ) {
        let (block, whole) = area.split_at_mut(self.block_words);
        if layout != Layout::Parcels {
            while let Some(words) = self.take_block(chain, reading, block) {
                visit(&mut block[..words]);
            }
            return;
        }
        self.for_each_stored(chain, reading, block, &mut |record| {
            if self.has_room_for(record[HEAD_WORDS] as usize) {
                return visit(record);
            }
            whole[..BODY_START].copy_from_slice(&record[..BODY_START]);
            let (body, mut filled) = (Chain::unpack(&record[BODY_START..]).into(), BODY_START);
            while let Some(words) = self.take_block(&body, reading, &mut whole[filled..]) {
                filled += words;
            }
            if !self.has_stopped() {
                visit(&mut whole[..filled]);
            }
        });
    }

    /// The words that the records of `chain` fill when they are unpacked.
    pub(super) fn unpacked_words(&self, chain: Chain, layout: Layout, block: &mut [u64]) -> usize {
        if layout != Layout::Parcels || !self.has_long_parcels.load(Relaxed) {
            return chain.words;
        }
        let mut words = 0;
        self.for_each_stored(&chain.into(), Reading::Keeps, block, &mut |record| {
            words += Parcel::words(record[HEAD_WORDS] as usize);
        });
        words
    }

    /// Divides the parcels of `chain` by ranges of keys, and passes on the parts in order. A part
    /// either fills at most `most_words` when it is unpacked, and comes with that number; or else its
    /// keys differ by at most `spread`. `area` holds at least three blocks, and is lent to `visit`.
    pub fn divide(
        &self,
        chain: Chain,
        (most_words, spread): (usize, u64),
        area: &mut [u64],
        visit: VisitPart,
    ) {
        let (block, blocks) = area.split_at_mut(self.block_words);
        let (mut bounds, mut words) = (Bounds::NONE, 0usize);
        self.for_each_stored(&chain.into(), Reading::Keeps, block, &mut |record| {
            bounds = bounds.widened([record[0]].into_iter());
            words = words.saturating_add(Parcel::words(record[HEAD_WORDS] as usize));
        });
        if words == 0 {
            return;
        } else if words <= most_words || bounds.greatest - bounds.least <= spread {
            return visit(chain, (words <= most_words).then_some(words), area);
        }
        // Fewer shares leave fewer blocks half empty.
        let wanted = (2 * words.div_ceil(most_words.max(1))).min(MOST_SHARES).next_power_of_two();
        let bin = bounds.scale(wanted.min(1 << (blocks.len() / self.block_words).ilog2()));
        let shares = Buckets::<MOST_SHARES>::default();
        let mut dealer = Dealer::<1, MOST_SHARES>::new(self, &shares, blocks);
        self.for_each_stored(&chain.into(), Reading::Frees, block, &mut |record| {
            dealer.reserve(bin(record[0]), record.len()).copy_from_slice(record);
        });
        drop(dealer);
        for share in 0..MOST_SHARES {
            self.divide(shares.take(share), (most_words, spread), area, visit);
        }
    }

    fn has_room_for(&self, bytes: usize) -> bool {
        Parcel::words(bytes) + LINK_WORDS <= self.block_words
    }

    /// A chain is read from its newest block on, so the end of `body` goes in first.
    #[inline(never)]
    fn chain_of(&self, body: &[u8]) -> Chain {
        let (mut chain, mut block) = (Chain::default(), [0; MOST_BLOCK_WORDS]);
        self.has_long_parcels.store(true, Relaxed);
        for bytes in body.chunks(size_of::<u64>() * (self.block_words - LINK_WORDS)).rev() {
            cast_slice_mut(&mut block)[..bytes.len()].copy_from_slice(bytes);
            let words = bytes.len().div_ceil(size_of::<u64>());
            self.push(&mut block[..words + LINK_WORDS], |relink| relink(&mut chain));
        }
        chain
    }

    /// Like [`peek`](Self::peek) or [`pop`](Self::pop), for a chain that threads may share.
    pub fn take_block(
        &self,
        chain: &Mutex<Chain>,
        reading: Reading,
        buffer: &mut [u64],
    ) -> Option<usize> {
        let chain = &mut *self.goes_on().then(|| lock(chain))?;
        match reading {
            Reading::Keeps => self.peek(chain, buffer),
            Reading::Frees => self.pop(chain, buffer),
        }
    }

    /// Passes on the words that stand for each parcel in the blocks of `chain`.
    fn for_each_stored(
        &self,
        chain: &Mutex<Chain>,
        reading: Reading,
        block: &mut [u64],
        visit: &mut dyn FnMut(&mut [u64]),
    ) {
        while let Some(words) = self.take_block(chain, reading, block) {
            let mut rest = &mut block[..words];
            while let Some(&bytes) = rest.get(HEAD_WORDS) {
                let len = match self.has_room_for(bytes as usize) {
                    true => Parcel::words(bytes as usize),
                    false => BODY_START + Chain::WORDS,
                };
                let record;
                (record, rest) = rest.split_at_mut(len);
                visit(record);
            }
        }
    }
}
