//! Super-maximal and unique matches, in time that does not depend on the number of other maximal
//! matches.

use std::ops::ControlFlow;

use lcs_runtime::spill::Stop;

use super::halves::with_halves;
use super::{Passage, Report};
use crate::confirm::{self, Span};
use crate::question::{Pivots, Question, Sources};
use crate::{Copies, Finder, Strands, Symbol, settle};

/// The reach, in window lengths. Following matches further costs more at each anchor, but saves
/// passes.
const REACH_PER_WINDOW: usize = 16;
const SHORTEST_REACH: usize = 64;

/// A kind of maximal match between a reference A and documents B.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Only {
    /// Each range of B that occurs in A and is not inside a longer range that does. Each comes
    /// once, with one of its places in A. Which one, and so on which strand, may vary with the seed,
    /// the budget and the threads. These are the super-maximal exact matches, or SMEMs.
    Super,
    /// The matches that occur once in A. Each strand is judged alone.
    UniqueInA,
    /// The matches that occur once in A and once in their document of B: the maximal unique matches,
    /// or MUMs. Each strand is judged alone.
    Unique,
}

impl<S: Symbol> Question<'_, S> {
    /// Asks for the super-maximal matches with the reference. With `tells_unique`, also whether each
    /// occurs there only once.
    pub(super) fn matches(tells_unique: bool, strands: Strands) -> Self {
        let both_orders = &[Sources::Others, Sources::OthersBackwards];
        Self {
            may_sieve: false,
            may_drop_recent: false,
            reach: |window| window.saturating_mul(REACH_PER_WINDOW).max(SHORTEST_REACH),
            end_roots: 2 + usize::from(tells_unique),
            sources: if tells_unique { both_orders } else { &[Sources::Others] },
            most_linked: 3,
            link_pairs: settle::matches::link_pairs,
            pivots: Pivots::Random,
            compare: settle::matches::compare,
            confirm: confirm::matches::confirm,
            merge: confirm::matches::merge,
            ..Self::stretches(Copies::InReference, strands)
        }
    }
}

impl<S: Symbol> Finder<'_, S> {
    /// Reports the matches of one kind with the reference.
    pub fn matches(&self, only: Only, report: Report<Passage>) -> Result<(), Stop> {
        self.check(Copies::InReference)?;
        let Self { text, settings, .. } = self;
        let mut report = |passage: Passage| {
            if self.totals.borrow().longest.is_none_or(|longest| passage.len > longest.len) {
                self.totals.borrow_mut().longest = Some(passage);
            }
            report(passage)
        };
        let strands = match settings.strands {
            Strands::Both if only != Only::Super => &[Strands::Forward, Strands::Reverse][..],
            _ => &[settings.strands],
        };
        strands.iter().try_for_each(|&strands| {
            let question = Question::matches(only != Only::Super, strands);
            if only == Only::Unique {
                return with_halves(settings.scratch, |halves| {
                    self.unique_in_both(question, halves, &mut report)
                });
            }
            let mut visit = |span: Span| match only == Only::Super || span.is_unique() {
                true => report(Passage::of_span(text, span)),
                false => ControlFlow::Continue(()),
            };
            self.round(text, question, settings.min_length, &[text.targets()]).run(&mut visit)
        })
    }
}
