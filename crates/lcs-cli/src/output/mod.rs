//! Standard output, in the form that the flags choose.

mod human;
mod json;
mod located;
mod mummer;
mod paf;
mod sorter;
mod tsv;
mod writer;

pub(crate) use json::write_id;
pub(crate) use located::Located;
pub(crate) use writer::Writer;

use crate::args::Args;
use crate::failure::Failure;
use lcs_input::Pair;
use lcs_tradeoff::{Match, Outcome};
use mummer::Mummer;
use std::io::{self, Write};

/// Prints the longest match.
pub(crate) fn longest(args: &Args, pair: &Pair, outcome: &Outcome) -> Result<(), Failure> {
    let mut out = Writer::new();
    if args.json {
        let best = outcome.best.map(|best| Located::new(pair, best)).transpose()?;
        json::write(&mut out, best.as_ref(), outcome.is_final)?;
    } else if !args.print {
        human::write(&mut out, pair, outcome, args.min_length.unwrap_or(1))?;
    } else if let Some(best) = outcome.best {
        pair.a().write_content(best.a_start, best.len, &mut out)?;
    }
    Ok(out.flush()?)
}

/// Prints all matches as they come.
pub(crate) struct Listing<'a> {
    pair: &'a Pair,
    out: Writer,
    form: Form<'a>,
}

enum Form<'a> {
    Tsv,
    JsonLines,
    Paf,
    Mummer(Mummer<'a>),
}

impl<'a> Listing<'a> {
    pub(crate) fn start(args: &Args, pair: &'a Pair) -> io::Result<Self> {
        let mut out = Writer::new();
        let form = if args.json {
            Form::JsonLines
        } else if args.paf {
            Form::Paf
        } else if args.mummer {
            Form::Mummer(Mummer::new(
                pair,
                args.input.temp_dir.clone().unwrap_or_else(std::env::temp_dir),
            ))
        } else {
            tsv::write_header(&mut out, pair.scheme())?;
            Form::Tsv
        };
        Ok(Self { pair, out, form })
    }

    pub(crate) fn push(&mut self, found: Match) -> Result<(), Failure> {
        let Self { pair, out, form } = self;
        let located = || Located::new(pair, found);
        match form {
            Form::Tsv => tsv::write(out, &located()?)?,
            Form::JsonLines => json::write(out, Some(&located()?), true)?,
            Form::Paf => paf::write(out, pair, &located()?)?,
            Form::Mummer(mummer) => mummer.push(found)?,
        }
        Ok(out.flush_if_watched()?)
    }

    pub(crate) fn finish(mut self, is_final: bool) -> Result<(), Failure> {
        if let Form::Mummer(mummer) = &mut self.form {
            mummer.write(&mut self.out)?;
        }
        Ok(self.out.finish_list(matches!(self.form, Form::JsonLines), is_final)?)
    }
}
