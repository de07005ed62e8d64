//! `lcs repeat` and `lcs common`: the longest substring with several places in one set of files.

mod common;
mod loaded;
mod repeat;

pub(crate) use common::Common;
pub(crate) use repeat::Repeat;
