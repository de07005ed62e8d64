//! What can be wrong with a description of two families.

use core::fmt;

use crate::leaf::Leaf;

/// Why [`Families::new`](crate::Families::new) rejected its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Error {
    /// The two orders and the two LCP arrays are not all of one length.
    LengthMismatch,
    /// An order repeats an id, or holds one that is not below its length.
    NotAPermutation,
    /// Family P is said to have more pairs than there are.
    FamilyTooLong,
    /// There are more than [`Families::MAX_PAIRS`](crate::Families::MAX_PAIRS) pairs.
    TooManyPairs,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LengthMismatch => f.write_str("the leaf orders and LCP arrays differ in length"),
            Self::NotAPermutation => f.write_str("a leaf order does not list each pair id once"),
            Self::FamilyTooLong => f.write_str("family P has more pairs than the tries"),
            Self::TooManyPairs => write!(f, "there are more than {} pairs", Leaf::NO_KEY),
        }
    }
}

impl core::error::Error for Error {}
