//! How many rows of the reference hold each window of the documents.
//!
//! A round tells only which ranges are covered, and its anchors serve many windows at once. So two
//! rounds, one in each direction, first find what the sides share. Then every window of that is sorted
//! by its hash, which brings equal ones together to be compared and counted.
//!
//! Beyond those rounds it takes O(m·(N + log m)) time on one thread, for m shared symbols.

use std::mem;
use std::ops::{ControlFlow, Range};

use lcs_runtime::spill::{ListSorter, Memory, Scratch, Stop, Store};
use stringology_core::common_prefix;

use super::halves::with_halves;
use super::{Report, Stretch};
use crate::question::Question;
use crate::text::{GramHasher, Joined};
use crate::{Copies, Finder, Settings, Strands, Symbol};

/// The sorting takes the budget divided by this, and the rounds the rest.
const SORTING_SHARE: usize = 2;

impl<S: Symbol> Finder<'_, S> {
    /// Reports, in order, each window of the documents that the reference holds, with its
    /// [holders](Stretch::holders). Both sides need every strand that is searched. Without scratch space
    /// it fails if the shared windows exceed the budget.
    pub fn held_windows(&self, report: Report<Stretch>) -> Result<(), Stop> {
        self.check(Copies::Elsewhere)?;
        let (bytes, records) =
            (self.runtime.ledger.available() / SORTING_SHARE, self.text.len / 8 + 1);
        with_halves(self.settings.scratch, |[own, for_rounds]| {
            self.runtime.with_memory(bytes, records, own, &mut |memory| {
                self.count_holders(memory, records, for_rounds, report)
            })
        })
    }

    fn count_holders(
        &self,
        memory: &mut Memory,
        records: usize,
        scratch: Option<&dyn Scratch>,
        report: Report<Stretch>,
    ) -> Result<(), Stop> {
        let Self { text, settings: Settings { min_length: window, seed, .. }, .. } = self;
        let store = &memory.store_for(records);
        let quarter = memory.working.len() / 4;
        let (first, rest) = memory.working.split_at_mut(quarter);
        let (second, rest) = rest.split_at_mut(quarter);
        let (members, held) = rest.split_at_mut(quarter);
        let mut windows = ListSorter::new(store, first);
        let mut counter = Counter {
            text,
            window: *window,
            hasher: GramHasher::new(*window, *seed),
            group: None,
            members: ListSorter::new(store, members),
            strays: ListSorter::new(store, second),
            has_strays: true,
            held: ListSorter::new(store, held),
        };
        self.shared_starts(store, scratch, &mut |starts| {
            starts.for_each(|start| windows.push(counter.record(start)));
        })?;
        let mut seed = *seed;
        while mem::take(&mut counter.has_strays) && store.goes_on() {
            seed = seed.wrapping_add(1);
            counter.hasher = GramHasher::new(*window, seed);
            windows.drain(&mut |records| records.iter().for_each(|&record| counter.add(record)));
            counter.close_group();
            mem::swap(&mut windows, &mut counter.strays);
        }
        store.result()?;
        let mut flow = ControlFlow::Continue(());
        counter.held.drain(&mut |records| {
            // After a failure, records may be missing.
            if flow.is_continue() && store.goes_on() {
                flow = records.iter().try_for_each(|&[start, rank, holders]| {
                    let ((at, _), (source, is_reversed)) =
                        (text.offset(start as usize), text.offset(rank as usize));
                    report(Stretch {
                        at,
                        len: *window,
                        source,
                        is_reversed,
                        skipped: 0,
                        holders: holders as usize,
                    })
                });
            }
        });
        store.result().and(Stop::on_break(flow))
    }

    /// Passes on ranges that hold the start of each shared window once, on both sides.
    fn shared_starts(
        &self,
        store: &Store,
        scratch: Option<&dyn Scratch>,
        take: &mut dyn FnMut(Range<usize>),
    ) -> Result<(), Stop> {
        let Self { text, settings: Settings { min_length: window, strands, .. }, .. } = self;
        let mut take = |symbols: Range<usize>| take(symbols.start..symbols.end + 1 - window);
        let stretches = |text: &Joined<S>, take: &mut dyn FnMut(Range<usize>)| {
            let (question, targets) =
                (Question::stretches(Copies::InReference, *strands), [text.targets()]);
            let mut round = self.round(text, question, *window, &targets);
            round.scratch = scratch;
            let searched = round.run(&mut |span| {
                take(span.start..span.end);
                if store.has_stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            if store.has_stopped() { store.result() } else { searched }
        };
        let mut shares_any = false;
        stretches(text, &mut |symbols| {
            shares_any = true;
            take(symbols);
        })?;
        if !shares_any {
            return Ok(());
        }
        let [reference, documents] = text.documents;
        stretches(&Joined::new(documents, reference), &mut |Range { start, end }| {
            let symbols = start - documents.len..end - documents.len;
            if *strands != Strands::Forward {
                take(text.reflect(symbols.clone()));
            }
            if *strands != Strands::Reverse {
                take(symbols);
            }
        })
    }
}

/// Takes windows in the order of their hashes.
struct Counter<'a, S> {
    text: &'a Joined<'a, S>,
    window: usize,
    /// For the strays.
    hasher: GramHasher,
    /// The hash and the start of the open group's first window.
    group: Option<[u64; 2]>,
    /// Its windows, each as its start on the forward strand and its own.
    members: ListSorter<'a, 2>,
    /// The windows that differ from the first of their group. They are sorted again by another hash.
    strays: ListSorter<'a, 2>,
    has_strays: bool,
    /// The results: the start of a window, the rank of its source, and its holders.
    held: ListSorter<'a, 3>,
}

impl<S: Symbol> Counter<'_, S> {
    fn symbols(&self, start: u64) -> &[S] {
        &self.text.around(start as usize).1[..self.window]
    }

    fn record(&self, start: usize) -> [u64; 2] {
        [self.hasher.hash(self.symbols(start as u64), 0), start as u64]
    }

    fn add(&mut self, record @ [hash, start]: [u64; 2]) {
        match self.group {
            Some([same, first]) if same == hash => {
                if common_prefix(self.symbols(start), self.symbols(first)) < self.window {
                    self.has_strays = true;
                    return self.strays.push(self.record(start as usize));
                }
            }
            _ => {
                self.close_group();
                self.group = Some(record);
            }
        }
        self.members.push([self.text.forward(start as usize) as u64, start]);
    }

    /// The reference comes first, and the windows of one row come together.
    fn close_group(&mut self) {
        let Self { text, window, members, held, .. } = self;
        let (mut holders, mut last_row, mut source) = (0, None, usize::MAX);
        members.drain(&mut |members| {
            S::tally(members.len());
            for start in members.iter().map(|&[_, start]| start as usize) {
                if !text.is_target(start) {
                    let row = Some(text.row(start));
                    holders += u64::from(mem::replace(&mut last_row, row) != row);
                    source = source.min(text.rank(start, *window));
                } else if holders > 0 {
                    held.push([start as u64, source as u64, holders]);
                }
            }
        });
        self.group = None;
    }
}
