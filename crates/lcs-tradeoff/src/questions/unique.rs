//! From the matches that are unique in the reference to those that are also unique in their document.
//!
//! If such a match occurs again in its document, that copy grows into another match that is unique
//! in the reference, and covers the first one's range there. So the matches of a document are sorted
//! by their place in the reference, and those that another covers are dropped, as MUMmer does.

use std::io;
use std::ops::{ControlFlow, Range};

use super::passage::Passage;
use super::run::Run;
use crate::Symbol;
use crate::spill::{ListSorter, Scratch, Stop, Store};
use crate::windows::{Goal, Joined, with_memory};

/// The sorting takes the budget divided by this, and the search for matches the rest.
const SORTING_SHARE: usize = 4;

type Report<'r> = &'r mut dyn FnMut(Passage) -> ControlFlow<()>;

pub(super) fn unique_in_both<S: Symbol>(
    run: &Run,
    text: &Joined<S>,
    goal: Goal,
    report: Report,
) -> Result<(), Stop> {
    let (ledger, window) = (run.context.ledger, run.context.min_length);
    let halves = run.scratch.map(|scratch| [0, 1].map(|half| Interleaved { scratch, half }));
    let [own, lent] =
        [0, 1].map(|half| halves.as_ref().map(|halves| &halves[half] as &dyn Scratch));
    let records = text.targets().len() / window / 16 + 1;
    with_memory(
        run.context,
        ledger.available() / SORTING_SHARE,
        records,
        own.is_some(),
        &mut |memory| {
            let (mut targets, mut sources) = (text.targets(), 0..usize::MAX);
            let mut sweep =
                Sweep { text, report: &mut *report, open: None, flow: ControlFlow::Continue(()) };
            // Without scratch space, a document with too many matches is searched again for each
            // range of their sources that fits.
            while !targets.is_empty() {
                let store =
                    &Store::new(memory.blocks, memory.buckets_for(records, own.is_some()).1, own);
                let mut sorter = ListSorter::new(store, memory.working);
                let (is_partial, mut document) =
                    (sources != (0..usize::MAX), text.document(targets.start));
                let region = [if is_partial { document.clone() } else { targets.clone() }];
                let searched = run.search_with(lent, text, goal, window, &region, &mut |span| {
                    if span.start >= document.end {
                        sweep.take(&mut sorter, store, &mut sources, true);
                        if !store.has_stopped() {
                            document = text.document(span.start);
                            targets.start = document.start;
                        }
                    }
                    if span.is_unique() && sources.contains(&span.source()) {
                        let found = [span.source(), span.len(), span.start];
                        if sources.len() == 1 {
                            sweep.add(found);
                        } else {
                            sorter.push(found.map(|word| word as u64));
                        }
                    }
                    if store.has_stopped() { ControlFlow::Break(()) } else { sweep.flow }
                });
                if searched.is_ok() {
                    let is_last = sources.end == usize::MAX;
                    sweep.take(&mut sorter, store, &mut sources, is_last);
                    if is_last && !store.has_stopped() {
                        targets.start = region[0].end;
                    }
                }
                match store.result() {
                    Err(Stop::Full) if sources.len() > 1 => {
                        sources.end = sources.start
                            + (sources.end.min(2 * text.len) - sources.start).div_ceil(2)
                    }
                    Err(stop) => return Err(stop),
                    Ok(()) if sweep.flow.is_break() => return Err(Stop::Cancelled),
                    Ok(()) => drop(searched?),
                }
            }
            Ok(())
        },
    )
}

/// Takes the matches of one document in the order of their sources.
struct Sweep<'a, 'r, S> {
    text: &'a Joined<'a, S>,
    report: Report<'r>,
    /// `[source, length, start]` of the match that reaches furthest in the reference so far, and whether
    /// another match has the same range there.
    open: Option<([usize; 3], bool)>,
    flow: ControlFlow<()>,
}

impl<S: Symbol> Sweep<'_, '_, S> {
    /// Sweeps over the matches in `sorter`. `sources` becomes the range of the reference that this
    /// document still needs, or all of it if the document is done.
    fn take(
        &mut self,
        sorter: &mut ListSorter<3>,
        store: &Store,
        sources: &mut Range<usize>,
        is_last: bool,
    ) {
        sorter.drain(&mut |records| {
            for record in records {
                sources.start = record[0] as usize;
                self.add(record.map(|word| word as usize));
            }
        });
        if store.has_stopped() {
            return;
        }
        if is_last {
            self.replace(None);
            *sources = 0..usize::MAX;
        } else {
            *sources = sources.end..usize::MAX;
        }
    }

    fn add(&mut self, new @ [source, len, start]: [usize; 3]) {
        match &mut self.open {
            Some(([first, open_len, open_start], is_shared))
                if source + len <= *first + *open_len =>
            {
                *is_shared |= (source, len) == (*first, *open_len) && start != *open_start;
            }
            Some(([first, ..], _)) if *first == source => self.open = Some((new, false)),
            _ => self.replace(Some((new, false))),
        }
    }

    fn replace(&mut self, new: Option<([usize; 3], bool)>) {
        if let Some(([source, len, start], false)) = std::mem::replace(&mut self.open, new)
            && self.flow.is_continue()
        {
            self.flow = (self.report)(Passage::new(self.text, start..start + len, source));
        }
    }
}

/// Every second stripe of some scratch space, so that two stores can share it.
struct Interleaved<'a> {
    scratch: &'a dyn Scratch,
    half: u64,
}

impl Interleaved<'_> {
    const STRIPE: u64 = 1 << 20;

    /// Calls `each` with the true offset and the range of each part of `len` bytes at `offset`.
    fn parts(
        &self,
        offset: u64,
        len: usize,
        mut each: impl FnMut(u64, Range<usize>) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut done = 0;
        while done < len {
            let (stripe, within) =
                ((offset + done as u64) / Self::STRIPE, (offset + done as u64) % Self::STRIPE);
            let end = len.min(done + (Self::STRIPE - within) as usize);
            each((2 * stripe + self.half) * Self::STRIPE + within, done..end)?;
            done = end;
        }
        Ok(())
    }
}

impl Scratch for Interleaved<'_> {
    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        self.parts(offset, bytes.len(), |offset, part| self.scratch.write_at(offset, &bytes[part]))
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.parts(offset, buffer.len(), |offset, part| {
            self.scratch.read_at(offset, &mut buffer[part])
        })
    }
}
