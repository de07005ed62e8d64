//! The one account of heap memory. Every allocation is planned from it and charged to it first.

use std::cell::Cell;

pub(crate) struct Ledger {
    budget: Cell<usize>,
    held: Cell<usize>,
    peak: Cell<usize>,
}

impl Ledger {
    pub(crate) fn new(budget: usize) -> Self {
        Self { budget: Cell::new(budget), held: Cell::new(0), peak: Cell::new(0) }
    }

    pub(crate) fn available(&self) -> usize {
        self.budget.get().saturating_sub(self.held.get())
    }

    pub(crate) fn peak(&self) -> usize {
        self.peak.get()
    }

    /// Holds `bytes` until the result is dropped.
    pub(crate) fn charge(&self, bytes: usize) -> Charge<'_> {
        debug_assert!(bytes <= self.available(), "planned past the budget");
        self.held.set(self.held.get() + bytes);
        self.peak.set(self.peak.get().max(self.held.get()));
        Charge { ledger: self, bytes }
    }

    /// Lowers the budget to half of what the system would not give.
    pub(crate) fn shrink(&self) {
        self.budget.set(self.budget.get().min(self.peak.get()) / 2);
    }
}

#[must_use]
pub(crate) struct Charge<'a> {
    ledger: &'a Ledger,
    bytes: usize,
}

impl Drop for Charge<'_> {
    fn drop(&mut self) {
        self.ledger.held.set(self.ledger.held.get() - self.bytes);
    }
}

/// The largest count up to `most` whose increasing `cost` is within `bytes`, or 0.
pub(crate) fn largest_fitting(bytes: usize, most: usize, cost: impl Fn(usize) -> usize) -> usize {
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
