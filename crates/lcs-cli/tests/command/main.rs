//! Tests of the `lcs` binary, as a user or a script meets it.
#![cfg(unix)]

mod cleaning;
mod errors;
mod examples;
mod interruptions;
mod limits;
mod outputs;
mod parquet;
mod plot;
mod portions;
mod questions;
mod released;
mod scratch;
mod sources;
mod stretches;
mod user_cases;
mod work;
