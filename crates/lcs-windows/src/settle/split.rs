//! Splitting a [group](super::group), to find the members whose windows are equal. The member that
//! comes first in the text is the *pivot*, and is compared with the others:
//!
//! ```text
//! pivot     the cat sat [on the] mat and slept
//! member    a black rat [on the] mat ran away
//!                    <---- equal ---->
//! ```
//!
//! Windows within the equal part are copies of the pivot's, which a *link* records. Any other
//! window of the member holds the mismatch on the left, or else the one on the right, and so does
//! every copy of it. So the member goes on to at most two smaller groups, each of members with the
//! same mismatch. Equal windows always travel together, until the first of them is the pivot.
//!
//! A pivot achieves little if it is unlike the others, and a bad order of pivots could take a split
//! for every offset. In both cases a large group *halves* instead: it splits its range of offsets
//! into a lower and an upper half. The windows at the offsets of one half all overlap in a
//! substring that is longer than the gram, so the members are regrouped by a hash of that
//! substring. A window thus passes through O(log N) large groups. Hashes only ever separate windows
//! that differ.

use std::hint::select_unpredictable;
use std::ops::Range;

use lcs_runtime::mix;

use super::group::{Key, Member, Packed};
use super::stretches::Holders;
use super::{LEAD, Linker};
use crate::Symbol;
use crate::question::{Pivots, Sources};
use crate::round::Pass;
use crate::select::Offsets;
use crate::text::{Around, GramHasher, Texts, Widths, agree_ahead, agree_behind};

/// Smaller groups always take a pivot.
const FEWEST_HALVED: usize = 24;
/// After so many splits, a large group halves its offsets at every second one.
const FIRST_PIVOTS: u64 = 4;

/// The source with the least priority is the pivot.
#[inline(always)]
fn priority<S: Symbol>(pass: &Pass<S>, Member { key, position, .. }: Member) -> usize {
    match pass.question.pivots {
        Pivots::First => return pass.text.rank(position, 1),
        Pivots::Last => return pass.text.turned(pass.text.rank(position, 1)),
        Pivots::Random => {}
    }
    let hash = mix(mix(position as u64, pass.rule.seed), 0) as usize;
    (if key.has(Sources::OthersBackwards) { !hash } else { hash }) / 2
}

/// What a first look at the members of a group tells, without reading the text.
#[derive(Clone, Copy, Default)]
pub(super) struct Survey {
    key: Key,
    count: usize,
    has_target: bool,
    /// The priority and the position of the first source.
    pivot: (usize, usize),
    least: usize,
    greatest: usize,
    /// The positions of a few members.
    pub(super) samples: [usize; 3],
}

impl Survey {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { pivot: (usize::MAX, 0), least: usize::MAX, ..Self::default() }
    }

    #[inline(always)]
    pub(super) fn add<S: Symbol>(&mut self, pass: &Pass<S>, members: &[Packed]) {
        self.key = Member::unpack(&members[0]).key;
        for member in members.iter().map(Member::unpack) {
            debug_assert!(member.key == self.key, "two groups are mixed");
            let is_target = pass.text.is_target(member.position);
            let priority = priority(pass, member);
            let is_source = !is_target | self.key.targets_are_sources();
            let is_first = is_source & (priority < self.pivot.0);
            self.pivot = select_unpredictable(is_first, (priority, member.position), self.pivot);
            self.has_target |= is_target;
            self.least = self.least.min(member.offsets.least);
            self.greatest = self.greatest.max(member.offsets.greatest);
        }
        self.count += members.len();
        let sample = |quarters| Member::unpack(&members[quarters * members.len() / 4]).position;
        self.samples = [sample(1), sample(2), sample(3)];
    }

    /// Adds the survey of other members of the group.
    pub(super) fn merge(&mut self, other: Self) {
        *self = Self {
            count: self.count + other.count,
            has_target: self.has_target | other.has_target,
            pivot: self.pivot.min(other.pivot),
            least: self.least.min(other.least),
            greatest: self.greatest.max(other.greatest),
            ..if other.count > self.count { other } else { *self }
        };
    }

    /// The position of the first source so far.
    pub(super) fn pivot(&self) -> Option<usize> {
        (self.pivot.0 < usize::MAX).then_some(self.pivot.1)
    }

    /// `None` if the group lacks a source or a target.
    #[inline(always)]
    pub(super) fn into_split<'a, S: Symbol>(
        self,
        pass: &Pass<S>,
        texts: Texts<'a, S>,
    ) -> Option<Split<'a, S>> {
        let Self { key, least, greatest, pivot: (priority, position), .. } = self;
        let Pass { rule, question, .. } = pass;
        if !self.has_target || priority == usize::MAX {
            return None;
        }
        let around = texts.around_in_extent(position);
        let is_near = |&other: &usize| {
            let (before, after) = texts.around(other);
            let left = agree_behind(before, around.0, greatest);
            let right = || agree_ahead(after, around.1, rule.window - least);
            other != position && left + right() + (greatest - least) / 2 >= rule.window
        };
        let may_halve = self.count >= FEWEST_HALVED && least < greatest && greatest <= rule.slack();
        let is_due = key.splits() >= FIRST_PIVOTS && key.splits().is_multiple_of(2);
        if may_halve
            && ((is_due && question.pivots != Pivots::Random) || !self.samples.iter().any(is_near))
        {
            let half = |least, greatest| Half {
                offsets: Offsets { least, greatest },
                shared: GramHasher::new(rule.window - (greatest - least), key.0 ^ rule.seed),
            };
            let middle = least.midpoint(greatest);
            return Some(Split::Halve([half(least, middle), half(middle + 1, greatest)]));
        }
        Some(Split::Compare(Pivot { position, around, holders: Holders::default() }))
    }
}

pub(super) enum Split<'a, S> {
    Compare(Pivot<'a, S>),
    Halve([Half; 2]),
}

pub(crate) struct Pivot<'a, S> {
    pub(super) position: usize,
    pub(super) around: Around<'a, S>,
    pub(super) holders: Holders,
}

pub(super) struct Half {
    offsets: Offsets,
    shared: GramHasher,
}

impl<S: Symbol> Split<'_, S> {
    /// Divides the windows of as many members as `queue` has room for. Those that equal the pivot's
    /// are linked to it, and the others are passed on.
    #[inline(always)]
    pub(super) fn apply(&mut self, queue: &mut Queue<S>, links: &mut Linker<S>) {
        match self {
            Self::Compare(pivot) => (links.pass.question.compare)(pivot, queue, links),
            Self::Halve(halves) => halve(halves, queue, links.pass),
        }
    }

    #[inline(always)]
    pub(super) fn finish(&self, links: &mut Linker<S>) {
        if let Self::Compare(pivot) = self {
            pivot.holders.link(pivot.position, links);
            links.count_votes(pivot.position);
        }
    }
}

fn halve<S: Symbol>(halves: &[Half; 2], queue: &mut Queue<S>, pass: &Pass<S>) {
    while let Some(member) = queue.pop(pass) {
        for &Half { offsets: half, ref shared } in halves {
            if let Some(Offsets { least, greatest }) = member.offsets.shared_with(half) {
                let hash = shared.hash(queue.texts.starting_before(member.position, half.least), 0);
                queue.pass_on(
                    member,
                    member.key.after_split(half.least, hash),
                    least..greatest + 1,
                );
            }
        }
    }
}

/// The members that a split has yet to take, and those that it has made for smaller groups.
pub(crate) struct Queue<'a, 't, S> {
    pub(super) texts: Texts<'t, S>,
    pub(super) waiting: &'a [Packed],
    /// The first `made` of these are filled.
    pub(super) room: &'a mut [Packed],
    pub(super) made: usize,
}

impl<S: Symbol> Queue<'_, '_, S> {
    /// The next member, if there is room for the two that it may turn into.
    #[inline(always)]
    pub(super) fn pop(&mut self, pass: &Pass<S>) -> Option<Member> {
        self.room.get(self.made + 1)?;
        if let Some(ahead) = self.waiting.get(LEAD).filter(|_| self.texts.excerpts.is_none()) {
            pass.prefetch(Member::unpack(ahead).position);
        }
        self.waiting.split_off_first().map(Member::unpack)
    }

    /// Passes on the windows of `member` that hold a mismatch with the pivot. Those with the one on
    /// the left go to one group, and those at the offsets `on_right` to another.
    #[inline(always)]
    pub(super) fn pass_on_mismatches(
        &mut self,
        member: Member,
        (before, after): Around<S>,
        Widths { left, right }: Widths,
        on_right: Range<usize>,
    ) {
        let Member { key, offsets, .. } = member;
        let symbol = |text: &[S], index: usize| text.get(index).map_or(0, |symbol| symbol.to_u64());
        let left_key =
            key.after_split(2 * left, symbol(before, before.len().wrapping_sub(left + 1)));
        self.pass_on(member, left_key, offsets.least.max(left + 1)..offsets.greatest + 1);
        self.pass_on(member, key.after_split(2 * right + 1, symbol(after, right)), on_right);
    }

    #[inline(always)]
    fn pass_on(&mut self, member: Member, key: Key, Range { start, end }: Range<usize>) {
        let offsets = Offsets { least: start, greatest: end.wrapping_sub(1) };
        // Whether there are any windows is unpredictable, so it is not branched on.
        self.room[self.made] = Member { key, offsets, ..member }.pack();
        self.made += usize::from(start < end);
    }
}
