//! Helper threads that last for one search, and run a borrowed closure beside the calling thread.
//!
//! A search runs up to thousands of supersteps, many of them shorter than a millisecond. So
//! helpers start on first need, poll for a moment after each, and only then sleep. Where they
//! run is left to the system. [`Pool::run`] returns only when no helper is in the closure any more,
//! which is what makes lending it sound.
//!
//! Two ready-made ways were measured in place of this one, with two threads on two cores:
//!
//! - `std::thread::scope` starts threads for every superstep. On the `ecoli` benchmark with a
//!   budget of 64 KiB, that made the search 1.5 times as slow.
//! - A rayon pool was as fast, but took 5 to 9 KB of heap with one helper, where this takes 0.3 KB.
//!   The budget has to cover that heap, and allows 1 KiB for each thread.

#![allow(unsafe_code)]

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use crate::lock;

/// Stacks count towards a process's data limit, so they are smaller than the default. Without
/// optimisation, a frame holds several copies of each scratch array.
const STACK_BYTES: usize = if cfg!(debug_assertions) { 1 << 20 } else { 256 << 10 };
/// How often a waiting thread offers its core to others before it sleeps. Together that takes under
/// a millisecond.
const YIELDS_BEFORE_SLEEP: usize = 2000;

type Work<'a> = &'a (dyn Fn() + Sync);

#[derive(Default)]
pub(crate) struct Pool {
    shared: Arc<Shared>,
    helpers: Vec<JoinHandle<()>>,
}

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    /// Counts the announced changes of `state`, so that waiting threads need not lock it.
    changes: AtomicUsize,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    work: Option<Work<'static>>,
    /// How many more helpers may join the work, and how many are in it.
    vacancies: usize,
    busy: usize,
    sleepers: usize,
    panic: Option<Box<dyn Any + Send>>,
    is_closed: bool,
}

impl Pool {
    /// Calls `work` on this thread and on up to `helpers` others. Those that come after this
    /// thread's call has returned stay out.
    pub(crate) fn run(&mut self, helpers: usize, work: Work) {
        // SAFETY: only the lifetime changes. Helpers use the reference only while they count as
        // busy, and this function withdraws it and waits for them, even after a panic.
        let lent = unsafe { std::mem::transmute::<Work, Work<'static>>(work) };
        self.hire(helpers);
        let mut state = lock(&self.shared.state);
        (state.work, state.vacancies) = (Some(lent), helpers);
        self.shared.announce(state);

        let result = panic::catch_unwind(AssertUnwindSafe(work));
        let mut state = lock(&self.shared.state);
        (state.work, state.vacancies) = (None, 0);
        let elsewhere = self.shared.wait_until(state, |state| state.busy == 0).panic.take();
        if let Some(payload) = result.err().or(elsewhere) {
            panic::resume_unwind(payload);
        }
    }

    fn hire(&mut self, helpers: usize) {
        while self.helpers.len() < helpers {
            let shared = Arc::clone(&self.shared);
            match thread::Builder::new().stack_size(STACK_BYTES).spawn(move || shared.help()) {
                Ok(helper) => self.helpers.push(helper),
                // If the system refuses a thread, the others take its share.
                Err(_) => return,
            }
        }
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        let mut state = lock(&self.shared.state);
        state.is_closed = true;
        self.shared.announce(state);
        self.helpers.drain(..).for_each(|helper| drop(helper.join()));
    }
}

impl Shared {
    fn help(&self) {
        loop {
            let mut state =
                self.wait_until(lock(&self.state), |state| state.vacancies > 0 || state.is_closed);
            let Some(work) = state.work else { return };
            (state.vacancies, state.busy) = (state.vacancies - 1, state.busy + 1);
            drop(state);
            let result = panic::catch_unwind(AssertUnwindSafe(work));
            let mut state = lock(&self.state);
            // One call has run out of tasks, so nobody else need join.
            (state.vacancies, state.busy) = (0, state.busy - 1);
            // Dropping a panic's payload may itself panic. So a payload that this one replaces is
            // kept until the caller has been woken.
            let _earlier = result.err().and_then(|payload| state.panic.replace(payload));
            if state.busy == 0 {
                self.announce(state);
            } else {
                drop(state);
            }
        }
    }

    fn announce(&self, state: MutexGuard<State>) {
        let has_sleepers = state.sleepers > 0;
        drop(state);
        self.changes.fetch_add(1, Ordering::Relaxed);
        if has_sleepers {
            self.changed.notify_all();
        }
    }

    fn wait_until<'a>(
        &'a self,
        mut state: MutexGuard<'a, State>,
        is_ready: fn(&State) -> bool,
    ) -> MutexGuard<'a, State> {
        let mut yields = 0;
        while !is_ready(&state) && yields < YIELDS_BEFORE_SLEEP {
            let seen = self.changes.load(Ordering::Relaxed);
            drop(state);
            while self.changes.load(Ordering::Relaxed) == seen && yields < YIELDS_BEFORE_SLEEP {
                thread::yield_now();
                yields += 1;
            }
            state = lock(&self.state);
        }
        state.sleepers += 1;
        let woken = self.changed.wait_while(state, |state| !is_ready(state));
        let mut state = woken.unwrap_or_else(PoisonError::into_inner);
        state.sleepers -= 1;
        state
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn a_superstep_ends_after_all_who_joined_it() {
        let mut pool = Pool::default();
        for helpers in (0..5).cycle().take(300) {
            let (all_here, finished) = (Barrier::new(helpers + 1), AtomicUsize::new(0));
            pool.run(helpers, &|| {
                all_here.wait();
                thread::yield_now();
                finished.fetch_add(1, Ordering::Relaxed);
            });
            assert_eq!(finished.into_inner(), helpers + 1);
        }
    }

    #[test]
    fn a_helper_s_panic_reaches_the_caller() {
        let (caller, both_here) = (thread::current().id(), Barrier::new(2));
        let work = || {
            both_here.wait();
            assert_eq!(thread::current().id(), caller);
        };
        assert!(panic::catch_unwind(|| Pool::default().run(1, &work)).is_err());
    }
}
