//! The list of maximal matches, against a walk along every diagonal.
#![no_main]

mod case;
#[allow(dead_code, reason = "each target uses its own part")]
#[path = "../../crates/lcs-tradeoff/tests/search/oracle.rs"]
mod oracle;

use case::Case;
use lcs_tradeoff::Symbol;

fn check<S: Symbol>(case: &Case, widen: fn(u8) -> S) {
    let ([a, b], min_length) = (case.texts(widen), usize::from(case.min_length) + 1);
    let expected = oracle::naive_matches(&a, &b, min_length);
    // Longer lists are slow and reach no further code.
    if expected.len() > 10_000 {
        return;
    }
    let mut found = oracle::collect_matches(case.search().min_length(min_length), &a, &b);
    found.sort_unstable();
    assert!(found == expected);
}

libfuzzer_sys::fuzz_target!(|case: Case| {
    if case.is_wide {
        check(&case, |symbol| u32::from(symbol) << 24);
    } else {
        check(&case, |symbol| symbol);
    }
});
