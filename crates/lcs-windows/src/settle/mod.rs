//! The second phase: turning each bucket of anchors into [links](link).
//!
//! The bucket is sorted by hash. Most anchors are alone with theirs, so their windows have no copy. Two
//! or three with one hash are simply linked in pairs. More would give too many pairs, so they form a
//! [`group`], which is [`split`] until no two members are left together.
//!
//! The groups that a split makes wait on a stack in memory. What does not fit there is postponed to a
//! bucket of its own, which is sorted again afterwards. If the text must be read in order, every group
//! waits until its text has been [`carried`] to it.

mod carried;
mod group;
pub(crate) mod link;
mod linker;
pub(crate) mod matches;
mod split;
pub(crate) mod stretches;
mod votes;

use group::Member;
pub(crate) use group::Packed;
use lcs_runtime::mix;
use lcs_runtime::spill::{Buckets, Chain, Dealer, Memory, Part, Wanted, drain, sort_into};
use link::{PRESUMED, UNCOMPARED};
pub(crate) use linker::Linker;
pub(crate) use split::{Pivot, Queue};
use split::{Split, Survey};
use votes::Votes;

use crate::Symbol;
use crate::confirm::Division;
use crate::round::{Filled, Pass, Step};
use crate::select::fingerprint::{FINGERPRINT_BITS, drop_copies};
use crate::text::Texts;

/// How many anchors ahead the text is prefetched.
const LEAD: usize = 24;

impl<S: Symbol> Pass<'_, S> {
    pub(crate) fn settle(&self, memory: &mut Memory, anchors: &dyn Filled, links: &Buckets) {
        let requests = &Buckets::default();
        let if_carrying = self.most_carried.map(|_| requests);
        self.on_buckets(Step::Settle, memory, anchors, &|next, blocks, area| {
            let waiting = &Buckets::default();
            let (mut settler, area) =
                Settler::new(self, (links, blocks), if_carrying, waiting, area);
            while let Some(anchors) = next() {
                settler.settle(anchors, area);
            }
        });
        if let Some(requests) = if_carrying {
            self.settle_carried(memory, requests, links);
        }
    }
}

struct Settler<'a, S> {
    pass: &'a Pass<'a, S>,
    links: Linker<'a, S>,
    /// A group with fewer members cannot make a window count.
    fewest: usize,
    /// The bucket that `postponed` fills.
    waiting: &'a Buckets<1>,
    postponed: Dealer<'a, 4, 1>,
    /// Takes the anchors whose text is to be carried, by their positions.
    requests: Option<(Dealer<'a, 2>, Division)>,
}

impl<'a, S: Symbol> Settler<'a, S> {
    /// Also returns what is left of `area`.
    fn new(
        pass: &'a Pass<S>,
        (links, blocks): (&'a Buckets, &'a mut [u64]),
        requests: Option<&'a Buckets>,
        waiting: &'a Buckets<1>,
        mut area: &'a mut [u64],
    ) -> (Self, &'a mut [u64]) {
        let (store, quorum) = (pass.store, pass.question.quorum);
        let mut take = |blocks: usize| {
            let taken;
            (taken, area) = std::mem::take(&mut area).split_at_mut(blocks * store.block_words);
            taken
        };
        let votes = quorum.map(|quorum| Votes::new(pass, quorum, take(8)));
        let settler = Self {
            pass,
            links: Linker { pass, dealer: Dealer::new(store, links, blocks), votes },
            fewest: quorum.map_or(2, |quorum| quorum.at_least),
            waiting,
            postponed: Dealer::new(store, waiting, take(1)),
            requests: requests.map(|requests| {
                let by_position = Division::new(0..pass.positions, 1, store.buckets);
                (Dealer::new(store, requests, take(store.buckets)), by_position)
            }),
        };
        (settler, area)
    }

    fn settle(&mut self, anchors: Chain, area: &mut [u64]) {
        let Pass { text, store, format, .. } = *self.pass;
        if self.pass.presumes {
            self.settle_fingerprinted(anchors, area);
        } else if format.is_wide() {
            self.settle_bucket::<2>(anchors, 0, area, &|wide| format.narrow(wide));
        } else {
            self.settle_bucket::<1>(anchors, format.hash_shift, area, &<[_]>::as_flattened_mut);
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
                    self.settle_stack(
                        spare.as_chunks_mut().0,
                        members.len(),
                        Texts::in_place(text),
                    );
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
        let store = self.pass.store;
        drain(store, anchors, shift, Wanted::Repeated, area, &mut |part, spare| match part {
            Part::Sorted(records) => self.settle_anchors(narrow(records), spare.as_chunks_mut().0),
            Part::Equal(mut chain) => {
                let mut first = None;
                while let Some(words) = store.pop(&mut chain, spare) {
                    for record in spare[..words].chunks_exact(WIDTH) {
                        self.postpone(
                            &record[WIDTH - 1..],
                            *first.get_or_insert(record[WIDTH - 1]),
                        );
                    }
                }
            }
        });
    }

    fn settle_fingerprinted(&mut self, anchors: Chain, area: &mut [u64]) {
        let Pass { store, format, .. } = *self.pass;
        drain(store, anchors, FINGERPRINT_BITS, Wanted::Repeated, area, &mut |part, spare| {
            match part {
                Part::Sorted(records) => {
                    let anchors = format.narrow(self.without_copies(records));
                    self.settle_anchors(anchors, spare.as_chunks_mut().0);
                }
                // Any earlier copy will do, so a huge group can lose its copies a part at a time.
                Part::Equal(mut chain) => {
                    let (mut filled, mut first) = (0, None);
                    while let Some(words) = store.pop(&mut chain, &mut spare[filled..]) {
                        filled += words;
                        if chain.words == 0 || filled + store.block_words > spare.len() {
                            let records = spare[..std::mem::take(&mut filled)].as_chunks_mut().0;
                            let anchors = format.narrow(self.without_copies(records));
                            self.postpone(anchors, *first.get_or_insert(anchors[0]));
                        }
                    }
                }
            }
        });
    }

    /// Links each target that has the fingerprint of a source to that, and returns the other records.
    fn without_copies<'r>(&mut self, records: &'r mut [[u64; 2]]) -> &'r mut [[u64; 2]] {
        let pass = self.pass;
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
            if group.len() <= question.most_linked {
                self.link_unread(group.as_flattened());
                return false;
            }
            let positions = group.iter().map(|&[anchor]| format.position(anchor));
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

    /// Puts off some anchors of the group that is named after the anchor `first`.
    fn postpone(&mut self, anchors: &[u64], first: u64) {
        let pass @ Pass { format, .. } = self.pass;
        let Some((dealer, by_position)) = &mut self.requests else {
            return for_each_member(pass, anchors, first, |member| {
                self.postponed.push(0, member.pack())
            });
        };
        dealer.extend(anchors.iter().filter_map(|&anchor| {
            Some((
                by_position.bucket(format.position(anchor))?,
                format.request(anchor, mix(first, 0)),
            ))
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
            if group.len() < self.fewest {
                continue;
            } else if group.len() <= pass.question.most_paired {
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
        let Some(excerpts) = queue.texts.excerpts else {
            return self.postponed.extend(made.iter().map(|&member| (0, member)));
        };
        for member in made.iter().map(Member::unpack) {
            carried::send(&mut self.postponed, 0, member, excerpts(member.position));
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

    /// Splits a group that is too large for memory, once.
    fn settle_chain(&mut self, mut chain: Chain, block: &mut [u64]) {
        let pass @ Pass { store, .. } = self.pass;
        let mut unread = chain;
        let mut survey = Survey::new();
        while let Some(words) = store.peek(&mut unread, block) {
            survey.add(pass, block[..words].as_chunks().0);
        }
        let texts = Texts::in_place(pass.text);
        let mut split = survey.into_split(pass, texts);
        while let Some(words) = store.pop(&mut chain, block) {
            if let Some(split) = split.as_mut().filter(|_| store.goes_on()) {
                self.split_and_postpone(split, block[..words].as_chunks().0, texts);
            }
        }
        if let Some(split) = split {
            split.finish(&mut self.links);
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
