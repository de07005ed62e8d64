//! Gathers one text's anchors as [keys](super::keys), a piece at a time.
//!
//! How many anchors a part of the text holds is only known once they are selected. So the collector
//! guesses how much text will fill the room, and halves that and tries again if the keys overflow.
//! Successive pieces cover the text exactly once.

use std::sync::Mutex;

use lcs_runtime::{MOST_TASKS, Step, lock};
use smallvec::SmallVec;

use super::keys::{Class, KeyFormat};
use crate::Symbol;
use crate::anchors::Selection;
use crate::job::Job;
use crate::regions::{Chunk, Cursor, Regions};

/// A selector reads about a threshold past each end of a chunk. To keep that overhead small, a
/// chunk is cut to hold this many anchors where the text allows.
const ANCHORS_PER_CHUNK: usize = 256;
const SHORTEST_CHUNK: usize = 1 << 17;
/// Progress reports and cancellation wait for the end of a superstep, so it covers about this much
/// text at most.
const SYMBOLS_PER_SUPERSTEP: usize = 1 << 26;
const KEYS_PER_LOCK: usize = 256;

pub(super) struct Collector<'a, S> {
    selection: &'a Selection<'a, S>,
    format: KeyFormat,
    class: Class,
    side: usize,
    cursor: Cursor<'a, S>,
    total_len: usize,
    /// How much text to try for the next piece, once one has been cut.
    piece_len: Option<usize>,
    /// The selector's anchors up to the cursor, of every class.
    selected: usize,
}

/// Where the threads put their keys. The order is arbitrary; the keys get sorted.
struct Sink<'a> {
    keys: &'a mut Vec<u64>,
    limit: usize,
    overflowed: bool,
    selected: usize,
    periodic: usize,
}

impl<'a, S: Symbol> Collector<'a, S> {
    pub(super) fn new(
        selection: &'a Selection<'a, S>,
        format: KeyFormat,
        class: Class,
        side: usize,
        regions: Regions<'a, S>,
    ) -> Self {
        let (cursor, total_len) = (regions.cursor(), regions.len());
        Self { selection, format, class, side, cursor, total_len, piece_len: None, selected: 0 }
    }

    pub(super) fn rewind(&mut self) {
        (self.cursor, self.selected) = (self.cursor.regions.cursor(), 0);
    }

    pub(super) fn is_done(&self) -> bool {
        self.cursor.is_done()
    }

    pub(super) fn fraction(&self) -> f64 {
        self.cursor.passed as f64 / self.total_len as f64
    }

    pub(super) fn is_oversized(&self) -> bool {
        let regions = self.cursor.regions.iter();
        let limits = regions.map(|region| self.selection.max_len(region.len()));
        self.selected > limits.fold(0, usize::saturating_add)
    }

    /// Appends the keys of the next piece, at most `room` of them.
    pub(super) fn collect(&mut self, job: &mut Job<S>, keys: &mut Vec<u64>, room: usize) -> Step {
        let expected = self.selection.expected_len(self.total_len) / self.class.classes;
        let fitting = self.total_len / expected.div_ceil(room).max(1);
        let mut piece_len = self.piece_len.unwrap_or(fitting).max(1);
        let kept = keys.len();
        while !self.try_collect(job, keys, kept + room, piece_len)? {
            keys.truncate(kept);
            piece_len = piece_len.div_ceil(2);
        }
        let is_sparse = keys.len() - kept < room / 3;
        self.piece_len =
            Some(if is_sparse { self.total_len.min(2 * piece_len) } else { piece_len });
        Ok(())
    }

    /// Advances by `piece_len` symbols and returns true, if their keys fit within `limit`.
    fn try_collect(
        &mut self,
        job: &mut Job<S>,
        keys: &mut Vec<u64>,
        limit: usize,
        piece_len: usize,
    ) -> Step<bool> {
        let spacing = self.total_len / self.selection.expected_len(self.total_len).max(1);
        let chunk_len = spacing.saturating_mul(ANCHORS_PER_CHUNK).min(piece_len.div_ceil(8));
        let longest = (SYMBOLS_PER_SUPERSTEP / 8).max(spacing.saturating_mul(16));
        let chunk_len = chunk_len.clamp(SHORTEST_CHUNK, longest);
        // The length of a superstep may depend on the thread count: the keys are sorted afterwards,
        // so it changes no result.
        let superstep_len =
            (SYMBOLS_PER_SUPERSTEP / chunk_len).clamp(job.workers.threads, MOST_TASKS);
        let mut cursor = self.cursor;
        let end = cursor.passed + piece_len;
        let sink = Mutex::new(Sink { keys, limit, overflowed: false, selected: 0, periodic: 0 });
        loop {
            let before = cursor.passed;
            let next = || {
                (cursor.passed < end).then(|| cursor.next(chunk_len.min(end - cursor.passed)))?
            };
            let superstep: SmallVec<[Chunk; MOST_TASKS]> =
                std::iter::from_fn(next).take(superstep_len).collect();
            job.workers
                .run(superstep.iter(), cursor.passed - before, |chunk| self.select(chunk, &sink));
            job.heartbeat()?;
            let sink = lock(&sink);
            // If a single position overflows, the selector has emitted it many times over. Dropping
            // the copies loses nothing.
            if sink.overflowed && piece_len > 1 {
                return Ok(false);
            }
            if superstep.len() < superstep_len {
                job.statistics.anchors += (sink.selected + sink.periodic) as u64;
                job.statistics.run_anchors += sink.periodic as u64;
                (self.cursor, self.selected) = (cursor, self.selected + sink.selected);
                return Ok(true);
            }
        }
    }

    fn select(&self, Chunk { region, within }: &Chunk, sink: &Mutex<Sink>) {
        if lock(sink).overflowed {
            return;
        }
        let text = self.cursor.regions.text;
        let within = within.start - region.start..within.end - region.start;
        let mut batch = SmallVec::<[u64; KEYS_PER_LOCK]>::new();
        let (selected, periodic) =
            self.selection.for_each(&text[region.clone()], within, &mut |anchor| {
                if let Some(key) =
                    self.format.key(text, self.side, region.start + anchor, self.class)
                {
                    if batch.len() == KEYS_PER_LOCK {
                        lock(sink).append(&batch);
                        batch.clear();
                    }
                    batch.push(key);
                }
            });
        S::tally(selected + periodic);
        let mut sink = lock(sink);
        sink.append(&batch);
        sink.selected += selected;
        sink.periodic += periodic;
    }
}

impl Sink<'_> {
    fn append(&mut self, batch: &[u64]) {
        let fitting = batch.len().min(self.limit - self.keys.len());
        self.keys.extend_from_slice(&batch[..fitting]);
        self.overflowed |= fitting < batch.len();
    }
}
