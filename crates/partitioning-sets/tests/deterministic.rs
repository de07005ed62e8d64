//! Compares the streaming construction with a literal reading of its rule.

use partitioning_sets::{Deterministic, PartitioningSet};
use test_strings::{Rng, all_binary, any};

struct Item<'a> {
    start: usize,
    root: &'a [u8],
    short: bool,
}

fn fuse<'a>(text: &'a [u8], cuts: &[usize], threshold: usize) -> Vec<Item<'a>> {
    let blocks: Vec<_> = cuts.windows(2).map(|cut| (cut[0], &text[cut[0]..cut[1]])).collect();
    let outside = |start| Item { start, root: &[], short: false };
    let inside = blocks.chunk_by(|a, b| a.1 == b.1 && a.1.len() <= threshold).map(|equal| {
        let (start, block) = equal[0];
        let root = if block.len() <= threshold { block } else { &[] };
        Item { start, root, short: block.len() * equal.len() <= threshold }
    });
    [outside(0)].into_iter().chain(inside).chain([outside(text.len())]).collect()
}

fn toss(own: usize, other: usize) -> usize {
    let bit = (own ^ other).trailing_zeros() as usize;
    2 * bit + (own >> bit & 1)
}

fn first_colour(left: &[u8], right: &[u8]) -> usize {
    let read = |root: &[u8], at: usize| root.get(at).map_or(0, |&byte| usize::from(byte) + 1);
    (0..left.len().max(right.len()))
        .find(|&at| read(left, at) != read(right, at))
        .map_or(0, |at| 128 * at + toss(read(right, at), read(left, at)))
}

/// Cut i lies between items i and i + 1.
fn level(items: &[Item]) -> Vec<usize> {
    let mut colours: Vec<_> =
        items.windows(2).map(|i| first_colour(i[0].root, i[1].root)).collect();
    let sets: [&[u8]; 2] =
        [&[7, 11, 13, 14, 19, 21, 22, 25, 26, 28, 35, 37, 38, 41], &[3, 5, 6, 9, 10, 12]];
    for round in 0..4 {
        let recolour = |cut: usize| {
            let (own, side) = (colours[cut], round % 2);
            let other = if items[cut + side].short { colours[cut + 2 * side - 1] } else { own ^ 1 };
            match round {
                0 | 1 => toss(own, other),
                _ => (sets[side][own] & !sets[side][other]).trailing_zeros() as usize,
            }
        };
        colours = (0..colours.len()).map(recolour).collect();
    }
    let inner = |cut: usize| items[cut].short && items[cut + 1].short;
    let free = |cut| inner(cut) && inner(cut - 1) && inner(cut + 1);
    let beats = |cut: usize, other: usize| !free(other) || colours[cut] < colours[other];
    (0..colours.len())
        .filter(|&cut| !inner(cut) || (free(cut) && beats(cut, cut - 1) && beats(cut, cut + 1)))
        .map(|cut| items[cut + 1].start)
        .collect()
}

fn by_the_rule(text: &[u8], d: usize) -> Vec<usize> {
    let mut cuts: Vec<_> = (0..=text.len()).collect();
    for halvings in (0..d.ilog2()).rev() {
        cuts = level(&fuse(text, &cuts, d >> halvings));
    }
    cuts.retain(|&cut| 0 < cut && cut < text.len());
    cuts
}

#[test]
fn gives_the_known_set_at_every_width() {
    let (set, text) = (Deterministic::with_max_period(4), b"abracadabra_mississippi_banana");
    assert_eq!(set.positions(&text[..]), [7, 12, 19, 24]);
    assert_eq!(set.positions(&text.map(u64::from)[..]), [7, 12, 19, 24]);
}

#[test]
fn follows_the_rule() {
    let rng = &mut Rng::new(1);
    let long: Vec<_> = (995..1005).chain([12_000; 150]).map(|len| any(rng, len)).collect();
    for text in all_binary(9).chain(long) {
        let most = [3, 20, 300][rng.below(3)];
        let d = 2 + rng.below(most);
        assert_eq!(
            Deterministic::with_max_period(d).positions(&text[..]),
            by_the_rule(&text, d),
            "d = {d}"
        );
    }
}

#[test]
fn for_span_picks_the_greatest_d() {
    for span in 1..3000 {
        let set = Deterministic::for_span(span);
        assert!(set.span() <= span);
        assert!(Deterministic::with_max_period(set.max_period().max(1) + 1).span() > span);
    }
}
