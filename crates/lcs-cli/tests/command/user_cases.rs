//! Inputs that are known to trip substring tools.

use crate::scratch::Scratch;
use flate2::{Compression, write::GzEncoder};
use lcs_tradeoff::Engine;
use std::io::Write;

/// The answer, on which every engine must agree as to the length.
fn longest(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>, flags: &str) -> Option<[u64; 3]> {
    let files = Scratch::pair(a, b);
    let answer = files.longest(flags);
    for engine in Engine::ALL {
        assert_eq!(len(files.longest(&format!("{flags} --engine {engine}"))), len(answer));
    }
    answer
}

fn len(answer: Option<[u64; 3]>) -> u64 {
    answer.map_or(0, |[_, _, len]| len)
}

fn assert_finds_record_b(a: impl AsRef<[u8]>) {
    let files = Scratch::pair(a, "GGTTACC");
    assert_eq!(files.longest("--format fasta"), Some([0, 0, 7]));
    assert_eq!(files.json("--format fasta")["a"]["record"], "b");
}

#[test]
fn frequent_symbols_count() {
    let frequent = format!("-{}", "ab".repeat(100));
    assert_eq!(len(longest("xab", &frequent, "")), 2);
    assert_eq!(len(longest(&frequent, "xab", "")), 2);
}

#[test]
fn no_byte_is_a_sentinel() {
    assert_eq!(longest(b"a$\0b\xff", b"\xffa$\0b", ""), Some([0, 1, 4]));
}

#[test]
fn periodic_text() {
    assert_eq!(len(longest("CACACACACA", "ACACAC", "")), 6);
}

#[test]
fn a_pattern_is_not_pieced_together_from_two_places() {
    for filler in 0..8 {
        let text = format!("{}ab12ab", "x".repeat(filler));
        assert_eq!(longest("bab", text, "--min-length 3"), None);
    }
}

#[test]
fn ties_do_not_vary() {
    let files = Scratch::pair("abXcd", "cdYab");
    let first = files.lcs("a b");
    assert!(first.stdout.contains("2 bytes"));
    for threads in [1, 2, 2, 3, 16] {
        assert_eq!(files.lcs(&format!("a b --threads {threads}")), first);
    }
}

#[test]
fn wide_symbols_keep_their_width() {
    let [a, b] =
        [[70_000, 256, 7, 8], [4464, 0, 7, 8]].map(|ids| ids.map(u32::to_le_bytes).concat());
    assert_eq!(longest(a, b, "--format u32"), Some([2, 2, 2]));
}

#[test]
fn no_match_splits_a_token() {
    assert_eq!(longest([1, 2, 3, 4], [0, 1, 2, 3, 4, 5], "--format u16"), None);
}

#[test]
fn no_match_splits_a_character() {
    assert_eq!(longest("да", "дб", "--format text"), Some([0, 0, 1]));
}

#[test]
fn text_is_measured_in_characters() {
    let files = Scratch::pair("😀😀-abc", "😀😀+abc");
    assert_eq!(files.lcs("a b --format text --print").success(), "abc");
}

#[test]
fn no_match_crosses_records() {
    assert_eq!(len(longest(">1\nGGACGT\n>2\nTGCAGG\n", ">q\nACGTTGCA\n", "")), 4);
}

#[test]
fn unknown_bases_match_only_on_request() {
    let (a, b) = (">a\nACGNNNTCA\n", ">b\nacgNNNtca\n");
    assert_eq!(len(longest(a, b, "")), 3);
    assert_eq!(len(longest(a, b, "--match-ambiguous")), 9);
}

#[test]
fn an_empty_record_hides_nothing() {
    assert_finds_record_b(">a\nAC\n>\n\n>b\nGGTTACC\n");
}

#[test]
fn every_gzip_member_is_read() {
    let members = [">a\nAC\n", ">b\nGGTTACC\n"].map(|member| {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(member.as_bytes()).unwrap();
        encoder.finish().unwrap()
    });
    assert_finds_record_b(members.concat());
}

#[test]
fn windows_line_ends() {
    assert_finds_record_b(">b\r\nGGT\r\nTACC");
}

#[test]
fn crossing_matches_are_kept() {
    let files = Scratch::pair("abcXdefg", "defgYabc");
    assert_eq!(files.all("--min-length 3"), [[0, 5, 3], [4, 0, 4]]);
}

#[test]
fn repeats_give_no_false_match() {
    let files = Scratch::pair("ACACACGTACACACTT", "GACACACTT");
    assert_eq!(files.all("--min-length 5"), [[0, 1, 6], [8, 1, 8]]);
}

#[test]
fn a_run_matches_itself_once_on_each_diagonal() {
    let files = Scratch::pair("A".repeat(2000), "A".repeat(2000));
    assert_eq!(files.all("--min-length 30 --memory 16KiB").len(), 2 * (2000 - 30) + 1);
}

#[test]
fn reverse_coordinates() {
    let files = Scratch::pair(">r\nGATTACAGG\n", ">q\nAACCTGTAATC\n");
    assert_eq!(files.longest("--strand reverse"), Some([0, 2, 9]));
    let mummer = files.lcs("a b --strand reverse --all --min-length 9 --mummer").success();
    assert_eq!(mummer, "> q Reverse\n  r         1        11         9\n");
}
