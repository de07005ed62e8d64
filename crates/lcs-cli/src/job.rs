//! Runs overlap or deduplication on a corpus of any symbol width: in one go, or as tasks.
//!
//! Like [`crate::searches`], it is not generic, so that each search is compiled once for each width.

use crate::documents::documents;
use crate::searches::Visit;
use lcs_input::{Corpus, by_width};
use lcs_tradeoff::{Coverage, Divided, Keep, Search, Stretch, Task, TaskResults};
use std::io::{self, Write};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Job {
    Overlap,
    Dedup(Keep),
}

pub(crate) enum Step<'a> {
    /// The whole search.
    Find(Visit<'a, Stretch>),
    /// One task, the results of the round before, and where its own goes.
    Run(Task, &'a dyn TaskResults, &'a mut dyn Write),
    /// The stretches in the last results of this many shares.
    Collect(usize, &'a dyn TaskResults, Visit<'a, Stretch>),
}

impl Job {
    pub(crate) fn run(self, search: Search, corpus: &Corpus, step: Step) -> io::Result<Coverage> {
        let search = search.utf8(corpus.splits_characters());
        by_width!(corpus.symbol_bytes(), S => {
            let (first, last) = (&documents::<S>(corpus.first()), &documents(corpus.last()));
            let divided = &match self {
                Self::Overlap => Divided::overlap(first, last),
                Self::Dedup(keep) => Divided::dedup(last, keep),
            };
            match (step, self) {
                (Step::Find(visit), Self::Overlap) => search.overlap(first, last, visit),
                (Step::Find(visit), Self::Dedup(keep)) => search.dedup(last, keep, visit),
                (Step::Run(task, previous, out), _) => search.run_task(divided, task, previous, out),
                (Step::Collect(shares, last, visit), _) => search.collect_tasks(divided, shares, last, visit),
            }
        })
    }
}
