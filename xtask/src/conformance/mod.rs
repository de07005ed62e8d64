//! `cargo xtask conformance`: each result of the paper, held against the code that implements it.
//!
//! Properties are checked by brute force, space by a counting allocator and time by counted
//! operations. Both counters belong to the whole process, so checks run one at a time.

mod checks;
mod constants;
mod disk;
mod failure;
mod growth;
mod meter;
mod options;
mod oracle;
mod rows;
mod shapes;

use std::io::{self, Write};

use anyhow::{Result, ensure};

use constants::Constants;
use failure::{Skipped, catching_panics};
pub(crate) use options::Options;
use rows::{Check, ROWS, Row};

/// Ordered from best to worst. A row gets the worst verdict of its checks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Pass,
    Skip,
    Fail,
}

impl Verdict {
    fn word(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Skip => "skip",
            Self::Fail => "FAIL",
        }
    }
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let mut out = io::stdout();
    let mut verdicts = Vec::new();
    options.constants.replace(Constants::load()?);
    for row in select(&options.rows)? {
        let results: Vec<_> = row.checks.iter().map(|check| judge(row, check, options)).collect();
        let verdict = results.iter().map(|result| result.0).max().unwrap_or(Verdict::Fail);
        writeln!(out, "{}  {:<18} {}: {}", verdict.word(), row.name, row.subject, row.code)?;
        for ((description, _), (verdict, figure)) in row.checks.iter().zip(results) {
            writeln!(out, "      {}  {description:<58} {figure}", verdict.word())?;
        }
        verdicts.push(verdict);
    }
    let [passed, skipped, failed] = [Verdict::Pass, Verdict::Skip, Verdict::Fail]
        .map(|wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count());
    writeln!(out, "\n{}\n\n{passed} passed, {skipped} skipped, {failed} failed", growth::legend())?;
    ensure!(failed == 0, "{failed} of {} rows failed", verdicts.len());
    if options.record {
        options.constants.borrow().save()?;
    }
    Ok(())
}

/// The rows that `names` ask for, or all. A name may leave out its last words.
fn select(names: &[String]) -> Result<Vec<&'static Row>> {
    let words = |name: &str| name.to_lowercase().replace(' ', "-") + "-";
    let asks_for = |name: &String, row: &Row| words(row.name).starts_with(&words(name));
    for name in names {
        ensure!(ROWS.iter().any(|row| asks_for(name, row)), "no row is called {name:?}");
    }
    let is_wanted = |row: &&Row| names.is_empty() || names.iter().any(|name| asks_for(name, row));
    Ok(ROWS.iter().filter(is_wanted).collect())
}

/// The verdict of a check, with its figure or the reason.
fn judge(row: &Row, (description, check): &Check, options: &Options) -> (Verdict, String) {
    if options.verbose {
        eprintln!("{description}");
    }
    options.constants.borrow_mut().begin(row.name, description, options.record);
    match catching_panics(|| check(options)) {
        Ok(figure) => (Verdict::Pass, figure),
        Err(error) if error.is::<Skipped>() => (Verdict::Skip, error.to_string()),
        Err(error) => (Verdict::Fail, format!("{error:#}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn selected(name: &str) -> Result<Vec<&'static str>> {
        Ok(select(&[name.into()])?.iter().map(|row| row.name).collect())
    }

    #[test]
    fn rows_are_selected_by_whole_words() {
        assert_eq!(selected("theorem-1").unwrap(), ["Theorem 1"]);
        assert_eq!(selected("Algorithm").unwrap(), ["Algorithm 1", "Algorithm 2"]);
        assert!(selected("theorem-3").is_err());
    }

    #[test]
    fn each_number_of_the_shared_counter_has_one_row() {
        let numbered = ROWS.iter().filter(|row| !row.name.starts_with("Algorithm"));
        let numbers = numbered.filter_map(|row| row.name.split_once(' ')?.1.parse::<u32>().ok());
        assert!(numbers.eq(1..=20));
    }
}
