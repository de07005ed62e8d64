//! All matches in O(1) space, by walking each diagonal: each alignment of one text against the
//! other.
//!
//! To test for a match at some position, the N symbols from there are compared backwards. A
//! mismatch rules out every start up to it, so on ordinary text the walk advances nearly N symbols
//! a step.

use lcs_runtime::Step;

use super::finish::Finisher;
use crate::job::Job;
use crate::{Match, Symbol};

pub(super) fn enumerate<S: Symbol>(job: &mut Job<S>, finisher: &mut Finisher<S>) -> Step {
    let Job { texts, min_length: min_len, .. } = *job;
    let in_a = (0..=texts.a.len() - min_len).map(|x| (x, 0));
    let in_b = (1..=texts.b.len() - min_len).map(|y| (0, y));
    for (index, (mut x, mut y)) in in_a.chain(in_b).enumerate() {
        job.report(index as f64 / texts.total_len() as f64)?;
        // `x` and `y` always follow a mismatch or an edge.
        while x + min_len <= texts.a.len() && y + min_len <= texts.b.len() {
            let matching = texts.left(x + min_len, y + min_len, min_len);
            let advance = if matching == min_len {
                finisher.extend_and_report(job, Match::new(x, y, min_len))? + 1
            } else {
                min_len - matching
            };
            (x, y) = (x + advance, y + advance);
        }
    }
    Ok(())
}
