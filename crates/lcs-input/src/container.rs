//! Recognises files such as PDF and zip, whose content is wrapped in a way that we do not undo.
//!
//! Comparing their bytes would find next to nothing, so the user is told how to convert them.

use crate::archive::Codec;

/// What `data` is, and what to do about it. It is already decompressed.
pub(crate) fn recognise(data: &[u8], extension: &str) -> Option<(&'static str, &'static str)> {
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
        [b'%', b'P', b'D', b'F', b'-', ..] => ("a PDF", "extract its text with pdftotext"),
        [b'B', b'A', b'M', 1, ..] => ("a BAM file", "convert it with samtools fasta"),
        [b'C', b'R', b'A', b'M', 2..=4, ..] => ("a CRAM file", "convert it with samtools fasta"),
        [0x43, 0x27, 0x41, 0x1a, ..] | [0x1a, 0x41, 0x27, 0x43, ..] => {
            ("a .2bit genome", "convert it with twoBitToFa")
        }
        [b':', rest @ ..] if is_hex_record(rest) => {
            ("Intel HEX", "convert it with objcopy -I ihex -O binary")
        }
        _ if Codec::of_content(data).is_some() => ("compressed twice", "decompress it once first"),
        _ => return None,
    })
}

/// Whether the first line is a record of Intel HEX: a count of data bytes, then that many bytes and
/// four more, all of which add up to zero.
fn is_hex_record(after_colon: &[u8]) -> bool {
    let line = after_colon[..after_colon.len().min(600)].split(u8::is_ascii_whitespace).next();
    let byte = |digits: &[u8]| u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
    line.and_then(|line| line.chunks(2).map(byte).collect::<Option<Vec<_>>>()).is_some_and(
        |bytes| {
            bytes.first().is_some_and(|&count| bytes.len() == usize::from(count) + 5)
                && bytes.iter().fold(0u8, |sum, &byte| sum.wrapping_add(byte)) == 0
        },
    )
}
