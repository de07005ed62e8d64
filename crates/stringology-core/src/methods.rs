//! The crate's functions as methods, so that arrays, vectors and strings need no conversion.
//!
//! A method call turns its receiver into a slice; a call of a function that is generic over
//! [`Text`](crate::Text) does not. Letting the functions take more types would leave the compiler
//! unable to infer the argument of `shortest_period(vector.as_ref())`.

use crate::{LyndonFactors, Occurrences, Runs, Symbol};

/// String algorithms as methods of slices and of `str`, and so of arrays, `Vec` and `String`.
///
/// A `str` is read as its UTF-8 bytes, and all positions and lengths count bytes. To count
/// characters, collect them into a `Vec<char>`.
///
/// ```
/// use stringology_core::StringMethods;
///
/// assert_eq!(b"abab".shortest_period(), Some(2));
/// assert!("banana".occurrences("ana").eq([1, 3]));
/// assert_eq!(vec![7u32, 9, 3].least_rotation(), 2);
///
/// assert_eq!("ñañaña".shortest_period(), Some(3));
/// assert_eq!(Vec::from_iter("ñañaña".chars()).shortest_period(), Some(2));
/// ```
pub trait StringMethods: sealed::Sealed {
    /// The type of the letters.
    type Symbol: Symbol;

    /// The symbols as a slice, which is a [`Text`](crate::Text).
    fn as_text(&self) -> &[Self::Symbol];

    /// The shortest period, if it is at most half the length. See [`crate::shortest_period`].
    fn shortest_period(&self) -> Option<usize> {
        crate::shortest_period(self.as_text())
    }

    /// Every start of `pattern`, overlapping ones too. See [`crate::occurrences`].
    fn occurrences<'a>(&'a self, pattern: &'a Self) -> Occurrences<&'a [Self::Symbol]> {
        crate::occurrences(pattern.as_text(), self.as_text())
    }

    /// Every long run with a short period. See [`crate::runs()`].
    fn runs(&self, min_len: usize, max_period: usize) -> Runs<&[Self::Symbol]> {
        crate::runs(self.as_text(), min_len, max_period)
    }

    /// The Lyndon factorisation. See [`crate::lyndon_factors`].
    fn lyndon_factors(&self) -> LyndonFactors<&[Self::Symbol]> {
        crate::lyndon_factors(self.as_text())
    }

    /// Where the least rotation starts. See [`crate::least_rotation`].
    fn least_rotation(&self) -> usize {
        crate::least_rotation(self.as_text())
    }
}

mod sealed {
    pub trait Sealed {}
    impl<S> Sealed for [S] {}
    impl Sealed for str {}
}

impl<S: Symbol> StringMethods for [S] {
    type Symbol = S;

    fn as_text(&self) -> &[S] {
        self
    }
}

impl StringMethods for str {
    type Symbol = u8;

    fn as_text(&self) -> &[u8] {
        self.as_bytes()
    }
}
