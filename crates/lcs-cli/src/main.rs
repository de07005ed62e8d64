//! The `lcs` command: reads the flags, opens the inputs, searches, and prints.

mod args;
mod escape;
mod failure;
mod forecast;
mod memory;
mod output;
mod plot;
mod progress;
mod run;
mod signals;
mod size;
mod terminal;
mod usage;

use failure::{FAILED, Failure};
use lcs_tradeoff::Outcome;
use std::process::ExitCode;
use std::sync::atomic::Ordering;

const NO_MATCH: u8 = 1;

fn main() -> ExitCode {
    match usage::parse().and_then(|args| args.as_ref().map(run::run).transpose()) {
        Ok(Some(Outcome { is_final: false, .. })) => interrupted(),
        // Ctrl-C reaches the whole pipeline, and the reader may be the first to leave.
        Err(Failure::ClosedPipe) if signals::CANCELLED.load(Ordering::SeqCst) => interrupted(),
        Ok(Some(Outcome { best: None, .. })) => NO_MATCH.into(),
        Ok(_) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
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
