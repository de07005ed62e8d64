//! A line of JSONL against `serde_json`: what that reads, we read as the same text.
#![no_main]

use lcs_input::{Format, Options, Source, Span};
use serde_json::Value;

libfuzzer_sys::fuzz_target!(|line: &[u8]| {
    let catalog = Options::new().format(Format::Jsonl).list([vec![Source::bytes("x", line)]]);
    let ours = catalog.and_then(|catalog| catalog.load());
    let Ok(Value::Object(row)) = serde_json::from_slice(line) else { return };
    match row.get("text") {
        _ if line.contains(&b'\n') || line.contains(&b'\r') => {}
        Some(Value::String(text)) => {
            let corpus = ours.unwrap();
            let all = Span::new(0, 0, corpus.last().len());
            assert_eq!(corpus.last().content(all), Some(text.as_bytes()));
        }
        Some(Value::Null) => assert!(ours.unwrap().last().is_empty()),
        _ => assert!(ours.is_err()),
    }
});
