//! What every command does around its job: signals, notes, progress and statistics.

use crate::failure::Failure;
use crate::flags::{InputFlags, SearchFlags, SideFlags, WithinFlags, flag, one_output};
use crate::progress::{Monitor, Status};
use crate::{signals, terminal};
use lcs_input::{Alphabet, Scheme};
use lcs_jobs::{Job, Note, Phase, Progress, Summary, Watcher};
use std::fmt::Display;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

/// How a run without an error ends.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    Found,
    NothingFound,
    Interrupted,
}

pub(crate) struct Session {
    start: Instant,
    shows_hints: bool,
    shows_statistics: bool,
    has_strand: bool,
    status: Status,
    /// Made by the first search.
    monitor: OnceLock<Monitor>,
}

impl Session {
    /// Also gives the job of these flags. `files` names the inputs, for the message if one shrinks.
    /// Hints are shown only if the output is `for_people`.
    pub(crate) fn start(
        flags: &SearchFlags,
        (input, sides): (&InputFlags, &SideFlags),
        files: impl Display,
        for_people: bool,
    ) -> Result<(Arc<Self>, Job), Failure> {
        let session = Arc::new(Self {
            start: Instant::now(),
            shows_hints: for_people || flags.stats || flags.progress,
            status: Status::new(flags.progress),
            shows_statistics: flags.stats,
            has_strand: input.strand.is_some(),
            monitor: OnceLock::new(),
        });
        signals::install(terminal::line(format_args!(
            "{files} shrank or became unreadable during the run; search a copy"
        )));
        if let Some(path) = input.temp_dir.as_ref().filter(|path| !path.is_dir()) {
            return Err(Failure::at(path, "hold temporary files", "--temp-dir must be a folder"));
        }
        input.overridden(sides).iter().for_each(terminal::warn);
        let job = Job::new().options(input.options(sides)).watcher(session.clone());
        let job = job.threads(flags.threads.map_or(0, usize::from)).seed(flags.seed.unwrap_or(0));
        let job = flags.cache.into_iter().fold(job, Job::cache);
        Ok((session, flags.memory.into_iter().fold(job, Job::memory)))
    }

    /// Likewise for `repeat` and `common`.
    pub(crate) fn within(flags: &WithinFlags, is_list: bool) -> Result<(Arc<Self>, Job), Failure> {
        one_output([("--json", flags.json), ("--print", flags.print)])?;
        let for_people = !(flags.json || flags.print || is_list);
        let (session, job) = Self::start(
            &flags.search,
            (&flags.input, &SideFlags::default()),
            "an input",
            for_people,
        )?;
        Ok((session, job.min_length(flags.min_length.unwrap_or(1))))
    }

    fn hint(&self, hint: impl Display) {
        if self.shows_hints {
            terminal::say(format_args!("note: {hint}"));
        }
    }

    /// Prints what follows the answer.
    pub(crate) fn end(&self, summary: &Summary, scheme: Scheme) -> Ending {
        const ON_STRANDS: &str =
            "only the forward strand was searched; --strand both adds the reverse one";
        summary.advice.iter().for_each(|advice| self.note(advice));
        if summary.is_final && scheme.alphabet() == Some(Alphabet::Dna) && !self.has_strand {
            // If nothing was found, the verdict may be due to that.
            if summary.count > 0 { self.hint(ON_STRANDS) } else { terminal::warn(ON_STRANDS) }
        }
        summary.tally.iter().for_each(terminal::say);
        if let Some(search) = summary.statistics.as_ref().filter(|_| self.shows_statistics) {
            terminal::print(&format!(
                "{}\nformat: {}\nbudget bytes: {}\nfits in memory: {}\nscratch bytes: {}\nscratch bytes written: {}\nload seconds: {:.6}\nsearch seconds: {:.6}\n",
                search.to_string().trim_end(),
                scheme.format(),
                summary.budget,
                if summary.is_past_memory { "no" } else { "yes" },
                summary.scratch.peak,
                summary.scratch.written,
                summary.loading.as_secs_f64(),
                self.start.elapsed().saturating_sub(summary.loading).as_secs_f64(),
            ));
        }
        match (summary.is_final, summary.count) {
            (false, _) => Ending::Interrupted,
            (true, 0) => Ending::NothingFound,
            (true, _) => Ending::Found,
        }
    }
}

impl Watcher for Session {
    fn note(&self, note: &Note) {
        if note.is_warning() {
            terminal::warn(note.naming(flag))
        } else {
            self.hint(note.naming(flag))
        }
    }

    fn during(&self, phase: Phase, work: &mut dyn FnMut()) {
        match phase {
            Phase::Searching(workload) => {
                self.monitor.get_or_init(|| Monitor::new(workload));
                signals::cancellable(work);
                terminal::clear_status();
            }
            _ => self.status.while_on_files(phase, work),
        }
    }

    fn progress(&self, progress: &Progress) {
        self.monitor.get().into_iter().for_each(|monitor| monitor.update(progress, &self.status));
    }

    fn cancel_flag(&self) -> Option<&AtomicBool> {
        Some(&signals::CANCELLED)
    }
}
