//! The selection rule: splits the grams at runs, and takes the window minima in between.
//!
//! ```text
//! grams      . . . . . . . P P P P P P P . . . . . . . .    P: periodic
//! selected     ^     ^     ^           ^     ^   ^
//!            window minima  first, last   window minima
//! ```
//!
//! The three searches that may be chosen here differ in speed and in the space they need.

use stringology_core::{Text, runs};

use super::blocks::Blocks;
use super::buffer::Buffer;
use super::doubling::{self, Doubling};
use super::fingerprint::Fingerprint;
use super::kernel::{Kernel, Key};
use super::search::Search;

/// The lengths that a span is split into.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// Symbols in a gram.
    pub(super) gram: usize,
    /// Grams in a window.
    pub(super) window: usize,
    pub(super) max_period: usize,
}

/// Emits the set of the fingerprint's whole text, which holds at least one gram.
#[inline(always)]
pub(super) fn apply(
    kernel: impl Kernel,
    shape: Shape,
    fingerprint: &impl Fingerprint,
    scratch: &mut [Key],
    emit: &mut dyn FnMut(usize),
) {
    let text = fingerprint.text();
    if shape.window <= doubling::MAX_WINDOW {
        between_runs(text, shape, &mut Doubling::new(kernel, fingerprint, scratch), emit);
    } else if shape.window <= scratch.len() / 2 {
        between_runs(text, shape, &mut Buffer::new(kernel, fingerprint, scratch), emit);
    } else {
        let mut blocks = Blocks::new(kernel, fingerprint, shape.window, scratch);
        between_runs(text, shape, &mut blocks, emit);
    }
}

#[inline(always)]
fn between_runs(
    text: impl Text,
    shape: Shape,
    search: &mut impl Search,
    emit: &mut dyn FnMut(usize),
) {
    let mut runs = runs(text, shape.gram, shape.max_period);
    let mut start = 0;
    loop {
        let run = runs.next();
        let end = run.as_ref().map_or(text.len() - shape.gram + 1, |run| run.start);
        if end - start >= shape.window {
            search.window_minima(start..end, shape.window, emit);
        }
        let Some(run) = run else { return };
        let last_gram = run.end - shape.gram;
        emit(run.start);
        if last_gram > run.start {
            emit(last_gram);
        }
        start = last_gram + 1;
    }
}
