//! `lcs-input`: options, sources and pairs

use super::Shared;
use crate::{Plain, Value};
use lcs_input::{
    Alphabet, Batch, Batches, Error, ErrorKind, Format, Input, Items, Location, Note, Options,
    Pair, Scheme, Source, Strand, TempFile, Word, by_width,
};
use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

implements!(Items, Scheme => Plain + Copy + Eq);
implements!(TempFile => Plain);
implements!(Batches => Shared);
implements!(u8, u16, u32, u64 => Word + Value);

numbered!(ErrorKind: Options, Read, Archive, Malformed, Limit, TempFile, Changed, Write);
numbered!(Format: Auto, Bytes, Text, Fasta, Fastq, U16, U32, Genbank, Jsonl, Parquet, Npy);

const ITEMS: [Items; 4] =
    [Items::Bytes, Items::Utf8, Items::Signed(2usize), Items::Unsigned(4usize)];

/// The names of fields are copied.
fn options(field: String) -> Options {
    Options::new()
        .ignore_ambiguous(true)
        .ignore_gaps(true)
        .mask_lowercase(true)
        .fields([Some(&field), None])
        .id_fields([None; 2])
        .id_fields([Some("id"); 2])
        .whole_characters(true)
        .ignore_space(true)
        .normalize(true)
        .mask_runs(NonZeroUsize::MIN)
        .mask_runs(9.try_into().unwrap())
        .cancel_flag(Arc::new(AtomicBool::new(false)))
        .cancel_flag(Default::default())
}

fn describe(options: &Options) -> impl Iterator<Item = (&'static str, String)> + Send {
    options.describe()
}

fn lent(name: String, data: impl AsRef<[u8]> + Send + Sync + 'static) -> [Source; 3] {
    [
        Source::lent(&name, ITEMS[0], data, [1]),
        Source::lent("a", ITEMS[1], "text", vec![1, 4]),
        Source::lent("a", ITEMS[2], vec![0, 1], Arc::<[usize]>::from([1])),
    ]
}

fn wording(error: &Error, note: &Note, not_send: std::rc::Rc<str>) -> [String; 2] {
    [error.naming(|name| name.to_uppercase() + &not_send), note.naming(str::to_owned)]
}

fn scheme(scheme: Scheme, content: &[u8]) -> Option<impl Iterator<Item = i128> + Send> {
    let _: (Format, Option<Alphabet>) = (scheme.format(), scheme.alphabet());
    let _: fn(Scheme) -> &'static str = Scheme::unit;
    let _: [fn(Scheme) -> bool; 3] = [Scheme::has_documents, Scheme::has_ids, Scheme::has_lines];
    scheme.token_ids(content)
}

fn pair(pair: &Pair) -> Result<Batches<'_>, Error> {
    let _: (Scheme, Option<Note>) = (pair.scheme(), pair.advice(0usize, 1usize, 2usize));
    pair.batches()
}

fn batches<'a, S: Word>(batches: &'a Batches) -> Option<[Batch<'a, S>; 2]> {
    let _: Option<usize> = batches.b_start(0usize, 1usize, Strand::Reverse);
    batches.get::<S>()
}

fn content(input: &Input) -> Option<&[u8]> {
    input.content(0usize, 1usize)
}

fn location<'a>(at: Location<'a>) -> (Location<'a>, Option<&'a [u8]>) {
    let _: (usize, Option<Range<usize>>, bool) = (at.offset(), at.characters(), at.id_is_integer());
    (at.on_strand(Strand::Reverse), at.id())
}

fn temp_file(options: Options, buffer: &mut [u8]) -> TempFile {
    let file = TempFile::new(&options);
    let _: [Result<(), Error>; 2] = [file.write_at(0u64, b"ab"), file.read_at(0u64, buffer)];
    file
}

/// What the bound gives a generic caller.
fn word<S: Word>(word: S) -> impl Copy + Ord + Send + Sync + Into<u64> + 'static {
    word
}

/// The macro's types are symbols of the search too.
fn widths(width: usize, batches: &Batches) -> Option<usize> {
    by_width!(width, S => {
        let [a, b] = batches.get::<S>()?;
        lcs_tradeoff::longest_common_substring::<S>(a.symbols, b.symbols).map(|found| found.len)
    })
}
