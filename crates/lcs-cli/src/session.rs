//! What every command does around its search: signals, threads, the budget, notes and statistics.

use crate::failure::Failure;
use crate::flags::{InputFlags, SearchFlags, SideFlags};
use crate::{memory, signals, terminal};
use lcs_input::{Alphabet, Format, Note, Options, Scheme};
use lcs_tradeoff::Search;
use std::cell::OnceCell;
use std::fmt::Display;
use std::num::NonZeroUsize;
use std::thread::available_parallelism;
use std::time::{Duration, Instant};

/// A budget that limits push below this is worth a warning.
const TIGHT_BUDGET: u64 = 1 << 20;

/// Reading and writing files borrow the budget while no search needs it. Each thread after the
/// second asks for this much, which covers its buffers and a common decoder or encoder.
const FILE_THREAD_BYTES: usize = 16 << 20;

/// How a run without an error ends.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    Found,
    NothingFound,
    Interrupted,
}

impl Ending {
    pub(crate) fn new(is_final: bool, has_found: bool) -> Self {
        match (is_final, has_found) {
            (false, _) => Self::Interrupted,
            (true, true) => Self::Found,
            (true, false) => Self::NothingFound,
        }
    }
}

pub(crate) struct Session<'a> {
    pub(crate) start: Instant,
    pub(crate) options: Options,
    flags: &'a SearchFlags,
    shows_notes: bool,
    has_strand: bool,
    /// The budget and the thread count of every search.
    afforded: OnceCell<(usize, usize)>,
}

impl<'a> Session<'a> {
    /// `files` names the inputs, for the message if one shrinks. Notes are shown only if the
    /// output is `for_people`.
    pub(crate) fn start(
        flags: &'a SearchFlags,
        (input, sides): (&InputFlags, &SideFlags),
        files: impl Display,
        for_people: bool,
    ) -> Result<Self, Failure> {
        let start = Instant::now();
        signals::install(terminal::line(format_args!(
            "{files} shrank or became unreadable during the run; search a copy"
        )));
        if let Some(path) = input.temp_dir.as_ref().filter(|path| !path.is_dir()) {
            return Err(Failure::at(path, "hold temporary files", "--temp-dir must be a folder"));
        }
        let (options, shows_notes) =
            (input.options(sides).threads(file_threads(flags)), for_people || flags.stats);
        Ok(Self {
            start,
            options,
            flags,
            shows_notes,
            has_strand: input.strand.is_some(),
            afforded: OnceCell::new(),
        })
    }

    pub(crate) fn remark<'n>(&self, notes: impl IntoIterator<Item = &'n Note>) {
        for note in notes {
            if note.is_warning() {
                terminal::say(format_args!("warning: {note}"));
            } else {
                self.note(note);
            }
        }
    }

    /// Reminds those who did not choose a strand that there are two.
    pub(crate) fn remark_on_strands(&self, scheme: Scheme) {
        if scheme.alphabet() == Some(Alphabet::Dna) && !self.has_strand {
            self.note("only the forward strand was searched; --strand both adds the reverse one");
        }
    }

    fn note(&self, note: impl Display) {
        if self.shows_notes {
            terminal::say(format_args!("note: {note}"));
        }
    }

    /// A search with the shared flags, and its budget. Call it after the inputs are mapped.
    pub(crate) fn search<'s>(&self) -> (Search<'s>, usize) {
        let &(budget, threads) = self.afforded.get_or_init(|| {
            let (budget, threads) = afforded(self.flags);
            if (budget as u64) < wanted(self.flags).min(TIGHT_BUDGET) {
                terminal::say(format_args!(
                    "warning: the process's memory limits (ulimit -d, -v) leave a budget of {budget} bytes"
                ));
            }
            (budget, threads)
        });
        let search = Search::new().budget(budget).threads(threads).cancel_flag(&signals::CANCELLED);
        (self.flags.seed.into_iter().fold(search, Search::seed), budget)
    }

    /// Under `--stats`, reports on a run that spent the time of `loading` on its inputs.
    pub(crate) fn print_statistics(
        &self,
        search: &impl Display,
        format: Format,
        budget: usize,
        loading: Duration,
    ) {
        if self.flags.stats {
            terminal::print(&format!(
                "{}\nformat: {format}\nbudget bytes: {budget}\nload seconds: {:.6}\nsearch seconds: {:.6}\n",
                search.to_string().trim_end(),
                loading.as_secs_f64(),
                self.start.elapsed().saturating_sub(loading).as_secs_f64(),
            ));
        }
    }
}

/// The budget and the thread count of a search. Call it after the inputs are mapped.
pub(crate) fn afforded(flags: &SearchFlags) -> (usize, usize) {
    memory::affordable(wanted(flags), threads(flags))
}

/// How many threads read and write files.
pub(crate) fn file_threads(flags: &SearchFlags) -> usize {
    match threads(flags) {
        few @ ..=2 => few,
        many => many.min(2 + afforded(flags).0 / FILE_THREAD_BYTES),
    }
}

fn threads(flags: &SearchFlags) -> usize {
    flags.threads.or_else(|| available_parallelism().ok()).map_or(1, NonZeroUsize::get)
}

fn wanted(flags: &SearchFlags) -> u64 {
    flags.memory.unwrap_or(Search::DEFAULT_BUDGET as u64)
}
