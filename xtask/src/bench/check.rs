//! Reads a contender's output and confirms it on the inputs.

use super::contender::{Contender, MIB};
use super::question::Question;
use crate::data::Files;
use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

/// What the manual allows beyond the budget, for stacks and the command's buffers.
const OUTSIDE_BUDGET: u64 = 16 * MIB;

#[derive(Deserialize)]
struct Printed {
    length: u64,
    a: Option<Range<u64>>,
    b: Option<Range<u64>>,
}

#[derive(Deserialize)]
struct Length {
    length: u64,
}

/// The length or the number of matches that `contender` gave, which must be the same for all.
pub(super) fn answer(contender: Contender, files: &Files, stdout: &str) -> Result<Option<u64>> {
    use Contender::*;
    Ok(Some(match contender {
        Read | ReadA | Index { .. } => return Ok(None),
        Baseline { .. } | LibraryCall | TextbookCall => stdout.trim().parse()?,
        Ask { question: Question::Repeat | Question::Common(_), .. } => {
            serde_json::from_str::<Length>(stdout)?.length
        }
        EMem | Mummer | MummerUnique | Ask { question: Question::Unique, .. } => {
            stdout.lines().filter(|line| !line.is_empty() && !line.starts_with('>')).count() as u64
        }
        Python(_) => stdout.split_whitespace().nth(1).context("no answer")?.parse()?,
        AllMatches | Ask { .. } => stdout.lines().skip(1).count() as u64,
        Lcs { .. } => {
            let Printed { length, a, b } = serde_json::from_str(stdout)?;
            let [a, b] = [(&files.raw[0], a), (&files.raw[1], b)]
                .map(|(path, range)| excerpt(path, range.unwrap_or_default()));
            let (a, b) = (a?, b?);
            ensure!(
                a.len() as u64 == length && a == b,
                "the offsets hold no match of {length} bytes"
            );
            length
        }
    }))
}

fn excerpt(path: &Path, range: Range<u64>) -> Result<Vec<u8>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    file.seek(SeekFrom::Start(range.start))?;
    file.take(range.end.saturating_sub(range.start)).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The peak heap that `contender` reported, which must be within its budget.
pub(super) fn heap(contender: Contender, stderr: &str) -> Result<Option<u64>> {
    let reported =
        stderr.lines().find_map(|line| line.strip_prefix("peak bytes:")?.trim().parse().ok());
    let Some(budget) = contender.budget() else { return Ok(reported) };
    let peak = reported.context("the statistics lack the peak bytes")?;
    ensure!(peak <= budget, "a peak of {peak} bytes breaks the budget of {budget}");
    Ok(reported)
}

/// Holds the kernel's figure against the budget. The reported heap cannot show an overrun by a search
/// that charges its whole budget at the start.
pub(super) fn anonymous(contender: Contender, peak: Option<u64>) -> Result<()> {
    let Some((peak, budget)) = peak.zip(contender.budget()) else { return Ok(()) };
    ensure!(
        peak <= budget + OUTSIDE_BUDGET,
        "{peak} bytes of anonymous memory break the budget of {budget}"
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::contender::Engine;

    #[test]
    fn only_true_matches_pass() {
        let folder = tempfile::tempdir().unwrap();
        let raw = ["banana", "ananas"].map(|text| {
            let path = folder.path().join(text);
            std::fs::write(&path, text).unwrap();
            path
        });
        let files = Files { raw, fasta: None, more: Vec::new() };
        let claim = |length: u64, a: u64, b: u64| {
            let side = |start| serde_json::json!({"start": start, "end": start + length});
            let json = serde_json::json!({"length": length, "a": side(a), "b": side(b)});
            answer(Engine::Auto.usual(), &files, &json.to_string()).ok().flatten()
        };
        assert_eq!([claim(5, 1, 0), claim(5, 0, 0), claim(2, 6, 6)], [Some(5), None, None]);
    }

    #[test]
    fn headers_and_blank_lines_are_not_matches() {
        let files = Files { raw: Default::default(), fasta: None, more: Vec::new() };
        let output = "> b\n a 1 1 100\n\n> b Reverse\n a 7 200 120\n";
        assert_eq!(answer(Contender::EMem, &files, output).unwrap(), Some(2));
    }

    #[test]
    fn a_broken_budget_fails() {
        let contender = Engine::Auto.within(Some(100));
        assert_eq!(heap(contender, "rounds: 3\npeak bytes: 100\n").unwrap(), Some(100));
        assert!(heap(contender, "peak bytes: 101\n").is_err());
        assert!(anonymous(contender, Some(100 + OUTSIDE_BUDGET)).is_ok());
        assert!(anonymous(contender, Some(101 + OUTSIDE_BUDGET)).is_err());
    }
}
