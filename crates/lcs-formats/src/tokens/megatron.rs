//! Megatron's datasets: bare tokens in `x.bin`, and in `x.idx` their type and where documents end.
//!
//! ```text
//! magic | version: u64 | type: u8 | sequences: u64 | documents + 1: u64
//! the length of each sequence: i32 | its offset in bytes: i64
//! the first sequence of each document, and then the count: i64 | maybe a mode for each sequence: i8
//! ```
//!
//! A document has several sequences if its sentences were split. Matches cross those.

use std::io::{self, BufWriter, Write};
use std::ops::Range;

use lcs_store::{Error, ErrorKind, Message, Result, Store, message};

use super::array::Array;
use super::read::laid_out;
use crate::scheme::Integer;
use crate::setting::{FORMAT, SEPARATOR};
use crate::syntax::{Facts, Family, File, Holds, Out, Peek, Syntax, TokenType};
use crate::{Cleaning, Documents, Edits};

/// How an index begins.
pub const INDEX_MAGIC: &[u8] = b"MMIDIDX\0\0";
/// Where the two counts lie in it.
const COUNTS: Range<usize> = 18..34;

/// How many documents tell whether all end with one token.
const TELLING_DOCUMENTS: usize = 100;

pub(crate) struct Megatron;

impl Syntax for Megatron {
    fn facts(&self) -> Facts {
        Facts::new("a Megatron dataset", Family::Tokens, &[])
    }

    fn holds(&self, peek: &Peek) -> Result<Holds> {
        Ok(Holds::Tokens(TokenType { integer: Index::of(peek.index)?.integer, has_rows: true }))
    }

    fn read(&self, file: &File, out: &mut Documents) -> Result<()> {
        let (index, wanted) = (Index::fitting(file)?, out.scheme.integer());
        let array = Array::flat(index.integer, 0, file.data.len() / index.integer.width);
        let tokens = laid_out(file.settings, &array, file.data.clone(), wanted, 0)?;
        out.has_separators = false;
        let mut documents = index.documents().map(|sequences| index.tokens(sequences));
        if out.gap == 0 && index.firsts.len() > 1 {
            return out.whole(tokens, None, documents.skip(1).map(|document| document.start));
        }
        documents.try_for_each(|Range { start, end }| {
            out.content.extend(&tokens.bytes()[start * wanted.width..end * wanted.width])?;
            out.end_document(0)
        })
    }

    fn check(&self, file: &File, cleaning: Cleaning) -> Result<Option<Message>> {
        let index = Index::fitting(file)?;
        let documents = index.documents().map(|sequences| index.tokens(sequences));
        let last = |document: Range<usize>| {
            let token =
                file.data.bytes()[index.bytes(document)].rchunks(index.integer.width).next();
            token.map(|token| index.integer.value(token))
        };
        let lasts = Vec::from_iter(documents.take(TELLING_DOCUMENTS).filter_map(last));
        let is_named = |id| file.settings.separators.iter().any(|&named| i128::from(named) == id);
        Ok(match lasts[..] {
            [id, _, ..] if cleaning == Cleaning::Cut && !is_named(id) => {
                lasts.iter().all(|&other| other == id).then(|| {
                    message!(
                        "its documents end with the token {id}, which may be cut along with a stretch; \
                         {} {id} keeps it",
                        SEPARATOR
                    )
                })
            }
            _ => None,
        })
    }

    fn write(&self, file: &File, mut edits: Edits, out: Out) -> Result<()> {
        let index = Index::fitting(file)?;
        for sequences in index.documents() {
            let document = &file.data.bytes()[index.bytes(index.tokens(sequences))];
            let kept =
                edits.next_document().map(|cuts| cuts.kept(document.len() / index.integer.width));
            for range in kept.into_iter().flatten() {
                out.write_all(&document[index.bytes(range)]).map_err(Error::write)?;
            }
        }
        Ok(())
    }
}

struct Index<'a> {
    /// All before the counts.
    header: &'a [u8],
    integer: Integer,
    lengths: &'a [[u8; 4]],
    offsets: &'a [[u8; 8]],
    firsts: &'a [[u8; 8]],
    modes: &'a [u8],
}

fn unfit(cause: &str) -> Error {
    let message = message!(
        "the .idx beside it {cause}; make it again, or {} or u32 reads the tokens alone",
        FORMAT.at("u16")
    );
    Error::new(ErrorKind::Malformed, message)
}

fn number(bytes: [u8; 8]) -> usize {
    usize::try_from(u64::from_le_bytes(bytes)).unwrap_or(usize::MAX)
}

impl<'a> Index<'a> {
    /// Looks only at the header and the size.
    fn of(index: Option<&'a Store>) -> Result<Self> {
        let index = index.ok_or_else(|| unfit("is missing, or is not Megatron's"))?.bytes();
        let (header, rest) = index.split_at_checked(COUNTS.end).ok_or_else(|| unfit("is cut"))?;
        let (header, counts) = header.split_at(COUNTS.start);
        let (width, is_signed) = match header[INDEX_MAGIC.len()..] {
            [1, 0, 0, 0, 0, 0, 0, 0, code] => match code {
                1 => (1, false),
                2..=5 => (1 << (code - 2), true),
                8 => (2, false),
                _ => return Err(unfit("gives the tokens a type that is no integer")),
            },
            _ => return Err(unfit("has another version than 1")),
        };
        let [sequences, firsts] = [0, 1].map(|at| number(counts.as_chunks().0[at]));
        let split = || {
            let (lengths, rest) = rest.split_at_checked(sequences.checked_mul(4)?)?;
            let (offsets, rest) = rest.split_at_checked(sequences.checked_mul(8)?)?;
            let (firsts, modes) = rest.split_at_checked(firsts.checked_mul(8)?)?;
            [0, sequences].contains(&modes.len()).then_some(Self {
                header,
                integer: Integer { width, is_signed },
                lengths: lengths.as_chunks().0,
                offsets: offsets.as_chunks().0,
                firsts: firsts.as_chunks().0,
                modes,
            })
        };
        split().ok_or_else(|| unfit("has another size than its header announces"))
    }

    /// Also checks that the documents cover the tokens of `file`, each once and in order.
    fn fitting(file: &File<'a>) -> Result<Self> {
        let index = Self::of(file.index)?;
        let size = index.check()?;
        if size != file.data.len() {
            return Err(unfit(&format!("describes {size} bytes, not {}", file.data.len())));
        }
        Ok(index)
    }

    /// Returns the bytes of all sequences.
    fn check(&self) -> Result<usize> {
        let firsts = || self.firsts.iter().copied().map(number);
        if firsts().next() != Some(0)
            || firsts().next_back() != Some(self.lengths.len())
            || !firsts().is_sorted()
        {
            return Err(unfit("has documents that do not cover its sequences in order"));
        }
        let size = (0..self.lengths.len()).try_fold(0usize, |end, sequence| {
            let bytes = self.len(sequence).checked_mul(self.integer.width)?;
            end.checked_add(bytes).filter(|_| number(self.offsets[sequence]) == end)
        });
        size.ok_or_else(|| unfit("has sequences that do not follow each other"))
    }

    fn len(&self, sequence: usize) -> usize {
        u32::from_le_bytes(self.lengths[sequence]) as usize
    }

    /// The sequences of each document.
    fn documents(&self) -> impl Iterator<Item = Range<usize>> {
        self.firsts.windows(2).map(|pair| number(pair[0])..number(pair[1]))
    }

    fn tokens(&self, sequences: Range<usize>) -> Range<usize> {
        let after = |count: usize| match count.checked_sub(1) {
            Some(last) => number(self.offsets[last]) / self.integer.width + self.len(last),
            None => 0,
        };
        after(sequences.start)..after(sequences.end)
    }

    fn bytes(&self, tokens: Range<usize>) -> Range<usize> {
        tokens.start * self.integer.width..tokens.end * self.integer.width
    }

    /// Visits each sequence that stays with its new length, and `None` at the end of each document.
    fn each_kept(
        &self,
        mut edits: Edits,
        mut visit: impl FnMut(Option<(usize, usize)>) -> io::Result<()>,
    ) -> io::Result<()> {
        for sequences in self.documents() {
            let Some(stretches) = edits.next_document() else { continue };
            let (mut cuts, mut start) = (stretches.ranges().peekable(), 0);
            for sequence in sequences {
                let (end, mut len) = (start + self.len(sequence), self.len(sequence));
                while let Some(cut) = cuts.peek().filter(|cut| cut.start < end) {
                    len -= cut.end.min(end) - cut.start.max(start);
                    if cuts.next_if(|cut| cut.end <= end).is_none() {
                        break;
                    }
                }
                if len > 0 || start == end {
                    visit(Some((sequence, len)))?;
                }
                start = end;
            }
            visit(None)?;
        }
        Ok(())
    }

    /// Each table takes a pass, so that none is held.
    fn write(&self, edits: &Edits, out: &mut dyn Write) -> io::Result<()> {
        let (mut sequences, mut firsts) = (0u64, 1u64);
        self.each_kept(edits.clone(), |kept| {
            *(if kept.is_some() { &mut sequences } else { &mut firsts }) += 1;
            Ok(())
        })?;
        out.write_all(&[self.header, &sequences.to_le_bytes(), &firsts.to_le_bytes()].concat())?;
        self.each_kept(edits.clone(), |kept| {
            kept.map_or(Ok(()), |(_, len)| out.write_all(&(len as u32).to_le_bytes()))
        })?;
        let mut end = 0u64;
        self.each_kept(edits.clone(), |kept| {
            let Some((_, len)) = kept else { return Ok(()) };
            let offset = end;
            end += (len * self.integer.width) as u64;
            out.write_all(&offset.to_le_bytes())
        })?;
        let mut count = 0u64;
        out.write_all(&count.to_le_bytes())?;
        self.each_kept(edits.clone(), |kept| {
            count += u64::from(kept.is_some());
            if kept.is_none() { out.write_all(&count.to_le_bytes()) } else { Ok(()) }
        })?;
        self.each_kept(edits.clone(), |kept| {
            out.write_all(kept.and_then(|(at, _)| self.modes.get(at..=at)).unwrap_or_default())
        })?;
        out.flush()
    }
}

/// Writes the `index` for the tokens that `edits` leave.
pub(crate) fn write_index(index: Option<&Store>, edits: Edits, out: &std::fs::File) -> Result<()> {
    let index = Index::of(index)?;
    index.check()?;
    index.write(&edits, &mut BufWriter::new(out)).map_err(Error::write)
}
