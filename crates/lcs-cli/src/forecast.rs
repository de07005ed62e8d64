//! Tells from the first seconds of a search whether it is heading for hours.
//!
//! The longest match is sought in rounds, each for a threshold about half that of the one before,
//! until the threshold is just above the best match. On a small budget each round costs at least twice
//! as much as the last. So the pace of an early round gives a lower estimate for all that remain.

use lcs_jobs::{Budget, Workload};

/// How far the current round has come.
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    pub(crate) threshold: usize,
    pub(crate) best_len: usize,
    pub(crate) seconds_spent: f64,
    pub(crate) seconds_left: f64,
}

const HOUR: f64 = 3600.0;

/// Below this value of |A|·|B| / (length · budget), the passes over the input dominate, and a
/// round does not cost more than the one before.
const QUADRATIC_WORK: f64 = 1e9;

/// The warning to give, if the search needs over an hour unless it finds a longer match.
pub(crate) fn warning(workload: Workload, pace: Pace) -> Option<String> {
    let time = match seconds_left(workload, pace) / HOUR {
        ..1.0 => return None,
        ..48.0 => "hours",
        _ => "many hours, even days",
    };
    let condition = if workload.has_thresholds { " unless a longer match turns up" } else { "" };
    let Budget { bytes, limit, .. } = workload.budget;
    let advice = match limit {
        None => format!("raise --memory (now {bytes} bytes) or --min-length"),
        Some(limit) => format!(
            "{limit} leave a budget of {bytes} bytes, so make more room or raise --min-length"
        ),
    };
    Some(format!("warning: this search may take {time}{condition}; {advice}"))
}

fn seconds_left(Workload { lens, min_length, budget, .. }: Workload, pace: Pace) -> f64 {
    let last_threshold = pace.best_len.saturating_add(1).max(min_length) as f64;
    let area = lens.map_or(0.0, |[a, b]| a as f64 * b as f64);
    // Halving the threshold at least doubles the cost, and this is the sum of that series.
    let rounds = match area / (last_threshold * budget.bytes.max(1) as f64) >= QUADRATIC_WORK {
        true => (2.0 * pace.threshold as f64 / last_threshold - 1.0).max(1.0),
        false => 1.0,
    };
    (pace.seconds_spent + pace.seconds_left) * rounds - pace.seconds_spent
}

#[cfg(test)]
mod tests {
    use super::*;
    use lcs_jobs::Limit;

    const SMALL: Budget = Budget { bytes: 4096, threads: 1, limit: None };
    const TIGHT: Workload =
        Workload { lens: Some([1 << 26; 2]), has_thresholds: true, budget: SMALL, min_length: 1 };
    const EARLY: Pace =
        Pace { threshold: 1 << 16, best_len: 20, seconds_spent: 2.0, seconds_left: 2.0 };

    #[test]
    fn a_short_match_on_a_small_budget_is_announced_many_rounds_ahead() {
        let warning = warning(TIGHT, EARLY).unwrap();
        assert!(["hours", "--memory", "--min-length"].iter().all(|word| warning.contains(word)));
    }

    #[test]
    fn a_limit_is_named_in_place_of_the_flag_that_cannot_help() {
        let budget = Budget { limit: Some(Limit::Process), ..SMALL };
        let warning = warning(Workload { budget, ..TIGHT }, EARLY).unwrap();
        assert!(warning.contains("ulimit") && !warning.contains("--memory"), "{warning}");
    }

    #[test]
    fn each_remedy_silences_the_warning() {
        assert_eq!(
            warning(Workload { budget: Budget { bytes: 256 << 20, ..SMALL }, ..TIGHT }, EARLY),
            None
        );
        assert_eq!(warning(Workload { min_length: 10_000, ..TIGHT }, EARLY), None);
        assert_eq!(warning(TIGHT, Pace { best_len: 10_000, ..EARLY }), None);
    }

    #[test]
    fn a_single_round_is_judged_by_its_own_pace() {
        let listing = Workload { lens: None, has_thresholds: false, ..TIGHT };
        assert_eq!(warning(listing, EARLY), None);
        assert!(warning(listing, Pace { seconds_left: 1e4, ..EARLY }).is_some());
    }
}
