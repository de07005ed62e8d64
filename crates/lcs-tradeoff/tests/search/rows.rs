//! The holders of each window, and the longest passage of each row, by brute force.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::ControlFlow::Continue;

use lcs_tradeoff::{Documents, Rows, Search, Strands, Stretch};
use test_strings::{Rng, any_pair};

use crate::in_memory::InMemory;
use crate::windows::{Corpus, reverse_complement};

fn any_case(seed: u64, longest: usize) -> (Corpus, Corpus, usize, Strands) {
    let rng = &mut Rng::new(seed);
    let (a, b) = any_pair(rng, longest);
    let [a, b] = [a, b].map(|mut symbols| {
        // The complement of this one would match nothing.
        symbols.retain(|&symbol| symbol != 254);
        let ends = (0..rng.below(9)).map(|_| rng.below(symbols.len() + 1)).collect();
        Corpus::new(symbols, ends).with_rows(rng)
    });
    let strands = [Strands::Forward, Strands::Forward, Strands::Reverse, Strands::Both];
    (a, b, 1 + rng.below([6, 30, 70][seed as usize % 3]), strands[rng.below(4)])
}

/// Whether each strand that is searched is the reverse one.
fn searched(strands: Strands) -> impl Iterator<Item = bool> {
    [(false, Strands::Reverse), (true, Strands::Forward)]
        .into_iter()
        .filter_map(move |(is_reversed, unless)| (strands != unless).then_some(is_reversed))
}

#[test]
fn each_window_gets_its_holders_and_its_first_source() {
    for seed in 0..300 {
        let (reference, corpus, window, strands) = any_case(seed, 1500);
        let mut places = HashMap::<_, Vec<_>>::new();
        for is_reversed in searched(strands) {
            for (at, symbols) in reference.windows(window) {
                let symbols =
                    if is_reversed { reverse_complement(symbols) } else { symbols.into() };
                places.entry(symbols).or_default().push((is_reversed, at));
            }
        }
        let offset = |corpus: &Corpus, (document, start): (usize, usize)| {
            start + corpus.texts().take(document - 1).map(|(_, text)| text.len()).sum::<usize>()
        };
        let held: HashMap<_, _> = (places.iter())
            .map(|(symbols, places)| {
                let rows = places.iter().map(|(_, at)| reference.row(at.0)).collect::<HashSet<_>>();
                (&symbols[..], (places[0].0, offset(&reference, places[0].1), rows.len()))
            })
            .collect();
        let expected = (corpus.windows(window))
            .filter_map(|(at, symbols)| Some((offset(&corpus, at), *held.get(symbols)?)));
        let (scratch, mut found) = (InMemory::default(), Vec::new());
        let search = Search::new().budget([0, 1 << 20][seed as usize % 2]).scratch(&scratch);
        let visit = &mut |Stretch { at, source, is_reversed, holders, .. }| {
            found.push((at.offset, (is_reversed, source.offset, holders)));
            Continue(())
        };
        let search = search.min_length(window).strands(strands).seed(seed);
        search.held_windows(&reference.documents(), &corpus.documents(), visit).unwrap();
        assert!(expected.eq(found), "seed {seed}");
    }
}

/// The start in `own` and the length of the first longest substring that `other` holds.
fn first_longest(own: &[u8], other: &[u8]) -> (Reverse<usize>, usize) {
    let (mut lens, mut best) = (vec![0; other.len() + 1], (Reverse(0), 0));
    for (end, &symbol) in own.iter().enumerate() {
        for at in (0..other.len()).rev() {
            lens[at + 1] = if other[at] == symbol && symbol < 255 { lens[at] + 1 } else { 0 };
            best = best.min((Reverse(lens[at + 1]), end + 1 - lens[at + 1]));
        }
    }
    best
}

#[test]
fn each_row_gets_its_longest_passage_and_the_same_source_in_any_budget() {
    for seed in 0..900 {
        let (reference, corpus, window, strands) =
            any_case(seed, [100, 300, 700][seed as usize / 3 % 3]);
        let rows = [Rows::Reference, Rows::Earlier, Rows::Later][seed as usize / 9 % 3];
        let (others, none) =
            (if rows == Rows::Reference { &reference } else { &corpus }, Documents::new());
        let mut expected = BTreeMap::new();
        for (document, own) in corpus.texts() {
            for (other, text) in others.texts() {
                let order = match rows {
                    Rows::Earlier if corpus.row(other) >= corpus.row(document) => continue,
                    Rows::Later if corpus.row(other) <= corpus.row(document) => continue,
                    Rows::Later => -(other as isize),
                    _ => other as isize,
                };
                for is_reversed in searched(strands) {
                    let text = if is_reversed { &reverse_complement(text) } else { text };
                    let (len, start) = first_longest(own, text);
                    let found = (len, document, start, is_reversed, order);
                    let best = expected.entry(corpus.row(document)).or_insert(found);
                    *best = found.min(*best);
                }
            }
        }
        let expected = (expected.into_values().filter(|(len, ..)| len.0 >= window)).map(
            |(len, document, start, is_reversed, order)| {
                (len.0, document, start, is_reversed, order.unsigned_abs())
            },
        );
        let run = |search: Search| {
            let (all, mut found) = (reference.documents(), Vec::new());
            let reference = if rows == Rows::Reference { &all } else { &none };
            let search = search.min_length(window).strands(strands);
            let visit = &mut |one| {
                found.push(one);
                Continue(())
            };
            search.longest_of_rows(reference, &corpus.documents(), rows, visit).unwrap();
            found
        };
        let found: Vec<Stretch> = run(Search::new());
        let brief = |one: &Stretch| {
            (one.len, one.at.document, one.at.start, one.is_reversed, one.source.document)
        };
        assert_eq!(
            Vec::from_iter(found.iter().map(brief)),
            Vec::from_iter(expected),
            "seed {seed}"
        );
        for Stretch { at, len, source, is_reversed, .. } in &found {
            let own = &corpus.texts().nth(at.document - 1).unwrap().1[at.start..][..*len];
            let copy = &others.texts().nth(source.document - 1).unwrap().1[source.start..][..*len];
            let copy = if *is_reversed { reverse_complement(copy) } else { copy.into() };
            assert_eq!(own, copy, "seed {seed}");
        }
        let scratch = InMemory::default();
        assert_eq!(run(Search::new().budget(0).seed(seed).scratch(&scratch)), found, "seed {seed}");
    }
}
