//! Repeats within one set of documents. The length of the longest repeat is the greatest window
//! length at which deduplication still finds anything.

use std::io;
use std::ops::ControlFlow;

use stringology_core::{common_prefix, common_suffix};

use super::longest::longest;
use super::passage::{Found, Passage};
use crate::windows::{Ask, Joined, Span};
use crate::{Documents, Keep, Match, Outcome, Search, Symbol};

impl Search<'_> {
    /// Finds the longest substring that starts at two places of `documents`, which may overlap. With
    /// [strands](Self::strands), one place may hold the reverse complement of the other.
    ///
    /// If several are longest, it gives the one that starts first, with the earliest of its other
    /// places. For n symbols, an answer of length L and a budget of s words the expected time is
    /// O(n + n²/(L·s)), and with [scratch space](Self::scratch) O(n), each up to logarithms.
    ///
    /// ```
    /// let documents = [&b"banana"[..]].into_iter().collect();
    /// let found = lcs_tradeoff::Search::new().repeat::<u8>(&documents)?.longest.unwrap();
    /// assert_eq!((found.a.start, found.b.start, found.len), (1, 3, 3));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`overlap`](Self::overlap).
    pub fn repeat<S: Symbol>(&self, documents: &Documents<S>) -> io::Result<Found> {
        let mut best = None;
        let ended = self.answer(
            [&Documents::new(), documents],
            Ask::Dedup(Keep::None),
            &mut |run, text| {
                longest(run, text, &mut |window, regions, visit| {
                    let (mut first, mut len) = (None, window);
                    run.search(text, run.goal, window, regions, &mut |span| {
                        first.get_or_insert(span);
                        if span.len() > len {
                            len = len.max(repeat_len(text, span, window));
                        }
                        visit(span)
                    })?;
                    Ok(first.map(|span| {
                        let Passage { a, b, is_reversed, .. } = Passage::of_span(text, span);
                        best = Some(Passage { a: b, b: a, len: window, is_reversed });
                        len
                    }))
                })
            },
        )?;
        Ok(ended.found(best))
    }

    /// Passes each maximal repeated pair of `text` of at least the minimum length to `visit`, once,
    /// with the earlier place as `a_start`. All else is as for [`all_matches`](Self::all_matches).
    ///
    /// ```
    /// let mut pairs = Vec::new();
    /// lcs_tradeoff::Search::new().min_length(2).all_repeats(b"xabcyabz", |pair| {
    ///     pairs.push((pair.a_start, pair.b_start, pair.len));
    ///     std::ops::ControlFlow::Continue(())
    /// });
    /// assert_eq!(pairs, [(1, 5, 2)]);
    /// ```
    pub fn all_repeats<S: Symbol>(
        &self,
        text: &[S],
        mut visit: impl FnMut(Match) -> ControlFlow<()>,
    ) -> Outcome {
        let mut best = Match::default();
        let outcome = self.all_matches(text, text, |pair| {
            if pair.a_start >= pair.b_start {
                return ControlFlow::Continue(());
            }
            best.improve(pair);
            visit(pair)
        });
        Outcome { best: (best.len > 0).then_some(best), ..outcome }
    }
}

/// A lower bound on the longest repeat: the length to which the first window of `span` and its copy
/// can be extended.
fn repeat_len<S: Symbol>(text: &Joined<S>, span: Span, window: usize) -> usize {
    let source = text.position_of(span.source(), window);
    let [(before, after), (source_before, source_after)] =
        [span.start, source].map(|at| text.extent(at).around(at));
    let len = common_suffix(before, source_before) + common_prefix(after, source_after);
    // A reverse palindrome matches itself, which is no repeat. With one symbol less, its two places
    // differ.
    len - usize::from(source >= text.len)
}
