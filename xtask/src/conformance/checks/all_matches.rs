//! All maximal exact matches, against the naive list.

use std::ops::ControlFlow;

use anyhow::{Result, ensure};
use lcs_tradeoff::Search;

use super::engines::BUDGETS;
use super::{for_binary_pairs, for_generated_pairs};
use crate::conformance::growth::{self, Instance, Point, Sweep};
use crate::conformance::meter::measure;
use crate::conformance::options::Options;
use crate::conformance::oracle;

/// Returns the number of matches.
fn compare(a: &[u8], b: &[u8], min_len: usize, budgets: &[usize]) -> Result<usize> {
    let expected = oracle::maximal_matches(a, b, min_len);
    for &budget in budgets {
        // Allocated in advance, so that the list does not count as the search's heap.
        let mut found = Vec::with_capacity(expected.len());
        let search = Search::new().budget(budget).min_length(min_len).threads(1);
        let (_, cost) = measure(|| {
            search.all_matches(a, b, |each| {
                found.push(each);
                ControlFlow::Continue(())
            })
        });
        found.sort_unstable();
        ensure!(found == expected, "wrong matches for N={min_len} in {budget} bytes");
        ensure!(cost.bytes <= budget, "{} bytes of heap in a budget of {budget}", cost.bytes);
    }
    Ok(expected.len())
}

pub(crate) fn binary_pairs(options: &Options) -> Result<String> {
    let pairs = for_binary_pairs(options.depth(6, 8), |a, b| {
        (1..=3).try_for_each(|min_len| compare(a, b, min_len, &[1 << 16]).map(drop))
    })?;
    Ok(format!("{pairs} pairs"))
}

pub(crate) fn generated_pairs(options: &Options) -> Result<String> {
    let (count, mut matches) = (options.depth(60, 600), 0);
    for_generated_pairs(count, 1000, |rng, a, b| {
        let most = [8, 40, 200][rng.below(3)];
        matches += compare(a, b, 1 + rng.below(most), &BUDGETS[3..])?;
        compare(a, b, most, &[0]).map(drop)
    })?;
    Ok(format!("{count} pairs, {matches} matches"))
}

/// Checks that the work does not follow the number of near misses. With a minimum length N = L, the
/// output is one match, however many pairs of repeats are just too short.
///
/// Only n is swept: the work for each symbol may rise with N until the search changes method.
pub(crate) fn cost(options: &Options) -> Result<String> {
    let sweep: Sweep = |x| Point { n: x << 15, l: 256, s: 0 };
    growth::bounded(options, &[sweep], &|Instance { point, a, b }| {
        let (search, mut count) = (Search::new().min_length(point.l).threads(1), 0);
        let (_, cost) = measure(|| {
            search.all_matches(a, b, |_| {
                count += 1;
                ControlFlow::Continue(())
            })
        });
        ensure!(count == 1, "{count} matches");
        Ok(cost.operations as f64 / (point.n_log_n() * point.log_n()))
    })
}
