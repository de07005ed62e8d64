//! Files with one document in each row: JSONL and Parquet.

mod fields;
pub(crate) mod json;
pub(crate) mod jsonl;
#[cfg_attr(feature = "parquet", path = "parquet/mod.rs")]
#[cfg_attr(not(feature = "parquet"), path = "no_parquet.rs")]
pub(crate) mod parquet;

pub(crate) use fields::Fields;
