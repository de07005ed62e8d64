//! Pairs of input files, generated or taken from Debian's packages, and cached on disk.

mod catalogue;
mod debian;
mod few_substrings;
mod generated;
#[cfg(target_os = "linux")]
pub(crate) mod large;
mod pair;
mod shapes;
mod source_tree;
mod store;

pub(crate) use catalogue::catalogue;
pub(crate) use pair::{Kind, Pair};
pub(crate) use store::{Files, Store};
