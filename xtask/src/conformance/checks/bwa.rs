//! Super-maximal matches against `bwa fastmap`.

use std::fs;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

use super::mummer::{genomes, lcs};
use crate::conformance::failure::Skipped;
use crate::conformance::options::Options;
use crate::workspace;

const MIN_LENGTH: &str = "20";
/// `bwa` takes the query as reads, and is slow on long ones.
const READ_LEN: usize = 20_000;

/// The pair must have one record a side and no unknown bases, for which `bwa` would invent some.
pub(crate) fn agrees(options: &Options, name: &str) -> Result<String> {
    let [reference, query] = genomes(options, name)?;
    if !workspace::is_installed("bwa") {
        bail!(Skipped("bwa is not installed; Debian's package is `bwa`".into()));
    }
    let folder = tempfile::tempdir()?;
    let (index, reads) = (folder.path().join("index"), folder.path().join("reads.fa"));
    let bases: String = fs::read_to_string(query)?.lines().skip(1).collect();
    let records = bases
        .as_bytes()
        .chunks(READ_LEN)
        .zip(0..)
        .map(|(read, index)| [format!(">{index}\n").as_bytes(), read, b"\n"].concat());
    fs::write(&reads, records.collect::<Vec<_>>().concat())?;

    let bwa = |command: &mut Command| {
        let output = command.stderr(Stdio::null()).output().context("cannot start bwa")?;
        ensure!(output.status.success(), "bwa ended with {}", output.status);
        Ok(String::from_utf8(output.stdout)?)
    };
    bwa(Command::new("bwa").args(["index", "-p"]).args([&index, &reference]))?;
    let theirs =
        bwa(Command::new("bwa").args(["fastmap", "-l", MIN_LENGTH]).args([&index, &reads]))?;
    let (mut read, mut expected) = ("", Vec::new());
    for line in theirs.lines() {
        match line.split('\t').collect::<Vec<_>>()[..] {
            ["SQ", name, ..] => read = name,
            ["EM", start, end, ..] => expected.push([read, start, end]),
            _ => {}
        }
    }

    let ours = lcs(&[reference, reads], &["--only", "super", "--min-length", MIN_LENGTH])?;
    let rows = ours.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>());
    let found: Vec<_> = rows.map(|row| [row[7], row[3], row[4]]).collect();
    let equal = found.iter().zip(&expected).take_while(|(x, y)| x == y).count();
    ensure!(found == expected, "{:?}, where bwa has {:?}", found.get(equal), expected.get(equal));
    Ok(format!("{} intervals", found.len()))
}
