//! Each crate's kernels: `cargo bench -p lcs-benches --bench kernels -- [FILTER]`.

mod families;
mod input;
mod partitioning;
mod search;
mod sorting;
mod stringology;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, Throughput};
use std::{collections::HashSet, iter, time::Duration};
use test_strings::{Rng, fibonacci, mixed_runs, random};

/// The length of each text.
const LEN: usize = 1 << 20;

/// One ordinary text and two repetitive ones.
fn texts() -> [(&'static str, Vec<u8>); 3] {
    let rng = &mut Rng::new(1);
    [
        ("dna", random(rng, LEN, 4)),
        ("fibonacci", fibonacci(LEN)),
        ("runs", mixed_runs(rng, LEN, 5000)),
    ]
}

/// `count` distinct positions of a text, at random.
fn positions(count: usize) -> Vec<usize> {
    let mut rng = Rng::new(2);
    let mut seen = HashSet::new();
    iter::repeat_with(|| rng.below(LEN))
        .filter(|&position| seen.insert(position))
        .take(count)
        .collect()
}

/// A group whose benchmarks each take in [`LEN`] bytes.
fn group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Bytes(LEN as u64));
    group
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    stringology::bench(&mut criterion);
    partitioning::bench(&mut criterion);
    sorting::bench(&mut criterion);
    families::bench(&mut criterion);
    search::bench(&mut criterion);
    input::bench(&mut criterion);
    criterion.final_summary();
}
