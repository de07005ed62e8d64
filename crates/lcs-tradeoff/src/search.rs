//! [`Search`] holds the caller's settings. Each of its methods here sets up the memory and the
//! threads, starts one engine, and returns its outcome.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use lcs_runtime::{Cancel, Runtime, Step};
use lcs_windows::Settings;
use sparse_suffix_tree::Sorter;

use crate::anchors::{
    AnchorSelector, DeterministicAnchors, DifferenceCoverAnchors, LasVegasAnchors,
};
use crate::constant_space::ConstantSpace;
use crate::descent::descend;
use crate::job::Job;
use crate::pipeline::Pipeline;
use crate::sampling::{InOrder, Sampling};
use crate::slabs::Slabs;
use crate::{Engine, Match, Outcome, Progress, Scratch, Strands, Symbol, all_matches, short};

/// The settings of a search. One value can run any number of searches.
///
/// The length found depends on the inputs alone. Which of several longest matches is reported
/// may depend on the engine, the budget, the cache and the seed, but never on the threads or the run.
///
/// ```
/// use lcs_tradeoff::{Engine, Search};
///
/// let search = Search::new().budget(1 << 20).engine(Engine::Deterministic).threads(2);
/// let outcome = search.longest(&[7u32, 70_000, 8, 9], &[1, 70_000, 8, 2]);
/// assert_eq!(outcome.best.map(|found| found.len), Some(2));
/// assert!(outcome.statistics.peak_bytes <= 1 << 20);
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Search<'a> {
    engine: Engine,
    pub(crate) settings: Settings<'a>,
    pub(crate) on_progress: Option<&'a (dyn Fn(&Progress) + Sync)>,
}

impl<'a> Search<'a> {
    /// The budget unless another is set: 256 MiB.
    pub const DEFAULT_BUDGET: usize = 256 << 20;

    /// The default settings.
    pub const fn new() -> Self {
        let settings = Settings {
            budget: Self::DEFAULT_BUDGET,
            cache: usize::MAX,
            threads: 0,
            seed: 0,
            min_length: 1,
            held_by: 1,
            strands: Strands::Forward,
            is_utf8: false,
            skips_documents: false,
            scratch: None,
            cancel: Cancel(None),
            on_progress: None,
        };
        Self { engine: Engine::Auto, settings, on_progress: None }
    }

    /// Caps the heap that a search holds at one time, across all its threads. The inputs and the
    /// threads' fixed stacks are outside it. Every value is legal, 0 included.
    pub const fn budget(mut self, bytes: usize) -> Self {
        self.settings.budget = bytes;
        self
    }

    /// How many bytes of the texts stay in memory, outside the budget, if they are mapped files that
    /// may not all fit. A search of more than that reads them in order. By default they all fit.
    ///
    /// Of the engines, only [`Engine::Auto`] heeds this, and [`longest_with`](Self::longest_with)
    /// does not.
    pub const fn cache(mut self, bytes: usize) -> Self {
        self.settings.cache = bytes;
        self
    }

    /// Chooses the algorithm.
    pub const fn engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// Caps the threads, the calling one included. The default, 0, means the available cores.
    /// Small inputs and budgets of a few KiB use fewer.
    pub const fn threads(mut self, threads: usize) -> Self {
        self.settings.threads = threads;
        self
    }

    /// Seeds the fingerprints; the default is 0. The expected time bounds assume inputs that were
    /// not made against the seed, so pass a random one for inputs that may be hostile.
    pub const fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// Ignores matches shorter than `len`, which saves the costliest rounds. 0 counts as 1.
    pub const fn min_length(mut self, len: usize) -> Self {
        self.settings.min_length = if len == 0 { 1 } else { len };
        self
    }

    /// Calls `report` on the calling thread as the search advances, up to millions of times a
    /// second.
    pub const fn on_progress(mut self, report: &'a (dyn Fn(&Progress) + Sync)) -> Self {
        self.on_progress = Some(report);
        self
    }

    /// Stops the search soon after `flag` becomes true. The outcome then holds the best match so
    /// far and is not [final](Outcome::is_final).
    pub const fn cancel_flag(mut self, flag: &'a AtomicBool) -> Self {
        self.settings.cancel = Cancel(Some(flag));
        self
    }

    /// For searches on [`Documents`](crate::Documents): whether a reverse complement counts as a
    /// copy. Unless this is [`Strands::Forward`], the batches that serve as sources need
    /// [`Batch::reversed`](crate::Batch::reversed).
    pub const fn strands(mut self, strands: Strands) -> Self {
        self.settings.strands = strands;
        self
    }

    /// For [`dedup`](Self::dedup): a window counts only if at least so many documents hold it, on any
    /// strand that is searched. The documents of one [row](crate::Batch::row_ends) count as one.
    ///
    /// From 2 on, all copies of a window must be counted together. So without
    /// [scratch space](Self::scratch) the search fails with
    /// [`OutOfMemory`](std::io::ErrorKind::OutOfMemory) if its anchors exceed the budget. It refuses
    /// [`Strands::Reverse`].
    pub const fn held_by(mut self, documents: usize) -> Self {
        self.settings.held_by = documents;
        self
    }

    /// For [`overlap`](Self::overlap) and [`dedup`](Self::dedup) on the forward strand: whether the
    /// symbols are UTF-8, and the caller will trim each stretch to whole characters. The ranges stay
    /// the same, but a source is chosen for what is left; see `Stretch::skipped`.
    #[doc(hidden)]
    pub const fn utf8(mut self, yes: bool) -> Self {
        self.settings.is_utf8 = yes;
        self
    }

    /// For stretches: leaves the document and the start of each place at 0. The calling thread is then
    /// spared finding them.
    #[doc(hidden)]
    pub const fn skip_documents(mut self) -> Self {
        self.settings.skips_documents = true;
        self
    }

    /// For searches on [`Documents`](crate::Documents): storage for what does not fit the budget.
    /// It makes their time nearly linear in any budget, and never changes a result.
    pub const fn scratch(mut self, scratch: &'a dyn Scratch) -> Self {
        self.settings.scratch = Some(scratch);
        self
    }

    /// Finds a longest common substring (Theorems 1 and 2).
    pub fn longest<S: Symbol>(&self, a: &[S], b: &[S]) -> Outcome {
        self.longest_up_to(a, b, usize::MAX)
    }

    /// Solves the threshold problem for ℓ = `threshold`. With L the longest common length:
    ///
    /// - if ℓ ≤ L < 2ℓ, the match has length L;
    /// - if L ≥ 2ℓ, it has length at least 2ℓ;
    /// - if L < ℓ, there is none.
    ///
    /// The threshold takes the place of the minimum length, and 0 counts as 1. With a budget of
    /// O(n/ℓ) words the time is O(n log n) (Theorem 4). With s words it is
    /// O(n² log n / (ℓ·s) + n log n), and with none O(n²/ℓ).
    ///
    /// ```
    /// let search = lcs_tradeoff::Search::new();
    /// assert_eq!(search.threshold(b"xabcdey", b"abcde", 3).best.unwrap().len, 5);
    /// assert_eq!(search.threshold(b"xabcdey", b"abcde", 6).best, None);
    /// ```
    pub fn threshold<S: Symbol>(&self, a: &[S], b: &[S], threshold: usize) -> Outcome {
        let search = self.min_length(threshold);
        search.longest_up_to(a, b, search.settings.min_length.saturating_mul(2))
    }

    /// Finds a longest common substring with the caller's own anchors in place of an engine's.
    /// The answer is exact if `selector` keeps the contract of [`AnchorSelector`]. A budget below
    /// about 4 KiB has no room for anchors, and runs the constant-space algorithm instead.
    ///
    /// To search with a partitioning set, wrap it in [`SetAnchors`](crate::anchors::SetAnchors).
    pub fn longest_with<S: Symbol>(
        &self,
        a: &[S],
        b: &[S],
        selector: &dyn AnchorSelector<S>,
    ) -> Outcome {
        let pipeline = Pipeline::new(selector, Sorter::las_vegas(self.settings.seed));
        self.engine(Engine::Auto).run(a, b, |job| descend(job, &pipeline, usize::MAX))
    }

    /// Passes every maximal exact match of at least the minimum length to `visit`, once each.
    ///
    /// A match is maximal if it cannot be extended to the left or to the right. The calls come on
    /// the calling thread, unsorted, in an order that does not depend on the thread count. The
    /// budget holds however many there are. The choice of engine does not apply. If `visit` breaks,
    /// the outcome is not [final](Outcome::is_final).
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// let mut found = Vec::new();
    /// lcs_tradeoff::Search::new().min_length(3).all_matches(b"abcXdefg", b"defgYabc", |each| {
    ///     found.push((each.a_start, each.b_start, each.len));
    ///     ControlFlow::Continue(())
    /// });
    /// found.sort();
    /// assert_eq!(found, [(0, 5, 3), (4, 0, 4)]);
    /// ```
    pub fn all_matches<S: Symbol>(
        &self,
        a: &[S],
        b: &[S],
        mut visit: impl FnMut(Match) -> ControlFlow<()>,
    ) -> Outcome {
        self.engine(Engine::Auto).run(a, b, |job| all_matches::enumerate(job, &mut visit))
    }

    /// Passes each maximal repeated pair of `text` of at least the minimum length to `visit`, once,
    /// with the earlier place as `a_start`. All else is as for [`all_matches`](Self::all_matches).
    ///
    /// ```
    /// let mut pairs = Vec::new();
    /// lcs_tradeoff::Search::new().min_length(2).all_repeats(b"xabcyabz", |pair| {
    ///     pairs.push((pair.a_start, pair.b_start, pair.len));
    ///     std::ops::ControlFlow::Continue(())
    /// });
    /// assert_eq!(pairs, [(1, 5, 2)]);
    /// ```
    pub fn all_repeats<S: Symbol>(
        &self,
        text: &[S],
        mut visit: impl FnMut(Match) -> ControlFlow<()>,
    ) -> Outcome {
        let mut best = Match::default();
        let outcome = self.all_matches(text, text, |pair| {
            if pair.a_start >= pair.b_start {
                return ControlFlow::Continue(());
            }
            best.improve(pair);
            visit(pair)
        });
        Outcome { best: (best.len > 0).then_some(best), ..outcome }
    }

    /// Any match of `enough` symbols ends the search.
    fn longest_up_to<S: Symbol>(&self, a: &[S], b: &[S], enough: usize) -> Outcome {
        let las_vegas = LasVegasAnchors::new(self.settings.seed);
        let randomised = Pipeline::new(&las_vegas, Sorter::las_vegas(self.settings.seed));
        let plain = |selector| Pipeline::new(selector, Sorter::deterministic());
        self.run(a, b, |job| match self.engine {
            Engine::Auto if short::applies(a, b) => {
                job.offer(short::longest(a, b));
                Ok(())
            }
            Engine::Auto => match Slabs::of(job) {
                None => descend(job, &Sampling::new(randomised), enough),
                Some(slabs) => {
                    descend(job, &InOrder::new(Sampling::new(randomised), slabs), enough)
                }
            },
            Engine::LasVegas => descend(job, &randomised, enough),
            Engine::Deterministic => descend(job, &plain(&DeterministicAnchors), enough),
            Engine::DifferenceCover => descend(job, &plain(&DifferenceCoverAnchors), enough),
            Engine::ConstantSpace => descend(job, &ConstantSpace, enough),
        })
    }

    /// Runs `work` on a new job for the two texts.
    pub(crate) fn run<S: Symbol>(
        &self,
        a: &[S],
        b: &[S],
        work: impl FnOnce(&mut Job<S>) -> Step,
    ) -> Outcome {
        // This engine promises to use no heap, and starting a thread allocates.
        let search = if self.engine == Engine::ConstantSpace { self.budget(0) } else { *self };
        let Settings { budget, threads, cancel, .. } = search.settings;
        let runtime = Runtime::new(budget, threads, a.len() + b.len(), cancel);
        let mut job = Job::new(self, &runtime, a, b);
        let is_final = work(&mut job).is_ok();
        job.finish(is_final, runtime.peak_bytes())
    }
}

impl Default for Search<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("budget", &self.settings.budget)
            .field("engine", &self.engine)
            .field("threads", &self.settings.threads)
            .field("seed", &self.settings.seed)
            .field("min_length", &self.settings.min_length)
            .field("strands", &self.settings.strands)
            .finish_non_exhaustive()
    }
}
