//! Overlap and deduplication.

use std::io;
use std::ops::ControlFlow;

use super::Ask;
use crate::{Divided, Documents, Rows, Search, Statistics, Stretch, Symbol};

/// Which copies of a repeated window [`Search::dedup`] leaves alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Keep {
    /// The one that starts first.
    #[default]
    First,
    /// None of them.
    None,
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
        let job = Divided::overlap(reference, documents);
        self.cover(&job, &mut |finder| finder.stretches(job.copies, &mut visit))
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
        let job = Divided::dedup(documents, keep);
        self.cover(&job, &mut |finder| finder.stretches(job.copies, &mut visit))
    }

    /// See [`Finder::held_windows`](lcs_windows::Finder::held_windows).
    #[doc(hidden)]
    pub fn held_windows<S: Symbol>(
        &self,
        reference: &Documents<S>,
        documents: &Documents<S>,
        visit: &mut dyn FnMut(Stretch) -> ControlFlow<()>,
    ) -> io::Result<Coverage> {
        Ok(self.ask(Some(reference), documents, &mut |finder| finder.held_windows(visit))?.0)
    }

    /// See [`Finder::longest_of_rows`](lcs_windows::Finder::longest_of_rows). Unless the `rows` are
    /// those of the `reference`, that must be empty.
    #[doc(hidden)]
    pub fn longest_of_rows<S: Symbol>(
        &self,
        reference: &Documents<S>,
        documents: &Documents<S>,
        rows: Rows,
        visit: &mut dyn FnMut(Stretch) -> ControlFlow<()>,
    ) -> io::Result<Coverage> {
        Ok(self
            .ask(Some(reference), documents, &mut |finder| finder.longest_of_rows(rows, visit))?
            .0)
    }

    /// Roughly the most scratch space, in bytes, that [`dedup`](Self::dedup) takes with these settings,
    /// for so many symbols of this size, if half of them are repeats.
    #[doc(hidden)]
    pub fn scratch_estimate(&self, symbols: u64, symbol_bytes: usize) -> u64 {
        self.settings.scratch_estimate(symbols, symbol_bytes)
    }

    pub(super) fn cover<S: Symbol>(&self, job: &Divided<S>, ask: Ask<S>) -> io::Result<Coverage> {
        Ok(self.ask(job.reference, job.documents, ask)?.0)
    }
}
