//! Overlap and deduplication on a corpus of any width: in one go, or as tasks.

use crate::documents::{by_width, documents};
use lcs_input::Corpus;
use lcs_tradeoff::{Coverage, Divided, Keep, Search, Stretch, Task, TaskResults};
use std::io::{self, Write};
use std::ops::ControlFlow;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Job {
    Overlap,
    Dedup(Keep),
}

pub(crate) type Visit<'a> = &'a mut dyn FnMut(Stretch) -> ControlFlow<()>;

pub(crate) enum Step<'a> {
    /// The whole search.
    Find(Visit<'a>),
    /// One task, the results of the round before, and where its own goes.
    Run(Task, &'a dyn TaskResults, &'a mut dyn Write),
    /// The stretches in the last results of this many shares.
    Collect(usize, &'a dyn TaskResults, Visit<'a>),
}

impl Job {
    pub(crate) fn run(self, search: Search, corpus: &Corpus, step: Step) -> io::Result<Coverage> {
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
