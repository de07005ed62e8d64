//! `lcs-tradeoff`

use crate::{Plain, Value};
use lcs_tradeoff::anchors::{
    AnchorError, AnchorSelector, DeterministicAnchors, DifferenceCoverAnchors, LasVegasAnchors,
    longest_anchored, periodic_anchors, select_anchors,
};
use lcs_tradeoff::{
    Engine, Match, Outcome, ParseEngineError, Progress, Search, Statistics, Symbol,
    longest_common_substring,
};
use std::error::Error;
use std::fmt::{Debug, Display};
use std::ops::{ControlFlow, Range};
use std::str::FromStr;
use std::sync::atomic::AtomicBool;

implements!(Engine => Value + Default + Display + FromStr<Err = ParseEngineError>);
implements!(ParseEngineError => Plain + Clone + Eq + Error);
implements!(AnchorError => Plain + Copy + Eq + Error);
implements!(Match => Value + Default + Ord);
implements!(Outcome => Plain + Clone + Eq);
implements!(Progress => Plain + Copy + PartialEq);
implements!(Statistics => Plain + Clone + Default + Eq + Display);
implements!(Search => Copy + Debug + Default + Send + Sync + Unpin);
implements!(LasVegasAnchors, DeterministicAnchors, DifferenceCoverAnchors
    => Value + Default + AnchorSelector<u8> + AnchorSelector<u64>);

static CANCELLED: AtomicBool = AtomicBool::new(false);
static SEARCH: Search<'static> = Search::new()
    .budget(Search::DEFAULT_BUDGET)
    .engine(Engine::ALL[0])
    .threads(2usize)
    .seed(1u64)
    .min_length(3usize)
    .on_progress(&progress)
    .cancel_flag(&CANCELLED);
const NAME: &str = Engine::Auto.name();
const RANGES: [Range<usize>; 2] = [Match::new(0, 1, 2).a_range(), Match::new(0, 1, 2).b_range()];
const SELECTORS: (LasVegasAnchors, DeterministicAnchors, DifferenceCoverAnchors) =
    (LasVegasAnchors::new(1u64), DeterministicAnchors::new(), DifferenceCoverAnchors::new());

numbered!(Engine: Auto, LasVegas, Deterministic, DifferenceCover, ConstantSpace);

fn progress(&Progress { round, threshold, best_len, fraction, .. }: &Progress) {
    let _: ([usize; 3], f64) = ([round, threshold, best_len], fraction);
}

fn outcome(Outcome { best, is_final, statistics: s, .. }: Outcome) {
    let _: Option<[usize; 3]> =
        best.map(|Match { a_start, b_start, len, .. }| [a_start, b_start, len]);
    let _: [bool; 2] = [is_final, s.budget_too_small];
    let _: [usize; 4] = [s.rounds, s.sampling_rounds, s.anchored_rounds, s.constant_space_rounds];
    let _: [usize; 3] = [s.give_ups, s.retries, s.peak_bytes];
    let _: [u64; 4] = [s.samples, s.anchors, s.run_anchors, s.pieces];
}

/// The bound is the core crate's, so the two crates must go on sharing one `Symbol`.
fn searches<S: stringology_core::Symbol>(a: &[S], b: &[S]) {
    let _: fn(&[S], &[S]) -> Option<Match> = longest_common_substring::<S>;
    let mut not_send = std::rc::Rc::new(Vec::<Match>::new());
    let _: [Outcome; 4] = [
        SEARCH.longest::<S>(a, b),
        SEARCH.threshold::<S>(a, b, 4),
        SEARCH.longest_with::<S>(a, b, &Required),
        SEARCH.all_matches::<S>(a, b, |found| {
            std::rc::Rc::make_mut(&mut not_send).push(found);
            ControlFlow::Continue(())
        }),
    ];
}

fn inference(bytes: Vec<u8>, text: &str, boxed: Box<[u32]>) {
    let _ = longest_common_substring(b"ab", b"abc");
    let _ = longest_common_substring(&bytes, text.as_ref());
    let _ = longest_common_substring(&[], &boxed);
    let _ = longest_common_substring(&[1, 2], &[2u16]);
    let _ = longest_common_substring::<u8>(&[], &[]);
    let _ = Search::new().on_progress(&|now| _ = now.fraction).longest(&bytes, text.as_ref());
    let _ = Search::default().engine(text.parse().unwrap()).longest(&boxed, &[1]);
}

/// A caller's selector, with only the required method.
struct Required;

impl<S: Symbol> AnchorSelector<S> for Required {
    fn select(&self, _: &[S], _: Range<usize>, _: usize, _: usize, _: &mut dyn FnMut(usize)) {}
}

/// One with every method, for one type of symbol.
struct Complete;

#[rustfmt::skip]
impl AnchorSelector<u8> for Complete {
    fn select(&self, _: &[u8], _: Range<usize>, _: usize, _: usize, _: &mut dyn FnMut(usize)) {}
    fn expected_len(&self, len: usize, _: usize) -> usize { len }
    fn max_len(&self, len: usize, _: usize) -> usize { len }
    fn runs(&self, _: usize) -> Option<(usize, usize)> { None }
    fn context(&self, _: usize) -> usize { 0 }
}

fn anchors<S: Symbol>(text: &[S], selector: &dyn AnchorSelector<S>) -> Option<Match> {
    let selected: Vec<usize> = select_anchors::<S>(selector, text, 4);
    let periodic: Vec<usize> = periodic_anchors::<S>(text, 4, 1).collect();
    if let AnchorError::OutOfRange { anchor, text_len, .. } = AnchorError::TooMany {
        let _: [usize; 2] = [anchor, text_len];
    }
    let _ = (select_anchors(&SELECTORS.0, b"ab", 1), SEARCH.longest_with(b"a", b"ab", &Complete));
    let found: Result<_, AnchorError> = longest_anchored::<S>(text, text, &selected, &periodic);
    found.ok()?
}
