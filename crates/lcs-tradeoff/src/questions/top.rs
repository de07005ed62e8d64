//! The longest few passages: the longest match, then the longest in what remains, and so on.
//!
//! Taking a passage can cut short other matches that overlap it. But whatever comes next is always
//! part of a *super-maximal* match, one that is not inside a longer match. So a round lists those
//! above a threshold, and keeps the longest in a heap. It takes the best, and if an earlier passage
//! overlaps that, puts what is left of it back. The threshold falls until there are enough
//! passages.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io;
use std::ops::{ControlFlow, Range};

use stringology_core::{Reversed, occurrences};

use super::longest::{first_window, lower_window};
use super::passage::{Found, Passage};
use super::run::Run;
use crate::runtime::with_capacity;
use crate::spill::Stop;
use crate::windows::{Ask, Joined};
use crate::{Documents, Search, Strands, Symbol};

/// The heap of candidates takes at most the budget divided by this.
const CANDIDATES_SHARE: usize = 16;
/// How many candidates to keep for each passage still wanted, if the budget allows. A long run
/// yields many overlapping candidates, and taking one passage can make them all too short.
const CANDIDATES_PER_PASSAGE: usize = 1 << 16;

/// The length, the start, and the rank of the source if it is known to be the only one. The best
/// candidate is the greatest.
type Candidate = (usize, Reverse<usize>, Option<usize>);

impl Search<'_> {
    /// Passes to `visit` a longest match of `documents` with `reference`, then a longest one in what
    /// remains of the documents, and so on, up to `count` of at least the minimum length.
    ///
    /// Ties go to the first place in the documents, then to the same strand, and then to the first
    /// place in the reference. So the result depends on the inputs alone. Beyond the budget, the search
    /// holds up to 64 bytes for each passage. The time is that of [`matches`](Self::matches) at the
    /// length of the last passage, plus a scan of the reference for each passage that it may hold twice.
    /// If the budget cannot hold the candidates, that search is repeated, at worst for each passage.
    ///
    /// ```
    /// let [a, b] = ["red fox, blue jay", "blue fox"].map(|text| [text.as_bytes()].into_iter().collect());
    /// let mut found = Vec::new();
    /// lcs_tradeoff::Search::new().top::<u8>(&a, &b, 2, |passage| {
    ///     found.push((passage.a.start, passage.b.start, passage.len));
    ///     std::ops::ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(found, [(9, 0, 5), (4, 5, 3)]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`overlap`](Self::overlap).
    pub fn top<S: Symbol>(
        &self,
        reference: &Documents<S>,
        documents: &Documents<S>,
        count: usize,
        mut visit: impl FnMut(Passage) -> ControlFlow<()>,
    ) -> io::Result<Found> {
        let mut longest = None;
        let ended = self.answer(
            [reference, documents],
            Ask::Matches { tells_unique: true },
            &mut |run, text| {
                let (mut taken, min_length) = (Vec::new(), run.context.min_length);
                let mut window = first_window(run, text).min(text.targets().len()).max(min_length);
                while taken.len() < count {
                    let mut remaining = Joined::new(reference, documents);
                    remaining.excluded = &taken;
                    let room = (count - taken.len())
                        .saturating_mul(CANDIDATES_PER_PASSAGE)
                        .min(documents.len);
                    let room = room.min(
                        run.context.ledger.available() / CANDIDATES_SHARE / size_of::<Candidate>(),
                    );
                    let _charge = run.context.ledger.charge(room * size_of::<Candidate>());
                    // If the budget held no candidates, each passage would cost a whole search. So
                    // there is always room for one candidate for each passage taken so far, outside
                    // the budget if need be. One search can then double the number of passages.
                    let room = room.max(taken.len().min(count - taken.len()));
                    let mut candidates = Candidates::find(run, &remaining, window, room)?;
                    while taken.len() < count
                        && let Some((range, source)) = candidates.next(&taken)
                    {
                        run.context.monitor.check()?;
                        let source = source
                            .unwrap_or_else(|| first_source(text, self.strands, range.clone()));
                        let passage = Passage::new(text, range.clone(), source);
                        run.best_len.set(longest.get_or_insert(passage).len);
                        taken.insert(
                            taken.partition_point(|other: &Range<usize>| other.start < range.start),
                            range,
                        );
                        if visit(passage).is_break() {
                            return Err(Stop::Cancelled);
                        }
                    }
                    match candidates.best_dropped {
                        Some(_) => {}
                        None if window == min_length => break,
                        None => window = lower_window(text, window).max(min_length),
                    }
                }
                Ok(())
            },
        )?;
        Ok(ended.found(longest))
    }
}

struct Candidates {
    /// The best is kept outside the heap, so that each search finds a passage even with a budget of
    /// 0.
    best: Option<Candidate>,
    others: BinaryHeap<Candidate>,
    /// The best candidate that did not fit. No lesser candidate may be taken until another search
    /// has found this one again.
    best_dropped: Option<Candidate>,
    window: usize,
}

impl Candidates {
    fn find<S: Symbol>(
        run: &Run,
        text: &Joined<S>,
        window: usize,
        room: usize,
    ) -> Result<Self, Stop> {
        let mut kept = BinaryHeap::from(with_capacity(room).unwrap_or_default());
        let (mut best, mut best_dropped) = (None, None);
        run.search(text, run.goal, window, &[text.targets()], &mut |span| {
            let mut candidate =
                Some((span.len(), Reverse(span.start), span.is_unique().then(|| span.source())));
            if candidate > best {
                std::mem::swap(&mut candidate, &mut best);
            }
            if kept.len() < kept.capacity() {
                kept.extend(candidate.take().map(Reverse));
            } else if let Some((mut worst, candidate)) = kept.peek_mut().zip(candidate.as_mut())
                && *candidate > worst.0
            {
                std::mem::swap(&mut worst.0, candidate);
            }
            best_dropped = best_dropped.max(candidate);
            ControlFlow::Continue(())
        })?;
        // This reuses the allocation, since the two types have the same layout.
        let others = kept
            .into_vec()
            .into_iter()
            .map(|Reverse(candidate)| candidate)
            .collect::<Vec<_>>()
            .into();
        Ok(Self { best, others, best_dropped, window })
    }

    /// The best that lies outside `taken`, with its source if that is known.
    fn next(&mut self, taken: &[Range<usize>]) -> Option<(Range<usize>, Option<usize>)> {
        loop {
            let candidate @ (len, Reverse(start), source) =
                self.best.take().or_else(|| self.others.pop())?;
            if Some(candidate) < self.best_dropped {
                return None;
            }
            // What was taken is at least as long, so it cuts off an end and never splits a candidate.
            let first = taken.partition_point(|range| range.end <= start);
            let mut rest = start..start + len;
            for range in taken[first..].iter().take_while(|range| range.start < start + len) {
                rest = if range.start <= rest.start {
                    range.end..rest.end
                } else {
                    rest.start..range.start.min(rest.end)
                };
            }
            if rest.len() == len {
                return Some((rest, source));
            } else if rest.len() >= self.window {
                self.others.push((rest.len(), Reverse(rest.start), None));
            }
        }
    }
}

/// The least rank of a place in the reference that holds the symbols at `range`. There is one.
fn first_source<S: Symbol>(text: &Joined<S>, strands: Strands, range: Range<usize>) -> usize {
    let (pattern, reference) =
        (&text.around(range.start).1[..range.len()], text.reference()[0].clone());
    let extents =
        || text.extents(reference.clone()).filter(|extent| extent.symbols.len() >= pattern.len());
    let forward = || {
        extents().find_map(|extent| {
            Some(extent.range.start + occurrences(pattern, extent.symbols).next()?)
        })
    };
    let reversed = || {
        extents().find_map(|extent| {
            let mirror = text.extent(text.reflect(extent.range.clone()).start).symbols;
            let offset = occurrences(Reversed::new(pattern), Reversed::new(mirror)).next()?;
            Some(text.len + extent.range.start + offset)
        })
    };
    let forward = (strands != Strands::Reverse).then(forward).flatten();
    forward.or_else(reversed).expect("the range is part of a match")
}
