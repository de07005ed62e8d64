//! Every algorithm against its definition, for all symbol widths and both directions.

use stringology_core::{
    Reversed, Symbol, Text, least_rotation, lyndon_factors, occurrences, runs, shortest_period,
};
use test_strings::{Rng, all_binary, any, mutated};

/// A check of `text`, which reads as `plain` does up to an order-preserving change of symbols.
trait Check {
    fn check<T: Text>(&self, plain: &[u8], text: T);

    fn both_ways<S: Symbol>(&self, plain: &[u8], widen: fn(u8) -> S) {
        let mut symbols: Vec<S> = plain.iter().copied().map(widen).collect();
        self.check(plain, &symbols[..]);
        symbols.reverse();
        self.check(plain, Reversed::new(&symbols));
    }

    fn all_views(&self, plain: &[u8]) {
        self.both_ways(plain, |byte| byte);
        self.both_ways(plain, |byte| u16::from(byte) << 7);
        self.both_ways(plain, |byte| u32::from(byte) * 0x0101_0101);
        self.both_ways(plain, |byte| u64::from(byte) << 56);
    }
}

fn samples(count: usize, longest: usize) -> impl Iterator<Item = Vec<u8>> {
    let mut rng = Rng::new(1);
    all_binary(11).chain((0..count).map(move |i| any(&mut rng, i % longest)))
}

fn naive_period(string: &[u8]) -> Option<usize> {
    (1..=string.len() / 2).find(|&period| string.starts_with(&string[period..]))
}

fn naive_rotation(string: &[u8]) -> usize {
    let doubled = string.repeat(2);
    (0..string.len()).min_by_key(|&start| &doubled[start..start + string.len()]).unwrap_or(0)
}

#[test]
fn periods_rotations_and_factors_match_their_definitions() {
    struct Whole;
    impl Check for Whole {
        fn check<T: Text>(&self, plain: &[u8], text: T) {
            assert_eq!(shortest_period(text), naive_period(plain), "{plain:?}");
            assert_eq!(least_rotation(text), naive_rotation(plain), "{plain:?}");
            let factors: Vec<_> = lyndon_factors(text).map(|range| &plain[range]).collect();
            assert_eq!(factors.concat(), plain);
            assert!(factors.is_sorted_by(|x, y| x >= y), "{plain:?}");
            assert!(factors.iter().all(|word| (1..word.len()).all(|i| **word < word[i..])));
        }
    }
    samples(3000, 400).for_each(|plain| Whole.all_views(&plain));
}

fn naive_runs(plain: &[u8], min_len: usize, max_period: usize) -> Vec<[usize; 4]> {
    let mut found = Vec::new();
    for period in 1..=max_period {
        let mut start = 0;
        for end in period..=plain.len() {
            if plain.get(end) != Some(&plain[end - period]) {
                if end - start >= min_len && naive_period(&plain[start..end]) == Some(period) {
                    let root = start + naive_rotation(&plain[start..start + period]);
                    found.push([start, end, period, root]);
                }
                start = end - period + 1;
            }
        }
    }
    found.sort();
    found
}

#[test]
fn runs_and_their_roots_match_the_definition() {
    struct Expect(usize, usize, Vec<[usize; 4]>);
    impl Check for Expect {
        fn check<T: Text>(&self, plain: &[u8], text: T) {
            let found: Vec<_> = runs(text, self.0, self.1)
                .map(|run| [run.start, run.end, run.period, run.lyndon_root(text)])
                .collect();
            assert_eq!(found, self.2, "d = {}, rho = {}, {plain:?}", self.0, self.1);
        }
    }
    let mut rng = Rng::new(2);
    for plain in samples(3000, 700) {
        for max_period in [1, 2, 1 + rng.below(30), 1 + rng.below(plain.len() / 4)] {
            for min_len in [3 * max_period - 1, 3 * max_period + rng.below(40)] {
                let expected = naive_runs(&plain, min_len, max_period);
                Expect(min_len, max_period, expected).all_views(&plain);
            }
        }
    }
}

#[test]
fn too_large_a_period_is_lowered() {
    let text = &b"aaaaaa_ababab_abcabc"[..];
    let periods = |len, period| runs(text, len, period).map(|run| run.period).collect::<Vec<_>>();
    assert_eq!(periods(6, usize::MAX), [1, 2]);
    for (min_len, max_period) in [(0, 0), (0, 5), (1, 1), (6, 0), (usize::MAX, usize::MAX)] {
        assert_eq!(periods(min_len, max_period), []);
    }
}

/// The string is a pattern of this length followed by the text to search.
struct Search(usize);

impl Check for Search {
    fn check<T: Text>(&self, plain: &[u8], both: T) {
        let (pattern, text) = plain.split_at(self.0);
        let expected: Vec<_> =
            (0..=text.len()).filter(|&start| text[start..].starts_with(pattern)).collect();
        let mut search = occurrences(both.fragment(0..self.0), both.suffix(self.0));
        assert_eq!(search.by_ref().collect::<Vec<_>>(), expected, "{pattern:?} in {text:?}");
        assert_eq!(search.next(), None);
    }
}

#[test]
fn occurrences_match_a_naive_search() {
    let mut rng = Rng::new(3);
    for text in samples(4000, 900) {
        for longest in [4, 40, text.len()] {
            let start = rng.below(text.len() + 1);
            let end = text.len().min(start + rng.below(longest + 1));
            let edits = rng.below(2);
            let pattern = mutated(&mut rng, text[start..end].to_vec(), edits, 3);
            Search(pattern.len()).all_views(&[&pattern[..], &text].concat());
        }
    }
    Search(3).all_views(b"aaaaa");
}

#[test]
fn a_skip_forgets_the_matched_prefix() {
    for filler in 0..200 {
        let text = [&b"x".repeat(filler)[..], b"ab12ab"].concat();
        assert_eq!(occurrences(&b"bab"[..], &text[..]).next(), None);
    }
}
