//! `lcs-input`: any number of files

use super::Shared;
use crate::Plain;
use lcs_input::{
    Batch, Catalog, Corpus, Error, Flat, Location, Note, Options, Passage, Portions, Scheme, Side,
    Source, Span, Strand, Symbols, Union, Word,
};
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};

implements!(Catalog, Side => Shared + Clone);
implements!(Corpus, Flat, Union => Shared);
implements!(Portions => Shared + From<Corpus> + Iterator<Item = Result<Corpus, Error>>);
implements!(Span, Passage => Plain + Copy + Eq);
implements!(Batch<u8>, Batch<u64> => Plain + Copy);

fn list(options: &Options, path: &Path) -> [Result<Catalog, Error>; 4] {
    [
        options.list([vec!["a".into()], vec![path.into(), Source::files_from("list")]]),
        options.list(vec![Vec::new()]),
        options.list(std::iter::once(vec![Source::files_from(Source::stdin())])),
        options.reopen(path),
    ]
}

fn catalog(catalog: &Catalog, path: PathBuf) -> (Result<Corpus, Error>, Portions) {
    let _: (Scheme, &[Note]) = (catalog.scheme(), catalog.notes());
    let _: (bool, u64) = (catalog.contains(&path), catalog.stored_bytes());
    let _: Result<Option<String>, Error> = catalog.difference(&path);
    (catalog.load(), catalog.portions())
}

fn shares(catalog: &Catalog, paths: Vec<PathBuf>, out: &mut dyn Write) -> Result<Corpus, Error> {
    let _: [Result<(), Error>; 6] = [
        catalog.save(Vec::new()),
        catalog.save(&mut *out),
        catalog.decode_share(0usize, 1usize, Vec::new()),
        catalog.decode_share(0, 1, &mut *out),
        catalog.encode_share(0usize, &["a".into()], Vec::new()),
        catalog.encode_share(0, &paths, out),
    ];
    catalog.map_shares(&paths, &[])
}

fn portions(portions: &Portions) -> ([bool; 2], Range<f64>) {
    ([portions.divides_reference(), portions.is_done()], portions.share())
}

fn corpus(corpus: &Corpus) -> Result<Flat, Error> {
    let _: (Scheme, usize) = (corpus.scheme(), corpus.symbol_bytes());
    let _: [&Side; 2] = [corpus.first(), corpus.last()];
    let _: Option<Note> = corpus.advice(Span::new(0usize, 1usize, 2usize));
    let _: Result<(), Error> = corpus.check_unchanged();
    corpus.flatten()
}

fn flat(flat: &Flat) -> (Symbols<'_>, Option<([Span; 2], Strand)>) {
    (flat.symbols(), flat.repeat(0usize, 1usize, 2usize))
}

fn side(side: &Side, span: Span) -> (Option<Passage<'_>>, Option<&[u8]>) {
    let _: (Vec<usize>, Range<usize>, bool) = (side.file_ends(), side.files(), side.is_empty());
    let _: [usize; 3] = [side.len(), side.document_count(), side.ended_document_count()];
    let _: Option<Vec<Batch<u16>>> = side.batches().map(Iterator::collect);
    (side.locate(span), side.content(span))
}

fn documents(
    side: &Side,
) -> (impl Iterator<Item = Passage<'_>> + Send, impl Iterator<Item = &[u8]> + Send) {
    (side.documents(), side.contents())
}

fn batches<S: Word>(side: &Side) -> Option<impl Iterator<Item = Batch<'_, S>> + Send> {
    side.batches::<S>()
}

fn batch<'a, S>(batch: Batch<'a, S>) -> (&'a [S], &'a [usize], &'a [[usize; 2]], Option<&'a [S]>) {
    let Batch { symbols, document_ends, unmatchable, reversed, .. } = batch;
    (symbols, document_ends, unmatchable, reversed)
}

fn passage<'a>(passage: Passage<'a>) -> ([usize; 3], &'a Path, Location<'a>) {
    let Passage { file, path, document, document_len, location, .. } = passage;
    ([file, document, document_len], path, location)
}

/// A union borrows neither the portion that began it nor those that it is given.
fn union(first: Corpus, next: Corpus, span: Span, source: Passage) -> Union {
    let mut union = Union::new(&first);
    let _: [Result<(), Error>; 2] =
        [union.add(&next, span, &source, false), union.end_portion(&next)];
    union
}

fn stretches<'a>(
    union: &'a Union,
    corpus: &'a Corpus,
) -> impl Iterator<Item = (Span, Passage<'a>, bool)> + Send {
    union.stretches(corpus)
}
