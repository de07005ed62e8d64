//! The longest substring in at least d of m inputs, the problem of the paper's introduction.

use std::io;
use std::ops::{ControlFlow, Range};

use stringology_core::occurrences;

use super::longest::longest;
use super::passage::{Found, Passage};
use super::run::Run;
use crate::spill::Stop;
use crate::windows::{Ask, Joined, Span, Visit};
use crate::{Documents, Inputs, Place, Search, Symbol};

/// An input that holds the answer of [`Search::common`].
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

impl Search<'_> {
    /// Finds the longest substring that occurs in `at_least` of the inputs, and passes each input
    /// that holds it to `visit`, in order. If several substrings are longest, it takes the one that
    /// starts first. In the result's passage, `a` is the place in the first holder and `b` that in
    /// the last. Setting the [strands](Self::strands) to reverse has the same effect as setting
    /// them to both.
    ///
    /// For n symbols in all and [scratch space](Self::scratch), the expected time is O(n) up to
    /// logarithms, whatever the number of inputs. Without any it is O(n + n²/(L·s)) for an answer of
    /// length L and a budget of s words, as long as no substring of about L/2 symbols occurs more
    /// often than the budget can hold, and O(n²) if one does.
    ///
    /// ```
    /// use lcs_tradeoff::{Inputs, Search};
    ///
    /// let words = ["sailboat", "boathouse", "household", "oats"];
    /// let words = words.map(str::as_bytes).into_iter().collect();
    /// let mut holders = Vec::new();
    /// Search::new().common::<u8>(&words, Inputs::Documents, 3, |holder| {
    ///     holders.push((holder.input, holder.at.start, holder.len));
    ///     std::ops::ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(holders, [(0, 5, 3), (1, 1, 3), (3, 0, 3)]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`overlap`](Self::overlap).
    pub fn common<S: Symbol>(
        &self,
        documents: &Documents<S>,
        inputs: Inputs,
        at_least: usize,
        mut visit: impl FnMut(Holder) -> ControlFlow<()>,
    ) -> io::Result<Found> {
        if matches!(inputs, Inputs::EndingAt(ends) if !ends.is_sorted()) {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "the ends of the inputs decrease",
            ));
        }
        let mut passage: Option<Passage> = None;
        let ended = self.answer(
            [&Documents::new(), documents],
            Ask::Common { inputs, at_least },
            &mut |run, text| {
                let mut best = 0..0;
                let result = if at_least <= 1 {
                    let extents = text.extents(text.targets()).map(|extent| extent.range);
                    best = extents.fold(
                        0..0,
                        |best, range| if range.len() > best.len() { range } else { best },
                    );
                    Ok(())
                } else {
                    longest(run, text, &mut |window, regions, visit| {
                        let first = match run.search(text, run.goal, window, regions, visit) {
                            Err(Stop::Full) => {
                                one_by_one(run, text, (inputs, at_least), window, regions, visit)
                            }
                            result => result,
                        };
                        Ok(first?.map(|start| best = start..start + window).map(|()| window))
                    })
                };
                // A search that was stopped still has a substring that enough inputs hold.
                if best.len() >= run.context.min_length
                    && matches!(result, Ok(()) | Err(Stop::Cancelled))
                {
                    for holder in holders(run, text, inputs, best) {
                        let Holder { at, len, is_reversed, .. } = holder;
                        passage = Some(Passage {
                            a: passage.map_or(at, |first| first.a),
                            b: at,
                            len,
                            is_reversed,
                        });
                        if visit(holder).is_break() {
                            return Err(Stop::Cancelled);
                        }
                    }
                }
                result
            },
        )?;
        Ok(ended.found(passage))
    }
}

/// The inputs that hold the symbols at `range`, by a search through all of the text.
fn holders<'a, S: Symbol>(
    run: &Run,
    text: &'a Joined<S>,
    inputs: Inputs<'a>,
    range: Range<usize>,
) -> impl Iterator<Item = Holder> + use<'a, S> {
    let len = range.len();
    let symbols = |start: usize| &text.around(start).1[..len];
    let patterns = [
        Some(symbols(range.start)),
        run.goal.uses_mirror().then(|| symbols(text.reflect(range).start)),
    ];
    let mut last = None;
    text.extents(text.targets()).filter(move |extent| extent.symbols.len() >= len).filter_map(
        move |extent| {
            let input = inputs.of_document(text.place(extent.range.start).0.document);
            if last == Some(input) {
                return None;
            }
            let firsts = patterns.iter().zip([false, true]).filter_map(|(pattern, is_reversed)| {
                Some((occurrences((*pattern)?, extent.symbols).next()?, is_reversed))
            });
            let (offset, is_reversed) = firsts.min()?;
            last = Some(input);
            Some(Holder { input, at: text.place(extent.range.start + offset).0, len, is_reversed })
        },
    )
}

/// Searches the whole text for each window in turn. This takes quadratic time but no memory, so it is
/// the last resort when one group of anchors outgrows the budget and there is no scratch space.
fn one_by_one<S: Symbol>(
    run: &Run,
    text: &Joined<S>,
    (inputs, at_least): (Inputs, usize),
    window: usize,
    regions: &[Range<usize>],
    visit: Visit,
) -> Result<Option<usize>, Stop> {
    for start in regions.iter().flat_map(Range::clone) {
        run.context.monitor.check()?;
        let extent = text.extent(start);
        if !extent.symbols.is_empty()
            && start + window <= extent.range.end
            && holders(run, text, inputs, start..start + window).nth(at_least - 1).is_some()
        {
            let _ = visit(Span::new(start..text.len));
            return Ok(Some(start));
        }
    }
    Ok(None)
}
