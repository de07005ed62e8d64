//! Finds the values of a JSON object where they lie, and decodes strings, all without heap.
//!
//! Cleaning needs the places, to leave every other byte as it was. Like Python, which writes most
//! JSONL, it accepts `NaN`, `Infinity` and lone surrogates.

use std::ops::Range;

use lcs_store::Result;
use memchr::memchr;

/// The most arrays and objects within each other.
pub(crate) const DEEPEST: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    /// The text ends too early.
    Cut,
    /// The byte at this offset cannot stand there.
    Unexpected(usize),
    TooDeep,
}

/// A position in some JSON.
pub(crate) struct Scanner<'a> {
    json: &'a [u8],
    at: usize,
    /// Whether the JSON is only the start of a file, so that its end also ends whatever is open.
    is_head: bool,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(json: &'a [u8], at: usize) -> Self {
        Self { json, at, is_head: false }
    }

    pub(crate) fn in_head(self, is_head: bool) -> Self {
        Self { is_head, ..self }
    }

    /// Visits the raw key and the place of the value of each member of the object that is next.
    pub(crate) fn members(
        &mut self,
        visit: impl FnMut(&'a [u8], Range<usize>),
    ) -> Result<(), Fault> {
        let visited = self.whole_members(visit);
        self.forgive_cut(visited)
    }

    fn forgive_cut(&mut self, scanned: Result<(), Fault>) -> Result<(), Fault> {
        if scanned == Err(Fault::Cut) && self.is_head {
            self.at = self.json.len();
            return Ok(());
        }
        scanned
    }

    fn whole_members(
        &mut self,
        mut visit: impl FnMut(&'a [u8], Range<usize>),
    ) -> Result<(), Fault> {
        self.expect(b'{')?;
        if self.accept(b'}')? {
            return Ok(());
        }
        loop {
            let key = self.key()?;
            visit(key, self.value()?);
            if self.accept(b'}')? {
                return Ok(());
            }
            self.expect(b',')?;
        }
    }

    /// The place of each item of the array that is next. Nothing follows a fault.
    pub(crate) fn items(&mut self) -> impl Iterator<Item = Result<Range<usize>, Fault>> {
        let (mut is_first, mut is_done) = (true, false);
        std::iter::from_fn(move || {
            let item = (!is_done).then(|| self.item(std::mem::take(&mut is_first)).transpose())?;
            is_done = !matches!(item, Some(Ok(_)));
            item
        })
    }

    /// The place of the next item of an array, unless the array ends.
    pub(crate) fn item(&mut self, is_first: bool) -> Result<Option<Range<usize>>, Fault> {
        if is_first {
            self.expect(b'[')?;
        }
        if self.accept(b']')? {
            return Ok(None);
        }
        if !is_first {
            self.expect(b',')?;
        }
        self.value().map(Some)
    }

    /// Checks that only white space is left.
    pub(crate) fn finish(&mut self) -> Result<(), Fault> {
        self.peek().map_or(Ok(()), |_| Err(Fault::Unexpected(self.at)))
    }

    pub(crate) fn peek(&mut self) -> Result<u8, Fault> {
        self.at = self.json.len() - self.json[self.at..].trim_ascii_start().len();
        self.json.get(self.at).copied().ok_or(Fault::Cut)
    }

    fn accept(&mut self, byte: u8) -> Result<bool, Fault> {
        let is_next = self.peek()? == byte;
        self.at += usize::from(is_next);
        Ok(is_next)
    }

    fn expect(&mut self, byte: u8) -> Result<(), Fault> {
        if self.accept(byte)? { Ok(()) } else { Err(Fault::Unexpected(self.at)) }
    }

    fn key(&mut self) -> Result<&'a [u8], Fault> {
        let key = self.string()?;
        self.expect(b':').map(|()| key)
    }

    fn string(&mut self) -> Result<&'a [u8], Fault> {
        self.expect(b'"')?;
        let start = self.at;
        loop {
            self.at += memchr(b'"', &self.json[self.at..]).ok_or(Fault::Cut)? + 1;
            let inside = &self.json[start..self.at - 1];
            if inside.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 0 {
                return Ok(inside);
            }
        }
    }

    fn word(&mut self) -> Result<(), Fault> {
        let rest = &self.json[self.at..];
        let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
        let word = &rest[..rest.iter().take_while(is_part).count()];
        let is_number = || {
            !word.is_empty() && word.iter().all(u8::is_ascii_digit)
                || str::from_utf8(word).is_ok_and(|word| word.parse::<f64>().is_ok())
        };
        if word.len() == rest.len() {
            return Err(Fault::Cut);
        }
        if !matches!(word, b"null" | b"true" | b"false") && !is_number() {
            return Err(Fault::Unexpected(self.at));
        }
        self.at += word.len();
        Ok(())
    }

    /// Skips a value, and returns its place.
    pub(crate) fn value(&mut self) -> Result<Range<usize>, Fault> {
        self.peek()?;
        let (start, skipped) = (self.at, self.skip_value());
        self.forgive_cut(skipped).map(|()| start..self.at)
    }

    /// Has no recursion, so that no input exhausts the stack.
    fn skip_value(&mut self) -> Result<(), Fault> {
        let mut depth = 0;
        // One bit for each open bracket, which is set if that is a brace.
        let mut braces = [0u64; DEEPEST / 64];
        loop {
            let mut is_complete = true;
            match self.peek()? {
                b'"' => drop(self.string()?),
                b'{' | b'[' if depth + 1 == DEEPEST => return Err(Fault::TooDeep),
                open @ (b'{' | b'[') => {
                    self.at += 1;
                    is_complete = self.accept(if open == b'{' { b'}' } else { b']' })?;
                    braces[depth / 64] &= !(1 << (depth % 64));
                    braces[depth / 64] |= u64::from(open == b'{') << (depth % 64);
                    depth += usize::from(!is_complete);
                }
                _ => self.word()?,
            }
            let in_object = |depth: usize| braces[(depth - 1) / 64] >> ((depth - 1) % 64) & 1 == 1;
            if is_complete {
                while depth > 0 && self.accept(if in_object(depth) { b'}' } else { b']' })? {
                    depth -= 1;
                }
                if depth == 0 {
                    return Ok(());
                }
                self.expect(b',')?;
            }
            if in_object(depth) {
                self.key()?;
            }
        }
    }
}

/// Whether `head` is an array or an object, or several of them. Unless it `is_whole`, it may end
/// within one.
pub(crate) fn begins_document(head: &[u8], is_whole: bool) -> bool {
    let mut scanner = Scanner::new(head, 0);
    let opens = |scanner: &mut Scanner| scanner.peek().map(|byte| b"[{".contains(&byte));
    opens(&mut scanner) == Ok(true)
        && match scanner.value() {
            Ok(_) => opens(&mut scanner) != Ok(false),
            Err(fault) => fault == Fault::Cut && !is_whole,
        }
}

/// The character of the escape that begins `raw`, and the escape's length.
fn escaped(raw: &[u8]) -> Option<(char, usize)> {
    let unit = |at: usize| {
        let digits = raw.get(at..at + 6)?.strip_prefix(b"\\u")?;
        digits
            .iter()
            .try_fold(0, |unit, &digit| Some(unit << 4 | char::from(digit).to_digit(16)? as u16))
    };
    match SIMPLE[usize::from(*raw.get(1)?)] {
        0 => match char::decode_utf16([unit(0)?, unit(6).unwrap_or(0)]).next()? {
            Ok(c) => Some((c, 6 * c.len_utf16())),
            Err(_) => Some((char::REPLACEMENT_CHARACTER, 6)),
        },
        byte => Some((byte.into(), 2)),
    }
}

/// What each escape of two bytes stands for.
const SIMPLE: [u8; 256] = {
    let (mut table, mut index) = ([0; 256], 0);
    while index < 8 {
        table[b"\"\\/bfnrt"[index] as usize] = b"\"\\/\x08\x0c\n\r\t"[index];
        index += 1;
    }
    table
};

/// Decodes the start of `raw`, the inside of a string, into `out`, which has 4 bytes or more.
/// Returns the bytes read and written, or the offset of an invalid escape.
pub(crate) fn unescape(raw: &[u8], out: &mut [u8]) -> Result<(usize, usize), usize> {
    let (mut read, mut written) = (0, 0);
    loop {
        while let (Some(from), Some(to)) =
            (raw[read..].first_chunk(), out[written..].first_chunk_mut())
        {
            let (taken, given) = unescape_block(from, to);
            (read, written) = (read + taken, written + given);
            if taken < BLOCK {
                break;
            }
        }
        let rest = &raw[read..raw.len().min(read + out.len() - written)];
        let plain = memchr(b'\\', rest).unwrap_or(rest.len());
        out[written..][..plain].copy_from_slice(&rest[..plain]);
        (read, written) = (read + plain, written + plain);
        // Some scripts have every character escaped.
        while raw.get(read) == Some(&b'\\') && written + 4 <= out.len() {
            let (c, len) = escaped(&raw[read..]).ok_or(read)?;
            (read, written) = (read + len, written + c.encode_utf8(&mut out[written..]).len());
        }
        if read == raw.len() || written + 4 > out.len() {
            return Ok((read, written));
        }
    }
}

const BLOCK: usize = u64::BITS as usize;

/// A block, the end of its last escape, and room to copy a whole block from there.
type Padded = [u8; 2 * BLOCK + 1];

/// Decodes a block, up to any escape that is not simple. Source code has an escape every few words,
/// so this finds them all at once. After each it copies a whole block, which is faster than copying
/// the exact distance to the next; the excess is then overwritten.
#[inline]
fn unescape_block(from: &Padded, to: &mut Padded) -> (usize, usize) {
    let (mut escapes, mut read, mut written) = (backslashes(&from[..BLOCK]), 0, 0);
    loop {
        to[written..][..BLOCK].copy_from_slice(&from[read..][..BLOCK]);
        let next = (escapes.trailing_zeros() as usize).max(read);
        written += next - read;
        if escapes == 0 || SIMPLE[usize::from(from[next + 1])] == 0 {
            return (next, written);
        }
        to[written] = SIMPLE[usize::from(from[next + 1])];
        (escapes, read, written) = (escapes & !(3 << next), next + 2, written + 1);
    }
}

/// The length of the start of `raw`, the valid inside of a string, that decodes to `len` bytes.
pub(crate) fn raw_len(raw: &[u8], mut len: usize) -> usize {
    let mut at = 0;
    while len > 0 && at < raw.len() {
        let step = match raw[at..].first_chunk::<{ BLOCK + 1 }>() {
            _ if raw[at] == b'\\' => {
                escaped(&raw[at..]).map(|(c, raw_len)| (raw_len, c.len_utf8()))
            }
            Some(block) => Some(measure_block(block, len)),
            None => None,
        };
        let (taken, given) = step.unwrap_or((1, 1));
        (at, len) = (at + taken, len.saturating_sub(given));
    }
    at
}

/// The raw and decoded length of a block, up to any `\u` and for at most `most` decoded bytes.
fn measure_block(block: &[u8; BLOCK + 1], most: usize) -> (usize, usize) {
    let (mut escapes, mut count, mut end) = (backslashes(&block[..BLOCK]), 0, BLOCK);
    while escapes != 0 {
        let next = escapes.trailing_zeros() as usize;
        if block[next + 1] == b'u' || next - count >= most {
            end = next;
            break;
        }
        (escapes, count, end) = (escapes & !(3 << next), count + 1, end.max(next + 2));
    }
    let decoded = most.min(end - count);
    (decoded + count, decoded)
}

/// One bit for each byte of `block`, which is set for a backslash.
#[inline]
fn backslashes(block: &[u8]) -> u64 {
    const ONES: u64 = u64::MAX / 255;
    const LOW_BITS: u64 = 0x7f * ONES;
    /// Multiplying by this moves the lowest bit of each byte into the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    block.as_chunks().0.iter().rfold(0, |mask, &bytes| {
        let others = u64::from_le_bytes(bytes) ^ (u64::from(b'\\') * ONES);
        let zeros = !(((others & LOW_BITS) + LOW_BITS) | others) >> 7 & ONES;
        mask << 8 | zeros.wrapping_mul(GATHER) >> 56
    })
}

/// What is left of `name` after the string whose inside is `raw`, if it begins with that.
pub(crate) fn after_prefix<'n>(mut name: &'n [u8], mut raw: &[u8]) -> Option<&'n [u8]> {
    while let Some(&first) = raw.first() {
        let mut buffer = [first, 0, 0, 0];
        let (decoded_len, len) = match first {
            b'\\' => escaped(raw).map(|(c, len)| (c.encode_utf8(&mut buffer).len(), len))?,
            _ => (1, 1),
        };
        (name, raw) = (name.strip_prefix(&buffer[..decoded_len])?, &raw[len..]);
    }
    Some(name)
}
