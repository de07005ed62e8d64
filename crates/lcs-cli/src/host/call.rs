//! What every hosted search needs: its inputs, its budget, and a way to watch and stop it.

use super::settings::Settings;
use crate::documents::{TempScratch, strands};
use crate::error::Error;
use crate::{session, wording};
use lcs_input::{Catalog, Note, Options, Source};
use lcs_tradeoff::{Progress, Search};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering::Relaxed};

/// Shared between a search and the thread that waits for it.
#[derive(Debug, Default)]
pub struct Watch {
    cancel: Arc<AtomicBool>,
    round: AtomicUsize,
    /// The bits of an `f32`.
    fraction: AtomicU32,
}

impl Watch {
    /// Asks the search to stop. Its answer then means nothing.
    pub fn cancel(&self) {
        self.cancel.store(true, Relaxed);
    }

    /// The round, which is 0 while the inputs are read, and how much of it is done.
    pub fn progress(&self) -> (usize, f64) {
        (self.round.load(Relaxed), f32::from_bits(self.fraction.load(Relaxed)).into())
    }
}

/// The result of any search.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Answer {
    /// The result, column by column. Each search documents the fields of its rows.
    pub columns: Vec<Vec<i64>>,
    /// For stretches: the length of each document.
    pub lengths: Vec<i64>,
    /// For stretches: the fraction of each document that they cover.
    pub fractions: Vec<f64>,
    /// What may have hidden matches.
    pub warnings: Vec<String>,
}

impl Answer {
    pub(super) fn new(columns: usize, notes: &[Note]) -> Self {
        let warnings = notes.iter().filter(|note| note.is_warning());
        let warnings = warnings.map(|note| note.naming(wording::flag)).collect();
        Self { columns: vec![Vec::new(); columns], warnings, ..Self::default() }
    }

    /// Fails where a plain `push` would end the host's process.
    pub(super) fn push(&mut self, row: &[usize]) -> Result<(), Error> {
        for (column, &value) in self.columns.iter_mut().zip(row) {
            let full = |_| Error::Memory("the result is too large; raise --min-length".to_owned());
            column.try_reserve(1).map_err(full)?;
            column.push(value as i64);
        }
        Ok(())
    }
}

/// One search. Each method that runs it takes the sources of one side or of two.
#[derive(Debug)]
pub struct Call<'a> {
    pub(super) settings: &'a Settings,
    pub(super) watch: &'a Watch,
    pub(super) options: Options,
}

impl<'a> Call<'a> {
    /// Touches no input yet.
    pub fn new(settings: &'a Settings, watch: &'a Watch) -> Self {
        let options =
            settings.input.options(&settings.sides).cancel_flag(Arc::clone(&watch.cancel));
        Self { settings, watch, options: session::limited(options, &settings.search) }
    }

    pub(super) fn list(&self, sides: Vec<Vec<Source>>) -> Result<Catalog, Error> {
        Ok(self.options.list(sides)?)
    }

    /// Calls `work` with a search that has all the settings. Its progress is reported as this `share`
    /// of the whole, such as 0.5..0.75. Call it after the inputs are mapped.
    pub(super) fn search<T>(&self, share: Range<f64>, work: impl FnOnce(Search) -> T) -> T {
        let Self { settings, watch, .. } = *self;
        let on_progress = |progress: &Progress| {
            let fraction = share.start + progress.fraction * (share.end - share.start);
            watch.round.store(progress.round, Relaxed);
            watch.fraction.store((fraction as f32).to_bits(), Relaxed);
        };
        let scratch = TempScratch::new(&self.options);
        let search = session::search(&settings.search, session::afforded(&settings.search));
        let search = search.min_length(settings.min_length()).engine(settings.engine);
        let search = search.strands(strands(&settings.input)).scratch(&scratch);
        work(search.cancel_flag(&watch.cancel).on_progress(&on_progress))
    }
}
