//! Every maximal exact match of at least N symbols, once, in time that follows input and output.
//!
//! The texts are sampled as on the fast path, with blocks of probes m apart. Each match holds
//! exactly one pair of a sample and a probe with fewer than m matching symbols before it, and
//! that pair reports it. Crowded grams are set aside and joined through the two tries of the
//! anchored problem, which never visits a pair that reports nothing.

mod crowd;
mod diagonals;
mod finish;
mod repeats;
mod scan;

use std::ops::ControlFlow;

use crate::regions::Regions;
use crate::runtime::{Halt, Job, Step};
use crate::sampling::{Plan, Samples, Table};
use crate::{Match, Symbol};
use crowd::Crowd;
use finish::Finisher;
use scan::Scanner;

/// With less, there is no room for a table beside the tries.
const FEWEST_BYTES: usize = 8 << 10;
/// Up to this many pairs of positions for each symbol of N, a table costs more than it saves.
const MOST_DIAGONAL_STEPS: usize = 1 << 10;

type Visit<'v> = &'v mut dyn FnMut(Match) -> ControlFlow<()>;

pub(crate) fn enumerate<S: Symbol>(job: &mut Job<S>, visit: Visit) -> Step {
    let (a_len, b_len) = (job.texts.a.len(), job.texts.b.len());
    if job.min_length > a_len.min(b_len) {
        return Ok(());
    }
    job.begin_round(job.min_length)?;
    let is_tiny = a_len.saturating_mul(b_len) <= MOST_DIAGONAL_STEPS;
    while !is_tiny && job.ledger.available() >= FEWEST_BYTES {
        // Memory is only refused before the first match is reported.
        match by_sampling(job, visit) {
            Err(Halt::OutOfMemory) => job.ledger.shrink(),
            result => return result,
        }
    }
    job.statistics.budget_too_small = !is_tiny;
    job.statistics.constant_space_rounds += 1;
    diagonals::enumerate(job, &mut Finisher::new(job, false, 0, visit))
}

fn by_sampling<S: Symbol>(job: &mut Job<S>, visit: Visit) -> Step {
    job.statistics.sampling_rounds += 1;
    let swapped = job.texts.a.len() > job.texts.b.len();
    let texts = job.texts.swapped_if(swapped);
    let eighth = job.ledger.available() / 8;
    let (indexed, min_len) = (Regions::whole(texts.a), job.min_length);
    let table_bytes = 4 * eighth - Samples::heap_bytes(indexed);
    let plan =
        Plan::new([texts.a.len(), texts.b.len()], min_len, gram_len::<S>(min_len), table_bytes);
    let samples = Samples::new(job.ledger, indexed, plan);
    let capacity = samples.pieces(plan).next().map_or(1, |piece| piece.len());
    let _charge = job.ledger.charge(Table::heap_bytes(capacity));
    let mut table = Table::new(&samples, plan, capacity, job.seed)?;

    let mut scanner = Scanner::new(job, texts, plan, 2 * eighth)?;
    let spare = job.ledger.available();
    let mut finisher = Finisher::new(job, swapped, spare / 4, visit);
    let mut crowd = Crowd::new(job, texts, plan.period(min_len), spare - spare / 4);
    for piece in samples.pieces(plan) {
        table.fill(job, piece.clone())?;
        let progress =
            piece.start as f64 / samples.len as f64..piece.end as f64 / samples.len as f64;
        scanner.scan(job, &table, progress, &mut crowd, &mut finisher)?;
        crowd.end_piece(job, &table, &mut finisher)?;
    }
    Ok(())
}

/// N is the user's choice and may be near the length of chance matches, so short grams keep more
/// of it than on the fast path.
fn gram_len<S: Symbol>(min_len: usize) -> usize {
    (min_len / 2 + 1).max(min_len.min(16 / size_of::<S>())).min(64 / size_of::<S>())
}
