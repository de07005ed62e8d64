//! Matches as `mummer -maxmatch -n -b -c -F` prints them: in blocks by query record and strand.

use super::{Writer, paf};
use crate::escape::{self, Escaped};
use crate::failure::Failure;
use lcs_input::{Options, Span, Strand, Strands};
use lcs_jobs::{Match, Matches};
use lcs_store::Spool;
use std::io::{self, Write};

/// One enormous ID must not make every line enormous.
const WIDEST_PADDING: usize = 1024;
const NUMBER_WIDTH: usize = 8;
static SPACES: [u8; WIDEST_PADDING] = [b' '; WIDEST_PADDING];

/// A span's start as one number has its batch above these bits.
const OFFSET_BITS: u32 = 48;

/// Holds the matches back until all are known.
pub(super) struct Mummer {
    strands: Strands,
    /// The block of each match, its place along the block's strand, its start in A, and its length.
    matches: Spool,
}

/// Orders the blocks: by the offset of their record, and then by their strand.
fn block(record_offset: usize, strand: Strand) -> u64 {
    2 * record_offset as u64 + u64::from(strand == Strand::Reverse)
}

fn packed(span: Span) -> u64 {
    let (batch, offset) = span.start();
    (batch as u64) << OFFSET_BITS | offset as u64
}

fn unpacked(start: u64, len: u64) -> Span {
    Span::new((start >> OFFSET_BITS) as usize, (start % (1 << OFFSET_BITS)) as usize, len as usize)
}

impl Mummer {
    pub(super) fn new(options: &Options) -> Self {
        Self { strands: options.strands, matches: Spool::new(options) }
    }

    pub(super) fn push(&mut self, found: &Match) -> Result<(), Failure> {
        let ([a, b], len, at) = (found.spans.map(packed), found.len as u64, &found.b.location);
        let record = at.record().zip(at.strand());
        let block = record.map_or(0, |(record, strand)| block(record.offset(), strand));
        // The reverse strand begins at the record's end.
        Ok(self.matches.push([block, if found.is_reverse() { !(b + len) } else { b }, a, len])?)
    }

    pub(super) fn write(
        self,
        out: &mut Writer,
        matches: &Matches,
        with_text: bool,
    ) -> Result<(), Failure> {
        let corpus = matches.corpus();
        let records = corpus.first().documents().map_while(|at| at.location.record());
        let widths = records.map(|record| escape::word(record.id()).len());
        let id_width = widths.max().unwrap_or(0).min(WIDEST_PADDING);
        let sorted = self.matches.finish_sorted::<[u64; 4]>()?;
        let mut rows = sorted.items::<[u64; 4]>().iter().peekable();
        let mut write_block = |id: Escaped, strand: Strand, own: Option<u64>| {
            out.escaped("> ", id)?;
            out.text(if strand == Strand::Forward { "\n" } else { " Reverse\n" })?;
            while let Some(&[_, along, a, len]) = rows.next_if(|&&[block, ..]| Some(block) == own) {
                let b = if strand == Strand::Forward { along } else { !along - len };
                let found =
                    Match::new(corpus, [unpacked(a, len), unpacked(b, len)], len as usize, strand)?;
                write_line(out, &found, id_width)?;
                if with_text {
                    out.cell("", corpus.scheme(), matches.content(&found)?)?;
                    out.text("\n")?;
                }
            }
            Ok::<_, Failure>(())
        };
        if let Some([_, (query, _)]) = corpus.catalog().pair()
            && !corpus.scheme().format().is_sequence()
        {
            let name = escape::word(query.as_bytes()).keeping_backslashes();
            return write_block(name, Strand::Forward, Some(0));
        }
        for record in corpus.last().documents().filter_map(|at| at.location.record()) {
            for (strand, without) in
                [(Strand::Forward, Strands::Reverse), (Strand::Reverse, Strands::Forward)]
            {
                if self.strands != without {
                    // An empty record has the offset of the next one.
                    let own = (!record.is_empty()).then(|| block(record.offset(), strand));
                    write_block(escape::word(record.id()), strand, own)?;
                }
            }
        }
        Ok(())
    }
}

fn write_line(out: &mut Writer, found: &Match, id_width: usize) -> io::Result<()> {
    let (id, a, b) = (paf::id(&found.a), paf::range(&found.a), paf::range(&found.b));
    out.escaped("  ", id)?;
    out.write_all(&SPACES[..id_width.saturating_sub(id.len())])?;
    // A reverse match is given by its rightmost base on the original query.
    let in_query = if found.is_reverse() { b.end } else { b.start + 1 };
    for number in [a.start + 1, in_query, found.len] {
        let digits = number.max(1).ilog10() as usize + 1;
        out.write_all(&SPACES[..2 + NUMBER_WIDTH.saturating_sub(digits)])?;
        out.number("", number)?;
    }
    out.text("\n")
}
