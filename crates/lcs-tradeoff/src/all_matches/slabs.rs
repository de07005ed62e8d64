//! All matches of texts that exceed the cache, one pair of [slabs](crate::slabs) at a time.
//!
//! Slabs overlap by N − 1 symbols, so the first N symbols of a match lie in exactly one pair. That
//! pair reports it, and follows it past the slabs' ends.

use std::ops::ControlFlow;

use lcs_runtime::Step;

use super::finish::{Finisher, Visit};
use crate::job::Job;
use crate::regions::Regions;
use crate::slabs::Slabs;
use crate::{Match, Symbol};

pub(super) fn enumerate<S: Symbol>(job: &mut Job<S>, slabs: Slabs, visit: Visit) -> Step {
    let (texts, min_len) = (slabs.order.of_texts(job.texts), job.min_length);
    let mut finisher = Finisher::new(job, slabs.order, 0, visit);
    for ([a, b], done) in slabs.pairs(0..texts.a.len(), Regions::whole(texts.b), min_len - 1) {
        if a.len().min(b.len()) < min_len {
            continue;
        }
        let starts = [a.start, b.start];
        let mut part = job.part(slabs.order, [a, b], min_len, done);
        let result = super::in_memory(&mut part, &mut |found| {
            let (x, y) = (starts[0] + found.a_start, starts[1] + found.b_start);
            let began_earlier = texts.left(x, y, 1) > 0;
            if began_earlier || finisher.extend_and_report(job, Match::new(x, y, found.len)).is_ok()
            {
                return ControlFlow::Continue(());
            }
            ControlFlow::Break(())
        });
        job.statistics = part.statistics;
        result?;
    }
    Ok(())
}
