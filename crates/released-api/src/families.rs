//! `two-families-lcp`

use crate::{Plain, Value};
use std::ops::ControlFlow;
use two_families_lcp::{Error, Families, Trie, Witness, max_pair_lcp};

implements!(Error => Value + std::error::Error);
implements!(Witness => Value);
implements!(Trie => Plain + Copy);
implements!(Families => Plain + Clone);

const SIZES: [usize; 3] =
    [Families::MAX_PAIRS, Families::heap_bytes(9), Families::enumeration_heap_bytes(9)];
const ERRORS: [Error; 4] =
    [Error::LengthMismatch, Error::NotAPermutation, Error::FamilyTooLong, Error::TooManyPairs];

fn tries<'a>(order: &'a [u32], lcps: &'a [usize]) -> Result<Families<'a>, Error> {
    let trie: Trie<'a> = Trie::new(order, lcps);
    let mut families = Families::new(trie, trie, 1usize)?;
    let _: [Option<Witness>; 2] = [families.max_pair_lcp(), families.max_pair_lcp_at_least(2)];
    let _: ControlFlow<()> = families.for_each_pair(1, 9, |witness| {
        let Witness { p, q, first_lcp, second_lcp, .. } = witness;
        let _: [usize; 4] = [p, q, first_lcp, second_lcp];
        ControlFlow::Continue(())
    });
    let _: usize = families.steps();
    Ok(families)
}

fn strings<T: Ord, S: AsRef<[T]>>(pairs: &[(S, S)]) -> Result<Option<Witness>, Error> {
    max_pair_lcp(&[("a", "b")], &[])?;
    max_pair_lcp::<T, S>(pairs, pairs)
}
