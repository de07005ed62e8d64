//! The one account of heap memory, which is how the budget is kept.

use std::cell::Cell;

/// A step sizes its arrays by what is [available](Self::available), and charges for them before it
/// allocates. So the heap in use never exceeds the sum of the live charges, nor that sum the budget.
pub struct Ledger {
    budget: Cell<usize>,
    held: Cell<usize>,
    pub(crate) peak: Cell<usize>,
}

impl Ledger {
    /// For a budget in bytes.
    pub fn new(budget: usize) -> Self {
        Self { budget: Cell::new(budget), held: Cell::new(0), peak: Cell::new(0) }
    }

    /// The bytes that may still be charged.
    pub fn available(&self) -> usize {
        self.budget.get().saturating_sub(self.held.get())
    }

    /// Holds `bytes` until the result is dropped.
    pub fn charge(&self, bytes: usize) -> Charge<'_> {
        debug_assert!(bytes <= self.available(), "planned past the budget");
        self.held.set(self.held.get() + bytes);
        self.peak.set(self.peak.get().max(self.held.get()));
        Charge { ledger: self, bytes }
    }

    /// Call this after the system has refused an allocation. The budget becomes half of the most
    /// that was ever charged, so that the next plan asks for less.
    pub fn shrink(&self) {
        self.budget.set(self.budget.get().min(self.peak.get()) / 2);
    }
}

/// Bytes that are held until this is dropped.
#[must_use]
pub struct Charge<'a> {
    ledger: &'a Ledger,
    bytes: usize,
}

impl Drop for Charge<'_> {
    fn drop(&mut self) {
        self.ledger.held.set(self.ledger.held.get() - self.bytes);
    }
}

/// The largest count up to `most` whose `cost` is within `bytes`, or 0. The cost must not fall as
/// the count grows.
pub fn largest_fitting(bytes: usize, most: usize, cost: impl Fn(usize) -> usize) -> usize {
    let (mut fits, mut too_many) = (0, most + 1);
    while too_many - fits > 1 {
        let middle = fits.midpoint(too_many);
        if cost(middle) <= bytes {
            fits = middle;
        } else {
            too_many = middle;
        }
    }
    fits
}
