//! Notices that standard output was closed when the process started, as by `lcs a b >&-`.
//!
//! The answer would vanish without an error, for two reasons. Rust's runtime opens `/dev/null` in
//! place of a closed standard stream before `main`, and its `Stdout` reports a write to a bad
//! descriptor as a success. So the descriptor is looked at by a constructor, which the loader runs
//! before that runtime.
#![allow(unsafe_code)]

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static WAS_CLOSED: AtomicBool = AtomicBool::new(false);

/// Fails if nothing could be written to standard output when the process started.
pub(crate) fn check_open() -> io::Result<()> {
    if WAS_CLOSED.load(Relaxed) { Err(io::Error::other("it is closed")) } else { Ok(()) }
}

// SAFETY: these sections hold pointers to C functions, and `inspect` needs no runtime.
#[cfg(unix)]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
#[used]
static CONSTRUCTOR: extern "C" fn() = inspect;

#[cfg(unix)]
extern "C" fn inspect() {
    // SAFETY: `F_GETFL` touches no memory, and merely fails on a closed descriptor.
    let flags = unsafe { libc::fcntl(libc::STDOUT_FILENO, libc::F_GETFL) };
    WAS_CLOSED.store(flags == -1 || flags & libc::O_ACCMODE == libc::O_RDONLY, Relaxed);
}
