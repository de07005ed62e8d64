//! Compiles the searches on two byte texts once, for all debug builds that depend on this crate.
//!
//! A generic function is normally compiled again in each crate that uses it: every test, example and
//! command. Below optimisation level 2, though, rustc reuses a copy that a dependency already has.
//! So this module mentions each search once. Nothing calls it, and release builds leave it out.

use std::ops::ControlFlow;

use crate::Search;

#[used]
static BYTE_SEARCHES: fn(Search, &[u8]) = |search, text| {
    let _ = search.longest(text, text);
    let _ = search.all_matches(text, text, |_| ControlFlow::Continue(()));
};
