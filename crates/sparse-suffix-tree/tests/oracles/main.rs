//! Every query against a naive oracle.

mod bounded;
#[path = "../common/mod.rs"]
mod common;
mod own_set;
mod sort;
mod tree;
