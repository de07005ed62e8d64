//! A cleaned file as text, without what another version of an encoder may change.

use parquet::file::reader::{FileReader, SerializedFileReader};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The extension chooses the decoder, so a file that has lost its compression is noticed.
pub(super) fn file(path: &Path) -> String {
    let file = File::open(path).unwrap();
    let mut decoder: Box<dyn Read> = match path.extension().and_then(|name| name.to_str()) {
        Some("parquet") => return table(file),
        Some("gz") => Box::new(flate2::read::MultiGzDecoder::new(file)),
        Some("bz2") => Box::new(bzip2::read::MultiBzDecoder::new(file)),
        Some("xz") => Box::new(lzma_rust2::XzReader::new(file, true)),
        Some("zst") => Box::new(zstd::Decoder::new(file).unwrap()),
        _ => Box::new(file),
    };
    let mut content = Vec::new();
    io::copy(&mut decoder, &mut content).unwrap();
    match String::from_utf8(content) {
        Ok(text) if !text.contains('\0') => text,
        Ok(text) => hexadecimal(text.as_bytes()),
        Err(binary) => hexadecimal(binary.as_bytes()),
    }
}

fn hexadecimal(bytes: &[u8]) -> String {
    let line = |bytes: &[u8]| String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}")));
    bytes.chunks(48).map(|bytes| line(bytes) + "\n").collect()
}

/// Each row group's codec and rows.
fn table(file: File) -> String {
    let reader = SerializedFileReader::new(file).unwrap();
    let mut shown = String::new();
    for index in 0..reader.num_row_groups() {
        let group = reader.get_row_group(index).unwrap();
        let codec = group.metadata().column(0).compression().to_string();
        shown += &format!("row group, {}\n", codec.split('(').next().unwrap());
        shown.extend(group.get_row_iter(None).unwrap().map(|row| format!("{}\n", row.unwrap())));
    }
    shown
}
