//! Opens two files and says how they were read: `cargo run --example describe -- A B [STRANDS]`.

use std::env;
use std::process::ExitCode;

use lcs_input::{Error, Options, Source};

fn describe(a: Source, b: Source, strands: &str) -> Result<(), Error> {
    let pair = Options::new().strands(strands.parse()?).threads(2).open(a, b)?;
    for input in [pair.a(), pair.b()] {
        println!("{}: {}, {} {}s", input.name(), input.format(), input.len(), pair.unit());
        for record in input.records().take(3) {
            println!("  record \"{}\" of length {}", record.id().escape_ascii(), record.len());
        }
    }
    pair.notes().iter().for_each(|note| println!("note: {note}"));
    Ok(())
}

fn main() -> ExitCode {
    let mut arguments = env::args().skip(1);
    let [a, b] = [">chr1\nGATT\nACA\n", "TTACA"].map(|sample| {
        arguments.next().map_or_else(|| Source::bytes("sample", sample), Source::argument)
    });
    match describe(a, b, arguments.next().as_deref().unwrap_or("forward")) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
