//! Repeats, common substrings and matches.

use std::io;
use std::ops::ControlFlow;

use crate::{Coverage, Documents, Holder, Inputs, Only, Passage, Search, Statistics, Symbol};

/// The result of a search for passages.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// The longest passage found, if one reaches the minimum length.
    pub longest: Option<Passage>,
    /// False if the search was stopped early, so that longer or further passages may exist.
    pub is_final: bool,
    /// What ran, and what it took.
    pub statistics: Statistics,
}

impl Found {
    fn new((Coverage { is_final, statistics, .. }, longest): (Coverage, Option<Passage>)) -> Self {
        Self { longest, is_final, statistics }
    }
}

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
        self.ask(None, documents, &mut |finder| finder.repeat()).map(Found::new)
    }

    /// Finds the longest substring that occurs in `at_least` of the inputs, and passes each input
    /// that holds it to `visit`, in order. If several substrings are longest, it takes the one that
    /// starts first. In the result's passage, `a` is the place in the first holder and `b` that in
    /// the last. Setting the [strands](Self::strands) to reverse has the same effect as setting
    /// them to both.
    ///
    /// For n symbols in all and [scratch space](Self::scratch), the expected time is O(n) up to
    /// logarithms, whatever the number of inputs. Without any it is O(n + n²/(L·s)) for an answer of
    /// length L and a budget of s words, as long as no substring of about L/2 symbols occurs more
    /// often than the budget can hold, and O(n²) if one does.
    ///
    /// ```
    /// use lcs_tradeoff::{Inputs, Search};
    ///
    /// let words = ["sailboat", "boathouse", "household", "oats"];
    /// let words = words.map(str::as_bytes).into_iter().collect();
    /// let mut holders = Vec::new();
    /// Search::new().common::<u8>(&words, Inputs::Documents, 3, |holder| {
    ///     holders.push((holder.input, holder.at.start, holder.len));
    ///     std::ops::ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(holders, [(0, 5, 3), (1, 1, 3), (3, 0, 3)]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`overlap`](Self::overlap).
    pub fn common<S: Symbol>(
        &self,
        documents: &Documents<S>,
        inputs: Inputs,
        at_least: usize,
        mut visit: impl FnMut(Holder) -> ControlFlow<()>,
    ) -> io::Result<Found> {
        self.ask(None, documents, &mut |finder| finder.common(inputs, at_least, &mut visit))
            .map(Found::new)
    }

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
        self.ask(Some(reference), documents, &mut |finder| finder.matches(only, &mut visit))
            .map(Found::new)
    }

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
        self.ask(Some(reference), documents, &mut |finder| finder.top(count, &mut visit))
            .map(Found::new)
    }
}
