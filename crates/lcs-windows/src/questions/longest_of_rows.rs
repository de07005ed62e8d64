//! For each row, the longest passage that one other row holds.
//!
//! It is a super-maximal match, so one round lists those and the longest of each row is kept. The
//! pivot of a group is its first source. If that lies in a member's own row, then no earlier row is in the
//! group, and nothing is lost by ignoring the link. For later rows the pivot is the last source.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use lcs_runtime::spill::Stop;

use super::{Report, Stretch};
use crate::confirm::Span;
use crate::question::{Pivots, Question};
use crate::text::{LONGEST_TAIL, tail_len};
use crate::{Copies, Finder, Settings, Symbol};

/// The rows in which a copy must lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rows {
    /// Those of the reference, of which the first is preferred.
    Reference,
    /// The earlier ones, of which the first is preferred.
    Earlier,
    /// The later ones, of which the last is preferred.
    Later,
}

impl<S: Symbol> Finder<'_, S> {
    /// Reports, for each row in order, the first of its longest matches with one of these `rows`. A
    /// source on the same strand goes before any other.
    ///
    /// In UTF-8, only whole characters count towards the length, and [`Stretch::skipped`] tells how
    /// many bytes do not. A tie then goes to the match with more of those.
    pub fn longest_of_rows(&self, rows: Rows, report: Report<Stretch>) -> Result<(), Stop> {
        let (copies, source_row, pivots) = match rows {
            Rows::Reference => (Copies::InReference, None, Pivots::First),
            Rows::Earlier => (Copies::Earlier, Some(Ordering::Less), Pivots::First),
            Rows::Later => (Copies::Elsewhere, Some(Ordering::Greater), Pivots::Last),
        };
        self.check(copies)?;
        let Self { text, settings: Settings { min_length, strands, is_utf8, .. }, .. } = self;
        let question = Question {
            copies,
            source_row,
            pivots,
            may_tune_rule: false,
            sources: Question::<S>::stretches(copies, *strands).sources,
            ..Question::matches(false, *strands)
        };
        let whole_len = |span: Span| match is_utf8 {
            true => whole_characters(&text.around(span.start).1[..span.len()]),
            false => span.len(),
        };
        let mut report = |(_, span): (usize, Span)| {
            let rank =
                if pivots == Pivots::Last { text.turned(span.source()) } else { span.source() };
            let ((at, _), (source, is_reversed)) = (text.place(span.start), text.place(rank));
            let (len, skipped) = (span.len(), span.len() - whole_len(span));
            report(Stretch { at, len, source, is_reversed, skipped, holders: 0 })
        };
        let mut best = None;
        self.round(text, question, *min_length, &[text.targets()]).run(&mut |span| {
            let (row, worth) = (text.row(span.start), |span: Span| (whole_len(span), span.len()));
            match best {
                Some((same, old)) if same == row && worth(span) <= worth(old) => {}
                Some((other, _)) if other != row => {
                    return best
                        .replace((row, span))
                        .map_or(ControlFlow::Continue(()), &mut report);
                }
                _ => best = Some((row, span)),
            }
            ControlFlow::Continue(())
        })?;
        best.map_or(Ok(()), |last| Stop::on_break(report(last)))
    }
}

/// The bytes of `utf8` that are left without the parts of characters at its ends.
fn whole_characters<S: Symbol>(utf8: &[S]) -> usize {
    let rest = &utf8[tail_len(utf8.iter())..];
    let tail = tail_len(rest.iter().rev().take(LONGEST_TAIL));
    let Some(first) = rest.len().checked_sub(tail + 1) else { return 0 };
    let is_cut = (rest[first].to_u64() as u8).leading_ones() as usize > tail + 1;
    if is_cut { first } else { rest.len() }
}
