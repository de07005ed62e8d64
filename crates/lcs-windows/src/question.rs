//! What a search asks of each window. A window that may be reported is a *target*, and one whose
//! presence makes an equal target count is a *source*.

use std::cmp::Ordering;

use crate::confirm::{Merge, OpenSpan};
use crate::settle::link::Link;
use crate::settle::{Linker, Packed, Pivot, Queue};
use crate::text::Texts;
use crate::{Inputs, Strands};

/// Which copies make a window count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Copies {
    /// Those in the reference.
    InReference,
    /// Those that start earlier in the documents.
    Earlier,
    /// Those that start anywhere else in the documents.
    Elsewhere,
}

/// All that differs between the [questions](crate::questions), each of which fills in one of these.
/// The phases read its settings and call its steps, and never ask which question it is.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a, S> {
    pub(crate) copies: Copies,
    pub(crate) strands: Strands,

    // Selecting.
    /// Whether only the windows that are in the shorter side need anchors.
    pub(crate) may_sieve: bool,
    /// Whether a copy on the same strand matters only to the first window of a stretch.
    pub(crate) may_drop_recent: bool,
    /// The rule's reach for a length of the windows.
    pub(crate) reach: fn(usize) -> usize,
    /// How many of the last Lyndon roots of a run are anchors.
    pub(crate) end_roots: usize,
    /// Whether the rule may follow the text. Which place in a run is the source of a match depends on it.
    pub(crate) may_tune_rule: bool,

    // Settling.
    /// Each group is settled once for each of these.
    pub(crate) sources: &'static [Sources],
    /// Up to this many anchors with one hash are linked in pairs, unread. Confirming compares them
    /// more cheaply: it reads the text in order, and one long match lets it skip every link within.
    pub(crate) most_linked: usize,
    /// Up to this many members, `link_pairs` is cheaper than forming smaller groups.
    pub(crate) most_paired: usize,
    pub(crate) link_pairs: fn(&[Packed], Texts<S>, &mut Linker<S>),
    pub(crate) pivots: Pivots,
    /// Compares the waiting members with the pivot, links some windows and passes on the others.
    pub(crate) compare: fn(&mut Pivot<S>, &mut Queue<S>, &mut Linker<S>),
    /// Whether each link from x to y is joined by one from the reverse complement of y to that of x.
    pub(crate) reflects_links: bool,
    pub(crate) quorum: Option<Quorum<'a>>,

    // Confirming.
    /// Whether a window that is its own reverse complement must not pass for its own copy.
    pub(crate) skips_own_reflection: bool,
    /// If set, a match counts only if the row of its source lies this way from its own.
    pub(crate) source_row: Option<Ordering>,
    /// Turns links into spans.
    pub(crate) confirm: fn(&[Link], &mut OpenSpan<S>),
    pub(crate) merge: Merge<S>,
}

/// Which source of a group is compared with the others first, and so is preferred.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pivots {
    First,
    Last,
    /// For when any source will do. No fixed input can make this order slow.
    Random,
}

/// Asks how many hold each window.
#[derive(Clone, Copy)]
pub(crate) struct Quorum<'a> {
    pub(crate) at_least: usize,
    pub(crate) purpose: Purpose<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Purpose<'a> {
    /// To find the first window that enough of these inputs hold. The spans only include all of those.
    FirstCommon(Inputs<'a>),
    /// To link just the windows that enough rows hold. No row has more symbols than `longest_row`.
    Filter { longest_row: usize },
}

impl Quorum<'_> {
    pub(crate) fn filters(self) -> bool {
        matches!(self.purpose, Purpose::Filter { .. })
    }
}

/// Which members of a group are sources, and in which order they become its pivot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sources {
    /// The targets. The mirror stays out of the group.
    Targets,
    /// Those that are no targets: the reference and the mirror.
    Others,
    /// The same in the opposite order. A match is unique if both orders give the same source.
    OthersBackwards,
    All,
}
