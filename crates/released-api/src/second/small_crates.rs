//! `stringology-core`, `partitioning-sets`, `sparse-suffix-tree` and `test-strings`

use crate::Plain;
use partitioning_sets::{Deterministic, Minimizers, PartitioningSet, Selections};
use sparse_suffix_tree::{Error, Sorter, SparseSuffixArray};
use std::ops::Range;
use std::rc::Rc;
use stringology_core::{LyndonFactors, Occurrences, Runs, StringMethods, Symbol, Text};
use test_strings::{Rng, unlike_pair};

implements!(char => Symbol);
implements!(Minimizers => Plain + Clone);
implements!(Selections => Plain + Copy);

const SIZES: [usize; 3] = [Minimizers::MIN_GRAM, Minimizers::MAX_SPAN, Selections::MAX_LEN];
const UNLIKE: fn(&mut Rng, usize) -> (Vec<u8>, Vec<u8>) = unlike_pair;

fn methods<T: StringMethods + ?Sized>(text: &T) -> &[T::Symbol] {
    let _: (Option<usize>, usize) = (text.shortest_period(), text.least_rotation());
    let _: Occurrences<&[T::Symbol]> = text.occurrences(text);
    let _: Runs<&[T::Symbol]> = text.runs(2usize, 1usize);
    let _: LyndonFactors<&[T::Symbol]> = text.lyndon_factors();
    text.as_text()
}

fn receivers<S: Symbol>(symbols: &[S], bytes: Vec<u8>, text: String) {
    let _: (&[S], &[u8]) = (methods::<[S]>(symbols), methods::<str>("ab"));
    let _ = (b"abab".shortest_period(), bytes.occurrences(b"ab"), ['a'].least_rotation());
    let _ = (text.occurrences("ab"), "aa".runs(2, 1), text.lyndon_factors());
}

fn selected(
    selections: &Selections,
) -> impl ExactSizeIterator<Item = (usize, Range<usize>)> + Send {
    selections.iter()
}

fn minimizers<S: Symbol>(text: &[S], bytes: Vec<u8>) -> Option<Minimizers> {
    let (mut minimizers, mut not_send) = (Minimizers::new(4usize, 8usize, 1u64)?, Rc::new(0));
    minimizers.for_each_batch::<S>(text, |_: Selections| *Rc::make_mut(&mut not_send) += 1);
    minimizers.for_each_batch(&bytes, |selections| _ = selections.iter().len());
    Some(minimizers)
}

fn sort_with<T: Text, P: PartitioningSet>(
    sorter: Sorter,
    text: T,
    for_span: impl Fn(usize) -> P,
) -> Result<SparseSuffixArray, Error> {
    let _: bool = sorter.sort_with(&[text], &[0], Deterministic::for_span)?.used_given_set();
    sorter.sort_with::<T, P>(&[text], &[], for_span)
}
