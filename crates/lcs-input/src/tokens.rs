//! Token files. They are searched in place, unless both hold the separator: then one side is
//! copied with another ID in its place.
//!
//! IDs are compared in the file's byte order, which preserves their equality on any machine.

use std::io::{self, Write};
use std::ops::Range;

use bytemuck::Pod;

use crate::error::{Error, ErrorKind, Result};
use crate::input::Layout;
use crate::source::Content;
use crate::store::{CHUNK, Spool, Store};
use crate::{Format, Location, Options, Pair, threads};

pub(crate) trait Token: Pod + Eq + Send + Sync + Into<u32> + TryFrom<u32> {
    const FORMAT: Format;
    type Wider: Pod + From<Self>;
    /// A value that no token has.
    const SPARE: Self::Wider;

    fn to_file_order(self) -> Self;
}

impl Token for u16 {
    const FORMAT: Format = Format::U16;
    type Wider = u32;
    const SPARE: u32 = u32::MAX;

    fn to_file_order(self) -> Self {
        self.to_le()
    }
}

impl Token for u32 {
    const FORMAT: Format = Format::U32;
    type Wider = u64;
    const SPARE: u64 = u64::MAX;

    fn to_file_order(self) -> Self {
        self.to_le()
    }
}

#[derive(Debug)]
struct Tokens {
    file: Store,
    token_bytes: usize,
    /// Absent if the file serves as the symbols.
    symbols: Option<Store>,
    /// The positions of the separators, if one was named.
    separators: Option<Store>,
}

impl Layout for Tokens {
    fn symbols(&self) -> &[u8] {
        self.symbols.as_ref().unwrap_or(&self.file).bytes()
    }

    fn len(&self) -> usize {
        self.file.bytes().len() / self.token_bytes
    }

    fn locate(&self, range: Range<usize>) -> Option<Location<'_>> {
        let Some(separators) = &self.separators else { return Some(Location::plain(range)) };
        let separators: &[usize] = separators.items();
        let document = separators.partition_point(|&at| at < range.start);
        if separators.get(document).is_some_and(|&at| at < range.end) {
            return None;
        }
        let first = separators[..document].last().map_or(0, |at| at + 1);
        let document_and_start = Some((document, range.start - first));
        Some(Location { document_and_start, ..Location::plain(range) })
    }

    fn write_content(&self, range: Range<usize>, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(
            &self.file.bytes()[range.start * self.token_bytes..range.end * self.token_bytes],
        )
    }
}

/// How the separator is kept from matching.
#[derive(Clone, Copy)]
enum Rewrite<T> {
    Nothing,
    /// On one side it becomes an ID that the other side lacks.
    Replace {
        side: usize,
        separator: T,
        unused: T,
    },
    /// No ID is free, so both sides get wider symbols.
    Widen {
        separator: T,
    },
}

pub(crate) fn load<T: Token>(options: &Options, contents: [Content; 2]) -> Result<Pair> {
    contents.iter().try_for_each(check_length::<T>)?;
    let separator = options.separator.map(separator_of::<T>).transpose()?;
    let tokens = contents.each_ref().map(|content| content.store.items::<T>());
    let in_parallel = separator.is_some() && threads::worthwhile(options, tokens.map(size_of_val));
    let separators = threads::both(in_parallel, contents.each_ref(), |content| {
        let found = separator.map(|id| positions(options, content.store.items(), id));
        found.transpose().map_err(|error| error.in_file(&content.name))
    })?;
    let both_have_it = separators.iter().flatten().all(|found| !found.bytes().is_empty());
    let rewrite =
        separator.filter(|_| both_have_it).map_or(Rewrite::Nothing, |id| plan(tokens, id));
    let input = |number: usize, content: Content, separators| {
        content.into_input(T::FORMAT, |file| {
            let symbols = apply(options, rewrite, number, file.items())?;
            Ok(Tokens { file, token_bytes: size_of::<T>(), symbols, separators })
        })
    };
    let ([a, b], [in_a, in_b]) = (contents, separators);
    let is_wide = matches!(rewrite, Rewrite::Widen { .. });
    let symbol_bytes = if is_wide { size_of::<T::Wider>() } else { size_of::<T>() };
    Ok(Pair::new([input(0, a, in_a)?, input(1, b, in_b)?], symbol_bytes))
}

fn check_length<T: Token>(content: &Content) -> Result<()> {
    let (len, size) = (content.store.bytes().len(), size_of::<T>());
    if len.is_multiple_of(size) {
        return Ok(());
    }
    let message = format!(
        "its length of {len} bytes is not a multiple of {size}; it is cut, or is not --format {}",
        T::FORMAT
    );
    Err(Error::new(ErrorKind::Malformed, message).in_file(&content.name))
}

fn separator_of<T: Token>(id: u32) -> Result<T> {
    let too_large =
        |_| Error::options(format!("--separator {id} does not fit --format {}", T::FORMAT));
    T::try_from(id).map(T::to_file_order).map_err(too_large)
}

fn positions<T: Token>(options: &Options, tokens: &[T], separator: T) -> Result<Store> {
    const STRIDE: usize = 64;
    let mut spool = Spool::new(options);
    for (stride, start) in tokens.chunks(STRIDE).zip((0usize..).step_by(STRIDE)) {
        if holds(stride, separator) {
            let mut found = stride.iter().zip(start..).filter(|&(&token, _)| token == separator);
            found.try_for_each(|(_, position)| spool.extend(&[position]))?;
        }
    }
    spool.finish()
}

/// Has no early exit, so that it compiles to vector code.
fn holds<T: Token>(tokens: &[T], id: T) -> bool {
    tokens.iter().fold(false, |found, &token| found | (token == id))
}

/// Prefers to copy the shorter side.
fn plan<T: Token>(tokens: [&[T]; 2], separator: T) -> Rewrite<T> {
    let shorter = usize::from(tokens[1].len() <= tokens[0].len());
    let replace = |side: usize| {
        unused_id(tokens[1 - side]).map(|unused| Rewrite::Replace { side, separator, unused })
    };
    replace(shorter).or_else(|| replace(1 - shorter)).unwrap_or(Rewrite::Widen { separator })
}

/// Tries the largest ID, which few vocabularies reach. Failing that, it looks among the IDs that
/// share the rarest upper half, which finds one unless there are 2³² tokens.
fn unused_id<T: Token>(tokens: &[T]) -> Option<T> {
    let largest = u32::MAX >> (32 - 8 * size_of::<T>());
    let candidate = T::try_from(largest).ok()?;
    if !holds(tokens, candidate) {
        return Some(candidate);
    }
    let ids = || tokens.iter().map(|&token| token.into());
    let mut counts = vec![0usize; (largest >> 16) as usize + 1];
    ids().for_each(|id: u32| counts[(id >> 16) as usize] += 1);
    let upper = (0..=largest >> 16).min_by_key(|&upper| counts[upper as usize])?;
    let mut is_used = vec![false; 1 << 16];
    ids().filter(|id| id >> 16 == upper).for_each(|id| is_used[(id & 0xffff) as usize] = true);
    let lower = is_used.iter().position(|&is_used| !is_used)?;
    T::try_from(upper << 16 | lower as u32).ok()
}

fn apply<T: Token>(
    options: &Options,
    rewrite: Rewrite<T>,
    number: usize,
    tokens: &[T],
) -> Result<Option<Store>> {
    match rewrite {
        Rewrite::Replace { side, separator, unused } if side == number => {
            copy(options, tokens, |token| if token == separator { unused } else { token })
        }
        Rewrite::Widen { separator } => copy(options, tokens, |token| {
            if token == separator && number == 1 { T::SPARE } else { T::Wider::from(token) }
        }),
        _ => return Ok(None),
    }
    .map(Some)
}

fn copy<T: Token, S: Pod>(
    options: &Options,
    tokens: &[T],
    symbol: impl Fn(T) -> S,
) -> Result<Store> {
    let mut spool = Spool::new(options);
    let mut symbols = Vec::new();
    for chunk in tokens.chunks(CHUNK / size_of::<S>()) {
        symbols.clear();
        symbols.extend(chunk.iter().map(|&token| symbol(token)));
        spool.extend(&symbols)?;
    }
    spool.finish()
}
