//! Any two files under any options: a one-line error, or a pair whose matches map back.
//!
//! An input is two bytes of options and then the files, with `||` between them. So a real file
//! with any two bytes before it makes a seed.
#![no_main]

use std::ops::ControlFlow;

use lcs_input::{Options, Pair, Source, Symbols};
use lcs_tradeoff::{Search, Symbol};

fn pick<T: Copy>(choices: &[T], bits: &mut usize) -> T {
    let choice = choices[*bits % choices.len()];
    *bits /= choices.len();
    choice
}

/// The options, and the name of both files.
fn settings(mut bits: usize) -> (Options, &'static str) {
    let format = pick(&["auto", "text", "fasta", "fastq", "u16", "u32"], &mut bits);
    let name = pick(&["x", "x.txt", "x.fa", "x.fq.gz"], &mut bits);
    let mut options = Options::new().format(format.parse().unwrap()).max_expanded(1 << 16);
    let flags: [fn(Options) -> Options; 9] = [
        |options| options,
        |options| options.strands("both".parse().unwrap()),
        |options| options.strands("reverse".parse().unwrap()),
        |options| options.alphabet("protein".parse().unwrap()),
        |options| options.match_ambiguous(true),
        |options| options.ignore_case(true),
        |options| options.encoding("shift_jis"),
        |options| options.encoding("utf-16be"),
        |options| options.separator(0),
    ];
    for _ in 0..2 {
        options = pick(&flags, &mut bits)(options);
    }
    (options, name)
}

fn assert_one_line(message: impl ToString) {
    assert!(!message.to_string().contains(char::is_control));
}

fn check_matches<S: Symbol>(pair: &Pair, a: &[S], b: &[S]) {
    let mut left = 50;
    Search::new().threads(1).min_length(2).all_matches(a, b, |found| {
        let sides = [(pair.a(), found.a_start), (pair.b(), found.b_start)];
        let [in_a, in_b] = sides.map(|(input, start)| {
            let place = input.locate(start, found.len).expect("a match stays in its record");
            assert_eq!(place.end() - place.start(), found.len);
            assert!(place.end() <= place.record().map_or(input.len(), |record| record.len()));
            let mut content = Vec::new();
            input.write_content(start, found.len, &mut content).unwrap();
            content
        });
        // Text may match in another case.
        assert!(in_a == in_b || pair.unit() == "character");
        left -= 1;
        if left > 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((bits, files)) = input.split_first_chunk() else { return };
    let cut = files.windows(2).position(|bytes| bytes == b"||");
    let (a, b) = cut.map_or((files, files), |cut| (&files[..cut], &files[cut + 2..]));
    let (options, name) = settings(u16::from_le_bytes(*bits).into());
    match options.open(Source::bytes(name, a), Source::bytes(name, b)) {
        Err(error) => assert_one_line(error),
        Ok(pair) => {
            pair.notes().iter().for_each(assert_one_line);
            match pair.symbols() {
                Symbols::U8(a, b) => check_matches(&pair, a, b),
                Symbols::U16(a, b) => check_matches(&pair, a, b),
                Symbols::U32(a, b) => check_matches(&pair, a, b),
                Symbols::U64(a, b) => check_matches(&pair, a, b),
            }
        }
    }
});
