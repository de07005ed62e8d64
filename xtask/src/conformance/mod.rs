//! `cargo xtask conformance`: each result of the paper, held against the code that implements it.
//!
//! Properties are checked by brute force, space by a counting allocator and time by counted
//! operations. Both counters belong to the whole process, so checks run one at a time.

mod checks;
mod constants;
mod growth;
mod meter;
mod oracle;
mod rows;
mod shapes;

use std::cell::RefCell;
use std::fmt;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};

use anyhow::{Result, anyhow, ensure};

use crate::data::Store;
use constants::Constants;
use rows::{Check, ROWS, Row};

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Run only these rows, such as `theorem-1`, `lemma` or `mummer-ecoli`
    #[arg(value_name = "ROW")]
    rows: Vec<String>,
    /// Try more and larger inputs, and compare all matches on the genome pairs with MUMmer
    #[arg(long)]
    full: bool,
    /// Print every series of the sweeps to standard error
    #[arg(long)]
    verbose: bool,
    /// Record the constants of the bounds anew, in place of checking them
    #[arg(long)]
    record: bool,
    #[command(flatten)]
    store: Store,
    #[arg(skip)]
    constants: RefCell<Constants>,
}

impl Options {
    /// The first value in the quick form, and the second with `--full`.
    fn depth<T>(&self, quick: T, full: T) -> T {
        if self.full { full } else { quick }
    }
}

/// The error of a check that cannot run here.
#[derive(Debug)]
struct Skipped(String);

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A row has the greatest verdict of its checks.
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

/// A panic becomes an error, so that callers can name the input and the other rows still run.
fn catching_panics<T>(call: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|_| Err(anyhow!("panicked")))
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
