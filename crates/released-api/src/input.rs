//! `lcs-input`

use crate::{Plain, Value};
use lcs_input::{
    Alphabet, Error, ErrorKind, Format, Input, Location, Note, Options, Pair, Record, Source,
    Strand, Strands, Symbols,
};
use std::fmt::{Debug, Display};
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::str::FromStr;

implements!(Error => Plain + std::error::Error);
implements!(ErrorKind => Value);
implements!(Format, Alphabet, Strands, Strand => Value + Display + FromStr<Err = Error>);
implements!(Format, Alphabet, Strands => Default);
implements!(Strand => Ord);
implements!(Record, Location, Symbols => Plain + Copy + Eq);
implements!(Note => Plain + Clone + Eq + Display);
implements!(Options => Plain + Clone + Default);
implements!(Input, Pair => Debug + Send + Sync + Unpin);
implements!(Source => Debug + Send + Unpin + From<PathBuf> + From<String>);

numbered!(ErrorKind: Options, Read, Archive, Malformed, Limit, TempFile, Changed);
numbered!(Format: Auto, Bytes, Text, Fasta, Fastq, U16, U32);
numbered!(Alphabet: Auto, Dna, Protein);
numbered!(Strands: Forward, Reverse, Both);
numbered!(Strand: Forward, Reverse);

const NAMES: [&[&str]; 4] = [Format::NAMES, Alphabet::NAMES, Strands::NAMES, Strand::NAMES];

fn choices(format: Format, alphabet: Alphabet, strands: Strands, strand: Strand, error: Error) {
    let _: [&'static str; 4] = [format.name(), alphabet.name(), strands.name(), strand.name()];
    let _: (bool, ErrorKind) = (format.is_sequence(), error.kind());
    let (Strands::Forward | Strands::Reverse | Strands::Both) = strands;
    let (Strand::Forward | Strand::Reverse) = strand;
}

fn open(path: &Path) -> Result<Pair, Error> {
    let options: Options = Options::new()
        .format("text".parse()?)
        .strands(Strands::Both)
        .alphabet(Alphabet::Dna)
        .match_ambiguous(true)
        .encoding("utf-8")
        .encoding(String::new())
        .ignore_case(true)
        .separator(0u32)
        .separator("0".parse().unwrap())
        .temp_dir(path)
        .temp_dir("folder")
        .max_expanded(1u64)
        .threads(2usize);
    options.open(Source::argument("-"), Source::stdin())?;
    options.open(Source::bytes("a", "text"), Source::bytes("b", vec![1, 2]))?;
    options.open(Source::reader("a", io::empty()), path)?;
    options.open("a", path.to_owned())
}

fn pair(pair: &Pair) -> Result<(), Error> {
    let _: [Symbols<'_>; 2] = [pair.symbols(), Symbols::U8(b"a", b"bc")];
    match pair.symbols() {
        Symbols::U8(a, b) => _ = [a, b, &[0u8]],
        Symbols::U16(a, b) => _ = [a, b, &[0u16]],
        Symbols::U32(a, b) => _ = [a, b, &[0u32]],
        Symbols::U64(a, b) => _ = [a, b, &[0u64]],
    }
    let _: [&Input; 2] = [pair.a(), pair.b()];
    let _: (Format, Option<Alphabet>, &'static str) = (pair.format(), pair.alphabet(), pair.unit());
    let _: (&[Note], bool) = (pair.notes(), pair.notes()[0].is_warning());
    pair.check_unchanged()
}

fn input(input: &Input) -> io::Result<()> {
    let _: (&str, Format, bool) = (input.name(), input.format(), input.is_empty());
    let _: [usize; 2] = [input.len(), input.record_count()];
    let _: Option<Location<'_>> = input.locate(0, 1);
    let _: [Option<Record<'_>>; 2] = [input.record(0), input.records().clone().next_back()];
    input.write_content(0, 1, Vec::new())
}

fn location<'a>(at: Location<'a>, record: Record<'a>) -> (Option<Record<'a>>, &'a [u8]) {
    let _: [usize; 5] = [at.start(), at.end(), record.index(), record.len(), record.offset()];
    let _: [Option<usize>; 4] = [at.line(), at.column(), at.document(), at.start_in_document()];
    let _: (Option<Strand>, bool) = (at.strand(), record.is_empty());
    let _: Option<Range<usize>> = record.symbol_range(Strand::Forward);
    (at.record(), record.id())
}
