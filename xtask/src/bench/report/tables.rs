//! The tables that give single measurements.

use super::markdown::{or_dash, table};
use crate::bench::contender::{Contender, Engine};
use crate::bench::python::Script;
use crate::bench::question::Question;
use crate::bench::results::{Results, Row, Section};
use crate::bench::units::{budget, count, ratio, size, time};
use crate::bench::workload;
use crate::data::{Pair, catalogue};

fn time_of(row: Option<&Row>) -> String {
    or_dash(row.map(|row| row.outcome.to_string()))
}

fn heap_of(row: Option<&Row>) -> String {
    or_dash(row.and_then(|row| row.outcome.timing()?.heap).map(size))
}

/// The pairs of a section in the catalogue's order, each with the row of the default engine.
fn default_runs(results: &Results, section: Section) -> impl Iterator<Item = (Pair, &Row)> {
    catalogue().into_iter().filter_map(move |pair| {
        let is_default =
            |row: &&Row| row.pair == pair.name && row.contender == Engine::Auto.usual();
        let row = results.section(section).find(is_default)?;
        Some((pair, row))
    })
}

fn introduce(pair: &Pair) -> String {
    format!("`{}`: {}", pair.name, pair.about)
}

pub(super) fn against_baseline(results: &Results) -> String {
    let rows = default_runs(results, Section::Pairs).map(|(pair, ours)| {
        let baseline = results.beside(ours, Contender::BASELINE);
        vec![
            introduce(&pair),
            size(ours.bytes),
            or_dash(ours.answer.map(count)),
            ours.outcome.to_string(),
            time_of(baseline),
            or_dash(baseline.and(ours.speedup()).map(ratio)),
            heap_of(Some(ours)),
            heap_of(baseline),
        ]
    });
    table("Pair | Size | L | `lcs` | libsais | Speedup | `lcs` heap | libsais heap", 1, rows)
}

/// The longest match and the three lists on each repetitive pair.
pub(super) fn repetitive(results: &Results) -> String {
    let cell = |row: &Row| format!("{} ({})", row.outcome, or_dash(row.speedup().map(ratio)));
    let rows = default_runs(results, Section::Shapes).map(|(pair, longest)| {
        let lists =
            [Question::Dedup(100), Question::Overlap(100), Question::Super(100)].map(|wanted| {
                let found = results
                    .questions()
                    .find(|&(row, asked)| row.pair == pair.name && asked == wanted);
                or_dash(found.map(|(row, _)| cell(row)))
            });
        let first = [introduce(&pair), or_dash(longest.answer.map(count)), cell(longest)];
        first.into_iter().chain(lists).collect()
    });
    table("Pair | L | Longest match | `dedup` | `overlap` | `--only super`", 1, rows)
}

pub(super) fn budgets(results: &Results) -> String {
    let pairs = results.pairs(Section::Budget);
    let rows = workload::budgets().rev().map(Some).chain([None]).filter(|_| !pairs.is_empty()).map(
        |bytes| {
            let cells = pairs
                .iter()
                .map(|first| time_of(results.beside(first, Engine::Auto.within(bytes))));
            [budget(bytes)].into_iter().chain(cells).collect()
        },
    );
    let header: String = pairs.iter().map(|first| format!(" | {}", first.pair)).collect();
    table(&format!("Budget{header}"), 1, rows)
}

pub(super) fn growth(results: &Results) -> String {
    let rows = results.section(Section::Growth).map(|row| {
        let (time, heap) = (time_of(Some(row)), heap_of(Some(row)));
        vec![
            row.pair.clone(),
            row.contender.to_string(),
            or_dash(row.answer.map(count)),
            time,
            heap,
        ]
    });
    table("Pair | Engine | L | Time | Heap", 2, rows)
}

/// Each question on real data, against its yardstick.
pub(super) fn questions(results: &Results) -> String {
    let real = results.questions().filter(|(row, _)| !workload::is_shape(&row.pair));
    let rows = real.map(|(row, question)| {
        let against = match question.yardstick(&row.pair) {
            Contender::Lcs { .. } => "`lcs A B`".into(),
            other => other.to_string(),
        };
        vec![
            row.pair.clone(),
            question.to_string(),
            against,
            size(row.bytes),
            or_dash(row.answer.map(count)),
            row.outcome.to_string(),
            or_dash(row.yardstick.map(time)),
            or_dash(row.speedup().map(ratio)),
        ]
    });
    table("Pair | Question | Against | Size | Rows or length | `lcs` | Other | Speedup", 3, rows)
}

/// For each of `rivals`, one of ours and another contender, a line on every pair that both ran on.
fn side_by_side(results: &Results, section: Section, rivals: &[[Contender; 2]]) -> String {
    let resident = |row: &Row| or_dash(row.outcome.timing().map(|timing| size(timing.resident)));
    let rows = rivals.iter().flat_map(|&[ours, other]| {
        results.section(section).filter(move |row| row.contender == ours).filter_map(move |ours| {
            let other = results.beside(ours, other)?;
            Some(vec![
                ours.pair.clone(),
                format!("{} against {}", ours.contender, other.contender),
                ours.outcome.to_string(),
                other.outcome.to_string(),
                or_dash(other.time_over(ours).map(ratio)),
                format!("{} against {}", resident(ours), resident(other)),
            ])
        })
    });
    table("Pair | Contenders | Ours | Other | Speedup | Resident size", 2, rows)
}

pub(super) fn all_matches(results: &Results) -> String {
    let rivals = [Contender::EMem, Contender::Mummer].map(|other| [Contender::AllMatches, other]);
    side_by_side(results, Section::Matches, &rivals)
}

pub(super) fn short_calls(results: &Results) -> String {
    side_by_side(results, Section::Call, &[[Contender::LibraryCall, Contender::TextbookCall]])
}

pub(super) fn python(results: &Results) -> String {
    use Script::*;
    let rivals = [
        [Longest, CommandLongest],
        [Dedup, CommandDedup],
        [Dask, Dedup],
        [Matches, Pydivsufsort],
        [Short, Pylcs],
        [Short, Difflib],
    ];
    side_by_side(results, Section::Python, &rivals.map(|rivals| rivals.map(Contender::Python)))
}
