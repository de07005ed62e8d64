//! Runs one step on many items, at the same time where that pays.

use std::sync::{Mutex, PoisonError};
use std::{panic, thread};

use crate::error::{Error, Result};

/// Below this size, an item is done before a thread has started.
const WORTH_A_THREAD: usize = 256 << 10;

/// Stacks count towards a process's data limit, so this one is modest.
const STACK: usize = 512 << 10;

/// How many of the `available` threads suit items of these sizes.
pub(crate) fn worthwhile(available: usize, sizes: impl IntoIterator<Item = usize>) -> usize {
    sizes.into_iter().filter(|&size| size >= WORTH_A_THREAD).take(available).count()
}

/// Applies `step` to the items on up to `threads` threads, and keeps their order. If several
/// fail, the error is the first one's.
pub(crate) fn map<T, U: Send>(
    threads: usize,
    items: impl IntoIterator<Item = T, IntoIter: Send>,
    step: impl Fn(T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let queue = Mutex::new(Some(items.into_iter().enumerate()));
    let queue = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let next = || queue().as_mut()?.next();
    let failure = Mutex::new(None::<(usize, Error)>);
    let work = || {
        let mut done = Vec::new();
        while let Some((index, item)) = next() {
            match step(item) {
                Ok(result) => done.push((index, result)),
                Err(error) => {
                    *queue() = None;
                    let mut failure = failure.lock().unwrap_or_else(PoisonError::into_inner);
                    failure.take_if(|(other, _)| *other > index);
                    failure.get_or_insert((index, error));
                }
            }
        }
        done
    };
    let mut done = thread::scope(|scope| {
        // A thread that cannot be started leaves its share to the others.
        let start = |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work).ok();
        let helpers: Vec<_> = (1..threads).map_while(start).collect();
        let mut done = work();
        for helper in helpers {
            done.extend(helper.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
        }
        done
    });
    if let Some((_, error)) = failure.into_inner().unwrap_or_else(PoisonError::into_inner) {
        return Err(error);
    }
    done.sort_unstable_by_key(|&(index, _)| index);
    Ok(done.into_iter().map(|(_, result)| result).collect())
}
