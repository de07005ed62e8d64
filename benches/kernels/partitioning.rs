//! `partitioning-sets`: both constructions, for a short and a long span.

use crate::{group, texts};
use criterion::Criterion;
use partitioning_sets::{Deterministic, LasVegas, PartitioningSet};

pub(crate) fn bench(criterion: &mut Criterion) {
    for (name, text) in &texts() {
        let mut group = group(criterion, &format!("partitioning-sets/{name}"));
        for span in [200, 20_000] {
            let (seeded, fixed) = (LasVegas::for_span(span, 1), Deterministic::for_span(span));
            group.bench_function(format!("las-vegas/{span}"), |b| {
                b.iter(|| seeded.positions(&text[..]))
            });
            group.bench_function(format!("deterministic/{span}"), |b| {
                b.iter(|| fixed.positions(&text[..]))
            });
        }
    }
}
