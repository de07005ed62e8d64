//! The quadratic oracles.

use std::ops::ControlFlow;

use lcs_tradeoff::{Match, Outcome, Search, Symbol};

/// Every maximal match of at least `min_len` symbols, by walking each diagonal.
pub(crate) fn naive_matches<S: Symbol>(a: &[S], b: &[S], min_len: usize) -> Vec<Match> {
    let mut found = Vec::new();
    for (x, y) in (0..a.len()).map(|x| (x, 0)).chain((1..b.len()).map(|y| (0, y))) {
        let (mut len, end) = (0, (a.len() - x).min(b.len() - y));
        for step in 0..=end {
            if step < end && a[x + step] == b[y + step] {
                len += 1;
                continue;
            }
            if len >= min_len {
                found.push(Match::new(x + step - len, y + step - len, len));
            }
            len = 0;
        }
    }
    found.sort_unstable();
    found
}

/// The textbook dynamic programme.
pub(crate) fn naive_len<S: Symbol>(a: &[S], b: &[S]) -> usize {
    let (mut previous, mut current) = (vec![0u32; b.len() + 1], vec![0u32; b.len() + 1]);
    let mut best = 0;
    for x in a {
        for ((cell, diagonal), y) in current[1..].iter_mut().zip(&previous).zip(b) {
            *cell = diagonal.wrapping_add(1) & u32::from(x == y).wrapping_neg();
            best = best.max(*cell);
        }
        std::mem::swap(&mut previous, &mut current);
    }
    best as usize
}

/// The length of the outcome's match, after checking it against the texts.
pub(crate) fn checked_len<S: Symbol>(a: &[S], b: &[S], outcome: &Outcome) -> usize {
    assert!(outcome.is_final);
    outcome.best.map_or(0, |found| {
        assert!(found.len > 0 && a[found.a_range()] == b[found.b_range()], "false match {found:?}");
        found.len
    })
}

/// All matches, in the order reported.
pub(crate) fn collect_matches<S: Symbol>(search: Search, a: &[S], b: &[S]) -> Vec<Match> {
    let mut found = Vec::new();
    let outcome = search.all_matches(a, b, |each| {
        found.push(each);
        ControlFlow::Continue(())
    });
    assert!(outcome.is_final);
    found
}
