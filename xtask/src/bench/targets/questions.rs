//! The targets for overlap, deduplication and the other questions.

use super::case::{Case, Target};
use crate::bench::question::Question;
use crate::bench::results::{Results, Row};
use crate::bench::workload::{is_shape, required_of};

pub(super) fn targets(results: &Results) -> Vec<Target> {
    let named = |case: Case, question| Case { name: format!("{} ({question})", case.name), ..case };
    let leads = |of_shapes: bool| {
        let rows = results.questions().filter(|(row, _)| is_shape(&row.pair) == of_shapes);
        let case = |(row, question): (&Row, Question)| {
            Some(named(Case::of_speedup(row, required_of(&row.pair, question)?), question))
        };
        rows.filter_map(case).collect()
    };
    let threads = results.questions().filter_map(|(two, question)| {
        let one = results.beside(two, question.on(1))?;
        Some(named(Case::of_ratio(two, one.time_over(two), |gain| gain >= 1.7), question))
    });
    let dedup = |pair| {
        results
            .questions()
            .find(|(row, question)| row.pair == pair && *question == Question::Dedup(100))
    };
    let per_byte = dedup("linux").zip(dedup("code")).map(|((large, _), (small, _))| {
        let cost =
            large.time_over(small).map(|times| times * small.bytes as f64 / large.bytes as f64);
        Case::of_ratio(large, cost, |cost| cost <= 1.5)
    });
    vec![
        Target {
            goal: "Each question on real data reaches the speed set for it",
            cases: leads(false),
        },
        Target {
            goal: "On repetitive pairs, `overlap` and `dedup` beat the index 8 times, and `--only super` keeps up with it",
            cases: leads(true),
        },
        Target {
            goal: "`overlap` and `dedup` are 1.7 times as fast on two threads as on one",
            cases: threads.collect(),
        },
        Target {
            goal: "Per byte, `dedup` takes at most 1.5 times as long on `linux` as on `code`",
            cases: Vec::from_iter(per_byte),
        },
    ]
}
