//! `answer QUESTION NUMBER FILE...` prints the right answer to a question, by suffix array.
//!
//! Each line has a document's number, a start and an end. A document is a file, except that
//! `dedup-jsonl` takes the `text` of each line, and trims the stretches to whole characters.

use anyhow::{Context, Result, bail};
use lcs_benches::answers::{Question, answer};
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::{env, num::NonZeroU16};

const THREADS: NonZeroU16 = NonZeroU16::new(2).unwrap();

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [name, number, paths @ ..] = &arguments[..] else {
        bail!("expected QUESTION NUMBER FILE...")
    };
    let (number, is_jsonl) = (number.parse()?, name == "dedup-jsonl");
    let question = match name.as_str() {
        "dedup" | "dedup-jsonl" => Question::Dedup(number),
        "overlap" => Question::Overlap(number),
        "repeat" => Question::Repeat,
        "common" => Question::Common(number),
        "super" => Question::Super(number),
        "top" => Question::Top(number),
        _ => bail!("there is no question {name:?}"),
    };

    let (mut text, mut bounds) = (Vec::new(), vec![0]);
    for path in paths {
        let unreadable = || format!("cannot read {path:?}");
        if is_jsonl {
            for line in fs::read_to_string(path).with_context(unreadable)?.lines() {
                let row: serde_json::Value = serde_json::from_str(line)?;
                text.extend(row["text"].as_str().context("a row has no text")?.as_bytes());
                bounds.push(text.len());
            }
        } else {
            File::open(path)
                .and_then(|mut file| file.read_to_end(&mut text))
                .with_context(unreadable)?;
            bounds.push(text.len());
        }
    }

    let characters = if is_jsonl { Some(str::from_utf8(&text)?) } else { None };
    let mut out = BufWriter::new(io::stdout().lock());
    for (document, mut range) in answer(question, &text, &bounds[1..], THREADS)? {
        if let Some(characters) = characters {
            let own = &characters[bounds[document]..];
            range = own.ceil_char_boundary(range.start)..own.floor_char_boundary(range.end);
        }
        writeln!(out, "{document} {} {}", range.start, range.end)?;
    }
    Ok(out.flush()?)
}
