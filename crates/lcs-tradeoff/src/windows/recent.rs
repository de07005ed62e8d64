//! A shortcut in round 1 for text that keeps repeating itself.
//!
//! Rounds 2 and 3 find the earliest copy of every window, but only the first window of a stretch needs
//! that. Suppose that all windows of an anchor, and the one before them, have an earlier copy:
//!
//! ```text
//! earlier    when the cat [sat] on the mat, it
//! here        now the cat [sat] on the mat and
//!                └───────── equal ───────┘
//! ```
//!
//! Then none of them starts a stretch, and none is the earliest source of anything. So the anchor is
//! dropped, and its windows become a span at once. As in LZ77, each thread looks for such copies in a
//! small table of the anchors that it has seen. What the table holds changes only the time.

use std::ops::Range;

use super::compare::{Around, agree_ahead, agree_behind};
use super::goal::{Ask, Keep};
use super::open::OpenSpan;
use super::plan::Plan;
use super::span::{Span, Spans};
use crate::fingerprint::{GramHasher, mix};
use crate::{Strands, Symbol};

/// So many entries stay in the second-level cache.
const MOST_ENTRIES: usize = 1 << 16;
/// A dropped anchor saves about as much time as this many lookups take.
const LOOKUPS_PER_DROP: isize = 5;
/// Once the credit is spent, one lookup is earned for this many anchors. So the table is still
/// tried now and then, in case the text starts to repeat.
const ANCHORS_PER_LOOKUP: usize = 64;
/// The greatest credit, which limits the lookups that are wasted after the text stops repeating.
const MOST_CREDIT: isize = 1 << 12;

pub(super) struct Recent<'a, 'd, S> {
    plan: &'a Plan<'a, S>,
    hasher: GramHasher,
    /// A position in the low bits, and above it part of a hash of the windows there. Every entry is
    /// checked on the text, so the table need not be cleared.
    table: &'a mut [u64],
    /// The latest range of symbols that was found to have an earlier copy.
    copied: Range<usize>,
    open: OpenSpan<'a, S>,
    spans: Spans<'d>,
    /// How many more lookups may be made. Each costs one, and a dropped anchor earns
    /// [`LOOKUPS_PER_DROP`].
    credit: isize,
}

impl<'a, 'd, S: Symbol> Recent<'a, 'd, S> {
    /// For a scan of about so many `anchors`. `None` if the question needs more than the earliest copy
    /// on the same strand.
    pub(super) fn new(
        plan: &'a Plan<S>,
        area: &'a mut [u64],
        spans: Spans<'d>,
        anchors: usize,
    ) -> Option<Self> {
        let applies = matches!(plan.goal.ask, Ask::Overlap | Ask::Dedup(Keep::First))
            && plan.goal.strands == Strands::Forward;
        let entries = 1 << area.len().min(MOST_ENTRIES).checked_ilog2()?;
        applies.then(|| Self {
            plan,
            hasher: GramHasher::new(plan.rule.gram, plan.seed),
            table: &mut area[..entries],
            copied: 0..0,
            open: OpenSpan::new(plan),
            spans,
            credit: MOST_CREDIT.min((anchors / ANCHORS_PER_LOOKUP) as isize + 1),
        })
    }

    /// Moves the anchors that are still needed to the front, with their hashes, and returns their
    /// number. They lie in `symbols`, whose position is `start`.
    pub(super) fn sift(
        &mut self,
        symbols: &[S],
        start: usize,
        anchors: &mut [u64],
        hashes: &mut [u64],
    ) -> usize {
        let (len, Plan { text, format, rule, .. }) = (anchors.len(), self.plan);
        if self.credit <= 0 {
            self.credit += len.div_ceil(ANCHORS_PER_LOOKUP) as isize;
            return len;
        }
        let mut kept = 0;
        for index in 0..len {
            let (anchor, hash) = (anchors[index], hashes[index]);
            let (position, [least, greatest]) = (format.position(anchor), format.offsets(anchor));
            // The symbols of its windows, and enough on the left that none decides a source.
            let needed = position.wrapping_sub(greatest.min(rule.slack()) + 1 + text.most_skipped())
                ..position + rule.window - least;
            let is_within =
                (start..position).contains(&needed.start) && needed.end <= start + symbols.len();
            let is_dropped = is_within
                && ((self.copied.start <= needed.start && needed.end <= self.copied.end)
                    || self.find_copy(symbols.split_at(position - start), position, needed, hash));
            (anchors[kept], hashes[kept]) = (anchor, hash);
            kept += usize::from(!is_dropped);
        }
        self.credit = MOST_CREDIT.min(self.credit + LOOKUPS_PER_DROP * (len - kept) as isize);
        kept
    }

    /// Whether the table knows an earlier copy of the `needed` range around an anchor with this
    /// hash. If so, the copy is followed to its end. If not, the anchor is remembered.
    #[inline(always)]
    fn find_copy(
        &mut self,
        (before, after): Around<S>,
        position: usize,
        needed: Range<usize>,
        hash: u64,
    ) -> bool {
        let Plan { text, format, rule, goal, .. } = self.plan;
        let is_source = |position| !goal.has_reference() || !text.is_target(position);
        let (left, right) = (position - needed.start, needed.end - position);
        self.credit -= 1;
        // The grams at both ends stand in for the whole range.
        let own = text.around(needed.start).1;
        let key = mix(
            hash ^ self.hasher.hash(own, 0).rotate_left(20),
            self.hasher.hash(after, right - rule.gram),
        );
        let without_position = |word: u64| word - format.position(word) as u64;
        let entry = &mut self.table[key as usize & (self.table.len() - 1)];
        let earlier = format.position(*entry);
        if without_position(*entry) == without_position(key)
            && earlier < position
            && is_source(earlier)
        {
            let extent = text.extent(earlier);
            let (its_before, its_after) =
                extent.symbols.split_at_checked(earlier - extent.range.start).unwrap_or_default();
            if its_before.len() >= left && agree_behind(before, its_before, left) == left {
                let equal = agree_ahead(after, its_after, after.len().min(its_after.len()));
                if equal >= right {
                    self.copied = needed.start..position + equal;
                    if text.is_target(position) {
                        let span = Span::without_source(needed.start + 1..self.copied.end);
                        self.open.add(span, &mut self.spans);
                    }
                    return true;
                }
            }
        }
        if is_source(position) {
            *entry = without_position(key) + position as u64;
        }
        false
    }

    pub(super) fn finish(mut self) {
        self.open.close(&mut self.spans);
    }
}
