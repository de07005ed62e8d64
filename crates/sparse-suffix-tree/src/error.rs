//! Why a set of positions was refused.

use core::fmt;

/// A list of positions that cannot be sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A position lies past the end of the last text.
    #[non_exhaustive]
    PositionOutOfRange {
        /// The first such position in the list.
        position: usize,
        /// The number of valid positions: the sum of `len + 1` over the texts.
        end: usize,
    },
    /// There are more positions than 32-bit indexes can number.
    #[non_exhaustive]
    TooManyPositions {
        /// The number of positions given.
        count: usize,
        /// The most that are allowed.
        limit: usize,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::PositionOutOfRange { position, end } => {
                write!(f, "position {position} is outside the texts, whose positions are 0..{end}")
            }
            Self::TooManyPositions { count, limit } => {
                write!(f, "{count} positions were given, but the limit is {limit}")
            }
        }
    }
}

impl core::error::Error for Error {}
