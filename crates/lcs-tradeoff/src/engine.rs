//! The algorithms that a search can be asked to use.

use std::error::Error;
use std::fmt;
use std::str::FromStr;

/// An algorithm for the longest common substring. All find the same length.
///
/// The bounds are for inputs of total length n, an answer of length L and a budget of s words.
/// Below the few KiB that an engine needs, it runs [`ConstantSpace`](Self::ConstantSpace).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Samples both texts under a work meter and leaves the repetitive regions to
    /// [`LasVegas`](Self::LasVegas), whose bound it keeps. The fastest.
    #[default]
    Auto,
    /// Theorem 1, randomised: O(n² log n / (L·s) + n log n) expected time.
    LasVegas,
    /// Theorem 1 with no randomness or hashing: O(n² log n log* n / (L·s) + n log n) time.
    Deterministic,
    /// The paper's warm-up: anchors that depend on positions alone, n/√L of them.
    DifferenceCover,
    /// Theorem 2: O(n²/L) time, one thread and no heap.
    ConstantSpace,
}

impl Engine {
    /// Every engine, the default first.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::LasVegas,
        Self::Deterministic,
        Self::DifferenceCover,
        Self::ConstantSpace,
    ];

    /// The name that [`Display`](fmt::Display) prints and [`FromStr`] reads.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::LasVegas => "las-vegas",
            Self::Deterministic => "deterministic",
            Self::DifferenceCover => "difference-cover",
            Self::ConstantSpace => "constant-space",
        }
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Engine {
    type Err = ParseEngineError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::ALL.iter().copied().find(|engine| engine.name() == name).ok_or(ParseEngineError)
    }
}

/// A string was not the name of an [`Engine`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseEngineError;

impl fmt::Display for ParseEngineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("unknown engine; choose one of")?;
        Engine::ALL.iter().try_for_each(|engine| write!(f, " {engine}"))
    }
}

impl Error for ParseEngineError {}
