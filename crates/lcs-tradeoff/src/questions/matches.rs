//! Super-maximal and unique matches, in time that does not depend on the number of other maximal
//! matches.

use std::io;
use std::ops::ControlFlow;

use super::passage::{Found, Passage};
use super::unique::unique_in_both;
use crate::windows::{Ask, Goal, Span};
use crate::{Documents, Search, Strands, Symbol};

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

impl Search<'_> {
    /// Passes to `visit` the matches of one kind, and of at least the minimum length, between
    /// `reference` and `documents`.
    ///
    /// They come in the order of the documents. The unique kinds give all of the forward strand
    /// first, and [`Only::Unique`] orders those of one document by their place in the reference.
    /// The time is that of [`overlap`](Self::overlap) plus the output, up to logarithms.
    ///
    /// ```
    /// use lcs_tradeoff::{Only, Search};
    ///
    /// let [a, b] = ["the cat, the dog", "the dot"].map(|text| [text.as_bytes()].into_iter().collect());
    /// let mut found = Vec::new();
    /// Search::new().min_length(3).matches::<u8>(&a, &b, Only::Super, |passage| {
    ///     found.push((passage.a.start, passage.b.start, passage.len));
    ///     std::ops::ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(found, [(9, 0, 6)]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`overlap`](Self::overlap).
    pub fn matches<S: Symbol>(
        &self,
        reference: &Documents<S>,
        documents: &Documents<S>,
        only: Only,
        mut visit: impl FnMut(Passage) -> ControlFlow<()>,
    ) -> io::Result<Found> {
        let (mut longest, ask) =
            (None::<Passage>, Ask::Matches { tells_unique: only != Only::Super });
        let ended = self.answer([reference, documents], ask, &mut |run, text| {
            let mut report = |passage: Passage| {
                if longest.is_none_or(|longest| passage.len > longest.len) {
                    longest = Some(passage);
                }
                visit(passage)
            };
            let strands = match self.strands {
                Strands::Both if only != Only::Super => &[Strands::Forward, Strands::Reverse][..],
                _ => &[self.strands],
            };
            strands.iter().map(|&strands| Goal { ask, strands }).try_for_each(|goal| {
                if only == Only::Unique {
                    return unique_in_both(run, text, goal, &mut report);
                }
                let mut visit = |span: Span| match only == Only::Super || span.is_unique() {
                    true => report(Passage::of_span(text, span)),
                    false => ControlFlow::Continue(()),
                };
                run.search(text, goal, run.context.min_length, &[text.targets()], &mut visit)
                    .map(drop)
            })
        })?;
        Ok(ended.found(longest))
    }
}
