//! A caller of every public item of the releases. It is compiled and never run. The modules here are
//! for commit 85b61c4, and `second` has what commit 974283e added.
//!
//! If this crate stops compiling, a change has broken someone's program: mend the change, and leave
//! this crate alone. Results have their types written out, while arguments lean on inference and
//! coercion as callers' do. Matches and struct literals are exhaustive wherever the release allowed.

#![allow(dead_code, deprecated, clippy::type_complexity)]

/// Compiles only if each type implements all the traits.
macro_rules! implements {
    ($($type:ty),+ => $($traits:tt)+) => {
        const _: () = {
            const fn check<T: $($traits)+>() {}
            $(check::<$type>();)+
        };
    };
}

/// Compiles only if casting the variants to integers still gives 0, 1, 2 and so on.
macro_rules! numbered {
    ($type:ident: $($variant:ident),+) => {
        const _: () = {
            let mut count = 0;
            $(count += 1; assert!($type::$variant as usize + 1 == count);)+
        };
    };
}

mod families;
mod input;
mod partitioning;
mod search;
mod second;
mod sorting;
mod stringology;
mod strings;

use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// What a type has unless a private field takes it away, and `Debug`.
trait Plain: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Plain for T {}

/// The usual derives of a small value.
trait Value: Plain + Copy + Eq + Hash {}
impl<T: Plain + Copy + Eq + Hash> Value for T {}
