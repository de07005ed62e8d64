//! The calls that `benches/python.py` can time, and the environment that it runs in.

use crate::data::Files;
use crate::python::{Environment, succeed};
use crate::workspace;
use anyhow::Result;
use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::fmt;
use std::path::Path;

const ENVIRONMENT: &str = "bench";

/// A call of our package, or the same job done by the `lcs` command or another package.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Script {
    CommandLongest,
    Longest,
    CommandDedup,
    Dedup,
    Dask,
    Difflib,
    Pylcs,
    Short,
    Pydivsufsort,
    Matches,
}

impl Script {
    pub(super) fn words(self, programs: &Path, files: &Files) -> Vec<OsString> {
        let python = Environment::kept(ENVIRONMENT).program("python");
        let script = workspace::root().join("benches/python.py");
        let start = [python, script, self.to_string().into(), programs.join("lcs")];
        start.into_iter().chain(files.raw.clone()).map(OsString::from).collect()
    }
}

impl fmt::Display for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}

/// Installs the release wheel and the other packages.
pub(super) fn prepare() -> Result<()> {
    let environment = Environment::with_requirements(ENVIRONMENT, "benches/requirements.txt")?;
    environment.install(&environment.build_wheel(workspace::root(), "release", succeed)?)
}
