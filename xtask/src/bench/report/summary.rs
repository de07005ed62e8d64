//! The tables that condense many measurements: ranges of speedups, losses and missed targets.

use super::markdown::{or_dash, table};
use crate::bench::contender::{Contender, Engine};
use crate::bench::question::Question;
use crate::bench::results::{Outcome, Results, Row, Section};
use crate::bench::units::{budget, ratio, size, time};
use crate::bench::{targets, workload};
use clap::ValueEnum;

/// The number of `rows`, and their least, median and greatest speedup. A run that did not finish
/// counts as the slowest.
fn range(rows: &[&Row]) -> [String; 4] {
    let mut speedups: Vec<_> = rows.iter().map(|row| (row.speedup(), &row.pair)).collect();
    speedups.sort_by(|x, y| x.0.unwrap_or(0.0).total_cmp(&y.0.unwrap_or(0.0)));
    let figure = |speedup: Option<f64>| speedup.map_or("unfinished".into(), ratio);
    let named = |&(speedup, pair): &(_, &String)| format!("{} (`{pair}`)", figure(speedup));
    // Of two middle values, the lower.
    let median = speedups.get(rows.len().saturating_sub(1) / 2).map(|case| figure(case.0));
    let [least, most] = [speedups.first(), speedups.last()].map(|case| or_dash(case.map(named)));
    [rows.len().to_string(), least, or_dash(median), most]
}

/// The rows of `ours` in `sections`, on the pairs that also have a row of `yardstick`.
fn compared<'a>(
    results: &'a Results,
    sections: &[Section],
    [ours, yardstick]: [Contender; 2],
) -> Vec<&'a Row> {
    let rows = sections.iter().flat_map(|&section| results.section(section));
    rows.filter(|row| row.contender == ours && results.beside(row, yardstick).is_some()).collect()
}

/// The sentence that introduces the [`speedups`].
pub(super) fn sizes(results: &Results) -> String {
    let sections = [Section::Pairs, Section::Shapes];
    let rows = compared(results, &sections, [Engine::Auto.usual(), Contender::BASELINE]);
    let asked = results.questions().map(|(row, _)| row).filter(|row| row.pair != "linux");
    let largest = rows.into_iter().chain(asked).map(|row| row.bytes).max();
    format!(
        "On single files that fit in memory, with up to {} in a job, `lcs` is so many times as fast as another method:",
        or_dash(largest.map(size))
    )
}

/// One line for each kind of job.
pub(super) fn speedups(results: &Results) -> String {
    use Question::*;
    let longest =
        |section| compared(results, &[section], [Engine::Auto.usual(), Contender::BASELINE]);
    let asked = |on_shapes: bool, is_wanted: fn(Question) -> bool| {
        let rows = results.questions().filter(|&(row, question)| {
            // One read of the input is not a competing method. It only stands in where the input is
            // too large for the index.
            let has_rival = question.yardstick(&row.pair) != Contender::ReadA;
            has_rival && is_wanted(question) && workload::is_shape(&row.pair) == on_shapes
        });
        rows.map(|(row, _)| row).collect::<Vec<_>>()
    };
    let stretches = |question| matches!(question, Dedup(_) | Overlap(_));
    let (solved, built) = ("a suffix array", "building a suffix array");
    let jobs = [
        ("longest match", solved, longest(Section::Pairs)),
        ("the same on repetitive input", solved, longest(Section::Shapes)),
        ("`overlap`, `dedup`", built, asked(false, stretches)),
        ("the same on repetitive input", built, asked(true, stretches)),
        ("`repeat`, `common`", built, asked(false, |asked| matches!(asked, Repeat | Common(_)))),
        (
            "`--all`",
            "E-MEM",
            compared(results, &[Section::Matches], [Contender::AllMatches, Contender::EMem]),
        ),
        ("`--only super`", built, asked(false, |asked| matches!(asked, Super(_)))),
        ("the same on repetitive input", built, asked(true, |asked| matches!(asked, Super(_)))),
        ("`--only unique`", "MUMmer 3", asked(false, |asked| asked == Unique)),
    ];
    let rows =
        jobs.into_iter().filter(|(_, _, rows)| !rows.is_empty()).map(|(job, rival, rows)| {
            [job.into(), rival.into()].into_iter().chain(range(&rows)).collect()
        });
    table("Job | Against | Cases | Least speedup | Median | Greatest", 2, rows)
}

/// A sentence on the heap of the longest match, for the real and large pairs.
pub(super) fn memory(results: &Results) -> String {
    let pairs = compared(results, &[Section::Pairs], [Engine::Auto.usual(), Contender::BASELINE]);
    let heaps = |contender| {
        let heaps =
            pairs.iter().filter_map(|row| results.beside(row, contender)?.outcome.timing()?.heap);
        Some(format!("{} to {}", size(heaps.clone().min()?), size(heaps.max()?)))
    };
    let [ours, theirs] = [Engine::Auto.usual(), Contender::BASELINE].map(heaps).map(or_dash);
    format!("For the first row, `lcs` took {ours} of heap, and the suffix array {theirs}.")
}

/// Each engine against the baseline, over all the real and repetitive pairs that it ran on.
pub(super) fn engines(results: &Results) -> String {
    let rows = Engine::value_variants().iter().filter_map(|engine| {
        let sections = [Section::Pairs, Section::Shapes];
        let rows = compared(results, &sections, [engine.usual(), Contender::BASELINE]);
        let tally = |is_counted: fn(Option<f64>) -> bool| {
            rows.iter().filter(|row| is_counted(row.speedup())).count().to_string()
        };
        let [_, _, median, most] = range(&rows);
        let cells = vec![
            format!("`{engine}`"),
            tally(|speedup| speedup.is_some_and(|speedup| speedup >= 1.0)),
            tally(|speedup| speedup.is_some_and(|speedup| speedup < 1.0)),
            tally(|speedup| speedup.is_none()),
            median,
            most,
        ];
        (!rows.is_empty()).then_some(cells)
    });
    table("Engine | Faster on | Slower on | Unfinished on | Median speedup | Greatest", 1, rows)
}

fn has_lost(row: &Row) -> bool {
    !matches!(row.outcome, Outcome::Skipped) && row.speedup().is_none_or(|speedup| speedup < 1.0)
}

/// A list of the cases in which the default engine or a question lost to another tool, and of every
/// run that failed its checks.
pub(super) fn losses(results: &Results) -> String {
    let longest_match = [Section::Pairs, Section::Shapes, Section::Length];
    let mut lost = compared(results, &longest_match, [Engine::Auto.usual(), Contender::BASELINE]);
    lost.extend(results.questions().filter_map(|(row, question)| {
        let yardstick = question.yardstick(&row.pair);
        matches!(yardstick, Contender::Index { .. } | Contender::MummerUnique).then_some(row)
    }));
    lost.extend(results.rows.iter().filter(|row| {
        matches!(row.contender, Contender::LibraryCall | Contender::AllMatches)
            && row.yardstick.is_some()
    }));
    let has_failed = |row: &Row| matches!(row.outcome, Outcome::Failed);
    lost.retain(|row| has_lost(row) && !has_failed(row));
    lost.extend(results.rows.iter().filter(|row| has_failed(row)));
    let describe = |row: &&Row| {
        let other = or_dash(row.yardstick.map(time));
        format!("- {} on `{}`: {} against {other}", row.contender, row.pair, row.outcome)
    };
    let mut lines: Vec<_> = lost.iter().map(describe).collect();

    let largest_losing_budget = |first: &Row| {
        let loses = |&bytes: &u64| {
            results.beside(first, Engine::Auto.within(Some(bytes))).is_some_and(has_lost)
        };
        Some(format!("`{}` at {}", first.pair, budget(Some(workload::budgets().find(loses)?))))
    };
    let starved: Vec<_> =
        results.pairs(Section::Budget).into_iter().filter_map(largest_losing_budget).collect();
    if !starved.is_empty() {
        lines.push(format!("- the longest match as the budget shrinks: {}", starved.join(", ")));
    }
    if lines.is_empty() { "- no measured case".into() } else { lines.join("\n") }
}

/// A sentence that counts the cases of all targets.
pub(super) fn score(results: &Results) -> String {
    let cases: Vec<_> =
        targets::evaluate(results).into_iter().flat_map(|each| each.cases).collect();
    let met = cases.iter().filter(|case| case.met).count();
    format!("{met} of the {} cases that have a speed target meet it", cases.len())
}

/// Every target, with a count of the cases that meet it and a list of those that do not.
pub(super) fn targets(results: &Results) -> String {
    let rows = targets::evaluate(results).into_iter().map(|target| {
        let missed = target.cases.iter().filter(|case| !case.met);
        let missed: Vec<_> = missed.map(|case| format!("{} {}", case.name, case.figure)).collect();
        let total = target.cases.len();
        let list = or_dash((!missed.is_empty()).then(|| missed.join("<br>")));
        vec![target.goal.into(), format!("{} of {total}", total - missed.len()), list]
    });
    table("Target | Met | Missed", 3, rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The baseline takes a second on each pair, and `auto` as long as given.
    fn results(times: &[(&str, Option<f64>)]) -> Results {
        let rows = times.iter().flat_map(|&(pair, seconds)| {
            let row = |contender, seconds| Row::example(Section::Pairs, pair, contender, seconds);
            let ours = row(Engine::Auto.usual(), seconds.unwrap_or(0.0));
            let outcome = seconds.map_or(Outcome::Over(20.0), |_| ours.outcome);
            [row(Contender::BASELINE, 1.0), Row { outcome, ..ours }]
        });
        Results { rows: rows.collect(), ..Results::default() }
    }

    #[test]
    fn a_slow_or_stopped_run_shows_in_every_summary() {
        let results = results(&[("ecoli", Some(0.01)), ("fib", None), ("llvm", Some(2.0))]);
        assert!(
            speedups(&results).ends_with("| 3 | unfinished (`fib`) | 0.50× | 100× (`ecoli`) |")
        );
        assert!(engines(&results).ends_with("| `auto` | 1 | 1 | 1 | 0.50× | 100× (`ecoli`) |"));
        assert_eq!(
            losses(&results),
            "- auto on `fib`: > 20.0 s against 1.00 s\n- auto on `llvm`: 2.00 s against 1.00 s"
        );
        let missed = "| 1 of 3 | fib did not finish (needs 20.0×)<br>llvm 0.50× (needs 200×) |";
        assert!(targets(&results).contains(missed));
    }
}
