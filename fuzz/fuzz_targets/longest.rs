//! Each engine's longest match and threshold contract, against the dynamic programme.
#![no_main]

mod case;
#[allow(dead_code, reason = "each target uses its own part")]
#[path = "../../crates/lcs-tradeoff/tests/search/oracle.rs"]
mod oracle;

use case::Case;
use lcs_tradeoff::{Engine, Symbol};

fn check<S: Symbol>(case: &Case, engine: Engine, widen: fn(u8) -> S) {
    let [a, b] = case.texts(widen);
    let (search, len) = (case.search().engine(engine), oracle::naive_len(&a, &b));
    let outcome = search.longest(&a, &b);
    assert_eq!(oracle::checked_len(&a, &b, &outcome), len);
    assert!(outcome.statistics.peak_bytes <= case.budget());

    let threshold = usize::from(case.min_length) + 1;
    let found = oracle::checked_len(&a, &b, &search.threshold(&a, &b, threshold));
    assert!(if len < threshold { found == 0 } else { found >= len.min(2 * threshold) });
}

libfuzzer_sys::fuzz_target!(|input: (u8, Case)| {
    let (engine, case) = (Engine::ALL[usize::from(input.0) % Engine::ALL.len()], input.1);
    if case.is_wide {
        check(&case, engine, |symbol| u64::from(symbol) << 56);
    } else {
        check(&case, engine, |symbol| symbol);
    }
});
