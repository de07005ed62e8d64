//! Any two files under any options: a one-line error, or a pair whose matches map back.
//!
//! An input is three bytes of options and then the files, with `||` between them. So a real file
//! with any three bytes before it makes a seed.
#![no_main]

mod settings;

use std::ops::ControlFlow;

use lcs_input::{Pair, Source, Symbols};
use lcs_tradeoff::{Search, Symbol};
use settings::{Settings, assert_one_line};

fn check_matches<S: Symbol>(pair: &Pair, forgives: bool, a: &[S], b: &[S]) {
    let mut left = 50;
    Search::new().threads(1).min_length(2).all_matches(a, b, |found| {
        let sides = [(pair.a(), found.a_start), (pair.b(), found.b_start)];
        let [in_a, in_b] = sides.map(|(input, start)| {
            let place = input.locate(start, found.len).expect("a match stays in its record");
            assert!(forgives || place.end() - place.start() == found.len);
            assert!(place.end() <= place.record().map_or(input.len(), |record| record.len()));
            let mut content = Vec::new();
            input.write_content(start, found.len, &mut content).unwrap();
            content
        });
        assert!(forgives || in_a == in_b);
        pair.advice(found.a_start, found.b_start, found.len).into_iter().for_each(assert_one_line);
        left -= 1;
        if left > 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((bits, files)) = input.split_first_chunk() else { return };
    let cut = files.windows(2).position(|bytes| bytes == b"||");
    let (a, b) = cut.map_or((files, files), |cut| (&files[..cut], &files[cut + 2..]));
    let Settings { options, name, forgives } = Settings::new(*bits);
    match options.open(Source::bytes(name, a), Source::bytes(name, b)) {
        Err(error) => assert_one_line(error),
        Ok(pair) => {
            pair.notes().iter().for_each(assert_one_line);
            match pair.symbols() {
                Symbols::U8(a, b) => check_matches(&pair, forgives, a, b),
                Symbols::U16(a, b) => check_matches(&pair, forgives, a, b),
                Symbols::U32(a, b) => check_matches(&pair, forgives, a, b),
                Symbols::U64(a, b) => check_matches(&pair, forgives, a, b),
            }
        }
    }
});
