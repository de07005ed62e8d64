//! `lcs-input`: decoding each textual format.

use crate::{LEN, group};
use criterion::{BatchSize, Criterion};
use lcs_input::{Options, Source};
use test_strings::Rng;

pub(crate) fn bench(criterion: &mut Criterion) {
    let mut rng = Rng::new(4);
    let line: String = (0..60).map(|_| ['A', 'C', 'G', 'T'][rng.below(4)]).collect();
    let repeated = |unit: &str| unit.repeat(LEN / 2 / unit.len());
    let files = [
        ("genome.fasta", format!(">one\n{}", repeated(&format!("{line}\n")))),
        ("reads.fastq", repeated(&format!("@read\n{line}\n+\n{}\n", "I".repeat(line.len())))),
        ("ascii.txt", repeated("The same words, over and over again.\n")),
        ("greek-crlf.txt", repeated("Οι ίδιες λέξεις, ξανά και ξανά.\r\n")),
    ];
    let mut group = group(criterion, "lcs-input");
    for (name, content) in files {
        let sources = || [0, 1].map(|_| Source::bytes(name, content.clone()));
        let open = |[a, b]: [Source; 2]| Options::new().threads(1).open(a, b).unwrap();
        group.bench_function(name, |b| b.iter_batched(sources, open, BatchSize::LargeInput));
    }
}
