//! Joins the stretches that are found with each portion of a reference.
//!
//! If one portion covers 10..80 of a document and the next covers 60..120, the union has 10..120.
//! Each portion gives its stretches in order, so they are merged with the union so far in one pass,
//! from one set of temporary tables into a new one.

use std::cmp::Reverse;
use std::mem;

use bytemuck::{Pod, Zeroable};
use lcs_formats::internal::{Kind, PieceId, begins_char};
use lcs_formats::{Field, Strand};
use lcs_store::{Error, Result, Spool, Store};

use super::loaded::Corpus;
use super::side::{Passage, Span};
use crate::{Location, Record};

/// The stretches of a corpus's last side so far, each with a source that outlives its portion.
///
/// Stretches that touch become one, with the source of its first symbols. Of two with the same
/// start, a forward source is kept, and then the earlier one. If the first symbols are
/// [the end of a character](Corpus::splits_characters), the source is that of the last stretch that
/// starts no later than the next character. It takes a bounded heap.
#[derive(Debug)]
pub struct Union {
    /// The result of the earlier portions, and how much of it is merged into the next.
    old: Tables<Store>,
    merged: usize,
    new: Tables<Spool>,
    /// The last new stretch. It may still grow, and get a better source.
    open: Option<(Span, Row)>,
}

#[derive(Debug, Default)]
struct Tables<T> {
    spans: T,
    sources: T,
    ids: T,
}

/// A source in plain numbers.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Row {
    file: usize,
    document: usize,
    document_len: usize,
    offset: usize,
    start: usize,
    end: usize,
    /// Its line and column, or its range in characters.
    further: [usize; 2],
    is_reversed: usize,
    /// Where the symbols start, in their batch, that the source is a copy of.
    copied: usize,
    id_start: usize,
    id_end: usize,
    piece: PieceId,
}

impl Union {
    /// An empty one, for the portions of which `corpus` is one.
    pub fn new(corpus: &Corpus) -> Self {
        Self { old: Tables::default(), merged: 0, new: spools(corpus), open: None }
    }

    /// Adds the next stretch that is found in `corpus`, in the order of its last side.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::TempFile`](crate::ErrorKind::TempFile).
    pub fn add(
        &mut self,
        corpus: &Corpus,
        span: Span,
        source: &Passage,
        is_reversed: bool,
    ) -> Result<(), Error> {
        self.merge_up_to(corpus, [span.batch, span.start])?;
        let id = source.location.record().map_or(source.location.tagged_id, |record| record.id());
        self.append(corpus, span, pack(source, is_reversed, span.start), id)
    }

    /// Ends the stretches of one portion.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::TempFile`](crate::ErrorKind::TempFile).
    pub fn end_portion(&mut self, corpus: &Corpus) -> Result<(), Error> {
        self.merge_up_to(corpus, [usize::MAX; 2])?;
        self.close()?;
        let Tables { spans, sources, ids } = mem::replace(&mut self.new, spools(corpus));
        self.old =
            Tables { spans: spans.finish()?, sources: sources.finish()?, ids: ids.finish()? };
        self.merged = 0;
        Ok(())
    }

    /// Each stretch of the portions that have ended, its source, and whether that is reversed.
    pub fn stretches<'a>(
        &'a self,
        corpus: &'a Corpus,
    ) -> impl Iterator<Item = (Span, Passage<'a>, bool)> {
        (0..).map_while(|index| self.stretch(corpus, index))
    }

    /// One of those.
    pub fn stretch<'a>(
        &'a self,
        corpus: &'a Corpus,
        index: usize,
    ) -> Option<(Span, Passage<'a>, bool)> {
        let (span, row, id) = entry(&self.old, index)?;
        let (source, is_reversed) = unpack(corpus, row, id);
        Some((span, source, is_reversed))
    }

    fn merge_up_to(&mut self, corpus: &Corpus, place: [usize; 2]) -> Result<()> {
        let old = mem::take(&mut self.old);
        while let Some((span, row, id)) =
            entry(&old, self.merged).filter(|(span, ..)| [span.batch, span.start] <= place)
        {
            self.append(corpus, span, row, id)?;
            self.merged += 1;
        }
        self.old = old;
        Ok(())
    }

    fn append(&mut self, corpus: &Corpus, span: Span, mut row: Row, id: &[u8]) -> Result<()> {
        (row.id_start, row.id_end) = (self.new.ids.len(), self.new.ids.len() + id.len());
        if let Some((open, source)) = &mut self.open
            && open.batch == span.batch
            && span.start <= open.end
            // Two stretches also touch where one document ends and the next begins.
            && corpus.last().placed_parts.get(span.batch).is_some_and(|placed| placed.part.spot(open.start..span.end).is_some())
        {
            open.end = open.end.max(span.end);
            if preference(row) >= preference(*source) || !is_at_start(corpus, *open, row) {
                return Ok(());
            }
            *source = row;
        } else {
            self.close()?;
            self.open = Some((span, row));
        }
        self.new.ids.extend(id)
    }

    fn close(&mut self) -> Result<()> {
        let Some((Span { batch, start, end }, row)) = self.open.take() else { return Ok(()) };
        self.new.spans.push([batch, start, end])?;
        self.new.sources.push(row)
    }
}

/// Of the sources that may serve a stretch, one search of the whole reference gives the least.
fn preference(Row { copied, is_reversed, offset, .. }: Row) -> impl Ord {
    (Reverse(copied), is_reversed, offset)
}

/// Whether no character of `span` begins before the symbols that the source in `row` is a copy of.
fn is_at_start(corpus: &Corpus, span: Span, Row { copied, .. }: Row) -> bool {
    let part = &corpus.last().placed_parts[span.batch].part;
    let is_tail = |bytes: &[u8]| !bytes.iter().copied().any(begins_char);
    copied == span.start
        || (part.symbols.bytes().get(span.start..copied).is_some_and(is_tail)
            && corpus.splits_characters())
}

fn spools(corpus: &Corpus) -> Tables<Spool> {
    let spool = || Spool::new(&corpus.catalog.reader.options);
    Tables { spans: spool(), sources: spool(), ids: spool() }
}

fn entry(tables: &Tables<Store>, index: usize) -> Option<(Span, Row, &[u8])> {
    let &[batch, start, end] = tables.spans.items::<[usize; 3]>().get(index)?;
    let row = tables.sources.items::<Row>()[index];
    Some((Span { batch, start, end }, row, &tables.ids.bytes()[row.id_start..row.id_end]))
}

fn pack(source: &Passage, is_reversed: bool, copied: usize) -> Row {
    let Passage { file, document, document_len, location: at, .. } = *source;
    let Location { offset, start, end, .. } = at;
    let further = at.line_and_column.or(at.characters).unwrap_or_default().into();
    let is_reversed = is_reversed.into();
    Row {
        file,
        document,
        document_len,
        offset,
        start,
        end,
        further,
        is_reversed,
        copied,
        piece: at.field.map_or(PieceId::NONE, Field::piece),
        ..Row::zeroed()
    }
}

fn unpack<'a>(corpus: &'a Corpus, row: Row, id: &'a [u8]) -> (Passage<'a>, bool) {
    let Row { file, document, document_len: len, offset, start, end, further, is_reversed, .. } =
        row;
    let (scheme, mut location) =
        (corpus.scheme(), Location { offset, ..Location::plain(start..end) });
    location.document_and_start = scheme.has_documents().then_some((document, start));
    match scheme.kind {
        Kind::Text => location.line_and_column = Some(further.into()),
        Kind::Rows => location.characters = Some(further.into()),
        Kind::Sequences(_) => {
            let record = Record::new(document, id, len, offset - start);
            location.record = Some((record, Strand::Forward));
        }
        Kind::Bytes | Kind::Tokens(_) => {}
    }
    if scheme.has_ids() {
        location.tagged_id = id;
    }
    if scheme.has_pieces() {
        location.field = Some(Field::new(corpus.catalog.reader.options.field_paths(0), row.piece));
    }
    let path = corpus.catalog.sides[0].path(file);
    (Passage { file, path, document, document_len: len, location }, is_reversed == 1)
}
