//! Settling with [carried](crate::carry) text. Each member of a group travels as a parcel:
//!
//! ```text
//! | key | position | least and greatest offset | symbols before the anchor | its excerpt |
//! ```
//!
//! Groups are loaded some at a time, and split as usual. If a member is postponed, its excerpt goes
//! along.

use lcs_runtime::spill::{Buckets, Chain, Dealer, Memory, Parcel, Reading, drain_in_order};
use stringology_core::as_bytes;

use super::group::{Key, Member};
use super::{Settler, for_each_member};
use crate::Symbol;
use crate::round::{Pass, Step};
use crate::select::Offsets;
use crate::text::{Excerpt, Texts, as_symbols};

/// Sends `member` with its text.
pub(super) fn send<S: Symbol, const WIDTH: usize, const COUNT: usize>(
    dealer: &mut Dealer<WIDTH, COUNT>,
    bucket: usize,
    Member { key, position, offsets }: Member,
    Excerpt { symbols, before }: Excerpt<S>,
) {
    S::tally(symbols.len());
    S::touch(symbols, symbols.len());
    let offsets = (offsets.least as u64) << 32 | offsets.greatest as u64;
    let head = [key.0, position as u64, offsets, before as u64];
    dealer.send(bucket, Parcel { head, body: as_bytes(symbols) });
}

pub(super) fn member(Parcel { head: [key, position, offsets, _], .. }: Parcel) -> Member {
    let offsets = Offsets { least: (offsets >> 32) as usize, greatest: offsets as u32 as usize };
    Member { key: Key(key), position: position as usize, offsets }
}

pub(super) fn excerpt<S: Symbol>(
    Parcel { head: [.., before], body }: Parcel<'_>,
) -> Excerpt<'_, S> {
    Excerpt { symbols: as_symbols(body), before: before as usize }
}

impl<S: Symbol> Pass<'_, S> {
    /// Turns `requests` into `members` that have their text.
    pub(crate) fn fetch_excerpts(
        &self,
        memory: &mut Memory,
        requests: &Buckets,
        members: &Buckets,
    ) {
        let Self { text, store, rule, format, .. } = *self;
        self.on_buckets(Step::FetchExcerpts, memory, requests, &|next, blocks, area| {
            let dealer = &mut Dealer::<1>::new(store, members, blocks);
            let mut fetch = |&request: &[u64; 2]| {
                let (anchor, group) = format.of_request(request);
                let position = format.position(anchor);
                let extent = text.extent(position);
                let index = position - extent.range.start;
                let before = index.min(rule.slack());
                let end = extent.symbols.len().min(index + rule.window);
                let excerpt = Excerpt { symbols: &extent.symbols[index - before..end], before };
                for_each_member(self, &[anchor], group, |member| {
                    send(dealer, member.key.bucket(store.buckets), member, excerpt);
                });
            };
            while let Some(requests) = next() {
                drain_in_order(store, requests, area, &mut |requests| {
                    requests.iter().take_while(|_| store.goes_on()).for_each(&mut fetch);
                });
            }
        });
    }

    pub(super) fn excerpt_bytes(&self) -> usize {
        (self.rule.window + self.rule.slack()) * size_of::<S>()
    }
}

impl<S: Symbol> Settler<'_, S> {
    pub(super) fn settle_parcels(&mut self, members: Chain, area: &mut [u64]) {
        let store = self.pass.store;
        let unpacking = store.unpacking_words(self.pass.excerpt_bytes());
        // A parcel has at least six words. Its entry in the index and its place on the stack take six.
        let shortest = Parcel::words(self.pass.rule.window * size_of::<S>());
        let most_words = (area.len() - unpacking) / (shortest + 6) * shortest;
        store.divide(members, (most_words, 0), area, &mut |part, words, area| {
            let Some(words) = words else { return self.split_alone(part, area) };
            let (unpacking, area) = area.split_at_mut(unpacking);
            self.load_and_settle(part, words, unpacking, area);
        });
    }

    fn load_and_settle(&mut self, part: Chain, words: usize, spare: &mut [u64], area: &mut [u64]) {
        let pass = self.pass;
        let (loaded, area) = area.split_at_mut(words);
        let (mut filled, mut count) = (0, 0);
        let index = area.as_chunks_mut::<2>().0;
        pass.store.unpack(&part.into(), Reading::Frees, spare, &mut |parcel| {
            parcel.write(&mut loaded[filled..]);
            index[count] = [parcel.head[0], filled as u64];
            (filled, count) = (filled + Parcel::words(parcel.body.len()), count + 1);
        });
        let (index, stack) = index.split_at_mut(count);
        let stack = stack.as_flattened_mut().as_chunks_mut().0;
        let parcel = |[_, start]: [u64; 2]| Parcel::read(&loaded[start as usize..]);
        index.sort_unstable_by_key(|&[key, _]| key);
        for group in index.chunk_by_mut(|[x, _], [y, _]| x == y) {
            for (entry, slot) in group.iter_mut().zip(&mut *stack) {
                let member = member(parcel(*entry));
                (entry[0], *slot) = (member.position as u64, member.pack());
            }
            group.sort_unstable_by_key(|&[position, _]| position);
            let group = &*group;
            let excerpts = |anchor| {
                excerpt(parcel(group[group.partition_point(|&[other, _]| other < anchor as u64)]))
            };
            let texts = Texts { whole: pass.text, excerpts: Some(&excerpts) };
            self.settle_stack(stack, group.len(), texts);
        }
    }
}
