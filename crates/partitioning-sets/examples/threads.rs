//! Samples a file on all cores, one part each: `threads [FILE [SPAN]]`.
//! Without a file it samples its own executable.

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;
use std::{env, fs, thread};

use partitioning_sets::{Deterministic, LasVegas, PartitioningSet};

fn positions_in_parallel(set: &impl PartitioningSet, text: &[u8]) -> Vec<usize> {
    let threads = thread::available_parallelism().map_or(1, usize::from);
    let part_len = text.len().div_ceil(threads);
    let sample = |start: usize| {
        let mut positions = Vec::with_capacity(set.expected_len(part_len));
        set.for_each_position(text, start..start + part_len, |position| positions.push(position));
        positions
    };
    thread::scope(|scope| {
        let workers: Vec<_> =
            (0..threads).map(|i| scope.spawn(move || sample(i * part_len))).collect();
        workers
            .into_iter()
            .flat_map(|worker| worker.join().expect("sampling does not panic"))
            .collect()
    })
}

fn report(name: &str, set: &impl PartitioningSet, text: &[u8]) {
    let started = Instant::now();
    let positions = positions_in_parallel(set, text);
    let (elapsed, tau, delta) = (started.elapsed(), set.tau(), set.delta());
    println!("{name}: τ = {tau}, δ = {delta}, {} positions in {elapsed:.1?}", positions.len());
    assert_eq!(positions, set.positions(text), "the parts join up to the whole set");
}

fn run() -> Result<(), Box<dyn Error>> {
    let mut arguments = env::args_os().skip(1);
    let path = arguments.next().map_or_else(env::current_exe, |path| Ok(PathBuf::from(path)))?;
    let span = arguments.next().unwrap_or_else(|| "1000".into());
    let span = span.to_string_lossy().parse().map_err(|error| format!("span {span:?}: {error}"))?;
    let text = fs::read(&path).map_err(|error| format!("cannot read {path:?}: {error}"))?;
    report("Las Vegas", &LasVegas::for_span(span, 0), &text);
    report("deterministic", &Deterministic::for_span(span), &text);
    Ok(())
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
