//! What the steps of a search cost, roughly, on one core.
//!
//! The search never reads a clock. It counts operations and multiplies them by these weights to
//! choose a plan, to decide whether more threads would pay, and to notice that sampling has become
//! too slow. A wrong weight costs time, never exactness or memory. Their ratios matter more than
//! their values.
//!
//! # Measuring one again
//!
//! Each name gives the unit, and each comment names a function and a pair of the benchmark data
//! to measure it on. Run a release build with debug symbols as
//! `perf record -g lcs A B --threads 1 --stats`. Then divide the time in that function by the
//! number of operations, which `--stats` prints for samples and anchors and `perf probe` can count
//! for the rest. A changed weight changes plans, so run `cargo xtask conformance` and the
//! benchmarks afterwards.

// Reading and writing memory.

/// Comparing equal text: `long_common_prefix` on `llvm`.
pub(crate) const COMPARED_BYTES_PER_NANO: usize = 16;
/// Hashing a long substring: `GramHasher::hash` under `Duplicates::partition`, on `fib`.
pub(crate) const HASHED_SYMBOLS_PER_NANO: usize = 8;
/// Zeroing a table: `words::clear` on `randdna`.
pub(crate) const CLEARED_BYTES_PER_NANO: usize = 8;

/// Reading a text that is not in the cache: one cold read of a large file from a fast disk.
pub(crate) const NANOS_PER_DISK_BYTE: f64 = 0.4;

/// The time to compare `len` equal symbols.
pub(crate) fn comparison_nanos<S>(len: usize) -> usize {
    len.saturating_mul(size_of::<S>()) / COMPARED_BYTES_PER_NANO
}

/// What page faults add to each read of a mapped file, if reads are `distance` symbols apart: the
/// kernel's time on `planted-16384`, for each sample. From 64 Ki symbols on, every read faults.
pub(crate) fn page_fault_nanos(distance: usize) -> usize {
    distance.min(1 << 16) / 32
}

/// What a prefetched random access adds as an array outgrows the caches: how the time of
/// `Join::filter` for each probe grows with `--memory`, on `dna-640mib`.
pub(crate) fn cache_miss_nanos(array_bytes: usize) -> f64 {
    (array_bytes as f64 / f64::from(4 << 20)).min(7.0)
}

// Sampling, when every array fits the cache. A plan adds `cache_miss_nanos` to these.

/// Hashing a gram and visiting its word of the filter: `Join::filter` on `dna-1mib`.
pub(crate) const NANOS_PER_FILTER_ACCESS: f64 = 3.0;
/// Linking a sample into its bucket: `Table::insert` on `dna-1mib`, less the filter access.
pub(crate) const NANOS_PER_LINK: f64 = 6.0;
/// Fetching a sample that shares no cache line with the one before: what `Table::insert` takes
/// more for each sample on `planted-2048` than on `planted-32`.
pub(crate) const NANOS_PER_SPARSE_READ: f64 = 6.0;

// Sampling, with typical cache misses included.

/// Putting a sample into the table: `Table::insert` on `randdna`.
pub(crate) const NANOS_PER_SAMPLE: usize = 15;
/// Looking up a probe: `Join::run` on `randdna`.
pub(crate) const NANOS_PER_PROBE: usize = 8;
/// Checking a hit that soon mismatches: `Check::extend` on `randdna`.
pub(crate) const NANOS_PER_HIT: usize = 15;
/// The further cache misses of a hit that matches beyond its own cache lines: `Texts::ruled_out`
/// on `near-copies`.
pub(crate) const NANOS_PER_LONG_HIT: usize = 60;
/// Testing one position as a substitute for a probe: `Table::is_frequent` on `linux`.
pub(crate) const NANOS_PER_SUBSTITUTE: usize = 25;

// The semi-join.

/// Rolling the hash by one symbol and visiting the filter: `GramSet::add` on `unlike-runs`.
pub(crate) const NANOS_PER_ROLLED_SYMBOL: usize = 2;
/// A round that would take this long for each symbol of input is worth a preview of the
/// semi-join. It should be well above the time of `preview::choose` on `dna-1mib`.
pub(crate) const NANOS_PER_SYMBOL_WORTH_A_PREVIEW: f64 = 0.5;
/// From this time for each symbol of input on, a round costs more than a semi-join that fails:
/// `semijoin::upper_bound` on `unlike-runs`.
pub(crate) const NANOS_PER_SYMBOL_WORTH_A_SEMIJOIN: f64 = 2.0;

// The pipeline. Measure these with `--engine las-vegas`.

/// Selecting anchors: `Collector::select` on `randdna`.
pub(crate) const SELECTED_BYTES_PER_NANO: usize = 2;
/// Sorting an anchor's key: `groups::sort` on `randdna`.
pub(crate) const NANOS_PER_SORTED_KEY: usize = 20;
/// Sorting an anchor into both tries and finding the best pair: `AnchorTries` on `randdna`.
pub(crate) const NANOS_PER_ANCHOR: usize = 200;
/// An anchor in a group so small that it is compared pair by pair: `GroupSolver::longest` on
/// `ecoli`.
pub(crate) const NANOS_PER_ANCHOR_OF_SMALL_GROUP: usize = 50;
/// What a longer cap adds to sorting an anchor: how `Sorter::sort` grows with the threshold on
/// `fib`.
pub(crate) const SORTED_SYMBOLS_PER_NANO: usize = 64;
/// Solving the two or three anchors in ℓ symbols of repetitive text: `GroupSolver::solve` on
/// `satellite`, for each ℓ symbols of input.
pub(crate) const NANOS_PER_THRESHOLD_OF_TEXT: usize = 500;

// All matches.

/// Building the index for longest common extensions, in the time it takes to compare a symbol:
/// `LceIndex::within_bytes` against `Texts::right`, with `--all` on `tandem`.
pub(crate) const COMPARISONS_PER_INDEXED_SYMBOL: usize = 64;
