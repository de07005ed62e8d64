//! One step in finding, among anchors with the same gram, those whose windows are equal.
//!
//! A *group* is a set of anchors whose windows may be equal. Each *member* is one anchor, with a
//! range of the windows that hold its gram. The member that comes first in the text is the *pivot*,
//! and is compared with the others:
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
//! A pivot achieves little if it is unlike the others, and a bad order of pivots could take a step
//! for every offset. In both cases a large group *halves* instead: it splits its range of offsets
//! into a lower and an upper half. The windows at the offsets of one half all overlap in a
//! substring that is longer than the gram, so the members are regrouped by a hash of that
//! substring. A window thus passes through O(log N) large groups. Hashes only ever separate windows
//! that differ.

use std::cmp::Reverse;
use std::hint::select_unpredictable;
use std::ops::Range;

use super::compare::{agree_ahead, agree_behind};
use super::goal::{Ask, Sources};
use super::link::UNCOMPARED;
use super::plan::Plan;
use super::utf8::tail_len;
use crate::Symbol;
use crate::fingerprint::{GramHasher, mix};

/// `[key, position, least offset, greatest offset]`: the windows that start between those two
/// distances before the anchor at `position`. The members of a group have the same key.
pub(super) type Member = [u64; 4];

/// The lowest two bits of a key hold the group's [`Sources`], and the next ones count its steps.
const STEP: u64 = 4;
const FLAGS: u64 = 0xff;

/// Smaller groups always take a pivot.
const FEWEST_HALVED: usize = 24;
/// After so many steps, a large group halves its offsets at every second one.
const FIRST_PIVOTS: u64 = 4;

/// Makes a member of an anchor from round 1, with all its windows. Returns `None` if none of them
/// fits in its extent, or if the anchor takes no part in groups with these `sources`.
#[inline(always)]
pub(super) fn member<S: Symbol>(plan: &Plan<S>, anchor: u64, sources: Sources) -> Option<Member> {
    let (position, [least, greatest]) = (plan.format.position(anchor), plan.format.offsets(anchor));
    if sources == Sources::All
        && position >= plan.text.len
        && matches!(plan.goal.ask, Ask::Dedup(_))
    {
        return None;
    }
    let key = mix(anchor >> plan.format.hash_shift, 0) & !FLAGS | sources as u64;
    let extent = plan.text.extent(position).range;
    let ends_run = plan.format.ends_run(anchor);
    let [least, greatest] =
        if ends_run { [0, plan.rule.reach] } else { [least, greatest.min(plan.rule.slack())] };
    let least = least.max(plan.rule.window.saturating_sub(extent.end - position));
    let greatest = greatest.min(position - extent.start);
    (least <= greatest).then_some([key, position as u64, least as u64, greatest as u64])
}

/// Settles a small group by comparing all pairs.
#[inline(always)]
pub(super) fn compare_pairs<S: Symbol>(
    plan: &Plan<S>,
    group: &[Member],
    mut link: impl FnMut(usize, usize, Range<usize>),
) {
    for (index, x) in group.iter().enumerate() {
        for y in &group[..index] {
            let (least, greatest) = (x[2].max(y[2]) as usize, x[3].min(y[3]) as usize);
            let (x, y) = (x[1] as usize, y[1] as usize);
            let (x_counts, y_counts) = (plan.may_link(x, y), plan.may_link(y, x));
            if least > greatest || !(x_counts | y_counts) {
                continue;
            }
            if plan.goal.seeks_matches() {
                link(if x_counts { x } else { y }, if x_counts { y } else { x }, UNCOMPARED);
                continue;
            }
            let [left, right] =
                plan.agree(plan.text.around(x), plan.text.around(y), [least, greatest]);
            let equal = plan.rule.window - right..left + 1;
            if x_counts && !equal.is_empty() {
                link(x, y, equal.clone());
            }
            if y_counts && !equal.is_empty() {
                link(y, x, equal);
            }
        }
    }
}

/// The source with the least priority is the pivot. A search for matches may take any source, so it
/// uses a random order, which no fixed input can make slow.
#[inline(always)]
fn priority<S: Symbol>(plan: &Plan<S>, key: u64, position: usize) -> usize {
    if !plan.goal.seeks_matches() {
        return plan.text.rank(position, 1);
    }
    let hash = mix(mix(position as u64, plan.seed), 0) as usize;
    (if key % STEP == Sources::Others as u64 { hash } else { !hash }) / 2
}

/// What a first look at the members of a group tells, without reading the text.
pub(super) struct Survey {
    key: u64,
    count: usize,
    has_target: bool,
    /// The priority and the position of the first source.
    pivot: (usize, usize),
    least: usize,
    greatest: usize,
    /// The positions of a few members.
    samples: [usize; 3],
}

impl Survey {
    pub(super) fn new() -> Self {
        let (key, count, pivot) = (0, 0, (usize::MAX, 0));
        Self {
            key,
            count,
            has_target: false,
            pivot,
            least: usize::MAX,
            greatest: 0,
            samples: [0; _],
        }
    }

    #[inline(always)]
    pub(super) fn add<S: Symbol>(&mut self, plan: &Plan<S>, members: &[Member]) {
        for &[key, position, least, greatest] in members {
            let position = position as usize;
            let is_target = plan.text.is_target(position);
            let priority = priority(plan, key, position);
            let is_source = !is_target | (key % STEP == Sources::All as u64);
            let is_first = is_source & (priority < self.pivot.0);
            self.pivot = select_unpredictable(is_first, (priority, position), self.pivot);
            (self.key, self.has_target) = (key, self.has_target | is_target);
            self.least = self.least.min(least as usize);
            self.greatest = self.greatest.max(greatest as usize);
        }
        self.count += members.len();
        let sample = |quarters: usize| members[quarters * members.len() / 4][1] as usize;
        self.samples = [sample(1), sample(2), sample(3)];
    }

    /// `None` if the group lacks a source or a target.
    #[inline(always)]
    pub(super) fn into_step<'a, S: Symbol>(self, plan: &'a Plan<S>) -> Option<Step<'a, S>> {
        let Self { key, least, greatest, pivot: (priority, pivot), .. } = self;
        if !self.has_target || priority == usize::MAX {
            return None;
        }
        let steps = (key & FLAGS) / STEP;
        let (before, after) = plan.text.extent(pivot).around(pivot);
        let is_near = |&position: &usize| {
            let (own_before, own_after) = plan.text.around(position);
            let left =
                agree_behind(own_before, before, greatest.min(own_before.len()).min(before.len()));
            let most = (plan.rule.window - least).min(own_after.len()).min(after.len());
            position != pivot
                && left + agree_ahead(own_after, after, most) + (greatest - least) / 2
                    >= plan.rule.window
        };
        let halves = self.count >= FEWEST_HALVED
            && least < greatest
            && greatest <= plan.rule.slack()
            && ((steps >= FIRST_PIVOTS && !plan.goal.seeks_matches() && steps.is_multiple_of(2))
                || !self.samples.iter().any(is_near));
        let method = if halves {
            let middle = least.midpoint(greatest);
            Method::Halve([(least, middle), (middle + 1, greatest)].map(|(least, greatest)| {
                let shared =
                    GramHasher::new(plan.rule.window - (greatest - least), key ^ plan.seed);
                Half { least, greatest, shared }
            }))
        } else {
            Method::Compare(Pivot {
                position: pivot,
                before,
                after,
                leftmost: None,
                rightmost: None,
                deciding: None,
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
    /// Of the pivot's windows that have a copy, the leftmost and the rightmost: the offset of each,
    /// and the first member that holds it. They overlap, so the windows between them add nothing to
    /// a stretch.
    leftmost: Option<(Reverse<usize>, usize)>,
    rightmost: Option<(usize, usize)>,
    /// In [UTF-8](super::utf8), the copy that holds most from the leftmost whole character on: the
    /// start and the end of that part of the pivot, and the first member that holds it.
    deciding: Option<(usize, Reverse<usize>, usize)>,
}

struct Half {
    least: usize,
    greatest: usize,
    shared: GramHasher,
}

impl<S: Symbol> Step<'_, S> {
    /// Divides the windows of `member`. Those that equal the pivot's go to `link`, with their
    /// offsets. The others become up to two members of smaller groups, in `next`. Returns how many
    /// those are.
    #[inline(always)]
    pub(super) fn apply(
        &mut self,
        member: Member,
        next: &mut [Member; 2],
        mut link: impl FnMut(usize, usize, Range<usize>),
    ) -> usize {
        let Self { plan, key, .. } = *self;
        let [position, least, greatest] =
            [member[1] as usize, member[2] as usize, member[3] as usize];
        let (window, (before, after)) = (plan.rule.window, plan.text.around(position));
        let (flags, mut count) = (key.wrapping_add(STEP) & FLAGS, 0);
        // Whether there are any windows is unpredictable, so it is not branched on.
        let mut pass_on = |label: usize, content: u64, offsets: Range<usize>| {
            let key = mix(key.wrapping_add((label as u64) << 8), content) & !FLAGS | flags;
            next[count % 2] =
                [key, position as u64, offsets.start as u64, offsets.end.wrapping_sub(1) as u64];
            count += usize::from(offsets.start < offsets.end);
        };
        let pivot = match &mut self.method {
            Method::Compare(pivot) if position == pivot.position => return 0,
            Method::Compare(pivot) => pivot,
            Method::Halve(halves) => {
                for half in halves {
                    let offsets = least.max(half.least)..greatest.min(half.greatest) + 1;
                    if !offsets.is_empty() {
                        let hash = half.shared.hash(plan.text.around(position - half.least).1, 0);
                        pass_on(half.least, hash, offsets);
                    }
                }
                return count;
            }
        };
        let symbol = |text: &[S], index: usize| text.get(index).map_or(0, |symbol| symbol.to_u64());
        let left_symbol = |left: usize| symbol(before, before.len().wrapping_sub(left + 1));
        if plan.goal.seeks_matches() {
            // A match has no fixed length. One that starts in the equal part may be longer with another
            // source, so its start also goes on to the group with the same mismatch on the right.
            let (before, after) = plan.text.extent(position).around(position);
            let reach = plan.rule.reach.min(after.len());
            let left = agree_behind(
                before,
                pivot.before,
                (greatest + 1).min(before.len()).min(pivot.before.len()),
            );
            let right = agree_ahead(after, pivot.after, reach.min(pivot.after.len()));
            pass_on(2 * left, left_symbol(left), least.max(left + 1)..greatest + 1);
            pass_on(
                2 * right + 1,
                symbol(after, right),
                least..if right < reach { left.min(greatest) + 1 } else { 0 },
            );
            if ((least..=greatest).contains(&left) && left + right >= window)
                || right == plan.rule.reach
            {
                link(position, pivot.position, UNCOMPARED);
            }
            return count;
        }
        let [left, right] =
            plan.agree((before, after), (pivot.before, pivot.after), [least, greatest]);
        // The windows at these offsets lie within the equal part.
        let equal = window - right..left + 1;
        pass_on(2 * left, left_symbol(left), least.max(equal.end)..greatest + 1);
        pass_on(2 * right + 1, symbol(after, right), least..equal.start.min(equal.end));
        if !equal.is_empty() {
            link(position, pivot.position, equal.clone());
            if plan.goal.links_both_ways() && key % STEP == Sources::All as u64 {
                keep_least(&mut pivot.leftmost, (Reverse(left), position));
                keep_least(&mut pivot.rightmost, (equal.start, position));
                if plan.text.is_utf8 {
                    let first = pivot.position - left;
                    let start = first + tail_len(plan.text.around(first).1);
                    let end = (start + window).min(pivot.position + right);
                    keep_least(&mut pivot.deciding, (start, Reverse(end), position));
                }
            }
        }
        count
    }

    /// Links the pivot to its copies, if the first copy counts too. Returns it if it has any.
    #[inline(always)]
    pub(super) fn finish(self, mut link: impl FnMut(usize, usize)) -> Option<usize> {
        if let Method::Compare(Pivot {
            position,
            leftmost: Some((_, first)),
            rightmost: Some((_, last)),
            deciding,
            ..
        }) = self.method
        {
            link(position, first);
            if last != first {
                link(position, last);
            }
            if let Some((.., other)) = deciding.filter(|&(.., at)| at != first && at != last) {
                link(position, other);
            }
            return Some(position);
        }
        None
    }
}

fn keep_least<T: Ord + Copy>(least: &mut Option<T>, other: T) {
    *least = Some(least.map_or(other, |least| least.min(other)));
}
