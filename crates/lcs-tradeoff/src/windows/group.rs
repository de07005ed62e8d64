//! One step in finding, among anchors with the same gram, those whose windows are equal.
//!
//! A *group* is anchors whose windows may be equal, and each *member* stands for some of the windows
//! that hold its gram. The member that comes first in the text is the *pivot*, and is compared with
//! the others:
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
//! A bad order of pivots could take a step for every offset. So large groups also halve their range
//! of offsets, and split by a hash of the text that all windows of a half hold. A window then passes
//! through O(log N) large groups. Hashes only ever separate windows that differ.

use std::cmp::Reverse;

use stringology_core::{common_prefix, common_suffix};

use super::goal::Sources;
use super::plan::Plan;
use crate::Symbol;
use crate::fingerprint::{GramHasher, mix};

/// `[key, position, least offset, greatest offset]`: the windows that start so far before an anchor.
/// The members of a group have the same key.
pub(super) type Member = [u64; 4];

/// The lowest bit of a key holds the group's [`Sources`], and the next ones count its steps.
const STEP: u64 = 2;
const FLAGS: u64 = 0xff;

/// Smaller groups always take a pivot.
const FEWEST_HALVED: usize = 24;
/// The pivots that a large group takes before it first halves its offsets.
const FIRST_PIVOTS: u64 = 4;

/// An anchor from round 1 with all its windows, if it has any and belongs in such a group.
#[inline(always)]
pub(super) fn member<S: Symbol>(plan: &Plan<S>, anchor: u64, sources: Sources) -> Option<Member> {
    let position = plan.position(anchor);
    if sources == Sources::Targets && position >= plan.text.len {
        return None;
    }
    let extent = plan.text.extent(position).range;
    let least = plan.rule.window.saturating_sub(extent.end - position);
    let greatest = plan.rule.slack().min(position - extent.start);
    let key = mix(anchor >> plan.position_bits, 0) & !FLAGS | sources as u64;
    (least <= greatest).then_some([key, position as u64, least as u64, greatest as u64])
}

/// What a first look at the members of a group tells, without reading the text.
pub(super) struct Survey {
    key: u64,
    count: usize,
    has_target: bool,
    /// The rank and the position of the first source.
    pivot: (usize, usize),
    least: usize,
    greatest: usize,
}

impl Survey {
    pub(super) fn new() -> Self {
        let (key, count, pivot) = (0, 0, (usize::MAX, 0));
        Self { key, count, has_target: false, pivot, least: usize::MAX, greatest: 0 }
    }

    #[inline(always)]
    pub(super) fn add<S: Symbol>(&mut self, plan: &Plan<S>, members: &[Member]) {
        for &[key, position, least, greatest] in members {
            let position = position as usize;
            let is_target = plan.text.targets().contains(&position);
            if !is_target || key & 1 == Sources::Targets as u64 {
                self.pivot = self.pivot.min((plan.text.rank(position, 1), position));
            }
            (self.key, self.has_target) = (key, self.has_target | is_target);
            self.least = self.least.min(least as usize);
            self.greatest = self.greatest.max(greatest as usize);
        }
        self.count += members.len();
    }

    /// `None` if the group lacks a source or a target.
    #[inline(always)]
    pub(super) fn into_step<'a, S: Symbol>(self, plan: &'a Plan<S>) -> Option<Step<'a, S>> {
        let Self { key, least, greatest, pivot: (rank, pivot), .. } = self;
        if !self.has_target || rank == usize::MAX {
            return None;
        }
        let steps = (key & FLAGS) / STEP;
        let halves =
            self.count >= FEWEST_HALVED && steps >= FIRST_PIVOTS && steps.is_multiple_of(2);
        let method = if halves && least < greatest {
            let middle = least.midpoint(greatest);
            Method::Halve([(least, middle), (middle + 1, greatest)].map(|(least, greatest)| {
                let shared =
                    GramHasher::new(plan.rule.window - (greatest - least), key ^ plan.seed);
                Half { least, greatest, shared }
            }))
        } else {
            let (before, after) = plan.text.extent(pivot).around(pivot);
            Method::Compare(Pivot {
                position: pivot,
                before,
                after,
                leftmost: None,
                rightmost: None,
            })
        };
        Some(Step { plan, key, method })
    }
}

pub(super) struct Step<'a, S> {
    plan: &'a Plan<'a, S>,
    key: u64,
    method: Method<'a, S>,
}

enum Method<'a, S> {
    Compare(Pivot<'a, S>),
    Halve([Half; 2]),
}

struct Pivot<'a, S> {
    position: usize,
    before: &'a [S],
    after: &'a [S],
    /// The first members to share the pivot's leftmost and its rightmost shared window, with the
    /// offsets of those. The windows between them add nothing to a stretch.
    leftmost: Option<(Reverse<usize>, usize)>,
    rightmost: Option<(usize, usize)>,
}

struct Half {
    least: usize,
    greatest: usize,
    shared: GramHasher,
}

impl<S: Symbol> Step<'_, S> {
    /// Passes the windows of `member` on: as a link from it to the pivot, or to a smaller group.
    #[inline(always)]
    pub(super) fn apply(
        &mut self,
        member: Member,
        mut link: impl FnMut(usize, usize),
        mut pass_on: impl FnMut(Member),
    ) {
        let Self { plan, key, .. } = *self;
        let [_, position, least, greatest] = member.map(|word| word as usize);
        let (window, (before, after)) = (plan.rule.window, plan.text.around(position));
        let flags = key.wrapping_add(STEP) & FLAGS;
        let mut pass_on = |what: [u64; 2], least: usize, greatest: usize| {
            let key = mix(mix(key, what[0]), what[1]) & !FLAGS | flags;
            pass_on([key, position as u64, least as u64, greatest as u64]);
        };
        let pivot = match &mut self.method {
            Method::Compare(pivot) if position == pivot.position => return,
            Method::Compare(pivot) => pivot,
            Method::Halve(halves) => {
                for half in halves {
                    let (least, greatest) = (least.max(half.least), greatest.min(half.greatest));
                    if least <= greatest {
                        let hash = half.shared.hash(plan.text.around(position - half.least).1, 0);
                        pass_on([half.least as u64, hash], least, greatest);
                    }
                }
                return;
            }
        };
        let left = common_suffix(&before[before.len() - greatest..], pivot.before);
        let right = common_prefix(&after[..window - least], pivot.after);
        if left < greatest {
            let mismatch = before[before.len() - 1 - left];
            pass_on([2 * left as u64, mismatch.to_u64()], least.max(left + 1), greatest);
        }
        // The windows from this offset on end within the equal part.
        let first_equal = window - right;
        if least < first_equal && least <= left {
            pass_on(
                [2 * right as u64 + 1, after[right].to_u64()],
                least,
                left.min(first_equal - 1),
            );
        }
        if first_equal <= left {
            link(position, pivot.position);
            if plan.goal.links_both_ways() && key & 1 == Sources::Targets as u64 {
                keep_least(&mut pivot.leftmost, (Reverse(left), position));
                keep_least(&mut pivot.rightmost, (first_equal, position));
            }
        }
    }

    /// Links the pivot to its copies, if the first copy counts too.
    #[inline(always)]
    pub(super) fn finish(self, mut link: impl FnMut(usize, usize)) {
        if let Method::Compare(Pivot {
            position,
            leftmost: Some((_, first)),
            rightmost: Some((_, last)),
            ..
        }) = self.method
        {
            link(position, first);
            if last != first {
                link(position, last);
            }
        }
    }
}

fn keep_least<T: Ord + Copy>(least: &mut Option<T>, other: T) {
    *least = Some(least.map_or(other, |least| least.min(other)));
}
