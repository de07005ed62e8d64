//! Cleans generated files of every format, reads them again, and finds exactly the reported ranges gone.

use crate::scratch::{Scratch, gzip, jsonl, npy, shard};
use arrow_array::{ArrayRef, RecordBatch, StringArray};
use arrow_ipc::writer::StreamWriter;
use lcs_input::{Format, Options};
use parquet::data_type::{ByteArrayType, Int32Type};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;
use std::sync::Arc;
use test_strings::Rng;

const SEPARATOR: u16 = 9;

/// One way to store documents. Their symbols are given as characters.
struct Form {
    name: &'static str,
    format: Format,
    letters: &'static str,
    write: fn(&[String]) -> Vec<u8>,
    layout: Layout,
}

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    /// The file is one document, and positions count its characters.
    Characters,
    /// Likewise, with positions in bytes.
    Bytes,
    /// Rows, with positions in bytes.
    Rows,
    Records,
    /// Tokens, with a separator between the documents.
    Separated,
    TokenRows,
}

fn ids(documents: &[String]) -> Vec<u16> {
    documents.join("\t").chars().map(|c| c as u16).collect()
}

fn records(documents: &[String], record: fn(&str) -> String) -> Vec<u8> {
    documents.iter().map(|letters| record(letters)).collect::<String>().into()
}

fn parquet(documents: &[String], as_tokens: bool) -> Vec<u8> {
    let field = if as_tokens { "repeated int32 text" } else { "required binary text (STRING)" };
    let schema = parse_message_type(&format!("message m {{ {field}; }}")).unwrap();
    let mut file =
        SerializedFileWriter::new(Vec::new(), schema.into(), Default::default()).unwrap();
    for rows in documents.chunks(3) {
        let mut group = file.next_row_group().unwrap();
        let mut column = group.next_column().unwrap().unwrap();
        for row in rows {
            let tokens: Vec<_> = row.chars().map(|c| c as i32).collect();
            let repeats: Vec<_> = (0..tokens.len()).map(|at| i16::from(at > 0)).collect();
            match as_tokens {
                true => column.typed::<Int32Type>().write_batch(
                    &tokens,
                    Some(&vec![1; tokens.len()]),
                    Some(&repeats),
                ),
                false => column.typed::<ByteArrayType>().write_batch(&[row[..].into()], None, None),
            }
            .unwrap();
        }
        column.close().unwrap();
        group.close().unwrap();
    }
    file.into_inner().unwrap()
}

/// A table whose cells have quotes only where they need them.
fn table(documents: &[String], delimiter: char, line_end: &str) -> Vec<u8> {
    let row = |text: &String| match text.starts_with('"') || text.contains([delimiter, '\n']) {
        true => format!("1{delimiter}\"{}\"{line_end}", text.replace('"', "\"\"")),
        false => format!("2{delimiter}{text}{line_end}"),
    };
    format!("n{delimiter}text{line_end}{}", String::from_iter(documents.iter().map(row))).into()
}

fn json(documents: &[String]) -> Vec<u8> {
    let rows = Vec::from_iter(documents.iter().map(|text| serde_json::json!({"text": text})));
    serde_json::to_string_pretty(&rows).unwrap().replace('б', "\\u0431").into()
}

fn arrow(documents: &[String]) -> Vec<u8> {
    let batch = |rows: &[String]| {
        let column: ArrayRef = Arc::new(StringArray::from_iter_values(rows));
        RecordBatch::try_from_iter([("text", column)]).unwrap()
    };
    let mut stream = StreamWriter::try_new(Vec::new(), &batch(&[]).schema()).unwrap();
    documents.chunks(5).for_each(|rows| stream.write(&batch(rows)).unwrap());
    stream.into_inner().unwrap()
}

fn forms() -> Vec<Form> {
    const TEXT: &str = "аѰб\"😀";
    let form = |name, format, letters, layout, write| Form { name, format, letters, write, layout };
    vec![
        form("x.ru", Format::Auto, "аѰбв", Layout::Bytes, |all| all.concat().into()),
        form("x", Format::Bytes, "ab\0", Layout::Bytes, |all| all.concat().into()),
        form("x.txt", Format::Auto, "aé\n😀", Layout::Characters, |all| {
            all.concat().replace('\n', "\r\n").into()
        }),
        form("x.txt", Format::Auto, "aé😀", Layout::Characters, |all| {
            format!("\u{feff}{}", all.concat()).encode_utf16().flat_map(u16::to_be_bytes).collect()
        }),
        form("x.jsonl", Format::Auto, TEXT, Layout::Rows, |all| {
            jsonl(&Vec::from_iter(all.iter().map(|one| &one[..]))).replace('б', "\\u0431").into()
        }),
        form("x.parquet", Format::Auto, TEXT, Layout::Rows, |all| parquet(all, false)),
        form("x.parquet", Format::Auto, "abѰ", Layout::TokenRows, |all| parquet(all, true)),
        form("x.json", Format::Auto, TEXT, Layout::Rows, json),
        form("x.csv", Format::Auto, "аѰб\",\n", Layout::Rows, |all| table(all, ',', "\r\n")),
        form("x.tsv", Format::Auto, TEXT, Layout::Rows, |all| table(all, '\t', "\n")),
        form("x.arrow", Format::Auto, TEXT, Layout::Rows, arrow),
        form("x.txt", Format::Lines, TEXT, Layout::Rows, |all| all.join("\r\n").into()),
        form("x.jsonl", Format::Auto, "abѰ", Layout::TokenRows, |all| {
            records(all, |one| format!("{{\"text\": {:?}}}\n", ids(&[one.to_owned()])))
        }),
        form("x.fa", Format::Auto, "ACG", Layout::Records, |all| {
            records(all, |one| format!(">r\r\n{}\r\n{}\r\n", &one[..1], &one[1..]))
        }),
        form("x.fq", Format::Auto, "ACG", Layout::Records, |all| {
            records(all, |one| format!("@r\n{one}\n+\n{}\n", "I".repeat(one.len())))
        }),
        form("x.gb", Format::Auto, "ACG", Layout::Records, |all| {
            records(all, |one| format!("LOCUS r\nORIGIN\n 1 {}\n//\n", one.to_lowercase()))
        }),
        form("x", Format::U16, "abѰ", Layout::Separated, |all| {
            ids(all).into_iter().flat_map(u16::to_le_bytes).collect()
        }),
        form("x", Format::U32, "abѰ", Layout::Separated, |all| {
            ids(all).into_iter().flat_map(|id| u32::from(id).to_le_bytes()).collect()
        }),
        form("x.bin", Format::Auto, "abѰ", Layout::Separated, |all| shard(&ids(all))),
        form("x.npy", Format::Auto, "abѰ", Layout::Separated, |all| {
            let data: Vec<_> =
                ids(all).into_iter().flat_map(|id| i64::from(id).to_be_bytes()).collect();
            npy(">i8", &format!("{},", data.len() / 8), &data)
        }),
    ]
}

/// Documents of which some repeat pieces of the earlier ones.
fn documents(rng: &mut Rng, letters: &[char]) -> Vec<String> {
    let mut all: Vec<Vec<char>> = Vec::new();
    for _ in 0..12 {
        let mut own: Vec<_> =
            (0..=rng.below(14)).map(|_| letters[rng.below(letters.len())]).collect();
        if let Some(earlier) = all.get(rng.below(12)) {
            own.truncate(rng.below(3));
            own.extend(&earlier[rng.below(earlier.len())..]);
        }
        all.push(own);
    }
    all.push(all[..6].concat().repeat(2));
    all.into_iter().map(String::from_iter).collect()
}

fn read_again(form: &Form, files: &Scratch, name: &str) -> Vec<String> {
    let mut options = Options::new().format(form.format);
    if form.layout == Layout::Separated {
        options = options.separator(SEPARATOR.into());
    }
    let corpus = options.list([vec![files.path(name).into()]]).unwrap().load().unwrap();
    let as_text = |content: &[u8]| match corpus.scheme().token_ids(content) {
        Some(ids) => ids.map(|id| char::from_u32(id as u32).unwrap()).collect(),
        None => String::from_utf8(content.to_vec()).unwrap().replace('#', "N"),
    };
    corpus.last().contents().filter(|content| !content.is_empty()).map(as_text).collect()
}

#[test]
fn exactly_the_reported_ranges_are_gone() {
    for (form, seed) in forms().iter().flat_map(|form| (0..6).map(move |seed| (form, seed))) {
        let mut documents = documents(&mut Rng::new(seed), &Vec::from_iter(form.letters.chars()));
        let (name, content) = match (form.write)(&documents) {
            content if seed % 2 == 0 || form.format == Format::Bytes => {
                (form.name.to_owned(), content)
            }
            content => (format!("{}.gz", form.name), gzip(content)),
        };
        if matches!(form.layout, Layout::Characters | Layout::Bytes) {
            documents = vec![documents.concat()];
        }
        let counts_bytes = matches!(form.layout, Layout::Bytes | Layout::Rows);
        let separator = if form.layout == Layout::Separated { "--separator 9" } else { "" };
        let (files, min_length) = (
            Scratch::new().with(&name, content),
            if counts_bytes && !form.letters.is_ascii() { 9 } else { 5 },
        );
        let rows = files.rows(&format!(
            "dedup {name} --format {} {separator} --min-length {min_length} --output out",
            form.format
        ));
        assert!(!rows.is_empty(), "{name}, seed {seed}");
        for row in rows.iter().rev() {
            let number = |key| row[key].as_u64().map(|number| number as usize);
            let document =
                &mut documents[number("document").or(number("record_index")).unwrap_or(0)];
            let [start, end] = ["start", "end"].map(|key| match number(key).unwrap() {
                at if counts_bytes => at,
                at => document.char_indices().nth(at).map_or(document.len(), |(byte, _)| byte),
            });
            let mask = if form.layout == Layout::Records {
                "N".repeat(end - start)
            } else {
                String::new()
            };
            document.replace_range(start..end, &mask);
        }
        documents.retain(|document| !document.is_empty());
        assert_eq!(
            read_again(form, &files, &format!("out/{name}")),
            documents,
            "{name}, seed {seed}"
        );
    }
}
