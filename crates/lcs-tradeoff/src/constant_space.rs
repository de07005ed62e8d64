//! Lemma 18 and Theorem 19: the threshold problem in O(n²/ℓ) time, with no heap. Under
//! Algorithm 2 that gives Theorem 2.
//!
//! We cut fragments of ℓ/2 symbols from the first text, so close together that every match of
//! length ℓ contains a whole one. That makes O(n/ℓ) fragments, of two kinds:
//!
//! - A fragment with no short period occurs only O(n/ℓ) times in the second text. A constant-space
//!   matcher finds the occurrences, and each is extended in O(ℓ) time.
//! - A fragment with a short period may occur far more often. But then the match contains a run, so
//!   it is found by pairing the periodic anchors of the two texts.
//!
//! The paper applies this to all pairs of pieces of length O(ℓ). We stream through the whole
//! second text, which needs no pieces, and cut fragments of ℓ/2 rather than 3ℓ/5.

use std::ops::Range;

use lcs_runtime::Step;
use stringology_core::{occurrences, runs, shortest_period};

use crate::Symbol;
use crate::anchors::anchors_of_run;
use crate::descent::{Round, Rounds};
use crate::job::Job;
use crate::regions::Regions;

pub(crate) struct ConstantSpace;

impl ConstantSpace {
    pub(crate) fn solve<S: Symbol>(
        job: &mut Job<S>,
        [a, b]: [Regions<S>; 2],
        round: Round,
    ) -> Step {
        job.statistics.constant_space_rounds += 1;
        let fragment_len = round.threshold.div_ceil(2);
        let (mut passed, total) = (0, a.len() as f64);
        for region in a.iter() {
            let mut saw_periodic = false;
            let mut start = region.start;
            while start + fragment_len <= region.end && job.best.len < round.cap {
                job.report((passed + start - region.start) as f64 / total)?;
                let fragment = &a.text[start..start + fragment_len];
                if shortest_period(fragment).is_some_and(|period| period <= fragment_len / 3) {
                    saw_periodic = true;
                } else {
                    extend_occurrences(job, start..start + fragment_len, b, round);
                }
                start += round.threshold.max(job.needed()) - fragment_len + 1;
            }
            passed += region.len();
            if saw_periodic {
                for other in b.iter() {
                    pair_runs(job, [region.clone(), other], fragment_len, round)?;
                }
            }
        }
        Ok(())
    }
}

impl<S: Symbol> Rounds<S> for ConstantSpace {
    fn solve_next(&self, job: &mut Job<S>, upper: usize) -> Step<Round> {
        let round = Round::new(job, upper.div_ceil(2), upper);
        job.begin_round(round.threshold)?;
        Self::solve(job, Regions::both(job.texts), round)?;
        Ok(round)
    }
}

fn extend_occurrences<S: Symbol>(
    job: &mut Job<S>,
    fragment: Range<usize>,
    b: Regions<S>,
    round: Round,
) {
    let pattern = &job.texts.a[fragment.clone()];
    job.statistics.anchors += 1;
    for region in b.iter() {
        for offset in occurrences(pattern, &b.text[region.clone()]) {
            try_pair(job, (fragment.start, region.start + offset), round);
        }
    }
}

/// Tries the periodic anchors of every two runs with the same period, one in each range.
fn pair_runs<S: Symbol>(
    job: &mut Job<S>,
    [in_a, in_b]: [Range<usize>; 2],
    min_len: usize,
    round: Round,
) -> Step {
    let (a, b) = (&job.texts.a[in_a.clone()], &job.texts.b[in_b.clone()]);
    for run in runs(a, min_len, min_len / 3) {
        if job.best.len >= round.cap {
            break;
        }
        job.heartbeat()?;
        let anchors = anchors_of_run(a, &run, 1);
        job.statistics.anchors += anchors.len() as u64;
        job.statistics.run_anchors += anchors.len() as u64;
        for other in runs(b, min_len, min_len / 3).filter(|other| other.period == run.period) {
            for y in anchors_of_run(b, &other, 1) {
                for x in anchors {
                    try_pair(job, (in_a.start + x, in_b.start + y), round);
                }
            }
        }
    }
    Ok(())
}

fn try_pair<S: Symbol>(job: &mut Job<S>, pair: (usize, usize), round: Round) {
    if job.best.len < round.cap {
        job.offer(job.texts.extend(pair, job.needed(), round.cap, job.workers));
    }
}
