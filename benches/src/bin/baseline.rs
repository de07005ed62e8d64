//! `baseline A B THREADS` prints the length of the longest common substring, by suffix array.

use lcs_benches::suffix_array::{BYTES_PER_SYMBOL, longest_common_length};
use std::io::Read;

fn main() -> anyhow::Result<()> {
    let ([mut a, mut b], threads) = lcs_benches::arguments()?;
    let mut text = Vec::with_capacity((a.metadata()?.len() + b.metadata()?.len()).try_into()?);
    let split = a.read_to_end(&mut text)?;
    b.read_to_end(&mut text)?;
    println!("{}", longest_common_length(&text, split, threads)?);
    eprintln!("peak bytes: {}", text.len() * BYTES_PER_SYMBOL);
    Ok(())
}
