//! Runs contenders in turn on one pair, checks each run, and summarises the times.
//!
//! A fast contender is run many times and a slow one once, so that each costs about the same time.

use super::contender::Contender;
use super::results::{Outcome, Timing};
use super::{check, places};
use crate::data::Files;
use crate::workspace::output_of;
use anyhow::{Result, bail, ensure};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// Where and how often contenders run.
#[derive(Clone)]
pub(super) struct Runner {
    /// The folder of our release builds.
    pub(super) programs: PathBuf,
    /// The contenders' working folder.
    pub(super) scratch: PathBuf,
    /// A fixed number of runs for each contender, which overrides `allowance`.
    pub(super) runs: Option<usize>,
    /// Once the runs of a contender add up to this many seconds, it is not run again.
    pub(super) allowance: f64,
}

/// A contender, and the seconds after which a run of it is stopped.
pub(super) type Entry = (Contender, f64);

/// Contenders that do the same job on one pair, and so must all give the same answer.
pub(super) struct Comparison<'a> {
    runner: &'a Runner,
    files: &'a Files,
    /// The known answer, or else the first that a contender gave.
    pub(super) answer: Option<u64>,
    /// Likewise, the places that answer a question.
    pub(super) places: Option<Vec<String>>,
}

struct Sample {
    seconds: f64,
    heap: Option<u64>,
    anonymous: Option<u64>,
    resident: u64,
}

impl<'a> Comparison<'a> {
    pub(super) fn new(runner: &'a Runner, files: &'a Files) -> Self {
        Self { runner, files, answer: None, places: None }
    }

    /// Runs the entries round-robin, so that a drift in the machine's speed affects all alike.
    ///
    /// `ever_harder` says that each entry is at least as slow as the one before, so that those after
    /// one that runs out of time can be skipped.
    pub(super) fn run(&mut self, entries: &[Entry], ever_harder: bool) -> Vec<Outcome> {
        let mut samples: Vec<Vec<Sample>> = entries.iter().map(|_| Vec::new()).collect();
        let mut outcomes = vec![Outcome::Skipped; entries.len()];
        let mut unfinished: Vec<usize> = (0..entries.len()).collect();
        while !unfinished.is_empty() {
            let mut hopeless = false;
            unfinished.retain(|&index| {
                let ((contender, limit), samples) = (entries[index], &mut samples[index]);
                if hopeless {
                    return false;
                }
                // Watching takes a little time, which the median of several runs leaves out.
                let watches = samples.is_empty() && contender.budget().is_some();
                match self.sample(contender, limit, watches) {
                    Ok(Some(sample)) => {
                        samples.push(sample);
                        outcomes[index] = Outcome::Timed(summarise(samples));
                        return self.runner.wants_more(samples);
                    }
                    // Earlier runs finished just within the limit, and their times are kept.
                    Ok(None) if !samples.is_empty() => {}
                    Ok(None) => (outcomes[index], hopeless) = (Outcome::Over(limit), ever_harder),
                    Err(error) => {
                        eprintln!("{contender} failed: {error:#}");
                        outcomes[index] = Outcome::Failed;
                    }
                }
                false
            });
        }
        outcomes
    }

    /// One checked run, or `None` if it was stopped.
    fn sample(
        &mut self,
        contender: Contender,
        limit: f64,
        watches: bool,
    ) -> Result<Option<Sample>> {
        let Runner { programs, scratch, .. } = self.runner;
        // Otherwise the time would include deleting an earlier run's cleaned files.
        let _ = fs::remove_dir_all(scratch.join("cleaned"));
        let mut stopwatch = Command::new(programs.join("stopwatch"));
        stopwatch.args(watches.then_some("--watch"));
        stopwatch.arg(limit.to_string()).args(contender.words(programs, self.files));
        let reading = String::from_utf8(output_of(stopwatch.current_dir(scratch))?)?;
        let (code, seconds, resident, anonymous) =
            match reading.split_whitespace().collect::<Vec<_>>()[..] {
                [] => return Ok(None),
                [code, seconds, resident, ref rest @ ..] => {
                    let anonymous = rest.first().map(|bytes| bytes.parse()).transpose()?;
                    (code.parse::<i32>()?, seconds.parse()?, resident.parse()?, anonymous)
                }
                _ => bail!("the stopwatch printed {reading:?}"),
            };

        let stderr = fs::read_to_string(scratch.join("stderr"))?;
        let found_none = code == 1 && self.answer.is_none_or(|answer| answer == 0);
        ensure!(code == 0 || found_none, "exit code {code}: {:?}", stderr.trim());
        let stdout = fs::read_to_string(scratch.join("stdout"))?;
        if let Some(found) = places::read(contender, self.files, &stdout)? {
            places::compare(&found, self.places.get_or_insert_with(|| found.clone()))?;
        }
        if let Some(answer) = check::answer(contender, self.files, &stdout)? {
            let expected = *self.answer.get_or_insert(answer);
            ensure!(
                answer == expected,
                "the answer is {answer}, but an earlier one was {expected}"
            );
        }
        // A script times its own call, and leaves out the imports.
        let seconds = match (contender, stdout.split_once(' ')) {
            (Contender::Python(_), Some((own, _))) => own.parse()?,
            _ => seconds,
        };
        check::anonymous(contender, anonymous)?;
        Ok(Some(Sample { seconds, heap: check::heap(contender, &stderr)?, anonymous, resident }))
    }
}

impl Runner {
    fn wants_more(&self, samples: &[Sample]) -> bool {
        let spent: f64 = samples.iter().map(|sample| sample.seconds).sum();
        match (self.runs, samples.len()) {
            (Some(runs), done) => done < runs,
            // A median needs three runs, so these may take up to nine times the allowance.
            (None, 1) => spent < 3.0 * self.allowance,
            (None, 2) => true,
            (None, done) => done < 31 && spent < self.allowance,
        }
    }
}

fn summarise(samples: &[Sample]) -> Timing {
    let mut times: Vec<f64> = samples.iter().map(|sample| sample.seconds).collect();
    times.sort_by(f64::total_cmp);
    let quantile = |share: f64| {
        let rank = share * (times.len() - 1) as f64;
        let (below, above) = (times[rank as usize], times[rank.ceil() as usize]);
        below + (above - below) * rank.fract()
    };
    let to_microsecond = |seconds: f64| (seconds * 1e6).round() / 1e6;
    Timing {
        runs: samples.len(),
        median: to_microsecond(quantile(0.5)),
        spread: to_microsecond(quantile(0.75) - quantile(0.25)),
        heap: samples.iter().filter_map(|sample| sample.heap).max(),
        anonymous: samples.iter().find_map(|sample| sample.anonymous),
        resident: samples.iter().map(|sample| sample.resident).max().unwrap_or(0),
    }
}

#[test]
fn an_outlier_moves_neither_median_nor_spread() {
    let sample =
        |seconds| Sample { seconds, heap: None, anonymous: None, resident: seconds as u64 };
    let timing = summarise(&[3.0, 90.0, 1.0, 4.0, 2.0].map(sample));
    assert_eq!((timing.median, timing.spread, timing.resident), (3.0, 2.0, 90));
}
