//! The searches on [`Documents`]. Each puts one question to a [`Finder`], and words its result.

mod divided;
mod passages;
mod stretches;

use std::io;

pub use divided::Divided;
use lcs_runtime::spill::Stop;
use lcs_windows::{Finder, Settings, Totals};
pub use passages::Found;
pub use stretches::{Coverage, Keep};

use crate::{Documents, Passage, Progress, Search, Statistics, Symbol};

type Ask<'a, S> = &'a mut dyn FnMut(&Finder<S>) -> Result<(), Stop>;

impl Search<'_> {
    /// Returns the totals, and the longest passage.
    fn ask<S: Symbol>(
        &self,
        reference: Option<&Documents<S>>,
        documents: &Documents<S>,
        ask: Ask<S>,
    ) -> io::Result<(Coverage, Option<Passage>)> {
        let report = |&Totals { rounds, window, best_len, .. }: &Totals, fraction| {
            if let Some(report) = self.on_progress {
                report(&Progress { round: rounds, threshold: window, best_len, fraction });
            }
        };
        let settings = Settings { on_progress: Some(&report), ..self.settings };
        let none = Documents::new();
        let finder = Finder::new(settings, reference.unwrap_or(&none), documents);
        let is_final = match ask(&finder) {
            Ok(()) => true,
            Err(Stop::Cancelled) => false,
            Err(Stop::Full) => return Err(io::ErrorKind::OutOfMemory.into()),
            Err(Stop::Io(error)) => return Err(error),
        };
        let totals @ Totals { stretches, covered, scratch_bytes, .. } = finder.totals();
        let statistics = Statistics {
            rounds: totals.rounds,
            anchored_rounds: totals.rounds,
            anchors: totals.anchors,
            pieces: totals.extra_passes,
            peak_bytes: totals.peak_bytes,
            ..Statistics::default()
        };
        Ok((Coverage { stretches, covered, is_final, scratch_bytes, statistics }, totals.longest))
    }
}
