//! The checks. Each returns its measured figure, or an error that names the input.

pub(super) mod all_matches;
pub(super) mod anchored;
pub(super) mod anchors;
pub(super) mod bounds;
pub(super) mod bwa;
pub(super) mod documents;
pub(super) mod engines;
pub(super) mod mummer;
pub(super) mod partitioning;
pub(super) mod paths;
pub(super) mod strings;
pub(super) mod transfers;
pub(super) mod two_families;
pub(super) mod window_transfers;

use anyhow::{Context, Result};
use test_strings::{Rng, all_binary, any, any_pair};

use super::failure::catching_panics;

/// Runs `check` on `count` generated pairs of up to `longest` symbols a side, most of them
/// repetitive. An error names the seed.
fn for_generated_pairs(
    count: u64,
    longest: usize,
    mut check: impl FnMut(&mut Rng, &[u8], &[u8]) -> Result<()>,
) -> Result<()> {
    (0..count).try_for_each(|seed| {
        let rng = &mut Rng::new(seed);
        let (a, b) = any_pair(rng, longest);
        catching_panics(|| check(rng, &a, &b))
            .with_context(|| format!("any_pair(seed {seed}, {longest})"))
    })
}

/// Runs `check` on each pair of binary strings of up to `longest` symbols, and counts the pairs.
fn for_binary_pairs(
    longest: usize,
    mut check: impl FnMut(&[u8], &[u8]) -> Result<()>,
) -> Result<usize> {
    let strings: Vec<_> = all_binary(longest).collect();
    for a in &strings {
        for b in &strings {
            check(a, b).with_context(|| format!("{a:?} and {b:?}"))?;
        }
    }
    Ok(strings.len().pow(2))
}

/// Runs `check` on each binary string of up to `binary_len` symbols, then on `count` generated
/// strings of up to `longest`. Returns the number of strings.
fn for_strings(
    binary_len: usize,
    (count, longest): (u64, usize),
    mut check: impl FnMut(&mut Rng, &[u8]) -> Result<()>,
) -> Result<u64> {
    let mut total = count;
    for text in all_binary(binary_len) {
        total += 1;
        check(&mut Rng::new(total), &text).with_context(|| format!("{text:?}"))?;
    }
    for seed in 0..count {
        let rng = &mut Rng::new(seed);
        let len = rng.below(longest + 1);
        let text = any(rng, len);
        check(rng, &text).with_context(|| format!("seed {seed}, {len} symbols"))?;
    }
    Ok(total)
}
