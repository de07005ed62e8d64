//! Tests what each step promises to the next. In a whole search, a later step would often hide the
//! mistake of an earlier one.

use std::ops::Range;

use test_strings::{Rng, any_pair, fibonacci, periodic, random, unlike_pair};

use super::semijoin;
use super::sweep::Sweep;
#[cfg(target_pointer_width = "64")]
use super::{Plan, table_bytes};
use crate::descent::Round;
use crate::order::Order;
use crate::regions::Regions;
use crate::{Match, Search};

/// Calls `visit` with each match of at least `min_len` symbols that is maximal within the regions.
fn for_each_match([a, b]: [Regions<u8>; 2], min_len: usize, mut visit: impl FnMut(Match)) {
    for (in_a, in_b) in a.iter().flat_map(|x| b.iter().map(move |y| (x.clone(), y))) {
        let edges = in_a.clone().map(|x| (x, in_b.start));
        for (x, y) in edges.chain(in_b.clone().skip(1).map(|y| (in_a.start, y))) {
            let equal = a.text[x..in_a.end].iter().zip(&b.text[y..in_b.end]).map(|(s, t)| s == t);
            let mut len = 0;
            for (step, is_equal) in equal.chain([false]).enumerate() {
                if !is_equal && len >= min_len {
                    visit(Match::new(x + step - len, y + step - len, len));
                }
                len = if is_equal { len + 1 } else { 0 };
            }
        }
    }
}

pub(super) fn longest_within(regions: [Regions<u8>; 2]) -> usize {
    let mut longest = 0;
    for_each_match(regions, 1, |found| longest = longest.max(found.len));
    longest
}

/// One to three ranges that cover most of `0..len`.
pub(super) fn most_of(rng: &mut Rng, len: usize) -> Vec<Range<usize>> {
    let count = 1 + rng.below(3);
    let share = len / count;
    let range = |i| i * share + rng.below(share / 8)..(i + 1) * share - rng.below(share / 8);
    (0..count).map(range).collect()
}

/// Repeats that fall just short of `len` make the grams frequent. One has the full length.
fn one_among_near_misses(rng: &mut Rng, len: usize) -> (Vec<u8>, Vec<u8>) {
    let root_len = 1 + rng.below(5);
    let mut whole =
        if rng.below(2) == 0 { fibonacci(len) } else { periodic(&random(rng, root_len, 3), len) };
    // With a unique end, a probe beside the frequent ones can find the match.
    let unique = [0, 0, rng.below(len / 2)][rng.below(3)];
    let start = [0, len - unique][rng.below(2)];
    let mut a = Vec::new();
    for _ in 0..40 {
        a.extend(whole[..len - 1 - rng.below(3)].iter().chain(&[254]));
    }
    whole[start..][..unique].copy_from_slice(&random(rng, unique, 200));
    a.extend(&whole);
    let (before, after) = (rng.below(300), rng.below(300));
    (a, [random(rng, before, 200), whole, random(rng, after, 200)].concat())
}

#[test]
fn a_sweep_misses_only_matches_within_its_hard_ranges() {
    let (mut missed, mut settled) = (0, 0);
    for seed in 0..300 {
        let rng = &mut Rng::new(seed);
        let threshold = 8 + rng.below(250);
        let (a, b) = match seed % 4 {
            0 => any_pair(rng, 2500),
            _ => one_among_near_misses(rng, threshold),
        };
        let ranges = [most_of(rng, a.len()), most_of(rng, b.len())];
        let [indexed, probed] = match seed % 8 {
            0 => [Regions::new(&a, &ranges[0]), Regions::new(&b, &ranges[1])],
            _ => [Regions::whole(&a[..]), Regions::whole(&b[..])],
        };
        let round = Round { threshold, cap: 16 * threshold };
        let gram_len = 1 + rng.below(threshold / 2);
        let search = Search::new().budget([3000, 30_000, 1 << 22][rng.below(3)]).seed(seed);
        let _ = search.min_length(threshold).run(&a, &b, |job| {
            let (hard, _) =
                Sweep { indexed, probed, order: Order::AsGiven, gram_len, round, sketch: None }
                    .run(job)?;
            settled += usize::from(job.best.len >= threshold);
            if job.best.len < round.cap {
                for_each_match([indexed, probed], job.needed(), |found| {
                    let within = found.b_range();
                    let holds =
                        |hard: Range<usize>| hard.start <= within.start && within.end <= hard.end;
                    assert!(hard.regions(&b).iter().any(holds), "seed {seed}: {found:?}");
                    missed += 1;
                });
            }
            Ok(())
        });
    }
    assert!(missed > 30 && settled > 30, "{missed} missed, {settled} settled");
}

#[test]
fn a_semijoin_leaves_no_match_above_its_bound() {
    let mut solved = 0;
    for seed in 0..60 {
        let rng = &mut Rng::new(seed);
        let (a, b) = unlike_pair(rng, 3000);
        let ranges = [most_of(rng, a.len()), most_of(rng, b.len())];
        let regions = [Regions::new(&a, &ranges[0]), Regions::new(&b, &ranges[1])];
        let _ = Search::new().budget(8200 + rng.below(30_000)).seed(seed).run(&a, &b, |job| {
            if let Some(bound) = semijoin::upper_bound(job, regions, semijoin::Effort::HIGH)? {
                assert!(longest_within(regions) <= bound.max(job.best.len), "seed {seed}");
                solved += usize::from(bound <= job.best.len);
            }
            assert_eq!(a[job.best.a_range()], b[job.best.b_range()]);
            Ok(())
        });
    }
    assert!(solved > 20, "{solved} solved");
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_table_grows_with_any_budget() {
    for bytes in [1 << 30, 1 << 33, 1 << 40] {
        let capacity = Plan::new([1 << 40; 2], 40, 20, bytes).capacity;
        assert!(capacity > bytes / 14 && table_bytes(capacity) <= bytes);
    }
}
