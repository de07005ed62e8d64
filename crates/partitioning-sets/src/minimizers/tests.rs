use alloc::vec::Vec;

use stringology_core::{Symbol, as_bytes};
use test_strings::{Rng, any, fibonacci, random, thue_morse};

use super::Minimizers;
use super::chunk::{self, Buffers, CHUNK};
use super::kernel::Portable;

fn count<S: Symbol>(minimizers: &mut Minimizers, text: &[S]) -> usize {
    let mut count = 0;
    minimizers.for_each_batch(text, |batch| count += batch.iter().len());
    count
}

fn check<S: Symbol>(rng: &mut Rng, text: &[S]) {
    let most = [3, 60, 500][rng.below(3)];
    let (gram, window) = (4 + rng.below(most), 1 + rng.below(most));
    let mut minimizers = Minimizers::new(gram, window, rng.bits()).unwrap();
    let (shape, mut buffers) = (minimizers.shape, Buffers::new());
    let mut key = |gram: &[S]| {
        let Buffers { numbers: [first, second], keys: [keys, ..] } = &mut buffers;
        shape.keys.fill(as_bytes(gram), size_of::<S>(), [first, second], keys);
        keys[0]
    };
    let keys: Vec<_> = text.windows(gram).map(&mut key).collect();
    let least = |start: usize| (start..start + window).min_by_key(|&at| keys[at]).unwrap();
    let expected: Vec<_> = (0..keys.windows(window).len()).map(least).collect();
    let mut chosen = Vec::new();
    minimizers.for_each_batch(text, |batch| {
        for (position, windows) in batch.iter() {
            assert!(windows.start == chosen.len() && chosen.last() != Some(&position));
            chosen.resize(windows.end, position);
        }
    });
    assert_eq!(chosen, expected, "{shape:?}");

    if (shape.span()..=CHUNK).contains(&text.len()) {
        let (bytes, width) = (as_bytes(text), size_of::<S>());
        let result = |count: usize, buffers: &Buffers| {
            buffers.numbers.each_ref().map(|numbers| numbers[..count].to_vec())
        };
        let expected = result(minimizers.select(bytes, width), &minimizers.buffers);
        let count = chunk::select(Portable, &shape, bytes, width, &mut buffers);
        assert_eq!(result(count, &buffers), expected);
        #[cfg(target_arch = "x86_64")]
        if let Some(kernel) = super::x86::Avx2::detect() {
            let count = kernel.select(&shape, bytes, width, &mut buffers);
            assert_eq!(result(count, &buffers), expected);
        }
    }
}

#[test]
fn all_kernels_take_the_leftmost_least_key_of_each_window() {
    for seed in 0..120 {
        let rng = &mut Rng::new(seed);
        let len = rng.below([100, 2000, 9000][seed as usize % 3]);
        let text = any(rng, len);
        match seed % 8 {
            0 => check(rng, &text.iter().map(|&s| u64::from(s) << 56).collect::<Vec<_>>()),
            1 => check(rng, &text.iter().map(|&s| u32::from(s)).collect::<Vec<_>>()),
            2 => check(rng, &text.iter().map(|&s| u16::from(s)).collect::<Vec<_>>()),
            _ => check(rng, &text),
        }
    }
}

#[test]
fn about_two_positions_in_a_window_are_selected() {
    let bits = random(&mut Rng::new(1), 100_000, 2);
    let wide: Vec<_> = bits.iter().map(|&bit| u16::from(bit) << 15).collect();
    let high: Vec<_> = bits.iter().map(|&bit| bit << 7).collect();
    for (gram, window) in [(20, 12), (50, 51), (100, 128), (256, 700)] {
        let minimizers = &mut Minimizers::new(gram, window, 0).unwrap();
        for count in [count(minimizers, &bits), count(minimizers, &wide), count(minimizers, &high)]
        {
            assert!(count * (window + 1) < 240_000, "{count} for {gram} and {window}");
        }
    }
}

#[test]
fn regular_texts_are_no_worse_on_average() {
    for text in [fibonacci(20_000), thue_morse(20_000)] {
        for (gram, window) in [(50, 51), (256, 700)] {
            let seeded = |seed| count(&mut Minimizers::new(gram, window, seed).unwrap(), &text);
            let mean = (0..20).map(seeded).sum::<usize>() / 20;
            assert!(mean * (window + 1) < 4 * text.len(), "{mean} for {gram} and {window}");
        }
    }
}
