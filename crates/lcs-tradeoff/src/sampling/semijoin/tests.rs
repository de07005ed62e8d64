//! The steps of the semi-join, each against a naive oracle.

use std::collections::HashSet;

use test_strings::{Rng, any_pair, periodic, random, thue_morse, unlike_pair};

use super::{Candidates, Effort, GramSet, confirm, upper_bound};
use crate::Search;
use crate::order::Order;
use crate::regions::Regions;
use crate::sampling::tests::{longest_within, most_of};

#[test]
fn known_ranges_are_the_same_however_the_text_is_divided() {
    for seed in 0..200 {
        let rng = &mut Rng::new(seed);
        let (a, b) = any_pair(rng, 600);
        let gram_len = 1 + rng.below(12);
        let min_len = gram_len + rng.below(12);
        let known: HashSet<_> = a.windows(gram_len).collect();
        let ranges = most_of(rng, b.len());
        let mut expected = Vec::new();
        for region in &ranges {
            let starts: Vec<_> = (region.start..(region.end + 1).saturating_sub(gram_len))
                .filter(|&start| known.contains(&b[start..][..gram_len]))
                .collect();
            let chains = starts.chunk_by(|x, y| x + 1 == *y);
            expected.extend(chains.map(|chain| chain[0]..chain[chain.len() - 1] + gram_len));
        }
        expected.retain(|range| range.len() >= min_len);

        let _ = Search::new().run(&a, &b, |job| {
            // So roomy that these seeds meet no false positive.
            let (mut grams, _charge) = GramSet::new(job.ledger, 1 << 20, gram_len, seed)?;
            grams.fill(job, &mut Regions::whole(&a[..]).cursor())?;
            let (mut cursor, mut found) = (Regions::new(&b, &ranges).cursor(), Vec::new());
            while let Some(part) = cursor.next(1 + rng.below(60)) {
                grams.for_each_known_range(&b, &part, min_len, |range| found.push(range));
            }
            assert_eq!(found, expected, "seed {seed}");
            Ok(())
        });
    }
}

#[test]
fn the_longest_candidates_are_kept_and_the_next_is_the_bound() {
    let mut lens: Vec<usize> = (0..3000).map(|i| 1 + i * 7919 % 3001 / 20).collect();
    let b: Vec<u8> = lens.iter().flat_map(|&len| (0..=len).map(|i| u8::from(i == 0))).collect();
    lens.sort_unstable_by(|x, y| y.cmp(x));
    let _ = Search::new().budget(50_000).threads(3).run(&[0], &b, |job| {
        let (mut candidates, _charge) = Candidates::new(job.ledger, 5)?;
        let (mut grams, _charge) = GramSet::new(job.ledger, 100, 1, 0)?;
        grams.fill(job, &mut Regions::whole(job.texts.a).cursor())?;
        candidates.collect(job, &grams, Regions::whole(&b))?;
        let (ranges, bound) = candidates.longest_first();
        assert!(ranges.len() > 100 && bound == lens[ranges.len()]);
        assert!(ranges.iter().map(|range| range.len()).eq(lens[..ranges.len()].iter().copied()));
        Ok(())
    });
}

#[test]
fn confirming_finds_the_longest_match_or_admits_what_it_left() {
    let (mut finished, mut unfinished) = (0, 0);
    for seed in 0..300 {
        let rng = &mut Rng::new(seed);
        let (a, b) = if seed % 2 == 0 { any_pair(rng, 900) } else { unlike_pair(rng, 900) };
        let len = 2 + rng.below(150);
        let ranges: Vec<_> =
            (0..b.len() / len).map(|i| i * len..(i + 1) * len - rng.below(len)).collect();
        let scanned = most_of(rng, a.len());
        let order = [Order::Swapped, Order::AsGiven][rng.below(2)];
        let scanned = Regions::new(&a, &scanned);
        let expected = longest_within([scanned, Regions::new(&b, &ranges)]);
        let [first, second] = order.of_pair([&a, &b]);
        let allowance = [2000, usize::MAX][rng.below(2)];
        let _ = Search::new().budget(1000 + rng.below(12_000)).run(first, second, |job| {
            let left = confirm(job, order, scanned, &ranges, allowance)?;
            assert!(expected <= left.max(job.best.len), "seed {seed}");
            assert_eq!(first[job.best.a_range()], second[job.best.b_range()]);
            *(if left == 0 { &mut finished } else { &mut unfinished }) += 1;
            Ok(())
        });
    }
    assert!(finished > 100 && unfinished > 30, "{finished} and {unfinished}");
}

/// A Thue–Morse word and its complement have the same polynomial hash for every seed.
#[test]
fn grams_with_equal_hashes_are_not_taken_for_a_match() {
    let word = thue_morse(4096);
    let (a, b) = word.split_at(2048);
    let _ = Search::new().min_length(2048).run(a, b, |job| {
        let left = confirm(
            job,
            Order::AsGiven,
            Regions::whole(a),
            std::slice::from_ref(&(0..2048)),
            1 << 20,
        )?;
        assert_eq!((left, job.best.len), (2048, 0));
        Ok(())
    });
}

/// Noise fills the set several times over, so some of the matches span two pieces.
#[test]
fn a_match_across_two_pieces_is_found_or_no_bound_is_claimed() {
    let rng = &mut Rng::new(0);
    let unit = random(rng, 30, 200);
    let a = [periodic(&unit, 24_000), random(rng, 24_000, 200)].concat();
    let (unrelated, mut bounded) = (random(rng, 24_000, 200), 0);
    for (start, len) in (30_000..40_000).step_by(23).zip([40, 40, 300].into_iter().cycle()) {
        let mut b = unrelated.clone();
        b[1000..][..len - 1].copy_from_slice(&a[45_000..][..len - 1]);
        b[2000..][..len].copy_from_slice(&a[start..][..len]);
        let outcome = Search::new().budget(9000).min_length(30).run(&a, &b, |job| {
            if let Some(bound) = upper_bound(job, [&a[..], &b].map(Regions::whole), Effort::HIGH)? {
                assert!(len <= bound.max(job.best.len), "{len} symbols at {start}");
                bounded += usize::from(bound < usize::MAX);
            }
            Ok(())
        });
        assert!(outcome.statistics.pieces > 0);
    }
    assert!(bounded > 100, "{bounded} bounds");
}
