//! The problem on explicit strings.

use alloc::vec::Vec;

use crate::{Error, Families, Trie, Witness};

/// A pair from `p` and one from `q` with the greatest LCP of their first strings plus LCP of their
/// second strings, or `None` if a list is empty.
///
/// The tries are built by sorting, with O(N log N) string comparisons.
///
/// # Errors
/// If there are more than [`Families::MAX_PAIRS`] pairs.
pub fn max_pair_lcp<T: Ord, S: AsRef<[T]>>(
    p: &[(S, S)],
    q: &[(S, S)],
) -> Result<Option<Witness>, Error> {
    let len = p.len().saturating_add(q.len());
    if len > Families::MAX_PAIRS {
        return Err(Error::TooManyPairs);
    }
    let pair = |id: u32| p.get(id as usize).unwrap_or_else(|| &q[id as usize - p.len()]);
    let first = sort(len as u32, |id| pair(id).0.as_ref());
    let second = sort(len as u32, |id| pair(id).1.as_ref());
    let (first, second) = (Trie::new(&first.0, &first.1), Trie::new(&second.0, &second.1));
    Ok(Families::new(first, second, p.len())?.max_pair_lcp())
}

/// The ids `0..len` in the order of their strings, and the adjacent LCPs.
fn sort<'a, T: Ord + 'a>(len: u32, string: impl Fn(u32) -> &'a [T]) -> (Vec<u32>, Vec<usize>) {
    let mut order: Vec<u32> = (0..len).collect();
    order.sort_by_key(|&id| string(id));
    let mut previous: &[T] = &[];
    let lcps = order.iter().map(|&id| {
        let before = core::mem::replace(&mut previous, string(id));
        before.iter().zip(string(id)).take_while(|(x, y)| x == y).count()
    });
    let lcps = lcps.collect();
    (order, lcps)
}
