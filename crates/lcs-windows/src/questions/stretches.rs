//! Overlap and deduplication: one round on the windows of the minimum length.

use std::io::Write;
use std::ops::ControlFlow;

use lcs_runtime::spill::{Stop, TaskResults};

use super::Report;
use crate::confirm::{self, Visit};
use crate::finder::invalid;
use crate::question::{Pivots, Purpose, Question, Quorum, Sources};
use crate::round::Round;
use crate::{Copies, Finder, Place, Settings, Strands, Symbol, Task, settle};

/// A maximal range of one document that is covered by windows which have a copy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Stretch {
    /// Where it starts.
    pub at: Place,
    /// Its length, at least that of a window.
    pub len: usize,
    /// The earliest other place that holds its first window; for overlap, in the reference. A place
    /// on the same strand goes before any on the other.
    pub source: Place,
    /// Whether the source holds the reverse complement of that window.
    pub is_reversed: bool,
    /// How far into the stretch that window starts. This is 0 unless the search is on
    /// UTF-8 and the stretch starts within a character. Then it is the last window
    /// that has a copy, among those that hold the first byte of the next character.
    #[doc(hidden)]
    pub skipped: usize,
    /// How many rows of the reference hold it, if it is one window and those are counted.
    #[doc(hidden)]
    pub holders: usize,
}

impl<S: Symbol> Question<'_, S> {
    pub(super) fn stretches(copies: Copies, strands: Strands) -> Self {
        let is_overlap = copies == Copies::InReference;
        Self {
            copies,
            strands,
            may_sieve: is_overlap,
            may_drop_recent: strands == Strands::Forward,
            reach: |_| 0,
            end_roots: 0,
            may_tune_rule: true,
            sources: match strands {
                Strands::Forward if !is_overlap => &[Sources::Targets],
                Strands::Both if !is_overlap => &[Sources::Targets, Sources::Others],
                _ => &[Sources::Others],
            },
            // An overlap links only anchors of different sides, so as many anchors give fewer pairs.
            most_linked: if is_overlap { 6 } else { 3 },
            most_paired: 4,
            link_pairs: settle::stretches::link_pairs,
            pivots: Pivots::First,
            compare: settle::stretches::compare,
            // A window that is its own reverse complement may find itself as its earliest source,
            // which does not count, and so get no link. But any later copy links to it, and
            // reflecting that link gives the missing one.
            reflects_links: copies == Copies::Elsewhere && strands == Strands::Reverse,
            quorum: None,
            skips_own_reflection: !is_overlap,
            source_row: None,
            confirm: confirm::stretches::confirm,
            merge: confirm::stretches::merge,
        }
    }
}

type FindSpans<'f, S> = &'f mut dyn FnMut(&Round<S>, Visit) -> Result<(), Stop>;

impl<S: Symbol> Finder<'_, S> {
    /// Reports, in order, the stretches whose windows have such `copies`.
    pub fn stretches(&self, copies: Copies, report: Report<Stretch>) -> Result<(), Stop> {
        self.stretches_of(copies, &mut |round, visit| round.run(visit), report)
    }

    /// Runs one task of that search, on the results of the `previous` phase.
    pub fn run_task(
        &self,
        copies: Copies,
        task: Task,
        previous: &dyn TaskResults,
        out: &mut dyn Write,
    ) -> Result<(), Stop> {
        let report = &mut |_| ControlFlow::Continue(());
        self.stretches_of(copies, &mut |round, _| round.run_task(task, previous, out), report)
    }

    /// Reports the stretches of that search, from the results of its `last` tasks.
    pub fn collect_tasks(
        &self,
        copies: Copies,
        shares: usize,
        last: &dyn TaskResults,
        report: Report<Stretch>,
    ) -> Result<(), Stop> {
        self.stretches_of(copies, &mut |round, visit| round.collect(shares, last, visit), report)
    }

    /// Narrows `question` to the windows that enough rows hold.
    fn held_by_enough<'q>(&self, question: Question<'q, S>) -> Result<Question<'q, S>, Stop> {
        let (text, at_least) = (&self.text, self.settings.held_by);
        if question.strands == Strands::Reverse {
            return Err(invalid(
                "the holders of a window cannot be counted on the reverse strand alone",
            ));
        } else if !settle::link::has_offsets(question.strands.count() * text.len) {
            return Err(invalid("too many symbols to count the holders of their windows"));
        }
        let purpose = Purpose::Filter { longest_row: text.documents[1].longest_row() };
        Ok(Question {
            // A dropped anchor would not be counted.
            may_drop_recent: false,
            sources: &[Sources::All],
            quorum: Some(Quorum { at_least, purpose }),
            ..question
        })
    }

    /// Turns the spans that `find` gives into stretches.
    fn stretches_of(
        &self,
        copies: Copies,
        find: FindSpans<S>,
        report: Report<Stretch>,
    ) -> Result<(), Stop> {
        self.check(copies)?;
        let Settings { min_length: window, strands, is_utf8, skips_documents, .. } = self.settings;
        let mut text = self.text.clone();
        text.is_utf8 = is_utf8 && strands == Strands::Forward;
        let mut question = Question::stretches(copies, strands);
        if self.settings.held_by > 1 && copies != Copies::InReference {
            // Choosing a source for a whole character assumes that all windows of a span count.
            text.is_utf8 = false;
            question = self.held_by_enough(question)?;
        }
        find(&self.round(&text, question, window, &[text.targets()]), &mut |span| {
            self.totals.borrow_mut().stretches += 1;
            self.totals.borrow_mut().covered += span.len() as u64;
            let skipped = span.deciding.skipped.into();
            let place = |rank| if skips_documents { text.offset(rank) } else { text.place(rank) };
            let ((at, _), (source, is_reversed)) = (place(span.start), place(span.source()));
            report(Stretch { at, len: span.len(), source, is_reversed, skipped, holders: 0 })
        })
    }
}
