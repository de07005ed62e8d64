//! The longest few passages: the longest match, then the longest in what remains, and so on.
//!
//! Taking a passage can cut short other matches that overlap it. But whatever comes next is always
//! part of a *super-maximal* match, one that is not inside a longer match. So a round lists those
//! above a threshold, and keeps the longest in a heap. It takes the best, and if an earlier passage
//! overlaps that, puts what is left of it back. The threshold falls until there are enough
//! passages.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::{ControlFlow, Range};

use lcs_runtime::spill::Stop;
use lcs_runtime::with_capacity;
use stringology_core::{Reversed, occurrences};

use super::longest::{first_window, lower_window};
use super::{Passage, Report};
use crate::question::Question;
use crate::text::Joined;
use crate::{Copies, Finder, Settings, Strands, Symbol};

/// The heap of candidates takes at most the budget divided by this.
const CANDIDATES_SHARE: usize = 16;
/// How many candidates to keep for each passage still wanted, if the budget allows. A long run
/// yields many overlapping candidates, and taking one passage can make them all too short.
const CANDIDATES_PER_PASSAGE: usize = 1 << 16;

/// The best is the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    len: usize,
    start: Reverse<usize>,
    /// The rank of the source, if it is known to be the only one.
    source: Option<usize>,
}

impl<S: Symbol> Finder<'_, S> {
    /// Reports a longest match with the reference, then a longest one in what remains of the
    /// documents, and so on, up to `count`.
    pub fn top(&self, count: usize, report: Report<Passage>) -> Result<(), Stop> {
        self.check(Copies::InReference)?;
        let Self { text, runtime, settings: Settings { min_length, strands, .. }, .. } = self;
        let mut taken: Vec<Range<usize>> = Vec::new();
        let mut window = first_window(self).min(text.targets().len()).max(*min_length);
        while taken.len() < count {
            let wanted = (count - taken.len()).saturating_mul(CANDIDATES_PER_PASSAGE);
            let affordable = runtime.ledger.available() / CANDIDATES_SHARE / size_of::<Candidate>();
            let room = wanted.min(text.targets().len()).min(affordable);
            let _charge = runtime.ledger.charge(room * size_of::<Candidate>());
            // If the budget held no candidates, each passage would cost a whole round. So there is
            // always room for one candidate for each passage taken so far, outside the budget if need
            // be. One round can then double the number of passages.
            let room = room.max(taken.len().min(count - taken.len()));
            let mut candidates = Candidates::find(self, &taken, window, room)?;
            while taken.len() < count
                && let Some((range, source)) = candidates.next(&taken)
            {
                runtime.cancel.check()?;
                let source = source.unwrap_or_else(|| first_source(text, *strands, range.clone()));
                let passage = Passage::new(text, range.clone(), source);
                if taken.is_empty() {
                    self.totals.borrow_mut().longest = Some(passage);
                    self.totals.borrow_mut().best_len = passage.len;
                }
                taken.insert(taken.partition_point(|other| other.start < range.start), range);
                Stop::on_break(report(passage))?;
            }
            match candidates.best_dropped {
                Some(_) => {}
                None if window == *min_length => break,
                None => window = lower_window(text, window).max(*min_length),
            }
        }
        Ok(())
    }
}

struct Candidates {
    /// The best is kept outside the heap, so that each round finds a passage even with a budget of
    /// 0.
    best: Option<Candidate>,
    others: BinaryHeap<Candidate>,
    /// The best candidate that did not fit. No lesser candidate may be taken until another round
    /// has found this one again.
    best_dropped: Option<Candidate>,
    window: usize,
}

impl Candidates {
    fn find<S: Symbol>(
        finder: &Finder<S>,
        taken: &[Range<usize>],
        window: usize,
        room: usize,
    ) -> Result<Self, Stop> {
        let mut kept = BinaryHeap::from(with_capacity(room).unwrap_or_default());
        let (mut best, mut best_dropped) = (None, None);
        let mut text = finder.text.clone();
        text.excluded = taken;
        let question = Question::matches(true, finder.settings.strands);
        finder.round(&text, question, window, &[text.targets()]).run(&mut |span| {
            let source = span.is_unique().then(|| span.source());
            let mut candidate =
                Some(Candidate { len: span.len(), start: Reverse(span.start), source });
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
        let others: Vec<_> = kept.into_vec().into_iter().map(|Reverse(other)| other).collect();
        Ok(Self { best, others: others.into(), best_dropped, window })
    }

    /// The best that lies outside `taken`, with its source if that is known.
    fn next(&mut self, taken: &[Range<usize>]) -> Option<(Range<usize>, Option<usize>)> {
        loop {
            let candidate @ Candidate { len, start: Reverse(start), source } =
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
                let start = Reverse(rest.start);
                self.others.push(Candidate { len: rest.len(), start, source: None });
            }
        }
    }
}

/// The least rank of a place in the reference that holds the symbols at `range`. There is one.
fn first_source<S: Symbol>(text: &Joined<S>, strands: Strands, range: Range<usize>) -> usize {
    let pattern = &text.around(range.start).1[..range.len()];
    let extents = || text.fragments(text.reference()[0].clone(), pattern.len());
    let forward = || {
        extents().find_map(|(start, symbols)| Some(start + occurrences(pattern, symbols).next()?))
    };
    let reversed = || {
        extents().find_map(|(start, symbols)| {
            let mirror = text.extent(text.reflect(start..start + symbols.len()).start).symbols;
            let offset = occurrences(Reversed::new(pattern), Reversed::new(mirror)).next()?;
            Some(text.len + start + offset)
        })
    };
    let forward = (strands != Strands::Reverse).then(forward).flatten();
    forward.or_else(reversed).expect("the range is part of a match")
}
