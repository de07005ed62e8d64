//! The jobs of the section. `--pairs` chooses among `stored`, `shards`, `big` and `planted`.

use super::process::{self, Usage};
use super::stored::Stored;
use super::{Figure, Job, record, recorded};
use crate::bench::{Options, machine};
use crate::data::{catalogue, large};
use crate::workspace;
use anyhow::{Context, Result, ensure};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const FREE_BYTES: u64 = 1300 << 20;
const PLANTED_BYTES: u64 = 30_000_000_000;
pub(super) const DEDUP: &str = "dedup --min-length 200";

/// Options that should add little to its time.
const RULES: [&str; 2] = [
    "--cut-at word --skip-bad-rows",
    "--whole-documents --in 2 --bridge 20 --cut-at sentence --min-remains 50",
];

pub(super) struct Bench {
    lcs: PathBuf,
    pub(super) scratch: PathBuf,
    is_recorded: bool,
}

pub(super) fn figure(what: &str, value: f64, most: Option<f64>) -> Figure {
    Figure { what: what.to_owned(), value, most }
}

pub(in crate::bench) fn run(options: &Options) -> Result<()> {
    let files = |name: &str| {
        let pair =
            catalogue().into_iter().find(|pair| pair.name == name).context("no such pair")?;
        options.store.files(&pair).map(|files| files.raw)
    };
    let is_chosen =
        |name: &str| options.pairs.is_empty() || options.pairs.iter().any(|pair| pair == name);
    let (linux, [english, _]) = (files("linux")?, files("english")?);
    let [shards, raw] = large::shards(&linux)?;
    let big = is_chosen("big").then(|| large::big(&raw)).transpose()?;
    let stored =
        is_chosen("stored").then(|| Stored::prepare(&shards, &raw, &english)).transpose()?;
    let (lcs, scratch) =
        (workspace::build_release("lcs-cli")?.join("lcs"), raw.with_file_name("scratch"));
    fs::create_dir_all(&scratch)?;
    let bench = Bench { lcs, scratch, is_recorded: options.write };
    if let Some(stored) = stored.filter(|_| !options.prepare) {
        stored.measure(&bench)?;
    }
    if is_chosen("shards") && !options.prepare {
        bench.tasks(&shards)?;
    }
    if let Some(big) = big.filter(|_| !options.prepare) {
        bench.past_memory(&big, &linux[1], &english)?;
    }
    if is_chosen("planted") && !options.prepare {
        bench.planted(&raw.with_file_name("planted.raw"))?;
    }
    Ok(fs::remove_dir_all(&bench.scratch)?)
}

impl Bench {
    fn output(&self) -> PathBuf {
        self.scratch.join("output")
    }

    /// Runs `lcs` with the usual settings, which `words` may override.
    fn lcs(&self, words: &str, inputs: &[&Path]) -> Result<Usage> {
        let mut command = Command::new(&self.lcs);
        command.args(words.split_whitespace()).args(inputs).args(["--memory", "64MiB"]);
        if !words.contains("--threads") {
            command.args(["--threads", "2"]);
        }
        process::run(
            command.current_dir(&self.scratch).env("TMPDIR", &self.scratch),
            &self.output(),
        )
    }

    /// The best of three runs, each of which may make the folder `work`.
    pub(super) fn fastest(&self, words: &str, inputs: &[&Path]) -> Result<Usage> {
        let run = |_| {
            _ = fs::remove_dir_all(self.scratch.join("work"));
            self.lcs(words, inputs)
        };
        let runs = (0..3).map(run).collect::<Result<Vec<_>>>()?;
        runs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).context("no run")
    }

    pub(super) fn row_count(&self) -> Result<usize> {
        Ok(BufReader::new(File::open(self.output())?).lines().count())
    }

    /// What must not differ between two runs: a list, or the length of one match.
    fn answer(&self) -> Result<Vec<u8>> {
        let mut output = fs::read(self.output())?;
        if output.starts_with(b"length:") {
            output.truncate(output.iter().position(|&byte| byte == b'\n').unwrap_or(0));
        }
        Ok(output)
    }

    pub(super) fn report(&self, name: &str, figures: Vec<Figure>) -> Result<()> {
        let job = Job { name: name.to_owned(), machine: machine::describe(), figures };
        print!("{}", job.row());
        if self.is_recorded {
            let mut jobs = recorded()?;
            jobs.retain(|old| old.name != job.name && old.machine == job.machine);
            let lines = jobs.iter().chain([&job]).map(|job| Ok(serde_json::to_string(job)? + "\n"));
            fs::write(record(), lines.collect::<Result<String>>()?)?;
        }
        Ok(())
    }

    fn past_memory(&self, big: &Path, linux: &Path, english: &Path) -> Result<()> {
        /// What a job's time is set against, and the most that it may take.
        enum Time {
            InMemory(Option<f64>),
            ColdReads(f64),
        }
        const OVERLAP: &str = "overlap --min-length 50";
        let jobs: [(_, _, &[&Path], _, _); 6] = [
            ("`dedup big.raw`, N = 200", DEDUP, &[big], [6.0, 2.0], Time::InMemory(Some(5.0))),
            (
                "`overlap big.raw english.a`, N = 50",
                OVERLAP,
                &[big, english],
                [1.3, 0.1],
                Time::ColdReads(10.0),
            ),
            (
                "`overlap english.a big.raw`, N = 50",
                OVERLAP,
                &[english, big],
                [1.3, 0.1],
                Time::ColdReads(10.0),
            ),
            ("`lcs big.raw linux.b`", "", &[big, linux], [3.0, 0.1], Time::ColdReads(6.0)),
            ("`lcs big.raw english.a`", "", &[big, english], [3.0, 0.1], Time::ColdReads(6.0)),
            ("`repeat big.raw`", "repeat", &[big], [8.0, 1.0], Time::InMemory(None)),
        ];
        let mut in_memory = Vec::new();
        for (_, words, inputs, ..) in &jobs {
            inputs.iter().try_for_each(|input| read(input).map(drop))?;
            in_memory.push((
                self.lcs(&format!("{words} --format bytes"), inputs)?.seconds,
                self.answer()?,
            ));
        }
        let _held = process::leave_free(FREE_BYTES)?;
        let cold_read = process::make_cold(big).and_then(|()| read(big))?;
        self.report(
            "reading big.raw once, from a cold cache",
            vec![figure("seconds", cold_read, None)],
        )?;
        for ((name, words, inputs, [most_read, most_written], time), (warm, answer)) in
            jobs.into_iter().zip(in_memory)
        {
            inputs.iter().try_for_each(|input| process::make_cold(input))?;
            let size: f64 = inputs
                .iter()
                .map(|input| input.metadata().map_or(0.0, |file| file.len() as f64))
                .sum();
            let Usage { seconds, read, written, .. } =
                self.lcs(&format!("{words} --format bytes"), inputs)?;
            ensure!(self.answer()? == answer, "{name} has another answer than in memory");
            let time = match time {
                Time::InMemory(most) => figure("over its time in memory", seconds / warm, most),
                Time::ColdReads(most) => {
                    figure("over one cold read", seconds / cold_read, Some(most))
                }
            };
            let traffic = [
                figure("read", read / size, Some(most_read)),
                figure("written", written / size, Some(most_written)),
            ];
            let pace =
                [figure("seconds", seconds, None), figure(PACE, 1e9 * seconds / size, None), time];
            self.report(name, traffic.into_iter().chain(pace).collect())?;
        }
        Ok(())
    }

    fn planted(&self, path: &Path) -> Result<()> {
        let (planted, size) = (large::Planted::of_size(PLANTED_BYTES), PLANTED_BYTES as f64);
        process::make_cold(&planted.file(path)?)?;
        let usage = self.lcs(&format!("{DEDUP} --format bytes --bed"), &[path]);
        fs::remove_file(path)?;
        let Usage { seconds, read, written, .. } = usage?;
        let rows = BufReader::new(File::open(self.output())?).lines().map_while(Result::ok);
        let expected = planted.stretches().map(|range| format!("{}\t{}", range.start, range.end));
        let found = rows.map(|row| row.split_once('\t').unwrap_or_default().1.to_owned());
        ensure!(found.eq(expected), "the stretches are not the planted ones");
        let jobs = recorded()?;
        let of_big = jobs
            .iter()
            .filter(|job| job.name.starts_with("`dedup big"))
            .flat_map(|job| &job.figures);
        let most = of_big
            .filter(|figure| figure.what == PACE)
            .map(|figure| (100.0 * figure.value).round() / 100.0)
            .next();
        let traffic = [figure("read", read / size, None), figure("written", written / size, None)];
        let pace = [figure("seconds", seconds, None), figure(PACE, 1e9 * seconds / size, most)];
        self.report(
            "`dedup` of 30 GB with planted copies, N = 200",
            traffic.into_iter().chain(pace).collect(),
        )
    }

    fn tasks(&self, shards: &Path) -> Result<()> {
        let work = self.scratch.join("work");
        let fastest = |words: &str| self.fastest(words, &[shards]);
        let (plain, answer) = (fastest(DEDUP)?, self.answer()?);
        let mut figures = vec![
            figure("seconds", plain.seconds, None),
            figure("CPU seconds", plain.cpu_seconds, None),
        ];
        let many = fastest(&format!("{DEDUP} --threads 64"))?;
        figures.push(figure(
            "CPU time on 64 threads, over that",
            many.cpu_seconds / plain.cpu_seconds,
            Some(1.15),
        ));
        self.report("`dedup shards`, N = 200", figures)?;
        for rules in RULES {
            let seconds = fastest(&format!("{DEDUP} {rules}"))?.seconds;
            let figures = vec![figure("over the plain run", seconds / plain.seconds, Some(1.2))];
            self.report(&format!("the same with `{rules}`"), figures)?;
        }
        for shares in [16, 256] {
            let seconds = fastest(&format!("{DEDUP} --work-dir work --shares {shares}"))?.seconds;
            ensure!(self.answer()? == answer, "{shares} shares give another answer");
            let figures = vec![
                figure("seconds", seconds, None),
                figure("over the plain run", seconds / plain.seconds, Some(1.4)),
            ];
            self.report(&format!("the same with `--work-dir` and {shares} shares"), figures)?;
        }
        fs::remove_dir_all(&work)?;
        let job = format!("{DEDUP} --work-dir work --shares 256 --threads 1");
        let (mut chain, mut total) = (0.0, 0.0);
        for round in 0..SEARCH_ROUNDS {
            let task = |share| {
                Ok(self
                    .lcs(&format!("{job} --round {round} --share {share}"), &[shards])?
                    .cpu_seconds)
            };
            let times = (0..256).map(task).collect::<Result<Vec<f64>>>()?;
            total += times.iter().sum::<f64>();
            chain += times.into_iter().fold(0.0, f64::max);
        }
        let last = self.lcs(&job, &[shards])?.cpu_seconds;
        ensure!(self.answer()? == answer, "single tasks give another answer");
        let figures = vec![
            figure("CPU seconds", total + last, None),
            figure("of the last command", last, None),
            figure(
                "the longest chain, in % of all",
                100.0 * (chain + last) / (total + last),
                Some(3.0),
            ),
            figure("in % of the plain run", 100.0 * (chain + last) / plain.cpu_seconds, None),
        ];
        self.report("the same with a process for each task, of 256 shares", figures)
    }
}

const PACE: &str = "ns a byte";

/// The rounds of a work folder that loads and searches, but does not clean.
const SEARCH_ROUNDS: usize = 2 + lcs_tradeoff::Task::ROUNDS;

/// The seconds that reading the file takes.
fn read(path: &Path) -> Result<f64> {
    let start = Instant::now();
    let mut file = BufReader::with_capacity(1 << 20, File::open(path)?);
    io::copy(&mut file, &mut io::sink())?;
    Ok(start.elapsed().as_secs_f64())
}
