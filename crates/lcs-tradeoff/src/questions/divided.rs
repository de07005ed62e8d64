//! Overlap and deduplication as rounds of tasks, which may run on different machines.

use std::io::{self, Write};
use std::ops::ControlFlow;

use lcs_windows::Copies;

use crate::{Coverage, Documents, Keep, Search, Stretch, Symbol, Task, TaskResults};

/// A search for stretches, to be run as [`Task`]s.
///
/// Run every task of a round with [`Search::run_task`], anywhere and in any order, and keep what each
/// writes. A task may run twice. After the last round, [`Search::collect_tasks`] gives the same
/// stretches as one search would. All calls must have the same documents, minimum length, strands and
/// seed, but each has its own budget, threads and scratch space.
///
/// ```
/// use lcs_tradeoff::{Divided, Documents, Keep, Search, Task, TaskResults};
///
/// struct InMemory(Vec<Vec<u8>>);
///
/// impl TaskResults for InMemory {
///     fn read_at(&self, share: usize, offset: u64, buffer: &mut [u8]) -> std::io::Result<()> {
///         Ok(buffer.copy_from_slice(&self.0[share][offset as usize..][..buffer.len()]))
///     }
/// }
///
/// let documents: Documents<u8> = [&b"to be or not to be"[..]].into_iter().collect();
/// let (search, job) = (Search::new().min_length(4), Divided::dedup(&documents, Keep::First));
/// let mut results = InMemory(Vec::new());
/// for round in 0..Task::ROUNDS {
///     let mut written = vec![Vec::new(); 2];
///     for (share, out) in written.iter_mut().enumerate() {
///         search.run_task(&job, Task::new(round, share, 2).unwrap(), &results, out)?;
///     }
///     results = InMemory(written);
/// }
/// let coverage = search.collect_tasks(&job, 2, &results, |_| std::ops::ControlFlow::Continue(()))?;
/// assert_eq!(coverage.covered, 5);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Divided<'a, S> {
    pub(super) reference: Option<&'a Documents<'a, S>>,
    pub(super) documents: &'a Documents<'a, S>,
    pub(super) copies: Copies,
}

impl<'a, S> Divided<'a, S> {
    /// The question of [`Search::overlap`].
    pub fn overlap(reference: &'a Documents<S>, documents: &'a Documents<S>) -> Self {
        Self { reference: Some(reference), documents, copies: Copies::InReference }
    }

    /// The question of [`Search::dedup`].
    pub fn dedup(documents: &'a Documents<S>, keep: Keep) -> Self {
        let copies = if keep == Keep::First { Copies::Earlier } else { Copies::Elsewhere };
        Self { reference: None, documents, copies }
    }
}

impl Search<'_> {
    /// Runs one task of `job` and writes its result to `out`. `previous` has the results of the round
    /// before, and is not used in round 0. If the returned totals are not [final](Coverage::is_final),
    /// the task was stopped and what it wrote is of no use. They count no stretches.
    ///
    /// # Errors
    /// Those of [`overlap`](Self::overlap), of `previous` and of `out`;
    /// [`InvalidData`](io::ErrorKind::InvalidData) if a previous result is damaged or belongs to
    /// another job; [`OutOfMemory`](io::ErrorKind::OutOfMemory) if the budget is below
    /// [`Task::FEWEST_BYTES`], or is too small and there is no scratch space.
    pub fn run_task<S: Symbol>(
        &self,
        job: &Divided<S>,
        task: Task,
        previous: &dyn TaskResults,
        mut out: impl Write,
    ) -> io::Result<Coverage> {
        self.cover(job, &mut |finder| finder.run_task(job.copies, task, previous, &mut out))
    }

    /// Passes the stretches of `job` to `visit`, from the results of its last round of `shares` tasks.
    ///
    /// # Errors
    /// As for [`run_task`](Self::run_task).
    pub fn collect_tasks<S: Symbol>(
        &self,
        job: &Divided<S>,
        shares: usize,
        last: &dyn TaskResults,
        mut visit: impl FnMut(Stretch) -> ControlFlow<()>,
    ) -> io::Result<Coverage> {
        self.cover(job, &mut |finder| finder.collect_tasks(job.copies, shares, last, &mut visit))
    }
}
