//! The rounds of a work folder.
//!
//! Settling and confirming may each be prepared by two *steps*, which carry the text to the tasks that
//! need it. The first task to start decides whether they are, so that all shares go the same [`Way`].

use std::fmt;

use lcs_tradeoff::Task;

/// The name of each round, by its number. 3a and 3b come before 3, and 4a and 4b before 4.
pub const ROUND_NAMES: [&str; 11] = ["0", "1", "2", "3", "4", "5", "6", "3a", "3b", "4a", "4b"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Round(pub(crate) usize);

/// How the tasks of a round reach the text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Way {
    /// Each reads what it needs, wherever that is.
    Whole,
    /// Each scans its own part.
    InSteps,
}

impl Round {
    pub(super) const DECODE: Self = Self(0);
    pub(super) const ENCODE: Self = Self(1);
    pub(super) const SELECT: Self = Self(2);
    pub(super) const SETTLE: Self = Self(3);
    pub(super) const CONFIRM: Self = Self(4);
    pub(crate) const SAVE: Self = Self(5);
    pub(super) const WRITE: Self = Self(6);

    /// The rounds that lead to the stretches, without their steps.
    pub(super) const SEARCHING: [Self; 5] =
        [Self::DECODE, Self::ENCODE, Self::SELECT, Self::SETTLE, Self::CONFIRM];

    pub(crate) fn cleans(self) -> bool {
        self == Self::SAVE || self == Self::WRITE
    }

    pub(super) fn loads(self) -> bool {
        self == Self::DECODE || self == Self::ENCODE
    }

    /// The steps that prepare it, if it goes this `way`.
    pub(super) fn steps(self, way: Way) -> &'static [Self] {
        match (self, way) {
            (Self::SETTLE, Way::InSteps) => &[Self(7), Self(8)],
            (Self::CONFIRM, Way::InSteps) => &[Self(9), Self(10)],
            _ => &[],
        }
    }

    /// The round that it is a step of, or else itself.
    pub(super) fn main(self) -> Self {
        let has_it = |main: &Self| main.steps(Way::InSteps).contains(&self);
        Self::SEARCHING.into_iter().find(has_it).unwrap_or(self)
    }

    /// The round whose results it reads.
    pub(super) fn previous(self, way: Way) -> Option<Self> {
        let earlier = self.main().steps(way).iter().take_while(|&&step| step != self);
        earlier.last().copied().or(self.main().0.checked_sub(1).map(Self))
    }

    /// What the search calls one of its tasks.
    pub(super) fn task(self, way: Way, share: usize, shares: usize) -> Option<Task> {
        let task = Task::new(self.main().0.checked_sub(Self::SELECT.0)?, share, shares)?;
        match self.main().steps(way) {
            [] => Some(task),
            steps => task.step(steps.iter().take_while(|&&step| step != self).count()),
        }
    }

    /// The fraction of the search that is done before the `share`, of so many.
    pub(super) fn fraction_before(self, way: Way, share: usize, shares: usize) -> f64 {
        let steps = self.main().steps(way);
        let earlier = steps.iter().take_while(|&&step| step != self).count();
        let of_main = (earlier as f64 + share as f64 / shares as f64) / (steps.len() + 1) as f64;
        (self.main().0.saturating_sub(Self::SELECT.0) as f64 + of_main) / Task::ROUNDS as f64
    }
}

impl fmt::Display for Round {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(ROUND_NAMES.get(self.0).unwrap_or(&"?"))
    }
}
