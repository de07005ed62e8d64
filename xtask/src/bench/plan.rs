//! What each section runs on a pair, and for how long.

use super::contender::{Contender, Engine, MIB, THREADS};
use super::python;
use super::questions::{Question, asked_of, is_shape};
use super::race::{Entry, Race, Track};
use super::results::{Outcome, Row, Section};
use super::targets::{
    AMPLE_BUDGET, GROWTH, SMALL_BUDGET, TINY_BUDGET, has_few_substrings, required_speedup,
};
use crate::data::{Files, Kind, Pair, catalogue};
use crate::workspace::is_installed;
use anyhow::{Context, Result};
use std::collections::HashMap;
use std::{fs::File, io, iter, thread};

/// The limit in seconds for what has to finish.
const PATIENCE: f64 = 600.0;
/// The limit for `auto` and for whatever has a target.
const TARGET_LIMIT: f64 = 20.0;
/// The limit for what may be hopeless.
const BRIEF: f64 = 1.5;
/// The planted pairs whose curves are drawn against the budget.
pub(super) const DRAWN: [&str; 4] =
    ["planted-32", "planted-256", "planted-16384", "planted-1048576"];
/// The engines that are swept over budgets.
pub(super) const SWEPT: [Engine; 2] = [Engine::Auto, Engine::LasVegas];

/// From 1 GiB down to 4 KiB.
pub(super) fn budgets() -> impl DoubleEndedIterator<Item = u64> {
    (6..=15).rev().map(|power| 1 << (2 * power))
}

impl Section {
    pub(super) fn covers(self, pair: &Pair) -> bool {
        let name = pair.name.as_str();
        match self {
            Self::Pairs => pair.kind == Kind::Corpus,
            Self::Shapes => matches!(pair.kind, Kind::Shape | Kind::FewSubstrings),
            Self::Budget => {
                DRAWN.contains(&name) || ["ecoli", "chrx", "llvm", "fib"].contains(&name)
            }
            Self::Length => pair.kind == Kind::Planted,
            Self::Scaling => pair.kind == Kind::Scaled,
            Self::Growth => pair.kind == Kind::Grown,
            Self::Call => pair.kind == Kind::Short,
            Self::Matches => ["ecoli", "plasmodium", "chrx"].contains(&name),
            Self::Questions => !asked_of(pair).is_empty(),
            Self::Python => !python::heats(pair).is_empty(),
        }
    }
}

/// The best run of the baseline on one pair.
#[derive(Clone, Copy)]
struct Baseline {
    contender: Contender,
    outcome: Outcome,
    length: Option<u64>,
}

pub(super) struct Plan<'a> {
    track: &'a Track,
    engines: &'a [Engine],
    full: bool,
    /// Sections share the baseline, which is most of a run's cost.
    baselines: HashMap<String, Baseline>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(track: &'a Track, engines: &'a [Engine], full: bool) -> Self {
        Self { track, engines, full, baselines: HashMap::new() }
    }

    /// Measures one pair for one section. A yardstick comes before the rows that are held to it.
    pub(super) fn measure(
        &mut self,
        section: Section,
        pair: &str,
        files: &Files,
    ) -> Result<Vec<Row>> {
        let bytes = warm_up(files)?;
        if section == Section::Questions {
            return self.ask(pair, files);
        }
        if section == Section::Python {
            let pairs = catalogue().into_iter().filter(|each| each.name == pair);
            return Ok(pairs
                .flat_map(|pair| python::measure(self.track, &pair, files, bytes))
                .collect());
        }
        let mut race = Race { track: self.track, files, answer: None };
        let mut finishers = Vec::new();
        let fits_baseline = i32::try_from(bytes).is_ok();
        if fits_baseline && !matches!(section, Section::Growth | Section::Call | Section::Matches) {
            let baseline =
                *self.baselines.entry(pair.into()).or_insert_with(|| best_baseline(&mut race));
            race.answer = baseline.length;
            finishers.push((baseline.contender, baseline.outcome));
        }

        let baseline_seconds = finishers.first().and_then(|&(_, outcome)| outcome.seconds());
        for entries in self.heats(section, pair, baseline_seconds) {
            let outcomes = race.run(&entries, section == Section::Budget);
            finishers.extend(entries.iter().map(|&(contender, _)| contender).zip(outcomes));
        }
        let yardstick = finishers.first().and_then(|&(_, outcome)| outcome.seconds());
        let answer = race.answer;
        let rows = finishers.into_iter().map(|(contender, outcome)| Row {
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

    /// Measures each question on a pair, after its yardstick unless an earlier one had the same.
    fn ask(&self, pair: &str, files: &Files) -> Result<Vec<Row>> {
        let mut rows: Vec<Row> = Vec::new();
        for (question, _, known) in
            catalogue().iter().filter(|each| each.name == pair).flat_map(asked_of)
        {
            let yardstick = question.yardstick(pair);
            let is_slow_peer =
                yardstick == Contender::MummerUnique && !self.full && pair != "ecoli";
            if is_slow_peer || !yardstick.external_program().is_none_or(is_installed) {
                continue;
            }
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
            let mut race = Race { track: self.track, files, answer: None };
            if !rows.iter().any(|row| row.contender == yardstick) {
                let mut outcome = race.run(&[(yardstick, PATIENCE)], false)[0];
                // On small inputs, the index may be faster without threads.
                if let (Contender::Index { of, .. }, Some(seconds), true) =
                    (yardstick, outcome.seconds(), is_shape(pair))
                {
                    let alone =
                        race.run(&[(Contender::Index { of, threads: 1 }, seconds)], false)[0];
                    outcome = if alone.seconds().is_some_and(|alone| alone < seconds) {
                        alone
                    } else {
                        outcome
                    };
                }
                rows.push(row(yardstick, outcome, race.answer, None));
            }
            let seconds = rows.iter().find(|row| row.contender == yardstick).and_then(Row::seconds);
            // Only MUMmer gives the same answer as we do.
            race.answer = if question == Question::Unique { race.answer } else { known };
            let mut entries = vec![(question.on(THREADS), PATIENCE)];
            if matches!(question, Question::Dedup(_) | Question::Overlap(_))
                && !is_shape(pair)
                && pair != "linux"
            {
                entries.push((question.on(1), PATIENCE));
            }
            for ((contender, _), outcome) in entries.iter().zip(race.run(&entries, false)) {
                rows.push(row(*contender, outcome, race.answer, seconds));
            }
        }
        Ok(rows)
    }

    /// The groups of entries that take turns.
    fn heats(&self, section: Section, pair: &str, baseline: Option<f64>) -> Vec<Vec<Entry>> {
        let engines = || self.engines.iter().copied();
        let has_target =
            |engine| engine == Engine::Auto || required_speedup(pair, engine).is_some();
        // An engine without a target runs until it has lost to the baseline.
        let usual = |engine: Engine| match engine {
            _ if has_target(engine) => (engine.usual(), TARGET_LIMIT),
            Engine::ConstantSpace => (engine.usual(), BRIEF),
            _ => (engine.usual(), baseline.unwrap_or(10.0).max(BRIEF)),
        };
        let entries = match section {
            Section::Pairs | Section::Shapes => {
                let alone =
                    engines().filter(|&engine| has_target(engine)).map(Engine::on_one_thread);
                let small = (section == Section::Shapes).then_some(SMALL_BUDGET);
                let tiny = has_few_substrings(pair).then_some(TINY_BUDGET);
                let budgets = small.into_iter().chain(tiny);
                let budgets = budgets.filter(|_| self.engines.contains(&Engine::Auto));
                let variants = alone.chain(budgets.map(|bytes| Engine::Auto.within(Some(bytes))));
                iter::once((Contender::Read, PATIENCE))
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
                    budgets.map(|budget| (engine.within(budget), 2.0 * BRIEF)).collect()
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
                .filter(|(engine, pairs)| self.engines.contains(engine) && pairs.contains(&pair))
                .map(|(engine, _)| (engine.within(Some(AMPLE_BUDGET)), PATIENCE))
                .collect(),
            Section::Questions | Section::Python => Vec::new(),
            Section::Call => {
                vec![(Contender::TextbookCall, PATIENCE), (Contender::LibraryCall, PATIENCE)]
            }
            Section::Matches => {
                let mut entries = vec![(Contender::EMem, PATIENCE)];
                if self.full || pair == "ecoli" {
                    entries.push((Contender::Mummer, PATIENCE));
                }
                entries.retain(|(peer, _)| peer.external_program().is_some_and(is_installed));
                entries.push((Contender::AllMatches, TARGET_LIMIT));
                entries
            }
        };
        vec![entries]
    }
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

/// Tries two threads, one, and all cores, stopping each attempt once it has lost.
fn best_baseline(race: &mut Race) -> Baseline {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let mut attempt = |threads, limit| {
        let contender = Contender::Baseline { threads };
        let outcome = race.run(&[(contender, limit)], false)[0];
        Baseline { contender, outcome, length: race.answer }
    };
    let mut best = attempt(THREADS, PATIENCE);
    for threads in iter::once(1).chain((cores > THREADS).then_some(cores)) {
        let Some(to_beat) = best.outcome.seconds() else { break };
        let rival = attempt(threads, to_beat);
        if rival.outcome.seconds().is_some_and(|seconds| seconds < to_beat) {
            best = rival;
        }
    }
    best
}
