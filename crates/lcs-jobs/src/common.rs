//! The longest substring that enough files or documents hold.

use std::num::NonZeroUsize;

use lcs_formats::setting::STRANDS;
use lcs_input::{Corpus, Passage, Source, Strands};
use lcs_store::{Error, Result, Store, by_width, message};
use lcs_tradeoff::{Found, Inputs};

use crate::run::{Course, Run, Visit, documents, locate, sources, span, strand, until_failure};
use crate::setting::AT_LEAST;
use crate::{Job, Summary};

/// What counts as one input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum By {
    /// Each file.
    File,
    /// Each document, record or row.
    Document,
}

/// The first place at which one input holds the substring.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Holder<'a> {
    /// The place. Its location tells the strand.
    pub at: Passage<'a>,
    /// The symbols that match.
    pub len: usize,
    /// What the place holds.
    pub content: &'a [u8],
}

/// Loaded inputs, ready for [`for_each`](Self::for_each).
#[derive(Debug)]
pub struct Holders<'a> {
    run: Run<'a>,
    corpus: Corpus,
    by: By,
    at_least: usize,
}

impl Job {
    /// Loads `inputs`, to find the longest substring that `at_least` of them hold, or else all.
    pub fn common(
        &self,
        inputs: impl IntoIterator<Item: Into<Source>>,
        by: By,
        at_least: Option<NonZeroUsize>,
    ) -> Result<Holders<'_>> {
        let run = Run::new(self);
        if run.options.strands == Strands::Reverse {
            let cause = message!(
                "no input comes first, so none has a reverse strand; use {}",
                STRANDS.at("both")
            );
            return Err(Error::options(cause));
        }
        let (corpus, _) = run.load(vec![sources(inputs)], false)?;
        let (count, unit) = match by {
            By::Document => (corpus.last().ended_document_count(), "document"),
            By::File => (corpus.last().files().len(), "file"),
        };
        match at_least.map(NonZeroUsize::get) {
            Some(at_least) if at_least > count => Err(Error::options(message!(
                "{} {at_least} is more than the number of {unit}s, which is {count}",
                AT_LEAST
            ))),
            at_least => Ok(Holders { run, corpus, by, at_least: at_least.unwrap_or(count.max(1)) }),
        }
    }
}

impl Holders<'_> {
    /// The inputs.
    pub fn corpus(&self) -> &Corpus {
        &self.corpus
    }

    /// Searches, and passes each input that holds the substring to `take`. Its first error stops that.
    pub fn for_each<'s, E: From<Error>>(
        &'s self,
        mut take: impl FnMut(Holder<'s>) -> Result<(), E>,
    ) -> Result<Summary, E> {
        let (side, mut count) = (self.corpus.last(), 0);
        let take = |lcs_tradeoff::Holder { at, len, is_reversed, .. }| {
            let content = side.content(span(at, len)).ok_or_else(Error::changed)?;
            count += 1;
            take(Holder { at: locate(side, span(at, len), strand(is_reversed))?, len, content })
        };
        let Found { longest, is_final, statistics, .. } =
            until_failure(take, |visit| self.search(visit))?;
        self.corpus.check_unchanged()?;
        let advice = longest
            .filter(|_| is_final)
            .and_then(|best| self.corpus.advice(span(best.a, best.len)));
        Ok(Summary { advice, ..self.run.summary(is_final, count, Some(statistics)) })
    }

    fn search(&self, visit: Visit<lcs_tradeoff::Holder>) -> Result<Found> {
        let side = self.corpus.last();
        let (file_ends, row_ends) = match self.by {
            By::File => (Some(side.file_ends()), None),
            By::Document => (None, self.corpus.row_ends()?),
        };
        let ends = file_ends.as_deref().or(row_ends.as_ref().map(Store::items));
        let inputs = ends.map_or(Inputs::Documents, Inputs::EndingAt);
        self.run.search(&self.corpus, Course::Thresholds, 0.0..1.0, |search| {
            by_width!(self.corpus.symbol_bytes(), S => search.common(&documents::<S>(side), inputs, self.at_least, visit))
        })
    }
}
