//! Runs tasks on several threads, without letting the number of threads change a result.

use std::num::NonZero;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::pool::Pool;

/// The most tasks in a superstep, and so the most threads.
pub const MOST_TASKS: usize = 64;

/// What the standard library allocates to start a thread, with room to spare.
const THREAD_HEAP_BYTES: usize = 1024;
const SHORTEST_THREADED_INPUT: usize = 1 << 15;
/// The least work that repays one more thread. To measure it again, lower it until two threads are
/// slower than one on the `saureus` benchmark.
const LEAST_NANOS_PER_THREAD: usize = 30_000;

/// A search cuts its work into tasks without regard to the thread count, and runs them in
/// *supersteps*, one for each call of [`run`](Self::run). A task sees only what was known when its
/// superstep began, and the calling thread merges the results in the order of the tasks.
pub struct Workers {
    /// The most that run, the calling one included.
    pub threads: usize,
    /// The most that threads may allocate on this input, however many run.
    pub(crate) heap_bytes: usize,
    /// Made by the first superstep that needs it.
    pool: Mutex<Option<Pool>>,
}

/// The calling thread alone.
pub static ALONE: Workers = Workers { threads: 1, heap_bytes: 0, pool: Mutex::new(None) };

impl Workers {
    /// At most `requested` threads, where 0 asks for the available cores.
    pub(crate) fn new(requested: usize, budget: usize, input_len: usize) -> Self {
        let affordable = 1 + Self::reserve(budget) / THREAD_HEAP_BYTES;
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        let (threads, heap_bytes) = match requested {
            _ if affordable == 1 || input_len < SHORTEST_THREADED_INPUT => (1, 0),
            0 => (cores(), Self::reserve(budget)),
            _ => (requested, Self::reserve(budget)),
        };
        Self { threads: threads.min(affordable), heap_bytes, pool: Mutex::new(None) }
    }

    /// The part of `budget` set aside for threads. It is the same however many threads run, so that
    /// the rest is too, and with it every plan.
    pub(crate) fn reserve(budget: usize) -> usize {
        (budget / 16 / THREAD_HEAP_BYTES).min(MOST_TASKS - 1) * THREAD_HEAP_BYTES
    }

    /// Runs one superstep: calls `work` on every task, starting them in order, and returns when all
    /// are done. `nanos` estimates their total time, which decides how many threads are worth
    /// waking. Tasks that run side by side must not use these workers themselves.
    pub fn run<T: Send>(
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
            return std::iter::from_fn(next_task).for_each(work);
        }
        let queue = Mutex::new(next_task);
        self.share(threads, &|| std::iter::from_fn(|| lock(&queue)()).for_each(work));
    }

    fn share(&self, threads: usize, work: &(dyn Fn() + Sync)) {
        lock(&self.pool).get_or_insert_default().run(threads - 1, work);
    }
}

/// The thread that started a search, which alone reports its progress.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Caller(usize);

impl Caller {
    /// Call this on that thread.
    pub fn this_thread() -> Self {
        // Asking for a thread's ID may allocate. The address of a thread-local byte tells threads
        // apart just as well.
        thread_local!(static MARK: u8 = const { 0 });
        Self(MARK.with(|mark| std::ptr::from_ref(mark).addr()))
    }

    /// Whether that thread is the current one.
    pub fn is_this_thread(self) -> bool {
        self == Self::this_thread()
    }
}

/// Locks `mutex` even if a thread has panicked in it. That panic reaches the caller anyway.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
