//! The cache of input files. A pair is generated or fetched the first time that it is needed.

use super::pair::{Pair, Source};
use super::{generated, source_tree};
use crate::workspace;
use anyhow::{Context, Result};
use std::fs;
use std::path::{self, Path, PathBuf};
use test_strings::Rng;

/// The absolute paths of a pair's files.
#[derive(Clone)]
pub(crate) struct Files {
    /// Both sides; for genomes, just the letters A, C, G and T.
    pub(crate) raw: [PathBuf; 2],
    /// For genomes, both sides as FASTA.
    pub(crate) fasta: Option<[PathBuf; 2]>,
    /// Further files that some questions take.
    pub(crate) more: Vec<PathBuf>,
}

impl Files {
    /// The same files with the two sides exchanged.
    pub(crate) fn swapped(&self) -> Self {
        let swap = |[a, b]: &[PathBuf; 2]| [b.clone(), a.clone()];
        Self { raw: swap(&self.raw), fasta: self.fasta.as_ref().map(swap), more: self.more.clone() }
    }
}

/// The folder that caches the pairs.
#[derive(clap::Args)]
pub(crate) struct Store {
    /// Where the inputs are cached; files already there are kept [default: target/data]
    #[arg(long = "data", value_name = "DIR")]
    folder: Option<PathBuf>,
}

impl Store {
    /// The files of `pair`. Those that are missing are written first.
    pub(crate) fn files(&self, pair: &Pair) -> Result<Files> {
        let folder = self.folder.clone().unwrap_or_else(|| workspace::target().join("data"));
        let folder = path::absolute(folder)?;
        let paths =
            |suffix| ["a", "b"].map(|side| folder.join(format!("{}.{side}{suffix}", pair.name)));
        let more = pair.more().into_iter().map(|end| folder.join(format!("{}.{end}", pair.name)));
        let files = Files {
            raw: paths(""),
            fasta: pair.is_genome().then(|| paths(".fa")),
            more: more.collect(),
        };
        if files
            .raw
            .iter()
            .chain(files.fasta.iter().flatten())
            .chain(&files.more)
            .all(|path| path.exists())
        {
            return Ok(files);
        }

        eprintln!("preparing {}", pair.name);
        fs::create_dir_all(&folder).with_context(|| format!("cannot create {folder:?}"))?;
        let packages = folder.join("packages");
        let sides = match &pair.source {
            Source::Generated(generate) => generate(&mut Rng::new(1)),
            Source::Files([a, b]) | Source::Genomes([a, b]) => {
                [a.read(&packages)?, b.read(&packages)?]
            }
            Source::Halves(file) => halves(&file.read(&packages)?),
            Source::Archives([a, b]) => {
                let b = b.read(&packages)?;
                write_if_missing(&files.more[0], &b[b.len() / 2..][..1_000_000])?;
                [a.read(&packages)?, b]
            }
            Source::Trees([a, b]) => {
                let ([a, lines], [b, _]) = (
                    source_tree::cut(&a.read(&packages)?)?,
                    source_tree::cut(&b.read(&packages)?)?,
                );
                write_if_missing(&files.more[0], &lines)?;
                [a, b]
            }
            Source::Strains(strains) => {
                for (strain, path) in strains.iter().zip(&files.more) {
                    write_if_missing(path, &bases(&strain.read(&packages)?))?;
                }
                [fs::read(&files.more[0])?, fs::read(&files.more[1])?]
            }
        };
        for (side, content) in sides.iter().enumerate() {
            if let Some(fasta) = &files.fasta {
                write_if_missing(&fasta[side], content)?;
                write_if_missing(&files.raw[side], &bases(content))?;
            } else {
                write_if_missing(&files.raw[side], content)?;
            }
        }
        Ok(files)
    }
}

fn write_if_missing(path: &Path, content: &[u8]) -> Result<()> {
    if path.exists() {
        return Ok(());
    }
    let partial = path.with_added_extension("partial");
    fs::write(&partial, content)
        .and_then(|()| fs::rename(&partial, path))
        .with_context(|| format!("cannot write {path:?}"))
}

fn sequence_lines(fasta: &[u8]) -> impl Iterator<Item = &[u8]> {
    fasta.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.starts_with(b">"))
}

fn bases(fasta: &[u8]) -> Vec<u8> {
    let letters = sequence_lines(fasta).flatten().map(u8::to_ascii_uppercase);
    letters.filter(|letter| generated::DNA.contains(letter)).collect()
}

fn halves(fasta: &[u8]) -> generated::Sides {
    let lines: Vec<_> = sequence_lines(fasta).collect();
    let (left, right) = lines.split_at(lines.len() / 2);
    [(">left\n", left), (">right\n", right)]
        .map(|(header, lines)| [header.as_bytes(), &lines.concat()].concat())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::catalogue::catalogue;

    #[test]
    fn fasta_is_halved_by_lines_and_reduced_to_bases() {
        let [left, right] = halves(b">ACGT\nacNg\nTT\nCC\n");
        assert_eq!(left, b">left\nacNg\n");
        assert_eq!((bases(&left), bases(&right)), (b"ACG".to_vec(), b"TTCC".to_vec()));
    }

    #[test]
    fn existing_files_are_kept_and_missing_ones_written() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("short-dna.a"), "mine").unwrap();
        let pair = catalogue().into_iter().find(|pair| pair.name == "short-dna").unwrap();
        let files = Store { folder: Some(folder.path().into()) }.files(&pair).unwrap();
        assert_eq!(files.raw.map(|path| fs::read(path).unwrap().len()), [4, 100]);
    }
}
