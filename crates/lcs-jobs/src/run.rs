//! One run of a job: its clock, its notes, and the one place where a search is set up.

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::{ControlFlow, Range};
use std::panic::resume_unwind;
use std::time::{Duration, Instant};
use std::{io, thread};

use lcs_input::{
    Catalog, Corpus, Options, Passage, Plain, RowCensus, Side, Source, Span, Strand, Strands, Tally,
};
use lcs_store::{Error, ErrorKind, Note, Result, Word, describe};
use lcs_tradeoff::{Batch, Documents, Place, Progress, Search, Statistics, Symbol};

use crate::memory::{Budget, cache};
use crate::scratch::{self, ScratchUse, TempScratch};
use crate::{Job, Phase, Totals, Watcher, Workload};

/// A budget that limits push below this is worth a warning.
const TIGHT_BUDGET: usize = 1 << 20;

/// How a job ended.
#[derive(Debug)]
#[non_exhaustive]
pub struct Summary {
    /// False if the search was stopped.
    pub is_final: bool,
    /// How many results were passed on.
    pub count: u64,
    /// The warnings and hints on the inputs, which a [`Watcher`] has already had.
    pub notes: Vec<Note>,
    /// A remark on the longest result, such as that it is only padding.
    pub advice: Option<Note>,
    /// What was cleaned.
    pub tally: Option<Tally>,
    /// For stretches: how much of all files they cover.
    pub totals: Totals,
    /// Those of the search that took the most memory, if any ran.
    pub statistics: Option<Statistics>,
    /// The bytes that a search was allowed.
    pub budget: usize,
    /// What the searches kept in the temporary folder.
    pub scratch: ScratchUse,
    /// Whether the inputs exceeded the [cache](Job::cache).
    pub is_past_memory: bool,
    /// The time spent on listing and reading files.
    pub loading: Duration,
}

#[derive(Debug)]
pub(crate) struct Run<'a> {
    pub(crate) job: &'a Job,
    pub(crate) options: Options,
    /// Settled by the first search, because mapped inputs count against the system's limits.
    budget: OnceCell<Budget>,
    /// The size of the latest text, and what [`cache`](Self::cache) has said of it.
    cache: Cell<Option<(u64, Option<usize>)>>,
    loading: Cell<Duration>,
    scratch: Cell<ScratchUse>,
    is_past_memory: Cell<bool>,
    notes: RefCell<Vec<Note>>,
    /// Whether the watcher hears of phases and progress. Only one thread may tell it.
    is_followed: bool,
}

/// How the rounds of a search follow each other.
#[derive(Clone, Copy)]
pub(crate) enum Course {
    OneLength,
    /// At falling thresholds, with scratch space for what exceeds the budget.
    Thresholds,
    /// The same with more passes in place of that, over two texts of these lengths.
    Tradeoff([usize; 2]),
}

/// Takes each result of a search, and may stop it. The searches are compiled for each symbol type and
/// each visitor, at seconds apiece, so they get only this one.
pub(crate) type Visit<'a, T> = &'a mut dyn FnMut(T) -> ControlFlow<()>;

impl<'a> Run<'a> {
    pub(crate) fn new(job: &'a Job) -> Self {
        Self {
            job,
            options: job.reading(),
            budget: OnceCell::new(),
            cache: Cell::default(),
            loading: Cell::default(),
            scratch: Cell::default(),
            is_past_memory: Cell::default(),
            notes: RefCell::default(),
            is_followed: true,
        }
    }

    fn follower(&self) -> &dyn Watcher {
        if self.is_followed { self.job.watched() } else { &() }
    }

    /// Does `work` here and on another thread, each time with `half` of the budget. Returns whether it
    /// was true both times.
    pub(crate) fn in_two(
        &self,
        half: Budget,
        work: &(dyn Fn(&Run) -> Result<bool> + Sync),
    ) -> Result<bool> {
        let (job, cache) = (self.job, self.cache.get());
        let lane = |is_followed| {
            let run =
                Run { budget: half.into(), cache: cache.into(), is_followed, ..Run::new(job) };
            (work(&run), run.scratch.get(), run.loading.get())
        };
        let ((own, mut scratch, loading), other) = thread::scope(|scope| {
            let other = thread::Builder::new().spawn_scoped(scope, || lane(false));
            let own = lane(true);
            (own, other.ok().map(|other| other.join().unwrap_or_else(|cause| resume_unwind(cause))))
        });
        let (other, beside, _) = other.unwrap_or((Ok(true), ScratchUse::default(), Duration::ZERO));
        let before = self.scratch.get();
        scratch.peak = before.peak.max(scratch.peak + beside.peak);
        scratch.written += before.written + beside.written;
        self.scratch.set(scratch);
        self.loading.update(|so_far| so_far + loading);
        Ok(own? & other?)
    }

    pub(crate) fn note(&self, notes: impl IntoIterator<Item = Note>) {
        for note in notes {
            self.job.watched().note(&note);
            self.notes.borrow_mut().push(note);
        }
    }

    pub(crate) fn during<T>(&self, phase: Phase, work: impl FnOnce() -> T) -> T {
        let (start, mut work, mut result) = (Instant::now(), Some(work), None);
        self.follower()
            .during(phase, &mut || result = work.take().map(|work| work()).or(result.take()));
        if let Phase::Listing | Phase::Reading(_) = phase {
            self.loading.update(|loading| loading + start.elapsed());
        }
        result
            .or_else(|| work.map(|work| work()))
            .expect("the work has run, here or in the watcher")
    }

    /// Lists and loads files for a search whose matches are whole characters.
    pub(crate) fn load(
        &self,
        sides: Vec<Vec<Source>>,
        is_plain: bool,
    ) -> Result<(Corpus, Option<Plain>)> {
        let is_file = |side: &Vec<Source>| matches!(&side[..], [only] if only.is_one_file());
        let catalog = self.during(Phase::Listing, || {
            if !(self.job.reads_pairs && sides.len() == 2 && sides.iter().all(is_file)) {
                return self.options.clone().whole_characters(true).list(sides);
            }
            let mut files = sides.into_iter().flatten();
            let (a, b) = files.next().zip(files.next()).expect("each side has one file");
            self.options.list_pair(a, b)
        })?;
        self.forecast(&catalog, false);
        let loaded = self.during(Phase::Reading(&catalog), || match is_plain {
            true => catalog.load_plain().map(|(corpus, plain)| (corpus, Some(plain))),
            false => catalog.load().map(|corpus| (corpus, None)),
        })?;
        self.note(catalog.notes().iter().cloned().chain(loaded.0.unused_separator()));
        let mut census = RowCensus::default();
        census.add(&loaded.0);
        self.note(census.warnings(&catalog)?);
        Ok(loaded)
    }

    /// Says how much temporary space loading all of `catalog` will take, and with `has_scratch` the
    /// search for stretches. The other searches choose their own window lengths, so they cannot tell.
    pub(crate) fn forecast(&self, catalog: &Catalog, has_scratch: bool) {
        let (text, copies) = catalog.estimate();
        let search = self.settings(self.job.afforded(), text);
        let width = if catalog.scheme().has_words() { 8 } else { catalog.scheme().integer().width };
        let scratch =
            if has_scratch { search.scratch_estimate(text / width as u64, width) } else { 0 };
        self.note(scratch::forecast(&self.options, copies.saturating_add(scratch), || {
            cache::room(0)
        }));
    }

    /// How much of `text` bytes stays in memory, unless all of it does.
    pub(crate) fn cache(&self, text: u64) -> Option<usize> {
        if let Some((_, cache)) = self.cache.get().filter(|&(known, _)| known == text) {
            return cache;
        }
        let cache = match self.job.cache {
            Some(cache) => (text > cache).then_some(cache),
            None => cache::if_exceeded(text, || cache::room(self.job.afforded().bytes)),
        };
        let cache = cache.map(|cache| usize::try_from(cache).unwrap_or(usize::MAX));
        self.cache.set(Some((text, cache)));
        cache
    }

    /// Whether the text of `corpus` exceeds the memory.
    pub(crate) fn exceeds(&self, corpus: &Corpus) -> bool {
        self.cache(corpus.text_bytes()).is_some()
    }

    /// Whether `side` of the `corpus` is too large to stay in memory while the rest passes by.
    pub(crate) fn is_large(&self, corpus: &Corpus, side: &Side) -> bool {
        let bytes =
            side.len() * if corpus.scheme().has_words() { 1 } else { corpus.symbol_bytes() };
        self.cache(corpus.text_bytes()).is_some_and(|cache| bytes > cache / 4)
    }

    fn budget(&self) -> Budget {
        *self.budget.get_or_init(|| {
            let budget = self.job.afforded();
            if let Budget { bytes: bytes @ ..TIGHT_BUDGET, limit: Some(limit), .. } = budget {
                self.note([Note::warning(format!("{limit} leave a budget of {bytes} bytes"))]);
            }
            budget
        })
    }

    /// A search of so many bytes of `text`.
    fn settings<'s>(&self, budget: Budget, text: u64) -> Search<'s> {
        let strands = match self.options.strands {
            Strands::Forward => lcs_tradeoff::Strands::Forward,
            Strands::Reverse => lcs_tradeoff::Strands::Reverse,
            Strands::Both => lcs_tradeoff::Strands::Both,
        };
        let search = Search::new().budget(budget.bytes).threads(budget.threads).seed(self.job.seed);
        let search =
            search.engine(self.job.engine).min_length(self.job.shortest()).strands(strands);
        self.cache(text).into_iter().fold(search.held_by(self.job.held_by), Search::cache)
    }

    /// Calls `work` with a search that has all the settings. It stands for this `portion` of the whole
    /// job, such as 0.5..0.75.
    pub(crate) fn search<T>(
        &self,
        corpus: &Corpus,
        course: Course,
        portion: Range<f64>,
        work: impl FnOnce(Search) -> io::Result<T>,
    ) -> Result<T> {
        let (job, budget, follower) = (self.job, self.budget(), self.follower());
        let on_progress = |progress: &Progress| {
            let mut overall = *progress;
            overall.fraction = portion.start + progress.fraction * (portion.end - portion.start);
            follower.progress(&overall);
        };
        let scratch = TempScratch::new(&self.options, self.scratch.get());
        // The corpus finds the documents of stretches, and does so on all threads.
        let search = self.settings(budget, corpus.text_bytes()).skip_documents();
        let search = search.utf8(corpus.splits_characters());
        let search = job.watched().cancel_flag().into_iter().fold(search, Search::cancel_flag);
        let search = search.scratch(&scratch).on_progress(&on_progress);
        let has_thresholds = !matches!(course, Course::OneLength);
        let lens = if let Course::Tradeoff(lens) = course { Some(lens) } else { None };
        let workload = Workload { lens, has_thresholds, min_length: job.shortest(), budget };
        self.is_past_memory.update(|is| is || self.exceeds(corpus));
        let result = self.during(Phase::Searching(workload), || work(search));
        self.scratch.set(scratch.used());
        result.map_err(from_search)
    }

    /// What every question reports. The caller adds the rest.
    pub(crate) fn summary(
        &self,
        is_final: bool,
        count: u64,
        statistics: Option<Statistics>,
    ) -> Summary {
        let budget = self.budget.get().map_or(0, |budget| budget.bytes);
        let (notes, loading) = (self.notes.take(), self.loading.get());
        Summary {
            is_final,
            count,
            notes,
            advice: None,
            tally: None,
            totals: Totals::default(),
            statistics,
            budget,
            scratch: self.scratch.get(),
            is_past_memory: self.is_past_memory.get(),
            loading,
        }
    }
}

/// Our own error if the search only passes it on, and otherwise its complaint.
fn from_search(error: io::Error) -> Error {
    error.downcast().unwrap_or_else(|error| {
        let kind = match error.kind() {
            io::ErrorKind::OutOfMemory => ErrorKind::Memory,
            io::ErrorKind::InvalidInput => ErrorKind::Options,
            io::ErrorKind::InvalidData => ErrorKind::Malformed,
            _ => ErrorKind::Read,
        };
        Error::new(kind, describe(&error)).caused_by(&error)
    })
}

/// Adapts `take`, which can fail, to the visitor that `search` expects. The first failure stops the
/// search and is returned.
pub(crate) fn until_failure<T, R, E: From<Error>>(
    mut take: impl FnMut(T) -> Result<(), E>,
    search: impl FnOnce(Visit<T>) -> Result<R>,
) -> Result<R, E> {
    let mut taken = Ok(());
    let result = search(&mut |found| {
        taken = take(found);
        if taken.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    taken.and_then(|()| Ok(result?))
}

pub(crate) fn sources(inputs: impl IntoIterator<Item: Into<Source>>) -> Vec<Source> {
    inputs.into_iter().map(Into::into).collect()
}

/// The documents of `side`. `S` must have the width of its corpus.
pub(crate) fn documents<'a, S: Symbol + Word>(side: &'a Side) -> Documents<'a, S> {
    batches(side).collect()
}

pub(crate) fn batches<'a, S: Symbol + Word>(side: &'a Side) -> impl Iterator<Item = Batch<'a, S>> {
    let read = side.batches().expect("the caller chose the type by the width");
    read.enumerate().map(|(index, read)| batch(read).row_ends(side.row_ends(index)))
}

pub(crate) fn batch<S>(read: lcs_input::Batch<S>) -> Batch<S> {
    let batch =
        Batch::new(read.symbols).document_ends(read.document_ends).unmatchable(read.unmatchable);
    read.reversed.into_iter().fold(batch, Batch::reversed)
}

#[inline]
pub(crate) fn span(at: Place, len: usize) -> Span {
    Span::new(at.batch, at.offset, len)
}

#[inline]
pub(crate) fn strand(is_reversed: bool) -> Strand {
    if is_reversed { Strand::Reverse } else { Strand::Forward }
}

/// Finds `span`, which is on `strand` of what it matches.
#[inline]
pub(crate) fn locate(side: &Side, span: Span, strand: Strand) -> Result<Passage<'_>> {
    let mut passage = side.locate(span).ok_or_else(Error::changed)?;
    passage.location = passage.location.on_strand(strand);
    Ok(passage)
}
