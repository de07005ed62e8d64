//! The Two String Families LCP problem.

use anyhow::{Result, ensure};
use test_strings::Rng;
use two_families_lcp::{Families, Trie, max_pair_lcp};

use super::for_generated_pairs;
use crate::conformance::growth::{self, Series};
use crate::conformance::meter::measure;
use crate::conformance::options::Options;
use crate::conformance::oracle;

pub(crate) fn best_pairs(options: &Options) -> Result<String> {
    let count = options.depth(1500, 15_000);
    for_generated_pairs(count, 100, |rng, a, b| {
        let [p, q] = [a, b].map(|text| {
            let len = rng.below(60);
            let mut suffix = || &text[rng.below(text.len())..];
            (0..len).map(|_| (suffix(), suffix())).collect::<Vec<_>>()
        });
        let lcps = |x: (&[u8], &[u8]), y: (&[u8], &[u8])| {
            [oracle::common_prefix(x.0, y.0), oracle::common_prefix(x.1, y.1)]
        };
        let all = p.iter().flat_map(|&x| q.iter().map(move |&y| lcps(x, y)));
        let expected = all.map(|[first, second]| first + second).max();
        let found = max_pair_lcp(&p, &q)?;
        let sum = found.map(|witness| witness.first_lcp + witness.second_lcp);
        ensure!(sum == expected, "found {sum:?}, expected {expected:?}");
        if let Some(witness) = found {
            let claimed = [witness.first_lcp, witness.second_lcp];
            ensure!(lcps(p[witness.p], q[witness.q]) == claimed, "{witness:?} is false");
        }
        Ok(())
    })?;
    Ok(format!("{count} instances"))
}

/// The LCP of a leaf with the one before, from its rank and the number of leaves.
type TrieShape = fn(usize, usize) -> usize;

pub(crate) fn cost(options: &Options) -> Result<String> {
    let shapes: [(&str, TrieShape); 3] = [
        ("balanced", |rank, len| (len.ilog2() - (rank | len).trailing_zeros()) as usize),
        ("comb", |rank, _| rank),
        ("random", |rank, _| Rng::new(rank as u64).below(64)),
    ];
    let sweep = |pick: fn((f64, f64)) -> f64| {
        let series = shapes.iter().map(|&(name, shape)| {
            let name = format!("{name} tries, N=2048x");
            Series::measure(options, name, &|factor| solve(factor << 11, shape).map(pick))?
                .pinned(options)
        });
        growth::verdict(&series.collect::<Result<Vec<_>>>()?)
    };
    Ok(format!("{}; {}", sweep(|(steps, _)| steps)?, sweep(|(_, words)| words)?))
}

/// Steps per N log N and words per N, on two tries of one shape with shuffled leaves.
fn solve(len: usize, shape: TrieShape) -> Result<(f64, f64)> {
    let mut rng = Rng::new(0);
    let [first, second] = [(); 2].map(|()| {
        let mut order: Vec<_> = (0..len as u32).collect();
        order.sort_by_cached_key(|_| rng.bits());
        order
    });
    let lcps: Vec<_> = (0..len).map(|rank| shape(rank, len)).collect();
    let (steps, cost) = measure(|| {
        let mut families =
            Families::new(Trie::new(&first, &lcps), Trie::new(&second, &lcps), len / 2)?;
        families.max_pair_lcp();
        anyhow::Ok(families.steps())
    });
    ensure!(cost.bytes <= Families::heap_bytes(len), "{} bytes for {len} pairs", cost.bytes);
    let words = cost.bytes / size_of::<usize>();
    Ok((steps? as f64 / (len * len.ilog2() as usize) as f64, words as f64 / len as f64))
}
