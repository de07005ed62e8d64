//! What all rounds of one search share: its settings, its text, its budget and its totals.

use std::cell::RefCell;
use std::io;

use lcs_runtime::spill::{Scratch, Stop};
use lcs_runtime::{Cancel, Runtime};

use crate::text::Joined;
use crate::{Copies, Documents, Passage, Strands, Symbol};

/// The most symbols in a search, so that sums of a few positions cannot overflow, and a position
/// leaves four bits of a 64-bit word free.
const MOST_SYMBOLS: usize = usize::MAX >> if usize::BITS < 64 { 3 } else { 4 };

/// How a [`Finder`] searches. Every value is legal.
#[derive(Clone, Copy, Default)]
#[allow(missing_debug_implementations, reason = "it holds the caller's closure and storage")]
pub struct Settings<'a> {
    /// The most bytes of heap held at one time.
    pub budget: usize,
    /// How many bytes of the texts may be read at scattered places.
    pub cache: usize,
    /// The most threads, or 0 for the available cores.
    pub threads: usize,
    /// Seeds the hashes.
    pub seed: u64,
    /// The length of a window, and so of the shortest result. 0 counts as 1.
    pub min_length: usize,
    /// For deduplication: a window counts only if so many rows hold it. 0 counts as 1.
    pub held_by: usize,
    /// Whether a reverse complement counts as a copy.
    pub strands: Strands,
    /// Whether the caller will trim each stretch to whole UTF-8 characters.
    pub is_utf8: bool,
    /// Whether a stretch's places need only their batches and offsets. Their documents are then 0.
    pub skips_documents: bool,
    /// Storage for what does not fit the budget.
    pub scratch: Option<&'a dyn Scratch>,
    /// Stops the search.
    pub cancel: Cancel<'a>,
    /// Gets the totals, and the fraction of the latest round that is done, on the calling thread.
    pub on_progress: Option<OnProgress<'a>>,
}

impl Settings<'_> {
    /// Roughly the most scratch space that deduplication takes, if half of the text is repeats.
    pub fn scratch_estimate(&self, symbols: u64, symbol_bytes: usize) -> u64 {
        let positions = symbols.saturating_mul(self.strands.count() as u64);
        let bytes = positions.saturating_mul(symbol_bytes as u64);
        // An anchor and half a link take two words. There is one about every quarter of a window.
        let records = (positions / (self.min_length as u64 / 4).max(1)).saturating_mul(16);
        let carried = if bytes > self.cache as u64 { bytes / 3 * 2 } else { 0 };
        records.saturating_add(carried).saturating_sub(self.budget as u64 / 4)
    }
}

pub(crate) type OnProgress<'a> = &'a (dyn Fn(&Totals, f64) + Sync);

/// What a [`Finder`] has found and spent so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    /// The rounds begun. Each searches the windows of one length.
    pub rounds: usize,
    /// That length in the latest round.
    pub window: usize,
    /// A length that the longest passage is known to reach.
    pub best_len: usize,
    /// The longest passage found.
    pub longest: Option<Passage>,
    /// The stretches reported.
    pub stretches: u64,
    /// The symbols in them.
    pub covered: u64,
    /// The anchors selected.
    pub anchors: u64,
    /// The passes that took only a piece of the text, because the whole did not fit, or that had to be
    /// made again.
    pub extra_passes: u64,
    /// The most scratch space that was in use.
    pub scratch_bytes: u64,
    /// An upper bound on the heap held at one time.
    pub peak_bytes: usize,
}

/// One search of some documents. Ask it one question, and then read its [`totals`](Self::totals).
///
/// A question fails with [`Stop::Cancelled`] if the search was stopped or its visitor broke, and with
/// [`Stop::Io`] if the scratch space fails or the documents' tables are invalid.
#[allow(missing_debug_implementations, reason = "it holds its settings")]
pub struct Finder<'a, S> {
    pub(crate) settings: Settings<'a>,
    pub(crate) runtime: Runtime<'a>,
    pub(crate) text: Joined<'a, S>,
    pub(crate) totals: RefCell<Totals>,
}

impl<'a, S: Symbol> Finder<'a, S> {
    /// Results lie in `documents`. For a question that has no `reference`, pass an empty one.
    pub fn new(
        mut settings: Settings<'a>,
        reference: &'a Documents<S>,
        documents: &'a Documents<S>,
    ) -> Self {
        settings.min_length = settings.min_length.max(1);
        let text = Joined::new(reference, documents);
        let runtime = Runtime::new(settings.budget, settings.threads, text.len, settings.cancel);
        Self { settings, runtime, text, totals: RefCell::default() }
    }

    /// These are valid also after a question was stopped.
    pub fn totals(&self) -> Totals {
        Totals { peak_bytes: self.runtime.peak_bytes(), ..*self.totals.borrow() }
    }

    /// Whether the text is to be read in order. That takes scratch space.
    pub(crate) fn exceeds_cache(&self) -> bool {
        let Settings { cache, strands, scratch, .. } = self.settings;
        scratch.is_some() && strands.count() * self.text.len > cache / size_of::<S>()
    }

    /// Every question calls this before it reads the text.
    pub(crate) fn check(&self, copies: Copies) -> Result<(), Stop> {
        let [reference, documents] = self.text.documents;
        let uses_mirror = self.settings.strands != Strands::Forward;
        reference.check(uses_mirror).map_err(invalid)?;
        documents.check(uses_mirror && copies != Copies::InReference).map_err(invalid)?;
        match self.text.len {
            ..=MOST_SYMBOLS => Ok(()),
            _ => Err(invalid("too many symbols for this machine")),
        }
    }
}

pub(crate) fn invalid(cause: &str) -> Stop {
    Stop::Io(io::Error::new(io::ErrorKind::InvalidInput, cause))
}
