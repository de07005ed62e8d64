//! A target, and the verdict on each of its cases.

use crate::bench::contender::{Contender, Engine};
use crate::bench::results::Row;
use crate::bench::units::ratio;

/// A requirement, with the cases in which it was measured.
pub(crate) struct Target {
    pub(crate) goal: &'static str,
    pub(crate) cases: Vec<Case>,
}

pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) figure: String,
    pub(crate) met: bool,
}

impl Case {
    /// Judges a ratio of two times. It is `None`, and a miss, if either run did not finish.
    pub(super) fn of_ratio(row: &Row, value: Option<f64>, meets: impl Fn(f64) -> bool) -> Self {
        let name = match row.contender {
            Contender::Lcs { engine, .. } if engine != Engine::Auto => {
                format!("{} ({engine})", row.pair)
            }
            _ => row.pair.clone(),
        };
        Self {
            name,
            figure: value.map_or("did not finish".into(), ratio),
            met: value.is_some_and(meets),
        }
    }

    /// Judges the speedup of `row` over its yardstick, where each case has a factor of its own.
    pub(super) fn of_speedup(row: &Row, required: f64) -> Self {
        Self::of_ratio(row, row.speedup(), |speedup| speedup >= required)
            .noting(&format!("(needs {})", ratio(required)))
    }

    pub(super) fn noting(self, note: &str) -> Self {
        Self { figure: format!("{} {note}", self.figure), ..self }
    }
}
