//! Every query against a search of all pairs.

mod common;

use std::ops::ControlFlow;

use common::Instance;
use test_strings::Rng;
use two_families_lcp::{Error, Families, Trie, Witness, max_pair_lcp};

/// `[p, q, first_lcp, second_lcp]`
type Row = [usize; 4];

fn row(witness: Witness) -> Row {
    [witness.p, witness.q, witness.first_lcp, witness.second_lcp]
}

fn sum(row: &Row) -> u128 {
    row[2] as u128 + row[3] as u128
}

/// All pairs, sorted.
fn all_rows(instance: &Instance) -> Vec<Row> {
    let (len, p_len) = (instance.orders[0].len(), instance.p_len);
    let mut rows: Vec<_> =
        (0..p_len).flat_map(|p| (0..len - p_len).map(move |q| [p, q, 0, 0])).collect();
    for (side, (order, lcps)) in instance.orders.iter().zip(&instance.lcps).enumerate() {
        for i in 0..len {
            let mut lcp = usize::MAX;
            for j in i + 1..len {
                lcp = lcp.min(lcps[j]);
                let (p, q) = (order[i].min(order[j]) as usize, order[i].max(order[j]) as usize);
                if p < p_len && p_len <= q {
                    rows[p * (len - p_len) + q - p_len][2 + side] = lcp;
                }
            }
        }
    }
    rows
}

fn instances(count: usize) -> impl Iterator<Item = (u64, Rng, Instance)> {
    (0..count as u64).map(|seed| {
        let mut rng = Rng::new(seed);
        let len = if seed % 8 == 7 { 200 + rng.below(400) } else { rng.below(90) };
        let instance = Instance::random(&mut rng, len);
        (seed, rng, instance)
    })
}

#[test]
fn the_best_pair_is_real_and_unbeaten_at_every_floor() {
    for (seed, mut rng, instance) in instances(6000) {
        let rows = all_rows(&instance);
        let best = rows.iter().map(sum).max();
        let near = usize::try_from(best.unwrap_or(0)).unwrap_or(usize::MAX);
        for floor in [0, rng.below(near), near, near.saturating_add(1), usize::MAX] {
            let found = instance.families().max_pair_lcp_at_least(floor).map(row);
            let expected = best.filter(|&best| best >= floor as u128);
            assert_eq!(found.as_ref().map(sum), expected, "seed {seed}, floor {floor}");
            assert!(found.is_none_or(|found| rows.binary_search(&found).is_ok()), "seed {seed}");
        }
    }
}

#[test]
fn enumeration_visits_exactly_the_qualifying_pairs() {
    for (seed, mut rng, instance) in instances(2000) {
        let rows = all_rows(&instance);
        let mut pick = || rows.get(rng.below(rows.len())).copied().unwrap_or_default();
        let high = (0..20).map(|_| pick()).max_by_key(sum).unwrap();
        let limits = [high, pick()].map(|row| (row[2].saturating_add(row[3]), pick()[2]));
        let [(high_sum, _), (any_sum, any_first)] = limits;
        let above = high[2].saturating_add(1);
        for (min_sum, below) in
            [(high_sum, above), (any_sum, usize::MAX), (0, any_first), limits[1]]
        {
            let mut found = Vec::new();
            let flow = instance.families().for_each_pair(min_sum, below, |witness| {
                found.push(row(witness));
                ControlFlow::Continue(())
            });
            found.sort_unstable();
            let expected = rows.iter().filter(|row| row[2] < below && sum(row) >= min_sum as u128);
            assert!(flow.is_continue() && expected.eq(&found), "seed {seed}, {min_sum}, {below}");
        }
    }
}

#[test]
fn a_break_ends_the_enumeration() {
    let order: Vec<u32> = (0..40).map(|i| i * 7 % 40).collect();
    let trie = Trie::new(&order, &[1; 40]);
    for limit in 1..=400 {
        let mut visits = 0;
        let flow = Families::new(trie, trie, 20).unwrap().for_each_pair(0, 2, |_| {
            visits += 1;
            if visits == limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        assert_eq!((flow, visits), (ControlFlow::Break(()), limit));
    }
}

#[test]
fn explicit_strings_give_indexes_into_their_lists() {
    let lcp = |x: &[u8], y: &[u8]| x.iter().zip(y).take_while(|(a, b)| a == b).count();
    let mut rng = Rng::new(0);
    for round in 0..300 {
        let [p, q] = [round % 17, round % 23]
            .map(|len| (0..len).map(|_| test_strings::any_pair(&mut rng, 12)).collect::<Vec<_>>());
        let pair = |i: usize, j: usize| [i, j, lcp(&p[i].0, &q[j].0), lcp(&p[i].1, &q[j].1)];
        let rows = (0..p.len()).flat_map(|i| (0..q.len()).map(move |j| pair(i, j)));
        let found = max_pair_lcp(&p, &q).unwrap().map(row);
        assert_eq!(found.as_ref().map(sum), rows.map(|row| sum(&row)).max());
        assert!(found.is_none_or(|found| found == pair(found[0], found[1])));
    }
}

#[test]
fn malformed_tries_are_rejected() {
    let good = Trie::new(&[1, 0], &[0, 0]);
    let cases = [
        (Trie::new(&[0], &[0]), 1, Error::LengthMismatch),
        (Trie::new(&[0, 1], &[0]), 1, Error::LengthMismatch),
        (Trie::new(&[1, 1], &[0, 0]), 1, Error::NotAPermutation),
        (Trie::new(&[0, u32::MAX], &[0, 0]), 1, Error::NotAPermutation),
        (good, 3, Error::FamilyTooLong),
    ];
    for (bad, p_len, error) in cases {
        assert_eq!(Families::new(good, bad, p_len).err(), Some(error));
        assert_eq!(Families::new(bad, good, p_len).err(), Some(error));
    }
}
