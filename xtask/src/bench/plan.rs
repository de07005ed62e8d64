//! Measures one section on one pair: chooses the contenders and their time limits, and runs them.
//!
//! Each of our times is compared with that of a *yardstick*, usually the suffix array. The yardstick
//! runs just before, so a ratio never mixes two runs of the benchmark.

use super::contender::{Contender, Engine, MIB, THREADS};
use super::expected;
use super::question::Question;
use super::results::{Outcome, Row, Section};
use super::runner::{Comparison, Entry, Runner};
use super::workload::{
    AMPLE_BUDGET, DRAWN, GROWTH, SMALL_BUDGET, SWEPT, TINY_BUDGET, asked_of, budgets,
    has_few_substrings, is_shape, python_groups, required_speedup,
};
use crate::data::Files;
use crate::workspace::is_installed;
use anyhow::{Context, Result};
use std::collections::HashMap;
use std::{fs::File, io, iter, thread};

/// The time limit in seconds for a contender that has to finish, such as a yardstick.
const LONG_LIMIT: f64 = 600.0;
/// The limit for `auto`, and for another engine where it has a target.
const TARGET_LIMIT: f64 = 20.0;
/// The limit for a run that might take hours, such as one of the constant-space engine.
const SHORT_LIMIT: f64 = 1.5;
/// The size from which the baseline is not tried on one thread. It lost to two threads on every
/// such pair, and each attempt takes as long as the baseline itself.
const ONE_THREAD_BELOW: u64 = 10_000_000;
/// The seconds of runs for each Python call. Its targets turn on differences of a tenth, which take
/// more runs to see than the large factors of the other sections.
const PYTHON_ALLOWANCE: f64 = 1.0;

/// The runs of a suffix array on one pair, at its best thread count.
#[derive(Clone, Copy)]
struct Baseline {
    contender: Contender,
    outcome: Outcome,
    length: Option<u64>,
}

pub(super) struct Plan<'a> {
    runner: &'a Runner,
    full: bool,
    /// By pair. The baseline is slow, so it runs once however many sections use the pair.
    baselines: HashMap<String, Baseline>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(runner: &'a Runner, full: bool) -> Self {
        Self { runner, full, baselines: HashMap::new() }
    }

    /// Returns a row for each contender, with each yardstick before those compared with it.
    pub(super) fn measure(
        &mut self,
        section: Section,
        engines: &[Engine],
        pair: &str,
        files: &Files,
    ) -> Result<Vec<Row>> {
        let bytes = warm_up(files)?;
        if section == Section::Questions {
            return self.ask(pair, files);
        }
        if section == Section::Python {
            return Ok(self.call_python(pair, files, bytes));
        }
        let mut comparison = Comparison::new(self.runner, files);
        let mut measured = Vec::new();
        let fits_baseline = i32::try_from(bytes).is_ok();
        if fits_baseline && !matches!(section, Section::Growth | Section::Call | Section::Matches) {
            let baseline = *self.baselines.entry(pair.into()).or_insert_with(|| {
                let cores = thread::available_parallelism().map_or(1, usize::from);
                let others =
                    [(bytes < ONE_THREAD_BELOW).then_some(1), (cores > THREADS).then_some(cores)];
                fastest(
                    &mut comparison,
                    |threads| Contender::Baseline { threads },
                    others.into_iter().flatten(),
                )
            });
            comparison.answer = baseline.length;
            measured.push((baseline.contender, baseline.outcome));
        }

        let baseline_seconds = measured.first().and_then(|&(_, outcome)| outcome.seconds());
        for entries in groups(section, engines, pair, baseline_seconds) {
            let outcomes = comparison.run(&entries, section == Section::Budget);
            measured.extend(entries.iter().map(|&(contender, _)| contender).zip(outcomes));
        }
        let yardstick = measured.first().and_then(|&(_, outcome)| outcome.seconds());
        let answer = comparison.answer;
        let rows = measured.into_iter().map(|(contender, outcome)| Row {
            section,
            pair: pair.into(),
            bytes,
            answer,
            contender,
            outcome,
            yardstick,
        });
        Ok(rows.collect())
    }

    /// Measures each question on a pair. Questions with the same yardstick share one run of it.
    fn ask(&self, pair: &str, files: &Files) -> Result<Vec<Row>> {
        let mut rows: Vec<Row> = Vec::new();
        for (question, _) in asked_of(pair) {
            let yardstick = question.yardstick(pair);
            let is_slow_peer =
                yardstick == Contender::MummerUnique && !self.full && pair != "ecoli";
            if is_slow_peer || !yardstick.external_program().is_none_or(is_installed) {
                continue;
            }
            let files = &question.arrange(pair, files);
            let inputs = match question {
                Question::Common(_) | Question::Clean => &files.more[..],
                Question::Dedup(_)
                | Question::Repeat
                | Question::ShortQuery
                | Question::ShortReference => &files.raw[..1],
                _ => &files.raw[..],
            };
            let bytes =
                inputs.iter().map(|path| Ok(path.metadata()?.len())).sum::<Result<u64>>()?;
            let row = |contender, outcome, answer, yardstick| Row {
                section: Section::Questions,
                pair: pair.into(),
                bytes,
                answer,
                contender,
                outcome,
                yardstick,
            };
            let mut comparison = Comparison::new(self.runner, files);
            if !rows.iter().any(|row| row.contender == yardstick) {
                let outcome = match yardstick {
                    // These inputs are small, so the index may be faster without threads.
                    Contender::Index { of, .. } if is_shape(pair) => {
                        fastest(&mut comparison, |threads| Contender::Index { of, threads }, [1])
                            .outcome
                    }
                    _ => comparison.run(&[(yardstick, LONG_LIMIT)], false)[0],
                };
                rows.push(row(yardstick, outcome, comparison.answer, None));
            }
            let seconds = rows.iter().find(|row| row.contender == yardstick).and_then(Row::seconds);
            // Of the yardsticks, only MUMmer answers the question itself and so can check us.
            if question != Question::Unique {
                comparison.answer = None;
                comparison.places = expected::places(&self.runner.programs, question, pair, files)?;
            }
            let mut entries = vec![(question.on(THREADS), LONG_LIMIT)];
            if matches!(question, Question::Dedup(_) | Question::Overlap(_))
                && !is_shape(pair)
                && pair != "linux"
            {
                entries.push((question.on(1), LONG_LIMIT));
            }
            for ((contender, _), outcome) in entries.iter().zip(comparison.run(&entries, false)) {
                rows.push(row(*contender, outcome, comparison.answer, seconds));
            }
        }
        Ok(rows)
    }

    fn call_python(&self, pair: &str, files: &Files, bytes: u64) -> Vec<Row> {
        let (runner, mut rows) =
            (&Runner { allowance: PYTHON_ALLOWANCE, ..self.runner.clone() }, Vec::new());
        for group in python_groups(pair) {
            let entries: Vec<_> =
                group.iter().map(|&one| (Contender::Python(one), LONG_LIMIT)).collect();
            let mut comparison = Comparison::new(runner, files);
            let outcomes = comparison.run(&entries, false);
            rows.extend(entries.iter().zip(&outcomes).map(|(&(contender, _), &outcome)| Row {
                section: Section::Python,
                pair: pair.into(),
                bytes,
                answer: comparison.answer,
                contender,
                outcome,
                yardstick: outcomes[0].seconds(),
            }));
        }
        rows
    }
}

/// The contenders of a section other than the baseline, in groups whose members take turns.
/// `baseline` is the time of the baseline on this pair.
fn groups(
    section: Section,
    chosen: &[Engine],
    pair: &str,
    baseline: Option<f64>,
) -> Vec<Vec<Entry>> {
    let engines = || chosen.iter().copied();
    let has_target = |engine| engine == Engine::Auto || required_speedup(pair, engine).is_some();
    // An engine without a target gets as long as the baseline took, within limits.
    let usual = |engine: Engine| match engine {
        _ if has_target(engine) => (engine.usual(), TARGET_LIMIT),
        Engine::ConstantSpace => (engine.usual(), SHORT_LIMIT),
        _ => (engine.usual(), baseline.unwrap_or(f64::MAX).clamp(SHORT_LIMIT, 2.0 * SHORT_LIMIT)),
    };
    let entries = match section {
        Section::Pairs | Section::Shapes => {
            let alone = engines().filter(|&engine| has_target(engine)).map(Engine::on_one_thread);
            let small = (section == Section::Shapes).then_some(SMALL_BUDGET);
            let tiny = has_few_substrings(pair).then_some(TINY_BUDGET);
            let budgets = small.into_iter().chain(tiny);
            let budgets = budgets.filter(|_| chosen.contains(&Engine::Auto));
            let variants = alone.chain(budgets.map(|bytes| Engine::Auto.within(Some(bytes))));
            iter::once((Contender::Read, LONG_LIMIT))
                .chain(engines().map(usual))
                .chain(variants.map(|contender| (contender, TARGET_LIMIT)))
                .collect()
        }
        Section::Budget => {
            let swept = |engine: &Engine| {
                *engine == Engine::Auto || SWEPT.contains(engine) && DRAWN.contains(&pair)
            };
            let sweep = |engine: Engine| {
                let budgets = iter::once(None).chain(budgets().map(Some));
                budgets.map(|budget| (engine.within(budget), 2.0 * SHORT_LIMIT)).collect()
            };
            return engines().filter(swept).map(sweep).collect();
        }
        Section::Length => engines().map(usual).collect(),
        Section::Scaling => {
            let budget = if pair.ends_with("-x10") { 40 * MIB } else { 4 * MIB };
            let scaled = engines().filter(|engine| SWEPT.contains(engine));
            scaled.map(|engine| (engine.within(Some(budget)), TARGET_LIMIT)).collect()
        }
        Section::Growth => GROWTH
            .iter()
            .filter(|(engine, pairs)| chosen.contains(engine) && pairs.contains(&pair))
            .map(|(engine, _)| (engine.within(Some(AMPLE_BUDGET)), LONG_LIMIT))
            .collect(),
        Section::Questions | Section::Python | Section::Large => Vec::new(),
        Section::Call => {
            vec![(Contender::TextbookCall, LONG_LIMIT), (Contender::LibraryCall, LONG_LIMIT)]
        }
        Section::Matches => {
            let mut entries = vec![(Contender::EMem, LONG_LIMIT)];
            // MUMmer would take over a minute on each of the larger pairs.
            if pair == "ecoli" {
                entries.push((Contender::Mummer, LONG_LIMIT));
            }
            entries.retain(|(peer, _)| peer.external_program().is_some_and(is_installed));
            entries.push((Contender::AllMatches, TARGET_LIMIT));
            entries
        }
    };
    vec![entries]
}

/// Brings a pair's files into the page cache, and returns the size of the raw ones.
fn warm_up(files: &Files) -> Result<u64> {
    let read = |path| {
        File::open(path)
            .and_then(|mut file| io::copy(&mut file, &mut io::sink()))
            .with_context(|| format!("cannot read {path:?}"))
    };
    files.fasta.iter().flatten().chain(&files.more).try_for_each(|path| read(path).map(drop))?;
    files.raw.iter().map(read).sum()
}

/// Runs a suffix array on the usual threads and then on each of the `other` counts, and returns the
/// fastest. A later attempt is stopped as soon as it has lost.
fn fastest(
    comparison: &mut Comparison,
    on_threads: impl Fn(usize) -> Contender,
    other: impl IntoIterator<Item = usize>,
) -> Baseline {
    let mut attempt = |threads, limit| {
        let contender = on_threads(threads);
        let outcome = comparison.run(&[(contender, limit)], false)[0];
        Baseline { contender, outcome, length: comparison.answer }
    };
    let mut best = attempt(THREADS, LONG_LIMIT);
    for threads in other {
        let Some(to_beat) = best.outcome.seconds() else { break };
        let rival = attempt(threads, to_beat);
        if rival.outcome.seconds().is_some_and(|seconds| seconds < to_beat) {
            best = rival;
        }
    }
    best
}
