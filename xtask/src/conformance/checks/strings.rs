//! Periods, runs and pattern matching: right answers, in linear time and without heap.

use anyhow::{Result, ensure};
use lcs_tradeoff::anchors::periodic_anchors;
use stringology_core::{Counted, Reversed, occurrences, runs, shortest_period};

use super::for_strings;
use crate::conformance::growth::{self, Instance, N_AND_L, Point, Sweep};
use crate::conformance::meter::measure;
use crate::conformance::options::Options;
use crate::conformance::oracle;

pub(crate) fn periods(options: &Options) -> Result<String> {
    let mut periodic = 0;
    let size = (options.depth(3000, 30_000), 600);
    let count = for_strings(options.depth(14, 18), size, |_, text| {
        let expected = Some(oracle::shortest_period(text));
        let expected = expected.filter(|period| (1..=text.len() / 2).contains(period));
        ensure!(shortest_period(text) == expected, "expected {expected:?}");
        ensure!(shortest_period(Reversed::new(text)) == expected, "reversed, not {expected:?}");
        periodic += usize::from(expected.is_some());
        Ok(())
    })?;
    Ok(format!("{count} strings, {periodic} periodic"))
}

pub(crate) fn all_runs(options: &Options) -> Result<String> {
    let (mut total, mut density) = (0, 0f64);
    let size = (options.depth(1500, 15_000), 800);
    let count = for_strings(options.depth(12, 16), size, |rng, text| {
        for max_period in [1, 2, 3, 1 + rng.below(40)] {
            for min_len in [3 * max_period - 1, 3 * max_period + rng.below(20)] {
                let found = runs(text, min_len, max_period);
                let found: Vec<_> = found.map(|run| (run.start..run.end, run.period)).collect();
                let expected = oracle::runs(text, min_len, max_period);
                ensure!(found == expected, "wrong ({min_len},{max_period})-runs");
                // Neighbours overlap by less than 2ρ, so their starts are over d/3 apart.
                ensure!(found.len() * min_len <= 3 * text.len(), "over 3n/d runs");
                density = density.max((found.len() * min_len) as f64 / text.len().max(1) as f64);
                total += found.len();
            }
        }
        Ok(())
    })?;
    Ok(format!("{count} strings, {total} runs, ≤ {density:.2} n/d"))
}

pub(crate) fn matching(options: &Options) -> Result<String> {
    let mut total = 0;
    let size = (options.depth(2000, 20_000), 2000);
    let count = for_strings(options.depth(12, 16), size, |rng, text| {
        for longest in [3, 10, 300] {
            let rest = &text[rng.below(text.len())..];
            let mut pattern = rest[..rest.len().min(1 + rng.below(longest))].to_vec();
            if !pattern.is_empty() && rng.below(3) == 0 {
                let flipped = rng.below(pattern.len());
                pattern[flipped] ^= 1;
            }
            let expected = (0..=text.len()).filter(|&at| text[at..].starts_with(&pattern));
            let found = occurrences(&pattern[..], text).inspect(|_| total += 1);
            ensure!(found.eq(expected), "wrong occurrences of {pattern:?}");
        }
        Ok(())
    })?;
    Ok(format!("{count} texts, {total} occurrences"))
}

/// Fails if `call` allocates, or if its operations outgrow n.
fn linear(options: &Options, sweeps: &[Sweep], call: fn(&Instance) -> usize) -> Result<String> {
    let figure = growth::bounded(options, sweeps, &|instance| {
        let (_, cost) = measure(|| std::hint::black_box(call(instance)));
        ensure!(cost.bytes == 0, "{} bytes of heap", cost.bytes);
        // Count at least one read of the input, or a method that skips would seem to grow.
        Ok(1.0 + cost.operations as f64 / instance.point.n as f64)
    })?;
    Ok(figure + ", 0 bytes")
}

/// The planted match: the longest part that is free of the symbols that break up the text.
fn planted_match(text: &[Counted]) -> &[Counted] {
    let parts = text.split(|symbol| symbol.0 >= 254);
    parts.max_by_key(|part| part.len()).unwrap_or(text)
}

pub(crate) fn period_cost(options: &Options) -> Result<String> {
    linear(options, &[|x| Point { n: x << 14, l: x << 11, s: 0 }], |instance| {
        let pieces = instance.b.split(|symbol| symbol.0 >= 254).chain([&instance.a[..]]);
        pieces.filter_map(shortest_period).sum()
    })
}

pub(crate) fn runs_cost(options: &Options) -> Result<String> {
    linear(options, N_AND_L, |Instance { point, a, b }| {
        [a, b].iter().map(|text| runs(&text[..], 3 * point.l / 5, point.l / 5).count()).sum()
    })
}

pub(crate) fn periodic_anchors_cost(options: &Options) -> Result<String> {
    linear(options, N_AND_L, |Instance { point, a, b }| {
        [a, b].iter().flat_map(|text| periodic_anchors(text, 3 * point.l / 5, point.l / 5)).sum()
    })
}

pub(crate) fn matching_cost(options: &Options) -> Result<String> {
    linear(options, N_AND_L, |Instance { point, a, b }| {
        let part = planted_match(a);
        [point.l / 4, point.l].iter().map(|&len| occurrences(&part[..len], b).count()).sum()
    })
}
