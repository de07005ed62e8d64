//! Keeps ten million numbers in a heap of 256 KiB.

use lcs_store::{Error, Spool, Storage};

fn main() -> Result<(), Error> {
    let mut squares = Spool::new(&Storage::default());
    (0..10_000_000u64).try_for_each(|number| squares.push(number * number))?;
    println!("{:?}", squares.finish()?.items::<u64>().binary_search(&1_522_756));
    Ok(())
}
