//! Tells protein from nucleotides by the first letters of a file.

use super::letters::{is_letter, upper};
use super::parse::pieces;
use super::piece::Piece;
use crate::Format;

/// Letters that settle the question, and the most that a run of unknown bases delays it.
const ENOUGH: usize = 10_000;
const MOST_BYTES: usize = 256 << 10;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Census {
    pub(crate) is_protein: bool,
    pub(crate) is_mostly_ambiguous: bool,
    pub(crate) is_plainly_nucleotides: bool,
}

impl Census {
    pub(crate) fn take(format: Format, data: &[u8]) -> Self {
        let (mut counts, mut bytes) = (Counts([0; 26]), 0);
        // A fault in the file is left for the real pass to report.
        for piece in pieces(format, data).map_while(Result::ok) {
            let Piece::Letters(range) = piece else { continue };
            bytes += range.len();
            for &letter in data[range].iter().filter(|&&byte| is_letter(byte)) {
                counts.0[usize::from(upper(letter) - b'A')] += 1;
            }
            if counts.known() >= ENOUGH || bytes >= MOST_BYTES {
                break;
            }
        }
        let (known, bases) = (counts.known(), counts.of(b"ACGTU"));
        Self {
            // The six amino acids that are no nucleotide code make up a third of a typical protein.
            is_protein: 20 * counts.of(b"EFILPQ") > known,
            is_mostly_ambiguous: 2 * bases < known,
            is_plainly_nucleotides: known >= 12 && 10 * bases >= 9 * known,
        }
    }
}

/// How often each letter occurs.
struct Counts([usize; 26]);

impl Counts {
    fn of(&self, letters: &[u8]) -> usize {
        letters.iter().map(|letter| self.0[usize::from(letter - b'A')]).sum()
    }

    fn known(&self) -> usize {
        self.0.iter().sum::<usize>() - self.of(b"NX")
    }
}
