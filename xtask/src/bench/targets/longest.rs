//! The targets for the longest match and for the list of all matches.

use super::case::{Case, Target};
use crate::bench::contender::{CALLS, Contender, Engine};
use crate::bench::results::{Outcome, Results, Row, Section};
use crate::bench::units::{budget, time};
use crate::bench::workload::{
    AMPLE_BUDGET, GROWTH, SMALL_BUDGET, TINY_BUDGET, budgets, required_speedup,
};

pub(super) fn targets(results: &Results) -> Vec<Target> {
    let target = |goal, section: &[Section], judge: &dyn Fn(&Results, &Row) -> Option<Case>| {
        let rows = section.iter().flat_map(|&section| results.section(section));
        Target { goal, cases: rows.filter_map(|row| judge(results, row)).collect() }
    };
    use Section::*;
    vec![
        target(
            "`auto` beats the suffix array by a factor set for each pair",
            &[Pairs],
            &|_, row| lead(row, Engine::Auto),
        ),
        target(
            "`las-vegas` beats the suffix array by a factor set for each pair",
            &[Pairs],
            &|_, row| lead(row, Engine::LasVegas),
        ),
        target("`deterministic` beats the suffix array", &[Pairs], &|_, row| {
            lead(row, Engine::Deterministic)
        }),
        target("`auto` beats the suffix array 8 times on repetitive pairs", &[Shapes], &shape_lead),
        target("Every repetitive pair takes at most 5 s at 4 MiB", &[Shapes], &small_budget),
        target(
            "With few distinct substrings, `auto` at 256 KiB keeps up with the suffix array",
            &[Shapes],
            &tiny_budget,
        ),
        target("`linux` takes at most 3 times as long as one read", &[Pairs], &against_reading),
        target(
            "Two threads are 1.6 times as fast as one, where one takes over 0.2 s",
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
    ]
}

fn lead(row: &Row, engine: Engine) -> Option<Case> {
    let required =
        required_speedup(&row.pair, engine).filter(|_| row.contender == engine.usual())?;
    Some(Case { name: row.pair.clone(), ..Case::of_speedup(row, required) })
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
        .then(|| Case::of_ratio(row, row.time_over(read), |reads| reads <= 3.0))
}

fn threads(results: &Results, one: &Row) -> Option<Case> {
    let Contender::Lcs { engine, threads: 1, .. } = one.contender else { return None };
    let two = results.beside(one, engine.usual())?;
    let is_slow = one.seconds().is_none_or(|seconds| seconds > 0.2);
    is_slow.then(|| Case::of_ratio(one, one.time_over(two), |gain| gain >= 1.6))
}

fn scaling(results: &Results, large: &Row) -> Option<Case> {
    let Contender::Lcs { engine, budget: Some(bytes), .. } = large.contender else { return None };
    let small_case =
        (format!("{}-x1", large.pair.strip_suffix("-x10")?), engine.within(Some(bytes / 10)));
    let small = results
        .section(Section::Scaling)
        .find(|row| (row.pair.clone(), row.contender) == small_case)?;
    Some(Case::of_ratio(large, large.time_over(small), |growth| growth <= 13.0))
}

fn growth(results: &Results, large: &Row) -> Option<Case> {
    let (_, [small, _]) = GROWTH.iter().find(|(engine, [_, pair])| {
        large.pair == *pair && large.contender == engine.within(Some(AMPLE_BUDGET))
    })?;
    let small = results
        .section(Section::Growth)
        .find(|row| row.pair == *small && row.contender == large.contender)?;
    let case = Case::of_ratio(large, large.time_over(small), |growth| growth <= 13.0);
    Some(case.noting(&format!("({} against {})", large.outcome, small.outcome)))
}

/// Each explicit budget with its seconds, for the engine and the pair of `default`, which must be a
/// run without a budget. A run that was stopped counts as if it had finished at its limit.
fn sweep(results: &Results, default: &Row) -> Option<Vec<(u64, f64)>> {
    let Contender::Lcs { engine, budget: None, .. } = default.contender else { return None };
    let points = budgets().filter_map(|bytes| {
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
        .then(|| Case::of_ratio(row, peer.time_over(row), |speedup| speedup >= 6.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::contender::MIB;

    fn verdicts(rows: Vec<Row>) -> Vec<bool> {
        let targets = targets(&Results { rows, ..Results::default() });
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
