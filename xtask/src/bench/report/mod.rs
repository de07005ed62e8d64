//! Results on the terminal and in the documentation.

mod chart;
mod markdown;
mod pictures;
mod summary;
mod tables;

use super::contender::{Contender, Engine, THREADS};
use super::question::Question;
use super::results::{Results, Row, Timing};
use super::{targets, units};
use crate::workspace;
use anyhow::{Context, Result, ensure};
use markdown::or_dash;
use std::{fs, time::Duration};

/// Prints the rows of one pair in one section.
pub(super) fn print_rows(rows: &[Row], elapsed: Duration) {
    let Some(Row { section, pair, bytes, answer, .. }) = rows.first() else { return };
    let answer = answer.map_or("unknown".into(), units::count);
    println!(
        "\n{section:?}: {pair}, {}, answer {answer} [at {} s]",
        units::size(*bytes),
        elapsed.as_secs()
    );
    for row in rows {
        print!("  {:<26}{:>10}", row.contender.to_string(), row.outcome.to_string());
        if let Some(Timing { runs, median, spread, heap, anonymous, resident }) =
            row.outcome.timing()
        {
            print!(
                "{:>9}  spread {:>3.0}% of {runs:>2}  heap {:>8}  anonymous {:>8}  resident {:>8}",
                or_dash(row.speedup().map(units::ratio)),
                100.0 * spread / median,
                or_dash(heap.map(units::size)),
                or_dash(anonymous.map(units::size)),
                units::size(resident),
            );
        }
        println!();
    }
}

pub(super) fn print_targets(results: &Results) {
    for target in targets::evaluate(results) {
        println!(
            "\n{}{}",
            target.goal,
            if target.cases.is_empty() { ": no case measured" } else { "" }
        );
        for case in target.cases {
            println!(
                "  {:<8}{:<30}{}",
                if case.met { "met" } else { "MISSED" },
                case.name,
                case.figure
            );
        }
    }
}

/// Writes the page and its pictures, and the README's table if it has the markers.
pub(super) fn write(results: &Results) -> Result<()> {
    ensure!(!results.rows.is_empty(), "there are no recorded figures; measure with --write first");
    let save = |name: &str, content: &str| {
        fs::write(workspace::root().join(name), content)
            .with_context(|| format!("cannot write {name}"))
    };
    save("docs/benchmarks.md", &page(results, &super::large::table()?))?;
    save("docs/time-against-budget.svg", &pictures::against_budget(results))?;
    save("docs/time-against-length.svg", &pictures::against_length(results))?;
    let readme = fs::read_to_string(workspace::root().join("README.md")).unwrap_or_default();
    let figures = format!("{}\n{}", super::large::headline()?, headline(results));
    match with_figures(&readme, &figures) {
        Some(readme) => save("README.md", &readme),
        None => Ok(()),
    }
}

/// What opens the page, and stands in the README.
fn headline(results: &Results) -> String {
    [summary::sizes, summary::speedups, summary::memory].map(|part| part(results)).join("\n\n")
}

fn with_figures(readme: &str, table: &str) -> Option<String> {
    const OPEN: &str = "<!-- figures -->";
    const CLOSE: &str = "<!-- /figures -->";
    let (before, rest) = readme.split_once(OPEN)?;
    let (_, after) = rest.split_once(CLOSE)?;
    Some(format!("{before}{OPEN}\n\n{table}\n\n{CLOSE}{after}"))
}

fn page(results: &Results, large: &str) -> String {
    let command = |contender: Contender| contender.command_line();
    format!(
        include_str!("page.md"),
        machine = results.machine,
        large = large,
        headline = headline(results),
        losses = summary::losses(results),
        score = summary::score(results),
        targets = summary::targets(results),
        engines = summary::engines(results),
        pairs = tables::against_baseline(results),
        repetitive = tables::repetitive(results),
        budgets = tables::budgets(results),
        growth = tables::growth(results),
        matches = tables::all_matches(results),
        questions = tables::questions(results),
        calls = tables::short_calls(results),
        python = tables::python(results),
        dedup = command(Question::Dedup(100).on(THREADS)),
        lcs = command(Engine::Auto.usual()),
        all_matches = command(Contender::AllMatches),
        e_mem = command(Contender::EMem),
        mummer = command(Contender::Mummer),
    )
}

#[test]
fn only_the_text_between_the_markers_changes() {
    let readme = "top\n<!-- figures -->old<!-- /figures -->\nend";
    let expected = "top\n<!-- figures -->\n\nnew\n\n<!-- /figures -->\nend";
    assert_eq!(with_figures(readme, "new").as_deref(), Some(expected));
    assert_eq!(with_figures("<!-- figures --> never closed", "new"), None);
}
