//! Reads the places that a contender lists, and compares them with the right ones.

use super::contender::Contender;
use super::question::Question;
use crate::data::Files;
use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use std::{fs, ops::Range, path::PathBuf};

#[derive(Deserialize)]
struct Place {
    file: PathBuf,
    start: usize,
    end: usize,
}

#[derive(Deserialize)]
struct Repeat {
    a: Place,
    b: Place,
}

#[derive(Deserialize)]
struct Common {
    places: Vec<Place>,
}

/// The places in `stdout`, in the form of the [expected](super::expected) ones, if `contender` answers
/// a question.
pub(super) fn read(
    contender: Contender,
    files: &Files,
    stdout: &str,
) -> Result<Option<Vec<String>>> {
    use Question::*;
    let question = match contender {
        Contender::Ask { question, .. } => question,
        Contender::MummerUnique => Unique,
        _ => return Ok(None),
    };
    let places: Vec<(usize, Range<usize>)> = match question {
        Unique => return Ok(Some(mummer_lines(stdout))),
        Dedup(_) | Overlap(_) | ShortReference | ShortQuery => {
            let document = usize::from(!matches!(question, Dedup(_)));
            let rows = columns(stdout, ["start", "end"])?;
            rows.into_iter().map(|[start, end]| (document, start..end)).collect()
        }
        Clean => {
            let rows = columns(stdout, ["document", "start", "end"])?;
            rows.into_iter().map(|[document, start, end]| (document, start..end)).collect()
        }
        Repeat => {
            let self::Repeat { a, b } = serde_json::from_str(stdout)?;
            vec![(0, a.start..a.end), (0, b.start..b.end)]
        }
        Common(_) => {
            let numbered = |Place { file, start, end }| {
                let document = files.more.iter().position(|input| *input == file);
                Ok((document.with_context(|| format!("{file:?} is no input"))?, start..end))
            };
            let self::Common { places } = serde_json::from_str(stdout)?;
            places.into_iter().map(numbered).collect::<Result<_>>()?
        }
        // A may hold a match in several places, so that side is checked by its bytes.
        Super(_) | Top => {
            let (a, b) = (fs::read(&files.raw[0])?, fs::read(&files.raw[1])?);
            let confirmed = |[a_start, a_end, start, end]: [usize; 4]| {
                let is_match = a.get(a_start..a_end) == b.get(start..end);
                ensure!(is_match, "{a_start}..{a_end} of A differs from {start}..{end} of B");
                Ok((1, start..end))
            };
            let rows = columns(stdout, ["a_start", "a_end", "b_start", "b_end"])?;
            rows.into_iter().map(confirmed).collect::<Result<_>>()?
        }
    };
    let line = |(document, Range { start, end })| format!("{document} {start} {end}");
    Ok(Some(places.into_iter().map(line).collect()))
}

/// Fails at the first difference.
pub(super) fn compare(found: &[String], expected: &[String]) -> Result<()> {
    let equal = found.iter().zip(expected).take_while(|(x, y)| x == y).count();
    let [found, expected] =
        [found, expected].map(|places| places.get(equal).map_or("missing", String::as_str));
    ensure!(found == expected, "place {} is {found}, but should be {expected}", equal + 1);
    Ok(())
}

/// The numbers under these headings, for each row of TSV.
fn columns<const N: usize>(tsv: &str, names: [&str; N]) -> Result<Vec<[usize; N]>> {
    let mut lines = tsv.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let header = lines.next().unwrap_or_default();
    let indices = names.map(|name| header.iter().position(|&heading| heading == name));
    let row = |cells: Vec<&str>| {
        let mut numbers = [0; N];
        for ((number, index), name) in numbers.iter_mut().zip(indices).zip(names) {
            let cell = index.and_then(|index| cells.get(index));
            *number = cell.with_context(|| format!("a row has no {name}"))?.parse()?;
        }
        Ok(numbers)
    };
    lines.map(row).collect()
}

/// Each match with its header. They are sorted, since their order is not promised.
fn mummer_lines(output: &str) -> Vec<String> {
    let (mut header, mut lines) = ("", Vec::new());
    for line in output.lines() {
        if line.starts_with('>') {
            header = line;
        } else {
            lines.push(format!("{header}{line}"));
        }
    }
    lines.sort_unstable();
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passes(question: Question, stdout: &str, expected: &[&str]) -> bool {
        let folder = tempfile::tempdir().unwrap();
        let raw = ["banana", "ananas"].map(|text| {
            let path = folder.path().join(text);
            fs::write(&path, text).unwrap();
            path
        });
        let files = Files { raw, fasta: None, more: vec!["x".into(), "y".into()] };
        let expected: Vec<_> = expected.iter().map(|&line| line.into()).collect();
        read(question.on(1), &files, stdout)
            .is_ok_and(|found| compare(&found.unwrap(), &expected).is_ok())
    }

    #[test]
    fn a_shifted_missing_or_extra_stretch_fails() {
        let dedup =
            |rows| passes(Question::Dedup(2), &format!("file\tstart\tend\n{rows}"), &["0 3 6"]);
        let outputs = ["a\t3\t6\n", "a\t2\t5\n", "", "a\t3\t6\na\t8\t10\n"];
        assert_eq!(outputs.map(dedup), [true, false, false, false]);
    }

    #[test]
    fn a_match_needs_its_range_in_b_and_its_bytes_in_a() {
        let top = |row| {
            passes(Question::Top, &format!("a_start\ta_end\tb_start\tb_end\n{row}"), &["1 0 3"])
        };
        let rows = ["1\t4\t0\t3", "3\t6\t0\t3", "0\t3\t0\t3", "1\t4\t2\t5"];
        assert_eq!(rows.map(top), [true, true, false, false]);
    }

    #[test]
    fn a_holder_is_known_by_its_file() {
        let common = |file| {
            let json = serde_json::json!({"places": [{"file": file, "start": 2, "end": 4}]});
            passes(Question::Common(2), &json.to_string(), &["1 2 4"])
        };
        assert_eq!(["y", "x", "z"].map(common), [true, false, false]);
    }

    #[test]
    fn unique_matches_may_move_only_under_their_header() {
        let unique = |output| passes(Question::Unique, output, &["> q 1", "> q 2"]);
        assert_eq!(["> q\n 2\n 1\n> r\n", "> q\n 1\n> r\n 2\n"].map(unique), [true, false]);
    }
}
