//! The settings of a job.

use std::fmt;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::available_parallelism;

use lcs_input::{Cleaning, CutAt, Options, Shape};
use lcs_tradeoff::{Engine, Search};

use crate::Watcher;
use crate::memory::Budget;
use crate::work::Round;

/// No search runs while files are read or written, so their threads may use the budget. Each thread
/// after the second needs this much of it, for its buffers and a typical decoder or encoder.
const FILE_THREAD_BYTES: usize = 16 << 20;

/// How to read, search and clean files. Its methods from [`dedup`](Self::dedup) on ask the questions.
#[derive(Clone, Default)]
#[must_use]
pub struct Job {
    options: Options,
    pub(crate) memory: Option<u64>,
    pub(crate) cache: Option<u64>,
    threads: Option<NonZeroUsize>,
    pub(crate) seed: u64,
    min_length: usize,
    pub(crate) held_by: usize,
    pub(crate) ignore_common: Option<usize>,
    pub(crate) finds_longest: bool,
    pub(crate) whole_documents: bool,
    pub(crate) shape: Shape,
    pub(crate) engine: Engine,
    pub(crate) output: Option<(PathBuf, Cleaning)>,
    pub(crate) work_dir: Option<PathBuf>,
    pub(crate) shares: Option<usize>,
    pub(crate) task: Option<(Round, usize)>,
    pub(crate) reads_pairs: bool,
    watcher: Option<Arc<dyn Watcher>>,
}

impl Job {
    /// The defaults: automatic format, 256 MiB, and all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// How to read the inputs. The job chooses the threads.
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// The most heap that a search may hold. The system's limits may lower it.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// How many bytes of the inputs stay in memory. Larger inputs are read in order, which never
    /// changes the answer. The default follows from the free memory and the control group.
    pub fn cache(self, bytes: u64) -> Self {
        Self { cache: Some(bytes), ..self }
    }

    /// The most threads to use. 0 stands for all cores.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: NonZeroUsize::new(threads), ..self }
    }

    /// Seeds the fingerprints. This never changes the length found.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The length of a window for stretches, and otherwise that of the shortest match wanted.
    pub fn min_length(self, min_length: usize) -> Self {
        Self { min_length, ..self }
    }

    /// For deduplication: a window counts only if at least so many documents hold it.
    pub fn held_by(self, documents: usize) -> Self {
        Self { held_by: documents, ..self }
    }

    /// For an overlap: a window does not count if more than so many documents of the reference hold it.
    /// A reference that is larger than the other side is then read twice.
    pub fn ignore_common(self, documents: usize) -> Self {
        Self { ignore_common: Some(documents), ..self }
    }

    /// For stretches: also finds the [longest](crate::Covered::longest) passage of each document.
    pub fn longest(self, yes: bool) -> Self {
        Self { finds_longest: yes, ..self }
    }

    /// For stretches: a document that is too short for a window counts, whole, if an equal one lies
    /// where the copy of a window would count.
    pub fn whole_documents(self, yes: bool) -> Self {
        Self { whole_documents: yes, ..self }
    }

    /// Joins two stretches of a document that are at most `gap` symbols apart.
    pub fn bridge(mut self, gap: usize) -> Self {
        self.shape.bridge = gap;
        self
    }

    /// Then shrinks each stretch to the whole units within it. No cut glues two words together.
    pub fn cut_at(mut self, unit: CutAt) -> Self {
        self.shape.cut_at = Some(unit);
        self
    }

    /// Then makes a whole document the stretch if its stretches leave fewer than so many `symbols`
    /// other than white space.
    pub fn min_remains(mut self, symbols: usize) -> Self {
        self.shape.min_remains = symbols;
        self
    }

    /// The algorithm for the longest match.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// For stretches: also writes the files again in `folder`.
    pub fn output(self, folder: impl Into<PathBuf>, cleaning: Cleaning) -> Self {
        Self { output: Some((folder.into(), cleaning)), ..self }
    }

    /// For stretches: keeps finished tasks in `folder`, so that a killed job resumes and machines can
    /// share the work.
    pub fn work_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { work_dir: Some(folder.into()), ..self }
    }

    /// The tasks in each round of a new work folder. The default follows from the inputs' size.
    pub fn shares(self, shares: usize) -> Self {
        Self { shares: Some(shares), ..self }
    }

    /// Runs only one of the [pending](crate::Stretches::pending) tasks, and gives no stretches. The
    /// inputs may then be left empty, since the work folder lists them.
    pub fn task(self, round: usize, share: usize) -> Self {
        Self { task: Some((Round(round), share)), ..self }
    }

    /// Lets `watcher` follow and stop the job.
    pub fn watcher(self, watcher: Arc<dyn Watcher>) -> Self {
        Self { watcher: Some(watcher), ..self }
    }

    /// Reads one file on each side of a comparison as [`Options::open`] does.
    #[doc(hidden)]
    pub fn read_pairs(self, reads_pairs: bool) -> Self {
        Self { reads_pairs, ..self }
    }

    /// The options, with as many threads and decoders as the budget allows.
    #[doc(hidden)]
    pub fn reading(&self) -> Options {
        let bytes = self.afforded().bytes;
        let threads = self.most_threads().min(2 + bytes / FILE_THREAD_BYTES);
        let options = self.options.clone().threads(threads).seed(self.seed);
        options.decoder_memory((bytes as u64).saturating_add(2 * FILE_THREAD_BYTES as u64))
    }

    pub(crate) fn wanted_bytes(&self) -> u64 {
        self.memory.unwrap_or(Search::DEFAULT_BUDGET as u64)
    }

    pub(crate) fn afforded(&self) -> Budget {
        Budget::affordable(self.wanted_bytes(), self.most_threads())
    }

    fn most_threads(&self) -> usize {
        self.threads.or_else(|| available_parallelism().ok()).map_or(1, NonZeroUsize::get)
    }

    pub(crate) fn shortest(&self) -> usize {
        self.min_length.max(1)
    }

    pub(crate) fn watched(&self) -> &dyn Watcher {
        self.watcher.as_deref().unwrap_or(&())
    }
}

impl fmt::Debug for Job {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Job").field("options", &self.options).finish_non_exhaustive()
    }
}
