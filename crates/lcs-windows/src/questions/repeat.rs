//! Repeats within one set of documents. The length of the longest repeat is the greatest window
//! length at which deduplication still finds anything.

use lcs_runtime::spill::Stop;
use stringology_core::{common_prefix, common_suffix};

use super::Passage;
use super::longest::longest;
use crate::confirm::Span;
use crate::question::Question;
use crate::text::Joined;
use crate::{Copies, Finder, Symbol};

/// Extending a stretch reads the text at a scattered place. So if the text exceeds the cache, the
/// length that earns a try doubles after this many, which leaves O(log n) of them.
const TRIES_PER_DOUBLING: usize = 8;

impl<S: Symbol> Finder<'_, S> {
    /// Leaves in the totals the longest substring that starts at two places of the documents.
    pub fn repeat(&self) -> Result<(), Stop> {
        self.check(Copies::Elsewhere)?;
        let text = &self.text;
        let question = Question::stretches(Copies::Elsewhere, self.settings.strands);
        longest(self, &mut |window, regions, visit| {
            let mut first = None;
            let (mut len, mut tries) = (window, 0);
            self.round(text, question, window, regions).run(&mut |span| {
                first.get_or_insert(span);
                let bar = window.saturating_mul(1 << (tries / TRIES_PER_DOUBLING).min(30));
                if span.len() > len.max(bar) {
                    len = len.max(repeat_len(text, span, window));
                    tries += usize::from(self.exceeds_cache());
                }
                visit(span)
            })?;
            let Some(first) = first else { return Ok(None) };
            let Passage { a, b, is_reversed, .. } = Passage::of_span(text, first);
            self.totals.borrow_mut().longest =
                Some(Passage { a: b, b: a, len: window, is_reversed });
            Ok(Some(len))
        })
    }
}

/// A lower bound on the longest repeat: the length to which the first window of `span` and its copy
/// can be extended.
fn repeat_len<S: Symbol>(text: &Joined<S>, span: Span, window: usize) -> usize {
    let source = text.rank(span.source(), window);
    let [(before, after), (source_before, source_after)] =
        [span.start, source].map(|at| text.around_in_extent(at));
    let len = common_suffix(before, source_before) + common_prefix(after, source_after);
    // A reverse palindrome matches itself, which is no repeat. With one symbol less, its two places
    // differ.
    len - usize::from(source >= text.len)
}
