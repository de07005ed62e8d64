//! Choosing the length of a gram, and the other numbers that decide where anchors are.
//!
//! A short gram leaves many to choose from in a window, so anchors are sparse. But short grams also
//! recur where their windows do not, and every such copy costs a comparison. The rule depends only on
//! the text and the question, so tasks on other machines arrive at the same one.

use partitioning_sets::{LasVegas, Minimizers, PartitioningSet};
use stringology_core::{common_prefix, shortest_period};

use crate::Symbol;
use crate::question::Question;
use crate::text::Joined;

/// Grams of this many bytes seldom repeat unless their windows do too.
const AMPLE_GRAM_BYTES: usize = 64;
/// In a random text, a gram that carries log₂ n bits seldom recurs. Real texts repeat far more. So
/// a gram needs bits to spare: at least the first of these numbers, and if possible the second.
const SPARE_BITS: [f64; 2] = [4.0, 11.0];
/// Up to this N, every position may be an anchor.
const LONGEST_DENSE_WINDOW: usize = 32;
/// A rule that may not follow the text suits so many bases or tokens.
const TYPICAL_LEN: usize = 1 << 27;

/// How anchors are chosen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    /// N.
    pub(crate) window: usize,
    /// k.
    pub(crate) gram: usize,
    /// A run with a period up to this gets anchors only near its ends. With 0, runs are not treated
    /// apart.
    pub(crate) max_period: usize,
    /// In a search for matches, how far they are followed from an anchor; and otherwise 0.
    pub(crate) reach: usize,
    /// In a search for matches, how many of the last Lyndon roots of a run are anchors; and otherwise 0.
    pub(crate) end_roots: usize,
    pub(crate) kind: Kind,
    pub(crate) seed: u64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    /// The gram is the whole window.
    EveryPosition,
    ShortWindows,
    LongWindows(LasVegas),
}

impl Rule {
    pub(crate) fn new<S: Symbol>(
        text: &Joined<S>,
        window: usize,
        question: &Question<S>,
        seed: u64,
    ) -> Self {
        let reach = (question.reach)(window).min(text.len + 1);
        let end_roots = question.end_roots;
        let rule = |gram, max_period, kind| Self {
            window,
            gram,
            max_period,
            reach,
            end_roots,
            kind,
            seed,
        };
        if window > Minimizers::MAX_SPAN {
            let set = LasVegas::for_span(window, seed);
            return rule(set.context(), set.max_period(), Kind::LongWindows(set));
        }
        let (symbol_bits, len) = match question.may_tune_rule {
            true => (bits_per_symbol(text), text.len),
            false => (if size_of::<S>() == 1 { 2.0 } else { 8.0 }, TYPICAL_LEN),
        };
        let [fewest, telling] = SPARE_BITS
            .map(|spare| ((len as f64).log2() + spare) / symbol_bits)
            .map(|len| (len.ceil() as usize).max(Minimizers::MIN_GRAM));
        if window <= LONGEST_DENSE_WINDOW && window < fewest.saturating_add(3) {
            return rule(window, 0, Kind::EveryPosition);
        }
        let usual = (window / 2).min(AMPLE_GRAM_BYTES / size_of::<S>()).max(window / 4);
        let gram = usual
            .max(telling.min(window - window / 4))
            .max(if window <= LONGEST_DENSE_WINDOW { fewest } else { 0 });
        // A run of a longer period is not noticed, and gets an anchor in each period. Noticing it would
        // cost time on every text.
        rule(gram, (gram / 8).max((gram / 4).min(8)), Kind::ShortWindows)
    }

    /// The period and the length of the run that `text` starts with, if that holds a window.
    pub(crate) fn run_at<S: Symbol>(&self, text: &[S]) -> Option<(usize, usize)> {
        let period = shortest_period(text.get(..2 * self.max_period)?)?;
        let len = period + common_prefix(&text[period..], text);
        (len >= self.window).then_some((period, len))
    }

    /// Whether the gram at the start of `text` lies in a run.
    #[inline(always)]
    pub(crate) fn is_periodic<S: Symbol>(&self, text: &[S]) -> bool {
        let repeats = |period| common_prefix(&text[period..self.gram], text) == self.gram - period;
        shortest_period(&text[..2 * self.max_period]).is_some_and(repeats)
    }

    /// This rule for the targets, which need only the last root of a run.
    pub(crate) fn for_targets(self) -> Self {
        Self { end_roots: self.end_roots.min(1), ..self }
    }

    /// The greatest offset of an anchor in a window.
    pub(crate) fn slack(&self) -> usize {
        self.window - self.gram
    }

    /// The usual distance between anchors.
    pub(crate) fn spacing(&self) -> usize {
        self.slack() / 2 + 1
    }
}

/// The bits of information in a symbol: −log₂ of the chance that two symbols are equal, as
/// estimated from a sample.
pub(crate) fn bits_per_symbol<S: Symbol>(text: &Joined<S>) -> f64 {
    const SAMPLES: usize = 256;
    // A long text may lie on a disk, which fetches megabytes for each place that is read.
    let places = if text.len >> 28 == 0 { SAMPLES } else { 8 };
    let (mut symbols, mut count) = ([0; SAMPLES], 0);
    let starts = (0..text.len).step_by(text.len.div_ceil(places) | 1);
    let positions = starts.flat_map(|start| (start..text.len).step_by(4099).take(SAMPLES / places));
    for position in positions {
        if let Some(symbol) = text.around_in_extent(position).1.first() {
            (symbols[count], count) = (symbol.to_u64(), count + 1);
        }
    }
    let symbols = &mut symbols[..count];
    symbols.sort_unstable();
    let equal: usize = symbols.chunk_by(u64::eq).map(|same| same.len() * (same.len() - 1)).sum();
    ((count * count.saturating_sub(1) + 1) as f64 / (equal + 1) as f64).log2()
}
