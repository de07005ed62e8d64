//! Inputs that are known to trip substring tools.

use crate::scratch::{Scratch, dna, gzip, npy, shard};
use lcs_tradeoff::Engine;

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
    let members = [">a\nAC\n", ">b\nGGTTACC\n"].map(gzip);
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

/// Checks that two files with this `extension` give the `plain` length and a remark that names
/// `flags`, and with those the `right` length.
#[track_caller]
fn assert_remedy(
    extension: &str,
    files: [impl AsRef<[u8]>; 2],
    plain: u64,
    flags: &str,
    right: u64,
) {
    let [a, b] = ["a", "b"].map(|name| format!("{name}{extension}"));
    let files = Scratch::new().with(&a, &files[0]).with(&b, &files[1]);
    let ran = files.lcs(&format!("{a} {b}"));
    assert!(
        ran.stdout.starts_with(&format!("length:  {plain} ")) && ran.stderr.contains(flags),
        "{ran:?}"
    );
    let ran = files.lcs(&format!("{a} {b} {flags}"));
    assert!(
        ran.stdout.starts_with(&format!("length:  {right} ")) && !ran.stderr.contains("warning"),
        "{ran:?}"
    );
}

#[test]
fn json_syntax_and_escapes_do_not_count() {
    let row = |text| format!("{{\"source\": \"web\", \"text\": \"{text}\"}}\n");
    assert_remedy(".jsonl", [row("red fox"), row("a fox")], 27, "--format jsonl", 4);
    let found = Scratch::pair(row("cr\\u00e8me br\\u00fbl\\u00e9e"), row("crème brûlée"))
        .json("--format jsonl");
    assert_eq!([&found["length"], &found["a"]["char_end"]], [15, 12]);
}

#[test]
fn headers_of_arrays_do_not_count() {
    let a = npy("<i8", "4,", &[5u64, 6, 7, 8].map(u64::to_le_bytes).concat());
    let b = npy("<u2", "4,", &[9u16, 6, 7, 8].map(u16::to_le_bytes).concat());
    assert_remedy(".npy", [a, b], 104, "--format npy", 3);
    assert_remedy(".bin", [shard(&[5, 6, 7, 8]), shard(&[9, 6, 7, 8, 3])], 1015, "--format u16", 3);
}

#[test]
fn separators_add_up() {
    let ids = [1u16, 2, 9, 3, 8, 8, 8].map(u16::to_le_bytes).concat();
    assert_eq!(len(longest(&ids, &ids, "--format u16 --separator 9 --separator 8")), 2);
    assert_eq!(len(longest("ab\ncde\n", "ab\ncde\n", "--separator 10")), 3);
}

#[test]
fn padding_gets_a_note() {
    let padding = &[0xff; 64][..];
    assert_remedy(
        "",
        [[b"boot", padding].concat(), [padding, b"boot"].concat()],
        64,
        "--mask-runs 16",
        4,
    );
}

#[test]
fn sequences_as_people_paste_them() {
    assert_remedy(
        "",
        ["LOCUS x\nORIGIN\n1 gattacagga ttcc\n//\n", ">q\nACAGGATTCC\n"],
        1,
        "--format genbank",
        10,
    );
    assert_remedy(
        ".seq",
        ["May run\n\n>r\nGATT\nACAGG\n", "Notes\n>q\nGATTACAGG\n"],
        6,
        "--format fasta",
        9,
    );
    assert_eq!(len(longest(">r\n1 gattacagga\n11 ttcc\n", "ACAGGATTCC", "--format fasta")), 10);
    Scratch::pair("GATT–ACAGG", "A").lcs("a b --format fasta").assert_error(&["'–'"]);
}

#[test]
fn unknown_residues_and_gaps_get_a_warning() {
    assert_remedy(".fa", [">a\nMKXXXXXXLE\n", ">b\nFFXXXXXXPMK\n"], 6, "--ignore-ambiguous", 2);
    assert_remedy(".fa", [">a\nGATT--ACAGG\n", ">b\nGATTACAGG\n"], 5, "--ignore-gaps", 9);
}

#[test]
fn the_other_strand_gets_a_note() {
    assert_remedy(".fa", [">a\nGATTACAGG\n", ">b\nCCTGTAATC\n"], 2, "--strand both", 9);
    assert_eq!(
        Scratch::pair(">a\nACGT\n", dna(1, 99)).lcs("a b --format fasta --strand forward").stderr,
        ""
    );
}

#[test]
fn prose_that_differs_only_in_form_gets_a_warning() {
    let rewrapped = ["the tide came\nin early", "the tide  came in\nearly"];
    assert_remedy(".txt", rewrapped, 9, "--ignore-space", 22);
    assert_remedy("", rewrapped, 9, "--ignore-space", 22);
    assert_remedy(".txt", ["déjà vu", "de\u{301}ja\u{300} vu"], 3, "--normalize", 7);
    assert_remedy(".txt", ["it’s “late”", "it's \"late\""], 4, "--normalize", 11);
}

#[test]
fn line_ends_are_seen_far_into_a_file() {
    for before in [dna(1, 5000), "line\n".repeat(1000), dna(1, 500_000)] {
        let files = ["\r\n", "\n"].map(|end| format!("{before}{}", ["-", end].concat().repeat(3)));
        let len = before.len() as u64;
        assert_remedy(".log", files, len + 1, "--format text", len + 6);
    }
}

#[test]
fn utf32_is_text() {
    let wide: Vec<_> = "\u{feff}ferry".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    assert_eq!(longest(wide, "ferry", "--format text"), Some([0, 0, 5]));
}

#[test]
fn no_cell_is_a_formula_or_opens_a_quote() {
    let list = Scratch::pair(">=1+1\nGATTACA\n", ">\"q\nGATTACA\n")
        .lcs("a b --all --min-length 7")
        .success();
    assert!(list.ends_with("\t\\x3d1+1\t0\t\\x22q\t0\tforward\n"), "{list}");
}

#[test]
fn redirected_input_is_mapped_from_where_it_stands() {
    let files = Scratch::pair(format!("skip\n{}", dna(1, 1 << 20)), dna(1, 1 << 20));
    let ran = files.shell("{ read -r line; TMPDIR=none lcs - b --format bytes --json; } < a");
    assert!(ran.success().starts_with(r#"{"length": 1048576, "a": {"start": 0,"#));
}
