//! Parquet in and out, checked with the row reader of the `parquet` crate.

use crate::scratch::Scratch;
use parquet::basic::Compression;
use parquet::data_type::{ByteArray, ByteArrayType, DataType, Int32Type};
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
