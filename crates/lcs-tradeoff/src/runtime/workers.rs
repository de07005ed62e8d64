//! Threads that never change a result.
//!
//! Work is cut into tasks without regard to the thread count and run in waves. A task sees only
//! what was known when its wave began, and results are merged in task order.

use std::num::NonZero;
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::pool::Pool;

/// The most tasks in a wave, and so the most threads.
pub(crate) const WAVE: usize = 64;

/// What the standard library allocates to start a thread, with room to spare.
const THREAD_HEAP_BYTES: usize = 1024;
/// Less work than this does not repay another thread.
const NANOS_PER_THREAD: usize = 30_000;
const SHORTEST_THREADED_INPUT: usize = 1 << 15;

pub(crate) struct Workers {
    threads: usize,
    heap_bytes: usize,
    /// Made by the first wave that needs it.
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

    /// The part of `budget` set aside for threads. It ignores how many run, so plans do too.
    pub(crate) fn reserve(budget: usize) -> usize {
        (budget / 16 / THREAD_HEAP_BYTES).min(WAVE - 1) * THREAD_HEAP_BYTES
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads
    }

    /// The most that threads may allocate on this input, however many run.
    pub(crate) fn heap_bytes(&self) -> usize {
        self.heap_bytes
    }

    /// Runs `work` on every task, in order of starting. `nanos` estimates the total time. Tasks
    /// that run side by side must not use these workers themselves.
    pub(crate) fn run<T: Send>(
        &self,
        tasks: impl ExactSizeIterator<Item = T> + Send,
        nanos: usize,
        work: impl Fn(T) + Sync,
    ) {
        let threads = self.threads.min(tasks.len()).min(nanos / NANOS_PER_THREAD);
        if threads <= 1 {
            return tasks.for_each(work);
        }
        let queue = Mutex::new(tasks);
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let mut pool = self.pool.lock().unwrap_or_else(PoisonError::into_inner);
        pool.get_or_insert_default().run(threads - 1, &|| std::iter::from_fn(next).for_each(&work));
    }
}
