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
use super::region::Context;
use super::side::{Passage, Span};
use super::sources::Hit;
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
    /// Whether it keeps only the best passage of each row, in place of joining those that touch.
    keeps_best: bool,
    /// What surrounds each source that was ever kept, if that is wanted. It is written only once.
    new_contexts: Option<Spool>,
    contexts: Store,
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
    len: usize,
    offset: usize,
    start: usize,
    end: usize,
    /// Its line and column, or its range in characters.
    further: [usize; 2],
    is_reversed: usize,
    /// Where the symbols start, in their batch, that the source is a copy of.
    copied: usize,
    is_in_reference: usize,
    /// What decides first which passage of a row is the best.
    worth: usize,
    /// Where each part of its context starts, and where the last ends.
    context: [usize; 4],
    id_start: usize,
    id_end: usize,
    piece: PieceId,
}

impl Union {
    /// An empty one, for the portions of which `corpus` is one.
    pub fn new(corpus: &Corpus) -> Self {
        let (old, merged, open, keeps_best, new_contexts, contexts) = Default::default();
        Self { old, merged, new: spools(corpus), open, keeps_best, new_contexts, contexts }
    }

    /// Keeps only the passage of each row that is worth most. Ties go to the longest, then the first, then
    /// a forward source, and then the one that was added first.
    #[must_use]
    pub fn keeping_best(self) -> Self {
        Self { keeps_best: true, ..self }
    }

    /// Also keeps what surrounds each source, if `is_wanted`.
    #[must_use]
    pub fn with_contexts(self, corpus: &Corpus, is_wanted: bool) -> Self {
        Self { new_contexts: is_wanted.then(|| Spool::new(&corpus.catalog.reader.options)), ..self }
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
        self.append(corpus, span, pack(source, is_reversed, span.start), id_of(source)).map(drop)
    }

    /// The same for a `hit` of this `worth`, whose `source` is as [`Corpus::locate_source`] gives it.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::TempFile`](crate::ErrorKind::TempFile).
    pub fn add_hit(
        &mut self,
        corpus: &Corpus,
        (hit, worth): (Hit, usize),
        (source, is_in_reference): (Passage, bool),
    ) -> Result<(), Error> {
        // Sources are compared by the windows that they are copies of.
        for span in [hit.span()].into_iter().chain(hit.later_window()) {
            self.merge_up_to(corpus, [span.batch, span.start])?;
            let row = Row {
                worth,
                is_in_reference: is_in_reference.into(),
                ..pack(&source, hit.is_reversed(), span.start)
            };
            let is_kept = self.append(corpus, span, row, id_of(&source))?;
            if let (true, Some(spool), Some((_, row))) =
                (is_kept, &mut self.new_contexts, &mut self.open)
            {
                let Context { before, within, after } =
                    corpus.source_context(hit).ok_or_else(Error::changed)?;
                let before = &before[before.len().saturating_sub(Context::KEPT[0])..];
                for (index, (part, most)) in
                    [before, within, after].into_iter().zip(Context::KEPT).enumerate()
                {
                    row.context[index] = spool.len();
                    spool.extend(&part[..part.len().min(most)])?;
                }
                row.context[3] = spool.len();
            }
        }
        Ok(())
    }

    /// Makes the [contexts](Self::context) readable, after the last portion.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::TempFile`](crate::ErrorKind::TempFile).
    pub fn finish(&mut self) -> Result<(), Error> {
        self.contexts =
            self.new_contexts.take().map(Spool::finish).transpose()?.unwrap_or_default();
        Ok(())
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
        (0..)
            .map_while(|index| entry(&self.old, index))
            .map(|(span, row, id)| (span, unpack(corpus, row, id), row.is_reversed == 1))
    }

    /// Where one of those lies.
    pub fn span(&self, index: usize) -> Option<Span> {
        let &[batch, start, end] = self.old.spans.items::<[usize; 3]>().get(index)?;
        Some(Span { batch, start, end })
    }

    /// Its source, as [`Corpus::locate_source`] gave it.
    pub fn source<'a>(&'a self, corpus: &'a Corpus, index: usize) -> Option<(Passage<'a>, bool)> {
        let (_, row, id) = entry(&self.old, index)?;
        let mut source = unpack(corpus, row, id);
        source.location = source.location.on_strand(if row.is_reversed == 1 {
            Strand::Reverse
        } else {
            Strand::Forward
        });
        Some((source, row.is_in_reference == 1))
    }

    /// What surrounds that source.
    pub fn context(&self, index: usize) -> Option<Context<'_>> {
        let bounds = entry(&self.old, index)?.1.context;
        let [before, within, after] =
            [0, 1, 2].map(|part| self.contexts.bytes().get(bounds[part]..bounds[part + 1]));
        Some(Context { before: before?, within: within?, after: after? })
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

    /// Returns whether the source in `row` is now that of the open stretch.
    fn append(&mut self, corpus: &Corpus, span: Span, mut row: Row, id: &[u8]) -> Result<bool> {
        (row.id_start, row.id_end) = (self.new.ids.len(), self.new.ids.len() + id.len());
        let part = corpus.last().placed_parts.get(span.batch).map(|placed| &placed.part);
        let row_at =
            |span: Span| part.and_then(|part| Some(part.row_of(part.document_at(span.start)?.0)));
        match self.open.as_mut().filter(|(open, _)| open.batch == span.batch) {
            Some((open, source)) if self.keeps_best && row_at(*open) == row_at(span) => {
                if merit(span, row) <= merit(*open, *source) {
                    return Ok(false);
                }
                (*open, *source) = (span, row);
            }
            // Two stretches also touch where one document ends and the next begins.
            Some((open, source))
                if span.start <= open.end
                    && part.is_some_and(|part| part.spot(open.start..span.end).is_some()) =>
            {
                open.end = open.end.max(span.end);
                if preference(row) >= preference(*source) || !is_at_start(corpus, *open, row) {
                    return Ok(false);
                }
                *source = row;
            }
            _ => {
                self.close()?;
                self.open = Some((span, row));
            }
        }
        self.new.ids.extend(id).map(|()| true)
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

fn merit(Span { start, end, .. }: Span, Row { worth, is_reversed, .. }: Row) -> impl Ord {
    (worth, end - start, Reverse(start), Reverse(is_reversed))
}

fn id_of<'a>(source: &Passage<'a>) -> &'a [u8] {
    source.location.record().map_or(source.location.tagged_id, |record| record.id())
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
    let Passage { file, document, document_len, len, location: at, .. } = *source;
    let Location { offset, start, end, .. } = at;
    let further = at.line_and_column.or(at.characters).unwrap_or_default().into();
    let is_reversed = is_reversed.into();
    Row {
        file,
        document,
        document_len,
        len,
        is_in_reference: 1,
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

fn unpack<'a>(corpus: &'a Corpus, row: Row, id: &'a [u8]) -> Passage<'a> {
    let Row { file, document, document_len, len, offset, start, end, further, .. } = row;
    let side = if row.is_in_reference == 1 { 0 } else { corpus.sides.len() - 1 };
    let (scheme, mut location) =
        (corpus.scheme(), Location { offset, ..Location::plain(start..end) });
    location.document_and_start = scheme.has_documents().then_some((document, start));
    match scheme.kind {
        Kind::Text => location.line_and_column = Some(further.into()),
        Kind::Rows => location.characters = Some(further.into()),
        Kind::Sequences(_) => {
            let record = Record::new(document, id, document_len, offset - start);
            location.record = Some((record, Strand::Forward));
        }
        Kind::Bytes | Kind::Tokens(_) => {}
    }
    if scheme.has_ids() {
        location.tagged_id = id;
    }
    if scheme.has_pieces() {
        location.field =
            Some(Field::new(corpus.catalog.reader.options.field_paths(side), row.piece));
    }
    let path = corpus.catalog.sides[side].path(file);
    Passage { file, path, document, document_len, location, len }
}
