//! `read-once A B THREADS` maps both files and prints the exclusive or of all their bytes.

use memmap2::Mmap;
use std::{fs::File, io, thread};

#[allow(unsafe_code)]
fn map(file: &File) -> io::Result<Mmap> {
    // SAFETY: nothing writes to the benchmark's files while it runs.
    unsafe { Mmap::map(file) }
}

fn main() -> anyhow::Result<()> {
    let ([a, b], threads) = lcs_benches::arguments()?;
    let (maps, threads) = ([map(&a)?, map(&b)?], usize::from(threads.get()));
    let read_share = |share: usize| {
        let parts = maps.iter().filter_map(|map| map.chunks(map.len() / threads + 1).nth(share));
        parts.fold(0, |sum, part| part.iter().fold(sum, |sum, byte| sum ^ byte))
    };
    let sum = thread::scope(|scope| {
        let others: Vec<_> = (1..threads).map(|i| scope.spawn(move || read_share(i))).collect();
        let own = read_share(0);
        others.into_iter().fold(own, |sum, other| sum ^ other.join().expect("a reader panicked"))
    });
    println!("{sum}");
    Ok(())
}
