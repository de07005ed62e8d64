//! Finds the documents that are too short for a window, but have an equal one.

use lcs_input::{Corpus, Hit, ShortRows};
use lcs_store::{Result, Spool, Store};

use super::Copies;
use crate::run::{Course, Run, batch, until_failure};

/// Gives a store with a [`Hit`] for each of their pieces, in order, unless it is stopped. The search
/// stands at this `progress` of the job.
pub(super) fn find(
    run: &Run,
    copies: Copies,
    corpus: &Corpus,
    progress: f64,
) -> Result<Option<Store>> {
    loop {
        let rows = ShortRows::new(corpus, run.job.shortest())?;
        let sides = copies.arrange(corpus, rows.batches().map(batch));
        let (mut hits, mut has_collision) = (Spool::new(&run.options), false);
        let take = |hit: Hit| match rows.confirm(hit) {
            Some(mut pieces) => pieces.try_for_each(|piece| hits.push(piece)),
            None => {
                has_collision = true;
                Ok(())
            }
        };
        let coverage = until_failure(take, |visit| {
            run.search(corpus, Course::OneLength, progress..progress, |search| {
                copies.find(
                    &search.min_length(1).utf8(false),
                    &sides,
                    &mut copies.hits(corpus, 1, visit),
                )
            })
        })?;
        // Two rows that differ have had the same hash, which others are unlikely to repeat.
        if !(coverage.is_final && has_collision) {
            return coverage.is_final.then(|| hits.finish()).transpose();
        }
    }
}
