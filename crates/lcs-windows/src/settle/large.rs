//! Groups that are too large for a thread's memory, or for its share of the time.
//!
//! Such a group stays in its chain, which is read twice: to survey the members, and to
//! [split](super::split) them. Neither needs an order, so any number of threads can take its blocks. They
//! do so if one bucket has more than a thread's share of all words, and one group has most of that.

use std::sync::Mutex;

use lcs_runtime::lock;
use lcs_runtime::spill::{Buckets, Chain, Dealer, Layout, Memory, Parcel, Reading};

use super::carried::{excerpt, member};
use super::group::{Member, Packed};
use super::split::Survey;
use super::{Later, Settler};
use crate::Symbol;
use crate::round::{NANOS_PER_BUCKETED_WORD, Pass};
use crate::text::Texts;

/// One thread settles a smaller bucket before the others have woken.
const FEWEST_SHARED_WORDS: usize = 1 << 13;
/// If text is carried, a split needs the excerpts of its pivot and of three samples.
const KEPT_EXCERPTS: usize = 4;

/// The key that most records have, if any has: Boyer and Moore's majority vote.
#[derive(Clone, Copy, Default)]
struct Majority {
    key: u64,
    /// At least so many words belong to records with that key.
    lead: usize,
}

impl Majority {
    #[inline(always)]
    fn add(&mut self, other: Self) {
        let key = if other.lead > self.lead { other.key } else { self.key };
        let is_same = other.key == self.key;
        let lead = if is_same { self.lead + other.lead } else { self.lead.abs_diff(other.lead) };
        *self = Self { key, lead };
    }
}

/// A group in a chain, which may also hold members of others.
struct LargeGroup {
    /// Tells its members from those of others, if there are any.
    key: Option<u64>,
    unsurveyed: Mutex<Chain>,
    unsplit: Mutex<Chain>,
    survey: Mutex<Survey>,
    /// If text is carried, the parcels of the members that may be the pivot or a sample.
    kept: Mutex<Chain>,
    keeping: Buckets<1>,
}

impl LargeGroup {
    fn new(chain: Chain, key: Option<u64>) -> Self {
        let (kept, keeping) = Default::default();
        let survey = Survey::new().into();
        Self { key, unsurveyed: chain.into(), unsplit: chain.into(), survey, kept, keeping }
    }

    fn has(&self, member: &Packed) -> bool {
        self.key.is_none_or(|key| Member::unpack(member).key.0 == key)
    }

    /// The first reading. It is done once this has returned on all threads.
    fn survey<S: Symbol>(&self, pass: &Pass<S>, area: &mut [u64]) {
        let (store, mut survey) = (pass.store, Survey::new());
        if pass.most_carried.is_none() {
            while let Some(words) = store.take_block(&self.unsurveyed, Reading::Keeps, area) {
                let members: &[Packed] = area[..words].as_chunks().0;
                let runs = members.split(|member| !self.has(member));
                runs.filter(|run| !run.is_empty()).for_each(|run| survey.add(pass, run));
            }
            return lock(&self.survey).merge(survey);
        }
        let (spare, slots) = area.split_at_mut(store.unpacking_words(pass.excerpt_bytes()));
        let slot_words = Parcel::words(pass.excerpt_bytes());
        let (mut samples, mut count) = ([0; KEPT_EXCERPTS - 1], 0usize);
        store.unpack(&self.unsurveyed, Reading::Keeps, spare, &mut |parcel| {
            let member = member(parcel);
            if !self.has(&member.pack()) {
                return;
            }
            survey.add(pass, &[member.pack()]);
            count += 1;
            if count == 1 || survey.pivot() == Some(member.position) {
                parcel.write(&mut slots[samples.len() * slot_words..]);
            }
            // The samples lie far apart, and each is set from the first member on.
            let turn = count.is_power_of_two().then(|| count.ilog2() as usize % samples.len());
            for slot in (0..samples.len()).filter(|&slot| count == 1 || turn == Some(slot)) {
                samples[slot] = member.position;
                parcel.write(&mut slots[slot * slot_words..]);
            }
        });
        if count > 0 {
            let mut dealer = Dealer::<1, 1>::new(store, &self.keeping, spare);
            let kept = slots.chunks(slot_words).take(KEPT_EXCERPTS);
            kept.for_each(|slot| dealer.send(0, Parcel::read(slot)));
            survey.samples = samples;
            lock(&self.survey).merge(survey);
        }
    }

    /// Surveys the group, and splits it once. `run` calls its argument on one or more threads.
    fn settle<S: Symbol>(
        &self,
        pass: &Pass<S>,
        mut run: impl FnMut(&(dyn Fn(&mut Settler<S>, &mut [u64]) + Sync)),
    ) {
        run(&|_, area| self.survey(pass, area));
        *lock(&self.kept) = self.keeping.take(0);
        run(&|settler, area| self.split(settler, area));
        if pass.most_carried.is_some() {
            run(&|_, area| pass.store.unpack(&self.kept, Reading::Frees, area, &mut |_| {}));
        }
    }

    /// The second reading, which frees the chain.
    fn split<S: Symbol>(&self, settler: &mut Settler<S>, area: &mut [u64]) {
        let pass @ Pass { store, text: whole, .. } = settler.pass;
        let (survey, kept) = (*lock(&self.survey), *lock(&self.kept));
        let carries = pass.most_carried.is_some();
        let spare = if carries { store.unpacking_words(pass.excerpt_bytes()) } else { area.len() };
        let (spare, slots) = area.split_at_mut(spare);
        let slot_words = Parcel::words(pass.excerpt_bytes());
        let [first, second, third] = survey.samples;
        let wanted: [_; KEPT_EXCERPTS] = [first, second, third, survey.pivot().unwrap_or(first)];
        let slot = |anchor| Some(wanted.iter().position(|&kept| kept == anchor)? * slot_words);
        store.unpack(&kept.into(), Reading::Keeps, spare, &mut |parcel| {
            slot(member(parcel).position).into_iter().for_each(|at| parcel.write(&mut slots[at..]));
        });
        if store.has_stopped() {
            return;
        }
        let kept = |anchor| excerpt(Parcel::read(&slots[slot(anchor).unwrap_or(0)..]));
        let excerpts = carries.then_some(&kept as _);
        let mut split = survey.into_split(pass, Texts { whole, excerpts });
        let mut take = |members: &[Packed], texts: Texts<S>| {
            for run in members.chunk_by(|x, y| self.has(x) == self.has(y)) {
                match &mut split {
                    _ if !self.has(&run[0]) => settler.postpone_members(run, texts),
                    Some(split) => settler.split_and_postpone(split, run, texts),
                    None => {}
                }
            }
        };
        store.for_each_unpacked(
            &self.unsplit,
            pass.member_layout(),
            Reading::Frees,
            spare,
            &mut |words| {
                if !carries {
                    return take(words.as_chunks().0, Texts::in_place(whole));
                }
                let parcel = Parcel::read(words);
                take(
                    &[member(parcel).pack()],
                    Texts { whole, excerpts: Some(&|_| excerpt(parcel)) },
                );
            },
        );
        // Each thread links the pivot to the best holders that it saw, so the best of all are there.
        split.iter().for_each(|split| split.finish(&mut settler.links));
    }
}

impl<S: Symbol> Settler<'_, S> {
    /// Splits a group that is too large for memory, once.
    pub(super) fn split_alone(&mut self, group: Chain, area: &mut [u64]) {
        LargeGroup::new(group, None).settle(self.pass, |work| work(self, area));
    }
}

impl<S: Symbol> Pass<'_, S> {
    fn member_layout(&self) -> Layout {
        if self.most_carried.is_some() { Layout::Parcels } else { Layout::Words(4) }
    }

    /// Empties each bucket of `anchors` that would keep one thread too long, and leaves its groups for
    /// `later`.
    pub(super) fn postpone_largest(
        &self,
        memory: &mut Memory,
        anchors: &Buckets,
        links: &Buckets,
        later: Later,
    ) {
        let (width, shift) = self.anchor_shape();
        self.take_largest(
            memory,
            anchors,
            (Layout::Words(width), shift),
            &mut |memory, chain, _| {
                let most = self.store.block_words.max(chain.words / memory.threads() / 2);
                let shared = Mutex::new(chain);
                self.together(memory, chain, links, later, &|settler, area| {
                    let len = area.len().min(most);
                    settler.postpone_all(&shared, &mut area[..len]);
                });
            },
        );
    }

    /// The same for `members`. The largest group of such a bucket is split on its way to the `rest`.
    pub(super) fn split_largest(
        &self,
        memory: &mut Memory,
        members: &Buckets,
        links: &Buckets,
        rest: &Buckets,
    ) {
        self.take_largest(memory, members, (self.member_layout(), 0), &mut |memory, chain, key| {
            LargeGroup::new(chain, Some(key)).settle(self, |work| {
                self.together(memory, chain, links, Later::Members(rest), work)
            });
        });
    }

    /// Passes on those buckets, each with the key of its largest group. A key is the first word of a
    /// record without its lowest `shift` bits.
    fn take_largest(
        &self,
        memory: &mut Memory,
        buckets: &Buckets,
        (layout, shift): (Layout, u32),
        take: &mut dyn FnMut(&mut Memory, Chain, u64),
    ) {
        // The votes for a pivot's windows are counted by one thread.
        if memory.threads() == 1 || self.question.quorum.is_some() {
            return;
        }
        let sizes = buckets.sizes();
        let fewest = FEWEST_SHARED_WORDS.max(sizes.iter().sum::<usize>() / memory.threads());
        for bucket in (0..sizes.len()).filter(|&bucket| sizes[bucket] >= fewest) {
            let chain = buckets.take(bucket);
            let (unread, majority) = (Mutex::new(chain), Mutex::new(Majority::default()));
            self.on_each_thread(memory, chain.words, &|_, area| {
                let mut own = Majority::default();
                self.store.for_each_unpacked(&unread, layout, Reading::Keeps, area, &mut |words| {
                    let lead = if let Layout::Words(width) = layout { width } else { words.len() };
                    let keys = words.iter().step_by(lead);
                    keys.for_each(|key| own.add(Majority { key: key >> shift, lead }));
                });
                lock(&majority).add(own);
            });
            let Majority { key, lead } = *lock(&majority);
            // With less, the bucket would be read over and over, for one small group after another.
            if lead >= chain.words / 4 {
                take(memory, chain, key)
            } else {
                buckets.put(bucket, chain)
            }
        }
    }

    /// Gives each thread that is worth waking for this `chain` a settler to `work` with.
    fn together(
        &self,
        memory: &mut Memory,
        chain: Chain,
        links: &Buckets,
        later: Later,
        work: &(dyn Fn(&mut Settler<S>, &mut [u64]) + Sync),
    ) {
        let nanos = chain.words.saturating_mul(NANOS_PER_BUCKETED_WORD);
        self.on_each_thread(memory, nanos, &|blocks, area| {
            let own = &Buckets::default();
            let (mut settler, area) = Settler::new(self, (links, blocks), Some(later), own, area);
            work(&mut settler, area);
        });
    }
}
