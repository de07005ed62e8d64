//! Stands in for the Parquet reader in a build without it.

use lcs_store::{Error, Result, Store};

use crate::Edits;
use crate::fields::Fields;
use crate::syntax::{Holds, Out};
use crate::{Documents, Settings};

fn absent() -> Error {
    Error::options("is Parquet, which needs the `parquet` feature of lcs-input")
}

pub(crate) fn holds(_: &Store, _: Fields) -> Result<Holds> {
    Err(absent())
}

pub(crate) fn read(_: &Settings, _: &Store, _: Fields, _: &mut Documents) -> Result<()> {
    Err(absent())
}

pub(crate) fn write(_: &Store, _: Fields, _: Edits, _: Out) -> Result<()> {
    Err(absent())
}
