//! Finds the longest match between a few short ranges of one text and much of the other.
//!
//! A table holds the ranges' distinct grams that are one symbol longer than the best match, and the
//! other text is scanned for them. So every hit improves the best match. The table is then made
//! again with longer grams, and the scan goes on. It need not go back: text without a hit for the
//! shorter grams has none for the longer ones.

use std::ops::Range;

use lcs_runtime::{Filter, MOST_TASKS, Step, largest_fitting, slot, zeroed};

use super::gram_set::{SYMBOLS_PER_TASK, grams_of, next_superstep};
use super::rolling::RollingHasher;
use crate::costs::{NANOS_PER_ROLLED_SYMBOL, comparison_nanos};
use crate::extension::Texts;
use crate::job::Job;
use crate::order::Order;
use crate::regions::{Chunk, Regions};
use crate::{Match, Symbol};

const MOST_GRAMS: usize = 1 << 14;
/// Nearly every lookup misses, so the filter is roomier than a sampling table's.
const FILTER_ROOM: usize = 4;

/// Offers the longest match between `scanned` and `ranges`, taken first to last. `order` puts
/// the scanned text first.
///
/// It gives up after about as much work as hashing `allowance` symbols. Returns the length of the
/// longest range that was left unfinished, or 0.
pub(super) fn confirm<S: Symbol>(
    job: &mut Job<S>,
    order: Order,
    scanned: Regions<S>,
    mut ranges: &[Range<usize>],
    allowance: usize,
) -> Step<usize> {
    let grams = ranges.iter().map(|range| (range.len() + 1).saturating_sub(job.needed()));
    let most = grams.sum::<usize>().min(MOST_GRAMS);
    let capacity = largest_fitting(job.ledger.available(), most, heap_bytes).max(1);
    let _charge = job.ledger.charge(heap_bytes(capacity));
    let mut table = GramTable {
        texts: order.of_texts(job.texts),
        hasher: RollingHasher::new(1, job.seed),
        filter: Filter::new(FILTER_ROOM * capacity)?,
        slots: zeroed(2 * capacity)?,
        work: 0,
    };
    // The first `held` ranges are in the table, and have been matched against all the text before
    // the cursor. The table is stale when it has to be filled again.
    let mut held = ranges.len();
    let mut cursor = scanned.cursor();
    let mut is_stale = true;
    let mut tasks = 1;
    while let Some(longest) = ranges.iter().map(Range::len).max().filter(|&len| len >= job.needed())
    {
        job.heartbeat()?;
        if std::mem::take(&mut is_stale) {
            table.hasher = RollingHasher::new(job.needed(), job.seed);
            (held, tasks) = (table.fill(&ranges[..held], allowance), 1);
        }
        if held == 0 || table.work > allowance {
            return Ok(longest);
        }
        let mut ahead = cursor;
        let task_len = SYMBOLS_PER_TASK.max(4 * job.needed());
        let (superstep, nanos) = next_superstep(&mut ahead, task_len, tasks);
        let mut hits = [None; MOST_TASKS];
        job.workers.run(superstep.iter().zip(&mut hits), nanos, |(part, hit)| {
            *hit = table.first_hit(part)
        });
        table.work += ahead.passed - cursor.passed;
        for (x, y) in hits.into_iter().flatten() {
            if table.texts.right(x, y, table.hasher.gram_len) < table.hasher.gram_len {
                // Two different grams share a hash. That may recur all over the text, so give up.
                return Ok(longest);
            }
            let found = table.texts.maximal(Match::new(x, y, table.hasher.gram_len), job.workers);
            table.work += comparison_work::<S>(found.len);
            job.offer(order.of_match(found));
            is_stale = true;
        }
        if !is_stale {
            (cursor, tasks) = (ahead, MOST_TASKS.min(2 * tasks));
        }
        if cursor.is_done() {
            ranges = &ranges[held..];
            (held, cursor, is_stale) = (ranges.len(), scanned.cursor(), true);
        }
    }
    Ok(0)
}

/// The cost of comparing `len` symbols, in hashed symbols.
fn comparison_work<S>(len: usize) -> usize {
    comparison_nanos::<S>(len) / NANOS_PER_ROLLED_SYMBOL
}

fn heap_bytes(grams: usize) -> usize {
    Filter::heap_bytes(FILTER_ROOM * grams) + 2 * grams * size_of::<Slot>()
}

/// A gram's hash and where the gram ends, which is 0 only in an empty slot.
type Slot = (u64, usize);

/// Grams of `texts.b`, in open addressing and at most half full.
struct GramTable<'a, S> {
    texts: Texts<'a, S>,
    hasher: RollingHasher,
    filter: Filter,
    slots: Box<[Slot]>,
    /// The work so far, in hashed symbols.
    work: usize,
}

impl<S: Symbol> GramTable<'_, S> {
    /// Replaces the contents with the grams of as many leading `ranges` as it can take, and returns
    /// their number. It stops when it is full, at a hash collision, or past `allowance`.
    fn fill(&mut self, ranges: &[Range<usize>], allowance: usize) -> usize {
        self.slots.fill((0, 0));
        self.filter.words.fill_with(Default::default);
        self.work += self.slots.len() / 2;
        let (text, gram_len) = (self.texts.b, self.hasher.gram_len);
        let mut room = self.slots.len() / 2;
        for (count, range) in ranges.iter().enumerate().filter(|(_, r)| r.len() >= gram_len) {
            self.work += range.len();
            for (hash, start) in self.hasher.hashes(&text[range.clone()]).zip(range.start..) {
                let index = self.find(hash);
                let end = self.slots[index].1;
                if end == 0 && room > 0 {
                    self.slots[index] = (hash, start + gram_len);
                    self.filter.insert(hash);
                    room -= 1;
                    continue;
                }
                self.work += comparison_work::<S>(gram_len);
                let own = Texts { a: text, b: text };
                if self.work > allowance || own.left(end, start + gram_len, gram_len) < gram_len {
                    return count;
                }
            }
        }
        ranges.len()
    }

    /// The slot that holds `hash`, or the empty one where it belongs.
    fn find(&self, hash: u64) -> usize {
        let mut index = slot(hash, self.slots.len());
        while self.slots[index].1 != 0 && self.slots[index].0 != hash {
            index = if index + 1 == self.slots.len() { 0 } else { index + 1 };
        }
        index
    }

    /// Where the first gram in `part` of `texts.a` whose hash is in the table starts in each text.
    fn first_hit(&self, part: &Chunk) -> Option<(usize, usize)> {
        let gram_len = self.hasher.gram_len;
        let hashes = self.hasher.hashes(&self.texts.a[grams_of(part, gram_len)]);
        for (hash, x) in hashes.zip(part.within.start..) {
            if self.filter.may_contain(hash)
                && let Some(y) = self.slots[self.find(hash)].1.checked_sub(gram_len)
            {
                return Some((x, y));
            }
        }
        None
    }
}
