//! The speed targets, and whether the results meet them.

mod case;
mod longest;
mod python;
mod questions;

use super::results::Results;
use case::Target;

/// Every target, with those of its cases that `results` holds.
pub(super) fn evaluate(results: &Results) -> Vec<Target> {
    [longest::targets, questions::targets, python::targets]
        .iter()
        .flat_map(|of| of(results))
        .collect()
}
