//! Two ways for a check to end other than by passing or returning an ordinary error.

use std::fmt;
use std::panic::{self, AssertUnwindSafe};

use anyhow::{Result, anyhow};

/// The error of a check that cannot run here.
#[derive(Debug)]
pub(super) struct Skipped(pub(super) String);

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A panic becomes an error, so that callers can name the input and the other rows still run.
pub(super) fn catching_panics<T>(call: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|_| Err(anyhow!("panicked")))
}
