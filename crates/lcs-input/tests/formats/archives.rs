use std::io::Write;

use test_strings::Rng;

use crate::*;

pub(crate) fn gzip(data: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

/// A gzip member whose extra field holds its size.
fn bgzf_block(data: &[u8]) -> Vec<u8> {
    let mut member = gzip(data);
    let [low, high] = (member.len() as u16).wrapping_add(7).to_le_bytes();
    member[3] = 4;
    member.splice(10..10, [6, 0, b'B', b'C', 2, 0, low, high]);
    member
}

fn bgzf(data: &[u8]) -> Vec<u8> {
    [bgzf_block(data), bgzf_block(b"")].concat()
}

fn xz(data: &[u8]) -> Vec<u8> {
    let options = lzma_rust2::XzOptions::with_preset(0);
    let mut encoder = lzma_rust2::XzWriter::new(Vec::new(), options).unwrap();
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

fn zstd(data: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(data, ruzstd::encoding::CompressionLevel::Fastest)
}

fn bzip2(data: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

type Compress = fn(&[u8]) -> Vec<u8>;
const CODECS: [(&str, Compress); 5] =
    [("a.gz", gzip), ("a.bgz", bgzf), ("a.xz", xz), ("a.zst", zstd), ("a.BZ2", bzip2)];

#[test]
fn every_member_is_read() {
    for (name, compress) in CODECS {
        let file = [&b">a\nAC\n"[..], b"", b">b\nGGTTACC\n", b""].map(compress).concat();
        let pair = open(&Options::new(), file, "GGTTACC");
        assert_eq!(located(&pair), (0, 0, 7), "{name}");
        assert_eq!(pair.a().record(1).unwrap().id(), b"b");
    }
}

#[test]
fn skippable_zstd_frames_are_skipped() {
    let skip = b"\x5a\x2a\x4d\x18\x03\0\0\0xyz";
    let file = [skip, &zstd(b"abc")[..], skip, &zstd(b"def"), skip].concat();
    assert_eq!(longest(&open(&Options::new(), &file, "abcdef")).2, 6);
    assert_fails(
        try_open(&Options::new(), &file[..file.len() - 1], ""),
        ErrorKind::Archive,
        &["zstd"],
    );
}

#[test]
fn large_archives_expand_exactly_up_to_the_limit() {
    let data = test_strings::random(&mut Rng::new(1), 600_000, 40);
    for (name, compress) in CODECS {
        let file = compress(&data);
        let pair = open(&Options::new().threads(2).max_expanded(600_000), &file, &file);
        assert!(pair.symbols() == Symbols::U8(&data, &data), "{name}");
        let past = try_open(&Options::new().max_expanded(599_999), &file, "");
        assert_fails(past, ErrorKind::Limit, &["a: ", "`Options::max_expanded`"]);
    }
}

#[test]
fn a_cut_or_damaged_archive_never_gives_other_content() {
    let data = b"one two three, one two three, and four".repeat(3);
    for (name, compress) in CODECS {
        let member = compress(&data);
        let file = member.repeat(2);
        let read = |file: &[u8]| try_named(&Options::new(), (name, file), ("b", b""));
        for len in (0..file.len()).filter(|&len| len != member.len()) {
            assert_fails(read(&file[..len]), ErrorKind::Archive, &[name, "near byte"]);
        }
        assert_fails(read(&[&file[..], b"junk"].concat()), ErrorKind::Archive, &[name]);
        for bit in 0..8 * member.len() {
            let mut damaged = member.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            if let Ok(pair) = read(&damaged) {
                assert!(pair.symbols() == Symbols::U8(&data, b""), "{name}, bit {bit}");
            }
        }
    }
}

#[test]
fn zeros_may_follow_an_archive() {
    for (name, compress) in CODECS {
        let file = [compress(b"abc"), vec![0; 512]].concat();
        assert_eq!(open(&Options::new(), &file, "").symbols(), Symbols::U8(b"abc", b""), "{name}");
        let more = try_open(&Options::new(), [&file[..], b"more"].concat(), "");
        assert_fails(more, ErrorKind::Archive, &["corrupt"]);
    }
}

#[test]
fn bgzf_that_is_cut_between_blocks_is_an_error() {
    let file = [b"one", b"two"].map(|block| bgzf_block(block)).concat();
    assert_fails(try_open(&Options::new(), file, ""), ErrorKind::Archive, &["end-of-file block"]);
}

#[test]
fn bytes_is_literal() {
    let file = gzip(b"abc");
    let pair = open(&as_format(Format::Bytes), &file, "abc");
    assert_eq!(pair.symbols(), Symbols::U8(&file, b"abc"));
    assert!(pair.notes()[0].to_string().contains("`Options::format` auto"));
}

#[cfg(feature = "clean")]
#[test]
fn a_cleaned_file_keeps_its_compression() {
    use lcs_input::{Cleaner, Cleaning, Span};
    let (dir, data) =
        (tempfile::tempdir().unwrap(), test_strings::random(&mut Rng::new(2), 150_000, 256));
    for (name, compress) in CODECS {
        let archive = compress(&data);
        let catalog = Options::new().list([vec![Source::bytes(name, &archive[..])]]).unwrap();
        let (corpus, mut cleaner) =
            (catalog.load().unwrap(), Cleaner::new(&catalog, &dir, Cleaning::Cut).unwrap());
        cleaner.mark(&corpus.last().locate(Span::new(0, 0, 10)).unwrap()).unwrap();
        cleaner.write(corpus).unwrap();
        let written = std::fs::read(dir.path().join(name)).unwrap();
        // The fourth byte of gzip tells BGZF; that of bzip2 is only its level.
        let magic = if name.ends_with('2') { 3 } else { 4 };
        assert_eq!(written[..magic], archive[..magic], "{name}");
        assert!(
            open(&Options::new(), written, "").symbols() == Symbols::U8(&data[10..], b""),
            "{name}"
        );
    }
}
