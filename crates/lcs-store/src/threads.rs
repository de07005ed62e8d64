//! Runs one step on many items, at the same time where that pays.

use std::sync::{Mutex, PoisonError};
use std::{panic, thread};

use crate::Result;

/// Below this size, an item is done before a thread has started.
const WORTH_A_THREAD: usize = 256 << 10;

/// Stacks count towards a process's data limit, so this one is modest.
const STACK: usize = 512 << 10;

/// How many of the `available` threads suit items of these sizes.
pub fn worthwhile(available: usize, sizes: impl IntoIterator<Item = usize>) -> usize {
    sizes.into_iter().filter(|&size| size >= WORTH_A_THREAD).take(available).count()
}

/// Applies `step` to the items on up to `threads` threads, and keeps their order. If several
/// fail, the error is the first one's.
pub fn map<T, U: Send>(
    threads: usize,
    items: impl IntoIterator<Item = T, IntoIter: Send>,
    step: impl Fn(T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let queue = Mutex::new(Some(items.into_iter().enumerate()));
    let queue = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let next = || queue().as_mut()?.next();
    let results = Mutex::new(Vec::new());
    run_on(threads, &|| {
        while let Some((index, item)) = next() {
            let result = step(item);
            if result.is_err() {
                *queue() = None;
            }
            let mut results = results.lock().unwrap_or_else(PoisonError::into_inner);
            while results.len() <= index {
                results.push(None);
            }
            results[index] = Some(result);
        }
    });
    // Items are taken in order, so all before a failed one have their results.
    results.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().flatten().collect()
}

/// Runs `work` on this thread and on up to `threads - 1` others. It is not generic, so that the code
/// for starting threads is compiled once and not for each caller.
fn run_on(threads: usize, work: &(dyn Fn() + Sync)) {
    thread::scope(|scope| {
        // A thread that cannot be started leaves its share to the others.
        let start = |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work).ok();
        let helpers: Vec<_> = (1..threads).map_while(start).collect();
        work();
        for helper in helpers {
            helper.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
        }
    });
}
