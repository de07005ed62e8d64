//! Runs many tasks in one process.
//!
//! A task has serial steps, so two run at a time, in *lanes* that each have half of the budget and the
//! threads. And a result gets its name only once it is on the disk, so another thread waits for that.

use std::panic::resume_unwind;
use std::sync::mpsc::sync_channel;
use std::sync::{Mutex, PoisonError};
use std::{iter, thread};

use lcs_store::Result;
use lcs_tradeoff::Task;

use super::folder::Written;
use crate::memory::Budget;
use crate::run::Run;

/// So many results may wait for the disk. Each is an open file.
const MOST_WAITING: usize = 4;

/// Runs the task of one share. `None` means that it was stopped.
type Work<'a> = &'a (dyn Fn(&Run, usize) -> Result<Option<Written>> + Sync);

/// Does `work` for the `shares` and publishes the results. Returns false if any was stopped.
pub(super) fn run_all(run: &Run, shares: Vec<usize>, may_pair: bool, work: Work) -> Result<bool> {
    let whole = run.job.afforded();
    let half = Budget { bytes: whole.bytes / 2, threads: whole.threads / 2, ..whole };
    // Under a limit, the stacks of more threads may not fit.
    let may_spawn = whole.limit.is_none() && shares.len() > 1;
    let is_paired = may_pair && may_spawn && half.bytes >= Task::FEWEST_BYTES && half.threads > 0;
    let shares = Mutex::new(shares.into_iter());
    let rest = || shares.lock().unwrap_or_else(PoisonError::into_inner);
    let take_all = |run: &Run, publish: &dyn Fn(Written) -> Result<()>| {
        let mut outcomes = iter::from_fn(|| rest().next())
            .map(|share| Ok(work(run, share)?.map(publish).transpose()?.is_some()));
        let stop = outcomes.find(|outcome: &Result<_>| !matches!(outcome, Ok(true)));
        rest().by_ref().for_each(drop);
        stop.unwrap_or(Ok(true))
    };
    thread::scope(|scope| {
        let (sender, waiting) = sync_channel(MOST_WAITING);
        let publish_all = move || waiting.into_iter().try_for_each(Written::publish);
        let publisher = may_spawn.then(|| thread::Builder::new().spawn_scoped(scope, publish_all));
        let Some(Ok(publisher)) = publisher else { return take_all(run, &Written::publish) };
        // Once the publisher has failed, no more tasks start.
        let publish = move |written| {
            sender.send(written).unwrap_or_else(|_| rest().by_ref().for_each(drop));
            Ok(())
        };
        let is_final = match is_paired {
            true => run.in_two(half, &|lane| take_all(lane, &publish)),
            false => take_all(run, &publish),
        };
        drop(publish);
        publisher.join().unwrap_or_else(|cause| resume_unwind(cause)).and(is_final)
    })
}
