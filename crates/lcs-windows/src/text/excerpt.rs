//! Reading the text around anchors: in place, or from the copies that were [carried](crate::carry).

#![allow(unsafe_code)]

use std::any::TypeId;

use super::{Around, Joined};
use crate::Symbol;

/// The symbols of all windows that hold the gram of one anchor.
#[derive(Clone, Copy)]
pub(crate) struct Excerpt<'a, S> {
    pub(crate) symbols: &'a [S],
    /// How many of them come before the anchor.
    pub(crate) before: usize,
}

/// Where settling finds the text of its anchors.
#[derive(Clone, Copy)]
pub(crate) struct Texts<'a, S> {
    pub(crate) whole: &'a Joined<'a, S>,
    /// Gives the excerpt for the anchor at a position. If present, the whole text must not be read.
    pub(crate) excerpts: Option<&'a dyn Fn(usize) -> Excerpt<'a, S>>,
}

impl<'a, S: Symbol> Texts<'a, S> {
    pub(crate) fn in_place(whole: &'a Joined<'a, S>) -> Self {
        Self { whole, excerpts: None }
    }

    /// As [`Joined::around`].
    #[inline(always)]
    pub(crate) fn around(self, anchor: usize) -> Around<'a, S> {
        match self.excerpts {
            Some(excerpts) => excerpts(anchor).around(),
            None => self.whole.around(anchor),
        }
    }

    /// The symbols from `offset` before `anchor` on, where one of its windows starts.
    #[inline(always)]
    pub(crate) fn starting_before(self, anchor: usize, offset: usize) -> &'a [S] {
        match self.excerpts.map(|excerpts| excerpts(anchor)) {
            Some(Excerpt { symbols, before }) => &symbols[before - offset..],
            None => self.whole.around(anchor - offset).1,
        }
    }

    /// As [`Joined::around_in_extent`].
    #[inline(always)]
    pub(crate) fn around_in_extent(self, anchor: usize) -> Around<'a, S> {
        match self.excerpts {
            Some(excerpts) => excerpts(anchor).around(),
            None => self.whole.around_in_extent(anchor),
        }
    }
}

impl<'a, S> Excerpt<'a, S> {
    #[inline(always)]
    fn around(self) -> Around<'a, S> {
        self.symbols.split_at(self.before)
    }
}

/// The inverse of [`as_bytes`](stringology_core::as_bytes), for bytes that are aligned as words are.
///
/// # Panics
/// If the scratch space has given back other bytes than it was given, and those are no symbols.
#[inline(always)]
pub(crate) fn as_symbols<S: Symbol>(bytes: &[u8]) -> &[S] {
    assert!(bytes.as_ptr().cast::<S>().is_aligned());
    if TypeId::of::<S>() == TypeId::of::<char>() {
        bytemuck::checked::cast_slice::<u8, char>(bytes);
    }
    // SAFETY: the bytes are aligned and outlive the result. `Symbol` is sealed, and each implementor
    // is stored as an integer of which every value is valid, but for `char`, which was just checked.
    unsafe { std::slice::from_raw_parts(bytes.as_ptr().cast(), bytes.len() / size_of::<S>()) }
}
