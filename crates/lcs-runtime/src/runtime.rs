//! What a search runs in, whatever it looks for, and why it may end early.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::{Ledger, Workers};

/// The memory and the threads of one search. Only the calling thread may touch the ledger.
pub struct Runtime<'a> {
    /// The budget, less what is set aside for threads.
    pub ledger: Ledger,
    /// The threads.
    pub workers: Workers,
    /// The caller's request to stop.
    pub cancel: Cancel<'a>,
}

impl<'a> Runtime<'a> {
    /// Takes at most `threads`, where 0 asks for the available cores. A small `budget`, in bytes, or
    /// an input of few items gets fewer.
    pub fn new(budget: usize, threads: usize, input_len: usize, cancel: Cancel<'a>) -> Self {
        let ledger = Ledger::new(budget - Workers::reserve(budget));
        Self { ledger, workers: Workers::new(threads, budget, input_len), cancel }
    }

    /// An upper bound on the heap that was held at one time. Never above the budget.
    pub fn peak_bytes(&self) -> usize {
        self.ledger.peak.get() + self.workers.heap_bytes
    }
}

/// A flag that the caller may raise to stop a search.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cancel<'a>(pub Option<&'a AtomicBool>);

impl Cancel<'_> {
    /// Fails if asked to stop.
    #[inline]
    pub fn check(self) -> Step {
        match self.0 {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Halt::Cancelled),
            _ => Ok(()),
        }
    }
}

/// Why a step ended before it had covered its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The caller asked to stop.
    Cancelled,
    /// The search has learnt so much that starting over with a new plan is cheaper.
    Outgrown,
    /// The system refused memory that the budget allows.
    OutOfMemory,
}

/// The result of any step that may be cut short.
pub type Step<T = ()> = Result<T, Halt>;
