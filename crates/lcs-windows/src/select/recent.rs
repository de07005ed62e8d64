//! A shortcut in selecting for text that keeps repeating itself.
//!
//! The later phases find the earliest copy of every window, but only the first window of a stretch needs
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
//!
//! If later copies count too, the earlier windows become a span as well, since they may have no other.

use std::ops::Range;

use lcs_runtime::mix;

use super::Offsets;
use crate::Symbol;
use crate::confirm::{OpenSpan, Span};
use crate::round::Pass;
use crate::text::{Around, GramHasher, agree_ahead, agree_behind};

/// So many entries stay in the second-level cache.
const MOST_ENTRIES: usize = 1 << 16;
/// A dropped anchor saves about as much time as this many lookups take.
const LOOKUPS_PER_DROP: isize = 5;
/// Once the credit is spent, one lookup is earned for this many anchors. So the table is still
/// tried now and then, in case the text starts to repeat.
const ANCHORS_PER_LOOKUP: usize = 64;
/// The greatest credit, which limits the lookups that are wasted after the text stops repeating.
const MOST_CREDIT: isize = 1 << 12;

pub(crate) struct Recent<'a, S> {
    pass: &'a Pass<'a, S>,
    hasher: GramHasher,
    /// A position in the low bits, and above it part of a hash of the windows there. Every entry is
    /// checked on the text, so the table need not be cleared.
    table: &'a mut [u64],
    /// The latest range of symbols that was found to have an earlier copy.
    copied: Range<usize>,
    pub(super) open: OpenSpan<'a, S>,
    /// How many more lookups may be made. Each costs one, and a dropped anchor earns
    /// [`LOOKUPS_PER_DROP`].
    credit: isize,
}

impl<'a, S: Symbol> Recent<'a, S> {
    /// For a scan of about so many `anchors`. `None` if the question does not allow this shortcut.
    pub(crate) fn new(pass: &'a Pass<S>, area: &'a mut [u64], anchors: usize) -> Option<Self> {
        let (blocks, area) = pass.store.split_off_blocks(area);
        let entries = 1 << area.len().min(MOST_ENTRIES).checked_ilog2()?;
        pass.question.may_drop_recent.then(|| Self {
            pass,
            hasher: GramHasher::new(pass.rule.gram, pass.rule.seed),
            table: &mut area[..entries],
            copied: 0..0,
            open: OpenSpan::new(pass, blocks),
            credit: MOST_CREDIT.min((anchors / ANCHORS_PER_LOOKUP) as isize + 1),
        })
    }

    /// Moves the anchors that are still needed to the front, with their hashes, and returns their
    /// number. They lie in `symbols`, whose position is `start`.
    pub(crate) fn sift(
        &mut self,
        symbols: &[S],
        start: usize,
        anchors: &mut [u64],
        hashes: &mut [u64],
    ) -> usize {
        let Pass { text, format, rule, .. } = self.pass;
        let len = anchors.len();
        if self.credit <= 0 {
            self.credit += len.div_ceil(ANCHORS_PER_LOOKUP) as isize;
            return len;
        }
        let mut kept = 0;
        for index in 0..len {
            let (anchor, hash) = (anchors[index], hashes[index]);
            let position = format.position(anchor);
            let Offsets { least, greatest } = format.offsets(anchor);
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
        let Pass { text, format, rule, .. } = self.pass;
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
            && position - earlier <= self.pass.near
            && self.pass.is_source_for(earlier, position)
        {
            let (its_before, its_after) = text.around_in_extent(earlier);
            if its_before.len() >= left && agree_behind(before, its_before, left) == left {
                let equal = agree_ahead(after, its_after, usize::MAX);
                if equal >= right {
                    self.copied = needed.start..position + equal;
                    if text.is_target(position) {
                        let span = Span::without_source(needed.start + 1..self.copied.end);
                        self.open.add(span);
                    }
                    if self.pass.is_source_for(position, earlier) {
                        self.open.add(Span::without_source(earlier - left + 1..earlier + equal));
                    }
                    return true;
                }
            }
        }
        if self.pass.is_source_for(position, position + 1) {
            *entry = without_position(key) + position as u64;
        }
        false
    }
}
