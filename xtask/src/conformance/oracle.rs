//! The paper's definitions, computed naively. Nothing here calls the code under test.

use std::ops::Range;

use anyhow::{Result, ensure};
use lcs_tradeoff::Match;

/// The length of the longest common substring, by the quadratic dynamic programme.
pub(super) fn longest_len(a: &[u8], b: &[u8]) -> usize {
    let (mut above, mut row) = (vec![0u32; b.len() + 1], vec![0; b.len() + 1]);
    let mut longest = 0;
    for x in a {
        for ((cell, diagonal), y) in row[1..].iter_mut().zip(&above).zip(b) {
            *cell = (diagonal + 1) * u32::from(x == y);
            longest = longest.max(*cell);
        }
        std::mem::swap(&mut above, &mut row);
    }
    longest as usize
}

/// The length of a reported match, once its two occurrences prove equal.
pub(super) fn confirmed_len<S: PartialEq>(a: &[S], b: &[S], found: Option<Match>) -> Result<usize> {
    let Some(found) = found else { return Ok(0) };
    let (in_a, in_b) = (a.get(found.a_range()), b.get(found.b_range()));
    ensure!(found.len > 0 && in_a.is_some() && in_a == in_b, "{found:?} is not a match");
    Ok(found.len)
}

pub(super) fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).take_while(|(x, y)| x == y).count()
}

pub(super) fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    a.iter().rev().zip(b.iter().rev()).take_while(|(x, y)| x == y).count()
}

/// Every maximal exact match of at least `min_len` symbols, sorted. `min_len` is positive.
pub(super) fn maximal_matches(a: &[u8], b: &[u8], min_len: usize) -> Vec<Match> {
    let pairs = (0..a.len()).flat_map(|x| (0..b.len()).map(move |y| (x, y)));
    let starts = pairs.filter(|&(x, y)| x == 0 || y == 0 || a[x - 1] != b[y - 1]);
    let matches = starts.map(|(x, y)| Match::new(x, y, common_prefix(&a[x..], &b[y..])));
    matches.filter(|found| found.len >= min_len).collect()
}

pub(super) fn shortest_period(text: &[u8]) -> usize {
    (1..text.len()).find(|&shift| text.starts_with(&text[shift..])).unwrap_or(text.len())
}

/// The (d,ρ)-runs with their periods, from left to right.
pub(super) fn runs(text: &[u8], min_len: usize, max_period: usize) -> Vec<(Range<usize>, usize)> {
    let mut runs = Vec::new();
    for period in 1..=max_period {
        let mut start = 0;
        while start + period < text.len() {
            let repeated = common_prefix(&text[start..], &text[start + period..]);
            let run = start..start + period + repeated;
            if run.len() >= min_len.max(2 * period) && shortest_period(&text[run.clone()]) == period
            {
                runs.push((run, period));
            }
            start += repeated + 1;
        }
    }
    runs.sort_by_key(|(run, _)| run.start);
    runs
}

/// The offsets, from 0 to its length, at which `occurrence` has one of the sorted `anchors`.
pub(super) fn anchor_offsets(
    anchors: &[usize],
    occurrence: Range<usize>,
) -> impl Iterator<Item = usize> {
    let from_start = &anchors[anchors.partition_point(|&anchor| anchor < occurrence.start)..];
    let within = from_start.iter().take_while(move |&&anchor| anchor <= occurrence.end);
    within.map(move |anchor| anchor - occurrence.start)
}

/// Calls `visit` with each distinct common substring of at least `min_len` symbols, as one of its
/// occurrences in the first text, and with whether it is anchored. The anchors are sorted.
pub(super) fn for_each_common_substring(
    texts: [&[u8]; 2],
    anchors: [&[usize]; 2],
    min_len: usize,
    mut visit: impl FnMut(Range<usize>, bool),
) {
    // Sorted suffixes bring the occurrences of each string together.
    let starts = |side: usize| (0..texts[side].len()).map(move |start| (side, start));
    let mut suffixes: Vec<_> = starts(0).chain(starts(1)).collect();
    let suffix = |&(side, start): &(usize, usize)| &texts[side][start..];
    suffixes.sort_by_key(suffix);
    for len in min_len..=longest_len(texts[0], texts[1]) {
        suffixes.retain(|each| suffix(each).len() >= len);
        for group in suffixes.chunk_by(|x, y| suffix(x)[..len] == suffix(y)[..len]) {
            let in_text = |side| group.iter().filter(move |each| each.0 == side).map(|each| each.1);
            let (Some(start), Some(_)) = (in_text(0).next(), in_text(1).next()) else { continue };
            let offsets = |side| {
                in_text(side).flat_map(move |at| anchor_offsets(anchors[side], at..at + len))
            };
            let mut in_first = vec![false; len + 1];
            offsets(0).for_each(|offset| in_first[offset] = true);
            visit(start..start + len, offsets(1).any(|offset| in_first[offset]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_substring_is_anchored_by_equal_offsets_up_to_its_length() {
        let mut seen = Vec::new();
        for_each_common_substring([b"xabc", b"abcy"], [&[4], &[3]], 2, |range, is_anchored| {
            seen.push((range, is_anchored));
        });
        assert_eq!(seen, [(1..3, false), (2..4, true), (1..4, true)]);
    }

    #[test]
    fn a_run_has_its_shortest_period() {
        assert_eq!(runs(b"aaaaabababc", 5, 2), [(0..5, 1), (4..10, 2)]);
    }
}
