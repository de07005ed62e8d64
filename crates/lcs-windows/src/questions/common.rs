//! The longest substring in at least d of m inputs, the problem of the paper's introduction.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use lcs_runtime::spill::Stop;
use stringology_core::occurrences;

use super::longest::longest;
use super::{Passage, Report};
use crate::confirm::{Span, Visit};
use crate::finder::invalid;
use crate::question::{Purpose, Question, Quorum, Sources};
use crate::{Copies, Finder, Place, Strands, Symbol};

/// What a search for a common substring counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inputs<'a> {
    /// Each document is an input.
    Documents,
    /// Each input is some consecutive documents, such as those of a file. For each, this is the index
    /// of the first document after it. The indexes must not decrease.
    EndingAt(&'a [usize]),
}

impl Inputs<'_> {
    pub(crate) fn of_document(self, document: usize) -> usize {
        match self {
            Self::Documents => document,
            Self::EndingAt(ends) => ends.partition_point(|&end| end <= document),
        }
    }
}

/// An input that holds the longest common substring.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Holder {
    /// The index of the input.
    pub input: usize,
    /// The first place in that input that holds the answer.
    pub at: Place,
    /// The length of the answer.
    pub len: usize,
    /// Whether that place holds the reverse complement.
    pub is_reversed: bool,
}

impl<S: Symbol> Finder<'_, S> {
    /// Finds the longest substring in `at_least` of the inputs, and reports each input that holds it.
    pub fn common(
        &self,
        inputs: Inputs,
        at_least: usize,
        report: Report<Holder>,
    ) -> Result<(), Stop> {
        if matches!(inputs, Inputs::EndingAt(ends) if !ends.is_sorted()) {
            return Err(invalid("the ends of the inputs decrease"));
        }
        self.check(Copies::Elsewhere)?;
        let mut best = 0..0;
        let mut result = Ok(());
        if at_least <= 1 {
            for (start, symbols) in self.text.fragments(self.text.targets(), 1) {
                if symbols.len() > best.len() {
                    best = start..start + symbols.len();
                }
            }
        } else {
            result = longest(self, &mut |window, regions, visit| {
                let first = self.first_common((inputs, at_least), window, regions, visit)?;
                Ok(first.map(|start| best = start..start + window).map(|()| window))
            });
        }
        // A search that was stopped still has a substring that enough inputs hold.
        if best.len() >= self.settings.min_length && matches!(result, Ok(()) | Err(Stop::Cancelled))
        {
            let mut first = None;
            for holder @ Holder { at, len, is_reversed, .. } in self.holders(inputs, best) {
                let passage = Passage { a: *first.get_or_insert(at), b: at, len, is_reversed };
                self.totals.borrow_mut().longest = Some(passage);
                Stop::on_break(report(holder))?;
            }
        }
        result
    }

    /// One round. Returns the start of the first window that enough inputs hold.
    fn first_common(
        &self,
        (inputs, at_least): (Inputs, usize),
        window: usize,
        regions: &[Range<usize>],
        visit: Visit,
    ) -> Result<Option<usize>, Stop> {
        let text = &self.text;
        let question = Question {
            may_drop_recent: false,
            sources: &[Sources::All],
            reflects_links: false,
            quorum: Some(Quorum { at_least, purpose: Purpose::FirstCommon(inputs) }),
            skips_own_reflection: false,
            ..Question::stretches(Copies::Elsewhere, self.settings.strands)
        };
        let round = self.round(text, question, window, regions);
        match round.run(visit) {
            Ok(()) => {
                return Ok(Some(round.findings.first_common.load(Relaxed))
                    .filter(|&start| start < text.len));
            }
            Err(Stop::Full) => {}
            Err(stop) => return Err(stop),
        }
        // One group outgrows the budget, and there is no scratch space. The last resort is to search
        // the whole text for each window in turn, which takes quadratic time but no memory.
        for start in regions.iter().flat_map(Range::clone) {
            self.runtime.cancel.check()?;
            let holders = || self.holders(inputs, start..start + window);
            if text.around_in_extent(start).1.len() >= window
                && holders().nth(at_least - 1).is_some()
            {
                let _ = visit(Span::without_source(start..text.len));
                return Ok(Some(start));
            }
        }
        Ok(None)
    }

    /// The inputs that hold the symbols at `range`, by a search through all of the text.
    fn holders(&self, inputs: Inputs, range: Range<usize>) -> impl Iterator<Item = Holder> {
        let text = &self.text;
        let len = range.len();
        let forward = &text.around(range.start).1[..len];
        let uses_mirror = self.settings.strands != Strands::Forward;
        let reversed = uses_mirror.then(|| &text.around(text.reflect(range).start).1[..len]);
        let mut last = None;
        text.fragments(text.targets(), len).filter_map(move |(start, symbols)| {
            let input = inputs.of_document(text.place(start).0.document);
            if last == Some(input) {
                return None;
            }
            let find = |pattern: Option<&[S]>, is_reversed| {
                Some((occurrences(pattern?, symbols).next()?, is_reversed))
            };
            let firsts = [find(Some(forward), false), find(reversed, true)];
            let (offset, is_reversed) = firsts.into_iter().flatten().min()?;
            last = Some(input);
            Some(Holder { input, at: text.place(start + offset).0, len, is_reversed })
        })
    }
}
