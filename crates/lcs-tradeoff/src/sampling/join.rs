//! Looks up a batch of probes in the table, so that their cache misses overlap.
//!
//! One lookup is a chain of dependent memory accesses: the filter, a bucket, the links of its
//! chain, the text. Done one probe at a time, each would wait for the one before. So the whole
//! batch goes through one stage at a time, and each stage prefetches what the next will read. A
//! stage keeps its survivors by always writing them and advancing an index only on success, which
//! avoids branches that the processor could not predict.

use super::table::Table;
use crate::Symbol;

/// How many probes go through the stages together.
pub(crate) const BATCH: usize = 1024;

/// A probe's index in its batch and an entry of the table, in one word to spare the cache.
#[derive(Clone, Copy)]
struct Visit(u64);

impl Visit {
    #[inline(always)]
    fn new(probe: usize, entry: usize) -> Self {
        Self(entry as u64 * BATCH as u64 + probe as u64)
    }

    #[inline(always)]
    fn probe(self) -> usize {
        self.0 as usize % BATCH
    }

    #[inline(always)]
    fn entry(self) -> usize {
        (self.0 / BATCH as u64) as usize
    }
}

/// Scratch space for one task, on its stack.
pub(crate) struct Join {
    hashes: [u64; BATCH],
    /// The probes that are still following a chain, each with its next entry.
    walks: [Visit; BATCH],
    hits: [Visit; 2 * BATCH],
    frequent: [u16; BATCH],
}

impl Join {
    pub(crate) fn new() -> Self {
        Self { hashes: [0; _], walks: [Visit(0); _], hits: [Visit(0); _], frequent: [0; _] }
    }

    /// Looks up the grams of `probed` at up to [`BATCH`] positions. Calls `candidate` with a
    /// sample's position and a probe's index, in no fixed order, for each pair that may be equal.
    /// Returns the indexes of the probes whose gram is frequent, increasing; those get no calls.
    #[inline(always)]
    pub(crate) fn run<S: Symbol>(
        &mut self,
        table: &Table<S>,
        probed: &[S],
        probes: &[usize],
        mut candidate: impl FnMut(usize, usize),
    ) -> &[u16] {
        let passed = self.filter(table, probed, probes);
        let (mut walking, frequent) = self.open_buckets(table, passed);
        let mut hits = 0;
        while walking > 0 {
            (walking, hits) = self.follow_links(table, walking, hits);
            if walking == 0 || hits > BATCH {
                const LEAD: usize = 12;
                let found = &self.hits[..std::mem::take(&mut hits)];
                let prefetch = |hit: &Visit| table.prefetch_around(table.position(hit.entry()));
                found.iter().take(LEAD).for_each(prefetch);
                for (index, hit) in found.iter().enumerate() {
                    found.get(index + LEAD).into_iter().for_each(prefetch);
                    candidate(table.position(hit.entry()), hit.probe());
                }
            }
        }
        &self.frequent[..frequent]
    }

    /// The indexes of the probes whose gram is frequent, increasing.
    pub(crate) fn frequent<S: Symbol>(
        &mut self,
        table: &Table<S>,
        probed: &[S],
        probes: &[usize],
    ) -> &[u16] {
        let passed = self.filter(table, probed, probes);
        let (_, frequent) = self.open_buckets(table, passed);
        &self.frequent[..frequent]
    }

    /// Hashes the probes, and returns how many pass the filter.
    #[inline(never)]
    fn filter<S: Symbol>(&mut self, table: &Table<S>, probed: &[S], probes: &[usize]) -> usize {
        const PART: usize = 128;
        let (filter, mut passed) = (&table.filter, 0);
        // In parts, so that the prefetched words are still in the first-level cache.
        for (first, part) in (0..).step_by(PART).zip(probes.chunks(PART)) {
            table.hasher.hash_each(probed, part, |index, hash| {
                self.hashes[(first + index) % BATCH] = hash;
                filter.prefetch(hash);
            });
            for probe in first..first + part.len() {
                self.walks[passed % BATCH] = Visit::new(probe, 0);
                passed += usize::from(filter.may_contain(self.hashes[probe % BATCH]));
            }
        }
        passed
    }

    /// Returns how many probes have a chain to walk, and how many have a frequent gram.
    #[inline(never)]
    fn open_buckets<S: Symbol>(&mut self, table: &Table<S>, passed: usize) -> (usize, usize) {
        for walk in &self.walks[..passed] {
            table.prefetch_bucket(self.hashes[walk.probe()]);
        }
        let (mut walking, mut frequent) = (0, 0);
        for index in 0..passed {
            let probe = self.walks[index % BATCH].probe();
            if let Some(entry) = table.first_entry(self.hashes[probe]) {
                table.prefetch_link(entry);
                self.walks[walking % BATCH] = Visit::new(probe, entry);
                walking += usize::from(entry != 0);
            } else {
                self.frequent[frequent % BATCH] = probe as u16;
                frequent += 1;
            }
        }
        (walking, frequent)
    }

    /// Takes one step along every chain. Returns the new numbers of walks and of hits.
    #[inline(never)]
    fn follow_links<S: Symbol>(
        &mut self,
        table: &Table<S>,
        walking: usize,
        mut hits: usize,
    ) -> (usize, usize) {
        S::tally(walking);
        let mut still_walking = 0;
        for index in 0..walking {
            let walk = self.walks[index % BATCH];
            let link = table.link(walk.entry());
            table.prefetch_link(link.next());
            self.hits[hits % (2 * BATCH)] = walk;
            hits += usize::from(link.may_have(self.hashes[walk.probe()]));
            self.walks[still_walking % BATCH] = Visit::new(walk.probe(), link.next());
            still_walking += usize::from(link.next() != 0);
        }
        (still_walking, hits)
    }
}
