//! The `lcs` command: reads the flags, opens the inputs, searches, and prints.
//!
//! The library exists for the Python package. It is no stable interface.

// `usage` parses the command line. `run` then carries out `lcs A B`, `stretches` has `overlap` and
// `dedup`, and `within` has `repeat` and `common`. Each sets up a `session`, and reaches the library
// through `searches` or `portions`. `host` offers the same searches to Python, without the printing.

mod args;
mod documents;
mod error;
mod escape;
mod failure;
mod flags;
mod forecast;
pub mod host;
mod job;
mod memory;
mod output;
mod plot;
mod portions;
mod progress;
mod run;
mod searches;
mod session;
mod signals;
mod size;
mod stdout;
mod stretches;
mod subcommand;
mod terminal;
mod usage;
mod within;
mod wording;
mod work;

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
        Request::Pair(args) => run::run(&args),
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
