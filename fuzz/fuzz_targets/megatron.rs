//! Any Megatron index: an error, or a cleaned dataset that lacks just what was marked.
//!
//! An input is the size of the tokens, the start and length of a stretch, and the index from its type on.
#![no_main]

use std::fs;
use std::path::Path;

use lcs_input::{Cleaner, Cleaning, Options, Span};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&[size, start, len], index)) = input.split_first_chunk() else { return };
    let folder = tempfile::tempdir().unwrap();
    let (tokens, out) = (folder.path().join("x.bin"), folder.path().join("out"));
    fs::write(&tokens, Vec::from_iter(0..size)).unwrap();
    fs::write(tokens.with_extension("idx"), [b"MMIDIDX\0\0\x01\0\0\0\0\0\0\0", index].concat())
        .unwrap();
    let load = |path: &Path| Options::new().list([vec![path.into()]])?.load();
    let Ok(corpus) = load(&tokens) else { return };
    let Some(stretch) = corpus.last().locate(Span::new(0, start.into(), len.into())) else {
        return;
    };
    let mut cleaner = Cleaner::new(corpus.catalog(), &out, Cleaning::Cut).unwrap();
    if len > 0 {
        cleaner.mark(&stretch).unwrap();
    }
    let left = corpus.last().len() - usize::from(len);
    cleaner.write(corpus).unwrap();
    assert_eq!(load(&out.join("x.bin")).unwrap().last().len(), left);
});
