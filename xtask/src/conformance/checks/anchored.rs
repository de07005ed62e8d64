//! The Longest Common Anchored Substring problem, and the threshold problem solved by one call to it.

use anyhow::{Result, ensure};
use lcs_tradeoff::anchors::{AnchorSelector, longest_anchored, select_anchors};
use stringology_core::Counted;
use test_strings::Rng;

use super::anchors::{DETERMINISTIC, DIFFERENCE_COVER, LAS_VEGAS};
use super::for_generated_pairs;
use crate::conformance::growth::{self, Instance, N_AND_L, Point};
use crate::conformance::meter::{Cost, measure};
use crate::conformance::options::Options;
use crate::conformance::oracle;

/// The longest anchored length, from two texts and their sorted anchors.
type Oracle = fn([&[u8]; 2], [&[usize]; 2]) -> usize;

/// Compares `longest_anchored` on random anchors with `expected`.
fn agrees_with(count: u64, longest: usize, expected: Oracle) -> Result<String> {
    for_generated_pairs(count, longest, |rng, a, b| {
        let [in_a, in_b] = [a, b].map(|text| random_anchors(rng, text.len()));
        let found = longest_anchored(a, b, &in_a, &in_b)?;
        let (len, expected) =
            (oracle::confirmed_len(a, b, found)?, expected([a, b], [&in_a, &in_b]));
        ensure!(len == expected, "found {len}, expected {expected}");
        if let Some(found) = found {
            let mut offsets = oracle::anchor_offsets(&in_a, found.a_range());
            let is_anchored = offsets.any(|offset| in_b.contains(&(found.b_start + offset)));
            ensure!(is_anchored, "{found:?} is not anchored");
        }
        Ok(())
    })?;
    Ok(format!("{count} instances"))
}

fn random_anchors(rng: &mut Rng, len: usize) -> Vec<usize> {
    let gap = 1 + len / (1 + rng.below(100));
    (0..=len).filter(|_| rng.below(gap) == 0).collect()
}

pub(crate) fn by_formula(options: &Options) -> Result<String> {
    agrees_with(options.depth(500, 5000), 1000, |[a, b], [in_a, in_b]| {
        let pairs = in_a.iter().flat_map(|&x| in_b.iter().map(move |&y| (x, y)));
        let through = |(x, y): (usize, usize)| {
            oracle::common_suffix(&a[..x], &b[..y]) + oracle::common_prefix(&a[x..], &b[y..])
        };
        pairs.map(through).max().unwrap_or(0)
    })
}

pub(crate) fn by_definition(options: &Options) -> Result<String> {
    agrees_with(options.depth(500, 5000), 150, |texts, anchors| {
        let mut longest = 0;
        oracle::for_each_common_substring(texts, anchors, 1, |substring, is_anchored| {
            if is_anchored {
                longest = longest.max(substring.len());
            }
        });
        longest
    })
}

/// Sweeps the operations of `solve` against n log n, and its heap against `words`.
fn cost(
    options: &Options,
    words: fn(Point) -> f64,
    solve: &dyn Fn(&Instance) -> Result<Cost>,
) -> Result<String> {
    let work = growth::bounded(options, N_AND_L, &|instance| {
        Ok(solve(instance)?.operations as f64 / instance.point.n_log_n())
    })?;
    let space = growth::bounded(options, N_AND_L, &|instance| {
        Ok((solve(instance)?.bytes / size_of::<usize>()) as f64 / words(instance.point))
    })?;
    Ok(format!("{work}; {space}"))
}

pub(crate) fn lcas_cost(options: &Options) -> Result<String> {
    let words = |point: Point| 8.0 * point.blocks() + point.log_n();
    cost(options, words, &|Instance { point, a, .. }| {
        // The worst case for comparisons: a text against itself, with no symbol that breaks it up.
        let text: Vec<_> = a.iter().map(|symbol| Counted(symbol.0 % 254)).collect();
        let anchors: Vec<_> = (0..text.len()).step_by(point.l / 8).collect();
        let (found, cost) = measure(|| longest_anchored(&text, &text, &anchors, &anchors));
        ensure!(oracle::confirmed_len(&text, &text, found?)? == text.len(), "a wrong answer");
        Ok(cost)
    })
}

pub(crate) fn one_call_cost(
    options: &Options,
    selector: &dyn AnchorSelector<Counted>,
) -> Result<String> {
    cost(options, |point| point.blocks() + point.log_n(), &|Instance { point, a, b }| {
        let (found, cost) = measure(|| {
            let [in_a, in_b] = [a, b].map(|text| select_anchors(selector, text, point.l));
            longest_anchored(a, b, &in_a, &in_b)
        });
        ensure!(oracle::confirmed_len(a, b, found?)? == point.l, "a wrong answer");
        Ok(cost)
    })
}

pub(crate) fn one_call_is_exact(options: &Options) -> Result<String> {
    let mut beyond = 0;
    for_generated_pairs(options.depth(150, 1500), 1500, |_, a, b| {
        let expected = oracle::longest_len(a, b);
        for threshold in [expected, expected / 3, expected / 10] {
            for selector in [LAS_VEGAS, DETERMINISTIC, DIFFERENCE_COVER] {
                let [in_a, in_b] = [a, b].map(|text| select_anchors(selector, text, threshold));
                let len = oracle::confirmed_len(a, b, longest_anchored(a, b, &in_a, &in_b)?)?;
                ensure!(len == expected, "ℓ={threshold}: found {len}, expected {expected}");
                beyond += usize::from(expected > 2 * threshold);
            }
        }
        Ok(())
    })?;
    Ok(format!("{beyond} calls with L > 2ℓ"))
}
