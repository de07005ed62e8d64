//! Overlap and deduplication: which windows of N symbols have a copy elsewhere.
//!
//! Hashing and sorting every window would take n words. But equal windows can be made to share an
//! anchor, of which there are only O(n/N). So a search is three rounds of independent tasks:
//!
//! 1. [`select`] anchors in each part of the text, and deal them into buckets by a hash;
//! 2. [`settle`] each bucket, which links the anchors that may share a window;
//! 3. [`confirm`] the links of each part of the text, which gives spans to join into stretches.
//!
//! What stays true: every window that counts has a link to its earliest copy, unless it is a shift
//! of such a window within a run; and nothing is reported that was not compared on the text. So the
//! result, sources included, does not depend on the anchors or on how the work is divided.
//!
//! The paper asks only for a longest match. The anchors are those of its Lemma 9 and Proposition
//! 14, and [`passes`] is its Algorithm 1.

mod anchor;
mod compare;
mod confirm;
mod goal;
mod group;
mod memory;
mod passes;
mod plan;
mod rounds;
mod select;
mod settle;
mod span;
mod text;

use std::io;
use std::ops::ControlFlow;

pub(crate) use goal::Goal;
pub use goal::Keep;
use passes::{Passes, Tally};
use select::Rule;
pub use span::{Coverage, Stretch};
use span::{Merger, Span};
use text::Joined;

use crate::runtime::Context;
use crate::spill::{Scratch, Stop};
use crate::{Documents, Symbol};

/// The most symbols in a search, so that sums of a few positions cannot overflow.
const MOST_SYMBOLS: usize = usize::MAX / 4;

pub(crate) fn find<S: Symbol>(
    mut context: Context,
    [reference, documents]: [&Documents<S>; 2],
    goal: Goal,
    scratch: Option<&dyn Scratch>,
    visit: &mut dyn FnMut(Stretch) -> ControlFlow<()>,
) -> io::Result<Coverage> {
    let text = &Joined::new(reference, documents);
    (reference.check(goal.uses_mirror()))
        .and(documents.check(goal.uses_mirror() && goal.keep.is_some()))
        .and(if text.len > MOST_SYMBOLS {
            Err("too many symbols for this machine")
        } else {
            Ok(())
        })
        .map_err(|cause| io::Error::new(io::ErrorKind::InvalidInput, cause))?;
    if context.min_length > documents.len {
        return Ok(Coverage { is_final: true, ..Coverage::default() });
    }

    let (mut coverage, mut merger) = (Coverage::default(), Merger::default());
    let mut report = |complete: Option<Span>| {
        complete.map_or(ControlFlow::Continue(()), |span| {
            coverage.stretches += 1;
            coverage.covered += (span.end - span.start) as u64;
            visit(span.to_stretch(text))
        })
    };
    let rule = Rule::new(text, context.min_length, context.seed);
    let mut passes =
        Passes { context: &context, text, goal, rule, scratch, tally: Tally::default() };
    let is_final = match passes.run(&mut |span| report(merger.add(text, span))) {
        Ok(()) => report(merger.finish()).is_continue(),
        Err(Stop::Cancelled) => false,
        Err(Stop::Full) => return Err(io::ErrorKind::OutOfMemory.into()),
        Err(Stop::Scratch(error)) => return Err(error),
    };
    let Tally { passes, anchors, scratch_bytes, .. } = passes.tally;
    let statistics = &mut context.statistics;
    (statistics.rounds, statistics.anchored_rounds) = (1, 1);
    (statistics.anchors, statistics.pieces) = (anchors, passes.saturating_sub(1));
    Ok(Coverage { is_final, scratch_bytes, statistics: context.into_statistics(), ..coverage })
}
