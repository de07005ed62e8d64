//! What every command does around its search: signals, threads, the budget, notes and statistics.

use crate::failure::Failure;
use crate::flags::{InputFlags, SearchFlags, SideFlags};
use crate::memory::Budget;
use crate::{signals, terminal, wording};
use lcs_input::{Alphabet, Format, Note, Options, Scheme};
use lcs_tradeoff::Search;
use std::cell::OnceCell;
use std::fmt::Display;
use std::num::NonZeroUsize;
use std::thread::available_parallelism;
use std::time::{Duration, Instant};

/// A budget that limits push below this is worth a warning.
const TIGHT_BUDGET: usize = 1 << 20;

/// No search runs while files are read or written, so their threads may use the budget. Each thread
/// after the second needs this much of it, for its buffers and a typical decoder or encoder.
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
    /// Settled by the first search, for all of them.
    budget: OnceCell<Budget>,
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
        input.overridden(sides).iter().for_each(terminal::warn);
        let (options, shows_notes) =
            (limited(input.options(sides), flags), for_people || flags.stats);
        Ok(Self {
            start,
            options,
            flags,
            shows_notes,
            has_strand: input.strand.is_some(),
            budget: OnceCell::new(),
        })
    }

    pub(crate) fn remark<'n>(&self, notes: impl IntoIterator<Item = &'n Note>) {
        for note in notes {
            let text = note.naming(wording::flag);
            if note.is_warning() {
                terminal::warn(text);
            } else {
                self.note(text);
            }
        }
    }

    /// Reminds those who did not choose a strand that there are two. If nothing `was_found`, the
    /// verdict may be due to that.
    pub(crate) fn remark_on_strands(&self, scheme: Scheme, was_found: bool) {
        const REMARK: &str =
            "only the forward strand was searched; --strand both adds the reverse one";
        if scheme.alphabet() == Some(Alphabet::Dna) && !self.has_strand {
            if was_found { self.note(REMARK) } else { terminal::warn(REMARK) }
        }
    }

    fn note(&self, note: impl Display) {
        if self.shows_notes {
            terminal::say(format_args!("note: {note}"));
        }
    }

    /// What every search may use. Call it after the inputs are mapped.
    pub(crate) fn budget(&self) -> Budget {
        *self.budget.get_or_init(|| {
            let budget = afforded(self.flags);
            if let Budget { bytes: bytes @ ..TIGHT_BUDGET, limit: Some(limit), .. } = budget {
                terminal::say(format_args!("warning: {limit} leave a budget of {bytes} bytes"));
            }
            budget
        })
    }

    /// A search with that budget and the shared flags, which Ctrl-C stops.
    pub(crate) fn search<'s>(&self) -> Search<'s> {
        search(self.flags, self.budget()).cancel_flag(&signals::CANCELLED)
    }

    /// Under `--stats`, reports on a run that spent the time of `loading` on its inputs.
    pub(crate) fn print_statistics(
        &self,
        search: &impl Display,
        format: Format,
        loading: Duration,
    ) {
        if self.flags.stats {
            terminal::print(&format!(
                "{}\nformat: {format}\nbudget bytes: {}\nload seconds: {:.6}\nsearch seconds: {:.6}\n",
                search.to_string().trim_end(),
                self.budget().bytes,
                loading.as_secs_f64(),
                self.start.elapsed().saturating_sub(loading).as_secs_f64(),
            ));
        }
    }
}

/// The budget and the thread count of a search. Call it after the inputs are mapped.
pub(crate) fn afforded(flags: &SearchFlags) -> Budget {
    Budget::affordable(flags.memory.unwrap_or(Search::DEFAULT_BUDGET as u64), threads(flags))
}

/// A search within `budget`, with the seed of the `flags`.
pub(crate) fn search<'s>(flags: &SearchFlags, budget: Budget) -> Search<'s> {
    let search = Search::new().budget(budget.bytes).threads(budget.threads);
    flags.seed.into_iter().fold(search, Search::seed)
}

/// `options` with as many threads and decoders as the budget allows.
pub(crate) fn limited(options: Options, flags: &SearchFlags) -> Options {
    let bytes = afforded(flags).bytes;
    let options = options.threads(threads(flags).min(2 + bytes / FILE_THREAD_BYTES));
    options.decoder_memory((bytes as u64).saturating_add(2 * FILE_THREAD_BYTES as u64))
}

fn threads(flags: &SearchFlags) -> usize {
    flags.threads.or_else(|| available_parallelism().ok()).map_or(1, NonZeroUsize::get)
}
