//! Whole searches against the quadratic oracle, each under the counting allocator.

use anyhow::{Context, Result, ensure};
use lcs_tradeoff::{Engine, Outcome, Search, Statistics, Symbol};
use test_strings::{Rng, random};

use super::{for_binary_pairs, for_generated_pairs};
use crate::conformance::failure::catching_panics;
use crate::conformance::meter::measure;
use crate::conformance::options::Options;
use crate::conformance::oracle;
use crate::conformance::shapes::Shape;

pub(super) const BUDGETS: [usize; 8] = [0, 1, 700, 2000, 5000, 12_000, 1 << 16, 1 << 24];
const WIDTHS: [usize; 4] = [8, 16, 32, 64];

/// The settings of one search.
#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub(super) engine: Engine,
    pub(super) budget: usize,
    /// Bits in a symbol.
    pub(super) width: usize,
    pub(super) threads: usize,
    pub(super) seed: u64,
    /// ℓ, to solve the threshold problem.
    pub(super) threshold: Option<usize>,
}

impl Settings {
    pub(super) fn new(engine: Engine, budget: usize) -> Self {
        Self { engine, budget, width: 8, threads: 1, seed: 0, threshold: None }
    }

    /// Fails unless the search keeps its budget and its contract, given the answer's length.
    pub(super) fn run(self, a: &[u8], b: &[u8], expected: usize) -> Result<Statistics> {
        // Wide symbols differ in their high byte alone.
        catching_panics(|| match self.width {
            8 => self.run_as(a, b, expected, |byte| byte),
            16 => self.run_as(a, b, expected, |byte| u16::from(byte) << 8),
            32 => self.run_as(a, b, expected, |byte| !(u32::from(byte) << 24)),
            _ => self.run_as(a, b, expected, |byte| !(u64::from(byte) << 56)),
        })
        .with_context(|| format!("{self:?}"))
    }

    fn run_as<S: Symbol>(
        self,
        a: &[u8],
        b: &[u8],
        expected: usize,
        widen: fn(u8) -> S,
    ) -> Result<Statistics> {
        let [a, b] = [a, b].map(|text| text.iter().copied().map(widen).collect::<Vec<_>>());
        Ok(self.search(&a, &b, expected)?.0.statistics)
    }

    /// [`run`](Self::run) on symbols of any type. Also returns the operations counted.
    pub(super) fn search<S: Symbol>(
        self,
        a: &[S],
        b: &[S],
        expected: usize,
    ) -> Result<(Outcome, usize)> {
        let search = Search::new().engine(self.engine).budget(self.budget);
        let search = search.threads(self.threads).seed(self.seed);
        let (outcome, cost) = measure(|| match self.threshold {
            Some(threshold) => search.threshold(a, b, threshold),
            None => search.longest(a, b),
        });
        let len = oracle::confirmed_len(a, b, outcome.best)?;
        let allowed = match self.threshold {
            Some(threshold) if expected < threshold => 0..=0,
            Some(threshold) => expected.min(2 * threshold)..=expected,
            None => expected..=expected,
        };
        ensure!(outcome.is_final && allowed.contains(&len), "found {len}, expected {allowed:?}");
        let limit = if self.engine == Engine::ConstantSpace { 0 } else { self.budget };
        ensure!(cost.bytes <= limit, "{} bytes of heap", cost.bytes);
        Ok((outcome, cost.operations))
    }
}

/// Each of `engines` with each of `budgets`. The constant-space engine ignores its budget, so it
/// gets only one.
fn all_settings(engines: &[Engine], budgets: &[usize]) -> Vec<Settings> {
    let with_budgets = |&engine| {
        let skipped = if engine == Engine::ConstantSpace { budgets.len() - 1 } else { 0 };
        budgets[skipped..].iter().map(move |&budget| Settings::new(engine, budget))
    };
    engines.iter().flat_map(with_budgets).collect()
}

pub(crate) fn binary_pairs(options: &Options, engines: &[Engine]) -> Result<String> {
    let (all_settings, longest) = (all_settings(engines, &[0, 5000, 1 << 20]), options.depth(6, 8));
    let pairs = for_binary_pairs(longest, |a, b| {
        let expected = oracle::longest_len(a, b);
        all_settings.iter().try_for_each(|settings| settings.run(a, b, expected).map(drop))
    })?;
    Ok(format!("{pairs} pairs of up to {longest} symbols"))
}

pub(crate) fn generated_pairs(options: &Options, engines: &[Engine]) -> Result<String> {
    let (all_settings, mut searches) = (all_settings(engines, &BUDGETS), 0);
    let count = options.depth(500, 4000) / all_settings.len().max(4) as u64 * 2;
    for_generated_pairs(count, 2500, |rng, a, b| {
        let expected = oracle::longest_len(a, b);
        for &settings in &all_settings {
            let width = WIDTHS[rng.below(WIDTHS.len())];
            Settings { width, seed: rng.bits(), ..settings }.run(a, b, expected)?;
            searches += 1;
        }
        Ok(())
    })?;
    Ok(format!("{searches} searches"))
}

/// Inputs large enough for a second thread, whose heap counts too.
pub(crate) fn threaded(options: &Options, engines: &[Engine]) -> Result<String> {
    let (len, mut fullest) = (options.depth(1 << 20, 1 << 22), 0f64);
    for shape in Shape::ALL {
        let [a, b] = shape.pair(len, len >> 9, 2);
        for settings in all_settings(engines, &[1 << 18, 1 << 22]) {
            let statistics = Settings { threads: 2, ..settings }.run(&a, &b, len >> 9);
            let peak = statistics.with_context(|| format!("{shape:?}"))?.peak_bytes;
            fullest = fullest.max(peak as f64 / settings.budget as f64);
        }
    }
    Ok(format!("n={len}, up to {:.0}% of the budget", 100.0 * fullest))
}

pub(crate) fn threshold_contract(
    options: &Options,
    engines: &[Engine],
    budgets: &[usize],
) -> Result<String> {
    let (all_settings, mut searches) = (all_settings(engines, budgets), 0);
    let thresholds =
        options.depth(&[3, 14, 45, 100][..], &[3, 4, 5, 13, 14, 28, 45, 100, 128, 255]);
    for (&threshold, shape) in thresholds.iter().flat_map(|l| Shape::ALL.map(|shape| (l, shape))) {
        let double = 2 * threshold;
        for shared in [threshold - 1, threshold, double - 1, double, double + 1] {
            let len = (24 * threshold).max(600);
            let [a, b] = shape.pair(len, shared, searches);
            for (&settings, width) in
                all_settings.iter().flat_map(|settings| WIDTHS.map(|width| (settings, width)))
            {
                let settings = Settings { threshold: Some(threshold), width, ..settings };
                settings.run(&a, &b, shared).with_context(|| format!("{shape:?}, L={shared}"))?;
                searches += 1;
            }
        }
    }
    Ok(format!("{searches} searches"))
}

/// `Settings::run` asks for min(L, 2ℓ) symbols if L ≥ ℓ, which is the longest T of the remark.
pub(crate) fn every_threshold(options: &Options) -> Result<String> {
    let (all_settings, longest) = (all_settings(Engine::ALL, &[1 << 16]), options.depth(5, 7));
    let pairs = for_binary_pairs(longest, |a, b| {
        let expected = oracle::longest_len(a, b);
        for threshold in (1..=expected + 1).map(Some) {
            for &settings in &all_settings {
                Settings { threshold, ..settings }.run(a, b, expected)?;
            }
        }
        Ok(())
    })?;
    Ok(format!("{pairs} pairs of up to {longest} symbols"))
}

/// Includes the lengths at which halving goes wrong: 0, odd ones, and a whole text.
pub(crate) fn every_length(options: &Options) -> Result<String> {
    let (all_settings, len) = (all_settings(Engine::ALL, &[1 << 16]), options.depth(300, 1100));
    let a = random(&mut Rng::new(0), len, 4);
    let mut most_rounds = 0;
    for shared in 0..=len {
        let mut b = vec![9; len];
        b[len - shared..].copy_from_slice(&a[(len - shared) / 2..][..shared]);
        for settings in &all_settings {
            let rounds = settings.run(&a, &b, shared)?.rounds;
            let halvings = (len / shared.max(1)).ilog2() as usize;
            ensure!(rounds <= halvings + 3, "{rounds} rounds for L={shared}, {settings:?}");
            most_rounds = most_rounds.max(rounds);
        }
    }
    Ok(format!("n={len} a side, at most {most_rounds} rounds"))
}
