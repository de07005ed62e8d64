//! Round 2: turning one bucket of anchors into links.
//!
//! The bucket is sorted by hash. Most anchors are alone with theirs, so their windows have no copy. Two
//! or three with one hash are simply linked in pairs. More would give too many pairs, so they form a
//! *group*, which takes [steps](super::group) until no two members are left together.
//!
//! The groups that a step makes wait on a stack in memory. What does not fit there is postponed to a
//! bucket of its own, which is sorted again afterwards.

use super::goal::Ask;
use super::group::{Member, Step, Survey, compare_pairs, member};
use super::link::UNCOMPARED;
use super::linker::Linker;
use super::plan::Plan;
use super::votes::Votes;
use crate::Symbol;
use crate::spill::{Buckets, Chain, Dealer, Part, Store, Wanted, drain, sort_into};

/// Up to this many anchors, round 3 compares all pairs more cheaply: it reads the text in order,
/// and one long match lets it skip every link within it.
const MOST_LINKED: usize = 3;
/// An overlap links only anchors of different sides, so as many anchors give fewer pairs.
const MOST_LINKED_IN_OVERLAP: usize = 6;
/// Up to this many members, comparing all pairs is cheaper than forming smaller groups.
const MOST_PAIRED: usize = 4;
/// How many anchors ahead the text is prefetched.
const LEAD: usize = 12;

/// Takes buckets of anchors until `next` has no more.
pub(super) fn settle<S: Symbol>(
    plan: &Plan<S>,
    store: &Store,
    next: &dyn Fn() -> Option<Chain>,
    dealer: Dealer<2>,
    area: &mut [u64],
) {
    let (waiting, (block, mut area)) = (&Buckets::new(), area.split_at_mut(store.block_words));
    let (mut votes, mut fewest) = (None, 2);
    if let Ask::Common { inputs, at_least } = plan.goal.ask {
        let own;
        (own, area) = area.split_at_mut(8 * store.block_words);
        (votes, fewest) = (Some(Votes::new(plan, store, inputs, at_least, own)), at_least);
    }
    let (links, postponed) = (Linker::new(plan, dealer, votes), Dealer::new(store, waiting, block));
    let mut settler = Settler { plan, store, links, fewest, waiting, postponed };
    while let Some(anchors) = next() {
        settler.settle(anchors, area);
    }
}

struct Settler<'a, 'd, S> {
    plan: &'a Plan<'a, S>,
    store: &'a Store<'a>,
    links: Linker<'a, 'd, S>,
    /// A group with fewer members cannot make a window count.
    fewest: usize,
    /// The bucket that `postponed` fills.
    waiting: &'a Buckets<1>,
    postponed: Dealer<'a, 4, 1>,
}

impl<S: Symbol> Settler<'_, '_, S> {
    fn settle(&mut self, anchors: Chain, area: &mut [u64]) {
        let (store, format) = (self.store, self.plan.format);
        if format.is_wide() {
            self.settle_bucket::<2>(anchors, 0, area, &|wide| format.narrow(wide));
        } else {
            self.settle_bucket::<1>(anchors, format.hash_shift, area, &|anchors| {
                anchors.as_flattened_mut()
            });
        }
        loop {
            self.postponed.flush();
            let members = self.waiting.take(0);
            if members.words == 0 || store.has_stopped() {
                return;
            }
            drain(store, members, 0, Wanted::Repeated, area, &mut |part, spare| match part {
                Part::<4>::Sorted(members) => {
                    let members = grouped(members, 0, |_| true);
                    spare[..4 * members.len()].copy_from_slice(members.as_flattened());
                    self.settle_stack(spare, members.len());
                }
                Part::Equal(chain) => self.settle_chain(chain, spare),
            });
        }
    }

    /// `narrow` makes anchors of one word from sorted records.
    fn settle_bucket<const WIDTH: usize>(
        &mut self,
        anchors: Chain,
        shift: u32,
        area: &mut [u64],
        narrow: &dyn Fn(&mut [[u64; WIDTH]]) -> &mut [u64],
    ) {
        let store = self.store;
        drain(store, anchors, shift, Wanted::Repeated, area, &mut |part, spare| match part {
            Part::Sorted(records) => self.settle_anchors(narrow(records), spare),
            Part::Equal(mut chain) => {
                while let Some(words) = store.pop(&mut chain, spare) {
                    spare[..words]
                        .as_chunks::<WIDTH>()
                        .0
                        .iter()
                        .for_each(|record| self.postpone(&record[WIDTH - 1..]));
                }
            }
        });
    }

    /// Settles `anchors`, which are sorted by hash.
    fn settle_anchors(&mut self, anchors: &mut [u64], stack: &mut [u64]) {
        let plan = self.plan;
        let most_linked = match plan.goal.ask {
            Ask::Overlap => MOST_LINKED_IN_OVERLAP,
            _ => MOST_LINKED,
        };
        let anchors = grouped::<1>(anchors.as_chunks_mut().0, plan.format.hash_shift, |group| {
            let positions = || group.iter().map(|&[anchor]| plan.format.position(anchor));
            if group.len() > most_linked || self.links.counts_inputs() {
                return group.len() >= self.fewest && plan.has_source_and_target(positions());
            }
            let ends_run = plan.format.ends_run(group[0][0]);
            for (index, &[x]) in group.iter().enumerate() {
                for &[y] in &group[..index] {
                    let (x_offsets, y_offsets) = (plan.format.offsets(x), plan.format.offsets(y));
                    let (x, y) = (plan.format.position(x), plan.format.position(y));
                    let are_apart = x_offsets[0].max(y_offsets[0]) > x_offsets[1].min(y_offsets[1]);
                    if are_apart && !ends_run {
                        continue;
                    }
                    // Sources mostly come first, and ordering the two makes the tests predictable.
                    let (first, second) = (x.min(y), x.max(y));
                    if plan.may_link(second, first) {
                        self.links.add(second, first, UNCOMPARED);
                    }
                    if plan.may_link(first, second) {
                        self.links.add(first, second, UNCOMPARED);
                    }
                }
            }
            false
        });
        let anchors = anchors.as_flattened();
        let (mut done, mut fetched) = (0, 0);
        for group in anchors.chunk_by(|x, y| (x ^ y) >> plan.format.hash_shift == 0) {
            // Small groups are many, so the loads must run ahead across them.
            let wanted = anchors.len().min(done + 2 * LEAD);
            anchors[fetched.max(done)..wanted]
                .iter()
                .for_each(|&next| plan.prefetch(plan.format.position(next)));
            (done, fetched) = (done + group.len(), wanted);
            let (members, mut len) = (stack.as_chunks_mut().0, 0);
            if plan.goal.sources().len() * group.len() > members.len() {
                self.postpone(group);
                continue;
            }
            for &sources in plan.goal.sources() {
                for member in group.iter().filter_map(|&anchor| member(plan, anchor, sources)) {
                    (members[len], len) = (member, len + 1);
                }
            }
            self.settle_stack(stack, len);
        }
    }

    fn postpone(&mut self, anchors: &[u64]) {
        for &sources in self.plan.goal.sources() {
            for member in anchors.iter().filter_map(|&anchor| member(self.plan, anchor, sources)) {
                self.postponed.push(0, member);
            }
        }
    }

    /// Settles the first `len` members of `stack`, among which each group lies together.
    fn settle_stack(&mut self, stack: &mut [u64], mut len: usize) {
        let (plan, stack) = (self.plan, stack.as_chunks_mut::<4>().0);
        while len > 0 && plan.goes_on(self.store) {
            let (held, free) = stack.split_at_mut(len);
            let key = held[len - 1][0];
            len = held.iter().rposition(|member| member[0] != key).map_or(0, |other| other + 1);
            let (group, mut survey) = (&held[len..], Survey::new());
            if group.len() < self.fewest {
                continue;
            } else if group.len() <= MOST_PAIRED && !self.links.counts_inputs() {
                compare_pairs(plan, group, |target, source, equal| {
                    self.links.add(target, source, equal)
                });
                continue;
            }
            survey.add(plan, group);
            let Some(mut step) = survey.into_step(plan) else { continue };
            let (mut fits, mut passed) = (true, 0);
            for (index, &member) in group.iter().enumerate() {
                if let Some(next) = group.get(index + 2 * LEAD) {
                    plan.prefetch(next[1] as usize);
                }
                if let Some(next) = free[passed..].first_chunk_mut().filter(|_| fits) {
                    passed += self.links.apply(&mut step, member, next);
                    continue;
                }
                // A smaller group must stay together, so once some of them are postponed, all are.
                free[..passed].iter().for_each(|&member| self.postponed.push(0, member));
                (fits, passed) = (false, 0);
                self.apply_and_postpone(&mut step, member);
            }
            self.links.finish(step);
            let first_free = held.len();
            let sorted = sort(free, passed);
            let kept = grouped(&mut free[sorted..][..passed], 0, |_| true).len();
            stack.copy_within(first_free + sorted..first_free + sorted + kept, len);
            len += kept;
        }
    }

    #[inline(never)]
    fn apply_and_postpone(&mut self, step: &mut Step<S>, member: Member) {
        let mut next = [[0; 4]; 2];
        let count = self.links.apply(step, member, &mut next);
        next[..count].iter().for_each(|&member| self.postponed.push(0, member));
    }

    /// Takes one step on a group that is too large for memory.
    fn settle_chain(&mut self, mut chain: Chain, block: &mut [u64]) {
        let (plan, store) = (self.plan, self.store);
        let (mut unread, mut survey) = (chain, Survey::new());
        while let Some(words) = store.peek(&mut unread, block) {
            survey.add(plan, block[..words].as_chunks().0);
        }
        let mut step = survey.into_step(plan);
        while let Some(words) = store.pop(&mut chain, block) {
            let Some(step) = step.as_mut().filter(|_| plan.goes_on(store)) else { continue };
            let members = block[..words].as_chunks().0;
            for (index, &member) in members.iter().enumerate() {
                if let Some(next) = members.get(index + LEAD) {
                    plan.prefetch(next[1] as usize);
                }
                self.apply_and_postpone(step, member);
            }
        }
        if let Some(step) = step {
            self.links.finish(step);
        }
    }
}

/// Sorts the first `len` of `members` by key, and returns where they now start.
#[inline(always)]
fn sort(members: &mut [Member], len: usize) -> usize {
    let (unsorted, rest) = members.split_at_mut(len);
    if len < 64 || rest.len() < 2 * len {
        unsorted.sort_unstable_by_key(|member| member[0]);
        return 0;
    }
    let (sorted, spare) = rest.split_at_mut(len);
    sort_into(unsorted, 0, sorted, spare.as_flattened_mut());
    len
}

/// Of records sorted by key, keeps the groups of two or more that `keep` accepts.
#[inline(always)]
fn grouped<const WIDTH: usize>(
    records: &mut [[u64; WIDTH]],
    shift: u32,
    mut keep: impl FnMut(&[[u64; WIDTH]]) -> bool,
) -> &[[u64; WIDTH]] {
    let (mut start, mut kept) = (0, 0);
    while start + 1 < records.len() {
        let key = records[start][0] >> shift;
        let len = records[start..].iter().take_while(|record| record[0] >> shift == key).count();
        if len > 1 && keep(&records[start..start + len]) {
            records.copy_within(start..start + len, kept);
            kept += len;
        }
        start += len;
    }
    &records[..kept]
}
