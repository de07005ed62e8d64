//! Compiles the questions on bytes once, for all debug builds that depend on this crate. Below
//! optimisation level 2, rustc reuses the copy of a generic function that a dependency already has.

use std::ops::ControlFlow::Continue;

use crate::{Copies, Finder, Inputs, Only, Rows};

#[used]
static BYTE_QUESTIONS: fn(Finder<u8>) = |finder| {
    let _ = finder.stretches(Copies::Earlier, &mut |_| Continue(()));
    let _ = finder.held_windows(&mut |_| Continue(()));
    let _ = finder.longest_of_rows(Rows::Earlier, &mut |_| Continue(()));
    let _ = finder.repeat();
    let _ = finder.common(Inputs::Documents, 2, &mut |_| Continue(()));
    let _ = finder.matches(Only::Unique, &mut |_| Continue(()));
    let _ = finder.top(1, &mut |_| Continue(()));
};
