//! Runs the library's searches on inputs whose symbol type is known only at run time.
//!
//! The searches are generic over the symbol type and the visitor, and each instance takes seconds
//! to compile. The functions here and in [`crate::job`] are not generic, and take their visitors as
//! trait objects. So each search is compiled once for each width, however many callers it has.

use crate::documents::{batch, documents};
use crate::error::Error;
use lcs_input::{Batches, Corpus, Side, Strands, Symbols, by_width};
use lcs_tradeoff::{Documents, Found, Holder, Inputs, Match, Only, Outcome, Passage, Search};
use std::io;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;

/// Takes each result of a search, and may stop it.
pub(crate) type Visit<'a, T> = &'a mut dyn FnMut(T) -> ControlFlow<()>;

/// Evaluates `$body` with `$a` and `$b` as the two slices of `$symbols`.
macro_rules! on_slices {
    ($symbols:expr, |$a:ident, $b:ident| $body:expr) => {
        match $symbols {
            Symbols::U8($a, $b) => $body,
            Symbols::U16($a, $b) => $body,
            Symbols::U32($a, $b) => $body,
            Symbols::U64($a, $b) => $body,
        }
    };
}

pub(crate) fn lens(symbols: Symbols) -> [usize; 2] {
    on_slices!(symbols, |a, b| [a.len(), b.len()])
}

/// The bytes in one symbol.
pub(crate) fn width(symbols: Symbols) -> usize {
    match symbols {
        Symbols::U8(..) => 1,
        Symbols::U16(..) => 2,
        Symbols::U32(..) => 4,
        Symbols::U64(..) => 8,
    }
}

pub(crate) fn longest(search: Search, symbols: Symbols) -> Outcome {
    on_slices!(symbols, |a, b| search.longest(a, b))
}

pub(crate) fn all_matches(search: Search, symbols: Symbols, visit: Visit<Match>) -> Outcome {
    on_slices!(symbols, |a, b| search.all_matches(a, b, visit))
}

pub(crate) fn repeat(search: Search, corpus: &Corpus) -> io::Result<Found> {
    by_width!(corpus.symbol_bytes(), S => search.repeat(&documents::<S>(corpus.last())))
}

/// Which matches between two sides to list.
#[derive(Clone, Copy)]
pub(crate) enum Selection {
    Top(usize),
    Only(Only),
}

/// Two sides as documents.
#[derive(Clone, Copy)]
pub(crate) enum Sides<'a> {
    Corpus(&'a Corpus),
    /// The batches of a pair, and the [`width`] of its symbols.
    Pair(&'a Batches<'a>, usize),
}

pub(crate) fn select(
    search: Search,
    sides: Sides,
    selection: Selection,
    visit: Visit<Passage>,
) -> io::Result<Found> {
    let width = match sides {
        Sides::Corpus(corpus) => corpus.symbol_bytes(),
        Sides::Pair(_, width) => width,
    };
    by_width!(width, S => {
        let [a, b] = match sides {
            Sides::Corpus(corpus) => [corpus.first(), corpus.last()].map(documents::<S>),
            Sides::Pair(batches, _) => {
                let both = batches.get::<S>().expect("the type was chosen by the width");
                both.map(|side| Documents::from_iter([batch(side)]))
            }
        };
        match selection {
            Selection::Top(count) => search.top(&a, &b, count, visit),
            Selection::Only(only) => search.matches(&a, &b, only, visit),
        }
    })
}

/// The question of `lcs common`: how many files or documents must hold the substring.
pub(crate) struct Quorum {
    /// Where each file ends, in documents; `None` if each document counts as an input.
    file_ends: Option<Vec<usize>>,
    at_least: usize,
}

impl Quorum {
    /// Refuses the reverse strand alone. Call it before loading, which may take long.
    pub(crate) fn check_strands(strands: Option<Strands>) -> Result<(), Error> {
        match strands {
            Some(Strands::Reverse) => Err(Error::invalid(
                "no input comes first, so none has a reverse strand; use --strand both",
            )),
            _ => Ok(()),
        }
    }

    /// Asks for `at_least` inputs of `side`, or else for all. `flag` is what set that number.
    pub(crate) fn new(
        side: &Side,
        by_document: bool,
        at_least: Option<NonZeroUsize>,
        flag: &str,
    ) -> Result<Self, Error> {
        let (count, unit) = match by_document {
            true => (side.ended_document_count(), "document"),
            false => (side.files().len(), "file"),
        };
        match at_least.map(NonZeroUsize::get) {
            Some(at_least) if at_least > count => Err(Error::invalid(format_args!(
                "{flag} {at_least} is more than the number of {unit}s, which is {count}"
            ))),
            at_least => Ok(Self {
                file_ends: (!by_document).then(|| side.file_ends()),
                at_least: at_least.unwrap_or(count.max(1)),
            }),
        }
    }

    /// Visits the inputs that hold the longest such substring.
    pub(crate) fn search(
        &self,
        search: Search,
        corpus: &Corpus,
        visit: Visit<Holder>,
    ) -> io::Result<Found> {
        let inputs = self.file_ends.as_deref().map_or(Inputs::Documents, Inputs::EndingAt);
        by_width!(corpus.symbol_bytes(), S => {
            search.common(&documents::<S>(corpus.last()), inputs, self.at_least, visit)
        })
    }
}
