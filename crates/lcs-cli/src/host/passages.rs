//! The searches whose rows are matches: `a_start`, `b_start`, `length`, `a_document`, `b_document`,
//! `a_end`, `b_end` and `reverse`.

use super::call::{Answer, Call};
use super::documents::{Numbering, range};
use crate::documents::span;
use crate::error::Error;
use crate::failure::until_failure;
use crate::searches::{self, Quorum, Selection, Sides};
use lcs_input::{Catalog, Location, Pair, Side, Source, Strand};
use lcs_tradeoff::{Engine, Holder, Match, Only, Passage, Place};

const COLUMNS: usize = 8;

fn row(places: [(usize, &Location); 2], len: usize, is_reversed: bool) -> [usize; COLUMNS] {
    let [(a_document, a), (b_document, b)] = places.map(|(document, at)| (document, range(at)));
    // JSONL and Parquet are compared in bytes, but a host counts characters.
    let len = places[1].1.characters().map_or(len, |characters| characters.len());
    [a.start, b.start, len, a_document, b_document, a.end, b.end, is_reversed.into()]
}

fn locate<'a>(side: &'a Side, at: Place, len: usize) -> Result<lcs_input::Passage<'a>, Error> {
    side.locate(span(at, len)).ok_or_else(Error::changed)
}

#[derive(Clone, Copy)]
enum Question {
    Select(Selection),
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
        self.on_corpus(sides, Question::Select(Selection::Only(only)))
    }

    /// The `--count` longest matches that do not overlap in the second side; by default one.
    pub fn top(&self, sides: Vec<Vec<Source>>) -> Result<Answer, Error> {
        self.on_corpus(sides, Question::Select(Selection::Top(self.settings.count.unwrap_or(1))))
    }

    /// The longest repeat of one side.
    pub fn repeat(&self, sides: Vec<Vec<Source>>) -> Result<Answer, Error> {
        self.on_corpus(sides, Question::Repeat)
    }

    /// The longest substring of `--at-least` files, by default all; or of documents, if this is
    /// `by_document`. A row is a holder: `input`, `document`, `start`, `end`,
    /// `reverse` and `length`.
    pub fn common(&self, sides: Vec<Vec<Source>>, by_document: bool) -> Result<Answer, Error> {
        Quorum::check_strands(self.settings.input.strand)?;
        let catalog = self.list_for_matches(sides)?;
        let (corpus, mut answer) = (catalog.load()?, Answer::new(6, catalog.notes()));
        let (side, numbering) = (corpus.last(), Numbering::of(corpus.last()));
        let quorum = Quorum::new(side, by_document, self.settings.at_least, "--at-least")?;
        let mut take = |Holder { at, len, is_reversed, .. }| {
            let at = locate(side, at, len)?;
            let (document, range) = (numbering.number(&at), range(&at.location));
            let input = if by_document { document } else { at.file };
            let len = at.location.characters().map_or(len, |characters| characters.len());
            answer.push(&[input, document, range.start, range.end, is_reversed.into(), len])
        };
        self.search(0.0..1.0, |search| {
            until_failure(&mut take, |visit| quorum.search(search, &corpus, visit))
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
        let symbols = pair.symbols();
        self.search(0.0..1.0, |search| match all {
            true => {
                until_failure(take, |visit| searches::all_matches(search, symbols, visit)).map(drop)
            }
            false => searches::longest(search, symbols).best.map_or(Ok(()), take),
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
            until_failure(&mut take, |visit| match question {
                Question::Select(selection) => {
                    searches::select(search, Sides::Corpus(&corpus), selection, visit).map(drop)
                }
                Question::Repeat => {
                    searches::repeat(search, &corpus).map(|found| _ = found.longest.map(visit))
                }
            })
        })??;
        corpus.check_unchanged()?;
        Ok(answer)
    }
}

fn pair_row(pair: &Pair, Match { a_start, b_start, len, .. }: Match) -> Option<[usize; COLUMNS]> {
    let (a, b) = (pair.a().locate(a_start, len)?, pair.b().locate(b_start, len)?);
    let document =
        |at: &Location| at.record().map(|record| record.index()).or(at.document()).unwrap_or(0);
    Some(row([(document(&a), &a), (document(&b), &b)], len, b.strand() == Some(Strand::Reverse)))
}
