//! Ctrl-C, and mapped files that shrink under us.
//!
//! The handlers touch only atomics and async-signal-safe calls. They need no thread, and they may
//! end the process at once, because every temporary file is already unlinked.
#![allow(unsafe_code)]

use std::sync::atomic::{AtomicBool, Ordering};

/// The exit status after Ctrl-C, as shells report it.
pub(crate) const INTERRUPTED: u8 = 130;

/// The flag that Ctrl-C raises during a search.
pub(crate) static CANCELLED: AtomicBool = AtomicBool::new(false);
static SEARCHING: AtomicBool = AtomicBool::new(false);

/// Runs `search`, which watches [`CANCELLED`]. Outside it, Ctrl-C ends the process.
pub(crate) fn cancellable<T>(search: impl FnOnce() -> T) -> T {
    SEARCHING.store(true, Ordering::SeqCst);
    let result = search();
    SEARCHING.store(false, Ordering::SeqCst);
    result
}

#[cfg(unix)]
pub(crate) use unix::install;

/// Elsewhere Ctrl-C keeps its default, and a mapped file cannot be truncated.
#[cfg(not(unix))]
pub(crate) fn install(_fault_line: String) {}

#[cfg(unix)]
mod unix {
    use super::{CANCELLED, INTERRUPTED, SEARCHING};
    use crate::failure::FAILED;
    use crate::terminal;
    use libc::{c_int, sighandler_t};
    use std::sync::OnceLock;
    use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
    use std::time::Instant;

    /// `timeout` sends its signal twice in a row, which must not count as a second Ctrl-C.
    /// Times are in tenths of a second, since some 32-bit targets have no wider atomics.
    const REPEAT_TENTHS: u32 = 5;

    static START: OnceLock<Instant> = OnceLock::new();
    static FAULT_LINE: OnceLock<String> = OnceLock::new();

    /// Sets up the handlers. `fault_line` is the error to print if a mapped page has gone.
    pub(crate) fn install(fault_line: String) {
        FAULT_LINE.get_or_init(|| fault_line);
        START.get_or_init(Instant::now);
        type Handler = extern "C" fn(c_int);
        // SAFETY: both handlers are async-signal-safe, and nothing else here handles these signals.
        unsafe {
            if !ignores_interrupts() {
                libc::signal(libc::SIGINT, on_interrupt as Handler as sighandler_t);
            }
            libc::signal(libc::SIGBUS, on_bus_error as Handler as sighandler_t);
            // A write past `ulimit -f` then fails as on a full disk.
            libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        }
    }

    /// A shell starts background jobs this way, so that Ctrl-C stops only the foreground.
    fn ignores_interrupts() -> bool {
        // SAFETY: all zeros are a valid `sigaction`, and without a new action the call only reads.
        unsafe {
            let mut current: libc::sigaction = std::mem::zeroed();
            libc::sigaction(libc::SIGINT, std::ptr::null(), &raw mut current) == 0
                && current.sa_sigaction == libc::SIG_IGN
        }
    }

    extern "C" fn on_interrupt(_: c_int) {
        static FIRST_AT: AtomicU32 = AtomicU32::new(u32::MAX);
        // Reading the clock is `clock_gettime`, which a handler may call.
        let now = START.get().map_or(0, |start| (start.elapsed().as_millis() / 100) as u32);
        let first_at = FIRST_AT.fetch_min(now, Ordering::SeqCst).min(now);
        let winding_down = SEARCHING.load(Ordering::SeqCst) || CANCELLED.load(Ordering::SeqCst);
        if !winding_down || now - first_at > REPEAT_TENTHS {
            exit("", INTERRUPTED);
        }
        CANCELLED.store(true, Ordering::SeqCst);
    }

    extern "C" fn on_bus_error(_: c_int) {
        static REPORTED: AtomicBool = AtomicBool::new(false);
        // Other threads return, fault again, and so wait for the first one to end the process.
        if !REPORTED.swap(true, Ordering::SeqCst) {
            exit(FAULT_LINE.get().map_or("", String::as_str), FAILED);
        }
    }

    fn exit(last_words: &str, status: u8) -> ! {
        for text in [terminal::status_eraser(), last_words] {
            // SAFETY: `write` is async-signal-safe, and `text` is valid for its length.
            unsafe { libc::write(libc::STDERR_FILENO, text.as_ptr().cast(), text.len()) };
        }
        // SAFETY: `_exit` is async-signal-safe.
        unsafe { libc::_exit(status.into()) }
    }
}
