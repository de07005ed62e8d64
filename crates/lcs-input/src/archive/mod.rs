//! Compressed inputs.

mod codec;
mod expand;
mod members;
mod zstd;

pub(crate) use codec::Codec;
#[cfg(feature = "parquet")]
pub(crate) use expand::check_size;
pub(crate) use expand::{open, window};
#[cfg(feature = "clean")]
pub(crate) use members::is_bgzf;
