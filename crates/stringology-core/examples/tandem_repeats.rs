//! Lists the tandem repeats of a DNA string, each with its canonical motif.

use stringology_core::{occurrences, runs};

fn main() {
    let dna = &b"GATTACAGCAGCAGCAGCAGTTGACATATATATATATATGGCTGCAGCAGCAGCAT"[..];
    for run in runs(dna, 12, 4) {
        let motif = &dna[run.lyndon_root(dna)..][..run.period];
        let total = occurrences(motif, dna).count();
        println!("{}..{}: {}, {total} copies in all", run.start, run.end, motif.escape_ascii());
    }
}
