//! The table from the paper to the code. Results are numbered as in the paper, where all but the
//! algorithms share one counter.

use anyhow::Result;
use lcs_tradeoff::Engine::{self, Auto, ConstantSpace, Deterministic, DifferenceCover, LasVegas};
use lcs_tradeoff::anchors::{DeterministicAnchors, LasVegasAnchors};

use super::checks::anchors::{DETERMINISTIC, DIFFERENCE_COVER, LAS_VEGAS};
use super::checks::bounds::Problem::{Longest, Threshold};
use super::checks::documents::Question;
use super::checks::mummer::{MAXIMAL, UNIQUE, UNIQUE_IN_A};
use super::checks::{
    all_matches, anchored, anchors, bounds, bwa, documents, engines, mummer, partitioning, paths,
    strings, transfers, two_families, window_transfers,
};
use super::options::Options;

/// What is checked, and the function that checks it.
pub(super) type Check = (&'static str, fn(&Options) -> Result<String>);

pub(super) struct Row {
    pub(super) name: &'static str,
    pub(super) subject: &'static str,
    /// What implements it.
    pub(super) code: &'static str,
    pub(super) checks: &'static [Check],
}

const fn row([name, subject, code]: [&'static str; 3], checks: &'static [Check]) -> Row {
    Row { name, subject, code, checks }
}

const TRADEOFF_ENGINES: &[Engine] = &[Auto, LasVegas, Deterministic];
const BINARY: &str = "exact on all short binary pairs";
const GENERATED: &str = "exact on repetitive pairs, budgets from 0, all widths";
const CONTRACT: &str = "the contract at L = ℓ−1, ℓ, 2ℓ−1, 2ℓ, 2ℓ+1, all widths";
const ONE_PIECE: [&str; 3] = [
    "las-vegas: work / (n log n), in a budget of O(n/ℓ)",
    "deterministic: the same",
    "auto: the same",
];
const AS_MUMMER: &str = "the headers and lines of mummer -maxmatch -n -b -c -F";
const COMMAND: &str = "lcs --all --mummer --strand both";

#[rustfmt::skip]
pub(super) const ROWS: &[Row] = &[
    row(["Theorem 1", "LCS in O(s) space", "Search::longest"], &[
        (BINARY, |o| engines::binary_pairs(o, TRADEOFF_ENGINES)),
        (GENERATED, |o| engines::generated_pairs(o, TRADEOFF_ENGINES)),
        ("two threads together keep the budget", |o| engines::threaded(o, TRADEOFF_ENGINES)),
        ("las-vegas: work / (n² log n / (L·s) + n log n)", |o| bounds::tradeoff(o, LasVegas, Longest)),
        ("deterministic: the same", |o| bounds::tradeoff(o, Deterministic, Longest)),
        ("auto: the same", |o| bounds::tradeoff(o, Auto, Longest)),
        ("auto gives up on frequent substrings, and stays exact", paths::give_ups),
        ("LasVegasAnchors exceeds its own limit, and is retried", paths::retries),
    ]),
    row(["Theorem 2", "LCS in O(1) space", "Search::longest, Engine::ConstantSpace"], &[
        (BINARY, |o| engines::binary_pairs(o, &[ConstantSpace])),
        ("exact on repetitive pairs, all widths", |o| engines::generated_pairs(o, &[ConstantSpace])),
        ("work / (n²/L)", |o| bounds::constant_space(o, Longest)),
    ]),
    row(["Remark 3", "the threshold problem restated", "Search::threshold"], &[
        ("no common T with ℓ ≤ |T| ≤ 2ℓ is longer, for every ℓ", engines::every_threshold),
    ]),
    row(["Theorem 4", "the threshold problem in O(n/ℓ) space", "Search::threshold"], &[
        (CONTRACT, |o| engines::threshold_contract(o, Engine::ALL, &[1 << 22])),
        (ONE_PIECE[0], |o| bounds::threshold_in_one_piece(o, LasVegas)),
        (ONE_PIECE[1], |o| bounds::threshold_in_one_piece(o, Deterministic)),
        (ONE_PIECE[2], |o| bounds::threshold_in_one_piece(o, Auto)),
    ]),
    row(["Fact 5", "an anchored match is two LCPs", "anchors::longest_anchored"], &[
        ("equals the best sum over all pairs of anchors", anchored::by_formula),
    ]),
    row(["Lemma 6", "Two String Families LCP", "two_families_lcp::{Families, max_pair_lcp}"], &[
        ("the best sum over all pairs, with true witnesses", two_families::best_pairs),
        ("work / (N log N); words / N", two_families::cost),
    ]),
    row(["Theorem 7", "the anchored problem", "anchors::longest_anchored, sparse_suffix_tree::Sorter::sort"], &[
        ("equals the longest of all anchored substrings", anchored::by_definition),
        ("work / (n log n); words / (anchors + log n)", anchored::lcas_cost),
    ]),
    row(["Difference covers", "the warm-up of Section 4", "partitioning_sets::DifferenceCover, Engine::DifferenceCover"], &[
        ("one shift below τ covers any two positions", partitioning::difference_cover),
        ("anchors every common substring of length ≥ ℓ", |o| anchors::every_substring(o, DIFFERENCE_COVER)),
        (BINARY, |o| engines::binary_pairs(o, &[DifferenceCover])),
        (GENERATED, |o| engines::generated_pairs(o, &[DifferenceCover])),
    ]),
    row(["Definition 8", "partitioning sets", "partitioning_sets::{LasVegas, Deterministic}"], &[
        ("las-vegas: consistent, compact and small", partitioning::las_vegas),
        ("deterministic: the same", partitioning::deterministic),
        ("las-vegas: work / n; size / (n/τ)", partitioning::las_vegas_cost),
        ("deterministic: work / (n log τ); size / (n/τ)", partitioning::deterministic_cost),
    ]),
    row(["Lemma 9", "the non-periodic case", "anchors::{LasVegasAnchors, DeterministicAnchors}"], &[
        ("las-vegas anchors every substring ≥ ℓ without a run", |o| anchors::without_runs(o, LAS_VEGAS)),
        ("deterministic: the same", |o| anchors::without_runs(o, DETERMINISTIC)),
    ]),
    row(["Lemma 10", "the ends of runs", "stringology_core::runs"], &[
        ("they anchor every substring with a run as a proper part", anchors::run_ends),
    ]),
    row(["Lemma 11", "Lyndon roots", "stringology_core::Run::lyndon_root"], &[
        ("the first two anchor every substring that is a run", anchors::lyndon_roots),
    ]),
    row(["Lemma 12", "the shortest period", "stringology_core::shortest_period"], &[
        ("equals the naive period, in both directions", strings::periods),
        ("work / n", strings::period_cost),
    ]),
    row(["Lemma 13", "all (d,ρ)-runs", "stringology_core::runs"], &[
        ("each run once, with its period; O(n/d) of them", strings::all_runs),
        ("work / n", strings::runs_cost),
    ]),
    row(["Proposition 14", "the periodic case", "anchors::periodic_anchors"], &[
        ("anchors every common substring that holds a run", anchors::with_runs),
        ("O(n/d) anchors", anchors::periodic_count),
        ("work / n", strings::periodic_anchors_cost),
        ("searches use run anchors, and stay exact", paths::run_anchors),
    ]),
    row(["Theorem 15", "a threshold by one anchored problem", "anchors::{select_anchors, longest_anchored}"], &[
        ("las-vegas anchors every common substring of length ≥ ℓ", |o| anchors::every_substring(o, LAS_VEGAS)),
        ("deterministic: the same", |o| anchors::every_substring(o, DETERMINISTIC)),
        ("las-vegas: work / (n log n); words / (n/ℓ + log n)", |o| anchored::one_call_cost(o, &LasVegasAnchors::new(0))),
        ("deterministic: the same", |o| anchored::one_call_cost(o, &DeterministicAnchors::new())),
    ]),
    row(["Remark 16", "that call is exact for any L ≥ ℓ", "anchors::{select_anchors, longest_anchored}"], &[
        ("exact at ℓ = L, L/3 and L/10, for each selector", anchored::one_call_is_exact),
    ]),
    row(["Lemma 17", "pattern matching in O(1) space", "stringology_core::occurrences"], &[
        ("every occurrence, from left to right", strings::matching),
        ("work / n", strings::matching_cost),
    ]),
    row(["Lemma 18", "ℓ = Ω(n) in O(1) space", "Search::threshold, Engine::ConstantSpace"], &[
        ("work / (n²/L) at L = n/8, which is linear", bounds::long_threshold),
    ]),
    row(["Algorithm 1", "pairs of pieces", "Pipeline::solve, behind Search::threshold and Search::longest"], &[
        ("searches go through further pieces, and stay exact", paths::pieces),
    ]),
    row(["Theorem 19", "the threshold problem in O(1) space", "Search::threshold, Engine::ConstantSpace"], &[
        (CONTRACT, |o| engines::threshold_contract(o, &[ConstantSpace], &[0])),
        ("work / (n²/ℓ)", |o| bounds::constant_space(o, Threshold)),
    ]),
    row(["Theorem 20", "the threshold problem in O(s) space", "Search::threshold, Search::budget"], &[
        (CONTRACT, |o| engines::threshold_contract(o, TRADEOFF_ENGINES, &[0, 2000, 8000])),
        ("las-vegas: work / (n² log n / (ℓ·s) + n log n)", |o| bounds::tradeoff(o, LasVegas, Threshold)),
        ("deterministic: the same", |o| bounds::tradeoff(o, Deterministic, Threshold)),
        ("auto: the same", |o| bounds::tradeoff(o, Auto, Threshold)),
    ]),
    row(["Algorithm 2", "falling thresholds", "descend, behind Search::longest"], &[
        ("exact for every L from 0 to n, in log(n/L) + 3 rounds", engines::every_length),
    ]),
    row(["Controls", "slower algorithms must fail the sweeps", "Search::longest"], &[
        ("difference-cover, as L grows", bounds::control_in_l),
        ("constant-space, as s grows", bounds::control_in_s),
        ("las-vegas, with one logarithm more than Theorem 4", |o| bounds::control_logarithm(o, LasVegas, ONE_PIECE[0])),
        ("deterministic: the same", |o| bounds::control_logarithm(o, Deterministic, ONE_PIECE[1])),
        ("auto: the same", |o| bounds::control_logarithm(o, Auto, ONE_PIECE[2])),
    ]),
    row(["All matches", "maximal exact matches", "Search::all_matches"], &[
        ("each once, on all short binary pairs", all_matches::binary_pairs),
        ("each once, on repetitive pairs, in budgets from 0", all_matches::generated_pairs),
        ("work / (n log² n) at N = 256, with one match to report", all_matches::cost),
    ]),
    row(["Stretches", "overlap and deduplication", "Search::{overlap, dedup}"], &[
        ("overlap: work / (n + n²/(N·s))", |o| documents::in_pieces(o, Question::Overlap)),
        ("dedup: the same", |o| documents::in_pieces(o, Question::Dedup)),
        ("overlap with scratch space: work / (n log n)", |o| documents::with_scratch(o, Question::Overlap)),
        ("dedup with scratch space: the same", |o| documents::with_scratch(o, Question::Dedup)),
    ]),
    row(["Questions", "d of m inputs, and super-maximal matches", "Search::{common, matches}"], &[
        ("common with scratch space: work / (n log n)", |o| documents::with_scratch(o, Question::Common)),
        ("super with scratch space: the same", |o| documents::with_scratch(o, Question::Super)),
    ]),
    row(["Transfers", "texts larger than the cache", "Search::cache"], &[
        ("longest, one side too large: bytes moved / n", |o| transfers::one_large(o, transfers::Question::Longest)),
        ("all matches: the same", |o| transfers::one_large(o, transfers::Question::All)),
        ("longest, both too large, L·s = Ω(n): the same", transfers::both_large),
        ("control: a search that is not told of the cache", transfers::control),
    ]),
    row(["Carrying", "documents larger than the cache", "Search::{dedup, overlap, repeat, common}"], &[
        ("dedup: bytes moved / n", |o| window_transfers::linear(o, window_transfers::Question::Dedup)),
        ("overlap: the same", |o| window_transfers::linear(o, window_transfers::Question::Overlap)),
        ("overlap with a short reference: one scan", |o| window_transfers::linear(o, window_transfers::Question::ShortReference)),
        ("overlap of short documents: the same", |o| window_transfers::linear(o, window_transfers::Question::ShortDocuments)),
        ("repeat: bytes moved / n", |o| window_transfers::linear(o, window_transfers::Question::Repeat)),
        ("common: the same", |o| window_transfers::linear(o, window_transfers::Question::Common)),
        ("tasks in steps: four scans in all, for any shares", window_transfers::tasks),
        ("control: a search that is not told of the cache", window_transfers::control),
    ]),
    row(["BWA", "two pairs of bacteria", "lcs --all --only super --strand both"], &[
        ("saureus: the intervals of bwa fastmap", |o| bwa::agrees(o, "saureus")),
        ("ecoli: the same", |o| bwa::agrees(o, "ecoli")),
    ]),
    row(["MUMmer saureus", "two bacteria", COMMAND], &[
        (AS_MUMMER, |o| mummer::agrees(o, "saureus", MAXIMAL, None)),
        ("--only unique-in-a: the same for -mumreference", |o| mummer::agrees(o, "saureus", UNIQUE_IN_A, None)),
        ("--only unique: the same for -mum", |o| mummer::agrees(o, "saureus", UNIQUE, None)),
    ]),
    row(["MUMmer ecoli", "two bacteria", COMMAND], &[
        (AS_MUMMER, |o| mummer::agrees(o, "ecoli", MAXIMAL, Some([1253, 209_645]))),
        ("--only unique-in-a: the same for -mumreference", |o| mummer::agrees(o, "ecoli", UNIQUE_IN_A, None)),
        ("--only unique: the same for -mum", |o| mummer::agrees(o, "ecoli", UNIQUE, None)),
    ]),
    row(["MUMmer plasmodium", "two malaria parasites", COMMAND], &[
        (AS_MUMMER, |o| mummer::agrees(o, "plasmodium", MAXIMAL, Some([5258, 313]))),
        ("--only unique-in-a: the same for -mumreference", |o| mummer::agrees(o, "plasmodium", UNIQUE_IN_A, None)),
        ("--only unique: the same for -mum", |o| mummer::agrees(o, "plasmodium", UNIQUE, None)),
    ]),
    row(["MUMmer chrx", "halves of a human chromosome", COMMAND], &[
        (AS_MUMMER, |o| mummer::agrees(o, "chrx", MAXIMAL, Some([81_295, 887]))),
    ]),
];
