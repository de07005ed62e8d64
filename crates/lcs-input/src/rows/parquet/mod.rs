//! Parquet, through the column readers of the `parquet` crate.

mod column;
#[cfg(feature = "clean")]
mod dictionary;
mod leaf;
mod limits;
mod read;
mod table;

pub(crate) use read::{read, token_type};
#[cfg(feature = "clean")]
pub(crate) use {
    column::Column,
    leaf::Leaf,
    table::{Cell, Table},
};
