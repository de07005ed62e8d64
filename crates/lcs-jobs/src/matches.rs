//! The questions whose answers are matches: two places that hold the same substring.

use lcs_input::{Corpus, Passage, Plain, Source, Span, Strand, Symbols};
use lcs_store::{Error, Note, Result, by_width, message};
use lcs_tradeoff::{Engine, Found, Only, Outcome, Search, Statistics};

use crate::run::{Course, Run, Visit, documents, locate, sources, span, strand, until_failure};
use crate::setting::{CACHE, ENGINE};
use crate::{Job, Summary};

/// Which matches between two sides to find.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// One of the longest.
    Longest,
    /// Every maximal one, unsorted.
    All,
    /// The longest, then the longest in what remains of the second side, and so on, up to this many.
    Top(usize),
    /// The maximal ones of one kind.
    Only(Only),
}

/// Two places that hold the same substring.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Match<'a> {
    /// The place on the first side, or the earlier one of a repeat.
    pub a: Passage<'a>,
    /// The other place. Its location tells the strand.
    pub b: Passage<'a>,
    /// The symbols that match. A place is longer or shorter if an option forgives differences.
    pub len: usize,
    /// Both places among the symbols of the corpus.
    pub spans: [Span; 2],
}

impl<'a> Match<'a> {
    #[doc(hidden)]
    #[inline]
    pub fn new(corpus: &'a Corpus, spans: [Span; 2], len: usize, strand: Strand) -> Result<Self> {
        let a = locate(corpus.first(), spans[0], Strand::Forward)?;
        Ok(Self { a, b: locate(corpus.last(), spans[1], strand)?, len, spans })
    }

    /// Whether one place holds the reverse complement of the other.
    pub fn is_reverse(&self) -> bool {
        self.b.location.strand() == Some(Strand::Reverse)
    }
}

/// Loaded inputs, ready for [`for_each`](Self::for_each).
#[derive(Debug)]
pub struct Matches<'a> {
    run: Run<'a>,
    question: Question,
    corpus: Corpus,
    /// Present if the question is answered on two plain texts.
    plain: Option<Plain>,
    is_repeat: bool,
}

impl Job {
    /// Loads `a` and `b`, to find matches between them. Unless each is one file, [`Question::Longest`]
    /// and [`Question::All`] first copy each side to a temporary file.
    pub fn compare(
        &self,
        a: impl IntoIterator<Item: Into<Source>>,
        b: impl IntoIterator<Item: Into<Source>>,
        question: Question,
    ) -> Result<Matches<'_>> {
        Matches::load(self, vec![sources(a), sources(b)], question)
    }

    /// Loads `inputs`, to find the longest substring that occurs twice in them.
    pub fn repeat(&self, inputs: impl IntoIterator<Item: Into<Source>>) -> Result<Matches<'_>> {
        Matches::load(self, vec![sources(inputs)], Question::Longest)
    }

    /// Loads `inputs`, to find each maximal repeated pair once.
    pub fn all_repeats(
        &self,
        inputs: impl IntoIterator<Item: Into<Source>>,
    ) -> Result<Matches<'_>> {
        Matches::load(self, vec![sources(inputs)], Question::All)
    }
}

/// A match before it is located.
type Spans = ([Span; 2], usize, Strand);

impl<'a> Matches<'a> {
    fn load(job: &'a Job, sides: Vec<Vec<Source>>, question: Question) -> Result<Self> {
        let (run, is_repeat) = (Run::new(job), sides.len() == 1);
        let is_plain = question == Question::All || question == Question::Longest && !is_repeat;
        let (corpus, plain) = run.load(sides, is_plain)?;
        if run.exceeds(&corpus) {
            let has_large_sides =
                [corpus.first(), corpus.last()].iter().all(|side| run.is_large(&corpus, side));
            let cause = match question {
                Question::Longest if is_plain && job.engine != Engine::Auto => {
                    Some(message!("only {} reads them in order", ENGINE.at("auto")))
                }
                Question::Top(_) | Question::Only(_) if has_large_sides => {
                    Some(message!("this question reads two large sides at scattered places"))
                }
                _ => None,
            };
            run.note(cause.map(|cause| {
                Note::warning(message!(
                    "this may be very slow: the inputs exceed the {}, and {}",
                    CACHE,
                    cause
                ))
            }));
        }
        Ok(Self { run, question, corpus, plain, is_repeat })
    }

    /// The inputs.
    pub fn corpus(&self) -> &Corpus {
        &self.corpus
    }

    /// What `found` holds, as its first place has it.
    pub fn content(&self, found: &Match) -> Result<&[u8]> {
        self.corpus.first().content(found.spans[0]).ok_or_else(Error::changed)
    }

    /// Searches, and passes each match to `take`. Its first error stops the search.
    pub fn for_each<'s, E: From<Error>>(
        &'s self,
        mut take: impl FnMut(Match<'s>) -> Result<(), E>,
    ) -> Result<Summary, E> {
        let (mut count, mut longest) = (0, None::<Match>);
        let take = |found: Result<Spans>| {
            let found = found
                .and_then(|(spans, len, strand)| Match::new(&self.corpus, spans, len, strand))?;
            count += 1;
            if longest.is_none_or(|longest| found.len > longest.len) {
                longest = Some(found);
            }
            take(found)
        };
        let (is_final, statistics) = until_failure(take, |visit| self.search(visit))?;
        self.corpus.check_unchanged()?;
        let advice =
            longest.filter(|_| is_final).and_then(|Match { spans: [a, b], .. }| {
                match self.is_repeat {
                    true => self.corpus.advice(a),
                    false => self.corpus.advice_on_match(a, b),
                }
            });
        Ok(Summary { advice, ..self.run.summary(is_final, count, Some(statistics)) })
    }

    fn search(&self, visit: Visit<Result<Spans>>) -> Result<(bool, Statistics)> {
        let lens = [self.corpus.first().len(), self.corpus.last().len()];
        let course = match self.question {
            Question::Longest if self.plain.is_some() => Course::Tradeoff(lens),
            Question::Longest | Question::Top(_) => Course::Thresholds,
            _ => Course::OneLength,
        };
        self.run.search(&self.corpus, course, 0.0..1.0, |search| match &self.plain {
            Some(plain) => {
                let Outcome { is_final, statistics, .. } = self.on_plain(search, plain, visit);
                Ok((is_final, statistics))
            }
            None => {
                self.on_documents(search, visit).map(|found| (found.is_final, found.statistics))
            }
        })
    }

    fn on_plain(&self, search: Search, plain: &Plain, visit: Visit<Result<Spans>>) -> Outcome {
        let visit: Visit<_> = &mut |lcs_tradeoff::Match { a_start, b_start, len, .. }| {
            let places = plain.places(a_start, b_start, len).transpose();
            let found = places.map(|places| places.map(|(spans, strand)| (spans, len, strand)));
            found.map_or(std::ops::ControlFlow::Continue(()), &mut *visit)
        };
        macro_rules! on_slices {
            ($($width:ident),+) => {
                match (plain.symbols(), self.question) {$(
                    (Symbols::$width(a, b), Question::All) => return search.all_matches(a, b, visit),
                    (Symbols::$width(a, b), _) => search.longest(a, b),
                )+}
            };
        }
        let outcome = on_slices!(U8, U16, U32, U64);
        _ = outcome.best.map(visit);
        outcome
    }

    fn on_documents(&self, search: Search, visit: Visit<Result<Spans>>) -> std::io::Result<Found> {
        let visit: Visit<_> = &mut |lcs_tradeoff::Passage { a, b, len, is_reversed, .. }| {
            visit(Ok(([span(a, len), span(b, len)], len, strand(is_reversed))))
        };
        by_width!(self.corpus.symbol_bytes(), S => {
            let [a, b] = &[self.corpus.first(), self.corpus.last()].map(documents::<S>);
            match self.question {
                Question::Top(count) => search.top(a, b, count, visit),
                Question::Only(only) => search.matches(a, b, only, visit),
                _ => search.repeat(a).inspect(|found| _ = found.longest.map(visit)),
            }
        })
    }
}
