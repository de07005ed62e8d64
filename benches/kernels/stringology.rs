//! `stringology-core`, with `memchr::memmem` beside its matcher.

use crate::{LEN, group, texts};
use criterion::Criterion;
use memchr::memmem;
use std::hint::black_box;
use stringology_core::{
    common_prefix, common_suffix, least_rotation, lyndon_factors, occurrences, runs,
    shortest_period,
};

pub(crate) fn bench(criterion: &mut Criterion) {
    for (name, text) in &texts() {
        let (text, copy) = (&text[..], &text.clone()[..]);
        let mut group = group(criterion, &format!("stringology-core/{name}"));
        let mut scan = |name: &str, kernel: &dyn Fn(&[u8]) -> usize| {
            group.bench_function(name, |b| b.iter(|| kernel(black_box(text))));
        };
        scan("common_prefix", &|text| common_prefix(text, copy));
        scan("common_suffix", &|text| common_suffix(text, copy));
        scan("runs", &|text| runs(text, 300, 100).count());
        scan("lyndon_factors", &|text| lyndon_factors(text).count());
        scan("least_rotation", &|text| least_rotation(text));
        scan("shortest_period", &|text| shortest_period(text).unwrap_or(0));

        for len in [32, 4096] {
            // `memmem` skips overlapping occurrences, so the jobs are equal only for a pattern that
            // has none. This one is a cut of the text with one symbol changed, and does not occur.
            let mut pattern = text[LEN / 2..][..len].to_vec();
            let absent = (0..).find(|&symbol| {
                pattern[len / 2] = symbol;
                memmem::find(text, &pattern).is_none()
            });
            assert!(absent.is_some() && occurrences(&pattern[..], text).next().is_none());
            scan(&format!("find-{len}/ours"), &|text| occurrences(&pattern[..], text).count());
            scan(&format!("find-{len}/memmem"), &|text| memmem::find_iter(text, &pattern).count());
        }
    }
}
