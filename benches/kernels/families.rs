//! `two-families-lcp`, on the tries of the text before and after random positions.

use crate::{LEN, positions, texts};
use criterion::{Criterion, Throughput};
use sparse_suffix_tree::Sorter;
use stringology_core::Reversed;
use two_families_lcp::{Families, Trie};

const PAIRS: usize = 50_000;

pub(crate) fn bench(criterion: &mut Criterion) {
    let forward = positions(PAIRS);
    let backward: Vec<_> = forward.iter().map(|position| LEN - position).collect();
    let mut group = criterion.benchmark_group("two-families-lcp");
    group.throughput(Throughput::Elements(PAIRS as u64));
    for (name, text) in &texts() {
        let sorter = Sorter::las_vegas(1);
        let before = sorter.sort(&[Reversed::new(text)], &backward).unwrap();
        let after = sorter.sort(&[&text[..]], &forward).unwrap();
        group.bench_function(format!("{name}/max_pair_lcp"), |b| {
            b.iter(|| {
                let [first, second] =
                    [&before, &after].map(|array| Trie::new(array.order(), array.lcps()));
                Families::new(first, second, PAIRS / 2).unwrap().max_pair_lcp()
            })
        });
    }
}
