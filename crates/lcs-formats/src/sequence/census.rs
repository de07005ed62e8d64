//! Tells protein from nucleotides by the first letters of a file.

use super::letters::{is_gap, is_letter, upper};
use super::parse::pieces;
use super::piece::Piece;
use crate::Format;

/// Letters that settle the question.
const ENOUGH: usize = 10_000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Census {
    pub(crate) is_protein: bool,
    pub(crate) is_mostly_ambiguous: bool,
    pub(crate) is_plainly_nucleotides: bool,
    pub(crate) has_gaps: bool,
    pub(crate) is_all_lowercase: bool,
    /// Whether the first two records are the two ends of one fragment, by their IDs.
    pub(crate) is_interleaved: bool,
}

impl Census {
    pub(crate) fn take(format: Format, head: &[u8]) -> Self {
        let (mut counts, mut has_gaps) = (Counts([0; 26]), false);
        let (mut ids, mut has_capitals) = (Vec::new(), false);
        // The head may end within a GenBank record, whose letters come only once it is closed.
        let closed = (format == Format::Genbank).then(|| [head, b"\n//"].concat());
        let head = closed.as_deref().unwrap_or(head);
        // A fault in the file is left for the real pass to report.
        for piece in pieces(format, head).map_while(Result::ok) {
            let lines = match piece {
                Piece::Letters(range) => &head[range],
                Piece::Header { id, .. } => {
                    ids.extend((ids.len() < 2).then_some(id));
                    continue;
                }
            };
            has_capitals = has_capitals || lines.iter().any(u8::is_ascii_uppercase);
            has_gaps |= lines.iter().fold(false, |found, &byte| found | is_gap(byte));
            if counts.known() < ENOUGH {
                for &letter in lines.iter().filter(|&&byte| is_letter(byte)) {
                    counts.0[usize::from(upper(letter) - b'A')] += 1;
                }
            }
        }
        let (known, bases) = (counts.known(), counts.of(b"ACGTU"));
        Self {
            // The six amino acids that are no nucleotide code make up a third of a typical protein.
            is_protein: 20 * counts.of(b"EFILPQ") > known,
            has_gaps,
            is_all_lowercase: known > 0 && !has_capitals,
            is_interleaved: match ids[..] {
                [[first @ .., b'/', b'1'], [second @ .., b'/', b'2']] => first == second,
                [first, second] => format == Format::Fastq && first == second,
                _ => false,
            },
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
