//! The time bounds of whole searches. Every search is also checked for its answer and its budget.

use anyhow::Result;
use lcs_tradeoff::Engine;

use super::engines::Settings;
use crate::conformance::growth::{self, Instance, Point, Sweep};
use crate::conformance::options::Options;

/// The two terms of the tradeoff have different constants, so each sweep stays where one of them
/// dominates: n²/(L·s) in the first three, and n in the last two. L and s grow together with n,
/// which keeps the terms in proportion.
const TRADEOFF: &[Sweep] = &[
    |x| Point { n: x << 12, l: 128, s: 8 },
    |x| Point { n: 24_000 * x, l: 128 * x, s: 8 },
    |x| Point { n: 24_000 * x, l: 128, s: 8 * x },
    |x| Point { n: x << 14, l: 128 * x, s: 1 << 9 },
    |x| Point { n: x << 14, l: 256, s: x << 9 },
];

/// For constant space, which is slower.
const SMALL_N_AND_L: &[Sweep] =
    &[|x| Point { n: x << 12, l: 256, s: 0 }, |x| Point { n: x << 14, l: 128 * x, s: 0 }];

/// What a search is asked for.
#[derive(Clone, Copy)]
pub(crate) enum Problem {
    Longest,
    /// With ℓ = 3L/4.
    Threshold,
}

/// The budget in bytes for each unit of the paper's space s: about what the anchors of L symbols take.
/// The deterministic engine gets more, for the factor log* n in its number of anchors.
fn bytes_per_unit(engine: Engine) -> usize {
    if engine == Engine::Deterministic { 4096 } else { 1024 }
}

fn operations(engine: Engine, problem: Problem, s: usize, instance: &Instance) -> Result<f64> {
    let Instance { point, a, b } = instance;
    let threshold = matches!(problem, Problem::Threshold).then_some(3 * point.l / 4);
    let settings = Settings { threshold, ..Settings::new(engine, s * bytes_per_unit(engine)) };
    Ok(settings.search(a, b, point.l)?.1 as f64)
}

fn against_tradeoff(engine: Engine, problem: Problem, instance: &Instance) -> Result<f64> {
    let point = instance.point;
    let bound = point.n_log_n() * (point.blocks() / point.s as f64 + 1.0);
    Ok(operations(engine, problem, point.s, instance)? / bound)
}

pub(crate) fn tradeoff(options: &Options, engine: Engine, problem: Problem) -> Result<String> {
    growth::bounded(options, TRADEOFF, &|instance| against_tradeoff(engine, problem, instance))
}

fn against_one_piece(engine: Engine, instance: &Instance) -> Result<f64> {
    let point = instance.point;
    Ok(operations(engine, Problem::Threshold, 2 * point.n / point.l, instance)? / point.n_log_n())
}

pub(crate) fn threshold_in_one_piece(options: &Options, engine: Engine) -> Result<String> {
    growth::bounded(options, growth::N_AND_L, &|instance| against_one_piece(engine, instance))
}

fn against_constant_space(options: &Options, sweeps: &[Sweep], problem: Problem) -> Result<String> {
    let figure = growth::bounded(options, sweeps, &|instance| {
        let bound = instance.point.n as f64 * instance.point.blocks();
        Ok(operations(Engine::ConstantSpace, problem, 0, instance)? / bound)
    })?;
    Ok(figure + ", 0 bytes")
}

pub(crate) fn constant_space(options: &Options, problem: Problem) -> Result<String> {
    against_constant_space(options, SMALL_N_AND_L, problem)
}

pub(crate) fn long_threshold(options: &Options) -> Result<String> {
    against_constant_space(
        options,
        &[|x| Point { n: x << 14, l: x << 11, s: 0 }],
        Problem::Threshold,
    )
}

fn control(options: &Options, engine: Engine, sweep: Sweep) -> Result<String> {
    growth::rejected(options, sweep, &|instance| {
        against_tradeoff(engine, Problem::Longest, instance)
    })
}

/// A control that must break the bound as L grows: difference covers take √L times too many anchors.
pub(crate) fn control_in_l(options: &Options) -> Result<String> {
    control(options, Engine::DifferenceCover, TRADEOFF[3])
}

/// A control that must break the bound as s grows: the constant-space engine gains nothing from s.
/// That engine is slow, so its inputs are small.
pub(crate) fn control_in_s(options: &Options) -> Result<String> {
    control(options, Engine::ConstantSpace, |x| Point { n: x << 10, l: 128, s: x })
}

/// A control that one extra logarithm is noticed. Multiplies Theorem 4's work by log n, scaled so
/// that the smallest input costs the same as before. `description` names the engine's check.
pub(crate) fn control_logarithm(
    options: &Options,
    engine: Engine,
    description: &str,
) -> Result<String> {
    let sweep = growth::N_AND_L[0];
    growth::risen(options, ["Theorem 4", description], sweep, &|instance| {
        Ok(against_one_piece(engine, instance)? * instance.point.log_n() / sweep(1).log_n())
    })
}
