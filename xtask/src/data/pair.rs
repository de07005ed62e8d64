//! The recipe for a pair of inputs: what it is for, and where its bytes come from.

use super::debian::Packaged;
use super::generated::Sides;
use test_strings::Rng;

/// What a pair is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// Real data, and large random and Fibonacci strings.
    Corpus,
    /// Generated to be repetitive in one way. Such a pair is called a shape.
    Shape,
    /// A shape with few distinct substrings and a short answer.
    FewSubstrings,
    /// One of a series that differs only in the answer's length.
    Planted,
    /// `NAME-x1`, or `NAME-x10` with ten times its size and answer.
    Scaled,
    /// Random DNA of one of several sizes, each searched with an ample budget.
    Grown,
    /// Real data for the questions beyond the longest match.
    Documents,
    /// 100 bytes a side.
    Short,
}

/// The recipe for two inputs.
pub(crate) struct Pair {
    pub(crate) name: String,
    /// A few words of Markdown.
    pub(crate) about: String,
    pub(crate) kind: Kind,
    pub(super) source: Source,
}

pub(super) enum Source {
    Generated(Box<dyn Fn(&mut Rng) -> Sides>),
    Files([Packaged; 2]),
    /// Two FASTA files.
    Genomes([Packaged; 2]),
    /// A FASTA file with one record, cut in the middle.
    Halves(Packaged),
    /// Two archives of source trees. One more file holds 1 MB of the second.
    Archives([Packaged; 2]),
    /// A few folders of two such archives. One more file has the first side as JSON Lines.
    Trees([Packaged; 2]),
    /// Several genomes, each in a file of its own. The first two are also the sides.
    Strains(Vec<Packaged>),
}

impl Pair {
    /// Whether the data comes from Debian's packages, which not every machine can fetch.
    pub(crate) fn is_packaged(&self) -> bool {
        !matches!(self.source, Source::Generated(_))
    }

    /// The endings of the names of further files.
    pub(super) fn more(&self) -> Vec<String> {
        match &self.source {
            Source::Archives(_) => vec!["short".into()],
            Source::Trees(_) => vec!["a.jsonl".into()],
            Source::Strains(strains) => (0..strains.len()).map(|index| index.to_string()).collect(),
            _ => Vec::new(),
        }
    }

    pub(super) fn is_genome(&self) -> bool {
        matches!(self.source, Source::Genomes(_) | Source::Halves(_))
    }
}
