//! The lemmas that say which common substrings a choice of anchors catches.

use std::ops::Range;

use anyhow::{Result, bail, ensure};
use lcs_tradeoff::anchors::{
    AnchorSelector, DeterministicAnchors, DifferenceCoverAnchors, LasVegasAnchors,
    periodic_anchors, select_anchors,
};
use stringology_core::runs;
use test_strings::Rng;

use super::for_generated_pairs;
use crate::conformance::options::Options;
use crate::conformance::oracle;

pub(crate) type Selector = &'static dyn AnchorSelector<u8>;
pub(crate) const LAS_VEGAS: Selector = &LasVegasAnchors::new(0);
pub(crate) const DETERMINISTIC: Selector = &DeterministicAnchors::new();
pub(crate) const DIFFERENCE_COVER: Selector = &DifferenceCoverAnchors::new();

/// How a substring stands to the (d,ρ)-runs.
#[derive(Clone, Copy, PartialEq)]
enum Case {
    Aperiodic,
    /// A run is a proper fragment of it.
    HoldsRun,
    IsRun,
}

impl Case {
    fn of(substring: &Range<usize>, runs: &[(Range<usize>, usize)], min_len: usize) -> Self {
        let overlaps = runs.iter().map(|(run, _)| {
            run.end.min(substring.end).saturating_sub(run.start.max(substring.start))
        });
        match overlaps.max().filter(|&overlap| overlap >= min_len) {
            None => Self::Aperiodic,
            Some(overlap) if overlap < substring.len() => Self::HoldsRun,
            Some(_) => Self::IsRun,
        }
    }
}

/// ℓ, d and ρ.
#[derive(Clone, Copy, Debug)]
struct Lengths {
    threshold: usize,
    min_len: usize,
    max_period: usize,
}

impl Lengths {
    fn periodic(rng: &mut Rng) -> Self {
        let max_period = 1 + rng.below(12);
        let min_len = 3 * max_period - 1 + [0, 0, 1, 15][rng.below(4)];
        Self { threshold: min_len, min_len, max_period }
    }

    fn of_selector(rng: &mut Rng, selector: Selector) -> Self {
        let threshold = 1 + rng.below(120);
        let (min_len, max_period) = selector.runs(threshold).unwrap_or((0, 0));
        Self { threshold, min_len, max_period }
    }
}

/// Fails unless `select` anchors every common substring of at least ℓ symbols in one of `cases`.
fn catches(
    options: &Options,
    cases: &[Case],
    choose_lengths: &dyn Fn(&mut Rng) -> Lengths,
    select: &dyn Fn(&[u8], Lengths) -> Vec<usize>,
) -> Result<String> {
    let mut caught = 0;
    for_generated_pairs(options.depth(300, 3000), 400, |rng, a, b| {
        let lengths = choose_lengths(rng);
        let [in_a, in_b] = [a, b].map(|text| {
            let mut anchors = select(text, lengths);
            anchors.sort_unstable();
            anchors
        });
        let (runs, mut missed) = (oracle::runs(a, lengths.min_len, lengths.max_period), None);
        let visit = |substring, is_anchored: bool| {
            if cases.contains(&Case::of(&substring, &runs, lengths.min_len)) {
                caught += 1;
                if !is_anchored {
                    missed = Some(substring);
                }
            }
        };
        oracle::for_each_common_substring([a, b], [&in_a, &in_b], lengths.threshold, visit);
        match missed {
            Some(substring) => bail!("a[{substring:?}] is not anchored for {lengths:?}"),
            None => Ok(()),
        }
    })?;
    ensure!(caught > 0, "the inputs tested nothing");
    Ok(format!("{caught} substrings"))
}

pub(crate) fn without_runs(options: &Options, selector: Selector) -> Result<String> {
    let lengths = |rng: &mut Rng| Lengths::of_selector(rng, selector);
    catches(options, &[Case::Aperiodic], &lengths, &|text, Lengths { threshold, .. }| {
        let mut anchors = Vec::new();
        selector.select(text, 0..text.len(), threshold, 0, &mut |anchor| anchors.push(anchor));
        anchors
    })
}

pub(crate) fn run_ends(options: &Options) -> Result<String> {
    catches(options, &[Case::HoldsRun], &Lengths::periodic, &|text, lengths| {
        let runs = runs(text, lengths.min_len, lengths.max_period);
        runs.flat_map(|run| [run.start, run.end - 1]).collect()
    })
}

pub(crate) fn lyndon_roots(options: &Options) -> Result<String> {
    catches(options, &[Case::IsRun], &Lengths::periodic, &|text, lengths| {
        let runs = runs(text, lengths.min_len, lengths.max_period);
        runs.flat_map(|run| [0, run.period].map(|shift| run.lyndon_root(text) + shift)).collect()
    })
}

pub(crate) fn with_runs(options: &Options) -> Result<String> {
    catches(options, &[Case::HoldsRun, Case::IsRun], &Lengths::periodic, &|text, lengths| {
        periodic_anchors(text, lengths.min_len, lengths.max_period).collect()
    })
}

pub(crate) fn periodic_count(options: &Options) -> Result<String> {
    let mut density = 0f64;
    for_generated_pairs(options.depth(2000, 20_000), 2000, |rng, text, _| {
        let Lengths { min_len, max_period, .. } = Lengths::periodic(rng);
        let count = periodic_anchors(text, min_len, max_period).count();
        ensure!(count * min_len <= 12 * text.len(), "{count} anchors for d={min_len}");
        density = density.max((count * min_len) as f64 / text.len().max(1) as f64);
        Ok(())
    })?;
    Ok(format!("≤ {density:.2} n/d"))
}

pub(crate) fn every_substring(options: &Options, selector: Selector) -> Result<String> {
    catches(
        options,
        &[Case::Aperiodic, Case::HoldsRun, Case::IsRun],
        &|rng| Lengths::of_selector(rng, selector),
        &|text, lengths| select_anchors(selector, text, lengths.threshold),
    )
}
