//! Documents that the caller already has in memory. Nothing in them is taken for a header, an
//! archive or a line end, so a position is an index into what was lent.

use std::ops::Range;
use std::sync::Arc;

use lcs_store::{CHUNK, Error, ErrorKind, Result, Store, between};

use crate::fields::PieceId;
use crate::scheme::{Integer, Kind};
use crate::sequence::Piece;
use crate::text::{begins_char, is_utf8};
use crate::{Documents, Settings, sequence, tokens};

/// What the bytes of a lent source are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Items {
    /// Plain bytes.
    Bytes,
    /// Text in UTF-8.
    Utf8,
    /// Signed tokens of 1, 2, 4 or 8 bytes, in this machine's byte order.
    Signed(usize),
    /// Unsigned tokens, likewise.
    Unsigned(usize),
}

/// What the caller has said about some bytes.
#[derive(Clone, Debug)]
pub struct Lent {
    /// What they are.
    pub items: Items,
    /// Where each document ends, in bytes or tokens.
    pub ends: Arc<[usize]>,
    /// Present if the documents are the pieces of rows.
    pub rows: Option<LentRows>,
}

/// How lent documents form rows.
#[derive(Clone, Debug)]
pub struct LentRows {
    /// The number of documents up to the end of each row, which has at least one.
    pub ends: Arc<[usize]>,
    /// Which piece each document is.
    pub pieces: Arc<[PieceId]>,
}

impl LentRows {
    fn fit(&self, documents: usize) -> bool {
        [0].iter().chain(&*self.ends).is_sorted_by(|a, b| a < b)
            && [self.ends.last().copied().unwrap_or(0), self.pieces.len()] == [documents; 2]
    }
}

impl Lent {
    pub(crate) fn integer(&self) -> Option<Integer> {
        match self.items {
            Items::Signed(width) => Some(Integer { width, is_signed: true }),
            Items::Unsigned(width) => Some(Integer::unsigned(width)),
            Items::Bytes | Items::Utf8 => None,
        }
    }

    fn documents(&self) -> impl Iterator<Item = Range<usize>> {
        (0..self.ends.len()).map(|document| between(&self.ends, document))
    }

    /// Fails if `bytes` are not as described.
    pub fn check(&self, bytes: &[u8]) -> Result<()> {
        let width = self.integer().map_or(1, |integer| integer.width);
        let len = self.ends.last().map_or(Some(0), |end| end.checked_mul(width));
        let is_whole = |&end: &usize| bytes.get(end).copied().is_none_or(begins_char);
        let fault = match self.items {
            _ if ![1, 2, 4, 8].contains(&width) => "tokens must have 1, 2, 4 or 8 bytes",
            _ if !self.ends.is_sorted() || len != Some(bytes.len()) => {
                "the ends of the documents must increase to the end of the data"
            }
            _ if self.rows.as_ref().is_some_and(|rows| !rows.fit(self.ends.len())) => {
                "each document must be a piece of one row"
            }
            Items::Utf8 if !is_utf8(bytes) || !self.ends.iter().all(is_whole) => "invalid UTF-8",
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::Malformed, fault))
    }

    pub(crate) fn read(
        &self,
        settings: &Settings,
        side: usize,
        data: &Store,
        builder: &mut Documents,
    ) -> Result<()> {
        self.read_documents(settings, side, data, builder)?;
        let Some(LentRows { ends, pieces }) = &self.rows else { return Ok(()) };
        pieces.iter().try_for_each(|&piece| builder.name_piece(piece))?;
        (0..ends.len()).try_for_each(|row| builder.end_row_of(between(ends, row).len()))
    }

    fn read_documents(
        &self,
        settings: &Settings,
        side: usize,
        data: &Store,
        builder: &mut Documents,
    ) -> Result<()> {
        let data = match (builder.scheme.kind, self.items, self.integer()) {
            (Kind::Sequences(alphabet), _, None) => {
                if !data.bytes().iter().copied().all(takes_a_position) {
                    let message = "holds something other than the letters of a sequence";
                    return Err(Error::new(ErrorKind::Malformed, message));
                }
                let pieces = self.documents().flat_map(|Range { start, end }| {
                    let chunk = move |from| Piece::Letters(from..end.min(from + CHUNK));
                    let header = Piece::Header { id: b"", start };
                    [header].into_iter().chain((start..end).step_by(CHUNK).map(chunk)).map(Ok)
                });
                let records = (data.bytes(), Box::new(pieces) as _);
                return sequence::read_pieces(settings, alphabet, side, records, builder);
            }
            (Kind::Tokens(wanted), _, Some(own)) => tokens::with_type(settings, data, own, wanted)?,
            (Kind::Bytes, Items::Bytes, _) | (Kind::Text | Kind::Rows, Items::Utf8, _) => {
                data.clone()
            }
            _ if data.len() == 0 => Store::default(),
            _ => {
                let format = builder.scheme.format;
                return Err(Error::options(format!("cannot be read as {format}, like the rest")));
            }
        };
        // A separator only keeps itself from matching, as within the row of an array.
        builder.has_separators = false;
        match self.ends.split_last() {
            Some((_, inner)) if builder.gap == 0 || inner.is_empty() => {
                builder.whole(data, None, inner.iter().copied())
            }
            _ => self.documents().try_for_each(|Range { start, end }| {
                let width = builder.scheme.integer().width;
                builder.content.extend(&data.bytes()[start * width..end * width])?;
                builder.end_document(b'\n')
            }),
        }
    }
}

/// Whether `byte` is a letter or sign of a sequence. White space would shift the positions.
pub(crate) fn takes_a_position(byte: u8) -> bool {
    sequence::is_allowed(byte) && !byte.is_ascii_whitespace()
}
