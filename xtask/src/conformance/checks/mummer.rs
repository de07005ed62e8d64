//! The `lcs` command against MUMmer 3.23, on real genomes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, anyhow, bail, ensure};

use crate::conformance::failure::Skipped;
use crate::conformance::options::Options;
use crate::{data, workspace};

/// MUMmer's flag for a kind of match, our flags for it, and the minimum length.
pub(crate) type Kind = (&'static str, &'static [&'static str], &'static str);

pub(crate) const MAXIMAL: Kind = ("-maxmatch", &[], "100");
pub(crate) const UNIQUE_IN_A: Kind = ("-mumreference", &["--only", "unique-in-a"], "20");
pub(crate) const UNIQUE: Kind = ("-mum", &["--only", "unique"], "20");

/// Each header with its lines, sorted because MUMmer promises no order within a block.
type Blocks<'a> = Vec<(&'a str, Vec<&'a str>)>;

/// The FASTA files of a pair.
pub(super) fn genomes(options: &Options, name: &str) -> Result<[PathBuf; 2]> {
    if !options.full {
        bail!(Skipped("needs --full".into()));
    }
    let pair = data::catalogue().into_iter().find(|pair| pair.name == name);
    let files = options.store.files(&pair.context("no such pair")?);
    let files = files.map_err(|error| anyhow!(Skipped(format!("no data: {error:#}"))))?;
    files.fasta.context("not a pair of genomes")
}

/// What `lcs --all` prints for both strands.
pub(super) fn lcs(files: &[PathBuf; 2], flags: &[&str]) -> Result<String> {
    let mut lcs = Command::new(workspace::build_release("lcs-cli")?.join("lcs"));
    lcs.args(files).args(["--all", "--strand", "both", "--memory", "64MiB"]).args(flags);
    Ok(String::from_utf8(workspace::output_of(&mut lcs)?)?)
}

/// `known` is the number of matches and the longest length, where other tools confirm them.
pub(crate) fn agrees(
    options: &Options,
    name: &str,
    kind: Kind,
    known: Option<[usize; 2]>,
) -> Result<String> {
    let (fasta, (flag, ours, min_length)) = (genomes(options, name)?, kind);
    let expected =
        mummer_output(&fasta, kind, &fasta[0].with_file_name(format!("{name}.mummer{flag}")))?;
    let found = lcs(&fasta, &[ours, &["--mummer", "--min-length", min_length]].concat())?;

    let found = blocks(&found)?;
    compare(&found, &blocks(&expected)?)?;
    let lines = found.iter().flat_map(|(_, lines)| lines);
    let lengths = lines.map(|line| line.rsplit(' ').next().unwrap_or(line).parse());
    let lengths: Vec<usize> = lengths.collect::<Result<_, _>>()?;
    let (count, longest) = (lengths.len(), lengths.into_iter().max().context("no matches")?);
    let figure = format!("{} headers, {count} matches, longest {longest}", found.len());
    ensure!(known.is_none_or(|known| known == [count, longest]), "{figure}; expected {known:?}");
    Ok(figure)
}

/// MUMmer takes up to a minute, so its output is kept in `cache` until an input changes.
fn mummer_output(
    fasta: &[PathBuf; 2],
    (flag, _, min_length): Kind,
    cache: &Path,
) -> Result<String> {
    let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
    if fasta.iter().all(|input| modified(input) <= modified(cache)) {
        return fs::read_to_string(cache).with_context(|| format!("cannot read {cache:?}"));
    }
    if !workspace::is_installed("mummer") {
        bail!(Skipped("mummer is not installed; Debian's package is `mummer`".into()));
    }
    let mut mummer = Command::new("mummer");
    mummer.args([flag, "-n", "-b", "-c", "-F", "-l", min_length]).args(fasta);
    let output = mummer.stderr(Stdio::null()).output().context("cannot start mummer")?;
    ensure!(output.status.success(), "mummer ended with {}", output.status);
    let partial = cache.with_added_extension("partial");
    fs::write(&partial, &output.stdout)
        .and_then(|()| fs::rename(&partial, cache))
        .with_context(|| format!("cannot write {cache:?}"))?;
    Ok(String::from_utf8(output.stdout)?)
}

fn blocks(output: &str) -> Result<Blocks<'_>> {
    let mut blocks = Blocks::new();
    for line in output.lines() {
        if line.starts_with('>') {
            blocks.push((line, Vec::new()));
        } else {
            blocks.last_mut().context("a match before the first header")?.1.push(line);
        }
    }
    blocks.iter_mut().for_each(|(_, lines)| lines.sort_unstable());
    Ok(blocks)
}

fn compare(found: &Blocks, expected: &Blocks) -> Result<()> {
    for ((header, ours), (their_header, theirs)) in found.iter().zip(expected) {
        ensure!(header == their_header, "header {header:?}, where MUMmer has {their_header:?}");
        let equal = ours.iter().zip(theirs).take_while(|(x, y)| x == y).count();
        let (ours, theirs) = (ours.get(equal), theirs.get(equal));
        ensure!(ours == theirs, "under {header:?}: {ours:?}, where MUMmer has {theirs:?}");
    }
    let (ours, theirs) = (found.len(), expected.len());
    ensure!(ours == theirs, "{ours} headers, where MUMmer has {theirs}");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_order_within_a_block_is_free() {
        let expected = blocks("> q\n 1\n 2\n> q Reverse\n").unwrap();
        let agrees = |output| compare(&blocks(output).unwrap(), &expected).is_ok();
        assert!(agrees("> q\n 2\n 1\n> q Reverse\n"));
        assert!(!agrees("> q\n 1\n> q Reverse\n 2\n"));
        assert!(!agrees("> q\n 1\n 2\n 2\n> q Reverse\n"));
        assert!(!agrees("> q\n 1\n 2\n"));
    }
}
