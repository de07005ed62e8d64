//! The selection rule: splits the grams at runs, and walks from minimum to minimum in between.

use core::ops::Range;

use stringology_core::{Text, runs};

use super::blocks::Blocks;
use super::buffer::Buffer;
use super::fingerprint::{Fingerprint, Key};
use super::kernel::Kernel;

/// The lengths that a span is split into.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// Symbols in a gram.
    pub(super) gram: usize,
    /// Grams in a window.
    pub(super) window: usize,
    pub(super) max_period: usize,
}

/// Queries on the keys of a window that only moves forward.
pub(super) trait Window {
    /// Forgets everything, to work on `grams` next.
    fn restart(&mut self, grams: Range<usize>);

    /// Allows queries within `grams`, which is at most a window long.
    fn advance(&mut self, grams: Range<usize>);

    /// The first position in `grams` whose key is at most `bound`, and that key.
    fn first_at_most(&mut self, grams: Range<usize>, bound: Key) -> Option<(usize, Key)>;

    /// The least key in `grams`, which is not empty.
    fn minimum(&mut self, grams: Range<usize>) -> Key;
}

/// Emits the set of the fingerprint's whole text, which holds at least one gram.
#[inline(always)]
pub(super) fn select(
    kernel: impl Kernel,
    shape: Shape,
    fingerprint: &impl Fingerprint,
    scratch: &mut [Key],
    emit: &mut dyn FnMut(usize),
) {
    let text = fingerprint.text();
    if shape.window <= scratch.len() / 2 {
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
    keys: &mut impl Window,
    emit: &mut dyn FnMut(usize),
) {
    let mut runs = runs(text, shape.gram, shape.max_period);
    let mut start = 0;
    loop {
        let run = runs.next();
        let end = run.as_ref().map_or(text.len() - shape.gram + 1, |run| run.start);
        if end - start >= shape.window {
            window_minima(start..end, shape.window, keys, emit);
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

/// A minimum holds until a smaller key enters or until it leaves. Only leaving needs a look at the
/// whole window, and that happens about once per window.
#[inline(always)]
fn window_minima(
    grams: Range<usize>,
    window: usize,
    keys: &mut impl Window,
    emit: &mut dyn FnMut(usize),
) {
    keys.restart(grams.clone());
    let mut first = grams.start;
    keys.advance(first..first + window);
    while first + window <= grams.end {
        let mut unseen = first + window;
        let least = keys.minimum(first..unseen);
        let mut next = keys.first_at_most(first..unseen, least);
        while let Some((position, key)) = next {
            emit(position);
            (first, unseen) = (position + 1, unseen.max(position + 1));
            keys.advance(first..grams.end.min(first + window));
            let rivals = unseen..grams.end.min(position + window);
            next = match key.checked_sub(1) {
                Some(smaller) => keys.first_at_most(rivals, smaller),
                None => None,
            };
        }
    }
}
