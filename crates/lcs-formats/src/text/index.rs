//! Finds the byte, line and column of a character by a binary search and the scan of one block.

use lcs_store::{Result, Spool, Store};
use memchr::{memchr_iter, memrchr};

use crate::Settings;

const BLOCK: usize = 2048;

/// The characters and line ends before a byte, and the character that begins its line.
type Checkpoint = [usize; 3];

/// An index of some UTF-8.
#[derive(Clone, Debug, Default)]
pub struct Index {
    /// One checkpoint for the start of each block, and one for the end of the text.
    pub checkpoints: Store,
    /// Whether each byte is a character.
    pub is_ascii: bool,
}

impl Index {
    pub(crate) fn of(settings: &Settings, utf8: &[u8]) -> Result<Self> {
        Ok(Self::unless(settings, utf8, |_| false)?.expect("nothing stops this scan"))
    }

    /// Indexes `utf8`. Returns `None` as soon as `stop` is true of a block, which it gets together
    /// with the byte that follows.
    pub(crate) fn unless(
        settings: &Settings,
        utf8: &[u8],
        stop: impl Fn(&[u8]) -> bool,
    ) -> Result<Option<Self>> {
        let mut checkpoints = Spool::new(settings);
        let (mut checkpoint, mut is_ascii) = ([0; 3], true);
        for (block, start) in utf8.chunks(BLOCK).zip((0..).step_by(BLOCK)) {
            if stop(&utf8[start..utf8.len().min(start + BLOCK + 1)]) {
                return Ok(None);
            }
            checkpoints.extend(&checkpoint)?;
            is_ascii = is_ascii && block.is_ascii();
            checkpoint = advance(checkpoint, block, is_ascii);
        }
        checkpoints.extend(&checkpoint)?;
        Ok(Some(Self { checkpoints: checkpoints.finish()?, is_ascii }))
    }

    /// The offset of character `position`, which is at most the length of the text.
    pub fn byte_of(&self, utf8: &[u8], position: usize) -> usize {
        if self.is_ascii {
            return position;
        }
        let checkpoints: &[Checkpoint] = self.checkpoints.items();
        let block = checkpoints.partition_point(|&[chars, ..]| chars <= position) - 1;
        let (mut byte, mut left) =
            (utf8.len().min(block * BLOCK), position - checkpoints[block][0]);
        for stride in utf8[byte..].chunks_exact(64) {
            let Some(rest) = left.checked_sub(count_chars(stride)) else { break };
            (byte, left) = (byte + stride.len(), rest);
        }
        (byte..utf8.len()).filter(|&at| begins_char(utf8[at])).nth(left).unwrap_or(utf8.len())
    }

    /// The number of characters before the block that holds `byte`, and whether every byte of that
    /// block begins a character.
    fn block_of(&self, byte: usize) -> (usize, bool) {
        let checkpoints = &self.checkpoints.items::<Checkpoint>()[byte / BLOCK..];
        let chars = checkpoints[0][0];
        (chars, checkpoints.get(1).is_some_and(|next| next[0] - chars == BLOCK))
    }

    /// Whether no character straddles `byte`. In most text the checkpoints tell, which saves a
    /// cache miss on the text itself.
    #[inline]
    pub fn is_boundary(&self, utf8: &[u8], byte: usize) -> bool {
        self.is_ascii || byte >= utf8.len() || self.block_of(byte).1 || begins_char(utf8[byte])
    }

    /// The number of characters that begin before `byte`.
    #[inline]
    pub fn chars_before(&self, utf8: &[u8], byte: usize) -> usize {
        if self.is_ascii {
            return byte;
        }
        let ((chars, is_plain), within) = (self.block_of(byte), byte % BLOCK);
        chars + if is_plain { within } else { count_chars(&utf8[byte - within..byte]) }
    }

    /// Both count from 1.
    pub fn line_and_column(&self, utf8: &[u8], position: usize) -> (usize, usize) {
        let byte = self.byte_of(utf8, position);
        let checkpoint = self.checkpoints.items()[byte / BLOCK];
        let [chars, line_ends, line_start] =
            advance(checkpoint, &utf8[byte - byte % BLOCK..byte], self.is_ascii);
        (line_ends + 1, chars - line_start + 1)
    }
}

fn advance([chars, line_ends, line_start]: Checkpoint, bytes: &[u8], is_ascii: bool) -> Checkpoint {
    let count = |bytes: &[u8]| if is_ascii { bytes.len() } else { count_chars(bytes) };
    let chars = chars + count(bytes);
    let found = memchr_iter(b'\n', bytes).count();
    match (found > 0).then(|| memrchr(b'\n', bytes)).flatten() {
        Some(last) => [chars, line_ends + found, chars - count(&bytes[last + 1..])],
        None => [chars, line_ends, line_start],
    }
}

/// Whether `byte` is the first of a character in UTF-8.
#[inline]
pub fn begins_char(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}

/// How many characters begin in `bytes`.
pub fn count_chars(bytes: &[u8]) -> usize {
    // The count for 128 bytes fits in a byte, so the compiler can use vector lanes of one byte.
    let count =
        |run: &[u8]| run.iter().fold(0u8, |sum, &byte| sum.wrapping_add(begins_char(byte).into()));
    bytes.chunks(128).map(|run| usize::from(count(run))).sum()
}
