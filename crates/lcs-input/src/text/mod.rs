//! Text: each side is kept as UTF-8 with LF, for positions and content, and as symbols.

mod codes;
mod decode;
mod index;

use std::io::{self, Write};
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8};

use codes::{CharSet, Codes};
pub(crate) use decode::{decode, encoding_named, without_mark};
use index::Index;

use crate::error::Result;
use crate::input::Layout;
use crate::source::Content;
use crate::store::Store;
use crate::{Format, Location, Options, Pair, threads};

#[derive(Debug)]
struct Text {
    utf8: Store,
    /// The length of a byte order mark at the start of `utf8`.
    mark: usize,
    index: Index,
    /// Absent if the UTF-8 serves as the symbols.
    symbols: Option<Store>,
}

impl Text {
    fn utf8(&self) -> &[u8] {
        &self.utf8.bytes()[self.mark..]
    }
}

impl Layout for Text {
    fn symbols(&self) -> &[u8] {
        self.symbols.as_ref().map_or(self.utf8(), Store::bytes)
    }

    fn len(&self) -> usize {
        self.index.chars
    }

    fn locate(&self, range: Range<usize>) -> Option<Location<'_>> {
        let line_and_column = Some(self.index.line_and_column(self.utf8(), range.start));
        Some(Location { line_and_column, ..Location::plain(range) })
    }

    fn write_content(&self, range: Range<usize>, out: &mut dyn Write) -> io::Result<()> {
        let [start, end] = [range.start, range.end].map(|at| self.index.byte_of(self.utf8(), at));
        out.write_all(self.utf8().get(start..end).ok_or(io::ErrorKind::InvalidData)?)
    }
}

/// One side between the two passes: the second needs the characters of both.
struct Scanned {
    content: Content,
    mark: usize,
    index: Index,
    beyond_ascii: CharSet,
}

pub(crate) fn load(
    options: &Options,
    [a, b]: [Content; 2],
    encodings: [&'static Encoding; 2],
) -> Result<Pair> {
    let in_parallel = threads::worthwhile(options, [&a, &b].map(|side| side.store.bytes().len()));
    let sides = [(a, encodings[0]), (b, encodings[1])];
    let [a, b] = threads::both(in_parallel, sides, |(mut content, encoding)| {
        let (mark, index) = normalise(options, &mut content.store, encoding)
            .map_err(|error| error.in_file(&content.name))?;
        let utf8 = &content.store.bytes()[mark..];
        let beyond_ascii = if index.is_ascii { CharSet::default() } else { CharSet::of(utf8) };
        Ok(Scanned { content, mark, index, beyond_ascii })
    })?;
    let codes = Codes::new([&a.beyond_ascii, &b.beyond_ascii], options.ignore_case);
    let is_in_place =
        |side: &Scanned| side.index.is_ascii && codes.symbol_bytes() == 1 && !options.ignore_case;
    let in_parallel = in_parallel && !is_in_place(&a) && !is_in_place(&b);
    let inputs = threads::both(in_parallel, [(0, a), (1, b)], |(number, side)| {
        let needs_symbols = !is_in_place(&side);
        let Scanned { content, mark, index, beyond_ascii } = side;
        content.into_input(Format::Text, |utf8| {
            let encode = || codes.encode(options, number, &utf8.bytes()[mark..], &beyond_ascii);
            let symbols = needs_symbols.then(encode).transpose()?;
            Ok(Text { utf8, mark, index, symbols })
        })
    })?;
    Ok(Pair::new(inputs, codes.symbol_bytes()))
}

/// Leaves valid UTF-8 with LF in `store`, copying only if it must. Returns the length of the byte
/// order mark that remains, and the index of what follows it.
fn normalise(
    options: &Options,
    store: &mut Store,
    encoding: &'static Encoding,
) -> Result<(usize, Index)> {
    if encoding == UTF_8 {
        let utf8 = without_mark(store.bytes(), UTF_8);
        if let Some(index) = Index::unless(options, utf8, decode::has_crlf)?
            && (index.is_ascii || Encoding::utf8_valid_up_to(utf8) == utf8.len())
        {
            return Ok((store.bytes().len() - utf8.len(), index));
        }
    }
    *store = decode(options, store.bytes(), encoding)?;
    let index = Index::unless(options, store.bytes(), |_| false)?;
    Ok((0, index.expect("nothing stops this scan")))
}
