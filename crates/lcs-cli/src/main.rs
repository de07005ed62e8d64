//! The `lcs` command: reads the flags, opens the inputs, searches, and prints.

mod args;
mod documents;
mod escape;
mod failure;
mod flags;
mod forecast;
mod memory;
mod output;
mod plot;
mod progress;
mod run;
mod session;
mod signals;
mod size;
mod stretches;
mod subcommand;
mod terminal;
mod usage;
mod within;

use failure::{FAILED, Failure};
use session::Ending;
use std::process::ExitCode;
use std::sync::atomic::Ordering;
use usage::Request;

const NO_MATCH: u8 = 1;

fn main() -> ExitCode {
    failure::quiet_caught_panics();
    let ending = usage::parse().and_then(|request| match request {
        Request::Pair(args) => run::run(&args),
        Request::Subcommand(subcommand) => subcommand.run(),
        Request::Answered => Ok(Ending::Found),
    });
    match ending {
        Ok(Ending::Interrupted) => interrupted(),
        // Ctrl-C reaches the whole pipeline, and the reader may be the first to leave.
        Err(Failure::ClosedPipe) if signals::CANCELLED.load(Ordering::SeqCst) => interrupted(),
        Ok(Ending::NothingFound) => NO_MATCH.into(),
        Ok(Ending::Found) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Message(message)) => {
            terminal::say(message);
            FAILED.into()
        }
    }
}

fn interrupted() -> ExitCode {
    terminal::say("interrupted; the result is not final");
    signals::INTERRUPTED.into()
}
