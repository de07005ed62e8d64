//! Compiles the searches on bytes once, for all debug builds that depend on this crate.
//!
//! A generic function is normally compiled again in each crate that uses it: every test, example and
//! command. Below optimisation level 2, though, rustc reuses a copy that a dependency already has.
//! So this module mentions each search once. Nothing calls it, and release builds leave it out.

use std::ops::ControlFlow;

use crate::{Documents, Inputs, Keep, Only, Search};

#[used]
static BYTE_SEARCHES: fn(Search, &[u8], &Documents<u8>) = |search, text, documents| {
    fn ignore<T>(_: T) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
    let _ = search.longest(text, text);
    let _ = search.all_matches(text, text, ignore);
    let _ = search.overlap(documents, documents, ignore);
    let _ = search.dedup(documents, Keep::First, ignore);
    let _ = search.repeat(documents);
    let _ = search.common(documents, Inputs::Documents, 2, ignore);
    let _ = search.matches(documents, documents, Only::Unique, ignore);
    let _ = search.top(documents, documents, 1, ignore);
};
