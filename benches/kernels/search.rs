//! `lcs-tradeoff`: whole searches on one thread, beside the suffix array and the dynamic programme.

use crate::{LEN, group, texts};
use criterion::Criterion;
use lcs_benches::{suffix_array, textbook};
use lcs_tradeoff::{Engine, Search, longest_common_substring};
use std::{hint::black_box, num::NonZeroU16};
use test_strings::{Rng, mutated};

pub(crate) fn bench(criterion: &mut Criterion) {
    for (name, text) in &texts() {
        let original = &text[..LEN / 2];
        let edited = mutated(&mut Rng::new(3), original.to_vec(), 1000, 4);
        let joined = [original, &edited].concat();
        let by_suffix_array =
            || suffix_array::longest_common_length(&joined, LEN / 2, NonZeroU16::MIN).unwrap();

        let mut large = group(criterion, &format!("lcs-tradeoff/{name}"));
        large.bench_function("libsais", |b| b.iter(by_suffix_array));
        for engine in
            [Engine::Auto, Engine::LasVegas, Engine::Deterministic, Engine::DifferenceCover]
        {
            let search = Search::new().engine(engine).threads(1);
            let length = || search.longest(original, &edited).best.map_or(0, |found| found.len);
            large.bench_function(engine.to_string(), |b| {
                assert_eq!(length(), by_suffix_array());
                b.iter(length)
            });
        }
        large.finish();

        let (x, y) = (&text[..100], &text[LEN - 100..]);
        let mut short = criterion.benchmark_group(format!("lcs-tradeoff/{name}/100-bytes"));
        short.bench_function("ours", |b| b.iter(|| longest_common_substring(black_box(x), y)));
        short.bench_function("textbook", |b| {
            b.iter(|| textbook::longest_common_length(black_box(x), y))
        });
    }
}
