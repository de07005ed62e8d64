use std::collections::HashMap;
use std::fs;
use std::num::NonZeroUsize;

use lcs_input::{Corpus, Side, Span, Strands, Word};
use tempfile::tempdir;
use test_strings::Rng;

use crate::archives::gzip;
use crate::*;

pub(crate) fn load(options: &Options, files: &[Named]) -> Result<Corpus, Error> {
    let sources = files.iter().map(|&(name, bytes)| Source::bytes(name, bytes));
    options.list([sources.collect()])?.load()
}

/// A document as a search sees it, with `None` for what must not match.
pub(crate) struct Document {
    pub(crate) batch: usize,
    pub(crate) offset: usize,
    pub(crate) symbols: Vec<Option<u64>>,
}

impl Document {
    pub(crate) fn span(&self, start: usize, len: usize) -> Span {
        Span::new(self.batch, self.offset + start, len)
    }
}

pub(crate) fn documents(side: &Side) -> Vec<Document> {
    fn of<S: Word + Into<u64>>(side: &Side) -> Option<Vec<Document>> {
        let mut documents = Vec::new();
        for (index, batch) in side.batches::<S>()?.enumerate() {
            let mut all: Vec<_> = batch.symbols.iter().map(|&symbol| Some(symbol.into())).collect();
            assert!(batch.unmatchable.as_flattened().is_sorted_by(|a, b| a < b));
            batch.unmatchable.iter().for_each(|&[start, end]| all[start..end].fill(None));
            let implied = Some(all.len()).filter(|&len| batch.document_ends.last() < Some(&len));
            let mut offset = 0;
            for end in batch.document_ends.iter().copied().chain(implied) {
                documents.push(Document { batch: index, offset, symbols: all[offset..end].into() });
                offset = end;
            }
        }
        Some(documents)
    }
    let found = of::<u8>(side).or_else(|| of::<u16>(side)).or_else(|| of::<u32>(side));
    found.or_else(|| of::<u64>(side)).unwrap()
}

/// The documents of one-byte symbols, with `_` for what must not match.
pub(crate) fn shown(options: &Options, files: &[Named]) -> Vec<String> {
    let show = |symbol: &Option<u64>| symbol.map_or('_', |symbol| char::from(symbol as u8));
    let documents = documents(load(options, files).unwrap().first());
    documents.iter().map(|document| document.symbols.iter().map(show).collect()).collect()
}

#[test]
fn records_separators_and_runs_are_explicit() {
    let reads: [Named; 3] =
        [("a", b">x\nACNNG\n>y\n>z\nuu\n"), ("b", b""), ("c", &gzip(b"@r\nGG-T\n+\nIIII\n"))];
    assert_eq!(shown(&Options::new(), &reads), ["AC__G", "", "TT", "GG_T"]);
    let lines = Options::new().separator(10).separator(0);
    assert_eq!(shown(&lines, &[("a", b"ab\n\0c")]), ["ab_", "_", "c"]);
    assert_eq!(shown(&lines, &[("a", b"ab\nc"), ("b", b"d")]), ["ab_", "c_", "d_"]);
    let runs = Options::new().mask_runs(NonZeroUsize::new(3).unwrap());
    assert_eq!(shown(&runs, &[("a", b"aabbbbcdddcc"), ("b", b"cc")]), ["aa____c___cc", "cc"]);
    assert_eq!(shown(&runs, &[("a", b">x\nANAAACNNNNT")]), ["A____C____T"]);
}

#[test]
fn the_reference_has_its_reverse_complement() {
    let side = |file: &str| vec![Source::bytes("x", file)];
    let sides = [side(">x\nAAC\n>y\nGT\n"), side(">z\nCC\n")];
    let corpus = Options::new().strands(Strands::Both).list(sides).unwrap().load().unwrap();
    let reversed = |side| Side::batches::<u8>(side).unwrap().next().unwrap().reversed;
    assert_eq!((reversed(corpus.first()), reversed(corpus.last())), (Some(&b"ACGTT"[..]), None));
    assert!(corpus.first().batches::<u16>().is_none());
}

#[test]
fn texts_of_any_size_share_one_code_and_keep_their_own_lines() {
    for seed in 0..6 {
        let rng = &mut Rng::new(seed);
        let letters: Vec<_> = "ab\n".chars().chain(('é'..).take([2, 400][rng.below(2)])).collect();
        let texts: Vec<Vec<char>> = (0..8)
            .map(|file| {
                let len = if file == seed { 1 << 20 } else { [0, 5, 3000][rng.below(3)] };
                let kinds = [3, letters.len()][rng.below(2)];
                (0..len).map(|_| letters[rng.below(kinds)]).collect()
            })
            .collect();
        let files: Vec<_> = texts.iter().map(String::from_iter).collect();
        let named: Vec<Named> = files.iter().map(|file| ("x.txt", file.as_bytes())).collect();
        let corpus = load(&Options::new().threads(2), &named).unwrap();
        let (side, mut offset) = (corpus.first(), 0);
        let (mut codes, mut chars) = (HashMap::new(), HashMap::new());
        assert_eq!(documents(side).len(), texts.len());
        for (file, (document, text)) in documents(side).iter().zip(&texts).enumerate() {
            assert_eq!(document.symbols.len(), text.len());
            for (&c, &code) in text.iter().zip(&document.symbols).take(3000) {
                assert_eq!(*codes.entry(c).or_insert(code), code);
                assert_eq!(*chars.entry(code).or_insert(c), c);
            }
            for start in (0..text.len()).step_by(1 + text.len() / 7) {
                let span = document.span(start, 1);
                let found = side.locate(span).unwrap();
                let line = 1 + text[..start].iter().filter(|&&c| c == '\n').count();
                let column = 1 + text[..start].iter().rev().take_while(|&&c| c != '\n').count();
                let at = found.location;
                assert_eq!((found.file, found.document_len), (file, text.len()));
                assert_eq!((at.start(), at.offset()), (start, offset + start));
                assert_eq!((at.line(), at.column()), (Some(line), Some(column)));
                assert_eq!(side.content(span).unwrap(), text[start].to_string().as_bytes());
                assert_eq!(side.locate(document.span(start, text.len() - start + 1)), None);
            }
            offset += text.len();
        }
    }
}

#[test]
fn folders_and_lists_stand_for_their_files() {
    let dir = tempdir().unwrap();
    let path = |name: &str| dir.path().join(name);
    fs::create_dir_all(path("in/b/empty")).unwrap();
    for name in ["in/c", "in/b/z", "in/a2", "in/a", "in/B", "other one"] {
        fs::write(path(name), name).unwrap();
    }
    let contents = |source| {
        let corpus = Options::new().list([vec![source]]).unwrap().load().unwrap();
        let side = corpus.first();
        let whole = |one: &Document| side.content(one.span(0, one.symbols.len())).unwrap().to_vec();
        String::from_utf8(documents(side).iter().map(whole).collect::<Vec<_>>().join(&b' '))
            .unwrap()
    };
    assert_eq!(contents(path("in").into()), "in/B in/a in/a2 in/b/z in/c");
    let list = format!("{}\r\n\r\n{}\r\n", path("other one").display(), path("in/b").display());
    let marked = format!("\u{feff}{list}");
    let lists =
        [list.replace("\r\n", "\0").into(), utf16(&marked, u16::to_le_bytes), marked.into()];
    for list in lists {
        assert_eq!(contents(Source::files_from(Source::bytes("list", list))), "other one in/b/z");
    }
    let error = |name| Options::new().list([vec![path(name).into()]]).unwrap_err().to_string();
    assert!(error("in/b/empty").contains("empty: holds no files"));
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(path("in"), path("in/b/up")).unwrap();
        assert!(error("in").contains("up: links to a folder above it"));
    }
}

#[test]
fn a_file_must_not_change_once_it_is_listed() {
    let dir = tempdir().unwrap();
    let path = dir.path().join("file");
    fs::write(&path, "abc").unwrap();
    let catalog = Options::new().list([vec![Source::from(&path)]]).unwrap();
    let corpus = catalog.load().unwrap();
    corpus.check_unchanged().unwrap();
    fs::write(&path, "abcd").unwrap();
    assert_eq!(corpus.check_unchanged().unwrap_err().kind(), ErrorKind::Changed);
    assert_eq!(catalog.load().unwrap_err().kind(), ErrorKind::Changed);
}
