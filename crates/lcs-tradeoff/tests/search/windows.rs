//! Overlap and deduplication against a table of every window.

use std::collections::{HashMap, HashSet};
use std::io;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use lcs_tradeoff::{
    Batch, Coverage, Divided, Documents, Keep, Progress, Scratch, Search, Strands, Stretch, Task,
    TaskResults,
};
use test_strings::{
    Rng, all_binary, any, any_pair, fibonacci, mixed_runs, mutated, periodic, random, thue_morse,
};

use crate::in_memory::InMemory;

/// The document and the start of a window.
pub(crate) type At = (usize, usize);
/// Where a stretch starts, its length, its source, and whether that is reversed.
type Found = (At, usize, At, bool);

/// Documents in one batch. The symbol 255 is unmatchable, and the complement flips the lowest bit.
#[derive(Default)]
pub(crate) struct Corpus {
    symbols: Vec<u8>,
    reversed: Vec<u8>,
    ends: Vec<usize>,
    row_ends: Vec<usize>,
    unmatchable: Vec<[usize; 2]>,
}

pub(crate) fn reverse_complement(symbols: &[u8]) -> Vec<u8> {
    symbols.iter().rev().map(|symbol| symbol ^ 1).collect()
}

impl Corpus {
    pub(crate) fn new(symbols: Vec<u8>, mut ends: Vec<usize>) -> Self {
        ends.push(symbols.len());
        ends.sort_unstable();
        let unmatchable =
            (0..symbols.len()).filter(|&at| symbols[at] == 255).map(|at| [at, at + 1]);
        Self {
            reversed: reverse_complement(&symbols),
            unmatchable: unmatchable.collect(),
            symbols,
            ends,
            row_ends: Vec::new(),
        }
    }

    /// Cut at a few places or at many, and perhaps with its own other strand in it.
    pub(crate) fn cut(rng: &mut Rng, mut symbols: Vec<u8>) -> Self {
        if rng.below(3) == 0 {
            symbols.truncate(symbols.len() / 2);
            symbols.extend(reverse_complement(&symbols[rng.below(symbols.len())..]));
        }
        let cuts = [0, 2, symbols.len() / 50][rng.below(3)];
        let ends = (0..cuts).map(|_| rng.below(symbols.len() + 1)).collect();
        Self::new(symbols, ends)
    }

    pub(crate) fn documents(&self) -> Documents<'_, u8> {
        let batch = Batch::new(&self.symbols).document_ends(&self.ends).reversed(&self.reversed);
        [Batch::new(&[]), batch.row_ends(&self.row_ends).unmatchable(&self.unmatchable)]
            .into_iter()
            .collect()
    }

    /// Joins its documents into rows of up to three.
    pub(crate) fn with_rows(mut self, rng: &mut Rng) -> Self {
        let ends = std::iter::successors(Some(1), |end| Some(end + 1 + rng.below(3)));
        self.row_ends = ends.take_while(|&end| end <= self.ends.len()).collect();
        self
    }

    /// A number that only the documents of one row share, and that grows with them.
    pub(crate) fn row(&self, document: usize) -> usize {
        self.row_ends.iter().copied().find(|&end| end >= document).unwrap_or(document)
    }

    pub(crate) fn len(&self) -> usize {
        self.symbols.len()
    }

    pub(crate) fn map(mut self, change: fn(u8) -> u8) -> Self {
        self.ends.pop();
        Self::new(self.symbols.into_iter().map(change).collect(), self.ends)
    }

    /// Each document with its index. Document 0 is the empty one that [`Self::documents`] puts first.
    pub(crate) fn texts(&self) -> impl Iterator<Item = (usize, &[u8])> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        (1..).zip(starts.zip(&self.ends).map(|(start, &end)| &self.symbols[start..end]))
    }

    pub(crate) fn windows(&self, len: usize) -> impl Iterator<Item = (At, &[u8])> {
        let windows = self.texts().flat_map(move |(document, symbols)| {
            symbols.windows(len).enumerate().map(move |(start, window)| ((document, start), window))
        });
        windows.filter(|(_, window)| !window.contains(&255))
    }
}

fn push(found: &mut Vec<Found>) -> impl FnMut(Stretch) -> ControlFlow<()> {
    |Stretch { at, len, source, is_reversed, .. }| {
        found.push(((at.document, at.start), len, (source.document, source.start), is_reversed));
        ControlFlow::Continue(())
    }
}

/// A job: deduplication if it keeps something or nothing, and else overlap.
#[derive(Clone, Copy, Debug)]
struct Job {
    len: usize,
    keep: Option<Keep>,
    strands: Strands,
}

impl Job {
    fn any(rng: &mut Rng, len: usize) -> Self {
        let keep = [None, Some(Keep::First), Some(Keep::None)][rng.below(3)];
        let strands =
            [Strands::Forward, Strands::Forward, Strands::Reverse, Strands::Both][rng.below(4)];
        Self { len, keep, strands }
    }

    fn naive(self, reference: &Corpus, corpus: &Corpus) -> Vec<Found> {
        self.naive_in(1, reference, corpus)
    }

    /// Only the windows that so many `rows` hold.
    fn naive_in(self, rows: usize, reference: &Corpus, corpus: &Corpus) -> Vec<Found> {
        let mut places: HashMap<&[u8], Vec<At>> = HashMap::new();
        for (at, window) in if self.keep.is_some() { corpus } else { reference }.windows(self.len) {
            places.entry(window).or_default().push(at);
        }
        let mut found: Vec<Found> = Vec::new();
        let mut has_enough = HashMap::new();
        for (at, window) in corpus.windows(self.len) {
            let count_rows = || {
                let other = reverse_complement(window);
                let other = places.get(&other[..]).filter(|_| self.strands == Strands::Both);
                let holders = places[window].iter().chain(other.into_iter().flatten());
                let row = |&(document, _): &At| corpus.row(document);
                holders.map(row).collect::<HashSet<_>>().len() >= rows
            };
            if rows > 1 && !*has_enough.entry(window).or_insert_with(count_rows) {
                continue;
            }
            let source = |is_reversed: bool, excluded: Strands| {
                let window = if is_reversed { &reverse_complement(window) } else { window };
                let places = places.get(window).filter(|_| self.strands != excluded)?;
                let source = places.iter().take(2).find(|&&other| match self.keep {
                    Some(Keep::First) => other < at,
                    Some(_) => other != at,
                    None => true,
                });
                Some((*source?, is_reversed))
            };
            let Some((source, is_reversed)) =
                source(false, Strands::Reverse).or_else(|| source(true, Strands::Forward))
            else {
                continue;
            };
            match found.last_mut() {
                Some((first, len, ..)) if first.0 == at.0 && at.1 <= first.1 + *len => {
                    *len = at.1 + self.len - first.1
                }
                _ => found.push((at, self.len, source, is_reversed)),
            }
        }
        found
    }

    fn run(self, search: Search, reference: &Corpus, corpus: &Corpus) -> (Vec<Found>, Coverage) {
        let (search, mut found) = (search.min_length(self.len).strands(self.strands), Vec::new());
        let visit = push(&mut found);
        let coverage = match self.keep {
            Some(keep) => search.dedup(&corpus.documents(), keep, visit),
            None => search.overlap(&reference.documents(), &corpus.documents(), visit),
        };
        (found, coverage.unwrap())
    }

    #[track_caller]
    fn check(self, search: Search, reference: &Corpus, corpus: &Corpus) -> Coverage {
        let ((found, coverage), expected) =
            (self.run(search, reference, corpus), self.naive(reference, corpus));
        let same = found.iter().zip(&expected).take_while(|(x, y)| x == y).count();
        assert_eq!(found.get(same), expected.get(same), "{self:?}, {search:?}");
        assert!(coverage.is_final && coverage.stretches == found.len() as u64);
        coverage
    }
}

#[test]
fn every_short_binary_string() {
    let rng = &mut Rng::new(0);
    let reference = Corpus::new(vec![0, 0, 1, 0, 1, 1, 1, 0, 0], vec![6]);
    for symbols in all_binary(9) {
        let ends = vec![rng.below(symbols.len() + 1); rng.below(2)];
        let corpus = Corpus::new(symbols, ends);
        for len in 1..6 {
            Job::any(rng, len).check(Search::new(), &reference, &corpus);
        }
    }
}

fn check_repetitive(seeds: std::ops::Range<u64>) {
    let (mut pieces, mut scratch_bytes) = (0, 0);
    for seed in seeds {
        let rng = &mut Rng::new(seed);
        let (longest, most_len) =
            [(200, 12), (1500, 40), (6000, 150), (12_000, 2500)][seed as usize % 4];
        let (a, b) = any_pair(rng, longest);
        let (reference, corpus, len) =
            (Corpus::cut(rng, a), Corpus::cut(rng, b), 1 + rng.below(most_len));
        let (scratch, budget) = (InMemory::default(), [0, 0, 70_000, usize::MAX][rng.below(4)]);
        let search = Search::new().budget(budget).seed(seed);
        let search = if rng.below(2) == 0 { search.scratch(&scratch) } else { search };
        let coverage = Job::any(rng, len).check(search, &reference, &corpus);
        pieces += coverage.statistics.pieces;
        scratch_bytes += coverage.scratch_bytes;
    }
    assert!(pieces > 0 && scratch_bytes > 0);
}

#[test]
fn repetitive_documents_at_every_budget() {
    check_repetitive(0..800);
}

/// No cache, one that holds a few windows, or one that holds much of a text of this length.
fn small_cache(rng: &mut Rng, len: usize) -> usize {
    [0, rng.below(1000), rng.below(len + 1)][rng.below(3)]
}

#[test]
fn repetitive_documents_that_exceed_the_cache() {
    for seed in 0..600 {
        let rng = &mut Rng::new(seed);
        let (longest, most_len) =
            [(200, 12), (1500, 40), (5000, 150), (6000, 400), (9000, 2500)][seed as usize % 5];
        let (a, b) = match rng.below(6) {
            0 => (fibonacci(longest / 2), fibonacci(longest)),
            1 => (thue_morse(longest / 2), thue_morse(longest)),
            2 => {
                let unit_len = 1 + rng.below(2 * most_len);
                let copies = periodic(&random(rng, unit_len, 4), longest);
                (mutated(rng, copies.clone(), 3, 4), mutated(rng, copies, longest / most_len, 4))
            }
            _ => any_pair(rng, longest),
        };
        let (reference, corpus, len) =
            (Corpus::cut(rng, a), Corpus::cut(rng, b), 1 + rng.below(most_len));
        let (scratch, budget) = (InMemory::default(), [0, 0, 70_000, 1 << 21][rng.below(4)]);
        let search = Search::new().budget(budget).seed(seed).scratch(&scratch);
        let search = search.cache(small_cache(rng, corpus.len()));
        Job::any(rng, len).check(search, &reference, &corpus);
    }
}

#[test]
fn only_the_windows_that_enough_rows_hold() {
    let mut narrowed = 0;
    for seed in 0..700 {
        let rng = &mut Rng::new(seed);
        let (longest, most_len) = match seed % 50 {
            0 => (60_000, 60),
            1 | 2 => (40_000, 4000),
            _ => [(100, 6), (1500, 40), (5000, 150)][seed as usize % 3],
        };
        let len = 1 + rng.below(most_len).max(rng.below(most_len));
        let unit_len = 1 + rng.below(3 * len);
        let copies = periodic(&random(rng, unit_len, 4), longest);
        let mut symbols = match rng.below(3) {
            0 => any(rng, longest),
            _ => mutated(rng, copies, longest / len / 2, 4),
        };
        symbols.extend(reverse_complement(&symbols[..symbols.len() / 4 * rng.below(2)]));
        let cuts = 1 + rng.below(symbols.len() / len / 3 + 2);
        let ends = (0..cuts).map(|_| rng.below(symbols.len() + 1)).collect();
        let mut corpus = Corpus::new(symbols, ends);
        corpus.row_ends = (1..=cuts).filter(|_| seed % 2 == 0 && rng.below(2) == 0).collect();
        let keep = [Keep::First, Keep::None][rng.below(2)];
        let job =
            Job { len, keep: Some(keep), strands: [Strands::Forward, Strands::Both][rng.below(2)] };
        let (rows, scratch) = (2 + rng.below(2) * rng.below(5), InMemory::default());
        let expected = job.naive_in(rows, &corpus, &corpus);
        narrowed += usize::from(!expected.is_empty() && expected != job.naive(&corpus, &corpus));

        let search = Search::new().held_by(rows).seed(seed).threads(1 + rng.below(3));
        let cache = [usize::MAX, small_cache(rng, longest)][rng.below(2)];
        let tight =
            search.budget([0, 70_000, 1 << 22][rng.below(3)]).scratch(&scratch).cache(cache);
        assert!(job.run(tight, &corpus, &corpus).0 == expected, "{job:?}, {tight:?}");
        if seed % 25 == 0 {
            let (search, documents) =
                (search.min_length(len).strands(job.strands), corpus.documents());
            let (divided, mut found) = (Divided::dedup(&documents, keep), Vec::new());
            let (results, _) = run_tasks(search, &divided, 2, seed / 25 % 4);
            search.collect_tasks(&divided, 2, &results, push(&mut found)).unwrap();
            assert!(found == expected, "{job:?} in tasks, seed {seed}");
        }
    }
    assert!(narrowed > 200, "{narrowed}");
}

/// Repetitive text, in which characters of each length end alike.
fn utf8_corpus(rng: &mut Rng, symbols: &[u8], alphabet: &[char]) -> Corpus {
    let noise = [0, symbols.len() / 30, symbols.len() / 6][rng.below(3)];
    let symbols = mutated(rng, symbols.to_vec(), noise, alphabet.len() as _);
    let text = String::from_iter(symbols.iter().map(|&at| alphabet[at as usize % alphabet.len()]));
    let starts = text.char_indices().map(|(start, _)| start);
    let ends = starts.filter(|_| rng.below(200) == 0).collect();
    Corpus::new(text.into_bytes(), ends)
}

#[test]
fn the_source_in_utf8_is_that_of_the_first_whole_character() {
    let mut moved = 0;
    for seed in 0..900 {
        let rng = &mut Rng::new(seed);
        let alphabets: [&[char]; 4] = [
            &['\u{2000}', '\u{80}', 'a', 'b'],
            &['é', '©', 'a'],
            &['\u{1f600}', '\u{5f600}', '\u{600}', '\u{2600}'],
            &['😀', '\u{5f600}'],
        ];
        let (alphabet, longest) = (alphabets[rng.below(4)], [60, 400, 2000][rng.below(3)]);
        let unit_len = 1 + rng.below(60);
        let copies = periodic(&random(rng, unit_len, 4), longest);
        let (a, b) = if seed % 2 == 0 { any_pair(rng, longest) } else { (copies.clone(), copies) };
        let [reference, corpus] = [a, b].map(|symbols| utf8_corpus(rng, &symbols, alphabet));
        let len = 1 + rng.below([2, 8, 8, 40, 120][seed as usize % 5]);
        let job = Job { strands: Strands::Forward, ..Job::any(rng, len) };

        let mut places: HashMap<&[u8], Vec<At>> = HashMap::new();
        for (at, window) in if job.keep.is_some() { &corpus } else { &reference }.windows(len) {
            places.entry(window).or_default().push(at);
        }
        let mut expected = Vec::new();
        for ((document, start), stretch_len, source, _) in job.naive(&reference, &corpus) {
            let text = corpus.texts().nth(document - 1).unwrap().1;
            let tail = text[start..].iter().take_while(|&&byte| byte >> 6 == 2).count();
            let mut holding = (0..=tail).rev().filter(|skipped| skipped + len > tail);
            let deciding = holding.find_map(|skipped| {
                let at = (document, start + skipped);
                let mut others = places.get(text.get(at.1..at.1 + len)?)?.iter();
                let other = others.find(|&&other| job.keep.is_none() || other != at)?;
                (job.keep != Some(Keep::First) || *other < at).then_some((skipped, *other))
            });
            let (skipped, other) = deciding.unwrap_or((0, source));
            moved += usize::from(other != (source.0, source.1 + skipped));
            expected.push(((document, start), stretch_len, skipped, other));
        }

        let (scratch, budget) = (InMemory::default(), [0, 70_000, usize::MAX][rng.below(3)]);
        let search = Search::new().min_length(len).utf8(true).budget(budget).seed(seed);
        let search = if rng.below(2) == 0 { search.scratch(&scratch) } else { search };
        let cache = small_cache(rng, corpus.len());
        let search = if seed < 500 { search } else { search.scratch(&scratch).cache(cache) };
        let mut expected = expected.into_iter();
        let visit = |Stretch { at, len, source, skipped, .. }| {
            let found = ((at.document, at.start), len, skipped, (source.document, source.start));
            assert_eq!(Some(found), expected.next(), "{job:?}, {search:?}");
            ControlFlow::Continue(())
        };
        match job.keep {
            Some(keep) => search.dedup(&corpus.documents(), keep, visit),
            None => search.overlap(&reference.documents(), &corpus.documents(), visit),
        }
        .unwrap();
        assert_eq!(expected.next(), None);
    }
    assert!(moved > 100, "{moved}");
}

/// The source is neither the copy that starts first nor the one that ends last.
#[test]
fn the_first_of_many_copies_in_utf8_has_the_source_of_its_first_whole_character() {
    let text = "the morning ferry leaves at six, or later";
    let copies = [&format!("©{text}"), &format!("é{}", &text[..29]), &text[..30], text, text, text];
    let documents: Documents<u8> = copies.map(str::as_bytes).into_iter().collect();
    for seed in 0..8 {
        let (search, mut found) = (Search::new().min_length(30).utf8(true).seed(seed), Vec::new());
        search.dedup(&documents, Keep::None, push(&mut found)).unwrap();
        assert_eq!(found[0], ((0, 1), 1 + text.len(), (2, 0), false));
    }
}

/// A few runs of a root that `shared` chooses, from just under `len` symbols to `longest` times that.
/// Runs of about a window's length hold only some of the windows that their period allows.
pub(crate) fn runs_of_one_root(
    shared: &mut Rng,
    rng: &mut Rng,
    len: usize,
    longest: usize,
) -> Corpus {
    let period = 1 + shared.below(len / 6).min(shared.below(len / 3));
    let half = random(shared, period.div_ceil(2), 4);
    let roots = [random(shared, period, 3), [&half[..], &reverse_complement(&half)].concat()];
    let (root, mut symbols) = (&roots[shared.below(2)], Vec::new());
    for _ in 0..=rng.below(4) {
        let (phase, extra) = (rng.below(period), [2 * period, longest * len][rng.below(2)]);
        let run_len = len - 1 + rng.below(extra);
        symbols.extend(&periodic(root, phase + run_len)[phase..]);
        symbols.push(rng.below(6) as u8);
    }
    Corpus::new(symbols, Vec::new())
}

#[test]
fn runs_in_every_phase() {
    for seed in 0..1500 {
        let rng = &mut Rng::new(seed);
        let len = [20, 40, 70, 1100][rng.below(if seed % 16 == 0 { 4 } else { 3 })] + rng.below(10);
        let [reference, corpus] =
            [1, 3].map(|longest| runs_of_one_root(&mut Rng::new(!seed), rng, len, longest));
        let (job, search) = (Job::any(rng, len), Search::new().seed(seed));
        let (scratch, cache) = (InMemory::default(), if seed % 3 == 0 { 0 } else { usize::MAX });
        job.check(search.scratch(&scratch).cache(cache), &reference, &corpus);
    }
}

/// Large enough for several tasks, buckets and threads, with groups that outgrow their memory.
#[test]
fn large_inputs_on_several_threads() {
    for seed in 0..18 {
        let rng = &mut Rng::new(seed);
        let unit = random(rng, 171, 4);
        let [reference, corpus] = [40_000, 70_000].map(|len| {
            let copies = mutated(rng, periodic(&unit, len), len / 60, 4);
            let symbols = [copies, any(rng, len), mixed_runs(rng, len / 2, len / 2)].concat();
            Corpus::cut(rng, symbols)
        });
        let (scratch, len) = (InMemory::default(), [9, 31, 64, 200][seed as usize % 4]);
        let search = Search::new().budget([150_000, 1_200_000, 1 << 26][rng.below(3)]).threads(3);
        let search = if seed < 12 { search.scratch(&scratch) } else { search };
        let search = if seed < 6 { search.cache(small_cache(rng, 100_000)) } else { search };
        Job::any(rng, len).check(search, &reference, &corpus);
    }
}

/// Nearly all anchors have one gram, in surroundings that differ, so all threads split one group.
#[test]
fn one_huge_group_on_several_threads() {
    for seed in 0..16 {
        let rng = &mut Rng::new(seed);
        let len = [24, 40][seed as usize % 2];
        let [reference, corpus] = [1500, 9000].map(|count| {
            let mut cell = || {
                let (before, after) = (1 + rng.below(len / 3), 1 + rng.below(len / 3));
                [random(rng, before, 2), vec![7], vec![6; len - len / 4], random(rng, after, 2)]
                    .concat()
            };
            Corpus::new((0..count).flat_map(|_| cell()).collect(), Vec::new())
        });
        let (scratch, cache) = (InMemory::default(), [0, usize::MAX][seed as usize / 2 % 2]);
        let search = Search::new().budget([1_800_000, 1 << 26][rng.below(2)]).threads(3).seed(seed);
        Job::any(rng, len).check(search.scratch(&scratch).cache(cache), &reference, &corpus);
    }
}

#[test]
fn a_short_side_against_a_long_one_in_either_order() {
    for seed in 0..120 {
        let rng = &mut Rng::new(seed);
        let scale = if seed % 10 < 2 { 20 } else { 1 };
        let (long, mut short) = (any(rng, 15_000 * scale), Vec::new());
        while short.len() < 150 * scale {
            short.extend(&long[rng.below(14_900 * scale)..][..rng.below(100 * scale)]);
        }
        let mut sides = [Corpus::cut(rng, long), Corpus::cut(rng, short)];
        sides.rotate_left(seed as usize % 2);
        let len = 1 + rng.below(80 * scale);
        let search = Search::new().budget([10_000 * scale, 1 << 20][rng.below(2)]);
        let (job, scratch) = (Job { keep: None, ..Job::any(rng, len) }, InMemory::default());
        job.check(search, &sides[0], &sides[1]);
        // A budget that has room for a sieve of the anchors, but not of all grams.
        let search = search.budget([700 * scale, 1 << 20][rng.below(2)]).scratch(&scratch);
        job.check(search.cache(rng.below(6000 * scale)), &sides[0], &sides[1]);
    }
}

#[test]
fn wide_symbols_in_separate_slices_give_the_same_stretches() {
    for seed in 0..60 {
        let rng = &mut Rng::new(seed);
        let symbols: Vec<_> = any(rng, 5000).iter().map(|symbol| symbol % 255).collect();
        let wide: Vec<_> = symbols.iter().map(|&symbol| u32::from(symbol) << 24).collect();
        let len = 1 + rng.below([20, 100, 1500][seed as usize % 3]);
        let job = Job { len, keep: Some(Keep::First), strands: Strands::Forward };
        let expected = job.naive(&Corpus::default(), &Corpus::new(symbols, vec![2000, 4000]));
        let mut expected = expected.into_iter();
        let documents = wide.chunks(2000).collect();
        let scratch = InMemory::default();
        let search =
            Search::new().min_length(len).scratch(&scratch).cache([0, usize::MAX][rng.below(2)]);
        let coverage =
            search.dedup::<u32>(&documents, Keep::First, |Stretch { at, len, .. }| {
                assert_eq!(
                    expected.next().map(|found| (found.0, found.1)),
                    Some(((at.batch + 1, at.offset), len))
                );
                ControlFlow::Continue(())
            });
        assert!(coverage.unwrap().is_final && expected.next().is_none(), "seed {seed}");
    }
}

struct Written(Vec<Vec<u8>>);

impl TaskResults for Written {
    fn read_at(&self, share: usize, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        io::Read::read_exact(&mut self.0[share].get(offset as usize..).unwrap_or_default(), buffer)
    }
}

/// The results of the last round, from tasks with unlike budgets, caches and threads, and the anchors that
/// they selected. Bit r of `in_steps` tells whether round r + 1 goes in steps.
fn run_tasks(search: Search, job: &Divided<u8>, shares: usize, in_steps: u64) -> (Written, u64) {
    let (mut results, mut anchors) = (Written(Vec::new()), 0);
    for round in 0..Task::ROUNDS {
        let has_steps = in_steps << 1 >> round & 1 == 1;
        for step in 0..if has_steps { Task::STEPS } else { 1 } {
            let run = |share: usize| {
                let (scratch, mut out, turn) = (InMemory::default(), Vec::new(), share + step);
                let search =
                    search.budget([Task::FEWEST_BYTES, 1 << 26][turn % 2]).scratch(&scratch);
                let search = search
                    .cache([0, usize::MAX, usize::MAX][(turn + round) % 3])
                    .threads(1 + share % 3);
                let task = Task::new(round, share, shares).unwrap();
                let task = if has_steps { task.step(step).unwrap() } else { task };
                anchors +=
                    search.run_task(job, task, &results, &mut out).unwrap().statistics.anchors;
                out
            };
            results = Written((0..shares).map(run).collect());
        }
    }
    (results, anchors)
}

/// Windows that fit in a block, that take several, and that are too long to be carried.
#[test]
fn tasks_in_steps_give_the_same_stretches() {
    for seed in 0..24 {
        let rng = &mut Rng::new(seed);
        let len = [12, 50, 300, 2000, 60, 11_000][seed as usize % 6] + rng.below(10);
        let unit = random(rng, 171 + len, 4);
        let [reference, corpus] = [2, 5].map(|times| {
            let total = times * (6000 + 3 * len);
            let copies = mutated(rng, periodic(&unit, total), total / len / 2, 4);
            let symbols = [any(rng, total), copies].concat();
            if len < 100 { Corpus::cut(rng, symbols) } else { Corpus::new(symbols, Vec::new()) }
        });
        let (job, sides) = (Job::any(rng, len), [reference.documents(), corpus.documents()]);
        let divided = job
            .keep
            .map_or(Divided::overlap(&sides[0], &sides[1]), |keep| Divided::dedup(&sides[1], keep));
        let search = Search::new().min_length(len).strands(job.strands);
        let shares = if seed == 1 { 270 } else { 1 + rng.below(4) };
        let ((results, _), mut found) =
            (run_tasks(search, &divided, shares, [3, 3, 1, 2][seed as usize / 6]), Vec::new());
        search.collect_tasks(&divided, shares, &results, push(&mut found)).unwrap();
        assert!(found == job.run(search, &reference, &corpus).0, "seed {seed}");
    }
}

#[test]
fn tasks_give_the_stretches_of_one_search_for_the_same_work() {
    for seed in 0..12 {
        let rng = &mut Rng::new(seed);
        let (a, b) = any_pair(rng, [30, 120_000][usize::from(seed > 2)]);
        let (reference, corpus, len) =
            (Corpus::cut(rng, a), Corpus::cut(rng, b), 10 + rng.below(60));
        let (job, sides) = (Job::any(rng, len), [reference.documents(), corpus.documents()]);
        let divided = job
            .keep
            .map_or(Divided::overlap(&sides[0], &sides[1]), |keep| Divided::dedup(&sides[1], keep));
        let (search, shares) = (
            Search::new().min_length(len).strands(job.strands),
            // From 257 on, tasks share a bucket.
            [2 + rng.below(4), [40, 300][usize::from(seed > 3)]][usize::from(seed % 4 == 3)],
        );
        let (expected, whole) = job.run(search, &reference, &corpus);
        let ((mut results, anchors), mut found) =
            (run_tasks(search, &divided, shares, 0), Vec::new());
        search.collect_tasks(&divided, shares, &results, push(&mut found)).unwrap();
        // An overlap may have a sieve that does not pay in its tasks.
        let is_same_work = seed <= 2 || job.keep.is_none() || anchors == whole.statistics.anchors;
        assert!(found == expected && is_same_work, "seed {seed}");

        let error = |search: Search, results: &Written| {
            search
                .collect_tasks(&divided, shares, results, push(&mut Vec::new()))
                .unwrap_err()
                .kind()
        };
        assert_eq!(error(search.seed(1), &results), io::ErrorKind::InvalidData);
        let last = results.0[0].len() - 1 - rng.below(2000);
        results.0[0][last] ^= 4;
        assert_eq!(error(search, &results), io::ErrorKind::InvalidData);
    }
}

#[test]
fn tasks_sift_the_long_side_of_an_overlap() {
    for (seed, short_len) in [(0, 1000), (1, 1000), (2, 10_000), (3, 10_000)] {
        let long = random(&mut Rng::new(seed), 150_000, 26);
        let short = mutated(&mut Rng::new(seed), long[70_000..][..short_len].to_vec(), 9, 26);
        let mut sides = [long, short].map(|symbols| Corpus::new(symbols, Vec::new()));
        sides.rotate_left(seed as usize % 2);
        let (job, documents) = (
            Job { len: 40, keep: None, strands: Strands::Forward },
            sides.each_ref().map(Corpus::documents),
        );
        let (search, divided) =
            (Search::new().min_length(job.len), Divided::overlap(&documents[0], &documents[1]));
        let ((results, anchors), mut found) = (run_tasks(search, &divided, 3, 0), Vec::new());
        search.collect_tasks(&divided, 3, &results, push(&mut found)).unwrap();
        assert!(found == job.naive(&sides[0], &sides[1]) && anchors < 3000, "{seed}: {anchors}");
    }
}

/// Batches that are unmatchable throughout are never read, so they can make the text very long.
#[cfg(target_pointer_width = "64")]
#[test]
fn stretches_past_two_to_the_thirty_fourth() {
    let (filler, rng) = (vec![0u8; 1 << 26], &mut Rng::new(1));
    let all_of_it = [[0, filler.len()]];
    let fillers =
        std::iter::repeat_n(Batch::new(&filler).unmatchable(&all_of_it).reversed(&filler), 257);
    let mut symbols = mutated(rng, periodic(&random(&mut Rng::new(2), 171, 4), 20_000), 250, 4);
    symbols.extend(reverse_complement(&symbols[..4000]));
    let corpus = Corpus::new(symbols, Vec::new());
    let documents =
        fillers.chain([Batch::new(&corpus.symbols).reversed(&corpus.reversed)]).collect();
    let far =
        |(at, len, source, is_reversed): Found| ((257, at.1), len, (257, source.1), is_reversed);
    let jobs = [Strands::Forward, Strands::Reverse, Strands::Both]
        .map(|strands| [Keep::First, Keep::None].map(|keep| (strands, keep)));
    for (index, &(strands, keep)) in jobs.as_flattened().iter().enumerate() {
        let job = Job { len: 40, keep: Some(keep), strands };
        let expected: Vec<_> =
            job.naive(&Corpus::default(), &corpus).into_iter().map(far).collect();
        let search = Search::new().min_length(job.len).strands(strands);
        for (budget, cache) in [(0, usize::MAX), (1 << 22, 0)] {
            let (scratch, mut found) = (InMemory::default(), Vec::new());
            let search = search.budget(budget).cache(cache).scratch(&scratch);
            search.dedup(&documents, keep, push(&mut found)).unwrap();
            assert!(found == expected, "{job:?}, {search:?}");
        }
        let (divided, shares, mut found) =
            (Divided::dedup(&documents, keep), [2, 2, 40][index % 3], Vec::new());
        let (results, _) = run_tasks(search, &divided, shares, [3, 0, 0, 0, 3, 0][index]);
        search.collect_tasks(&divided, shares, &results, push(&mut found)).unwrap();
        assert!(found == expected, "{job:?} in tasks");
    }
}

#[test]
fn a_search_can_be_followed_and_stopped() {
    let corpus = Corpus::new(random(&mut Rng::new(1), 30_000, 2), Vec::new());
    let job = Job { len: 20, keep: Some(Keep::First), strands: Strands::Forward };
    let all = job.naive(&corpus, &corpus);
    for budget in [100_000, 1 << 24] {
        let (flag, fractions) = (AtomicBool::new(false), Mutex::new(Vec::new()));
        let watch = |progress: &Progress| {
            fractions.lock().unwrap().push(progress.fraction);
            flag.store(progress.fraction > 0.6, Relaxed);
        };
        let search = Search::new().budget(budget);
        let (found, coverage) =
            job.run(search.on_progress(&watch).cancel_flag(&flag), &corpus, &corpus);
        assert!(!coverage.is_final && all.starts_with(&found) && found.len() < all.len());
        assert!(fractions.into_inner().unwrap().is_sorted());

        let first = search
            .min_length(20)
            .dedup(&corpus.documents(), Keep::First, |_| ControlFlow::Break(()));
        assert!(first.is_ok_and(|first| first.stretches == 1 && !first.is_final));
    }
}

#[test]
fn bad_tables_and_failing_scratch_space_are_errors() {
    struct FullDisk;
    impl Scratch for FullDisk {
        fn write_at(&self, _: u64, _: &[u8]) -> io::Result<()> {
            Err(io::ErrorKind::StorageFull.into())
        }
        fn read_at(&self, _: u64, _: &mut [u8]) -> io::Result<()> {
            Err(io::ErrorKind::UnexpectedEof.into())
        }
    }
    let symbols = random(&mut Rng::new(1), 20_000, 4);
    let error = |search: Search, batch: Batch<u8>| {
        let documents = [batch].into_iter().collect();
        search.dedup(&documents, Keep::First, |_| ControlFlow::Continue(())).unwrap_err().kind()
    };
    let (search, batch) = (Search::new(), Batch::new(&symbols));
    assert_eq!(error(search.budget(0).scratch(&FullDisk), batch), io::ErrorKind::StorageFull);
    assert_eq!(error(search.strands(Strands::Both), batch), io::ErrorKind::InvalidInput);
    for bad in [
        batch.document_ends(&[5, 4]),
        batch.document_ends(&[20_001]),
        batch.unmatchable(&[[3, 9], [8, 10]]),
    ] {
        assert_eq!(error(search, bad), io::ErrorKind::InvalidInput);
    }
}
