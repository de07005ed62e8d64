//! Standard output, in the form that the flags choose.

mod answer;
pub(crate) mod human;
pub(crate) mod json;
mod located;
mod mummer;
mod paf;
mod sorter;
mod table;
pub(crate) mod text;
mod tsv;
mod writer;

pub(crate) use answer::Answer;
pub(crate) use located::{Located, Site};
pub(crate) use table::Table;
pub(crate) use writer::Writer;

use crate::args::Args;
use crate::failure::Failure;
use lcs_input::Pair;
use lcs_tradeoff::Match;
use mummer::Mummer;
use std::io::{self, Write};

/// Prints the longest match: as JSON, as it is, or else for people.
pub(crate) fn longest(answer: &Answer, is_json: bool, is_raw: bool) -> io::Result<()> {
    let (mut out, best) = (Writer::new(), answer.best.as_ref());
    if is_json {
        json::write(&mut out, answer.scheme, best.map(|(found, _)| found), answer.is_final)?;
    } else if !is_raw {
        human::write(&mut out, answer)?;
    } else if let Some((_, content)) = best {
        out.write_all(content)?;
    }
    out.flush()
}

/// Prints matches of A and B as they come.
pub(crate) struct Listing<'a> {
    pair: &'a Pair,
    with_text: bool,
    form: Form<'a>,
}

enum Form<'a> {
    Table(Table),
    Paf(Writer),
    Mummer(Mummer<'a>),
}

impl<'a> Listing<'a> {
    pub(crate) fn start(args: &Args, pair: &'a Pair) -> io::Result<Self> {
        let form = if args.paf {
            Form::Paf(Writer::new())
        } else if args.mummer {
            Form::Mummer(Mummer::new(
                pair,
                args.input.temp_dir.clone().unwrap_or_else(std::env::temp_dir),
            ))
        } else {
            Form::Table(Table::start(pair.scheme(), args.json, false, args.text)?)
        };
        Ok(Self { pair, with_text: args.text, form })
    }

    pub(crate) fn push(&mut self, found: Match) -> Result<(), Failure> {
        let located = || Located::new(self.pair, found, self.with_text);
        match &mut self.form {
            Form::Table(table) => table.push(&located()?)?,
            Form::Paf(out) => {
                paf::write(out, self.pair, &located()?).and_then(|()| out.flush_if_watched())?
            }
            Form::Mummer(mummer) => mummer.push(found)?,
        }
        Ok(())
    }

    pub(crate) fn finish(self, is_final: bool) -> Result<(), Failure> {
        let mut out = match self.form {
            Form::Table(table) => return Ok(table.finish(is_final)?),
            Form::Paf(out) => out,
            Form::Mummer(mut mummer) => {
                let mut out = Writer::new();
                mummer.write(&mut out, self.with_text)?;
                out
            }
        };
        Ok(out.finish_list(false, is_final)?)
    }
}
