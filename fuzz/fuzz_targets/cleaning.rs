//! Any file as a corpus: a one-line error, or a cleaned file that lacks just what was marked.
//!
//! An input is three bytes of options, the start and length of a stretch, and then the file.
#![no_main]

mod settings;

use std::fs;

use lcs_input::{Cleaner, Cleaning, Format, Source, Span};
use settings::{Settings, assert_one_line};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&[a, b, c, start, len], file)) = input.split_first_chunk() else { return };
    let Settings { options, name, forgives } = Settings::new([a, b, c]);
    let load = |options: &lcs_input::Options, file: &[u8]| {
        let catalog = options.list([vec![Source::bytes(name, file)]])?;
        catalog.notes().iter().for_each(assert_one_line);
        catalog.load().map(|corpus| (catalog, corpus))
    };
    let Ok((catalog, corpus)) = load(&options, file).map_err(assert_one_line) else { return };
    let Some(stretch) = corpus.last().locate(Span::new(0, start.into(), len.into())) else {
        return;
    };
    let (format, before) = (catalog.scheme().format(), corpus.last().len());
    let removed = stretch.location.end() - stretch.location.start();
    let folder = tempfile::tempdir().unwrap();
    let Ok(mut cleaner) = Cleaner::new(&catalog, &folder, Cleaning::Cut) else { return };
    if removed > 0 {
        cleaner.mark(&stretch).unwrap();
    }
    if cleaner.write(corpus).map_err(assert_one_line).is_err() {
        return;
    }
    let cleaned = fs::read(folder.path().join(name)).unwrap();
    // Without a structure of its own, what is left may look like another encoding or an archive.
    if format == Format::Jsonl && !forgives && file.is_ascii() && !file.contains(&0) && c == 0 {
        let (_, again) = load(&options.format(format), &cleaned).unwrap();
        // Two lone surrogates may meet, and become one character.
        assert!([0, 2].contains(&(before - removed - again.last().len())));
    } else if format.is_sequence() && file.is_ascii() && !file.contains(&0) && c == 0 {
        assert_eq!(cleaned.len(), file.len());
    }
});
