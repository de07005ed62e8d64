//! The disk traffic of searches on two texts that outgrow a fixed cache. Every search is also
//! checked for its answer and its budget.

use std::ops::ControlFlow;

use anyhow::{Result, bail, ensure};
use lcs_tradeoff::Search;
use test_strings::{Rng, random};

use crate::conformance::disk::{self, Disk, Traffic};
use crate::conformance::growth::verdict;
use crate::conformance::meter::measure;
use crate::conformance::options::Options;
use crate::conformance::oracle;
use crate::conformance::shapes::{Shape, counted};

const DISK: Disk = Disk { cache: 1 << 16, block: 1 << 9 };
const BUDGET: usize = 1 << 15;
const MOST: Traffic = Traffic { read: 2.0, written: 0.0 };

#[derive(Clone, Copy)]
pub(crate) enum Question {
    Longest,
    /// All matches of the longest length.
    All,
}

/// Two texts, and the length of their longest common substring.
type Input = ([Vec<u8>; 2], usize);

fn traffic(question: Question, cache: usize, (texts, expected): Input) -> Result<Traffic> {
    let [a, b] = texts.map(|text| counted(&text));
    let search = Search::new().threads(1).budget(BUDGET).cache(cache);
    let ((outcome, cost), traffic) = DISK.traffic(&[&a, &b], || {
        measure(|| match question {
            Question::Longest => search.longest(&a, &b),
            Question::All => {
                search.min_length(expected).all_matches(&a, &b, |_| ControlFlow::Continue(()))
            }
        })
    });
    let len = oracle::confirmed_len(&a, &b, outcome.best)?;
    ensure!(len == expected && cost.bytes <= BUDGET, "found {len} in {} bytes", cost.bytes);
    Ok(traffic)
}

/// A text that fits the cache against one that does not, on every shape and in either order.
pub(crate) fn one_large(options: &Options, question: Question) -> Result<String> {
    let series = Shape::ALL.into_iter().enumerate().map(|(index, shape)| {
        disk::linear(options, &format!("{shape:?}"), MOST, &|factor| {
            let mut texts = shape.pair(factor << 17, 200, 1);
            texts[0] = around_the_match(&texts);
            texts.rotate_left(index % 2);
            traffic(question, DISK.cache, (texts, 200))
        })
    });
    verdict(&series.collect::<Result<Vec<_>>>()?)
}

/// A quarter of the cache's worth of the first text, with the longest match in it.
fn around_the_match([a, b]: &[Vec<u8>; 2]) -> Vec<u8> {
    let end = Search::new().longest(a, b).best.unwrap_or_default().a_range().end;
    a[end.saturating_sub(DISK.cache / 4)..end].to_vec()
}

/// A random text against excerpts of it in no order. The longest grows with the texts, as it must
/// for the paper's bound to be linear in a fixed budget.
fn excerpts(factor: usize) -> Input {
    let (rng, len, longest) = (&mut Rng::new(0), factor << 17, factor << 9);
    let (a, mut b) = (random(rng, len, 4), Vec::new());
    for index in 0..1 << 10 {
        let excerpt_len = if index == 700 { longest } else { rng.below(longest / 2) };
        b.extend(a[rng.below(len - longest)..][..excerpt_len].iter().chain(&[9]));
    }
    ([a, b], longest)
}

fn on_excerpts(options: &Options, cache: usize) -> Result<String> {
    let traffic = |factor| traffic(Question::Longest, cache, excerpts(factor));
    verdict(&[disk::linear(options, "excerpts", MOST, &traffic)?])
}

pub(crate) fn both_large(options: &Options) -> Result<String> {
    on_excerpts(options, DISK.cache)
}

pub(crate) fn control(options: &Options) -> Result<String> {
    match on_excerpts(options, usize::MAX) {
        Ok(_) => bail!("the scattered reads went unnoticed"),
        Err(error) => Ok(format!("rejected on {error}")),
    }
}
