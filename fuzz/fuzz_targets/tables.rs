//! Rows of JSON, JSONL, CSV or TSV: what is cleaned can be read again, and lacks just what was marked.
//!
//! An input is a byte of options, the start and length of a stretch, and then the file.
#![no_main]

use std::fs;

use lcs_input::{Cleaner, Cleaning, Format, Options, Source, Span};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&[bits, start, len], file)) = input.split_first_chunk() else { return };
    let format = [Format::Json, Format::Jsonl, Format::Csv, Format::Tsv][usize::from(bits & 3)];
    let cleaning = if bits & 4 == 0 { Cleaning::Cut } else { Cleaning::Annotate };
    let options = Options::new().format(format).skip_bad_rows(bits & 8 != 0).max_expanded(1 << 16);
    let fields = &["a", "m[].c"][..1 + usize::from(bits & 16 != 0)];
    let options = fields.iter().fold(options, |all, &field| all.add_fields([Some(field); 2]));
    let load = |file: &[u8]| options.list([vec![Source::bytes("x", file)]])?.load();
    let Ok(corpus) = load(file) else { return };
    let Some(stretch) = corpus.last().locate(Span::new(0, start.into(), len.into())) else {
        return;
    };
    let (scheme, before) = (corpus.scheme(), corpus.last().len());
    let marked = stretch.location.end() - stretch.location.start();
    let folder = tempfile::tempdir().unwrap();
    let Ok(mut cleaner) = Cleaner::new(corpus.catalog(), &folder, cleaning) else { return };
    if marked > 0 {
        cleaner.mark(&stretch).unwrap();
    }
    cleaner.write(corpus).unwrap();
    let cleaned = fs::read(folder.path().join("x")).unwrap();
    // Other text may come to look like another encoding, and two lone surrogates may meet.
    let is_plain = file.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r'))
        && !file.windows(2).any(|pair| pair == b"\\u");
    // A table's dialect is guessed from its rows, and bad rows have no sure end.
    let is_json = matches!(scheme.format(), Format::Json | Format::Jsonl);
    let is_settled =
        bits & 8 == 0 && (is_json || file.starts_with(b"a,b\n") && !file.contains(&b'\t'));
    if is_plain && is_settled {
        let removed = if cleaning == Cleaning::Cut { marked } else { 0 };
        assert_eq!(load(&cleaned).unwrap().last().len(), before - removed);
    }
});
