//! The inputs that are meant to outgrow the memory. Each is written as it is made.

use anyhow::{Context, Result};
use std::fs::{self, File};
use std::io::{BufWriter, Read, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use test_strings::Rng;

const SHARDS: usize = 48;
const LONGEST_ROW: u64 = 200_000;
const BLOCK: u64 = 32 << 20;

/// Lets `write` make `path`, unless that exists.
fn once(path: &Path, write: impl FnOnce(&mut BufWriter<File>) -> Result<()>) -> Result<PathBuf> {
    if !path.exists() {
        eprintln!("preparing {}", path.display());
        let partial = path.with_added_extension("partial");
        let mut out = BufWriter::with_capacity(1 << 20, File::create(&partial)?);
        write(&mut out).with_context(|| format!("cannot write {path:?}"))?;
        out.into_inner()?.sync_all()?;
        fs::rename(partial, path)?;
    }
    Ok(path.to_owned())
}

/// The smaller UTF-8 files of both `archives`, shuffled into a folder of JSONL, and their text end to end.
pub(crate) fn shards(archives: &[PathBuf; 2]) -> Result<[PathBuf; 2]> {
    let folder = archives[0].with_file_name("shards");
    let raw = once(&folder.with_extension("raw"), |raw| {
        let (mut rows, mut rng) = (Vec::new(), Rng::new(1));
        for archive in archives {
            for entry in tar::Archive::new(File::open(archive)?).entries()? {
                let (mut entry, mut text) = (entry?, String::new());
                let is_wanted = entry.header().entry_type().is_file() && entry.size() < LONGEST_ROW;
                if is_wanted && entry.read_to_string(&mut text).is_ok() {
                    rows.push((
                        rng.bits(),
                        String::from_utf8_lossy(&entry.path_bytes()).into_owned(),
                        text,
                    ));
                }
            }
        }
        rows.sort_unstable();
        fs::create_dir_all(&folder)?;
        for (shard, rows) in rows.chunks(rows.len().div_ceil(SHARDS)).enumerate() {
            let mut lines = Vec::new();
            for (_, id, text) in rows {
                serde_json::to_writer(&mut lines, &serde_json::json!({"id": id, "text": text}))?;
                lines.push(b'\n');
                raw.write_all(text.as_bytes())?;
            }
            fs::write(folder.join(format!("{shard:02}.jsonl")), lines)?;
        }
        Ok(())
    })?;
    Ok([folder, raw])
}

fn write_row(out: &mut impl Write, text: &str) -> Result<()> {
    Ok(writeln!(out, "{}", serde_json::json!({ "text": text }))?)
}

/// A benchmark to check the shards against: 50,000 passages of 40 words from `english`, and 500 from
/// their `raw` text.
pub(crate) fn passages(english: &Path, raw: &Path) -> Result<PathBuf> {
    const WORDS: usize = 40;
    once(&raw.with_file_name("passages.jsonl"), |out| {
        for (path, count) in [(english, 50_000), (raw, 500)] {
            let text = fs::read(path)?;
            for part in text.chunks(text.len() / count).take(count) {
                let words = part.split_inclusive(u8::is_ascii_whitespace).skip(1);
                let mut seen = 0;
                let words = words.take_while(|word| {
                    seen += usize::from(word.len() > 1);
                    seen <= WORDS
                });
                write_row(out, &String::from_utf8_lossy(&Vec::from_iter(words).concat()))?;
            }
        }
        Ok(())
    })
}

/// So many `millions` of rows, each with twelve random words of `english`. Every tenth repeats an earlier one.
pub(crate) fn short_rows(english: &Path, millions: u64) -> Result<PathBuf> {
    once(&english.with_file_name(format!("short-rows-{millions}.jsonl")), |out| {
        let text = String::from_utf8_lossy(&fs::read(english)?).into_owned();
        let words = Vec::from_iter(text.split_whitespace());
        (0..millions * 1_000_000).try_for_each(|row| {
            let seed = if row % 10 == 9 { row / 20 * 10 } else { row };
            let pick = |index| u64::from_le_bytes(word(8 * (12 * seed + index))) as usize;
            write_row(
                out,
                &Vec::from_iter((0..12).map(|index| words[pick(index) % words.len()])).join(" "),
            )
        })
    })
}

/// Each block of `raw` four times, each time with its letters rotated, so that it has four times the repeats.
pub(crate) fn big(raw: &Path) -> Result<PathBuf> {
    once(&raw.with_file_name("big.raw"), |out| {
        let (mut file, mut block) = (File::open(raw)?, Vec::new());
        while (&mut file).take(BLOCK).read_to_end(&mut block)? > 0 {
            for by in [0, 3, 7, 11] {
                let rotate = |&byte: &u8| {
                    if byte.is_ascii_lowercase() { b'a' + (byte - b'a' + by) % 26 } else { byte }
                };
                out.write_all(&Vec::from_iter(block.iter().map(rotate)))?;
            }
            block.clear();
        }
        Ok(())
    })
}

/// Random bytes in cells. Each cell of the second half holds a copy from a cell of the first, which lies
/// far from those of its neighbours. That makes a tenth of all.
pub(crate) struct Planted {
    /// The cells in each half.
    cells: u64,
}

const CELL: u64 = 5000;
const COPY: Range<u64> = 2000..3000;
/// A prime, so that its multiples reach each cell once.
const STRIDE: u64 = 1_000_003;

/// The eight random bytes from `position`, which is a multiple of eight.
fn word(position: u64) -> [u8; 8] {
    let mix = |bits: u64, shift: u32| (bits ^ bits >> shift).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = mix(mix(mix(position + 1, 32), 29), 32);
    (mixed ^ mixed >> 32).to_le_bytes()
}

impl Planted {
    pub(crate) fn of_size(bytes: u64) -> Self {
        Self { cells: bytes / CELL / 2 }
    }

    /// How far before the copy in `cell` its source lies.
    fn distance(&self, cell: u64) -> u64 {
        (cell - cell * STRIDE % self.cells) * CELL
    }

    fn write(&self, out: &mut impl Write) -> Result<()> {
        for cell in 0..2 * self.cells {
            let distance = if cell < self.cells { 0 } else { self.distance(cell) };
            let source =
                |offset| cell * CELL + offset - if COPY.contains(&offset) { distance } else { 0 };
            (0..CELL).step_by(8).try_for_each(|offset| out.write_all(&word(source(offset))))?;
        }
        Ok(())
    }

    pub(crate) fn file(&self, path: &Path) -> Result<PathBuf> {
        once(path, |out| self.write(out))
    }

    /// The copies, each with the bytes around it that agree by chance.
    pub(crate) fn stretches(&self) -> impl Iterator<Item = Range<u64>> {
        (self.cells..2 * self.cells).map(|cell| {
            let byte = |position: u64| word(position & !7)[position as usize % 8];
            let agrees = |&position: &u64| byte(position) == byte(position - self.distance(cell));
            let (start, end) = (cell * CELL + COPY.start, cell * CELL + COPY.end);
            start - (0..start).rev().take_while(agrees).count() as u64
                ..end + (end..).take_while(agrees).count() as u64
        })
    }
}

#[test]
fn the_planted_copies_are_the_only_repeats() {
    let (planted, mut text, mut found) = (Planted::of_size(3_000_000), Vec::new(), Vec::new());
    planted.write(&mut text).unwrap();
    let documents = lcs_tradeoff::Documents::from_iter([lcs_tradeoff::Batch::new(&text[..])]);
    let search = lcs_tradeoff::Search::new().min_length(200);
    let visit = |stretch: lcs_tradeoff::Stretch| {
        found.push(stretch.at.offset as u64..(stretch.at.offset + stretch.len) as u64);
        std::ops::ControlFlow::Continue(())
    };
    search.dedup(&documents, lcs_tradeoff::Keep::First, visit).unwrap();
    assert_eq!((found.len(), &found), (300, &Vec::from_iter(planted.stretches())));
}
