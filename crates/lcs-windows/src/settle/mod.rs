//! The second phase: turning each bucket of anchors into [links](link).
//!
//! The bucket is sorted by hash. Most anchors are alone with theirs, so their windows have no copy. Two
//! or three with one hash are simply linked in pairs. More would give too many pairs, so they form a
//! [`group`], which is [`split`] until no two members are left together.
//!
//! The groups that a split makes wait on a stack in memory. What does not fit there is postponed to a
//! bucket of its own, which is sorted again afterwards. If the text must be read in order, every group
//! waits until its text has been [`carried`] to it. A [`large`] group is split as it is read, by all
//! threads together if they would otherwise wait for one.

mod carried;
mod group;
mod large;
pub(crate) mod link;
mod linker;
pub(crate) mod matches;
mod split;
pub(crate) mod stretches;
mod votes;

use std::sync::Mutex;

use group::Member;
pub(crate) use group::Packed;
use lcs_runtime::mix;
use lcs_runtime::spill::{Buckets, Chain, Dealer, Memory, Part, Reading, Wanted, drain, sort_into};
use link::{PRESUMED, UNCOMPARED};
pub(crate) use linker::Linker;
pub(crate) use split::{Pivot, Queue};
use split::{Split, Survey};
use votes::Votes;

use crate::Symbol;
use crate::round::{Pass, Step};
use crate::select::fingerprint::{FINGERPRINT_BITS, drop_copies};
use crate::text::Texts;

/// How many anchors ahead the text is prefetched.
const LEAD: usize = 24;

impl<S: Symbol> Pass<'_, S> {
    pub(crate) fn settle(&self, memory: &mut Memory, anchors: &Buckets, links: &Buckets) {
        let (requests, members) = (&Buckets::default(), &Buckets::default());
        if self.most_carried.is_some() {
            self.settle_anchors(memory, anchors, links, Later::Requests(requests));
            self.fetch_excerpts(memory, requests, members);
        } else {
            self.settle_anchors(memory, anchors, links, Later::Members(members));
        }
        self.settle_members(memory, members, links);
    }

    /// Settles the groups that one thread can settle now, and leaves the others for `later`.
    pub(crate) fn settle_anchors(
        &self,
        memory: &mut Memory,
        anchors: &Buckets,
        links: &Buckets,
        later: Later,
    ) {
        self.postpone_largest(memory, anchors, links, later);
        let later = matches!(later, Later::Requests(_)).then_some(later);
        self.on_buckets(Step::Settle, memory, anchors, &|next, blocks, area| {
            let waiting = &Buckets::default();
            let (mut settler, area) = Settler::new(self, (links, blocks), later, waiting, area);
            while let Some(anchors) = next() {
                settler.settle(anchors, area);
            }
        });
    }

    /// Settles the groups that were left for later.
    pub(crate) fn settle_members(&self, memory: &mut Memory, members: &Buckets, links: &Buckets) {
        let mut step = Step::SettleMembers;
        while members.sizes().iter().any(|&words| words > 0) && self.store.goes_on() {
            let rest = Buckets::default();
            self.split_largest(memory, members, links, &rest);
            self.on_buckets(step, memory, members, &|next, blocks, area| {
                let waiting = &Buckets::default();
                let (mut settler, area) = Settler::new(self, (links, blocks), None, waiting, area);
                while let Some(members) = next() {
                    settler.settle_waiting(members, area);
                }
            });
            members.refill(rest);
            step = Step::SettleRest;
        }
    }

    /// The words of an anchor's record, and the low bits of the first that are no part of its hash.
    pub(crate) fn anchor_shape(&self) -> (usize, u32) {
        match (self.presumes, self.format.is_wide()) {
            (true, _) => (2, FINGERPRINT_BITS),
            (false, true) => (2, 0),
            (false, false) => (1, self.format.hash_shift),
        }
    }
}

/// Where groups go that are left for a later step.
#[derive(Clone, Copy)]
pub(crate) enum Later<'a> {
    /// Their members, by their keys.
    Members(&'a Buckets),
    /// Their anchors, by their positions, so that text can be carried to them.
    Requests(&'a Buckets),
}

struct Settler<'a, S> {
    pass: &'a Pass<'a, S>,
    links: Linker<'a, S>,
    /// A group with fewer members cannot make a window count.
    fewest: usize,
    /// The buckets that `postponed` fills, and their number.
    waiting: &'a Buckets,
    spread: usize,
    postponed: Dealer<'a, 4>,
    requests: Option<Dealer<'a, 2>>,
}

impl<'a, S: Symbol> Settler<'a, S> {
    /// What it postpones is for `later`, or else goes to the first of its `own` buckets. Also returns
    /// what is left of `area`.
    fn new(
        pass: &'a Pass<S>,
        (links, blocks): (&'a Buckets, &'a mut [u64]),
        later: Option<Later<'a>>,
        own: &'a Buckets,
        mut area: &'a mut [u64],
    ) -> (Self, &'a mut [u64]) {
        let (store, quorum) = (pass.store, pass.question.quorum);
        let mut take = |blocks: usize| {
            let taken;
            (taken, area) = std::mem::take(&mut area).split_at_mut(blocks * store.block_words);
            taken
        };
        let (waiting, spread, requests) = match later {
            // Blocks for all buckets would leave too little room for excerpts.
            Some(Later::Members(members)) => (members, store.buckets.div_ceil(2), None),
            Some(Later::Requests(requests)) => (own, 1, Some(requests)),
            None => (own, 1, None),
        };
        let quorum_now = quorum.filter(|_| requests.is_none());
        let votes = quorum_now.map(|quorum| Votes::new(pass, quorum, take(votes::BLOCKS)));
        let settler = Self {
            pass,
            links: Linker { pass, dealer: Dealer::new(store, links, blocks), votes },
            fewest: quorum.map_or(2, |quorum| quorum.at_least),
            waiting,
            spread,
            postponed: Dealer::new(store, waiting, take(spread)),
            requests: requests.map(|requests| Dealer::new(store, requests, take(store.buckets))),
        };
        (settler, area)
    }

    fn settle(&mut self, anchors: Chain, area: &mut [u64]) {
        let format = self.pass.format;
        match self.pass.anchor_shape() {
            (1, shift) => {
                self.settle_bucket::<1>(anchors, shift, area, |_, all| all.as_flattened_mut())
            }
            (_, shift) => self.settle_bucket::<2>(anchors, shift, area, |settler, wide| {
                format.narrow(settler.without_copies(wide))
            }),
        }
        self.postponed.flush();
        self.settle_waiting(self.waiting.take(0), area);
    }

    /// Settles a bucket of `members`, and all that this postpones.
    fn settle_waiting(&mut self, mut members: Chain, area: &mut [u64]) {
        let Pass { text, store, .. } = *self.pass;
        while members.words > 0 && store.goes_on() {
            if self.pass.most_carried.is_some() {
                self.settle_parcels(members, area);
            } else {
                drain(store, members, 0, Wanted::Repeated, area, &mut |part, spare| match part {
                    Part::<4>::Sorted(members) => {
                        let members = grouped(members, 0, |_| true);
                        spare[..4 * members.len()].copy_from_slice(members.as_flattened());
                        let stack = spare.as_chunks_mut().0;
                        self.settle_stack(stack, members.len(), Texts::in_place(text));
                    }
                    Part::Equal(group) => self.split_alone(group, spare),
                });
            }
            self.postponed.flush();
            members = self.waiting.take(0);
        }
    }

    /// `narrow` makes anchors of one word from sorted records.
    fn settle_bucket<const WIDTH: usize>(
        &mut self,
        anchors: Chain,
        shift: u32,
        area: &mut [u64],
        narrow: impl for<'r> Fn(&mut Self, &'r mut [[u64; WIDTH]]) -> &'r mut [u64],
    ) {
        let store = self.pass.store;
        drain(store, anchors, shift, Wanted::Repeated, area, &mut |part, spare| match part {
            Part::Sorted(records) => {
                let anchors = narrow(self, records);
                self.settle_anchors(anchors, spare.as_chunks_mut().0);
            }
            Part::Equal(anchors) => self.postpone_all(&anchors.into(), spare),
        });
    }

    /// Puts off the groups of `anchors`, which other threads may be reading too.
    fn postpone_all(&mut self, anchors: &Mutex<Chain>, area: &mut [u64]) {
        let (store, (width, shift)) = (self.pass.store, self.pass.anchor_shape());
        loop {
            let mut filled = 0;
            while filled + store.block_words <= area.len()
                && let Some(words) = store.take_block(anchors, Reading::Frees, &mut area[filled..])
            {
                filled += words;
            }
            if filled == 0 {
                return;
            }
            // Any earlier copy will do, so a huge group can lose its copies a part at a time.
            if self.pass.presumes {
                let records = area[..filled].as_chunks_mut().0;
                records.sort_unstable_by_key(|&[first, _]| first >> shift);
                filled = self.without_copies(records).as_flattened().len();
            }
            for record in area[..filled].chunks_exact(width) {
                self.postpone(&record[width - 1..], record[0] >> shift);
            }
        }
    }

    /// Links each target that has the fingerprint of a source to that, and returns the other records.
    fn without_copies<'r>(&mut self, records: &'r mut [[u64; 2]]) -> &'r mut [[u64; 2]] {
        let pass = self.pass;
        if !pass.presumes {
            return records;
        }
        let kept = drop_copies(pass.format, records, |copy, earliest, is_first_copy| {
            let is_dropped = pass.may_link(copy, earliest);
            if is_dropped {
                self.links.add(copy, earliest, PRESUMED);
                if is_first_copy && pass.may_link(earliest, copy) {
                    self.links.add(earliest, copy, UNCOMPARED);
                }
            }
            is_dropped
        });
        &mut records[..kept]
    }

    /// Settles `anchors`, which are sorted by hash.
    fn settle_anchors(&mut self, anchors: &mut [u64], stack: &mut [Packed]) {
        let pass @ Pass { format, question, .. } = self.pass;
        let anchors = grouped::<1>(anchors.as_chunks_mut().0, format.hash_shift, |group| {
            let positions = group.iter().map(|&[anchor]| format.position(anchor));
            if group.len() <= question.most_linked && pass.needs_no_votes(positions.clone()) {
                self.link_unread(group.as_flattened());
                return false;
            }
            group.len() >= self.fewest && pass.has_source_and_target(positions)
        });
        let anchors = anchors.as_flattened();
        let groups = anchors.chunk_by(|x, y| (x ^ y) >> format.hash_shift == 0);
        if self.requests.is_some() {
            return groups.for_each(|group| self.postpone(group, group[0]));
        }
        let (mut done, mut fetched) = (0, 0);
        for group in groups {
            // Small groups are many, so the loads must run ahead across them.
            let wanted = anchors.len().min(done + LEAD);
            let upcoming = &anchors[fetched.max(done)..wanted];
            upcoming.iter().for_each(|&next| pass.prefetch(format.position(next)));
            (done, fetched) = (done + group.len(), wanted);
            if question.sources.len() * group.len() > stack.len() {
                self.postpone(group, group[0]);
                continue;
            }
            let mut len = 0;
            for_each_member(pass, group, group[0], |member| {
                (stack[len], len) = (member.pack(), len + 1)
            });
            self.settle_stack(stack, len, Texts::in_place(pass.text));
        }
    }

    /// Links all pairs of a few anchors with one hash, without reading the text.
    #[inline(always)]
    fn link_unread(&mut self, anchors: &[u64]) {
        let format = self.pass.format;
        for (index, &x) in anchors.iter().enumerate() {
            for &y in &anchors[..index] {
                if format.offsets(x).shared_with(format.offsets(y)).is_some() || format.ends_run(x)
                {
                    self.links.add_pair(format.position(x), format.position(y), UNCOMPARED);
                }
            }
        }
    }

    /// Puts off some anchors of the group that has this `name`.
    fn postpone(&mut self, anchors: &[u64], name: u64) {
        let pass @ Pass { format, .. } = self.pass;
        let Some(dealer) = &mut self.requests else {
            return for_each_member(pass, anchors, name, |member| {
                self.postponed.push(member.key.bucket(self.spread), member.pack())
            });
        };
        dealer.extend(anchors.iter().filter_map(|&anchor| {
            let bucket = pass.requests.bucket(format.position(anchor))?;
            Some((bucket, format.request(anchor, mix(name, 0))))
        }));
    }

    /// Settles the first `len` members of `stack`, among which each group lies together.
    fn settle_stack(&mut self, stack: &mut [Packed], mut len: usize, texts: Texts<S>) {
        let pass = self.pass;
        while len > 0 && pass.store.goes_on() {
            let (held, free) = stack.split_at_mut(len);
            let key = |member| Member::unpack(member).key;
            let top = key(&held[len - 1]);
            len = held.iter().rposition(|member| key(member) != top).map_or(0, |other| other + 1);
            let group = &held[len..];
            let positions = group.iter().map(|member| Member::unpack(member).position);
            if group.len() < self.fewest {
                continue;
            } else if group.len() <= pass.question.most_paired && pass.needs_no_votes(positions) {
                (pass.question.link_pairs)(group, texts, &mut self.links);
                continue;
            }
            let mut survey = Survey::new();
            survey.add(pass, group);
            let Some(split) = &mut survey.into_split(pass, texts) else { continue };
            let mut queue = Queue { texts, waiting: group, room: free, made: 0 };
            split.apply(&mut queue, &mut self.links);
            if !queue.waiting.is_empty() {
                // A smaller group must stay together, so once some of them are postponed, all are.
                self.postpone_made(&mut queue);
                self.split_and_postpone(split, queue.waiting, texts);
            }
            split.finish(&mut self.links);
            let made = queue.made;
            let first_free = held.len();
            let sorted = sort(free, made);
            let kept = grouped(&mut free[sorted..][..made], 0, |_| true).len();
            stack.copy_within(first_free + sorted..first_free + sorted + kept, len);
            len += kept;
        }
    }

    fn postpone_made(&mut self, queue: &mut Queue<S>) {
        let made = &queue.room[..std::mem::take(&mut queue.made)];
        self.postpone_members(made, queue.texts);
    }

    fn postpone_members(&mut self, members: &[Packed], texts: Texts<S>) {
        let (dealer, spread) = (&mut self.postponed, self.spread);
        let bucket = |member: &Packed| Member::unpack(member).key.bucket(spread);
        let Some(excerpts) = texts.excerpts else {
            return dealer.extend(members.iter().map(|member| (bucket(member), *member)));
        };
        for member in members {
            let unpacked = Member::unpack(member);
            carried::send(dealer, bucket(member), unpacked, excerpts(unpacked.position));
        }
    }

    #[inline(never)]
    fn split_and_postpone(&mut self, split: &mut Split<S>, members: &[Packed], texts: Texts<S>) {
        let mut queue =
            Queue { texts, waiting: members, room: &mut [Packed::default(); 16], made: 0 };
        while !queue.waiting.is_empty() {
            split.apply(&mut queue, &mut self.links);
            self.postpone_made(&mut queue);
        }
    }
}

/// Makes a group of `anchors` for each kind of sources that the question has.
#[inline(always)]
fn for_each_member<S: Symbol>(
    pass: &Pass<S>,
    anchors: &[u64],
    group: u64,
    mut visit: impl FnMut(Member),
) {
    for &sources in pass.question.sources {
        anchors
            .iter()
            .filter_map(|&anchor| Member::new(pass, anchor, group, sources))
            .for_each(&mut visit);
    }
}

/// Sorts the first `len` of `members` by key, and returns where they now start.
#[inline(always)]
fn sort(members: &mut [Packed], len: usize) -> usize {
    let (unsorted, rest) = members.split_at_mut(len);
    if len < 64 || rest.len() < 2 * len {
        unsorted.sort_unstable_by_key(|&[key, ..]| key);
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
