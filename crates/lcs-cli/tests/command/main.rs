//! Tests of the `lcs` binary, as a user or a script meets it.
#![cfg(unix)]

mod cleaning;
mod damage;
mod errors;
mod examples;
mod faults;
mod folders;
mod interruptions;
mod limits;
mod outputs;
mod parquet;
mod past_memory;
mod plot;
mod portions;
mod questions;
mod released;
mod round_trip;
mod rules;
mod scores;
mod scratch;
mod sources;
mod stretches;
mod tables;
mod user_cases;
mod verdicts;
mod words;
mod work;
