//! `sparse-suffix-tree`, beside libsais sorting every suffix.

use crate::{LEN, group, positions, texts};
use criterion::{Criterion, Throughput};
use libsais::SuffixArrayConstruction;
use sparse_suffix_tree::{LceIndex, Sorter, SparseSuffixTree};

pub(crate) fn bench(criterion: &mut Criterion) {
    for (name, text) in &texts() {
        let (texts, sorter) = ([&text[..]], Sorter::las_vegas(1));
        let mut group = group(criterion, &format!("sparse-suffix-tree/{name}"));
        // At a spacing of 1 the job is libsais's own; at any other, its arrays would be thinned out.
        for spacing in [1, 16, 1024] {
            let chosen: Vec<_> = (0..LEN).step_by(spacing).collect();
            for (method, sorter) in
                [("las-vegas", sorter), ("deterministic", Sorter::deterministic())]
            {
                group.bench_function(format!("sort-every-{spacing}/{method}"), |b| {
                    b.iter(|| sorter.sort(&texts, &chosen).unwrap())
                });
            }
        }
        group.bench_function("sort-every-1/libsais", |b| {
            b.iter(|| {
                let sorted = SuffixArrayConstruction::for_text(text)
                    .in_owned_buffer32()
                    .single_threaded()
                    .run();
                let permuted = sorted.unwrap().plcp_construction().single_threaded().run();
                permuted.unwrap().lcp_construction().single_threaded().run().unwrap()
            })
        });

        let chosen = positions(10_000);
        group.bench_function("tree", |b| {
            b.iter(|| SparseSuffixTree::new(&texts, &chosen, sorter).unwrap())
        });
        group.bench_function("lce-build", |b| b.iter(|| LceIndex::new(&texts, 256, sorter)));
        group.throughput(Throughput::Elements(chosen.len() as u64 - 1));
        let index = LceIndex::new(&texts, 256, sorter);
        group.bench_function("lce-query", |b| {
            b.iter(|| chosen.windows(2).map(|pair| index.common_prefix(pair[0], pair[1])).max())
        });
    }
}
