//! Stands in for the Parquet reader in a build without it.

use super::fields::Fields;
use crate::Options;
use crate::error::{Error, Result};
use crate::part::Builder;
use crate::scheme::Integer;
use crate::store::Store;

fn absent() -> Error {
    Error::options("is Parquet, which needs the `parquet` feature of lcs-input")
}

pub(crate) fn token_type(_: &Store, _: Fields) -> Result<Option<Integer>> {
    Err(absent())
}

pub(crate) fn read(_: &Options, _: &Store, _: Fields, _: &mut Builder) -> Result<()> {
    Err(absent())
}
