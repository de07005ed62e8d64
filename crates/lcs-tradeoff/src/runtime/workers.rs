//! Runs tasks on several threads, without letting the number of threads change a result.
//!
//! The search is bulk-synchronous. It cuts its work into tasks without regard to the thread count,
//! and runs them in *supersteps*, one for each call of [`Workers::run`]. A task sees only what was
//! known when its superstep began, and the calling thread merges the results in the order of the
//! tasks.

use std::num::NonZero;
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::pool::Pool;
use crate::costs::LEAST_NANOS_PER_THREAD;

/// The most tasks in a superstep, and so the most threads.
pub(crate) const MOST_TASKS: usize = 64;

/// What the standard library allocates to start a thread, with room to spare.
const THREAD_HEAP_BYTES: usize = 1024;
const SHORTEST_THREADED_INPUT: usize = 1 << 15;

pub(crate) struct Workers {
    threads: usize,
    heap_bytes: usize,
    /// Made by the first superstep that needs it.
    pool: Mutex<Option<Pool>>,
}

/// The calling thread alone.
pub(crate) static ALONE: Workers = Workers::alone();

impl Workers {
    const fn alone() -> Self {
        Self { threads: 1, heap_bytes: 0, pool: Mutex::new(None) }
    }

    /// At most `requested` threads, where 0 asks for the available cores.
    pub(crate) fn new(requested: usize, budget: usize, input_len: usize) -> Self {
        let affordable = 1 + Self::reserve(budget) / THREAD_HEAP_BYTES;
        if affordable == 1 || input_len < SHORTEST_THREADED_INPUT {
            return Self::alone();
        }
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        let threads = if requested == 0 { cores() } else { requested }.min(affordable);
        Self { threads, heap_bytes: Self::reserve(budget), ..Self::alone() }
    }

    /// The part of `budget` set aside for threads. It is the same however many threads run, so that
    /// the rest is too, and with it every plan.
    pub(crate) fn reserve(budget: usize) -> usize {
        (budget / 16 / THREAD_HEAP_BYTES).min(MOST_TASKS - 1) * THREAD_HEAP_BYTES
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads
    }

    /// The most that threads may allocate on this input, however many run.
    pub(crate) fn heap_bytes(&self) -> usize {
        self.heap_bytes
    }

    /// Runs one superstep: calls `work` on every task, starting them in order, and returns when all
    /// are done. `nanos` estimates their total time, which decides how many threads are worth
    /// waking. Tasks that run side by side must not use these workers themselves.
    pub(crate) fn run<T: Send>(
        &self,
        mut tasks: impl ExactSizeIterator<Item = T> + Send,
        nanos: usize,
        work: impl Fn(T) + Sync,
    ) {
        let threads = self.threads.min(tasks.len()).min(nanos / LEAST_NANOS_PER_THREAD);
        self.run_on(threads, &mut || tasks.next(), &work);
    }

    /// Tasks are large, so calling them through `dyn` costs nothing. It spares compiling this
    /// function and two copies of the task for every caller and symbol type.
    fn run_on<T>(
        &self,
        threads: usize,
        next_task: &mut (dyn FnMut() -> Option<T> + Send),
        work: &(dyn Fn(T) + Sync),
    ) {
        if threads <= 1 {
            while let Some(task) = next_task() {
                work(task);
            }
            return;
        }
        let queue = Mutex::new(next_task);
        let next_task = || queue.lock().unwrap_or_else(PoisonError::into_inner)();
        self.share(threads, &|| {
            while let Some(task) = next_task() {
                work(task);
            }
        });
    }

    fn share(&self, threads: usize, work: &(dyn Fn() + Sync)) {
        let mut pool = self.pool.lock().unwrap_or_else(PoisonError::into_inner);
        pool.get_or_insert_default().run(threads - 1, work);
    }
}
