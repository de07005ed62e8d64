//! The time bounds of the searches on documents. Every search is also checked for its answer, which
//! is the one planted match, and for its budget.

use std::io;
use std::ops::ControlFlow;
use std::sync::Mutex;

use anyhow::{Result, ensure};
use lcs_tradeoff::{Documents, Inputs, Keep, Only, Scratch, Search};
use stringology_core::{Counted, Symbol};

use crate::conformance::disk;
use crate::conformance::growth::{self, Instance, Point, Sweep};
use crate::conformance::meter::measure;
use crate::conformance::options::Options;

/// The budget in bytes for each unit of the space s in the bounds.
const BYTES_PER_UNIT: usize = 8 << 10;

/// Sweeps in which the term n²/(N·s) dominates. In the second, it grows only as fast as n.
const IN_PIECES: &[Sweep] =
    &[|x| Point { n: x << 15, l: 64, s: 8 }, |x| Point { n: x << 15, l: 48 * x, s: 8 }];
/// A fixed budget, which the input outgrows.
const SPILLING: &[Sweep] = &[|x| Point { n: x << 15, l: 64, s: 8 }];

#[derive(Clone, Copy)]
pub(crate) enum Question {
    Overlap,
    Dedup,
    Common,
    Super,
}

/// Counts each word moved as an operation. It is allocated in advance, so that it does not count as
/// the search's heap. A simulated [`Disk`](disk::Disk) counts its traffic too.
pub(super) struct Reserved(Mutex<Vec<u8>>);

impl Reserved {
    pub(super) fn new(bytes: usize) -> Self {
        Self(Mutex::new(vec![0; bytes]))
    }

    fn with<T>(
        &self,
        offset: u64,
        len: usize,
        access: impl FnOnce(&mut [u8]) -> T,
    ) -> io::Result<T> {
        Counted::tally(len / 8);
        let mut all = self.0.lock().map_err(|_| io::ErrorKind::Other)?;
        Ok(access(
            all.get_mut(offset as usize..offset as usize + len)
                .ok_or(io::ErrorKind::StorageFull)?,
        ))
    }
}

impl Scratch for Reserved {
    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        disk::count_scratch(0, bytes.len());
        self.with(offset, bytes.len(), |stored| stored.copy_from_slice(bytes))
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        disk::count_scratch(buffer.len(), 0);
        self.with(offset, buffer.len(), |stored| buffer.copy_from_slice(stored))
    }
}

fn operations(
    question: Question,
    Instance { point, a, b }: &Instance,
    scratch: Option<&Reserved>,
) -> Result<f64> {
    let budget = point.s * BYTES_PER_UNIT;
    let search = Search::new().budget(budget).threads(1).min_length(point.l);
    let search = scratch.map_or(search, |scratch| search.scratch(scratch));
    let [first, second, both]: [Documents<_>; 3] =
        [&[&a[..]][..], &[b], &[a, b]].map(|texts| texts.iter().copied().collect());
    let mut longest = 0;
    let mut note = |len: usize| {
        longest = longest.max(len);
        ControlFlow::Continue(())
    };
    let (result, cost) = measure(|| match question {
        Question::Overlap => search.overlap(&first, &second, |found| note(found.len)).map(drop),
        Question::Dedup => search.dedup(&both, Keep::None, |found| note(found.len)).map(drop),
        Question::Common => {
            search.common(&both, Inputs::Documents, 2, |found| note(found.len)).map(drop)
        }
        Question::Super => {
            search.matches(&first, &second, Only::Super, |found| note(found.len)).map(drop)
        }
    });
    result?;
    // One side may also repeat itself.
    let is_right = longest == point.l || (matches!(question, Question::Dedup) && longest > point.l);
    ensure!(is_right && cost.bytes <= budget, "found {longest} in {} bytes", cost.bytes);
    Ok(cost.operations as f64)
}

pub(crate) fn in_pieces(options: &Options, question: Question) -> Result<String> {
    growth::bounded(options, IN_PIECES, &|instance| {
        let Point { n, s, .. } = instance.point;
        Ok(operations(question, instance, None)?
            / (n as f64 * (1.0 + instance.point.blocks() / s as f64)))
    })
}

pub(crate) fn with_scratch(options: &Options, question: Question) -> Result<String> {
    growth::bounded(options, SPILLING, &|instance| {
        let scratch = Reserved::new(64 * instance.point.n);
        Ok(operations(question, instance, Some(&scratch))? / instance.point.n_log_n())
    })
}
