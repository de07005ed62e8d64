//! The two pictures of the tradeoff.

use super::chart::{Chart, Curve, Panel};
use crate::bench::contender::{Contender, Engine};
use crate::bench::results::{Results, Row, Section};
use crate::bench::{units, workload};
use clap::ValueEnum;

/// The baseline's best time, and its label, on any of `pairs`, which differ only in the planted match.
fn baseline(pairs: &[&Row]) -> Option<(f64, String)> {
    let runs = pairs.iter().filter(|row| matches!(row.contender, Contender::Baseline { .. }));
    let best =
        runs.filter_map(|row| row.outcome.timing()).min_by(|x, y| x.median.total_cmp(&y.median))?;
    Some((best.median, format!("libsais, {}", units::size(best.heap?))))
}

pub(super) fn against_budget(results: &Results) -> String {
    let mut pairs = results.pairs(Section::Budget);
    pairs.retain(|first| workload::DRAWN.contains(&first.pair.as_str()));
    pairs.sort_by_key(|first| first.answer);
    let panel = |engine: Engine| {
        let curves = pairs.iter().map(|first| {
            let point = |bytes| {
                Some((bytes, results.beside(first, engine.within(Some(bytes)))?.seconds()?))
            };
            let label = format!("L = {}", units::count(first.answer.unwrap_or(0)));
            Curve { label, points: workload::budgets().filter_map(point).collect() }
        });
        Panel { title: format!("--engine {engine}"), curves: curves.collect() }
    };
    let chart = Chart {
        title: "Time against memory budget: 2 × 16 MB of DNA with a match of length L",
        x_title: "budget",
        x_ticks: workload::budgets()
            .step_by(3)
            .map(|bytes| (bytes, units::budget(Some(bytes))))
            .collect(),
        baseline: baseline(&pairs),
        panels: workload::SWEPT.map(panel).into(),
    };
    chart.to_string()
}

pub(super) fn against_length(results: &Results) -> String {
    let mut pairs = results.pairs(Section::Length);
    pairs.sort_by_key(|first| first.answer);
    let curves = Engine::value_variants().iter().map(|engine| {
        let point =
            |first: &&Row| Some((first.answer?, results.beside(first, engine.usual())?.seconds()?));
        Curve { label: engine.to_string(), points: pairs.iter().filter_map(point).collect() }
    });
    let lengths = pairs.iter().filter_map(|first| first.answer);
    let chart = Chart {
        title: "Time against match length: 2 × 16 MB of DNA",
        x_title: "L, the length of the longest common substring",
        x_ticks: lengths.map(|length| (length, units::count(length))).collect(),
        baseline: baseline(&pairs),
        panels: vec![Panel { title: "--memory 64MiB".into(), curves: curves.collect() }],
    };
    chart.to_string()
}
