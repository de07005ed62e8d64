//! Pairs of input files, generated or taken from Debian's packages, and cached on disk.

mod catalogue;
mod debian;
mod few_substrings;
mod generated;
mod shapes;
mod source_tree;

pub(crate) use catalogue::catalogue;

use crate::workspace;
use anyhow::{Context, Result};
use debian::Packaged;
use std::fs;
use std::path::{self, Path, PathBuf};
use test_strings::Rng;

type Sides = [Vec<u8>; 2];

/// What a pair is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// Real data, and large random and Fibonacci strings.
    Corpus,
    /// A repetitive shape.
    Shape,
    /// A shape with few distinct substrings and a short answer.
    FewSubstrings,
    /// One of a series that differs only in the answer's length.
    Planted,
    /// `NAME-x1`, or `NAME-x10` with ten times its size and answer.
    Scaled,
    /// Random DNA of one of several sizes, each searched with an ample budget.
    Grown,
    /// Real data for the questions beyond the longest match.
    Documents,
    /// 100 bytes a side.
    Short,
}

/// The recipe for two inputs.
pub(crate) struct Pair {
    pub(crate) name: String,
    /// A few words of Markdown.
    pub(crate) about: String,
    pub(crate) kind: Kind,
    source: Source,
}

enum Source {
    Generated(Box<dyn Fn(&mut Rng) -> Sides>),
    Files([Packaged; 2]),
    /// Two FASTA files.
    Genomes([Packaged; 2]),
    /// A FASTA file with one record, cut in the middle.
    Halves(Packaged),
    /// Two archives of source trees. One more file holds 1 MB of the second.
    Archives([Packaged; 2]),
    /// Some files of those. One more file has the first side as JSON Lines.
    Trees([Packaged; 2]),
    /// The bases of each genome as one more file. The first two are also the sides.
    Strains(Vec<Packaged>),
}

impl Pair {
    /// Whether the data comes from Debian's packages, which not every machine can fetch.
    pub(crate) fn is_packaged(&self) -> bool {
        !matches!(self.source, Source::Generated(_))
    }

    /// The endings of the names of further files.
    fn more(&self) -> Vec<String> {
        match &self.source {
            Source::Archives(_) => vec!["short".into()],
            Source::Trees(_) => vec!["a.jsonl".into()],
            Source::Strains(strains) => (0..strains.len()).map(|index| index.to_string()).collect(),
            _ => Vec::new(),
        }
    }

    fn is_genome(&self) -> bool {
        matches!(self.source, Source::Genomes(_) | Source::Halves(_))
    }
}

/// The absolute paths of a pair's files.
pub(crate) struct Files {
    /// Both sides; for genomes, just the letters A, C, G and T.
    pub(crate) raw: [PathBuf; 2],
    /// For genomes, both sides as FASTA.
    pub(crate) fasta: Option<[PathBuf; 2]>,
    /// Further files that some questions take.
    pub(crate) more: Vec<PathBuf>,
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

fn halves(fasta: &[u8]) -> Sides {
    let lines: Vec<_> = sequence_lines(fasta).collect();
    let (left, right) = lines.split_at(lines.len() / 2);
    [(">left\n", left), (">right\n", right)]
        .map(|(header, lines)| [header.as_bytes(), &lines.concat()].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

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
