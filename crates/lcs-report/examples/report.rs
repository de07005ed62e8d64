//! Writes a page on what a corpus holds of a test: `cargo run --example report -- corpus test > page.html`.

use lcs_report::Report;
use lcs_report::lcs_jobs::{Error, Job};

fn main() -> Result<(), Error> {
    let [corpus, test] = [1, 2].map(|index| std::env::args_os().nth(index));
    let Some((corpus, test)) = corpus.zip(test) else {
        println!("usage: report CORPUS TEST");
        return Ok(());
    };
    let job = Job::new().min_length(50).longest(true);
    let stretches = job.overlap([corpus], [test])?;
    let mut report = Report::new(&stretches, "report CORPUS TEST");
    let summary = stretches.run(&mut report)?;
    print!("{}", report.page(&summary, |note| note.to_string()));
    Ok(())
}
