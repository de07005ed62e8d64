//! The searches whose rows are matches: `a_start`, `b_start`, `length`, `a_document`, `b_document`,
//! `a_end`, `b_end` and `reverse`.

use super::call::{Answer, Call};
use super::documents::{Numbering, range};
use crate::documents::{by_width, documents, span};
use crate::error::Error;
use crate::failure::until_failure;
use lcs_input::{Catalog, Corpus, Location, Pair, Side, Source, Strand, Strands, Symbols};
use lcs_tradeoff::{Engine, Holder, Inputs, Match, Only, Passage, Place, Search, Symbol};
use std::io;

const COLUMNS: usize = 8;

fn row(places: [(usize, &Location); 2], len: usize, is_reversed: bool) -> [usize; COLUMNS] {
    let [(a_document, a), (b_document, b)] = places.map(|(document, at)| (document, range(at)));
    // Rows are compared in bytes, but a host counts their characters.
    let len = places[1].1.characters().map_or(len, |characters| characters.len());
    [a.start, b.start, len, a_document, b_document, a.end, b.end, is_reversed.into()]
}

fn locate<'a>(side: &'a Side, at: Place, len: usize) -> Result<lcs_input::Passage<'a>, Error> {
    side.locate(span(at, len)).ok_or_else(Error::changed)
}

#[derive(Clone, Copy)]
enum Question {
    Top(usize),
    Only(Only),
    Repeat,
}

impl Call<'_> {
    /// The longest match, as `lcs A B` finds it. Each side has one file.
    pub fn longest(&self, sides: Vec<Vec<Source>>) -> Result<Answer, Error> {
        self.on_pair(sides, false)
    }

    /// All maximal matches of one file with another, or those of `--only` between any number.
    pub fn matches(&self, sides: Vec<Vec<Source>>) -> Result<Answer, Error> {
        let only = match self.settings.only.as_deref() {
            None => return self.on_pair(sides, true),
            Some("super") => Only::Super,
            Some("unique") => Only::Unique,
            Some(_) => Only::UniqueInA,
        };
        self.on_corpus(sides, Question::Only(only))
    }

    /// The `--count` longest matches that do not overlap in the second side; by default one.
    pub fn top(&self, sides: Vec<Vec<Source>>) -> Result<Answer, Error> {
        self.on_corpus(sides, Question::Top(self.settings.count.unwrap_or(1)))
    }

    /// The longest repeat of one side.
    pub fn repeat(&self, sides: Vec<Vec<Source>>) -> Result<Answer, Error> {
        self.on_corpus(sides, Question::Repeat)
    }

    /// The longest substring of `--at-least` files, by default all; or of documents, if this is
    /// `by_document`. A row is a holder: `input`, `document`, `start`, `end`,
    /// `reverse` and `length`.
    pub fn common(&self, sides: Vec<Vec<Source>>, by_document: bool) -> Result<Answer, Error> {
        if self.settings.input.strand == Some(Strands::Reverse) {
            return Err(Error::invalid(
                "no input comes first, so none has a reverse strand; use --strand both",
            ));
        }
        let catalog = self.list_for_matches(sides)?;
        let (corpus, mut answer) = (catalog.load()?, Answer::new(6, catalog.notes()));
        let (side, numbering) = (corpus.last(), Numbering::of(corpus.last()));
        let count = if by_document { side.ended_document_count() } else { side.files().len() };
        let at_least = self.settings.at_least.map_or(count.max(1), usize::from);
        if self.settings.at_least.is_some() && at_least > count {
            return Err(Error::invalid(format_args!(
                "--at-least is {at_least}, but there are {count} inputs"
            )));
        }
        let mut take = |Holder { at, len, is_reversed, .. }| {
            let at = locate(side, at, len)?;
            let (document, range) = (numbering.number(&at), range(&at.location));
            let input = if by_document { document } else { at.file };
            let len = at.location.characters().map_or(len, |characters| characters.len());
            answer.push(&[input, document, range.start, range.end, is_reversed.into(), len])
        };
        let ends = side.file_ends();
        let inputs = if by_document { Inputs::Documents } else { Inputs::EndingAt(&ends) };
        self.search(0.0..1.0, |search| {
            until_failure(&mut take, |visit| {
                by_width!(corpus.symbol_bytes(), S => search.common(&documents::<S>(side), inputs, at_least, visit))
            })
        })??;
        corpus.check_unchanged()?;
        Ok(answer)
    }

    fn list_for_matches(&self, sides: Vec<Vec<Source>>) -> Result<Catalog, Error> {
        Ok(self.options.clone().whole_characters(true).list(sides)?)
    }

    fn on_pair(&self, sides: Vec<Vec<Source>>, all: bool) -> Result<Answer, Error> {
        let Ok([a, b]) = <[_; 2]>::try_from(Vec::from_iter(sides.into_iter().flatten())) else {
            return Err(Error::invalid(
                "all matches are listed for one file on each side; add --only",
            ));
        };
        let pair = self.options.open(a, b)?;
        let mut answer = Answer::new(COLUMNS, pair.notes());
        let take = &mut |found| answer.push(&pair_row(&pair, found).ok_or_else(Error::changed)?);
        self.search(0.0..1.0, |search| match pair.symbols() {
            Symbols::U8(a, b) => on_slices(search, a, b, all, take),
            Symbols::U16(a, b) => on_slices(search, a, b, all, take),
            Symbols::U32(a, b) => on_slices(search, a, b, all, take),
            Symbols::U64(a, b) => on_slices(search, a, b, all, take),
        })?;
        pair.check_unchanged()?;
        Ok(answer)
    }

    fn on_corpus(&self, sides: Vec<Vec<Source>>, question: Question) -> Result<Answer, Error> {
        if self.settings.engine != Engine::Auto {
            return Err(Error::invalid("--engine applies to one file or document on each side"));
        }
        let catalog = self.list_for_matches(sides)?;
        let (corpus, mut answer) = (catalog.load()?, Answer::new(COLUMNS, catalog.notes()));
        let [in_a, in_b] = [corpus.first(), corpus.last()].map(Numbering::of);
        let mut take = |Passage { a, b, len, is_reversed, .. }| {
            let (a, b) = (locate(corpus.first(), a, len)?, locate(corpus.last(), b, len)?);
            let places = [(in_a.number(&a), &a.location), (in_b.number(&b), &b.location)];
            answer.push(&row(places, len, is_reversed))
        };
        self.search(0.0..1.0, |search| {
            until_failure(&mut take, |visit| ask(search, &corpus, question, visit))
        })??;
        corpus.check_unchanged()?;
        Ok(answer)
    }
}

fn ask(
    search: Search,
    corpus: &Corpus,
    question: Question,
    visit: &mut dyn FnMut(Passage) -> std::ops::ControlFlow<()>,
) -> io::Result<()> {
    by_width!(corpus.symbol_bytes(), S => {
        let (a, b) = (&documents::<S>(corpus.first()), &documents(corpus.last()));
        match question {
            Question::Top(count) => search.top(a, b, count, visit).map(drop),
            Question::Only(only) => search.matches(a, b, only, visit).map(drop),
            Question::Repeat => search.repeat(b).map(|found| _ = found.longest.map(visit)),
        }
    })
}

fn on_slices<S: Symbol>(
    search: Search,
    a: &[S],
    b: &[S],
    all: bool,
    take: &mut dyn FnMut(Match) -> Result<(), Error>,
) -> Result<(), Error> {
    match all {
        true => until_failure(take, |visit| search.all_matches(a, b, visit)).map(drop),
        false => search.longest(a, b).best.map_or(Ok(()), take),
    }
}

fn pair_row(pair: &Pair, Match { a_start, b_start, len, .. }: Match) -> Option<[usize; COLUMNS]> {
    let (a, b) = (pair.a().locate(a_start, len)?, pair.b().locate(b_start, len)?);
    let document =
        |at: &Location| at.record().map(|record| record.index()).or(at.document()).unwrap_or(0);
    Some(row([(document(&a), &a), (document(&b), &b)], len, b.strand() == Some(Strand::Reverse)))
}
