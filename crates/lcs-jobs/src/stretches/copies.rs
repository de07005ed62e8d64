//! Where the copy of a window must lie, and how the search is asked for that.

use std::io;
use std::ops::ControlFlow;

use lcs_input::{Corpus, Hit, Span, Word};
use lcs_tradeoff::{Batch, Coverage, Divided, Documents, Keep, Rows, Search, Stretch, Symbol};

use crate::run::{Visit, batches, span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Copies {
    InReference,
    Within(Keep),
    /// Like `Within`, as if the reference were the first of the inputs.
    Against(Keep),
}

/// What a search takes as the reference, and as the documents.
type Sides<'a, S> = [Documents<'a, S>; 2];

impl Copies {
    /// `S` must have the width of the `corpus`.
    pub(crate) fn sides<S: Symbol + Word>(self, corpus: &Corpus) -> Sides<'_, S> {
        let reference = batches(corpus.first()).take(corpus.reference_batches());
        self.arrange(corpus, reference.chain(batches(corpus.last())))
    }

    /// Divides one batch for each of the `corpus`, through both its sides.
    pub(super) fn arrange<'a, S>(
        self,
        corpus: &Corpus,
        mut batches: impl Iterator<Item = Batch<'a, S>>,
    ) -> Sides<'a, S> {
        let apart = if self == Self::InReference { corpus.reference_batches() } else { 0 };
        [batches.by_ref().take(apart).collect(), batches.collect()]
    }

    pub(crate) fn divided<'a, S: Symbol>(self, [first, last]: &'a Sides<S>) -> Divided<'a, S> {
        match self {
            Self::InReference => Divided::overlap(first, last),
            Self::Within(keep) | Self::Against(keep) => Divided::dedup(last, keep),
        }
    }

    /// With `counts_holders`, each window of an overlap comes alone.
    pub(super) fn find<S: Symbol>(
        self,
        (search, counts_holders): (&Search, bool),
        [first, last]: &Sides<S>,
        visit: Visit<Stretch>,
    ) -> io::Result<Coverage> {
        match self {
            Self::InReference if counts_holders => search.held_windows(first, last, visit),
            Self::InReference => search.overlap(first, last, visit),
            Self::Within(keep) | Self::Against(keep) => search.dedup(last, keep, visit),
        }
    }

    /// Where the other document of a longest passage may lie, in the order of preference.
    pub(super) fn rows(self) -> &'static [Rows] {
        match self {
            Self::InReference => &[Rows::Reference],
            Self::Within(Keep::First) | Self::Against(Keep::First) => &[Rows::Earlier],
            _ => &[Rows::Earlier, Rows::Later],
        }
    }

    /// What a search of `corpus` has `found`, with so many symbols of its source, unless it lies in the
    /// reference.
    #[inline]
    pub(super) fn hit(self, corpus: &Corpus, found: Stretch, copied: usize) -> Option<Hit> {
        let Stretch { at, len, source, is_reversed, skipped, holders, .. } = found;
        let unlisted = if self == Self::InReference { 0 } else { corpus.reference_batches() };
        let at = Span::new(at.batch.checked_sub(unlisted)?, at.offset, len);
        Some(Hit::new(at, skipped, span(source, copied), is_reversed).held_by(holders))
    }

    /// Adapts `visit` to a search of `corpus` for windows of this length.
    pub(super) fn hits(
        self,
        corpus: &Corpus,
        window: usize,
        visit: Visit<Hit>,
    ) -> impl FnMut(Stretch) -> ControlFlow<()> {
        move |found| self.hit(corpus, found, window).map_or(ControlFlow::Continue(()), &mut *visit)
    }
}
