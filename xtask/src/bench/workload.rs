//! What is measured on which pair, and how fast it has to be.
//!
//! The plan reads these lists to know what to run, and the targets read them to judge the results.

use super::contender::{Engine, MIB};
use super::python::Script;
use super::question::Question;
use super::results::Section;
use crate::data::{Kind, Pair, catalogue};

/// The budget at which the repetitive pairs must still be quick.
pub(super) const SMALL_BUDGET: u64 = 4 * MIB;
/// The budget at which pairs with few distinct substrings must still keep up with the baseline.
pub(super) const TINY_BUDGET: u64 = MIB / 4;
/// So large that no search on a pair of [`GROWTH`] has to divide its input into pieces.
pub(super) const AMPLE_BUDGET: u64 = 8192 * MIB;
/// For each engine, two pairs of which the second is ten times as large. The sizes make the
/// engine's tables reach about a gigabyte, far beyond any cache.
pub(super) const GROWTH: [(Engine, [&str; 2]); 3] = [
    (Engine::Auto, ["dna-64mib", "dna-640mib"]),
    (Engine::LasVegas, ["dna-1mib", "dna-10mib"]),
    (Engine::Deterministic, ["dna-1mib", "dna-10mib"]),
];
/// The pairs in the picture of time against budget.
pub(super) const DRAWN: [&str; 4] =
    ["planted-32", "planted-256", "planted-16384", "planted-1048576"];
/// The engines that are timed at each of the [`budgets`].
pub(super) const SWEPT: [Engine; 2] = [Engine::Auto, Engine::LasVegas];

/// From 1 GiB down to 4 KiB.
pub(super) fn budgets() -> impl DoubleEndedIterator<Item = u64> {
    (6..=15).rev().map(|power| 1 << (2 * power))
}

impl Section {
    pub(super) fn covers(self, pair: &Pair) -> bool {
        let name = pair.name.as_str();
        match self {
            Self::Pairs => pair.kind == Kind::Corpus,
            Self::Shapes => matches!(pair.kind, Kind::Shape | Kind::FewSubstrings),
            Self::Budget => {
                DRAWN.contains(&name) || ["ecoli", "chrx", "llvm", "fib"].contains(&name)
            }
            Self::Length => pair.kind == Kind::Planted,
            Self::Scaling => pair.kind == Kind::Scaled,
            Self::Growth => pair.kind == Kind::Grown,
            Self::Call => pair.kind == Kind::Short,
            Self::Matches => ["ecoli", "plasmodium", "chrx"].contains(&name),
            Self::Questions => !asked_of(name).is_empty(),
            Self::Python => !python_groups(name).is_empty(),
            Self::Large => false,
        }
    }
}

fn kind_of(name: &str) -> Option<Kind> {
    catalogue().into_iter().find(|pair| pair.name == name).map(|pair| pair.kind)
}

/// Whether the pair is one of the generated repetitive ones, which are called shapes.
pub(super) fn is_shape(pair: &str) -> bool {
    matches!(kind_of(pair), Some(Kind::Shape | Kind::FewSubstrings))
}

pub(super) fn has_few_substrings(pair: &str) -> bool {
    kind_of(pair) == Some(Kind::FewSubstrings)
}

/// How many times as fast as the baseline an engine has to be on a pair of the corpus.
pub(super) fn required_speedup(pair: &str, engine: Engine) -> Option<f64> {
    use Engine::*;
    Some(match (engine, pair) {
        (Auto, "llvm") => 200.0,
        (Auto, "saureus" | "ecoli" | "chrx") => 40.0,
        (Auto, "hpylori" | "vcholerae" | "plasmodium" | "fib") => 20.0,
        (Auto, "english") => 8.0,
        (Auto, "randdna") => 5.0,
        (Auto, "randbytes") => 4.0,
        (LasVegas, "llvm") => 30.0,
        (LasVegas, "fib") => 15.0,
        (LasVegas, "ecoli" | "chrx") => 10.0,
        (Deterministic, "saureus" | "llvm" | "fib") => 1.0,
        _ => return None,
    })
}

/// The questions on a pair, each with the required speedup over its yardstick.
pub(super) fn asked_of(pair: &str) -> Vec<(Question, Option<f64>)> {
    use Question::*;
    let top = (Top, Some(0.2));
    match pair {
        "code" => vec![
            (Dedup(100), Some(40.0)),
            (Dedup(500), Some(80.0)),
            (Overlap(100), Some(40.0)),
            (Clean, Some(1.0 / 3.0)),
        ],
        "llvm" => vec![
            (Dedup(100), Some(35.0)),
            (Overlap(100), Some(50.0)),
            (Repeat, Some(150.0)),
            (Super(100), Some(10.0)),
            top,
        ],
        "chrx" => vec![
            (Dedup(100), Some(40.0)),
            (Dedup(31), Some(15.0)),
            (Overlap(31), Some(15.0)),
            (Repeat, Some(60.0)),
            (Super(20), Some(3.0)),
            (Unique, Some(20.0)),
            top,
        ],
        "english" => vec![
            (Dedup(50), Some(20.0)),
            (Overlap(50), Some(30.0)),
            (Repeat, Some(50.0)),
            (Super(30), Some(8.0)),
            top,
        ],
        "ecoli" => vec![(Unique, Some(20.0)), top],
        "saureus" | "hpylori" | "vcholerae" | "plasmodium" => vec![top],
        "randdna" => vec![(Repeat, Some(8.0))],
        "strains" => vec![(Common(5), Some(8.0)), (Common(3), Some(8.0))],
        "linux" => vec![(Dedup(100), None), (ShortReference, Some(0.25)), (ShortQuery, Some(0.25))],
        _ if is_shape(pair) => {
            vec![(Dedup(100), Some(8.0)), (Overlap(100), Some(8.0)), (Super(100), Some(1.0))]
        }
        _ => Vec::new(),
    }
}

/// The speedup over its yardstick that a question has to reach on a pair.
pub(super) fn required_of(pair: &str, question: Question) -> Option<f64> {
    asked_of(pair).into_iter().find(|asked| asked.0 == question)?.1
}

/// The groups of Python calls that do the same job on a pair. The first of each is its yardstick.
pub(super) fn python_groups(pair: &str) -> &'static [&'static [Script]] {
    use Script::*;
    match pair {
        "chrx" | "code" => &[&[CommandLongest, Longest], &[CommandDedup, Dedup]],
        "ecoli" => &[&[Pydivsufsort, Matches]],
        "linux" => &[&[Dedup, Dask]],
        _ if kind_of(pair) == Some(Kind::Short) => &[&[Pylcs, Difflib, Short]],
        _ => &[],
    }
}
