//! `index THREADS FILE...` builds the suffix array and the PLCP array of the joined files, and no more.

use anyhow::Context;
use lcs_benches::suffix_array::{BYTES_PER_SYMBOL, with_arrays};
use std::{env, fs::File, hint::black_box, io::Read};

fn main() -> anyhow::Result<()> {
    let mut arguments = env::args().skip(1);
    let threads = arguments.next().context("expected the arguments THREADS FILE...")?.parse()?;
    let mut text = Vec::new();
    for path in arguments {
        File::open(&path).and_then(|mut file| file.read_to_end(&mut text)).context(path)?;
    }
    with_arrays(&text, threads, |suffixes, plcp| black_box(suffixes.len() + plcp.len()))?;
    eprintln!("peak bytes: {}", text.len() * BYTES_PER_SYMBOL);
    Ok(())
}
