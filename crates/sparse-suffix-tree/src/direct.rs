//! Sorts suffixes by reading them: a string quicksort on keys of one word.
//!
//! The first round sorts on the first seven bytes. In each later round, the members of a tied group
//! are compared with one of them, the pivot. They are sorted on where they first differ from it and
//! on the bytes that follow there. With the pivot `banana`:
//!
//! | Suffix | Differs after | Key, in order |
//! |---|---|---|
//! | `badge` | 2 | smaller after 2, then `dge` |
//! | `banal` | 4 | smaller after 4, then `l` |
//! | `bandit` | 3 | greater after 3, then `dit` |
//! | `bar` | 2 | greater after 2, then `r` |
//!
//! Members that tie again resume from there, so each suffix is read once, and only as far as it takes
//! to tell it from the others. Those lengths can add up to b·n on a repetitive text. So the sort
//! counts its work, and gives up when that passes the caller's allowance.

use alloc::vec::Vec;
use core::mem::take;

use stringology_core::{Symbol, Text};

use crate::key::{Keys, PivotKeys, PrefixKeys, compare};
use crate::prefetch::prefetch;
use crate::texts::Texts;

/// What one round costs for one suffix, in bytes that the kernel would scan in the same time.
pub(crate) const VISIT_COST: u64 = 256;

/// How many suffixes are prefetched ahead of the one being read.
const LOOKAHEAD: usize = 12;

/// A group of up to this size is still in the cache when its ties are resolved.
const CACHED_GROUP: usize = 256;

/// A suffix being sorted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    /// The sort key. Once the entry is in place, its LCP with the entry before.
    pub(crate) key: u64,
    /// The suffix's index in the list of positions.
    pub(crate) index: u32,
    /// Free for each sort to use. This one keeps the position here if it fits, which saves the
    /// cache miss of looking it up.
    pub(crate) spare: u32,
}

/// Sorts by `key`, and counts the comparisons if the symbol type counts operations.
#[inline]
pub(crate) fn sort_entries<S: Symbol, K: Ord>(entries: &mut [Entry], key: impl Fn(&Entry) -> K) {
    entries.sort_unstable_by(|a, b| {
        S::tally(1);
        key(a).cmp(&key(b))
    });
}

/// Sorts the first `limit` symbols of the suffixes at `positions`, which must be valid.
pub(crate) fn sort<T: Text>(texts: Texts<'_, T>, positions: &[usize], limit: usize) -> Vec<Entry> {
    sort_within(texts, positions, limit, u64::MAX).unwrap_or_default()
}

/// Like [`sort`], but gives up once the work, counted in bytes scanned, passes `allowance`.
pub(crate) fn sort_within<T: Text>(
    texts: Texts<'_, T>,
    positions: &[usize],
    limit: usize,
    allowance: u64,
) -> Option<Vec<Entry>> {
    let mut sort = DirectSort { texts, positions, limit, allowance, work: 0 };
    let mut entries = Vec::with_capacity(positions.len());
    entries.extend(positions.iter().enumerate().map(|(index, &position)| {
        if let Some(&ahead) = positions.get(index + LOOKAHEAD) {
            prefetch(texts.suffix(ahead), 0);
        }
        let key = PrefixKeys::quote(texts.suffix(position).fragment(0..limit), 0);
        Entry { key, index: index as u32, spare: position as u32 }
    }));
    if let Some(tied) = sort.split::<7>(Group { entries: &mut entries, depth: 0, before: 0 }) {
        sort.resolve(tied);
    }
    (sort.work <= allowance).then_some(entries)
}

/// Neighbours that share `depth` bytes, and share `before` bytes with the entry before them.
struct Group<'a> {
    entries: &'a mut [Entry],
    depth: usize,
    before: usize,
}

struct DirectSort<'a, T> {
    texts: Texts<'a, T>,
    positions: &'a [usize],
    limit: usize,
    allowance: u64,
    work: u64,
}

impl<T: Text> DirectSort<'_, T> {
    const WIDTH: usize = size_of::<T::Symbol>();

    #[inline(always)]
    fn string(&self, entry: &Entry) -> T {
        let position = if u32::try_from(self.texts.end()).is_ok() {
            entry.spare as usize
        } else {
            self.positions[entry.index as usize]
        };
        self.texts.suffix(position).fragment(0..self.limit)
    }

    #[inline(always)]
    fn charge(&mut self, bytes: usize) {
        self.work = self.work.saturating_add(bytes as u64 + VISIT_COST);
    }

    #[inline(always)]
    fn prefetch(&self, entry: &Entry, depth: usize) {
        let string = self.string(entry);
        prefetch(string, depth / Self::WIDTH);
        prefetch(string, (depth + 64) / Self::WIDTH);
    }

    /// Puts a group of two or more in its final order, unless the allowance runs out.
    fn resolve(&mut self, mut group: Group<'_>) {
        while self.work <= self.allowance {
            if let [first, second] = group.entries {
                let (common, order) = compare(self.string(first), self.string(second), group.depth);
                self.charge(common - group.depth);
                if order.is_gt() {
                    core::mem::swap(first, second);
                }
                first.key = (group.before / Self::WIDTH) as u64;
                second.key = (common / Self::WIDTH) as u64;
                return;
            }
            self.key_by_pivot(group.entries, group.depth);
            if self.work > self.allowance {
                return;
            }
            let Some(majority) = self.split::<5>(group) else { return };
            group = majority;
        }
    }

    fn key_by_pivot(&mut self, entries: &mut [Entry], depth: usize) {
        let middle = entries.len() / 2;
        let pivot = self.string(&entries[middle]);
        for index in 0..entries.len() {
            if let Some(ahead) = entries.get(index + LOOKAHEAD) {
                self.prefetch(ahead, depth);
            }
            if index == middle {
                entries[index].key = PivotKeys::of_pivot(size_of_val(pivot.storage()) - depth);
                continue;
            }
            let key = PivotKeys::against(self.string(&entries[index]), pivot, depth);
            entries[index].key = key;
            self.charge(PivotKeys::shared(key));
            if self.work > self.allowance {
                return;
            }
        }
    }

    /// Sorts a group by its keys and resolves the ties. A tie of more than half the group is
    /// handed back instead, which keeps the recursion within log b levels.
    fn split<'g, const BYTES: usize>(&mut self, group: Group<'g>) -> Option<Group<'g>> {
        let Group { entries: mut rest, depth, mut before } = group;
        sort_entries::<T::Symbol, _>(rest, |entry| entry.key);
        let total = rest.len();
        let (mut majority, mut prefetched) = (None, 0);
        while let Some(&Entry { key, .. }) = rest.first() {
            let len = rest.iter().take_while(|entry| entry.key == key).count();
            if total > CACHED_GROUP {
                while prefetched < (rest.len() - 1).min(2 * LOOKAHEAD) {
                    let (entry, next) = (&rest[prefetched], &rest[prefetched + 1]);
                    if entry.key == next.key || entry.key == rest[prefetched.max(1) - 1].key {
                        self.prefetch(entry, depth + Keys::<BYTES>::shared(entry.key));
                    }
                    prefetched += 1;
                }
                prefetched = prefetched.saturating_sub(len);
            }
            let (entries, after) = take(&mut rest).split_at_mut(len);
            rest = after;
            let tie = Group { entries, depth: depth + Keys::<BYTES>::shared(key), before };
            if len == 1 || Keys::<BYTES>::is_final(key) {
                tie.entries[0].key = (before / Self::WIDTH) as u64;
                for equal in &mut tie.entries[1..] {
                    equal.key = (tie.depth / Self::WIDTH) as u64;
                }
            } else if len > total / 2 {
                majority = Some(tie);
            } else {
                self.resolve(tie);
            }
            if let Some(next) = rest.first() {
                before = depth + Keys::<BYTES>::common(key, next.key);
            }
        }
        majority
    }
}
