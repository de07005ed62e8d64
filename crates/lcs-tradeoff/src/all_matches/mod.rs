//! Reports every maximal exact match of at least N symbols, once, in time that follows the input
//! and the output.
//!
//! The texts are [sampled](crate::sampling) as for the longest match, with blocks of probes m = p·q
//! apart. Along a match, the hits then recur exactly every m symbols. So only its first hit has
//! fewer than m matching symbols before it, and that hit reports the match. No record of earlier
//! matches is needed.
//!
//! ```text
//! match    ├────────────────────────────────┤
//! hits         ×           ×           ×
//!              └─── m ─────┘
//!              reports
//! ```
//!
//! [`scan`] finds the hits. Probes with frequent grams would have too many, and are [`deferred`] to
//! the two tries of the anchored problem, which never visit a pair that reports nothing. [`finish`]
//! finds where each match ends. A budget with no room for a table walks the [`diagonals`] instead.
//! Texts that exceed the cache go through all this a pair of [`slabs`] at a time.

mod deferred;
mod diagonals;
mod finish;
mod progressions;
mod scan;
mod slabs;

use lcs_runtime::{Halt, Step};

use crate::Symbol;
use crate::job::Job;
use crate::order::Order;
use crate::regions::Regions;
use crate::sampling::{Plan, Samples, Table, table_bytes};
use crate::slabs::Slabs;
use deferred::Deferred;
use finish::{Finisher, Visit};
use scan::Scanner;

/// With less, there is no room for a table beside the tries.
const FEWEST_BYTES: usize = 8 << 10;
/// Up to this many pairs of positions, a table costs more than it saves.
const MOST_DIAGONAL_STEPS: usize = 1 << 10;

pub(crate) fn enumerate<S: Symbol>(job: &mut Job<S>, visit: Visit) -> Step {
    let (a_len, b_len) = (job.texts.a.len(), job.texts.b.len());
    if job.min_length > a_len.min(b_len) {
        return Ok(());
    }
    job.begin_round(job.min_length)?;
    match Slabs::of(job).filter(|slabs| job.min_length <= slabs.most_overlap()) {
        Some(slabs) => slabs::enumerate(job, slabs, visit),
        None => in_memory(job, visit),
    }
}

/// Both texts have at least the minimum length.
fn in_memory<S: Symbol>(job: &mut Job<S>, visit: Visit) -> Step {
    let (a_len, b_len) = (job.texts.a.len(), job.texts.b.len());
    let is_tiny = a_len.saturating_mul(b_len) <= MOST_DIAGONAL_STEPS;
    while !is_tiny && job.ledger.available() >= FEWEST_BYTES {
        // All allocations that can be refused come before the first match is reported, so starting
        // over reports nothing twice.
        match by_sampling(job, visit) {
            Err(Halt::OutOfMemory) => job.ledger.shrink(),
            result => return result,
        }
    }
    job.statistics.budget_too_small = !is_tiny;
    job.statistics.constant_space_rounds += 1;
    diagonals::enumerate(job, &mut Finisher::new(job, Order::AsGiven, 0, visit))
}

fn by_sampling<S: Symbol>(job: &mut Job<S>, visit: Visit) -> Step {
    job.statistics.sampling_rounds += 1;
    let order = Order::shorter_first(job.texts);
    let texts = order.of_texts(job.texts);
    // Half of the budget goes to the table and a quarter to the scanner. The finisher and the
    // deferred probes share what those leave.
    let eighth = job.ledger.available() / 8;
    let (indexed, min_len) = (Regions::whole(texts.a), job.min_length);
    let room = 4 * eighth - Samples::heap_bytes(indexed);
    let plan = Plan::new([texts.a.len(), texts.b.len()], min_len, gram_len::<S>(min_len), room);
    let (samples, _charge) = Samples::new(job.ledger, indexed, plan);
    let capacity = samples.pieces(plan).next().map_or(1, |piece| piece.len());
    let _charge = job.ledger.charge(table_bytes(capacity));
    let mut table = Table::new(&samples, plan, capacity, job.seed)?;

    let mut scanner = Scanner::new(job, texts, plan, 2 * eighth)?;
    let spare = job.ledger.available();
    let mut finisher = Finisher::new(job, order, spare / 4, visit);
    let mut deferred = Deferred::new(job, texts, plan.spacing(min_len), spare - spare / 4);
    for piece in samples.pieces(plan) {
        table.fill(job, piece.clone())?;
        let progress =
            piece.start as f64 / samples.len as f64..piece.end as f64 / samples.len as f64;
        scanner.scan(job, &table, progress, &mut deferred, &mut finisher)?;
        deferred.end_piece(job, &table, &mut finisher)?;
    }
    Ok(())
}

/// The user may choose an N near the length of chance matches. Grams of half that would hit by
/// chance all the time, so for a small N they take a larger share of it than in the search for the
/// longest match.
fn gram_len<S: Symbol>(min_len: usize) -> usize {
    (min_len / 2 + 1).max(min_len.min(16 / size_of::<S>())).min(64 / size_of::<S>())
}
