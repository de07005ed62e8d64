//! `lcs-tradeoff`: the searches on two slices, and the crates that it exports again

use crate::Plain;
use lcs_tradeoff::anchors::{AnchorSelector, SetAnchors};
use lcs_tradeoff::{Match, Search, Symbol, longest_common_str, longest_common_substring};
use partitioning_sets::{Deterministic, LasVegas, PartitioningSet};
use std::fmt::Debug;

type Anchors = SetAnchors<fn(usize) -> Deterministic>;

implements!(Anchors => Plain + Copy + AnchorSelector<u8> + AnchorSelector<char>);

const ANCHORS: Anchors = SetAnchors::new(Deterministic::for_span);
const ON_STRINGS: fn(&str, &str) -> Option<Match> = longest_common_str;

fn callers_set<S: Symbol, P: PartitioningSet>(
    for_span: impl Fn(usize) -> P + Sync,
) -> impl AnchorSelector<S> + Debug {
    SetAnchors::new(for_span)
}

fn inference(text: String, characters: Vec<char>, seed: u64) {
    let _ = (longest_common_str(&text, "ab"), longest_common_substring(&characters, &['a']));
    let anchors = SetAnchors::new(|span| LasVegas::for_span(span, seed));
    let _ = Search::new().longest_with(b"ab", text.as_bytes(), &anchors);
}

/// They are the same crates as those that a caller may name.
fn exported(
    set: lcs_tradeoff::partitioning_sets::LasVegas,
    sorter: lcs_tradeoff::sparse_suffix_tree::Sorter,
    run: lcs_tradeoff::stringology_core::Run,
    witness: lcs_tradeoff::two_families_lcp::Witness,
) -> (LasVegas, sparse_suffix_tree::Sorter, stringology_core::Run, two_families_lcp::Witness) {
    (set, sorter, run, witness)
}
