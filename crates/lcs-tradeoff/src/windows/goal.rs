//! Which windows count. A window that may be reported is a *target*, and one whose presence makes
//! an equal target count is a *source*.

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
pub(crate) struct Goal {
    /// `None` for overlap.
    pub(crate) keep: Option<Keep>,
    pub(crate) strands: Strands,
}

/// The sources of a group. The two kinds are settled apart, as each needs its own first copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sources {
    /// The targets themselves.
    Targets = 0,
    /// The reference and the mirror.
    Others = 1,
}

impl Goal {
    pub(super) fn sources(self) -> &'static [Sources] {
        match (self.keep, self.strands) {
            (None, _) | (_, Strands::Reverse) => &[Sources::Others],
            (_, Strands::Forward) => &[Sources::Targets],
            (_, Strands::Both) => &[Sources::Targets, Sources::Others],
        }
    }

    pub(super) fn uses_mirror(self) -> bool {
        self.strands != Strands::Forward
    }

    pub(super) fn links_both_ways(self) -> bool {
        self.keep == Some(Keep::None)
    }

    /// A window that is its own reverse complement has itself as its first source, which does not
    /// count. A later copy links to it, though, and that link is as true on the other strand.
    pub(super) fn needs_reflected_links(self) -> bool {
        self.links_both_ways() && self.strands == Strands::Reverse
    }
}
