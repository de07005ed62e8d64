//! `partitioning-sets`

use crate::{Plain, Value};
use partitioning_sets::{Built, Deterministic, DifferenceCover, LasVegas, PartitioningSet};
use std::ops::Range;
use stringology_core::Text;

implements!(Deterministic, LasVegas, Callers => PartitioningSet);
implements!(Deterministic, LasVegas, DifferenceCover => Value);
implements!(Built => Plain + Clone + Eq);

/// A caller's set, with only the required methods and only the required `Sync`.
struct Callers(std::sync::MutexGuard<'static, usize>);

#[rustfmt::skip]
impl PartitioningSet for Callers {
    fn tau(&self) -> usize { 1 }
    fn delta(&self) -> usize { 1 }
    fn max_period(&self) -> usize { 0 }
    fn span(&self) -> usize { 1 }
    fn run_len(&self) -> usize { 1 }
    fn context(&self) -> usize { 1 }
    fn expected_len(&self, n: usize) -> usize { n }
    fn max_len(&self, n: usize) -> usize { n }
    fn for_each_position<T: Text>(&self, _: T, within: Range<usize>, emit: impl FnMut(usize)) {
        within.for_each(emit);
    }
}

fn sets<T: Text>(set: impl PartitioningSet, text: T) -> impl Sync {
    let _: Vec<usize> = set.positions::<T>(text);
    set.for_each_position::<T>(text, 0..1, |_| {});
    set
}

fn constructions<T: Text>(text: T) {
    let _: [fn(usize) -> Deterministic; 2] =
        [Deterministic::with_max_period, Deterministic::for_span];
    let _: fn(usize, u64) -> LasVegas = LasVegas::for_span;
    let set: LasVegas = LasVegas::for_span(8, 1).reseeded();
    let Built { positions, construction, attempts, .. } = set.build::<T>(text);
    let _: (Vec<usize>, LasVegas, usize) = (positions, construction, attempts);
    let _: Option<Built> = set.build_within::<T>(text, 1, 1);

    let cover = DifferenceCover::new(8usize);
    let _: [usize; 3] = [cover.span(), cover.shift(0, 1), cover.expected_len(9)];
    let _: bool = cover.contains(0);
    cover.for_each_position(0..9, |_: usize| {});
}
