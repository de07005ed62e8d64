//! Writes a folder of JSONL again without its repeats: `cargo run --example dedup -- shards clean`.

use lcs_jobs::{Cleaning, Error, Job, Keep};

fn main() -> Result<(), Error> {
    let [shards, clean] = [1, 2].map(|index| std::env::args_os().nth(index));
    let Some((shards, clean)) = shards.zip(clean) else {
        println!("usage: dedup SHARDS CLEAN");
        return Ok(());
    };
    let job = Job::new().min_length(200).output(clean, Cleaning::Cut);
    let summary = job.dedup([shards], Keep::First)?.for_each(|_| Ok::<_, Error>(()))?;
    summary.notes.iter().for_each(|note| eprintln!("{note}"));
    summary.tally.iter().for_each(|tally| println!("{tally}"));
    Ok(())
}
