//! The speed targets, and whether the results meet them.

use super::contender::{CALLS, Contender, Engine, MIB};
use super::results::{Outcome, Results, Row, Section};
use super::units::{budget, ratio, time};
use crate::data::{Kind, catalogue};

/// The budget at which the shapes must still be quick.
pub(super) const SMALL_BUDGET: u64 = 4 * MIB;
/// The budget at which shapes with few distinct substrings must still match the baseline.
pub(super) const TINY_BUDGET: u64 = MIB / 4;
/// Enough for one piece on every pair of [`GROWTH`].
pub(super) const AMPLE_BUDGET: u64 = 8192 * MIB;
/// Each engine with a pair and one ten times as large, whose samples or anchors take gigabytes.
pub(super) const GROWTH: [(Engine, [&str; 2]); 3] = [
    (Engine::Auto, ["dna-64mib", "dna-640mib"]),
    (Engine::LasVegas, ["dna-1mib", "dna-10mib"]),
    (Engine::Deterministic, ["dna-1mib", "dna-10mib"]),
];

pub(super) fn has_few_substrings(name: &str) -> bool {
    catalogue().iter().any(|pair| pair.name == name && pair.kind == Kind::FewSubstrings)
}

/// A requirement, with the cases in which it was measured.
pub(super) struct Target {
    pub(super) goal: &'static str,
    pub(super) cases: Vec<Case>,
}

pub(super) struct Case {
    pub(super) name: String,
    pub(super) figure: String,
    pub(super) met: bool,
}

impl Case {
    /// Judges a ratio, which is absent if `row` or its partner did not finish.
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

    fn noting(self, note: &str) -> Self {
        Self { figure: format!("{} {note}", self.figure), ..self }
    }
}

/// How many times as fast as the baseline an engine has to be on a pair of the corpus.
pub(super) fn required_speedup(pair: &str, engine: Engine) -> Option<f64> {
    use Engine::*;
    Some(match (engine, pair) {
        (Auto, "llvm") => 200.0,
        (Auto, "saureus" | "ecoli" | "chrx") => 40.0,
        (Auto, "hpylori" | "vcholerae" | "plasmodium" | "fib") => 20.0,
        (Auto, "english") => 8.0,
        (Auto, "randdna") => 5.0,
        (Auto, "randbytes") => 4.0,
        (LasVegas, "llvm") => 30.0,
        (LasVegas, "fib") => 15.0,
        (LasVegas, "ecoli" | "chrx") => 10.0,
        (Deterministic, "saureus" | "llvm" | "fib") => 1.0,
        _ => return None,
    })
}

/// Every target. One whose cases were not run has none.
pub(super) fn evaluate(results: &Results) -> Vec<Target> {
    let target = |goal, section: &[Section], judge: &dyn Fn(&Results, &Row) -> Option<Case>| {
        let rows = section.iter().flat_map(|&section| results.section(section));
        Target { goal, cases: rows.filter_map(|row| judge(results, row)).collect() }
    };
    use Section::*;
    let mut targets = vec![
        target("`auto` leads the baseline by each pair's factor", &[Pairs], &|_, row| {
            lead(row, Engine::Auto)
        }),
        target("`las-vegas` leads it by each pair's factor", &[Pairs], &|_, row| {
            lead(row, Engine::LasVegas)
        }),
        target("`deterministic` is faster than it", &[Pairs], &|_, row| {
            lead(row, Engine::Deterministic)
        }),
        target("`auto` is 8 times as fast as it on every shape", &[Shapes], &shape_lead),
        target("Every shape takes at most 5 s at 4 MiB", &[Shapes], &small_budget),
        target("Shapes with few substrings keep up with it at 256 KiB", &[Shapes], &tiny_budget),
        target("`linux` takes at most 3 times as long as one read", &[Pairs], &against_reading),
        target(
            "Two threads are 1.6 times as fast as one that takes over 0.2 s",
            &[Pairs, Shapes],
            &threads,
        ),
        target(
            "Ten times the input, L and budget take at most 13 times as long",
            &[Scaling],
            &scaling,
        ),
        target("Ten times the input takes at most 13 times as long at 8 GiB", &[Growth], &growth),
        target(
            "A larger budget takes at most 1.25 times as long as a smaller",
            &[Budget],
            &larger_budget,
        ),
        target(
            "The default budget takes at most 1.25 times as long as the best",
            &[Budget],
            &default_budget,
        ),
        target(
            "A call on 100-byte strings is as fast as the dynamic programme",
            &[Call],
            &short_call,
        ),
        target("`--all` is 6 times as fast as E-MEM", &[Matches], &all_matches),
    ];
    targets.extend(super::questions::targets(results));
    targets.extend(super::python::targets(results));
    targets
}

pub(super) fn quotient(dividend: &Row, divisor: &Row) -> Option<f64> {
    Some(dividend.seconds()? / divisor.seconds()?)
}

fn lead(row: &Row, engine: Engine) -> Option<Case> {
    let required =
        required_speedup(&row.pair, engine).filter(|_| row.contender == engine.usual())?;
    let case = Case::of_ratio(row, row.speedup(), |speedup| speedup >= required);
    Some(Case { name: row.pair.clone(), ..case.noting(&format!("(needs {required}×)")) })
}

fn shape_lead(_: &Results, row: &Row) -> Option<Case> {
    (row.contender == Engine::Auto.usual())
        .then(|| Case::of_ratio(row, row.speedup(), |lead| lead >= 8.0))
}

fn small_budget(_: &Results, row: &Row) -> Option<Case> {
    (row.contender == Engine::Auto.within(Some(SMALL_BUDGET))).then(|| Case {
        name: row.pair.clone(),
        figure: row.outcome.to_string(),
        met: row.seconds().is_some_and(|seconds| seconds <= 5.0),
    })
}

fn tiny_budget(_: &Results, row: &Row) -> Option<Case> {
    (row.contender == Engine::Auto.within(Some(TINY_BUDGET)))
        .then(|| Case::of_ratio(row, row.speedup(), |lead| lead >= 1.0))
}

fn against_reading(results: &Results, row: &Row) -> Option<Case> {
    let read = results.beside(row, Contender::Read)?;
    (row.pair == "linux" && row.contender == Engine::Auto.usual())
        .then(|| Case::of_ratio(row, quotient(row, read), |reads| reads <= 3.0))
}

fn threads(results: &Results, one: &Row) -> Option<Case> {
    let Contender::Lcs { engine, threads: 1, .. } = one.contender else { return None };
    let two = results.beside(one, engine.usual())?;
    let is_slow = one.seconds().is_none_or(|seconds| seconds > 0.2);
    is_slow.then(|| Case::of_ratio(one, quotient(one, two), |gain| gain >= 1.6))
}

fn scaling(results: &Results, large: &Row) -> Option<Case> {
    let Contender::Lcs { engine, budget: Some(bytes), .. } = large.contender else { return None };
    let small_case =
        (format!("{}-x1", large.pair.strip_suffix("-x10")?), engine.within(Some(bytes / 10)));
    let small = results
        .section(Section::Scaling)
        .find(|row| (row.pair.clone(), row.contender) == small_case)?;
    Some(Case::of_ratio(large, quotient(large, small), |growth| growth <= 13.0))
}

fn growth(results: &Results, large: &Row) -> Option<Case> {
    let (_, [small, _]) = GROWTH.iter().find(|(engine, [_, pair])| {
        large.pair == *pair && large.contender == engine.within(Some(AMPLE_BUDGET))
    })?;
    let small = results
        .section(Section::Growth)
        .find(|row| row.pair == *small && row.contender == large.contender)?;
    let case = Case::of_ratio(large, quotient(large, small), |growth| growth <= 13.0);
    Some(case.noting(&format!("({} against {})", large.outcome, small.outcome)))
}

/// The explicit budgets, and their seconds, in the sweep that `default` heads. A stopped run counts
/// with its limit.
fn sweep(results: &Results, default: &Row) -> Option<Vec<(u64, f64)>> {
    let Contender::Lcs { engine, budget: None, .. } = default.contender else { return None };
    let points = super::plan::budgets().filter_map(|bytes| {
        match results.beside(default, engine.within(Some(bytes)))?.outcome {
            Outcome::Over(limit) => Some((bytes, limit)),
            outcome => Some((bytes, outcome.seconds()?)),
        }
    });
    Some(points.collect())
}

fn larger_budget(results: &Results, default: &Row) -> Option<Case> {
    let points = sweep(results, default)?;
    let steps = points.iter().enumerate().flat_map(|(index, larger)| {
        points[index + 1..].iter().map(|smaller| (larger.1 / smaller.1, larger.0, smaller.0))
    });
    let (worst, larger, smaller) = steps.max_by(|x, y| x.0.total_cmp(&y.0))?;
    let case = Case::of_ratio(default, Some(worst), |slowdown| slowdown <= 1.25);
    let note = format!("({} against {})", budget(Some(larger)), budget(Some(smaller)));
    Some(if case.met { case } else { case.noting(&note) })
}

fn default_budget(results: &Results, default: &Row) -> Option<Case> {
    let best = sweep(results, default)?.iter().map(|point| point.1).reduce(f64::min);
    let slowdown = default.seconds().zip(best).map(|(seconds, best)| seconds / best);
    Some(Case::of_ratio(default, slowdown, |slowdown| slowdown <= 1.25))
}

fn short_call(_: &Results, row: &Row) -> Option<Case> {
    let case = Case::of_ratio(row, row.speedup(), |speedup| speedup >= 1.0);
    let each = row.seconds().map(|seconds| format!("({})", time(seconds / f64::from(CALLS))));
    (row.contender == Contender::LibraryCall).then(|| case.noting(&each.unwrap_or_default()))
}

fn all_matches(results: &Results, row: &Row) -> Option<Case> {
    let peer = results.beside(row, Contender::EMem)?;
    (row.contender == Contender::AllMatches && ["plasmodium", "chrx"].contains(&row.pair.as_str()))
        .then(|| Case::of_ratio(row, quotient(peer, row), |speedup| speedup >= 6.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdicts(rows: Vec<Row>) -> Vec<bool> {
        let targets = evaluate(&Results { rows, ..Results::default() });
        targets.iter().flat_map(|target| &target.cases).map(|case| case.met).collect()
    }

    #[test]
    fn a_lead_is_met_only_by_a_run_that_finished_in_time() {
        let row = |pair, seconds| Row::example(Section::Pairs, pair, Engine::Auto.usual(), seconds);
        let stopped = Row { outcome: Outcome::Over(0.001), ..row("fib", 0.0) };
        assert_eq!(
            verdicts(vec![row("ecoli", 0.02), row("llvm", 0.02), stopped]),
            [true, false, false]
        );
    }

    #[test]
    fn growth_compares_each_engine_with_itself() {
        let row = |pair, engine: Engine, seconds| {
            Row::example(Section::Growth, pair, engine.within(Some(AMPLE_BUDGET)), seconds)
        };
        let rows = vec![
            row("dna-1mib", Engine::LasVegas, 0.1),
            row("dna-1mib", Engine::Deterministic, 1.0),
            row("dna-10mib", Engine::LasVegas, 1.4),
            row("dna-10mib", Engine::Deterministic, 12.0),
        ];
        assert_eq!(verdicts(rows), [false, true]);
    }

    #[test]
    fn a_slowdown_in_small_steps_is_still_missed() {
        let sweep = |times: [f64; 4]| {
            let budgets = [None, Some(16 * MIB), Some(4 * MIB), Some(MIB)];
            let row = |(budget, time)| {
                Row::example(Section::Budget, "fib", Engine::Auto.within(budget), time)
            };
            verdicts(budgets.into_iter().zip(times).map(row).collect())
        };
        assert_eq!(sweep([1.0, 1.4, 1.2, 1.0]), [false, true]);
        assert_eq!(sweep([1.3, 1.0, 2.0, 4.0]), [true, false]);
    }
}
