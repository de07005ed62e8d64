//! `cargo xtask bench`: times whole processes, checks their answers and evaluates the targets.
//!
//! `workload` lists what is measured, `plan` turns that into runs of `contender`s, and `runner`
//! times and `check`s them, and compares their `places` with the `expected` ones. The `results` are kept
//! in `docs/benchmarks.jsonl`. The `targets` and the `report`, with every figure in the manual, are
//! computed from those rows alone.

mod check;
mod contender;
mod expected;
mod large;
mod machine;
mod places;
mod plan;
mod python;
mod question;
mod report;
mod results;
mod runner;
mod targets;
mod units;
mod workload;

use crate::data::{Files, Pair, Store, catalogue};
use crate::workspace;
use anyhow::{Result, bail, ensure};
use clap::ValueEnum;
use contender::{Contender, Engine};
use plan::Plan;
use results::{Outcome, Results, Section};
use runner::Runner;
use std::{fs, num::NonZeroUsize, time::Instant};

/// The pairs that cost the most to fetch or to index.
const FULL_ONLY: [&str; 6] = ["randdna", "randbytes", "linux", "code", "dna-64mib", "dna-640mib"];

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Run every pair and engine, with more runs: about 17 minutes
    #[arg(long)]
    full: bool,
    /// Run only these pairs
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    pairs: Vec<String>,
    /// Run only these engines [default: auto and las-vegas; more with --full]
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    engines: Vec<Engine>,
    /// Run only these sections
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    sections: Vec<Section>,
    /// Run each contender this often [default: 1 to 31 times, by its speed]
    #[arg(long, value_name = "N")]
    runs: Option<NonZeroUsize>,
    #[command(flatten)]
    store: Store,
    /// Update the measured rows in docs/, and with them the page, the pictures and the README
    #[arg(long)]
    write: bool,
    /// Only build the programs, the data and the expected answers
    #[arg(long, conflicts_with = "write")]
    prepare: bool,
    /// Only rewrite the page, the pictures and the README from the recorded rows
    #[arg(long, exclusive = true)]
    render: bool,
}

impl Options {
    fn sections(&self) -> &[Section] {
        let (_on_request, usual) =
            Section::value_variants().split_last().expect("there are sections");
        if self.sections.is_empty() { usual } else { &self.sections }
    }

    fn engines(&self, section: Section) -> &[Engine] {
        match (&self.engines[..], self.full) {
            // The other two engines would spend most of their runs there waiting to be stopped.
            ([], true) if section == Section::Shapes => {
                &[Engine::Auto, Engine::LasVegas, Engine::Deterministic]
            }
            ([], true) => Engine::value_variants(),
            ([], false) => &[Engine::Auto, Engine::LasVegas],
            (chosen, _) => chosen,
        }
    }

    /// Whether nothing is left out, so that no earlier row needs to be kept.
    fn is_complete(&self) -> bool {
        self.full && self.pairs.is_empty() && self.engines.is_empty() && self.sections.is_empty()
    }

    /// The chosen pairs that can be had, with their files.
    fn inputs(&self) -> Result<Vec<(Pair, Files)>> {
        let mut pairs = catalogue();
        let names: Vec<_> = pairs.iter().map(|pair| pair.name.as_str()).collect();
        if let Some(unknown) = self.pairs.iter().find(|name| !names.contains(&name.as_str())) {
            bail!("there is no pair {unknown:?}; the pairs are {}", names.join(", "));
        }
        pairs.retain(|pair| match self.pairs[..] {
            [] => self.full || !FULL_ONLY.contains(&pair.name.as_str()),
            _ => self.pairs.contains(&pair.name),
        });
        pairs.retain(|pair| self.sections().iter().any(|section| section.covers(pair)));

        let mut inputs = Vec::new();
        for pair in pairs {
            match self.store.files(&pair) {
                Ok(files) => inputs.push((pair, files)),
                Err(error) if pair.is_packaged() => {
                    println!("note: going on without {}: {error:#}", pair.name)
                }
                Err(error) => return Err(error),
            }
        }
        ensure!(!inputs.is_empty(), "the chosen sections have none of the chosen pairs");
        Ok(inputs)
    }
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let record = workspace::root().join("docs/benchmarks.jsonl");
    if options.render {
        return report::write(&Results::load(&record)?);
    }
    if options.sections.contains(&Section::Large) {
        ensure!(options.sections.len() == 1, "the section on large inputs runs alone");
        large::run(options)?;
        return if options.write { report::write(&Results::load(&record)?) } else { Ok(()) };
    }
    let inputs = options.inputs()?;
    let has_python = |(pair, _): &(Pair, Files)| Section::Python.covers(pair);
    if options.sections().contains(&Section::Python) && inputs.iter().any(has_python) {
        python::prepare()?;
    }
    workspace::build_release("lcs-benches")?;
    let runner = Runner {
        programs: workspace::build_release("lcs-cli")?,
        scratch: workspace::target().join("bench-scratch"),
        runs: options.runs.map(usize::from),
        allowance: if options.full { 0.3 } else { 0.1 },
    };
    if options.sections().contains(&Section::Questions) {
        for (Pair { name, .. }, files) in &inputs {
            for (question, _) in workload::asked_of(name) {
                expected::places(&runner.programs, question, name, &question.arrange(name, files))?;
            }
        }
    }
    if options.prepare {
        return Ok(());
    }
    fs::create_dir_all(&runner.scratch)?;

    let mut recorded = None;
    if options.write {
        fs::create_dir_all(workspace::root().join("docs"))?;
        let (old, machine) = (Results::load(&record)?, machine::describe());
        // Rows from two machines do not belong in one table.
        recorded =
            Some(if old.machine == machine { old } else { Results { machine, rows: Vec::new() } });
    }
    let (start, mut measured) = (Instant::now(), Results::default());
    let mut plan = Plan::new(&runner, options.full);
    for &section in options.sections() {
        if section == Section::Matches {
            note_missing_peers();
        }
        for (pair, files) in inputs.iter().filter(|(pair, _)| section.covers(pair)) {
            let rows = plan.measure(section, options.engines(section), &pair.name, files)?;
            report::print_rows(&rows, start.elapsed());
            if let Some(recorded) = &mut recorded {
                rows.iter().for_each(|row| recorded.update(row.clone()));
                recorded.save(&record)?;
            }
            measured.rows.extend(rows);
        }
    }

    report::print_targets(&measured);
    if let Some(mut recorded) = recorded {
        if options.is_complete() {
            recorded.rows.clone_from(&measured.rows);
            recorded.save(&record)?;
        }
        report::write(&recorded)?;
    }
    let failures =
        measured.rows.iter().filter(|row| matches!(row.outcome, Outcome::Failed)).count();
    ensure!(failures == 0, "{failures} cases crashed, gave a wrong answer or broke their budget");
    Ok(())
}

fn note_missing_peers() {
    for peer in
        [Contender::EMem, Contender::Mummer].into_iter().filter_map(Contender::external_program)
    {
        if !workspace::is_installed(peer) {
            println!("note: going on without {peer}; Debian's package of that name has it");
        }
    }
}
