//! Parquet in and out, checked with the row reader of the `parquet` crate.

use crate::scratch::Scratch;
use parquet::basic::Compression;
use parquet::data_type::{ByteArray, ByteArrayType, DataType, Int32Type};
use parquet::file::metadata::KeyValue;
use parquet::file::properties::WriterProperties;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use parquet::schema::parser::parse_message_type;
use std::fs::File;

type Row<'a> = (Option<&'a str>, &'a [i32]);

const ROWS: [Row; 4] = [
    (Some("déjà vu"), &[1, 2, 3]),
    (None, &[]),
    (Some("déjà vu"), &[9, 1, 2, 8]),
    (Some("un déjà"), &[2, 3]),
];

fn add<T: DataType>(
    group: &mut SerializedRowGroupWriter<Vec<u8>>,
    values: &[T::T],
    levels: [Option<&[i16]>; 2],
) {
    let mut column = group.next_column().unwrap().unwrap();
    column.typed::<T>().write_batch(values, levels[0], levels[1]).unwrap();
    column.close().unwrap();
}

/// The rows, numbered, in groups of three.
fn table(compression: Compression) -> Vec<u8> {
    let schema =
        "message m { required int32 n; required group doc { optional binary text (STRING); }
                  required group ids (LIST) { repeated group list { required int32 element; } } }";
    let properties = WriterProperties::builder().set_compression(compression).build();
    let mut writer = SerializedFileWriter::new(
        Vec::new(),
        parse_message_type(schema).unwrap().into(),
        properties.into(),
    )
    .unwrap();
    for (rows, first) in ROWS.chunks(3).zip([0, 3]) {
        let mut group = writer.next_row_group().unwrap();
        add::<Int32Type>(&mut group, &Vec::from_iter((first..).take(rows.len())), [None; 2]);
        let texts = Vec::from_iter(rows.iter().filter_map(|row| row.0).map(ByteArray::from));
        let present = Vec::from_iter(rows.iter().map(|row| i16::from(row.0.is_some())));
        add::<ByteArrayType>(&mut group, &texts, [Some(&present), None]);
        let levels = rows.iter().flat_map(|(_, ids)| {
            (0..ids.len().max(1)).map(|at| (i16::from(!ids.is_empty()), i16::from(at > 0)))
        });
        let (definitions, repetitions): (Vec<_>, Vec<_>) = levels.unzip();
        add::<Int32Type>(
            &mut group,
            &Vec::from_iter(rows.iter().flat_map(|row| row.1).copied()),
            [Some(&definitions), Some(&repetitions)],
        );
        group.close().unwrap();
    }
    writer.into_inner().unwrap()
}

/// Two rows with the lists [1, 2, 3] and [9, 1, 2, 8] in each column of the schema with `fields`.
fn lists(fields: &str, pairs: &[(&str, &str)]) -> Vec<u8> {
    let schema = parse_message_type(&format!("message m {{ {fields} }}")).unwrap();
    let mut writer =
        SerializedFileWriter::new(Vec::new(), schema.into(), Default::default()).unwrap();
    for &(key, value) in pairs {
        writer.append_key_value_metadata(KeyValue::new(key.to_owned(), value.to_owned()));
    }
    let leaves = writer.schema_descr().columns().to_vec();
    let mut group = writer.next_row_group().unwrap();
    for leaf in leaves {
        let levels = [Some(&[leaf.max_def_level(); 7][..]), Some(&[0, 1, 1, 0, 1, 1, 1])];
        add::<Int32Type>(&mut group, &[1, 2, 3, 9, 1, 2, 8], levels);
    }
    group.close().unwrap();
    writer.into_inner().unwrap()
}

fn rows_of(files: &Scratch, name: &str) -> Vec<String> {
    let reader = SerializedFileReader::new(File::open(files.path(name)).unwrap()).unwrap();
    Vec::from_iter(reader.into_iter().map(|row| row.unwrap().to_string()))
}

#[test]
fn lists_of_old_files_are_found_by_their_names() {
    for (inner, names) in [
        ("repeated int32 element;", &["text", "text.element"][..]),
        ("repeated int32 text_tuple;", &["text", "text.text_tuple"]),
        ("repeated int32 array;", &["text"]),
        ("repeated group bag { optional int32 array_element; }", &["text"]),
        ("repeated group items { required int32 item; }", &["text", "text.items.item"]),
        ("repeated group array { required int32 id; }", &["text.array.id"]),
        ("repeated group text_tuple { required int32 id; }", &["text.text_tuple.id"]),
    ] {
        let table = lists(&format!("optional group text (LIST) {{ {inner} }}"), &[]);
        let files = Scratch::new().with("x", table);
        for name in names {
            let found = files.rows(&format!("dedup x --min-length 2 --field {name}"));
            assert_eq!([&found[0]["start"], &found[0]["end"]], [1, 3], "{inner}");
        }
        let listed = format!("the fields are \"{}\";", names[0]);
        files.lcs("dedup x --min-length 2 --field other").assert_error(&[&listed]);
    }
}

#[test]
fn one_leaf_of_a_repeated_group_is_not_cut() {
    let leaves = "required int32 key; optional int32 value;";
    for (kind, inner, name) in [
        ("LIST", format!("list {{ optional group element {{ {leaves} }} }}"), "list.element.key"),
        ("LIST", format!("array {{ {leaves} }}"), "array.value"),
        ("MAP", format!("key_value {{ {leaves} }}"), "key_value.value"),
    ] {
        let table =
            lists(&format!("optional group toks ({kind}) {{ repeated group {inner} }}"), &[]);
        let files = Scratch::new().with("x", table);
        let command = format!("dedup x --min-length 2 --field toks.{name} --output out");
        files.lcs(&command).assert_error(&["x: ", "out of step", "--drop-above", "--annotate"]);
        assert!(!files.path("out/x").exists());
        files.lcs(&format!("{command} --drop-above 0")).success();
        assert_eq!(rows_of(&files, "out/x"), rows_of(&files, "x")[..1]);
    }
}

const TOKENS: &str = "optional group text (LIST) { repeated group list { optional int32 item; } }";

#[test]
fn types_and_metadata_that_cannot_be_kept_are_refused() {
    // The Arrow schema `text: fixed_size_list<int32>[3]`.
    let fixed = "/////7AAAAAQAAAAAAAKAAwABgAFAAgACgAAAAABBAAMAAAACAAIAAAABAAIAAAABAAAAAEAAAAEAAAAzP///wAA\
        ARAUAAAAIAAAAAQAAAABAAAALAAAAAQAAAB0ZXh0AAAGAAgABAAGAAAAAwAAABAAFAAIAAYABwAMAAAAEAAQAAAA\
        AAABAhAAAAAgAAAABAAAAAAAAAAEAAAAaXRlbQAAAAAIAAwACAAHAAgAAAAAAAABIAAAAA==";
    let categorical = r#"{"columns": [{"name": "text.list.item", "pandas_type": "categorical"}]}"#;
    let numbered = r#"{"columns": [], "column_indexes": [{"numpy_type": "int64"}]}"#;
    for (pair, flags, words) in [
        (("ARROW:schema", fixed), "", &["fixed length", "--drop-above", "--annotate"][..]),
        (("ARROW:schema", "?"), "", &["ARROW:schema"]),
        (("ARROW:schema", "?"), "--annotate", &["ARROW:schema"]),
        (("pandas", categorical), "", &["categories", "--drop-above", "--annotate"]),
        (("pandas", numbered), "--annotate", &["column labels", "--drop-above"]),
        (("pandas", "{"), "--drop-above 0", &["pandas"]),
        (("org.apache.spark.sql.parquet.row.metadata", "[]"), "--annotate", &["spark"]),
    ] {
        let files = Scratch::new().with("x", lists(TOKENS, &[pair]));
        files.lcs(&format!("dedup x --min-length 2 --output out {flags}")).assert_error(words);
        assert!(!files.path("out/x").exists());
    }
}

#[test]
fn attributes_that_only_python_reads_stay_as_they_are() {
    let attributes =
        r#""attributes": {"a": NaN, "b": [-Infinity, "\ud800", 1000000000000000000000001]}"#;
    let index = r#"[{"kind": "range", "name": null, "start": 0, "stop": 2, "step": 1}]"#;
    let pandas = format!(r#"{{"index_columns": {index}, {attributes}, "columns": []}}"#);
    let files = Scratch::new().with("x", lists(TOKENS, &[("pandas", &pandas)]));
    for (flags, expected) in
        [("", &pandas[..]), ("--drop-above 0", r#""stop":1"#), ("--annotate", "lcs_stretches")]
    {
        files.lcs(&format!("dedup x --min-length 2 --output out {flags}")).success();
        let reader = SerializedFileReader::new(File::open(files.path("out/x")).unwrap()).unwrap();
        let pair = &reader.metadata().file_metadata().key_value_metadata().unwrap()[0];
        let stored = pair.value.as_ref().unwrap();
        assert!(stored.contains(attributes) && stored.contains(expected), "{stored}");
    }
}

#[test]
fn lists_in_step_get_a_warning() {
    let fields = TOKENS.to_owned() + &TOKENS.replace("text", "labels");
    let files = Scratch::new().with("x", lists(&fields, &[]));
    let ran = files.lcs("dedup x --min-length 2 --output out");
    let words = ["\"labels\"", "out of step", "--drop-above", "--annotate"];
    assert!(ran.status == 0 && words.iter().all(|word| ran.stderr.contains(word)), "{ran:?}");
    let ran = files.lcs("dedup x --min-length 2 --output out --annotate");
    assert!(ran.status == 0 && !ran.stderr.contains("out of step"), "{ran:?}");
}

#[test]
fn json_values_are_not_cut() {
    let schema = parse_message_type("message m { required binary text (JSON); }").unwrap();
    let mut writer =
        SerializedFileWriter::new(Vec::new(), schema.into(), Default::default()).unwrap();
    let mut group = writer.next_row_group().unwrap();
    add::<ByteArrayType>(&mut group, &["[1,2]".into(), "[1,3]".into()], [None; 2]);
    group.close().unwrap();
    let files = Scratch::new().with("x", writer.into_inner().unwrap());
    files.lcs("dedup x --min-length 2 --output out").assert_error(&["valid JSON", "--drop-above"]);
}

#[test]
fn an_avro_schema_gains_the_annotation() {
    let avro = r#"{"type": "record", "name": "m", "fields": [{"name": "text"}]}"#;
    let files = Scratch::new().with("x", lists(TOKENS, &[("parquet.avro.schema", avro)]));
    files.lcs("dedup x --min-length 2 --output out --annotate").success();
    let reader = SerializedFileReader::new(File::open(files.path("out/x")).unwrap()).unwrap();
    let pair = &reader.metadata().file_metadata().key_value_metadata().unwrap()[0];
    let avro: serde_json::Value = serde_json::from_str(pair.value.as_ref().unwrap()).unwrap();
    assert_eq!(avro["fields"][1]["name"], "lcs_stretches");
    assert_eq!(avro["fields"][1]["type"]["items"]["fields"][1]["name"], "end");
}

#[test]
fn text_and_tokens_are_cut_and_other_columns_stay() {
    for compression in [Compression::SNAPPY, Compression::ZSTD(Default::default())] {
        let files = Scratch::new().with("x", table(compression));
        let cleaned = |flags| {
            files.lcs(&format!("dedup x --output out {flags}")).success();
            let reader =
                SerializedFileReader::new(File::open(files.path("out/x")).unwrap()).unwrap();
            assert_eq!(reader.metadata().row_group(0).column(1).compression(), compression);
            Vec::from_iter(reader.into_iter().map(|row| row.unwrap().to_string()))
        };
        let first = [
            r#"{n: 0, doc: {text: "déjà vu"}, ids: [1, 2, 3]}"#,
            "{n: 1, doc: {text: null}, ids: []}",
        ];
        let last = r#"{n: 3, doc: {text: "un "}, ids: [2, 3]}"#;
        assert_eq!(cleaned("--field doc.text --min-length 4"), [first[0], first[1], last]);
        let last = r#"{n: 2, doc: {text: "déjà vu"}, ids: [9, 8]}"#;
        assert_eq!(cleaned("--field ids --min-length 2"), [first[0], first[1], last]);
        assert_eq!(cleaned("--field ids --min-length 2 --drop-above 0.4"), first);
        let annotated = cleaned("--field doc.text --min-length 4 --annotate");
        assert!(annotated[1].ends_with("ids: [], lcs_stretches: []}"));
        assert!(annotated[3].ends_with("[{start: 3, end: 9, char_start: 3, char_end: 7}]}"));
    }
}

#[test]
fn rows_meet_jsonl_and_have_their_ids() {
    let files = Scratch::pair(table(Compression::SNAPPY), r#"{"text": "Un déjà"}"#);
    let found = files.json("--field-a doc.text --id-field-a n --ignore-case");
    assert_eq!([&found["length"], &found["a"]["id"], &found["a"]["document"]], [9, 3, 3]);
    assert!(files.lcs("a a").stderr.contains("--format parquet"));
    files
        .lcs("dedup a --min-length 2")
        .assert_error(&[r#"a: no field "text"; the fields are "n", "doc.text", "ids""#]);
    files.lcs("dedup a --min-length 2 --field n").assert_error(&["neither"]);
}

#[test]
fn damage_gives_one_line_or_an_answer() {
    let table = table(Compression::UNCOMPRESSED);
    let files = Scratch::new().with("cut", &table[..table.len() - 1]);
    files.lcs("dedup cut --min-length 2").assert_error(&["cut: cut or corrupt Parquet"]);
    for at in (4..table.len()).step_by(7) {
        let mut damaged = table.clone();
        damaged[at] ^= 0x55;
        let ran = Scratch::new()
            .with("x", damaged)
            .lcs("dedup x --min-length 2 --field ids --output out");
        assert!(
            ran.status < 2 || ran.status == 2 && ran.stderr.lines().count() == 1,
            "{at}: {ran:?}"
        );
    }
}

#[test]
fn pages_and_nesting_have_limits() {
    let mut huge = table(Compression::SNAPPY);
    // The second field of the first page's header is its size, here made 2^31 - 1.
    huge[7..12].copy_from_slice(&[0xfe, 0xff, 0xff, 0xff, 0x0f]);
    // A list of 100,000 schema nodes with an empty name and one child each.
    let footer = [&b"\x29\xfc\xa0\x8d\x06"[..], &b"\x48\0\x15\x02\0".repeat(100_000)].concat();
    let deep = [b"PAR1", &footer[..], &(footer.len() as u32).to_le_bytes(), b"PAR1"].concat();
    let files = Scratch::pair(huge, deep);
    files
        .lcs("dedup a --min-length 2 --field ids --id-field n")
        .assert_error(&["a: has a page", "1 GiB"]);
    files.lcs("dedup b --min-length 2").assert_error(&["b: ", "nesting"]);
}
