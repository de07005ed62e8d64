//! The disk traffic of the searches on documents, on texts that outgrow a fixed cache.

use std::io::{self, Read};
use std::ops::ControlFlow;

use anyhow::{Context, Result, ensure};
use lcs_tradeoff::{Divided, Documents, Inputs, Keep, Search, Task, TaskResults};
use stringology_core::Counted;
use test_strings::{Rng, random};

use super::documents::Reserved;
use crate::conformance::disk::{self, Disk, Traffic};
use crate::conformance::options::Options;
use crate::conformance::shapes::counted;

const DISK: Disk = Disk { cache: 1 << 18, block: 1 << 14 };
/// The budget doubles with the input, which leaves out the logarithm of sorting.
const FIRST_BUDGET: usize = 1 << 19;
const FIRST_LEN: usize = 1 << 20;
const WINDOW: usize = 200;
/// The length of each passage that is copied. Fetching a block for each would cost many scans.
const COPIED: usize = 400;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Question {
    Dedup,
    Overlap,
    /// With a reference that fits in the cache.
    ShortReference,
    ShortDocuments,
    Repeat,
    Common,
}

impl Question {
    /// The last two take several rounds.
    fn most(self) -> Traffic {
        let (read, written) = match self {
            Self::Dedup | Self::Overlap => (6.0, 2.0),
            Self::ShortReference | Self::ShortDocuments => (1.3, 0.1),
            Self::Repeat => (8.0, 2.0),
            Self::Common => (12.0, 3.0),
        };
        Traffic { read, written }
    }

    fn traffic(self, factor: usize, cache: usize) -> Result<Traffic> {
        let [a, b] = texts(factor, matches!(self, Self::ShortReference | Self::ShortDocuments));
        let first: Documents<_> = [&a[..]].into_iter().collect();
        let second: Documents<_> = b.chunks(COPIED).collect();
        let both: Documents<_> = [&a[..]].into_iter().chain(b.chunks(COPIED)).collect();

        let scratch = Reserved::new(6 * a.len());
        let search = Search::new()
            .budget(factor * FIRST_BUDGET)
            .threads(1)
            .min_length(if matches!(self, Self::Repeat | Self::Common) { COPIED } else { WINDOW });
        let search = search.cache(cache).scratch(&scratch);
        let mut longest = 0;
        let mut note = |len: usize| {
            longest = longest.max(len);
            ControlFlow::Continue(())
        };
        let (result, traffic) = DISK.traffic(&[&a, &b], || match self {
            Self::Dedup => search.dedup(&both, Keep::First, |found| note(found.len)).map(drop),
            Self::Overlap | Self::ShortDocuments => {
                search.overlap(&first, &second, |found| note(found.len)).map(drop)
            }
            Self::ShortReference => {
                search.overlap(&second, &first, |found| note(found.len)).map(drop)
            }
            Self::Repeat => {
                search.repeat(&both).map(|found| _ = note(found.longest.map_or(0, |it| it.len)))
            }
            Self::Common => {
                search.common(&both, Inputs::Documents, 2, |found| note(found.len)).map(drop)
            }
        });
        result?;
        ensure!(longest >= COPIED, "{self:?} found only {longest} symbols");
        Ok(traffic)
    }
}

/// One text is random, and the other is passages of it in a random order. No two of those touch, so the
/// rounds of a search for the longest need not bisect.
fn texts(factor: usize, is_short: bool) -> [Vec<Counted>; 2] {
    let rng = &mut Rng::new(0);
    let original = random(rng, factor * FIRST_LEN, 256);
    let mut passages: Vec<_> = original.chunks_exact(COPIED).step_by(2).collect();
    passages.sort_by_cached_key(|_| rng.bits());
    passages.truncate(if is_short { 8 } else { usize::MAX });
    [&original, &passages.concat()].map(|text| counted(text))
}

struct Written(Vec<Vec<u8>>);

impl TaskResults for Written {
    fn read_at(&self, share: usize, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.0[share].get(offset as usize..).unwrap_or_default().read_exact(buffer)
    }
}

/// How many times all tasks of a deduplication read its text, if each starts from an empty cache.
fn read_by_tasks(shares: usize, has_steps: bool) -> Result<f64> {
    let [a, b] = texts(1, false);
    // Five copies make groups whose text must be fetched.
    let b = [&b[..], &b[..b.len() / 4].repeat(3)].concat();
    let both: Documents<_> = [&a[..]].into_iter().chain(b.chunks(COPIED)).collect();
    let (job, scratch) = (Divided::dedup(&both, Keep::First), Reserved::new(6 * a.len()));
    let search = Search::new().threads(1).min_length(WINDOW).cache(DISK.cache).scratch(&scratch);
    // The parts of tasks are only a few of the usual blocks long, so their edges would count too much.
    let disk = Disk { block: DISK.block / 16, ..DISK };
    let (mut results, mut read) = (Written(Vec::new()), 0.0);
    for round in 0..Task::ROUNDS {
        for step in 0..if has_steps && round > 0 { Task::STEPS } else { 1 } {
            let mut written = vec![Vec::new(); shares];
            for (share, out) in written.iter_mut().enumerate() {
                let task = Task::new(round, share, shares).context("no such task")?;
                let task = task.step(step).filter(|_| has_steps).unwrap_or(task);
                let (done, traffic) =
                    disk.traffic(&[&a, &b], || search.run_task(&job, task, &results, out));
                read += done.map(|_| traffic.read)?;
            }
            results = Written(written);
        }
    }
    Ok(read)
}

/// Tasks in steps share four scans, whereas whole ones each cross the text.
pub(crate) fn tasks(_: &Options) -> Result<String> {
    const MOST: f64 = 4.0;
    let (few, many) = (read_by_tasks(2, true)?, read_by_tasks(16, true)?);
    ensure!(few.max(many) <= MOST, "2 shares read {few:.2} times the text, and 16 read {many:.2}");
    let whole = read_by_tasks(16, false)?;
    ensure!(whole > MOST, "the reads of whole tasks went unnoticed: {whole:.2}");
    Ok(format!(
        "2 shares read {few:.2} times the text, 16 read {many:.2}, and without steps {whole:.2}"
    ))
}

pub(crate) fn linear(options: &Options, question: Question) -> Result<String> {
    let traffic = |factor| question.traffic(factor, DISK.cache);
    disk::linear(options, &format!("{question:?}"), question.most(), &traffic)?;
    let Traffic { read, written } = traffic(1)?;
    Ok(format!("reads {read:.2} and writes {written:.2} times the texts"))
}

pub(crate) fn control(options: &Options) -> Result<String> {
    for question in [Question::Dedup, Question::Overlap, Question::Repeat, Question::Common] {
        let traffic = |factor| question.traffic(factor, usize::MAX);
        let verdict = disk::linear(options, "scattered", question.most(), &traffic);
        ensure!(verdict.is_err(), "the scattered reads of {question:?} went unnoticed");
    }
    Ok("rejected for each question".to_owned())
}
