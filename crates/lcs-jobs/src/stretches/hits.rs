//! The searches of one corpus: for windows, for whole documents and for longest passages.

use std::ops::Range;

use lcs_input::{Corpus, Hit, ShortRows, Union};
use lcs_store::{Error, Result, Spool, Store, by_width};
use lcs_tradeoff::{Coverage, Stretch};

use super::Stretches;
use crate::run::{Course, Visit, batch, until_failure};

impl Stretches<'_> {
    /// A store with a [`Hit`] for each piece of the documents that count whole, in order, unless it is
    /// stopped. The search stands at this `progress` of the job.
    pub(super) fn find_wholes(&self, corpus: &Corpus, progress: f64) -> Result<Option<Store>> {
        let Self { run, copies, .. } = self;
        if !run.job.whole_documents {
            return Ok(Some(Store::default()));
        }
        loop {
            let rows = ShortRows::new(corpus, run.job.shortest())?;
            let sides = copies.arrange(corpus, rows.batches().map(batch));
            let (mut hits, mut has_collision) = (Spool::new(&run.options), false);
            let take = |hit: Hit| {
                let pieces = rows.confirm(hit);
                has_collision |= pieces.is_none();
                pieces.into_iter().flatten().try_for_each(|piece| hits.push(piece))
            };
            let coverage = until_failure(take, |visit| {
                run.search(corpus, Course::OneLength, progress..progress, |search| {
                    let search =
                        (&search.min_length(1).utf8(false), run.job.ignore_common.is_some());
                    copies.find(search, &sides, &mut copies.hits(corpus, 1, visit))
                })
            })?;
            // If two rows that differ have had the same hash, all are hashed in another way.
            if !(coverage.is_final && has_collision) {
                return coverage.is_final.then(|| hits.finish()).transpose();
            }
        }
    }

    /// Gives the stretches of windows and the `wholes`, in one order. It is this `portion` of the job.
    pub(super) fn give_hits<E: From<Error>>(
        &self,
        (corpus, portion): (&Corpus, Range<f64>),
        wholes: &Store,
        give: &mut dyn FnMut(Hit) -> Result<(), E>,
    ) -> Result<Coverage, E> {
        let mut wholes = wholes.items::<Hit>().iter().copied().peekable();
        let mut is_scattered = self.run.is_large(corpus, corpus.first());
        let take = |hit: Hit| {
            // Sources lie anywhere, and the search will not read them from the disk again.
            if std::mem::take(&mut is_scattered) {
                corpus.set_scattered(true);
            }
            while let Some(whole) =
                wholes.next_if(|whole| whole.span().start() < hit.span().start())
            {
                give(whole)?;
            }
            give(hit)
        };
        let coverage = until_failure(take, |visit| self.find_windows(corpus, portion, visit))?;
        wholes.filter(|_| coverage.is_final).try_for_each(give)?;
        Ok(coverage)
    }

    fn find_windows(
        &self,
        corpus: &Corpus,
        portion: Range<f64>,
        visit: Visit<Hit>,
    ) -> Result<Coverage> {
        let Self { run, copies, .. } = self;
        let visit = &mut copies.hits(corpus, run.job.shortest(), visit);
        if let Some(folder) = &self.folder {
            return folder.collect(run, corpus, visit);
        }
        run.search(corpus, Course::OneLength, portion, |search| {
            let search = (&search, run.job.ignore_common.is_some());
            by_width!(corpus.symbol_bytes(), S => copies.find(search, &copies.sides::<S>(corpus), visit))
        })
    }

    /// Adds the `wholes` and the longest passage of each other row to `best`. Returns false if it was
    /// stopped.
    pub(super) fn find_longest(
        &self,
        (corpus, progress): (&Corpus, f64),
        wholes: &Store,
        best: &mut Union,
    ) -> Result<bool> {
        let Self { run, copies, .. } = self;
        let add = |best: &mut Union, hit: Hit, worth: usize| {
            best.add_hit(
                corpus,
                (hit, worth),
                corpus.locate_source(hit).ok_or_else(Error::changed)?,
            )
        };
        for &whole in wholes.items::<Hit>() {
            add(best, whole, whole.span().end() - whole.span().start().1)?;
        }
        for &rows in copies.rows() {
            best.end_portion(corpus)?;
            let take = |mut found: Stretch| {
                let worth = found.len - std::mem::take(&mut found.skipped);
                copies.hit(corpus, found, found.len).map_or(Ok(()), |hit| add(best, hit, worth))
            };
            let coverage = until_failure(take, |visit| {
                run.search(corpus, Course::OneLength, progress..progress, |search| {
                    by_width!(corpus.symbol_bytes(), S => {
                        let [first, last] = &copies.sides::<S>(corpus);
                        search.longest_of_rows(first, last, rows, visit)
                    })
                })
            })?;
            if !coverage.is_final {
                return Ok(false);
            }
        }
        best.end_portion(corpus).map(|()| true)
    }
}
