//! Overlap and deduplication: one search for the windows of the minimum length.

use std::io;
use std::ops::ControlFlow;

use super::run::Ended;
use crate::spill::Stop;
use crate::windows::{Ask, Joined, Passes, Span, Visit};
use crate::{Documents, Keep, Place, Search, Statistics, Symbol};

/// A maximal range of one document that is covered by windows which have a copy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Stretch {
    /// Where it starts.
    pub at: Place,
    /// Its length, at least that of a window.
    pub len: usize,
    /// The earliest other place that holds its first window, after any that are
    /// [skipped](Self::skipped); for overlap, in the reference. A place on the same strand goes before
    /// any on the other.
    pub source: Place,
    /// Whether the source holds the reverse complement of that window.
    pub is_reversed: bool,
    /// How far into the stretch that window starts. This is 0 unless the search is on
    /// [UTF-8](Search::utf8) and the stretch starts within a character. Then it is the last window
    /// that has a copy, among those that hold the first byte of the next character.
    pub skipped: usize,
}

/// The totals of a search for stretches.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage {
    /// How many stretches were reported.
    pub stretches: u64,
    /// The symbols in them.
    pub covered: u64,
    /// False if the search was stopped early. What it reported is then the start of the full list.
    pub is_final: bool,
    /// The most scratch space that was in use.
    pub scratch_bytes: u64,
    /// What ran, and what it took.
    pub statistics: Statistics,
}

type FindSpans<'w, S> = &'w mut dyn FnMut(&mut Passes<S>, Visit) -> Result<(), Stop>;

impl Search<'_> {
    /// Passes to `visit` the stretches of `documents` whose windows occur in `reference`.
    ///
    /// A *window* is N consecutive symbols of one document, where N is the
    /// [minimum length](Self::min_length). A *stretch* is a union of such windows that touch or
    /// overlap. The calls come on the calling thread, in the order of the documents, and are the
    /// same for every budget, seed and thread count. If `visit` breaks, the result is not
    /// [final](Coverage::is_final). The choice of engine does not apply.
    ///
    /// For n symbols and a budget of s words the expected time is O(n + n²/(N·s)), and with
    /// [scratch space](Self::scratch) O(n), each up to a logarithm.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use lcs_tradeoff::{Documents, Search};
    ///
    /// let benchmark: Documents<u8> = [&b"What is the capital of Peru?"[..]].into_iter().collect();
    /// let corpus: Documents<u8> = [&b"Rain."[..], b"Lima is the capital of Peru."].into_iter().collect();
    /// let mut found = Vec::new();
    /// Search::new().min_length(10).overlap(&benchmark, &corpus, |stretch| {
    ///     found.push((stretch.at.document, stretch.at.start, stretch.len));
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(found, [(1, 4, 23)]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of the scratch space, and [`InvalidInput`](io::ErrorKind::InvalidInput) if a batch's
    /// tables are out of order or it lacks a strand that is needed.
    pub fn overlap<S: Symbol>(
        &self,
        reference: &Documents<S>,
        documents: &Documents<S>,
        mut visit: impl FnMut(Stretch) -> ControlFlow<()>,
    ) -> io::Result<Coverage> {
        self.stretches(
            Some(reference),
            documents,
            Ask::Overlap,
            &mut |passes, visit| passes.run(visit),
            &mut visit,
        )
    }

    /// Passes to `visit` the stretches of `documents` whose windows also start elsewhere in them:
    /// earlier with [`Keep::First`], and anywhere with [`Keep::None`]. A window may overlap its copy.
    /// All else is as for [`overlap`](Self::overlap).
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use lcs_tradeoff::{Documents, Keep, Search};
    ///
    /// let pages = ["Home. All rights reserved.", "All rights reserved. Contact."];
    /// let pages: Documents<u8> = pages.map(str::as_bytes).into_iter().collect();
    /// let coverage = Search::new().min_length(10).dedup(&pages, Keep::First, |stretch| {
    ///     assert_eq!((stretch.at.document, stretch.at.start, stretch.source.start), (1, 0, 6));
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(coverage.covered, 20);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`overlap`](Self::overlap).
    pub fn dedup<S: Symbol>(
        &self,
        documents: &Documents<S>,
        keep: Keep,
        mut visit: impl FnMut(Stretch) -> ControlFlow<()>,
    ) -> io::Result<Coverage> {
        self.stretches(
            None,
            documents,
            Ask::Dedup(keep),
            &mut |passes, visit| passes.run(visit),
            &mut visit,
        )
    }

    /// Turns the spans that `work` finds into stretches.
    pub(super) fn stretches<S: Symbol>(
        &self,
        reference: Option<&Documents<S>>,
        documents: &Documents<S>,
        ask: Ask,
        work: FindSpans<S>,
        visit: &mut dyn FnMut(Stretch) -> ControlFlow<()>,
    ) -> io::Result<Coverage> {
        let (none, mut stretches, mut covered) = (Documents::new(), 0, 0);
        let reference = reference.unwrap_or(&none);
        let ended = self.answer([reference, documents], ask, &mut |run, _| {
            let text = &mut Joined::new(reference, documents);
            text.is_utf8 = self.is_utf8 && !run.goal.uses_mirror();
            let (window, regions) = (run.context.min_length, &[text.targets()]);
            let mut report = |span: Span| {
                (stretches, covered) = (stretches + 1, covered + span.len() as u64);
                let (skipped, source) = text.deciding_window(span, window);
                let ((at, _), (source, is_reversed)) = (text.place(span.start), text.place(source));
                visit(Stretch { at, len: span.len(), source, is_reversed, skipped })
            };
            let passes =
                &mut Passes::new(run.context, text, run.goal, run.scratch, window, regions);
            run.round(passes, |passes| work(passes, &mut report))
        })?;
        let Ended { is_final, scratch_bytes, statistics } = ended;
        Ok(Coverage { stretches, covered, is_final, scratch_bytes, statistics })
    }
}
