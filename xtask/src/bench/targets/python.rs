//! The targets for the Python package: against the command, against other packages, and on Dask.

use super::case::{Case, Target};
use crate::bench::contender::Contender;
use crate::bench::python::Script;
use crate::bench::results::{Results, Row, Section};

pub(super) fn targets(results: &Results) -> Vec<Target> {
    use Script::*;
    // Each case is the time of the first script over that of the second.
    let target = |goal, ratios: &[[Script; 2]], meets: fn(f64) -> bool| {
        let case = |(row, &[one, other]): (&Row, &[Script; 2])| {
            let other_row = results.beside(row, Contender::Python(other))?;
            let case = Case::of_ratio(row, row.time_over(other_row), meets);
            (row.contender == Contender::Python(one))
                .then(|| Case { name: format!("{} ({one})", case.name), ..case })
        };
        let all = results
            .section(Section::Python)
            .flat_map(|row| ratios.iter().map(move |ratio| (row, ratio)));
        Target { goal, cases: all.filter_map(case).collect() }
    };
    vec![
        target(
            "Python takes at most 1.1 times as long as the command",
            &[[Longest, CommandLongest], [Dedup, CommandDedup]],
            |cost| cost <= 1.1,
        ),
        target(
            "On short strings, Python beats difflib and pylcs",
            &[[Difflib, Short], [Pylcs, Short]],
            |lead| lead > 1.0,
        ),
        target(
            "`matches` is 20 times as fast as pydivsufsort",
            &[[Pydivsufsort, Matches]],
            |lead| lead >= 20.0,
        ),
        target(
            "Two Dask workers take at most 1.5 times as long as two threads",
            &[[Dask, Dedup]],
            |cost| cost <= 1.5,
        ),
    ]
}
