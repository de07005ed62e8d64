//! How a caller follows a job, and stops it.

use std::sync::atomic::AtomicBool;

use lcs_input::Catalog;
use lcs_store::Note;
use lcs_tradeoff::Progress;

use crate::memory::Budget;

/// Follows a [`Job`](crate::Job). By default each method does nothing.
pub trait Watcher: Send + Sync {
    /// Takes a warning or a hint as soon as it is known.
    fn note(&self, _: &Note) {}

    /// Must call `work` once, and may meanwhile tell the user what is going on.
    fn during(&self, _: Phase, work: &mut dyn FnMut()) {
        work();
    }

    /// Takes the progress of a search. For stretches, its fraction is that of the whole job.
    fn progress(&self, _: &Progress) {}

    /// A flag that stops the search once it is true. The result is then not final.
    fn cancel_flag(&self) -> Option<&AtomicBool> {
        None
    }
}

/// Watches nothing.
impl Watcher for () {}

/// A part of a job that may take long. A job may have each several times.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Phase<'a> {
    /// Files are listed and recognised.
    Listing,
    /// These files are read.
    Reading(&'a Catalog),
    /// A search runs, and reports its progress.
    Searching(Workload),
    /// The cleaned copies of these files are written.
    Cleaning(&'a Catalog),
}

impl Phase<'_> {
    /// How much of all reading or cleaning is done, between 0 and 1. Any thread may ask at any time.
    pub fn fraction(&self) -> Option<f64> {
        match self {
            Self::Reading(catalog) => Some(catalog.fraction_read()),
            Self::Cleaning(catalog) => Some(catalog.fraction_cleaned()),
            Self::Listing | Self::Searching(_) => None,
        }
    }
}

/// What is known about a search before it starts.
#[derive(Clone, Copy, Debug)]
pub struct Workload {
    /// Whether a longest match is sought, at falling thresholds.
    pub has_thresholds: bool,
    /// The lengths of the two sides, if a lower threshold costs more passes over them.
    pub lens: Option<[usize; 2]>,
    /// The shortest match wanted.
    pub min_length: usize,
    #[doc(hidden)]
    pub budget: Budget,
}
