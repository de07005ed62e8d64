//! Development tasks, run as `cargo xtask`.

mod bench;
mod conformance;
mod cross;
mod data;
mod package;
mod python;
mod workspace;

use clap::Parser;

/// Development tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Time `lcs` against a suffix array and other tools, and evaluate the speed targets.
    Bench(bench::Options),
    /// Check each result of the paper against the code: its properties, its space and its time.
    Conformance(conformance::Options),
    /// Test the libraries on ARM, 32-bit and big-endian targets, under an emulator.
    Cross(cross::Options),
    /// Package the crates, then install and use them outside the checkout.
    Package,
    /// Lint the Python package, build its wheel, and test that as installed.
    Python(python::Options),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(options) => bench::run(&options),
        Task::Conformance(options) => conformance::run(&options),
        Task::Cross(options) => cross::run(&options),
        Task::Package => package::run(),
        Task::Python(options) => python::run(&options),
    }
}
