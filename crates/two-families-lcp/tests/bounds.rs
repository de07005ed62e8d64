//! The heap bounds by a counting allocator, and the time bounds by counting steps.

mod common;

use std::ops::ControlFlow;

use common::Instance;
use test_strings::Rng;
use two_families_lcp::Families;

#[test]
fn heap_bounds_hold_and_are_reached() {
    let mut rng = Rng::new(0);
    for len in (0..70).chain([255, 256, 257, 1000, 3000]) {
        let (mut search_peak, mut enumeration_peak) = (0, 0);
        for _ in 0..40 {
            let instance = Instance::random(&mut rng, len);
            let search = allocation_counter::measure(|| {
                instance.families().max_pair_lcp();
            });
            let enumeration = allocation_counter::measure(|| {
                let _ = instance.families().for_each_pair(0, 3, |_| ControlFlow::Break(()));
            });
            search_peak = search_peak.max(search.bytes_max as usize);
            enumeration_peak = enumeration_peak.max(enumeration.bytes_max as usize);
        }
        let bounds = (Families::heap_bytes(len), Families::enumeration_heap_bytes(len));
        let peaks = (search_peak, enumeration_peak);
        assert!(peaks.0 <= bounds.0 && peaks.1 <= bounds.1, "{len} pairs: {peaks:?}");
        assert!(len < 2 || peaks == bounds, "{len} pairs: {peaks:?}");
    }
    assert_eq!(Families::heap_bytes(usize::MAX), usize::MAX);
}

const LEVELS: usize = 14;
const LEN: usize = 1 << LEVELS;

/// Instances where a quadratic number of pairs is good in one trie only, then random ones.
fn hard_instances() -> impl Iterator<Item = Instance> {
    let alternating = |i: usize| (i / 2 + i % 2 * LEN / 2) as u32;
    let order: Vec<u32> = (0..LEN).map(alternating).collect();
    let scattered = (0..LEN).map(|i| order[i.reverse_bits() >> (usize::BITS as usize - LEVELS)]);
    let balanced: Vec<usize> = (0..LEN)
        .map(|i| (i | LEN).trailing_zeros())
        .map(|height| LEVELS - height as usize)
        .collect();
    let shapes = [
        ([order.clone(), scattered.collect()], [balanced.clone(), balanced]),
        ([order.clone(), order.clone()], [(0..LEN).collect(), (0..LEN).rev().collect()]),
        ([order.clone(), order], [vec![9; LEN], vec![9; LEN]]),
    ];
    let mut rng = Rng::new(1);
    let shapes = shapes.map(|(orders, lcps)| Instance { orders, lcps, p_len: LEN / 2 });
    shapes.into_iter().chain((0..60).map(move |_| Instance::random(&mut rng, LEN)))
}

#[test]
fn the_search_takes_n_log_n_steps() {
    for (index, instance) in hard_instances().enumerate() {
        let mut families = instance.families();
        assert!(families.max_pair_lcp().is_some());
        let steps = families.steps();
        assert!((LEN..20 * LEN * LEVELS).contains(&steps), "instance {index}: {steps} steps");
    }
}

#[test]
fn enumeration_pays_only_for_pairs_that_pass_both_conditions() {
    for (index, instance) in hard_instances().enumerate() {
        let best = instance.families().max_pair_lcp().unwrap();
        let sum = best.first_lcp.saturating_add(best.second_lcp);
        let least = *instance.lcps[0][1..].iter().min().unwrap();
        let limits =
            [(sum, usize::MAX), (sum, best.first_lcp), (0, least), (0, least.saturating_add(1))];
        for (min_sum, first_below) in limits {
            let (mut families, mut visits) = (instance.families(), 0);
            let _ = families.for_each_pair(min_sum, first_below, |_| {
                visits += 1;
                if visits < 20 * LEN { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            let steps = families.steps();
            assert!(steps < 30 * LEN * LEVELS + 2 * visits, "instance {index}: {steps} steps");
        }
    }
}

/// The first quarter holds light pairs from P. They retire first, and every pair of the last
/// quarter then has to look past all of them for a partner.
#[test]
fn enumeration_does_not_walk_over_retired_pairs_again() {
    let in_p = |rank: &usize| (*rank < LEN / 4 - 2 && rank.is_multiple_of(2)) || *rank == LEN / 2;
    let (p, q): (Vec<_>, Vec<_>) = (0..LEN).partition(in_p);
    let mut first = vec![0; LEN];
    p.iter().chain(&q).zip(0..).for_each(|(&rank, id)| first[rank] = id);
    let lcp = |rank: usize| match rank {
        _ if rank < LEN / 4 && rank.is_multiple_of(2) => 1,
        _ if rank > 3 * LEN / 4 => 2,
        _ => 9,
    };
    let instance = Instance {
        orders: [first, (0..LEN as u32).collect()],
        lcps: [(0..LEN).map(lcp).collect(), vec![5; LEN]],
        p_len: p.len(),
    };
    let (mut families, mut visits) = (instance.families(), 0);
    let _ = families.for_each_pair(7, 3, |_| {
        visits += 1;
        ControlFlow::Continue(())
    });
    assert_eq!(visits, LEN / 4 - 1);
    assert!(families.steps() < 30 * LEN * LEVELS, "{} steps", families.steps());
}
