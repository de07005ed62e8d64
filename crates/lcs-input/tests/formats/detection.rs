use lcs_input::Strands;
use test_strings::Rng;

use crate::archives::gzip;
use crate::*;

#[test]
fn a_file_gets_its_format_from_name_and_content() {
    let long_header = format!(">{}\nACGT\n", "h".repeat(100_000));
    let long_read = format!("@r\n{0}\n+\n{0}\n", "A".repeat(100_000));
    let cases: [(Named, Format); 17] = [
        (("x.FA.GZ", &gzip(b"acgt")), Format::Fasta),
        (("x.fa.gz", b">expanded by a browser\nACGT"), Format::Fasta),
        (("x.Fq", b""), Format::Fastq),
        (("x.fa", b"@r\nAC\n+\nII\n"), Format::Fastq),
        (("x", long_header.as_bytes()), Format::Fasta),
        (("x", long_read.as_bytes()), Format::Fastq),
        (("x.txt", b">s\nACGT\n"), Format::Fasta),
        (("x.TXT", b"> a quote\nand a reply\n"), Format::Text),
        (("x.md", b"> a quote\nCAT\n"), Format::Text),
        (("x.txt.gz", &gzip(b"words")), Format::Text),
        (("x.fa/y", b"ACGT"), Format::Bytes),
        (("x", b"words\n"), Format::Bytes),
        (("x", b">\x01\x80\nA"), Format::Bytes),
        (("x", b">quote\nreply\n"), Format::Bytes),
        (("x", b"@echo off\r\ndir\r\n"), Format::Bytes),
        (("x", b"BZh9 is no archive"), Format::Bytes),
        (("x", b""), Format::Bytes),
    ];
    for (file, format) in cases {
        let pair = try_named(&Options::new(), file, file).unwrap();
        assert_eq!((pair.format(), pair.notes()), (format, &[][..]), "{}", file.1.escape_ascii());
    }
}

#[test]
fn binary_data_after_a_marker_stays_bytes() {
    let rng = &mut Rng::new(2);
    for len in (1..400).chain([5000; 50]) {
        let file = [vec![b">@"[len % 2]], test_strings::random(rng, len, 256)].concat();
        assert_eq!(open(&Options::new(), &file, &file).symbols(), Symbols::U8(&file, &file));
    }
    assert_eq!(located(&open(&Options::new(), b"a$\0b\xff", b"\xffa$\0b")), (0, 1, 4));
}

#[test]
fn differing_files_get_one_note_that_names_a_flag() {
    let fasta: Named = ("a.fa", b">a\nACGT\n");
    let wide = utf16("\u{feff}one\n", u16::to_le_bytes);
    let cases: [(Named, Named, Format, bool, &str); 10] = [
        (fasta, ("b", b"GGTTACC\n"), Format::Fasta, false, "reading b as fasta"),
        (("a.txt", b"one"), ("b", b"two"), Format::Text, false, "reading b as text"),
        (fasta, ("b.txt", b"some words"), Format::Text, true, "`Options::format` fasta"),
        (fasta, ("b", b"\0\x01"), Format::Bytes, true, "`Options::format` fasta"),
        (("a.txt", b"one"), ("b", b"\0\x01\x02"), Format::Bytes, true, "`Options::format` text"),
        (
            ("a", b"one\n"),
            ("b", b"one\r\n"),
            Format::Bytes,
            true,
            "CRLF in b; `Options::format` text",
        ),
        (
            ("a", b"one\n"),
            ("b", &wide),
            Format::Bytes,
            true,
            "UTF-16LE in b; `Options::format` text",
        ),
        (("a", "é".as_bytes()), ("b", b"\xe9"), Format::Bytes, true, "`Options::encoding`"),
        (("a.txt", "é".as_bytes()), ("b", b"\xe9"), Format::Bytes, true, "`Options::encoding`"),
        (("a.md", b"a\nb"), ("b.md", b"a\rb"), Format::Text, true, "CR in b.md"),
    ];
    for (a, b, format, is_warning, words) in cases {
        for pair in [(a, b), (b, a)].map(|(a, b)| try_named(&Options::new(), a, b).unwrap()) {
            let [note] = pair.notes() else { panic!("{words}: {:?}", pair.notes()) };
            assert_eq!((pair.format(), note.is_warning()), (format, is_warning), "{note}");
            assert!(pair.a().name() != a.0 || note.to_string().contains(words), "{note}");
        }
    }
}

#[test]
fn fasta_meets_fastq_without_remark() {
    let pair = open(&Options::new(), ">a\nACGT\n", "@b\nCGT\n+\nIII\n");
    assert_eq!(
        (located(&pair), pair.b().format(), pair.notes()),
        ((1, 0, 3), Format::Fastq, &[][..])
    );
}

#[test]
fn a_flag_selects_its_format_or_is_refused() {
    assert_eq!(open(&Options::new().ignore_case(true), "One", "oNE").format(), Format::Text);
    let refused = [
        (Options::new().strands(Strands::Both), "`Options::strands`"),
        (as_format(Format::Text).separator(0), "`Options::separator`"),
        (as_format(Format::Bytes).ignore_case(true), "`Options::ignore_case`"),
    ];
    for (options, flag) in refused {
        assert_fails(try_open(&options, "some words", "more words"), ErrorKind::Options, &[flag]);
    }
}

#[test]
fn arbitrary_input_never_panics() {
    const PIECES: [&[u8]; 16] = [
        b">",
        b"@",
        b"+",
        b";",
        b"#",
        b"\n",
        b"\n",
        b"\r",
        b" ",
        b"AC",
        b"E",
        b"\0",
        b"\xff\xfe",
        b"\xef\xbb\xbf",
        b"\xc3\xa9",
        b"\x1b",
    ];
    let rng = &mut Rng::new(3);
    for _ in 0..20_000 {
        let [a, b] = [(); 2].map(|()| {
            (0..rng.below(8)).flat_map(|_| PIECES[rng.below(16)]).copied().collect::<Vec<_>>()
        });
        let format = Format::NAMES[rng.below(Format::NAMES.len())].parse().unwrap();
        match try_open(&as_format(format), a, b) {
            Ok(pair) => {
                let (a, b, len @ 1..) = longest(&pair) else { continue };
                assert!(pair.a().locate(a, len).and(pair.b().locate(b, len)).is_some());
                assert_eq!(content(pair.a(), a, len), content(pair.b(), b, len));
                assert_eq!(pair.a().locate(usize::MAX, 2), None);
            }
            Err(error) => assert!(!error.to_string().contains(char::is_control), "{error}"),
        }
    }
}

#[test]
fn a_named_encoding_spares_utf8_that_begins_as_ascii() {
    let late = format!("{}très bon", "preamble\n".repeat(1000));
    let pair = open(&Options::new().encoding("latin1"), b"tr\xe8s bon", late);
    assert_eq!(located(&pair), (0, 9000, 8));
}

#[test]
fn doubtful_guesses_name_the_flag_that_settles_them() {
    let utf32: Vec<_> = "words".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    let cases: [(Named, &str); 2] = [
        (("x.txt", &utf32), "`Options::encoding`"),
        (("x.fa", b">p\nMKWHHRDDYSK\n"), "`Options::alphabet`"),
    ];
    for (file, flag) in cases {
        let pair = try_named(&Options::new(), file, file).unwrap();
        let [note] = pair.notes() else { panic!("{:?}", pair.notes()) };
        assert!(note.is_warning() && note.to_string().contains(flag), "{note}");
    }
    let peptide: Named = ("x.faa", b">p\nMKWHHRDDYSK\n");
    assert_eq!(located(&try_named(&Options::new(), peptide, peptide).unwrap()), (0, 0, 11));
}

#[test]
fn errors_name_the_file_and_the_line_as_an_editor_shows_them() {
    let cases: [(Named, &[&str]); 2] = [
        (("e\u{301}'s\t.fa", b">a\rAC\rGT\rA1\r"), &["e\u{301}'s\\t.fa: line 4"]),
        (("x.fa", ">a\nAC\n\u{feff}>b\nGT\n".as_bytes()), &["line 3", "byte order mark"]),
    ];
    for (file, words) in cases {
        assert_fails(try_named(&Options::new(), file, file), ErrorKind::Malformed, words);
    }
}

#[test]
fn containers_are_named_with_a_remedy() {
    let cases: [(Named, &str); 8] = [
        (("x", b"PK\x03\x04\x14\0"), "unzip"),
        (("x.DOCX", b"PK\x03\x04\x14\0"), "pandoc"),
        (("x", b"%PDF-1.7\n"), "pdftotext"),
        (("x.bam", &gzip(b"BAM\x01\0\0")), "samtools"),
        (("x", b"\x43\x27\x41\x1a\0"), "twoBitToFa"),
        (("x.txt", b":0300300002337A1E\r\n"), "objcopy"),
        (("x", &gzip(&gzip(b"abc"))), "twice"),
        (("x.npz", b"PK\x03\x04\x14\0"), ".npy"),
    ];
    for (file, remedy) in cases {
        let catalog = Options::new().list([vec![Source::bytes(file.0, file.1)]]).unwrap();
        for notes in [try_named(&Options::new(), file, file).unwrap().notes(), catalog.notes()] {
            assert!(
                matches!(notes, [note] if note.is_warning() && note.to_string().contains(remedy)),
                "{notes:?}"
            );
        }
        assert_fails(
            try_named(&as_format(Format::Fastq), file, file),
            ErrorKind::Malformed,
            &[remedy],
        );
        assert_eq!(try_named(&as_format(Format::Bytes), file, file).unwrap().notes(), []);
    }
}
