//! Results on the terminal and in the documentation.

mod chart;
mod pictures;
mod tables;

use super::contender::{Contender, Engine, THREADS};
use super::questions::Question;
use super::results::{Results, Row, Section};
use super::{targets, units};
use crate::workspace;
use anyhow::{Context, Result, ensure};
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
        let [name, time, speedup, spread, runs, heap, resident] = tables::details(row);
        print!("  {name:<26}{time:>10}");
        if row.seconds().is_some() {
            print!(
                "{speedup:>9}  spread {spread:>4} of {runs:>2}  heap {heap:>8}  resident {resident:>8}"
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
    save("docs/benchmarks.md", &page(results))?;
    save("docs/time-against-budget.svg", &pictures::against_budget(results))?;
    save("docs/time-against-length.svg", &pictures::against_length(results))?;
    let readme = fs::read_to_string(workspace::root().join("README.md")).unwrap_or_default();
    match with_figures(&readme, &tables::headline(results)) {
        Some(readme) => save("README.md", &readme),
        None => Ok(()),
    }
}

fn with_figures(readme: &str, table: &str) -> Option<String> {
    const OPEN: &str = "<!-- figures -->";
    const CLOSE: &str = "<!-- /figures -->";
    let (before, rest) = readme.split_once(OPEN)?;
    let (_, after) = rest.split_once(CLOSE)?;
    Some(format!("{before}{OPEN}\n\n{table}\n\n{CLOSE}{after}"))
}

fn page(results: &Results) -> String {
    let command = |contender: Contender| contender.command_line();
    format!(
        include_str!("page.md"),
        machine = results.machine,
        headline = tables::against_baseline(results, Section::Pairs),
        engines = tables::engines(results, Section::Pairs),
        shapes = tables::against_baseline(results, Section::Shapes),
        shape_engines = tables::engines(results, Section::Shapes),
        budgets = tables::budgets(results),
        growth = tables::growth(results),
        matches = tables::in_detail(results, &[Section::Matches], "Matches"),
        python = tables::in_detail(results, &[Section::Python], "Rows or length"),
        questions = tables::questions(results),
        questions_on_shapes = tables::questions_on_shapes(results),
        dedup = command(Question::Dedup(100).on(THREADS)),
        details = tables::in_detail(results, &[Section::Pairs, Section::Shapes], "L"),
        targets = tables::targets(results),
        losses = tables::losses(results),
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
