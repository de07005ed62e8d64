//! What a search asks of each window. A window that may be reported is a *target*, and one whose
//! presence makes an equal target count is a *source*.

use crate::Strands;

/// Which copies of a repeated window [`Search::dedup`](crate::Search::dedup) leaves alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Keep {
    /// The one that starts first.
    #[default]
    First,
    /// None of them.
    None,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal<'a> {
    pub(crate) ask: Ask<'a>,
    pub(crate) strands: Strands,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Ask<'a> {
    /// The stretches whose windows are in the reference.
    Overlap,
    /// The stretches whose windows are elsewhere in the targets.
    Dedup(Keep),
    /// The super-maximal matches with the reference: those that are not part of a longer match.
    /// With `tells_unique`, also whether each occurs there only once.
    Matches { tells_unique: bool },
    /// The first window that `at_least` inputs hold, and ranges that include all such windows.
    Common { inputs: Inputs<'a>, at_least: usize },
}

/// What [`Search::common`](crate::Search::common) counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inputs<'a> {
    /// Each document is an input.
    Documents,
    /// Each input is some consecutive documents, such as those of a file. For each, this is the index
    /// of the first document after it. The indexes must not decrease.
    EndingAt(&'a [usize]),
}

impl Inputs<'_> {
    pub(crate) fn of_document(self, document: usize) -> usize {
        match self {
            Self::Documents => document,
            Self::EndingAt(ends) => ends.partition_point(|&end| end <= document),
        }
    }
}

/// Which members of a group are sources, and in which order they become its pivot. If a question
/// needs two of these kinds, each group is settled once for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sources {
    /// All of them.
    All = 0,
    /// Those that are no targets: the reference and the mirror.
    Others = 1,
    /// The same in the opposite order. A match is unique if both orders give the same source.
    OthersBackwards = 2,
}

impl Goal<'_> {
    pub(super) fn sources(self) -> &'static [Sources] {
        match (self.ask, self.strands) {
            (Ask::Common { .. }, _) | (Ask::Dedup(_), Strands::Forward) => &[Sources::All],
            (Ask::Dedup(_), Strands::Both) => &[Sources::All, Sources::Others],
            (Ask::Matches { tells_unique: true }, _) => {
                &[Sources::Others, Sources::OthersBackwards]
            }
            _ => &[Sources::Others],
        }
    }

    /// Whether a target is a source for the targets after it, and whether for those before it.
    pub(super) fn sources_among_targets(self) -> [bool; 2] {
        let is_source = self.sources()[0] == Sources::All;
        [is_source, is_source && self.links_both_ways()]
    }

    pub(crate) fn has_reference(self) -> bool {
        matches!(self.ask, Ask::Overlap | Ask::Matches { .. })
    }

    pub(crate) fn uses_mirror(self) -> bool {
        self.strands != Strands::Forward
    }

    pub(super) fn seeks_matches(self) -> bool {
        matches!(self.ask, Ask::Matches { .. })
    }

    pub(super) fn links_both_ways(self) -> bool {
        matches!(self.ask, Ask::Dedup(Keep::None) | Ask::Common { .. })
    }

    /// Whether each link from x to y must be joined by one from the reverse complement of y to that
    /// of x.
    ///
    /// A window that is its own reverse complement may find itself as its earliest source, which
    /// does not count, and so get no link. But any later copy links to it, and reflecting that link
    /// gives the missing one.
    pub(super) fn needs_reflected_links(self) -> bool {
        matches!(self.ask, Ask::Dedup(Keep::None)) && self.strands == Strands::Reverse
    }
}
