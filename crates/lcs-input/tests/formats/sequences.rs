use lcs_input::{Alphabet, Strand, Strands};
use test_strings::Rng;

use crate::*;

fn fasta() -> Options {
    as_format(Format::Fasta)
}

#[test]
fn no_match_crosses_a_record() {
    let records = ">x\nGGACGT\n>y\nTGCAGG\n";
    assert_eq!(longest(&open(&Options::new(), records, "ACGTTGCA")).2, 4);
    assert_eq!(longest(&open(&Options::new(), records, records)).2, 6);
}

#[test]
fn unknown_bases_match_only_on_request() {
    let (a, b) = (">a\nACGNNNTCA", ">b\nacgNNNuca");
    assert_eq!(longest(&open(&fasta(), a, b)).2, 3);
    assert_eq!(longest(&open(&fasta().match_ambiguous(true), a, b)).2, 9);
}

#[test]
fn files_as_editors_save_them_give_the_clean_result() {
    let files = [
        b">a\nAC\n>\n\n>b\nGGTTACC\n".to_vec(),
        b">b\r\nGGT\r\nTACC".to_vec(),
        b">b\rGGT\rTACC\r".to_vec(),
        b">b\nGGT\nT\nA\nCC\n".to_vec(),
        "\u{feff}>b words\nGGT \n\n;GGG\ntacc\t\n".into(),
        b"\n; comment\n>b\nAC\n> b\tagain\nGGTTACC\n".to_vec(),
        utf16("\u{feff}>b\r\nGGTTACC\r\n", u16::to_le_bytes),
        utf16(">b\nGGTTACC\n", u16::to_be_bytes),
        b"@a\n\n+\n\n@b x\r\nGGT\r\nTACC\r\n+b\r\n@III\r\n+II\r\n\r\n".to_vec(),
    ];
    for file in files {
        let pair = open(&Options::new(), &file, "GGTTACC");
        assert_eq!(located(&pair), (0, 0, 7), "{}", file.escape_ascii());
        assert_eq!(pair.a().locate(longest(&pair).0, 7).unwrap().record().unwrap().id(), b"b");
    }
}

#[test]
fn a_reverse_match_has_forward_positions() {
    for strands in [Strands::Reverse, Strands::Both] {
        let pair = open(&Options::new().strands(strands), "GATTACAGG", "AACCTGTAATC");
        let (_, start, len) = longest(&pair);
        let place = pair.b().locate(start, len).unwrap();
        assert_eq!((place.start(), place.end(), place.strand()), (2, 11, Some(Strand::Reverse)));
        assert_eq!(content(pair.b(), start, len), b"GATTACAGG");
    }
}

#[test]
fn ambiguity_codes_have_complements() {
    let options = fasta().strands(Strands::Reverse).match_ambiguous(true);
    assert_eq!(longest(&open(&options, "ACGTRYKMBVDHSWN", "NWSDHBVKMRYACGT")).2, 15);
}

#[test]
fn protein_is_recognised_and_can_be_overridden() {
    let protein = ">p\nMKVLNNEFUACPQ*\n";
    let pair = open(&Options::new(), protein, protein.to_lowercase());
    assert_eq!((longest(&pair).2, pair.unit()), (14, "residue"));
    assert_eq!(longest(&open(&fasta().alphabet(Alphabet::Dna), protein, protein)).2, 3);
    assert_eq!(longest(&open(&fasta().alphabet(Alphabet::Protein), "ANNU", "ANNT")).2, 3);
    assert!(open(&fasta(), protein, "ACGTACGTACGTACGT").notes()[0].is_warning());
    let both = try_open(&fasta().strands(Strands::Both), protein, protein);
    assert_fails(both, ErrorKind::Options, &["`Options::alphabet`"]);
}

#[test]
fn faults_name_their_line() {
    let cases = [
        (Format::Fasta, ">a\nAC\nA\x1bC\n", "a: line 3: '\\x1b'"),
        (Format::Fasta, ">a\nAC>b\nAC\n", "line 2: '>'"),
        (Format::Fasta, "@a\nAC\n+\nII\n", "`Options::format` fastq"),
        (Format::Fastq, ">a\nAC\n", "line 1: a record must begin"),
        (Format::Fastq, "@a\nAC\n+\nII\n@b\nAC\n", "line 5: the record ends"),
        (Format::Fastq, "@a\nACG\n+\nII", "3 bases"),
        (Format::Fastq, "@a\nACG\n+\nIIII\n", "3 bases"),
    ];
    for (format, file, words) in cases {
        assert_fails(try_open(&as_format(format), file, ""), ErrorKind::Malformed, &[words]);
    }
}

/// Records around the sizes of the parsers' chunks and of the heap buffer, and a file of them.
fn random_file(rng: &mut Rng, format: Format) -> (Vec<(String, Vec<u8>)>, Vec<u8>) {
    let end = [&b"\n"[..], b"\r\n"][rng.below(2)];
    let (mut records, mut file) = (Vec::new(), Vec::new());
    for index in 0..rng.below(6) {
        let len = [0, 0, 30, 16_380, 65_530, 262_140][rng.below(6)] + rng.below(2) * rng.below(9);
        let bases: Vec<u8> = (0..len).map(|_| b"ACGTacgtUNR-"[rng.below(12)]).collect();
        let id = format!("r{index}").repeat([0, 1, 9000][rng.below(3)]);
        let width = [1, 60, 16_383, usize::MAX][rng.below(4)];
        let lines = bases.chunks(width).flat_map(|line| [line, end]).collect::<Vec<_>>().concat();
        let marker = if format == Format::Fasta { b">" } else { b"@" };
        file.extend([marker, id.as_bytes(), end, &lines].concat());
        if format == Format::Fastq {
            file.extend([b"+", end, &vec![b'@'; len], end].concat());
        }
        file.extend([b";>x", end].concat().repeat(rng.below(2)));
        records.push((id, bases));
    }
    (records, file)
}

fn naive_strand(bases: &[u8], strand: Strand) -> Vec<Option<u8>> {
    let code = |table: &[u8; 5], base: &u8| {
        b"ACGTU".iter().position(|&known| known == base.to_ascii_uppercase()).map(|at| table[at])
    };
    match strand {
        Strand::Forward => bases.iter().map(|base| code(b"ACGTT", base)).collect(),
        Strand::Reverse => bases.iter().rev().map(|base| code(b"TGCAA", base)).collect(),
    }
}

#[test]
fn random_files_agree_with_the_records_they_were_made_from() {
    for seed in 0..60 {
        let rng = &mut Rng::new(seed);
        let format = [Format::Fasta, Format::Fastq][rng.below(2)];
        let strands = [Strands::Forward, Strands::Reverse, Strands::Both][rng.below(3)];
        let (records, file) = random_file(rng, format);
        let pair = open(&as_format(format).strands(strands).threads(2), &file, &file);
        let (Symbols::U8(a, b), input) = (pair.symbols(), pair.b()) else { panic!("not bytes") };
        assert_eq!(input.record_count(), records.len(), "seed {seed}");

        let (mut next, mut offset) = (0, 0);
        for (record, (id, bases)) in input.records().zip(&records) {
            assert_eq!((record.id(), record.offset()), (id.as_bytes(), offset), "seed {seed}");
            offset += bases.len();
            for strand in [Strand::Forward, Strand::Reverse] {
                let Some(range) = record.symbol_range(strand) else { continue };
                let barrier = b[range.end];
                assert!(range.start == next && !a.contains(&barrier), "seed {seed}");
                next = range.end + 1;
                let symbols = b[range.clone()].iter().map(|&s| (s != barrier).then_some(s));
                assert!(symbols.eq(naive_strand(bases, strand)), "seed {seed}");
                let place = input.locate(range.start, range.len() / 3).unwrap();
                let skipped =
                    if strand == Strand::Reverse { bases.len() - bases.len() / 3 } else { 0 };
                assert_eq!(
                    (place.record(), place.strand(), place.start()),
                    (Some(record), Some(strand), skipped)
                );
                assert_eq!(input.locate(range.start, range.len() + 1), None);
            }
        }
        assert_eq!((next, offset), (b.len(), input.len()), "seed {seed}");
    }
}

#[test]
fn genbank_gives_its_sequences_under_their_versions() {
    let file = "LOCUS       one 14 bp\nVERSION     NC_1.2\nCOMMENT     ORIGIN\nORIGIN      \n        \
                1 gattacagga ttcc\n//\n\nLOCUS two\nCONTIG join(x)\n//\nLOCUS three\nORIGIN\n1 ac\n//";
    for file in [
        file.replace("S ", "S\u{a0}").into(),
        file.replace('\n', "\r\n").into(),
        utf16(file, u16::to_le_bytes),
    ] {
        let pair = open(&as_format(Format::Genbank), &file, ">q\nACAGGATTCC\n");
        let records = Vec::from_iter(pair.a().records().map(|record| (record.id(), record.len())));
        assert_eq!(records, [(&b"NC_1.2"[..], 14), (b"two", 0), (b"three", 2)]);
        assert_eq!((located(&pair), pair.b().format()), ((4, 0, 10), Format::Fasta));
        assert_eq!(corpus::shown(&Options::new(), &[("x", &file)]), ["GATTACAGGATTCC", "", "AC"]);
    }
    for (cut, words) in [(&file[..100], "line 1: the record is cut"), ("some words", "LOCUS")] {
        assert_fails(
            try_open(&as_format(Format::Genbank), cut, ""),
            ErrorKind::Malformed,
            &[words],
        );
    }
}

#[test]
fn skipped_gaps_still_take_their_positions() {
    let rng = &mut Rng::new(5);
    for _ in 0..100 {
        let records =
            [(); 2].map(|()| Vec::from_iter((0..rng.below(20)).map(|_| b"AC-."[rng.below(4)])));
        let file =
            format!(">x\n{}\n>y\n{}\n", records[0].escape_ascii(), records[1].escape_ascii());
        let pair = open(&fasta().ignore_gaps(true).strands(Strands::Both), "", file);
        for (record, letters) in pair.b().records().zip(&records) {
            let mut places =
                Vec::from_iter((0..letters.len()).filter(|&at| letters[at].is_ascii_alphabetic()));
            for strand in [Strand::Forward, Strand::Reverse] {
                let symbols = record.symbol_range(strand).unwrap();
                assert_eq!((record.len(), symbols.len()), (letters.len(), places.len()));
                for (symbol, two) in symbols.zip(places.windows(2)) {
                    let place = pair.b().locate(symbol, 2).unwrap();
                    assert_eq!(
                        (place.start(), place.end()),
                        (two[0].min(two[1]), two[0].max(two[1]) + 1)
                    );
                }
                places.reverse();
            }
        }
    }
}

#[test]
fn runs_are_masked_on_both_strands() {
    let options = fasta().strands(Strands::Both).mask_runs(4.try_into().unwrap());
    assert_eq!(longest(&open(&options, "CCAAACTTTG", ">x\nG\n>y\nCAAAAGTTTGG\n")).2, 6);
    assert_eq!(longest(&open(&options, "AAA", ">x\nG\n>y\nTTTT\n")).2, 0);
}

#[test]
fn lower_case_can_be_masked() {
    let options = Options::new().mask_lowercase(true);
    assert_eq!(corpus::shown(&options, &[("x", b">x\nGAttACA\n")]), ["GA__ACA"]);
    assert_eq!(corpus::shown(&options, &[("x", b">x\nMKefLE*\n")]), ["MK__LE*"]);
}
