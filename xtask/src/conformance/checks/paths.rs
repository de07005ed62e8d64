//! Searches that must take a rare path, and be exact on it.

use anyhow::{Context, Result, ensure};
use lcs_tradeoff::{Engine, Statistics};
use test_strings::thue_morse;

use super::engines::Settings;
use crate::conformance::options::Options;
use crate::conformance::shapes::Shape;

/// Fails unless each of `engines` takes the path on some shape, as `count` reads from its statistics.
fn taken(
    options: &Options,
    engines: &[Engine],
    [len, budget]: [usize; 2],
    count: fn(&Statistics) -> u64,
) -> Result<String> {
    let mut figures = Vec::new();
    for &engine in engines {
        let mut total = 0;
        for shape in Shape::ALL {
            for seed in 0..options.depth(2, 20) {
                let [a, b] = shape.pair(len, 500, seed);
                let statistics = Settings::new(engine, budget).run(&a, &b, 500);
                total += count(&statistics.with_context(|| format!("{shape:?}, seed {seed}"))?);
            }
        }
        ensure!(total > 0, "{engine} never took the path");
        figures.push(format!("{engine} {total}"));
    }
    Ok(figures.join(", "))
}

pub(crate) fn pieces(options: &Options) -> Result<String> {
    let engines = [Engine::Auto, Engine::LasVegas, Engine::Deterministic, Engine::DifferenceCover];
    taken(options, &engines, [1 << 15, 12_000], |statistics| statistics.pieces)
}

pub(crate) fn run_anchors(options: &Options) -> Result<String> {
    let engines = [Engine::Auto, Engine::LasVegas, Engine::Deterministic, Engine::ConstantSpace];
    taken(options, &engines, [1 << 16, 1 << 20], |statistics| statistics.run_anchors)
}

pub(crate) fn give_ups(options: &Options) -> Result<String> {
    taken(options, &[Engine::Auto], [1 << 19, 1 << 20], |statistics| statistics.give_ups as u64)
}

/// Forces the Las Vegas engine to reject its first choice of anchors and try another.
///
/// The first attempt's fingerprint reads symbols at a stride. With each letter of the Thue–Morse word
/// repeated to match that stride, fingerprints collide for every seed, and too many anchors result.
pub(crate) fn retries(_: &Options) -> Result<String> {
    let a: Vec<u8> = thue_morse(400_000).into_iter().flat_map(|bit| [bit; 7]).collect();
    let (mut b, shared) = (a.clone(), 700_000);
    b.iter_mut().skip(shared).step_by(500_000).for_each(|symbol| *symbol = 2);
    let settings =
        Settings { threshold: Some(600_000), ..Settings::new(Engine::LasVegas, 1 << 24) };
    let retries = settings.run(&a, &b, shared)?.retries;
    ensure!(retries > 0, "the first selection was accepted");
    Ok(format!("{retries} on a Thue–Morse word with repeated letters"))
}
