//! Matches as `mummer -maxmatch -n -b -c -F` prints them: in blocks by query record and strand.

use super::sorter::Sorter;
use super::{Writer, paf};
use crate::escape::{self, Escaped};
use crate::failure::Failure;
use crate::flags::InputFlags;
use lcs_input::{Span, Strand, Strands};
use lcs_jobs::{Match, Matches};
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
    matches: Sorter<4>,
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
    pub(super) fn new(input: &InputFlags) -> Self {
        let temp_dir = input.temp_dir.clone().unwrap_or_else(std::env::temp_dir);
        Self { strands: input.strand.unwrap_or_default(), matches: Sorter::new(temp_dir) }
    }

    pub(super) fn push(&mut self, found: &Match) -> Result<(), Failure> {
        let ([a, b], len, at) = (found.spans.map(packed), found.len as u64, &found.b.location);
        let block = at
            .record()
            .zip(at.strand())
            .map_or(0, |(record, strand)| block(record.offset(), strand));
        // The reverse strand begins at the record's end.
        self.matches.push([block, if found.is_reverse() { !(b + len) } else { b }, a, len])
    }

    pub(super) fn write(
        &mut self,
        out: &mut Writer,
        matches: &Matches,
        with_text: bool,
    ) -> Result<(), Failure> {
        let corpus = matches.corpus();
        let records = corpus.first().documents().map_while(|at| at.location.record());
        let id_width = records
            .map(|record| escape::word(record.id()).len())
            .max()
            .unwrap_or(0)
            .min(WIDEST_PADDING);
        let mut rows = self.matches.sorted()?.iter().peekable();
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
        if let Some([_, (query, _)]) =
            corpus.catalog().pair().filter(|_| !corpus.scheme().format().is_sequence())
        {
            return write_block(
                escape::word(query.as_bytes()).keeping_backslashes(),
                Strand::Forward,
                Some(0),
            );
        }
        for record in corpus.last().documents().filter_map(|at| at.location.record()) {
            for (strand, without) in
                [(Strand::Forward, Strands::Reverse), (Strand::Reverse, Strands::Forward)]
            {
                if self.strands != without {
                    // An empty record has the offset of the next one.
                    write_block(
                        escape::word(record.id()),
                        strand,
                        (!record.is_empty()).then(|| block(record.offset(), strand)),
                    )?;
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
