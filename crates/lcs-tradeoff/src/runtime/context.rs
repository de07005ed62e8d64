//! What every kind of search runs in, whatever it looks for: its settings, its memory, its threads
//! and the caller's hooks.

use std::sync::atomic::{AtomicBool, Ordering};

use super::ledger::Ledger;
use super::workers::Workers;
use crate::{Progress, Statistics};

/// Why a round ended before it had covered the texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// The caller asked to stop.
    Cancelled,
    /// The best match grew so much that starting over with a higher threshold is cheaper.
    Outgrown,
    /// The system refused memory that the budget allows.
    OutOfMemory,
}

/// The result of any step that may be cut short.
pub(crate) type Step<T = ()> = Result<T, Halt>;

/// The caller's hooks.
#[derive(Clone, Copy)]
pub(crate) struct Monitor<'a> {
    pub(crate) on_progress: Option<&'a (dyn Fn(&Progress) + Sync)>,
    pub(crate) cancel: Option<&'a AtomicBool>,
}

impl Monitor<'_> {
    /// Passes on the progress, and fails if asked to stop. Only the calling thread may do this.
    pub(crate) fn report(&self, progress: &Progress) -> Step {
        if let Some(report) = self.on_progress {
            report(progress);
        }
        self.check()
    }

    /// Fails if asked to stop.
    pub(crate) fn check(&self) -> Step {
        match self.cancel {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Halt::Cancelled),
            _ => Ok(()),
        }
    }
}

/// The thread that started a search, which alone reports its progress.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Caller(usize);

impl Caller {
    pub(crate) fn this_thread() -> Self {
        // Asking for a thread's ID may allocate. The address of a thread-local byte tells threads
        // apart just as well.
        thread_local!(static MARK: u8 = const { 0 });
        Self(MARK.with(|mark| std::ptr::from_ref(mark).addr()))
    }

    pub(crate) fn is_this_thread(self) -> bool {
        self == Self::this_thread()
    }
}

/// The state of one search. Only the calling thread may touch it; tasks get copies of what they
/// need.
pub(crate) struct Context<'a> {
    pub(crate) min_length: usize,
    pub(crate) seed: u64,
    pub(crate) ledger: &'a Ledger,
    pub(crate) workers: &'a Workers,
    pub(crate) monitor: Monitor<'a>,
    pub(crate) statistics: Statistics,
}

impl Context<'_> {
    pub(crate) fn into_statistics(self) -> Statistics {
        Statistics { peak_bytes: self.ledger.peak() + self.workers.heap_bytes(), ..self.statistics }
    }
}
