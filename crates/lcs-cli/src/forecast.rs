//! Tells from the first seconds of a search whether it is heading for hours.

/// What is known about a search before it starts.
#[derive(Clone, Copy)]
pub(crate) struct Workload {
    pub(crate) lens: [usize; 2],
    pub(crate) budget: usize,
    pub(crate) min_length: usize,
    pub(crate) goal: Goal,
}

/// What is sought. Only the longest match takes more than one round.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    Longest,
    AllMatches,
    Stretches,
}

/// How far the current round has come.
#[derive(Clone, Copy)]
pub(crate) struct Round {
    pub(crate) threshold: usize,
    pub(crate) best_len: usize,
    pub(crate) seconds_spent: f64,
    pub(crate) seconds_left: f64,
}

const HOUR: f64 = 3600.0;

/// Below this value of |A|·|B| / (length · budget), the passes over the input dominate, and a
/// round does not cost more than the one before.
const QUADRATIC_WORK: f64 = 1e9;

impl Workload {
    /// The warning to give, if the search needs over an hour unless it finds a longer match.
    pub(crate) fn warning(self, round: Round) -> Option<String> {
        let hours = self.seconds_left(round) / HOUR;
        let time = match hours {
            ..1.0 => return None,
            ..48.0 => "hours",
            _ => "many hours, even days",
        };
        let condition =
            if self.goal == Goal::Longest { " unless a longer match turns up" } else { "" };
        Some(format!(
            "warning: this search may take {time}{condition}; \
             raise --memory (now {} bytes) or --min-length",
            self.budget
        ))
    }

    fn seconds_left(self, round: Round) -> f64 {
        let last_threshold = round.best_len.saturating_add(1).max(self.min_length) as f64;
        let area = self.lens[0] as f64 * self.lens[1] as f64;
        let work = area / (last_threshold * self.budget.max(1) as f64);
        // Halving the threshold at least doubles the cost, and this is the sum of that series.
        let rounds = match self.goal == Goal::Longest && work >= QUADRATIC_WORK {
            true => (2.0 * round.threshold as f64 / last_threshold - 1.0).max(1.0),
            false => 1.0,
        };
        (round.seconds_spent + round.seconds_left) * rounds - round.seconds_spent
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TIGHT: Workload =
        Workload { lens: [1 << 26; 2], budget: 4096, min_length: 1, goal: Goal::Longest };
    const EARLY: Round =
        Round { threshold: 1 << 16, best_len: 20, seconds_spent: 2.0, seconds_left: 2.0 };

    #[test]
    fn a_short_match_on_a_small_budget_is_announced_many_rounds_ahead() {
        let warning = TIGHT.warning(EARLY).unwrap();
        assert!(["hours", "--memory", "--min-length"].iter().all(|word| warning.contains(word)));
    }

    #[test]
    fn each_remedy_silences_the_warning() {
        assert_eq!(Workload { budget: 256 << 20, ..TIGHT }.warning(EARLY), None);
        assert_eq!(Workload { min_length: 10_000, ..TIGHT }.warning(EARLY), None);
        assert_eq!(TIGHT.warning(Round { best_len: 10_000, ..EARLY }), None);
    }

    #[test]
    fn a_single_round_is_judged_by_its_own_pace() {
        let listing = Workload { goal: Goal::AllMatches, ..TIGHT };
        assert_eq!(listing.warning(EARLY), None);
        assert!(listing.warning(Round { seconds_left: 1e4, ..EARLY }).is_some());
    }
}
