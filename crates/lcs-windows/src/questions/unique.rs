//! From the matches that are unique in the reference to those that are also unique in their document.
//!
//! If such a match occurs again in its document, that copy grows into another match that is unique
//! in the reference, and covers the first one's range there. So the matches of a document are sorted
//! by their place in the reference, and those that another covers are dropped, as MUMmer does.

use std::ops::{ControlFlow, Range};

use lcs_runtime::spill::{ListSorter, Scratch, Stop, Store};

use super::{Passage, Report};
use crate::question::Question;
use crate::text::Joined;
use crate::{Finder, Symbol};

/// The sorting takes the budget divided by this, and the search for matches the rest.
const SORTING_SHARE: usize = 4;

const ALL_SOURCES: Range<usize> = 0..usize::MAX;

impl<S: Symbol> Finder<'_, S> {
    pub(super) fn unique_in_both(
        &self,
        question: Question<S>,
        halves: [Option<&dyn Scratch>; 2],
        report: Report<Passage>,
    ) -> Result<(), Stop> {
        let Self { text, runtime, settings, .. } = self;
        let records = text.targets().len() / settings.min_length / 16 + 1;
        let bytes = runtime.ledger.available() / SORTING_SHARE;
        let flow = ControlFlow::Continue(());
        let mut sweep = Sweep { text, report, sources: ALL_SOURCES, open: None, flow };
        let mut targets = text.targets();
        runtime.with_memory(bytes, records, halves[0], &mut |memory| {
            // Without scratch space, a document with too many matches is searched again for each
            // range of their sources that fits.
            while !targets.is_empty() {
                let store = &memory.store_for(records);
                let mut sorter = ListSorter::new(store, memory.working);
                let mut document = text.document(targets.start);
                let region =
                    [if sweep.sources == ALL_SOURCES { &targets } else { &document }.clone()];
                let mut round = self.round(text, question, settings.min_length, &region);
                round.scratch = halves[1];
                let searched = round.run(&mut |span| {
                    if span.start >= document.end {
                        sweep.take(&mut sorter, store, true);
                        if !store.has_stopped() {
                            document = text.document(span.start);
                            targets.start = document.start;
                        }
                    }
                    if span.is_unique() && sweep.sources.contains(&span.source()) {
                        let record =
                            [span.source(), span.len(), span.start].map(|word| word as u64);
                        if sweep.sources.len() == 1 {
                            sweep.add(record)
                        } else {
                            sorter.push(record)
                        }
                    }
                    if store.has_stopped() { ControlFlow::Break(()) } else { sweep.flow }
                });
                if searched.is_ok() {
                    let is_last = sweep.sources.end == ALL_SOURCES.end;
                    sweep.take(&mut sorter, store, is_last);
                    if is_last && !store.has_stopped() {
                        targets.start = region[0].end;
                    }
                }
                let Range { start, end } = sweep.sources;
                match store.result() {
                    Err(Stop::Full) if sweep.sources.len() > 1 => {
                        sweep.sources.end = start + (end.min(2 * text.len) - start).div_ceil(2);
                    }
                    result => result.and(Stop::on_break(sweep.flow)).and(searched)?,
                }
            }
            Ok(())
        })
    }
}

/// Takes the matches of one document in the order of their sources.
struct Sweep<'a, S> {
    text: &'a Joined<'a, S>,
    report: Report<'a, Passage>,
    /// The range of the reference that this document still needs.
    sources: Range<usize>,
    /// The match that reaches furthest in the reference so far.
    open: Option<Furthest>,
    flow: ControlFlow<()>,
}

struct Furthest {
    source: usize,
    len: usize,
    start: usize,
    /// Whether another match has the same range in the reference.
    is_shared: bool,
}

impl<S: Symbol> Sweep<'_, S> {
    /// Sweeps over the matches in `sorter`, which may be the last of their document.
    fn take(&mut self, sorter: &mut ListSorter<3>, store: &Store, is_last: bool) {
        sorter.drain(&mut |records| {
            for &record @ [source, ..] in records {
                self.sources.start = source as usize;
                self.add(record);
            }
        });
        if store.has_stopped() {
            return;
        }
        if is_last {
            self.replace(None);
        }
        self.sources = if is_last { ALL_SOURCES } else { self.sources.end..ALL_SOURCES.end };
    }

    fn add(&mut self, record: [u64; 3]) {
        let [source, len, start] = record.map(|word| word as usize);
        let new = Furthest { source, len, start, is_shared: false };
        match &mut self.open {
            Some(open) if source + len <= open.source + open.len => {
                open.is_shared |= (source, len) == (open.source, open.len) && start != open.start;
            }
            Some(open) if open.source == source => *open = new,
            _ => self.replace(Some(new)),
        }
    }

    fn replace(&mut self, new: Option<Furthest>) {
        let old = std::mem::replace(&mut self.open, new);
        if let Some(Furthest { source, len, start, is_shared: false }) = old
            && self.flow.is_continue()
        {
            self.flow = (self.report)(Passage::new(self.text, start..start + len, source));
        }
    }
}
