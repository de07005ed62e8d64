//! Compressed inputs.

mod codec;
mod compress;
mod expand;
mod members;
mod zstd;

pub(crate) use codec::Codec;
pub(crate) use compress::rewrite;
#[cfg(feature = "parquet")]
pub(crate) use expand::check_size;
pub(crate) use expand::in_lines;
pub use expand::{open, open_all};
