//! `repeat-call A B library|textbook CALLS` solves one pair many times and prints the length.

use anyhow::{Context, Result, bail};
use std::{fs, hint::black_box};

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [a, b, method, calls] = &arguments[..] else { bail!("expected A B METHOD CALLS") };
    let solve: fn(&[u8], &[u8]) -> usize = match method.as_str() {
        "library" => |a, b| lcs_tradeoff::longest_common_substring(a, b).map_or(0, |m| m.len),
        "textbook" => lcs_benches::textbook::longest_common_length,
        _ => bail!("METHOD must be library or textbook"),
    };
    let read = |path| fs::read(path).with_context(|| format!("cannot read {path:?}"));
    let (a, b) = (read(a)?, read(b)?);
    let lengths = (0..calls.parse::<u32>()?).map(|_| solve(black_box(&a), black_box(&b)));
    println!("{}", lengths.max().context("CALLS must be positive")?);
    Ok(())
}
