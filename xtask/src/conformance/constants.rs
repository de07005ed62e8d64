//! The recorded constant of each series. Counted work is exact, so a rise of a few percent is a
//! change in the code, and a logarithm cannot hide in it.

use std::collections::BTreeMap;
use std::{fmt, fs, path::PathBuf};

use anyhow::{Context, Result, ensure};

use crate::workspace;

/// How far a constant may rise above its record.
pub(super) const MOST_RISE: f64 = 1.05;
/// How far a record may lie above the measured constant. Beyond that it must be recorded anew, or
/// it would hide a later rise.
const MOST_FALL: f64 = 1.25;
const ADVICE: &str = "if that is intended, run `cargo xtask conformance --record`";

/// The error of a series that costs more than it did.
#[derive(Debug)]
pub(super) struct Risen(pub(super) f64);

impl fmt::Display for Risen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.2} times its recorded constant; {ADVICE}", self.0)
    }
}

/// For each check, the constants of its series in the order that it measures them.
#[derive(Default)]
pub(super) struct Constants {
    recorded: BTreeMap<String, Vec<f64>>,
    check: String,
    series: usize,
    is_recording: bool,
}

fn path() -> PathBuf {
    workspace::root().join("xtask/src/conformance/constants.tsv")
}

impl Constants {
    pub(super) fn load() -> Result<Self> {
        let parse = |line: &str| {
            let (check, values) = line.split_once('\t')?;
            let values = values.split(' ').map(|value| value.parse().ok());
            Some((check.to_owned(), values.collect::<Option<_>>()?))
        };
        let text =
            fs::read_to_string(path()).with_context(|| format!("cannot read {:?}", path()))?;
        let recorded = text.lines().map(parse).collect::<Option<_>>();
        Ok(Self { recorded: recorded.context("malformed constants")?, ..Self::default() })
    }

    pub(super) fn save(&self) -> Result<()> {
        let line = |(check, values): (&String, &Vec<f64>)| {
            let values: Vec<_> = values.iter().map(|value| format!("{value:.2e}")).collect();
            format!("{check}\t{}\n", values.join(" "))
        };
        Ok(fs::write(path(), self.recorded.iter().map(line).collect::<String>())?)
    }

    /// The series that follow belong to this check. With `record`, they replace its constants.
    pub(super) fn begin(&mut self, row: &str, description: &str, record: bool) {
        (self.check, self.series) = (format!("{row}: {description}"), 0);
        self.is_recording = record;
        if record {
            self.recorded.remove(&self.check);
        }
    }

    /// Fails unless the next series has kept its constant.
    pub(super) fn hold(&mut self, constant: f64) -> Result<()> {
        if self.is_recording {
            self.recorded.entry(self.check.clone()).or_default().push(constant);
        }
        let recorded = self.recorded.get(&self.check).and_then(|values| values.get(self.series));
        let change =
            constant / recorded.with_context(|| format!("no recorded constant; {ADVICE}"))?;
        self.series += 1;
        ensure!(change <= MOST_RISE, Risen(change));
        ensure!(change * MOST_FALL >= 1.0, "{change:.2} times its recorded constant; {ADVICE}");
        Ok(())
    }
}

#[test]
fn each_series_is_held_to_its_own_constant() {
    let mut constants = Constants::default();
    let mut holds = |record, series: &[f64]| {
        constants.begin("Lemma", "work", record);
        series.iter().try_for_each(|&constant| constants.hold(constant)).is_ok()
    };
    assert!(holds(true, &[100.0, 1.0]));
    assert!(holds(false, &[90.0, 1.04]));
    assert!(!holds(false, &[100.0, 1.06]));
    assert!(!holds(false, &[50.0, 1.0]));
    assert!(!holds(false, &[100.0, 1.0, 1.0]));
}
