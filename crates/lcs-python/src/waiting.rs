//! Runs work on a thread of its own, while the caller's thread watches for Ctrl-C without the GIL.
//!
//! So the size of the caller's stack does not matter, and no signal handler is needed.

use lcs_cli::host::{Error, Watch};
use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

const STACK_BYTES: usize = 2 << 20;
const BETWEEN_CHECKS: Duration = Duration::from_millis(50);
/// Work that takes longer to stop, as when it waits for a pipe, is left to end by itself.
const TO_STOP: Duration = Duration::from_millis(250);

/// Returns the result of `work`, and calls `progress` with the round and its fraction meanwhile.
pub(crate) fn wait_for<T: Send + 'static>(
    py: Python,
    progress: Option<&Bound<PyAny>>,
    work: impl FnOnce(&Watch) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (watch, (sender, receiver)) = (Arc::new(Watch::default()), mpsc::channel());
    let (watched, receiver) = (Arc::clone(&watch), Mutex::new(receiver));
    let thread = thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || _ = sender.send(work(&watched)))?;
    let wait = |time| {
        py.detach(|| receiver.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(time))
    };
    loop {
        match wait(BETWEEN_CHECKS) {
            Ok(result) => {
                // No thread outlives a call, so the caller may fork.
                _ = thread.join();
                return result.map_err(exception);
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("the search panicked"));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        let show = |()| progress.map(|show| show.call1(watch.progress())).transpose();
        if let Err(raised) = py.check_signals().and_then(show) {
            watch.cancel();
            if wait(TO_STOP).is_ok() {
                _ = thread.join();
            }
            return Err(raised);
        }
    }
}

fn exception(error: Error) -> PyErr {
    match error {
        Error::Invalid(message) => PyValueError::new_err(message),
        Error::System(message) => PyOSError::new_err(message),
        Error::Memory(message) => PyMemoryError::new_err(message),
    }
}
