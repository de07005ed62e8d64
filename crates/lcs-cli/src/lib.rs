//! The `lcs` command: reads the flags, runs a job, and prints.
//!
//! The library exists for the Python package. It is no stable interface.

// `usage` parses the command line. Each command turns its flags into a job of `lcs-jobs`, which a
// `session` watches, and prints the results: `matches` for `lcs A B` and `repeat`, `common`, and
// `stretches` for `overlap` and `dedup`.

mod args;
mod common;
mod escape;
mod failure;
mod flags;
mod forecast;
mod matches;
mod output;
mod plot;
mod progress;
mod repeat;
mod session;
mod side_file;
mod signals;
mod stdout;
mod stretches;
mod subcommand;
mod terminal;
mod usage;

pub use failure::quiet_caught_panics;

use failure::{FAILED, Failure};
use session::Ending;
use std::ffi::OsString;
use std::io::{self, Write};
use std::sync::atomic::Ordering;
use usage::Request;

const NO_MATCH: u8 = 1;

/// Runs the command line `words` and returns its exit status. It takes over the process's signals.
pub fn main(words: &[OsString]) -> u8 {
    failure::quiet_caught_panics();
    let request = stdout::check_open().map_err(Failure::from).and_then(|()| usage::parse(words));
    let ending = request.and_then(|request| match request {
        Request::Pair(args) => args.run(),
        Request::Subcommand(subcommand) => subcommand.run(),
        Request::Answered => Ok(Ending::Found),
    });
    // A host such as Python does not flush Rust's buffer when it exits.
    let _ = io::stdout().flush();
    match ending {
        Ok(Ending::Interrupted) => interrupted(),
        // Ctrl-C reaches the whole pipeline, and the reader may be the first to leave.
        Err(Failure::ClosedPipe) if signals::CANCELLED.load(Ordering::SeqCst) => interrupted(),
        Ok(Ending::NothingFound) => NO_MATCH,
        Ok(Ending::Found) | Err(Failure::ClosedPipe) => 0,
        Err(Failure::Message(message)) => {
            terminal::say(message);
            FAILED
        }
    }
}

fn interrupted() -> u8 {
    terminal::say("interrupted; the result is not final");
    signals::INTERRUPTED
}
