//! Matches as `mummer -maxmatch -n -b -c -F` prints them: in blocks by query record and strand.

use super::located::{in_sequence, name_as_word};
use super::sorter::Sorter;
use super::{Located, Writer, text};
use crate::escape::{self, Escaped};
use crate::failure::Failure;
use lcs_input::{Pair, Strand};
use lcs_tradeoff::Match;
use std::io::{self, Write};
use std::path::PathBuf;

/// One enormous ID must not make every line enormous.
const WIDEST_PADDING: usize = 1024;
const NUMBER_WIDTH: usize = 8;
static SPACES: [u8; WIDEST_PADDING] = [b' '; WIDEST_PADDING];

/// Holds the matches back until all are known.
pub(super) struct Mummer<'a> {
    pair: &'a Pair,
    matches: Sorter<3>,
}

impl<'a> Mummer<'a> {
    pub(super) fn new(pair: &'a Pair, temp_dir: PathBuf) -> Self {
        Self { pair, matches: Sorter::new(temp_dir) }
    }

    pub(super) fn push(&mut self, found: Match) -> Result<(), Failure> {
        // The query's symbols are in the order of the blocks, so its position is the sort key.
        self.matches.push([found.b_start, found.a_start, found.len].map(|number| number as u64))
    }

    pub(super) fn write(&mut self, out: &mut Writer, with_text: bool) -> Result<(), Failure> {
        let (pair, query) = (self.pair, self.pair.b());
        let id_lens = pair.a().records().map(|record| escape::word(record.id()).len());
        let id_width = id_lens.max().unwrap_or(0).min(WIDEST_PADDING);
        let rows = self.matches.sorted()?.iter();
        let mut matches =
            rows.map(|&[b, a, len]| Match::new(a as usize, b as usize, len as usize)).peekable();

        let mut write_block = |id: Escaped, suffix: &str, end: usize| {
            out.escaped("> ", id)?;
            out.text(suffix)?;
            while let Some(found) = matches.next_if(|found| found.b_start < end) {
                write_line(out, pair, &Located::new(pair, found, with_text)?, id_width)?;
            }
            Ok::<_, Failure>(())
        };
        if !pair.format().is_sequence() {
            write_block(name_as_word(query), "\n", usize::MAX)?;
        }
        for record in query.records() {
            for (strand, suffix) in [(Strand::Forward, "\n"), (Strand::Reverse, " Reverse\n")] {
                if let Some(symbols) = record.symbol_range(strand) {
                    write_block(escape::word(record.id()), suffix, symbols.end)?;
                }
            }
        }
        Ok(())
    }
}

fn write_line(out: &mut Writer, pair: &Pair, found: &Located, id_width: usize) -> io::Result<()> {
    let (a, b) =
        (in_sequence(pair.a(), &found.a.location), in_sequence(pair.b(), &found.b.location).range);
    out.escaped("  ", a.id)?;
    out.write_all(&SPACES[..id_width.saturating_sub(a.id.len())])?;
    // A reverse match is given by its rightmost base on the original query.
    let in_query = if found.is_reverse() { b.end } else { b.start + 1 };
    for number in [a.range.start + 1, in_query, found.len] {
        let digits = number.max(1).ilog10() as usize + 1;
        out.write_all(&SPACES[..2 + NUMBER_WIDTH.saturating_sub(digits)])?;
        out.number("", number)?;
    }
    found.text.map_or(Ok(()), |content| text::write_cell(out, "\n", pair.scheme(), content))?;
    out.text("\n")
}
