//! Recognises files such as PDF and tar, which have a structure that we do not parse. So does a
//! table that lacks the field.
//!
//! Cutting bytes out of one would break it, so cleaning refuses it. Where the structure also hides
//! matches, as compression and escapes do, the user is told how to convert the file.

use crate::Format;
use crate::archive::Codec;
use crate::json::scan;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Container {
    pub(crate) what: &'static str,
    pub(crate) advice: &'static str,
    pub(crate) content: Wrapping,
    /// The format that would read it, given a field that it has.
    pub(crate) format: Option<Format>,
}

/// What comparing the bytes of a container finds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Wrapping {
    /// Next to nothing.
    Hidden,
    /// Most of the text of its rows, mixed with their syntax.
    InRows,
    /// What people who compare such files expect.
    Plain,
}

const TO_ROWS: &str = "convert it to JSONL or Parquet";
const LEAVE_OUT: &str = "leave it out";

const ARROW: Container = Container {
    what: "Arrow data",
    advice: match cfg!(feature = "parquet") {
        true => "its schema cannot be read, so it is cut, corrupt or of Feather's first version",
        false => "reading it needs the `parquet` feature of lcs-input",
    },
    content: Wrapping::InRows,
    format: Some(Format::Arrow),
};

/// The container that begins `data`, which is already decompressed. Binary ones go by their
/// signatures, so the answer holds whatever else the file resembles.
pub(crate) fn binary(data: &[u8], extension: &str) -> Option<Container> {
    let of = |content| move |(what, advice)| Container { what, advice, content, format: None };
    (hidden(data, extension).map(of(Wrapping::Hidden)))
        .or_else(|| is_arrow(data, extension).then_some(ARROW))
        .or_else(|| {
            binary_rows(data, extension).map(|what| (what, TO_ROWS)).map(of(Wrapping::InRows))
        })
        .or_else(|| plain(data, extension).map(of(Wrapping::Plain)))
}

/// The container that a text is, unless it has a format that we read. `is_whole` tells whether
/// `head` is all of it.
pub(crate) fn textual(head: &[u8], is_whole: bool, extension: &str) -> Option<Container> {
    const TABLES: [&str; 5] = ["bed", "vcf", "gff", "gtf", "sam"];
    const TABLE: &str = "a table, such as CSV";
    let start = head.trim_ascii_start();
    let (what, advice, content, format) = if start.is_empty() || extension == "md" {
        return None;
    } else if extension == "json" || scan::begins_document(start, is_whole) {
        (
            "JSON",
            "only valid JSON that holds objects is read by rows",
            Wrapping::InRows,
            Some(Format::Json),
        )
    } else if TABLES.contains(&extension) {
        (TABLE, TO_ROWS, Wrapping::InRows, None)
    } else if ["csv", "tsv", "psv"].contains(&extension) || is_table(head, is_whole) {
        (TABLE, TO_ROWS, Wrapping::InRows, Some(Format::Csv))
    } else if start.starts_with(b"<?xml") || extension == "xml" {
        ("XML", "extract its text first", Wrapping::Plain, None)
    } else {
        return None;
    };
    Some(Container { what, advice, content, format })
}

fn hidden(data: &[u8], extension: &str) -> Option<(&'static str, &'static str)> {
    let is_office = || {
        ["docx", "xlsx", "pptx", "odt", "ods", "odp", "epub"].contains(&extension)
            || data.get(30..).is_some_and(|name| name.starts_with(b"[Content_Types].xml"))
    };
    Some(match data {
        [b'P', b'K', 3, 4, ..] if is_office() => {
            ("a zipped document, such as docx", "save it as plain text, or convert it with pandoc")
        }
        [b'P', b'K', 3, 4, ..] if extension == "npz" => {
            ("a zip archive of arrays", "unzip it to get .npy files")
        }
        [b'P', b'K', 3, 4, ..] => ("a zip archive", "unzip it first"),
        [b'7', b'z', 0xbc, 0xaf, 0x27, 0x1c, ..] => ("a 7z archive", "unpack it first"),
        [b'R', b'a', b'r', b'!', 0x1a, 7, ..] => ("a RAR archive", "unpack it first"),
        [0x04, 0x22, 0x4d, 0x18, ..] => ("compressed with LZ4", "decompress it first"),
        [b'%', b'P', b'D', b'F', b'-', ..] => ("a PDF", "extract its text with pdftotext"),
        [b'B', b'A', b'M', 1, ..] => ("a BAM file", "convert it with samtools fasta"),
        [b'C', b'R', b'A', b'M', 2..=4, ..] => ("a CRAM file", "convert it with samtools fasta"),
        [0x43, 0x27, 0x41, 0x1a, ..] | [0x1a, 0x41, 0x27, 0x43, ..] => {
            ("a .2bit genome", "convert it with twoBitToFa")
        }
        [b':', rest @ ..] if is_hex_record(rest, 5, 0) => {
            ("Intel HEX", "convert it with objcopy -I ihex -O binary")
        }
        [b'S', b'0'..=b'3', rest @ ..] if is_hex_record(rest, 1, 0xff) => {
            ("Motorola S-records", "convert it with objcopy -I srec -O binary")
        }
        _ if data.starts_with(b"UF2\nWQ]\x9e") => ("a UF2 image", "convert it with uf2conv.py"),
        _ if Codec::of_content(data).is_some() => ("compressed twice", "decompress it once first"),
        _ => return None,
    })
}

fn is_arrow(data: &[u8], extension: &str) -> bool {
    match data {
        [] => false,
        _ if data.starts_with(b"ARROW1\0\0") || data.starts_with(b"FEA1") => true,
        // A stream begins with a marker, the padded length of its schema, and the schema's offset.
        &[0xff, 0xff, 0xff, 0xff, len, _, _, 0, 4..=64, 0, 0, 0, ..] if len % 8 == 0 => true,
        _ => Format::of_extension(extension) == Some(Format::Arrow),
    }
}

fn binary_rows(data: &[u8], extension: &str) -> Option<&'static str> {
    Some(match (data, extension) {
        ([], _) => return None,
        (_, "mds") => "an MDS shard",
        (_, "tfrecord" | "tfrecords") => "a TFRecord file",
        ([b'O', b'b', b'j', 1, ..], _) => "an Avro file",
        ([b'O', b'R', b'C', ..], "orc") => "an ORC file",
        _ if data.starts_with(b"SQLite format 3\0") => "an SQLite database",
        _ => return None,
    })
}

fn plain(data: &[u8], extension: &str) -> Option<(&'static str, &'static str)> {
    const PICTURES_AND_SOUND: [&[u8]; 6] =
        [b"\x89PNG\r\n", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"OggS\0", b"fLaC\0"];
    let has =
        |offset: usize, magic: &[u8]| data.get(offset..).is_some_and(|at| at.starts_with(magic));
    Some(match data {
        _ if has(257, b"ustar\0")
            || has(257, b"ustar  \0")
            || extension == "tar" && data.len() >= 512 =>
        {
            ("a tar archive", "unpack it first")
        }
        _ if has(0, b"WARC/") => ("a WARC or WET file", "convert its records to JSONL"),
        _ if has(0, b"!<arch>\n") => ("an ar archive", "unpack it first"),
        _ if has(0, b"MMIDIDX\0\0") => ("the index of a Megatron dataset", LEAVE_OUT),
        _ if has(0, b"\x89HDF\r\n") => ("an HDF5 file", "save its arrays as .npy"),
        [0x80, 2..=5, ..] if ["pkl", "pickle", "pt"].contains(&extension) => {
            ("a Python pickle", TO_ROWS)
        }
        _ if has(8, b"{\"") && extension == "safetensors"
            || has(0, b"GGUF") && extension == "gguf" =>
        {
            ("a file of tensors", "save its arrays as .npy")
        }
        _ if has(0, b"\x7fELF") || has(0, b"\xcf\xfa\xed\xfe") || has(0, b"MZ\x90\0") => {
            ("a compiled program", LEAVE_OUT)
        }
        _ if PICTURES_AND_SOUND.iter().any(|magic| has(0, magic))
            || has(0, b"RIFF") && (has(8, b"WAVE") || has(8, b"WEBP"))
            || has(0, b"\0\0") && has(4, b"ftyp") =>
        {
            ("a picture or a recording", LEAVE_OUT)
        }
        _ => return None,
    })
}

/// Whether the first line is a record of firmware: in hexadecimal, a count, and then bytes up to
/// that count plus `uncounted` in all, which add up to `checksum`.
fn is_hex_record(after_mark: &[u8], uncounted: usize, checksum: u8) -> bool {
    let line = after_mark[..after_mark.len().min(600)].split(u8::is_ascii_whitespace).next();
    let byte = |digits: &[u8]| u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
    line.and_then(|line| line.chunks(2).map(byte).collect::<Option<Vec<_>>>()).is_some_and(
        |bytes| {
            bytes.first().is_some_and(|&count| bytes.len() == usize::from(count) + uncounted)
                && bytes.iter().fold(0u8, |sum, &byte| sum.wrapping_add(byte)) == checksum
        },
    )
}

/// Whether `head` has a header of several names, and then two rows or more with as many fields.
pub(crate) fn is_table(head: &[u8], is_whole: bool) -> bool {
    const LONGEST_NAME: usize = 64;
    let header = head.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    b",\t;".iter().any(|delimiter| {
        // In prose a blank follows a comma, and in code a line ends with its semicolon.
        let is_name =
            |name: &[u8]| matches!(name, [b'!'..=u8::MAX, ..]) && name.len() <= LONGEST_NAME;
        let names = || header.split(|byte| byte == delimiter);
        let columns = names().count();
        if columns < 2 || !names().skip(1).all(is_name) {
            return false;
        }
        let (mut rows, mut fields, mut is_quoted, mut is_blank) = (0, 1, false, true);
        for byte in head.iter().chain(is_whole.then_some(&b'\n')) {
            is_quoted ^= *byte == b'"';
            match byte {
                b'\r' | b'\n' if is_quoted || is_blank => {}
                b'\r' | b'\n' if fields != columns => return false,
                b'\r' | b'\n' => (rows, fields, is_blank) = (rows + 1, 1, true),
                _ => {
                    (fields, is_blank) =
                        (fields + usize::from(byte == delimiter && !is_quoted), false)
                }
            }
        }
        rows > 2
    })
}
