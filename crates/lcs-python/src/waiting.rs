//! Runs work on a thread of its own, while the caller's thread watches for Ctrl-C without the GIL.
//!
//! So the size of the caller's stack does not matter, and no signal handler is needed.

use crate::settings::Settings;
use lcs_jobs::{Error, ErrorKind, Job, Progress, Setting, Watcher, short_name};
use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

const STACK_BYTES: usize = 2 << 20;
const BETWEEN_CHECKS: Duration = Duration::from_millis(50);
/// Work that takes longer to stop, as when it waits for a pipe, is left to end by itself.
const TO_STOP: Duration = Duration::from_millis(250);

/// Shared between a job and the thread that waits for it.
#[derive(Default)]
pub(crate) struct Watch {
    cancel: Arc<AtomicBool>,
    /// The round, which is 0 while the inputs are read, and how much of it is done.
    progress: Mutex<(usize, f64)>,
}

impl Watch {
    /// The job of `settings`, which this watches and can stop.
    pub(crate) fn job(self: &Arc<Self>, settings: &Settings) -> Job {
        let options = settings.options.clone().cancel_flag(Arc::clone(&self.cancel));
        settings.job.clone().options(options).watcher(self.clone())
    }
}

impl Watcher for Watch {
    fn progress(&self, progress: &Progress) {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) =
            (progress.round, progress.fraction);
    }

    fn cancel_flag(&self) -> Option<&AtomicBool> {
        Some(&self.cancel)
    }
}

/// Returns the result of `work`, and calls `progress` with the round and its fraction meanwhile.
pub(crate) fn wait_for<T: Send + 'static>(
    py: Python,
    progress: Option<&Bound<PyAny>>,
    work: impl FnOnce(&Arc<Watch>) -> Result<T, Error> + Send + 'static,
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
        let so_far = *watch.progress.lock().unwrap_or_else(PoisonError::into_inner);
        let show = |()| progress.map(|show| show.call1(so_far)).transpose();
        if let Err(raised) = py.check_signals().and_then(show) {
            watch.cancel.store(true, Relaxed);
            if wait(TO_STOP).is_ok() {
                _ = thread.join();
            }
            return Err(raised);
        }
    }
}

/// A setting as it is written in a call.
pub(crate) fn keyword(setting: Setting) -> String {
    let name = short_name(setting.path()).replace('-', "_");
    setting.value().into_iter().fold(name, |name, value| format!("{name}=\"{value}\""))
}

fn exception(error: Error) -> PyErr {
    let message = error.worded(keyword);
    match (error.kind(), error.raw_os_error()) {
        (ErrorKind::Memory, _) => PyMemoryError::new_err(message),
        // Python picks the subclass by the number.
        (_, Some(code)) => PyOSError::new_err((code, message)),
        (ErrorKind::Read | ErrorKind::TempFile | ErrorKind::Changed | ErrorKind::Write, _) => {
            PyOSError::new_err(message)
        }
        _ => PyValueError::new_err(message),
    }
}
