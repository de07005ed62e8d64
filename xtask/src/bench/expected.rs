//! The right answer to each question. A suffix array computes it once, and it is kept beside the data.

use super::contender::paths;
use super::machine;
use super::question::Question;
use crate::data::Files;
use crate::workspace::output_of;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::{fs, process::Command};

/// The most that `answer` holds for each byte of input: the text and three 32-bit arrays.
const BYTES_PER_SYMBOL: u64 = 13;
/// The memory that the benchmark needs anyway.
const ASSUMED_MEMORY: u64 = 8 << 30;

/// The places that answer `question`, as `answer` prints them. There are none to be had if only
/// MUMmer answers it, or if the suffix array would not fit in memory.
pub(super) fn places(
    programs: &Path,
    question: Question,
    pair: &str,
    files: &Files,
) -> Result<Option<Vec<String>>> {
    let Some((name, number, words)) = question.for_suffix_array() else { return Ok(None) };
    let inputs: Vec<PathBuf> =
        words.split(' ').filter_map(|word| paths(word, files)).flatten().collect();
    let title = question.to_string().replace(' ', "-");
    let cache = files.raw[0].with_file_name(format!("{pair}.{title}.expected"));

    let modified = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
    if inputs.iter().any(|input| modified(input) > modified(&cache)) {
        let bytes = inputs.iter().map(|path| Ok(path.metadata()?.len())).sum::<Result<u64>>()?;
        if bytes * BYTES_PER_SYMBOL
            > machine::memory("MemAvailable").unwrap_or(0).max(ASSUMED_MEMORY)
        {
            println!("note: too little memory to compute the answer to {question} on {pair}");
            return Ok(None);
        }
        eprintln!("preparing the answer to {question} on {pair}");
        let mut answer = Command::new(programs.join("answer"));
        let printed = output_of(answer.arg(name).arg(number.to_string()).args(&inputs))?;
        let partial = cache.with_added_extension("partial");
        fs::write(&partial, printed)
            .and_then(|()| fs::rename(&partial, &cache))
            .with_context(|| format!("cannot write {cache:?}"))?;
    }
    let text = fs::read_to_string(&cache).with_context(|| format!("cannot read {cache:?}"))?;
    Ok(Some(text.lines().map(String::from).collect()))
}
