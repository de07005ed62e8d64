//! Parquet, through the column readers of the `parquet` crate.

mod column;
mod limits;
mod read;
mod table;

pub(crate) use read::{read, token_type};
#[cfg(feature = "clean")]
pub(crate) use {
    column::Column,
    table::{Cell, Table},
};
