//! Compares every kernel, search and fingerprint with a literal reading of the rule.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use stringology_core::{Reversed, Text, runs};
use test_strings::{Rng, any};

use super::blocks::Blocks;
use super::buffer::Buffer;
use super::doubling::{MAX_WINDOW, SLOT_MASK};
use super::fingerprint::Fingerprint;
use super::kernel::{GROUP, Kernel, Key, Portable};
use super::rule::Shape;
use super::search::Search;
use super::select::{select, select_with};
use super::strided::Strided;
use super::universal::Universal;

/// Hashes one gram from scratch.
fn key_at(fingerprint: &impl Fingerprint, position: usize) -> Key {
    let mut keys = [0; GROUP];
    let mut state = fingerprint.start(Portable, position, &mut keys);
    fingerprint.fill(Portable, position, &mut state, &mut keys);
    keys[0]
}

fn by_the_rule(shape: Shape, fingerprint: &impl Fingerprint) -> Vec<usize> {
    let text = fingerprint.text();
    let ignored_bits = if shape.window <= MAX_WINDOW { SLOT_MASK as Key } else { 0 };
    let mut keys: Vec<_> = (0..=text.len() - shape.gram)
        .map(|at| Some(key_at(fingerprint, at) | ignored_bits))
        .collect();
    let mut selected = BTreeSet::new();
    for run in runs(text, shape.gram, shape.max_period) {
        keys[run.start..=run.end - shape.gram].fill(None);
        selected.extend([run.start, run.end - shape.gram]);
    }
    let mut window = BTreeSet::new();
    for (position, &key) in keys.iter().enumerate() {
        window.insert((key, position));
        if let Some(oldest) = (position + 1).checked_sub(shape.window) {
            // A periodic gram sorts first, and then the window selects nothing.
            selected.extend(window.first().and_then(|&(key, at)| key.map(|_| at)));
            window.remove(&(keys[oldest], oldest));
        }
    }
    selected.into_iter().collect()
}

fn check(shape: Shape, fingerprint: &impl Fingerprint) {
    let (mut best, mut portable) = (Vec::new(), Vec::new());
    select(shape, fingerprint, &mut |at| best.push(at));
    select_with(Portable, shape, fingerprint, &mut vec![0; 2048], &mut |at| portable.push(at));
    assert_eq!(portable, by_the_rule(shape, fingerprint), "{shape:?}");
    assert_eq!(best, portable, "{shape:?}");
}

/// Leaves few distinct keys, the extreme ones among them, to force ties between unequal grams.
struct Colliding<F>(F);

impl<F: Fingerprint> Fingerprint for Colliding<F> {
    type Text = F::Text;
    type State = F::State;

    fn text(&self) -> F::Text {
        self.0.text()
    }

    fn start(&self, kernel: impl Kernel, position: usize, scratch: &mut [Key]) -> F::State {
        self.0.start(kernel, position, scratch)
    }

    fn fill(&self, kernel: impl Kernel, position: usize, state: &mut F::State, keys: &mut [Key]) {
        self.0.fill(kernel, position, state, keys);
        keys.iter_mut().for_each(|key| *key = if *key < 0 { *key >> 22 << 22 } else { Key::MAX });
    }
}

#[test]
fn every_path_follows_the_rule() {
    let rng = &mut Rng::new(1);
    let windows = (2..70).chain([95, 96, 97, 512, 513, 1024, 1025, 3072, 3073, 9000]);
    for window in windows.chain([200, 700, 1500, 4000].repeat(5)) {
        let (gram, len) = (GROUP * (1 + rng.below(8)), 56 + rng.below(5000) + 6 * window);
        let shape = Shape { gram, window, max_period: gram / 4 };
        let (text, seed) = (&any(rng, len)[..], rng.bits());
        check(shape, &Strided::new(text, gram, seed));
        check(shape, &Strided::new(Reversed::new(text), gram, seed));
        check(shape, &Universal::new(text, gram, seed));
        check(shape, &Colliding(Strided::new(text, gram, seed)));
    }
}

#[test]
fn a_window_may_overlap_every_block_of_the_ring() {
    let (rng, window) = (&mut Rng::new(2), 254 * 896);
    let text = &test_strings::random(rng, 3 * window, 256)[..];
    check(Shape { gram: 7, window, max_period: 1 }, &Strided::new(text, 7, 0));
}

/// Events at a window's very ends are too rare in the long windows that these searches serve.
#[test]
fn the_searches_for_long_windows_also_handle_short_ones() {
    let text = &test_strings::random(&mut Rng::new(3), 3000, 256)[..];
    let (fingerprint, scratch) = (&Strided::new(text, 7, 0), &mut [0; 2048]);
    for window in 2..20 {
        let grams = 0..text.len() - 6;
        let expected = by_the_rule(Shape { gram: 7, window, max_period: 0 }, fingerprint);
        let (mut buffered, mut blocked) = (Vec::new(), Vec::new());
        Buffer::new(Portable, fingerprint, scratch).window_minima(
            grams.clone(),
            window,
            &mut |at| buffered.push(at),
        );
        Blocks::new(Portable, fingerprint, window, scratch).window_minima(
            grams,
            window,
            &mut |at| blocked.push(at),
        );
        assert_eq!((&buffered, &blocked), (&expected, &expected), "window {window}");
    }
}

#[test]
#[cfg(all(unix, not(miri)))]
#[allow(unsafe_code)]
fn texts_may_begin_and_end_at_an_unreadable_page() {
    let len = region::page::size();
    let mut pages = region::alloc(3 * len, region::Protection::NONE).unwrap();
    // SAFETY: the middle page lies within `pages`, which outlives the slice, and is made writable.
    let page = unsafe {
        let start = pages.as_mut_ptr::<u8>().add(len);
        region::protect(start, len, region::Protection::READ_WRITE).unwrap();
        core::slice::from_raw_parts_mut(start, len)
    };
    page.copy_from_slice(&test_strings::random(&mut Rng::new(4), len, 4));
    for (gram, window) in [(GROUP, 8), (3 * GROUP, 40), (8 * GROUP, 600)] {
        let shape = Shape { gram, window, max_period: gram / 4 };
        for cut in (gram..gram + 40).chain(2000..2020) {
            for text in [&page[..cut], &page[len - cut..]] {
                check(shape, &Strided::new(text, gram, 0));
                check(shape, &Strided::new(Reversed::new(text), gram, 0));
            }
        }
    }
}
