//! Which of the caller's two texts a step treats as its first.
//!
//! Many steps are lopsided: they index one text and scan the other. Such a step calls its indexed
//! text `a`, whichever that is, and an [`Order`] translates between its view and the caller's.
//! Swapping twice changes nothing, so each method translates in both directions.

use crate::Match;
use crate::extension::Texts;

#[derive(Clone, Copy)]
pub(crate) enum Order {
    AsGiven,
    Swapped,
}

impl Order {
    pub(crate) fn shorter_first<S>(texts: Texts<S>) -> Self {
        if texts.a.len() > texts.b.len() { Self::Swapped } else { Self::AsGiven }
    }

    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::AsGiven => Self::Swapped,
            Self::Swapped => Self::AsGiven,
        }
    }

    #[inline]
    pub(crate) fn of_pair<T>(self, [first, second]: [T; 2]) -> [T; 2] {
        match self {
            Self::AsGiven => [first, second],
            Self::Swapped => [second, first],
        }
    }

    pub(crate) fn of_texts<S>(self, texts: Texts<S>) -> Texts<S> {
        let [a, b] = self.of_pair([texts.a, texts.b]);
        Texts { a, b }
    }

    #[inline]
    pub(crate) fn of_match(self, found: Match) -> Match {
        let [a_start, b_start] = self.of_pair([found.a_start, found.b_start]);
        Match::new(a_start, b_start, found.len)
    }
}
