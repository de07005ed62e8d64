//! The definition of a partitioning set, for both constructions, and difference covers.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use partitioning_sets::{Deterministic, DifferenceCover, LasVegas, PartitioningSet};
use test_strings::{Rng, mutated};

use super::for_strings;
use crate::conformance::growth::{self, Instance, N_AND_L};
use crate::conformance::meter::measure;
use crate::conformance::options::Options;
use crate::conformance::oracle;

/// The limit on |P|·τ/n: the deterministic set has 2n/(d + 1) positions for τ = 6d, and the Las
/// Vegas one is kept to 4n/ρ for ρ ≈ τ/12.
const MOST_DENSITY: f64 = 48.0;

#[derive(Default)]
struct Seen {
    equal_contexts: usize,
    long_blocks: usize,
    /// The greatest |P|·τ/n.
    density: f64,
}

impl Seen {
    /// Consistency must also hold between texts, so `texts` share one table of contexts.
    fn check(&mut self, set: &impl PartitioningSet, texts: [&[u8]; 2]) -> Result<()> {
        let (tau, delta) = (set.tau(), set.delta());
        let mut decisions = HashMap::new();
        for text in texts {
            let positions = set.positions(text);
            ensure!(positions.is_sorted_by(|x, y| x < y), "τ={tau}: positions do not increase");
            for (start, context) in text.windows(2 * delta + 1).enumerate() {
                let is_selected = positions.binary_search(&(start + delta)).is_ok();
                if let Some(earlier) = decisions.insert(context, is_selected) {
                    ensure!(earlier == is_selected, "τ={tau}: inconsistent at {}", start + delta);
                    self.equal_contexts += 1;
                }
            }
            let cuts = [&[0], &positions[..], &[text.len()]].concat();
            for block in cuts.array_windows().map(|&[start, end]| start..end) {
                if block.len() > tau {
                    let period = oracle::shortest_period(&text[block.clone()]);
                    let limit = tau.min(block.len() / 2);
                    ensure!(period <= limit, "τ={tau}: the block {block:?} is not periodic");
                    self.long_blocks += 1;
                }
            }
            let density = (positions.len() * tau) as f64 / (text.len() + tau) as f64;
            ensure!(density <= MOST_DENSITY, "τ={tau}: {} positions", positions.len());
            self.density = self.density.max(density);
        }
        Ok(())
    }
}

fn definition<P: PartitioningSet>(
    options: &Options,
    new: fn(&mut Rng, usize) -> P,
) -> Result<String> {
    let mut seen = Seen::default();
    let size = (options.depth(400, 5000), 3000);
    for_strings(options.depth(10, 14), size, |rng, text| {
        let most_tau = [30, 100, 600][rng.below(3)];
        let tau = 1 + rng.below(most_tau.min(text.len() + 14));
        let shifted = text[rng.below(text.len() / 4)..].to_vec();
        seen.check(&new(rng, tau), [text, &mutated(rng, shifted, 2, 4)])
    })?;
    let Seen { equal_contexts, long_blocks, density } = seen;
    ensure!(equal_contexts > 0 && long_blocks > 0, "the inputs tested nothing");
    Ok(format!("{equal_contexts} repeats, {long_blocks} long blocks, ≤ {density:.1} n/τ"))
}

pub(crate) fn las_vegas(options: &Options) -> Result<String> {
    definition(options, |rng, tau| LasVegas::for_span(tau, rng.bits()))
}

pub(crate) fn deterministic(options: &Options) -> Result<String> {
    definition(options, |_, tau| Deterministic::with_max_period(tau / 6))
}

/// Sweeps the operations divided by `per_symbol`·n, and the size divided by n/τ.
fn cost<P: PartitioningSet>(
    options: &Options,
    new: fn(usize) -> P,
    per_symbol: fn(f64) -> f64,
) -> Result<String> {
    let select = |Instance { point, a, .. }: &Instance| {
        let (set, mut size) = (new(point.l), 0);
        let ((), cost) = measure(|| set.for_each_position(&a[..], 0..a.len(), |_| size += 1));
        ensure!(cost.bytes == 0, "{} bytes of heap", cost.bytes);
        let [len, tau] = [a.len(), set.tau()].map(|number| number as f64);
        Ok((cost.operations as f64 / (len * per_symbol(tau)), f64::from(size) * tau / len))
    };
    let work = growth::bounded(options, N_AND_L, &|instance| Ok(select(instance)?.0))?;
    let size = growth::bounded(options, N_AND_L, &|instance| Ok(select(instance)?.1))?;
    Ok(format!("{work}; {size}"))
}

pub(crate) fn las_vegas_cost(options: &Options) -> Result<String> {
    cost(options, |span| LasVegas::for_span(span, 0), |_| 1.0)
}

pub(crate) fn deterministic_cost(options: &Options) -> Result<String> {
    cost(options, Deterministic::for_span, f64::log2)
}

pub(crate) fn difference_cover(options: &Options) -> Result<String> {
    let (most_span, mut density) = (options.depth(150, 400), 0f64);
    for span in 1..=most_span {
        let mut members = vec![false; 2 * span];
        DifferenceCover::new(span).for_each_position(0..2 * span, |at| members[at] = true);
        for (i, j) in (0..span).flat_map(|i| (0..i + 1).map(move |j| (i, j))) {
            let is_covered = (0..span).any(|shift| members[i + shift] && members[j + shift]);
            ensure!(is_covered, "τ={span}: no shift covers {i} and {j}");
        }
        let size = members[..span].iter().filter(|&&is_member| is_member).count();
        density = density.max(size as f64 / (span as f64).sqrt());
    }
    ensure!(density <= 2.0, "{density:.2} n/√τ positions");
    Ok(format!("τ up to {most_span}, ≤ {density:.2} n/√τ"))
}
