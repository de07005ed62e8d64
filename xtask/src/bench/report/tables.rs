//! The Markdown tables.

use crate::bench::contender::{Contender, Engine, THREADS};
use crate::bench::results::{Outcome, Results, Row, Section};
use crate::bench::units::{budget, count, ratio, size, time};
use crate::bench::{plan, questions, targets};
use crate::data::catalogue;
use clap::ValueEnum;

/// Stands for the baseline at whichever thread count was best.
const BASELINE: Contender = Contender::Baseline { threads: THREADS };

/// A table whose first `words` columns hold text and the rest numbers.
fn table(header: &str, words: usize, rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: String =
        rows.into_iter().map(|cells| format!("\n| {} |", cells.join(" | "))).collect();
    if rows.is_empty() {
        return "Not measured.".into();
    }
    let numbers = header.split('|').count() - words;
    format!("| {header} |\n|{}{}{rows}", "---|".repeat(words), "--:|".repeat(numbers))
}

fn or_dash(cell: Option<String>) -> String {
    cell.unwrap_or("–".into())
}

fn time_of(row: Option<&Row>) -> String {
    or_dash(row.map(|row| row.outcome.to_string()))
}

/// A row's contender, time, speedup, spread, runs, heap and resident size.
pub(super) fn details(row: &Row) -> [String; 7] {
    let timing = row.outcome.timing();
    let repeated = timing.filter(|timing| timing.runs > 1);
    [
        row.contender.to_string(),
        row.outcome.to_string(),
        or_dash(row.speedup().map(ratio)),
        or_dash(repeated.map(|timing| format!("{:.0}%", 100.0 * timing.spread / timing.median))),
        or_dash(timing.map(|timing| timing.runs.to_string())),
        or_dash(timing.and_then(|timing| timing.heap).map(size)),
        or_dash(timing.map(|timing| size(timing.resident))),
    ]
}

/// The table for the README.
pub(super) fn headline(results: &Results) -> String {
    let shown = ["ecoli", "chrx", "english", "llvm", "randbytes", "fib", "linux"];
    let rows =
        results.rows.iter().filter(|row| shown.contains(&row.pair.as_str())).cloned().collect();
    against_baseline(&Results { rows, ..Results::default() }, Section::Pairs)
}

pub(super) fn against_baseline(results: &Results, section: Section) -> String {
    let heap =
        |row: Option<&Row>| or_dash(row.and_then(|row| row.outcome.timing()?.heap).map(size));
    let rows = catalogue().into_iter().filter_map(|pair| {
        let ours = results
            .section(section)
            .find(|row| row.pair == pair.name && row.contender == Engine::Auto.usual())?;
        let baseline = results.beside(ours, BASELINE);
        Some(vec![
            format!("`{}`: {}", pair.name, pair.about),
            size(ours.bytes),
            or_dash(ours.answer.map(count)),
            ours.outcome.to_string(),
            time_of(baseline),
            or_dash(baseline.and(ours.speedup()).map(ratio)),
            heap(Some(ours)),
            heap(baseline),
        ])
    });
    table("Pair | Size | L | `lcs` | libsais | Speedup | `lcs` heap | libsais heap", 1, rows)
}

pub(super) fn engines(results: &Results, section: Section) -> String {
    let mut columns: Vec<_> =
        Engine::value_variants().iter().map(|engine| engine.usual()).collect();
    columns.push(Contender::Read);
    let rows = results.pairs(section).into_iter().map(|first| {
        let cells = columns.iter().map(|&contender| {
            let row = results.beside(first, contender);
            let speedup =
                row.and_then(Row::speedup).map(|speedup| format!(" ({})", ratio(speedup)));
            time_of(row) + &speedup.unwrap_or_default()
        });
        [first.pair.clone()].into_iter().chain(cells).collect()
    });
    let header: String = columns.iter().map(|contender| format!(" | {contender}")).collect();
    table(&format!("Pair{header}"), 1, rows)
}

pub(super) fn budgets(results: &Results) -> String {
    let pairs = results.pairs(Section::Budget);
    let rows =
        plan::budgets().rev().map(Some).chain([None]).filter(|_| !pairs.is_empty()).map(|bytes| {
            let cells = pairs
                .iter()
                .map(|first| time_of(results.beside(first, Engine::Auto.within(bytes))));
            [budget(bytes)].into_iter().chain(cells).collect()
        });
    let header: String = pairs.iter().map(|first| format!(" | {}", first.pair)).collect();
    table(&format!("Budget{header}"), 1, rows)
}

pub(super) fn growth(results: &Results) -> String {
    let rows = results.section(Section::Growth).map(|row| {
        let [contender, time, _, _, _, heap, _] = details(row);
        vec![row.pair.clone(), contender, or_dash(row.answer.map(count)), time, heap]
    });
    table("Pair | Contender | L | Time | Heap", 2, rows)
}

/// Each question on real data, against its yardstick.
pub(super) fn questions(results: &Results) -> String {
    let rows = questions::answers(results).filter(|(row, _)| !questions::is_shape(&row.pair)).map(
        |(row, question)| {
            let [_, ours, speedup, _, _, heap, _] = details(row);
            let against = match question.yardstick(&row.pair) {
                Contender::Lcs { .. } => "`lcs A B`".into(),
                other => other.to_string(),
            };
            let required = or_dash(questions::required(row, question).map(ratio));
            let cells = [
                row.pair.clone(),
                question.to_string(),
                against,
                size(row.bytes),
                or_dash(row.answer.map(count)),
            ];
            cells
                .into_iter()
                .chain([ours, or_dash(row.yardstick.map(time)), speedup, required, heap])
                .collect()
        },
    );
    table(
        "Pair | Question | Against | Size | Rows or length | `lcs` | Other | Speed | Target | Heap",
        3,
        rows,
    )
}

pub(super) fn questions_on_shapes(results: &Results) -> String {
    let shapes =
        results.pairs(Section::Questions).into_iter().filter(|row| questions::is_shape(&row.pair));
    let rows = shapes.map(|first| {
        let own = questions::answers(results).filter(|(row, _)| row.pair == first.pair);
        let cells =
            own.map(|(row, _)| format!("{} ({})", row.outcome, or_dash(row.speedup().map(ratio))));
        [first.pair.clone()].into_iter().chain(cells).collect()
    });
    table("Pair | dedup | overlap | super", 1, rows)
}

pub(super) fn in_detail(results: &Results, sections: &[Section], answer: &str) -> String {
    let rows = sections.iter().flat_map(|&section| results.section(section));
    let rows = rows.filter(|row| !matches!(row.outcome, Outcome::Over(_))).map(|row| {
        let mut cells = vec![row.pair.clone()];
        cells.extend(details(row));
        cells.insert(2, or_dash(row.answer.map(count)));
        cells
    });
    table(
        &format!("Pair | Contender | {answer} | Time | Speed | Spread | Runs | Heap | Resident"),
        2,
        rows,
    )
}

pub(super) fn targets(results: &Results) -> String {
    let rows = targets::evaluate(results).into_iter().map(|target| {
        let list = |met: bool| {
            let cases = target.cases.iter().filter(|case| case.met == met);
            let cases: Vec<_> =
                cases.map(|case| format!("{} {}", case.name, case.figure)).collect();
            or_dash((!cases.is_empty()).then(|| cases.join("; ")))
        };
        vec![target.goal.into(), list(true), list(false)]
    });
    table("Target | Met | Missed", 3, rows)
}

/// A list of the cases in which one of ours is slower than the yardstick, or was stopped.
pub(super) fn losses(results: &Results) -> String {
    let has_lost = |row: &&Row| match row.outcome {
        // Where reading is the yardstick, nothing can win.
        Outcome::Timed(_) => {
            row.speedup().is_some_and(|speedup| speedup < 1.0)
                && (results.beside(row, BASELINE).is_some()
                    || !matches!(row.contender, Contender::Lcs { .. }))
        }
        Outcome::Over(_) | Outcome::Failed => true,
        Outcome::Skipped => false,
    };
    let describe = |row: &Row| match row.yardstick {
        Some(yardstick) if row.seconds().is_some() => {
            format!("{} ({} against {})", row.pair, row.outcome, time(yardstick))
        }
        _ => format!("{} ({})", row.pair, row.outcome),
    };
    let engines = Engine::value_variants().iter().map(|engine| engine.usual());
    let mut groups: Vec<(String, Vec<String>)> = Vec::new();
    for contender in engines.chain([Contender::LibraryCall, Contender::AllMatches]) {
        let rows = results
            .rows
            .iter()
            .filter(|row| row.section != Section::Budget && row.contender == contender);
        groups.push((format!("`{contender}`"), rows.filter(has_lost).map(describe).collect()));
    }
    for engine in plan::SWEPT {
        let largest_losing_budget = |first: &Row| {
            let loses = |&bytes: &u64| {
                results.beside(first, engine.within(Some(bytes))).filter(has_lost).is_some()
            };
            Some(format!("{} at {}", first.pair, budget(Some(plan::budgets().find(loses)?))))
        };
        let cases = results.pairs(Section::Budget).into_iter().filter_map(largest_losing_budget);
        groups.push((format!("`{engine}` as the budget shrinks"), cases.collect()));
    }
    groups.retain(|(_, cases)| !cases.is_empty());
    if groups.is_empty() {
        return "No measured case is slower than its yardstick.".into();
    }
    let rows = groups.into_iter().map(|(who, cases)| vec![who, cases.join("; ")]);
    table("Ours | Stopped, or slower than the other method, on", 2, rows)
}
