//! The crate as its callers see it: a naive search on the symbols, mapped back to the files.

mod archives;
mod corpus;
mod detection;
mod files;
mod lent;
mod pieces;
mod rows;
mod sequences;
mod sorting;
mod text;
mod tokens;

use lcs_input::{Error, ErrorKind, Format, Input, Options, Pair, Source, Symbols};

type Named<'a> = (&'a str, &'a [u8]);

fn as_format(format: Format) -> Options {
    Options::new().format(format)
}

fn try_named(options: &Options, a: Named, b: Named) -> Result<Pair, Error> {
    options.open(Source::bytes(a.0, a.1), Source::bytes(b.0, b.1))
}

fn try_open(options: &Options, a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> Result<Pair, Error> {
    try_named(options, ("a", a.as_ref()), ("b", b.as_ref()))
}

#[track_caller]
fn open(options: &Options, a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> Pair {
    try_open(options, a, b).unwrap()
}

#[track_caller]
fn assert_fails(result: Result<Pair, Error>, kind: ErrorKind, words: &[&str]) {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert!(words.iter().all(|word| error.to_string().contains(word)), "{error}");
}

fn widened(pair: &Pair) -> [Vec<u64>; 2] {
    fn widen<S: Copy + Into<u64>>(sides: [&[S]; 2]) -> [Vec<u64>; 2] {
        sides.map(|side| side.iter().map(|&symbol| symbol.into()).collect())
    }
    match pair.symbols() {
        Symbols::U8(a, b) => widen([a, b]),
        Symbols::U16(a, b) => widen([a, b]),
        Symbols::U32(a, b) => widen([a, b]),
        Symbols::U64(a, b) => widen([a, b]),
    }
}

/// The first longest match as (start in A, start in B, length), in symbols.
fn longest(pair: &Pair) -> (usize, usize, usize) {
    let [a, b] = widened(pair);
    let mut best = (0, 0, 0);
    for i in 0..a.len() {
        for j in 0..b.len() {
            let len = a[i..].iter().zip(&b[j..]).take_while(|(x, y)| x == y).count();
            if len > best.2 {
                best = (i, j, len);
            }
        }
    }
    best
}

/// The same match in the files' own positions.
fn located(pair: &Pair) -> (usize, usize, usize) {
    let (a, b, len) = longest(pair);
    (pair.a().locate(a, len).unwrap().start(), pair.b().locate(b, len).unwrap().start(), len)
}

fn content(input: &Input, start: usize, len: usize) -> Vec<u8> {
    let mut content = Vec::new();
    input.write_content(start, len, &mut content).unwrap();
    content
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}
