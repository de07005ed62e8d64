//! How large the sampling table is for a number of samples. Plans are made from these sizes, before
//! any table exists.

use lcs_runtime::Filter;

use super::words::{MOST_LABEL, Words};

/// The most samples that a bucket can count.
pub(crate) const LONGEST_CHAIN: usize = MOST_LABEL;
/// More than any address space has room for.
pub(super) const MOST_SAMPLES: usize = usize::MAX >> if usize::BITS > 32 { 16 } else { 4 };

const SAMPLES_PER_BUCKET: usize = 2;

pub(super) fn bucket_count(samples: usize) -> usize {
    samples.div_ceil(SAMPLES_PER_BUCKET)
}

/// The heap of a table: its filter, a word for each bucket, and a link for each sample and for the
/// end of a chain.
pub(crate) fn table_bytes(samples: usize) -> usize {
    Filter::heap_bytes(samples) + Words::heap_bytes(bucket_count(samples) + samples + 1, samples)
}
