//! Runs one step on both sides, at the same time where that pays.

use std::sync::Mutex;
use std::{panic, thread};

use crate::Options;
use crate::error::Result;

/// Below this size, a side is done before a thread has started.
const WORTH_A_THREAD: usize = 256 << 10;

/// Stacks count towards a process's data limit, so this one is modest.
const STACK: usize = 512 << 10;

/// Whether sides of these sizes should each get a thread.
pub(crate) fn worthwhile(options: &Options, sizes: [usize; 2]) -> bool {
    options.threads > 1 && sizes.iter().all(|&size| size >= WORTH_A_THREAD)
}

/// Applies `step` to both items. If both fail, the error is the first one's.
pub(crate) fn both<T: Send, U: Send>(
    in_parallel: bool,
    [a, b]: [T; 2],
    step: impl Fn(T) -> Result<U> + Sync,
) -> Result<[U; 2]> {
    // The second item waits here, so that it survives a thread that cannot be started.
    let waiting = Mutex::new(Some(b));
    let second = || waiting.lock().ok().and_then(|mut item| item.take()).map(&step);
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK);
        let worker = in_parallel.then(|| worker.spawn_scoped(scope, second));
        let a = step(a)?;
        let b = match worker {
            Some(Ok(worker)) => worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
            _ => second(),
        };
        Ok([a, b.expect("the second item is taken once")?])
    })
}
