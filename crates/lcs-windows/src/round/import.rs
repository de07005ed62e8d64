//! Reading a task's buckets from the results of the round before.
//!
//! A task has every bucket whose number leaves its share as the remainder. It divides each again, so
//! that all its threads have work. If there are more shares than buckets, several tasks read one bucket,
//! and each keeps some of its parts.

use std::sync::Mutex;

use lcs_runtime::lock;
use lcs_runtime::spill::{Buckets, Dealer, Import, Layout, MOST_BUCKETS, Memory, Parcel};
use smallvec::SmallVec;

use super::Pass;
use crate::Symbol;

/// Takes some records, and a way to tell the bucket of each.
type Deal<'a> = &'a mut dyn FnMut(&dyn Fn(u64) -> Option<usize>, &[u64]);

/// A thread takes up to so many buckets of one result at a time.
const BUCKETS_AT_A_TIME: usize = 16;
/// A result is seldom read in less.
const NANOS_PER_RESULT: usize = 20_000;

/// Tells from the key of a record in which 256th of its bucket it lies.
pub(super) type Fraction<'a> = &'a (dyn Fn(u64) -> u8 + Sync);

pub(super) struct Importer<'a, S> {
    pub(super) pass: &'a Pass<'a, S>,
    pub(super) import: Import<'a>,
    /// How many results there are.
    pub(super) results: usize,
    /// Which share to read, and of how many.
    pub(super) share: (usize, usize),
}

impl<S: Symbol> Importer<'_, S> {
    /// Adds this share of one `set` of buckets to `into`. Without a `fraction` to divide them by, they
    /// keep their numbers.
    pub(super) fn read(
        &self,
        memory: &mut Memory,
        (set, layout): (usize, Layout),
        fraction: Option<Fraction>,
        into: &Buckets,
    ) {
        let Self { pass: pass @ &Pass { store, .. }, share: (share, shares), .. } = *self;
        let (turn, first) = (share / MOST_BUCKETS, share % MOST_BUCKETS);
        if turn > 0 && fraction.is_none() {
            return;
        }
        let own: SmallVec<[_; MOST_BUCKETS]> = (first..MOST_BUCKETS).step_by(shares).collect();
        let (parts, sharers) = (MOST_BUCKETS / own.len(), (shares - first).div_ceil(MOST_BUCKETS));
        let some_of = |result| own.chunks(BUCKETS_AT_A_TIME).map(move |some| (result, some));
        let tasks = Mutex::new((0..self.results).flat_map(some_of));
        let nanos = self.results * own.len() * NANOS_PER_RESULT;
        pass.on_each_thread(memory, nanos, &|blocks, area| {
            let mut read_all = |deal: Deal| {
                let next = || lock(&tasks).next().filter(|_| store.goes_on());
                for (result, some) in std::iter::from_fn(next) {
                    let visit = &mut |bucket: usize, words: &[u64]| {
                        let Some(fraction) = fraction else {
                            return deal(&|_| Some(bucket), words);
                        };
                        let first_part = bucket / shares * parts;
                        let part = |key| {
                            let fraction = usize::from(fraction(key));
                            (fraction * sharers / 256 == turn)
                                .then(|| first_part + fraction * parts / 256)
                        };
                        deal(&part, words);
                    };
                    let read = self.import.visit((result, set), some, layout, area, visit);
                    read.unwrap_or_else(|stop| store.stop(stop));
                }
            };
            macro_rules! deal_words {
                ($width:literal) => {{
                    let mut dealer = Dealer::<$width>::new(store, into, blocks);
                    read_all(&mut |part, words| {
                        let records = words.as_chunks().0.iter();
                        dealer.extend(records.filter_map(|&one| Some((part(one[0])?, one))));
                    })
                }};
            }
            match layout {
                Layout::Words(1) => deal_words!(1),
                Layout::Words(2) => deal_words!(2),
                Layout::Words(3) => deal_words!(3),
                Layout::Words(_) => deal_words!(4),
                Layout::Parcels => {
                    let mut dealer = Dealer::<1>::new(store, into, blocks);
                    read_all(&mut |part, words| {
                        for parcel in Parcel::each(words) {
                            part(parcel.head[0]).into_iter().for_each(|to| dealer.send(to, parcel));
                        }
                    })
                }
            }
        });
    }
}
