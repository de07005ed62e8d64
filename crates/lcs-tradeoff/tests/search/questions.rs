//! Repeats, common substrings, the top few and unique matches, each against brute force.

use std::collections::{BTreeSet, HashMap};
use std::ops::ControlFlow;

use lcs_tradeoff::{Inputs, Only, Passage, Search, Strands};
use test_strings::{Rng, any, any_pair, mutated, periodic, random};

use crate::in_memory::InMemory;
use crate::windows::{At, Corpus, reverse_complement, runs_of_one_root};

/// The place in A, the place in B, the length, and whether one is reversed.
type Row = (At, At, usize, bool);

fn row(Passage { a, b, len, is_reversed, .. }: Passage) -> Row {
    ((a.document, a.start), (b.document, b.start), len, is_reversed)
}

fn push(rows: &mut Vec<Row>) -> impl FnMut(Passage) -> ControlFlow<()> {
    |passage| {
        rows.push(row(passage));
        ControlFlow::Continue(())
    }
}

/// Any budget, cache and strands, with scratch space or without.
fn any_search<'a>(rng: &mut Rng, scratch: &'a InMemory) -> (Search<'a>, Strands) {
    let strands =
        [Strands::Forward, Strands::Forward, Strands::Reverse, Strands::Both][rng.below(4)];
    let search = Search::new()
        .budget([0, 70_000, usize::MAX][rng.below(3)])
        .seed(rng.bits())
        .strands(strands);
    let cache = [usize::MAX, 0, rng.below(5000)][rng.below(3)];
    (if rng.below(3) > 0 { search.scratch(scratch).cache(cache) } else { search }, strands)
}

/// Whether each strand that is searched is reversed.
fn each_strand(strands: Strands) -> impl Iterator<Item = bool> {
    let excluded = [(false, Strands::Reverse), (true, Strands::Forward)];
    excluded.into_iter().filter(move |&(_, not)| not != strands).map(|(is_reversed, _)| is_reversed)
}

fn any_sides(rng: &mut Rng, seed: u64) -> ([Corpus; 2], usize) {
    if seed.is_multiple_of(3) {
        let len = 20 + rng.below(50);
        return (
            [2, 20].map(|longest| runs_of_one_root(&mut Rng::new(seed), rng, len, longest)),
            len,
        );
    }
    let (longest, most_len) = [(40, 4), (300, 12), (1200, 60), (2500, 100)][rng.below(4)];
    let (a, b) = any_pair(rng, longest);
    ([Corpus::cut(rng, a), Corpus::cut(rng, b)], 1 + rng.below(most_len))
}

/// The greatest length at which `first` finds something, and what it finds.
fn at_greatest<T>(most: usize, first: impl Fn(usize) -> Option<T>) -> Option<T> {
    first(Vec::from_iter(1..=most).partition_point(|&len| first(len).is_some()).max(1))
}

fn places(corpus: &Corpus, len: usize) -> HashMap<&[u8], Vec<At>> {
    let mut places: HashMap<_, Vec<_>> = HashMap::new();
    corpus.windows(len).for_each(|(at, window)| places.entry(window).or_default().push(at));
    places
}

#[test]
fn the_longest_repeat() {
    for seed in 0..300 {
        let (rng, scratch) = (&mut Rng::new(seed), InMemory::default());
        let (([_, corpus], _), (search, strands)) =
            (any_sides(rng, seed), any_search(rng, &scratch));
        let expected = at_greatest(corpus.len(), |len| {
            let places = places(&corpus, len);
            corpus.windows(len).find_map(|(at, window)| {
                each_strand(strands).find_map(|is_reversed| {
                    let window = if is_reversed { &reverse_complement(window) } else { window };
                    Some((
                        at,
                        *places.get(window)?.iter().find(|&&other| other != at)?,
                        len,
                        is_reversed,
                    ))
                })
            })
        });
        let min_length = [1, expected.map_or(1, |row| row.2 + rng.below(2))][rng.below(2)];
        let found = search.min_length(min_length).repeat(&corpus.documents()).unwrap();
        assert_eq!(
            found.longest.map(row),
            expected.filter(|row| row.2 >= min_length),
            "seed {seed}"
        );
    }
}

#[test]
fn the_longest_substring_in_enough_inputs() {
    for seed in 0..300 {
        let (rng, scratch) = (&mut Rng::new(seed), InMemory::default());
        let len = [10, 100, 500][seed as usize % 3];
        let (ancestor, mut symbols, mut ends) = (any(rng, len), Vec::new(), Vec::new());
        for _ in 0..2 + rng.below(8) {
            let (start, edits) = (rng.below(len / 2), rng.below(len / 10));
            let copy = mutated(rng, ancestor[start..].to_vec(), edits, 4);
            symbols.extend(if rng.below(4) == 0 { reverse_complement(&copy) } else { copy });
            ends.push(symbols.len());
        }
        let (corpus, by_file) = (Corpus::new(symbols, ends), rng.below(2) == 0);
        let inputs = if by_file { Inputs::EndingAt(&[2, 2, 4, 5, 8]) } else { Inputs::Documents };
        let input = |(document, _): At| {
            if by_file { [2, 2, 4, 5, 8].partition_point(|&end| end <= document) } else { document }
        };
        let (at_least, (search, strands)) = (1 + rng.below(6), any_search(rng, &scratch));
        let expected = at_greatest(len, |len| {
            let places = places(&corpus, len);
            // Later copies of a window would only repeat the verdict on the first.
            let mut firsts = corpus.windows(len).filter(|(at, window)| places[window][0] == *at);
            firsts.find_map(|(_, window)| {
                let reversed = places
                    .get(&reverse_complement(window)[..])
                    .filter(|_| strands != Strands::Forward);
                let reversed = reversed.into_iter().flatten().map(|&at| (input(at), at, len, true));
                let all: BTreeSet<_> = places[window]
                    .iter()
                    .map(|&at| (input(at), at, len, false))
                    .chain(reversed)
                    .collect();
                let mut holders = Vec::from_iter(all);
                holders.dedup_by_key(|holder| holder.0);
                (holders.len() >= at_least).then_some(holders)
            })
        });
        let mut holders = Vec::new();
        let found = search.common(&corpus.documents(), inputs, at_least, |holder| {
            holders.push((
                holder.input,
                (holder.at.document, holder.at.start),
                holder.len,
                holder.is_reversed,
            ));
            ControlFlow::Continue(())
        });
        assert_eq!(found.unwrap().longest.is_some(), expected.is_some());
        assert_eq!(holders, expected.unwrap_or_default(), "seed {seed}");
    }
}

/// Every maximal match, by walking each diagonal of each pair of documents.
fn maximal_matches(a: &Corpus, b: &Corpus, strands: Strands, min_len: usize) -> Vec<Row> {
    let mut rows = Vec::new();
    for ((in_a, a), is_reversed) in
        a.texts().flat_map(|a| each_strand(strands).map(move |is| (a, is)))
    {
        // The unmatchable symbol differs between the sides, and from its own complement.
        let a: Vec<_> = a.iter().map(|&symbol| if symbol == 255 { 100 } else { symbol }).collect();
        let a = if is_reversed { reverse_complement(&a) } else { a };
        for (in_b, b) in b.texts() {
            let b: Vec<_> =
                b.iter().map(|&symbol| if symbol == 255 { 200 } else { symbol }).collect();
            for found in crate::oracle::naive_matches(&a, &b, min_len) {
                let start = if is_reversed { a.len() - found.a_range().end } else { found.a_start };
                rows.push(((in_a, start), (in_b, found.b_start), found.len, is_reversed));
            }
        }
    }
    rows
}

/// Without the symbols that the oracle reserves.
fn plain_sides(rng: &mut Rng, seed: u64) -> ([Corpus; 2], usize) {
    let (sides, len) = any_sides(rng, seed);
    (sides.map(|side| side.map(|symbol| if symbol == 255 { 255 } else { symbol % 64 })), len)
}

fn covers((outer, outer_len): (At, usize), (inner, len): (At, usize)) -> bool {
    outer.0 == inner.0 && outer.1 <= inner.1 && inner.1 + len <= outer.1 + outer_len
}

#[test]
fn super_maximal_and_unique_matches() {
    for seed in 0..450 {
        let (rng, scratch) = (&mut Rng::new(seed), InMemory::default());
        let (([a, b], len), (search, strands)) =
            (plain_sides(rng, seed), any_search(rng, &scratch));
        let mut all = maximal_matches(&a, &b, strands, len);
        all.sort_by_key(|row| (row.1, std::cmp::Reverse(row.2)));
        // With the longest first at each start, a match is covered only by one that reaches furthest.
        let outermost = |rows: &[Row]| {
            let mut kept: Vec<Vec<Row>> = Vec::new();
            for &row in rows {
                match kept.last_mut() {
                    Some(same) if (same[0].1, same[0].2) == (row.1, row.2) => same.push(row),
                    Some(outer) if covers((outer[0].1, outer[0].2), (row.1, row.2)) => {}
                    _ => kept.push(vec![row]),
                }
            }
            kept
        };
        let found = |only| {
            let mut rows = Vec::new();
            search
                .min_length(len)
                .matches(&a.documents(), &b.documents(), only, push(&mut rows))
                .unwrap();
            rows
        };
        let (rows, expected) = (found(Only::Super), outermost(&all));
        assert!(
            rows.len() == expected.len()
                && rows.iter().zip(&expected).all(|(row, same)| same.contains(row)),
            "seed {seed}"
        );

        let in_a: Vec<Row> = each_strand(strands)
            .flat_map(|is_reversed| {
                outermost(&Vec::from_iter(all.iter().copied().filter(|row| row.3 == is_reversed)))
            })
            .filter_map(|same| (same.len() == 1).then_some(same[0]))
            .collect();
        assert_eq!(found(Only::UniqueInA), in_a, "seed {seed}");
        let is_rival = |row: &Row, other: &Row| {
            other != row
                && (other.1.0, other.3) == (row.1.0, row.3)
                && covers((other.0, other.2), (row.0, row.2))
        };
        let mut in_both = Vec::from_iter(
            in_a.iter().copied().filter(|row| !all.iter().any(|other| is_rival(row, other))),
        );
        in_both.sort_by_key(|row| (row.3, row.1.0, row.0));
        assert_eq!(found(Only::Unique), in_both, "seed {seed}");
    }
}

/// More matches in one document than the smallest budget can sort.
#[test]
fn many_unique_matches_in_little_memory() {
    let rng = &mut Rng::new(1);
    let a = random(rng, 30_000, 60);
    let b = [&a[9000..], &a[..12_000], &periodic(&a[..20], 100)].concat();
    let (a, b) =
        (Corpus::new(a, Vec::new()), Corpus::new(mutated(rng, b, 3000, 60), vec![100, 32_000]));
    let (scratch, search) = (InMemory::default(), Search::new().min_length(8));
    let [ample, spilled, repeated] = [search, search.budget(0).scratch(&scratch), search.budget(0)]
        .map(|search| {
            let mut rows = Vec::new();
            search.matches(&a.documents(), &b.documents(), Only::Unique, push(&mut rows)).unwrap();
            rows
        });
    assert!(ample.len() > 1200 && spilled == ample && repeated == ample);
}

#[test]
fn the_top_few() {
    for seed in 0..200 {
        let (rng, scratch) = (&mut Rng::new(seed), InMemory::default());
        let (([a, b], len), (search, strands)) =
            (plain_sides(rng, seed), any_search(rng, &scratch));
        let (count, min_len) =
            (1 + rng.below(12), if b.len() < 400 && seed % 2 == 0 { 1 } else { len });
        let (mut pieces, mut expected) = (maximal_matches(&a, &b, strands, min_len), Vec::new());
        while expected.len() < count
            && let Some(&best) =
                pieces.iter().min_by_key(|row| (std::cmp::Reverse(row.2), row.1, row.3, row.0))
        {
            expected.push(best);
            for (a, b, len, is_reversed) in pieces.iter_mut().filter(|row| row.1.0 == best.1.0) {
                let (cut, end) = (best.1.1..best.1.1 + best.2, b.1 + *len);
                let (head, tail) = match cut.start <= b.1 {
                    true => (cut.end.clamp(b.1, end) - b.1, 0),
                    false => (0, end.saturating_sub(cut.start)),
                };
                (a.1, b.1, *len) =
                    (a.1 + if *is_reversed { tail } else { head }, b.1 + head, *len - head - tail);
            }
            pieces.retain(|row| row.2 >= min_len);
        }
        let mut rows = Vec::new();
        search
            .min_length(min_len)
            .top(&a.documents(), &b.documents(), count, push(&mut rows))
            .unwrap();
        assert_eq!(rows, expected, "seed {seed}");
    }
}

#[test]
fn each_repeated_pair_is_listed_once() {
    for seed in 0..40 {
        let text = any(&mut Rng::new(seed), 600);
        let mut expected = crate::oracle::naive_matches(&text, &text, 9);
        expected.retain(|pair| pair.a_start < pair.b_start);
        let mut found = Vec::new();
        let outcome = Search::new().min_length(9).all_repeats(&text, |pair| {
            found.push(pair);
            ControlFlow::Continue(())
        });
        found.sort_unstable();
        assert_eq!(outcome.best.map(|pair| pair.len), expected.iter().map(|pair| pair.len).max());
        assert!(found == expected, "seed {seed}");
    }
}
