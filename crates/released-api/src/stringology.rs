//! `stringology-core`

use crate::{Plain, Value};
use std::{iter::FusedIterator, ops::Range};
use stringology_core::{
    Counted, LyndonFactors, Occurrences, Reversed, Run, Runs, Symbol, Text, as_bytes,
    common_prefix, common_suffix, least_rotation, lyndon_factors, occurrences, runs,
    shortest_period,
};

implements!(u8, u16, u32, u64, Counted => Symbol);
implements!(Counted => Value + Default + Ord);
implements!(Run, Reversed<u8> => Value);
implements!(&[u16], Reversed<u16> => Text<Symbol = u16>);
implements!(LyndonFactors<&[u8]> => Plain + Clone + FusedIterator<Item = Range<usize>>);
implements!(Occurrences<&[u8]> => Plain + Clone + FusedIterator<Item = usize>);
implements!(Runs<&[u8]> => Plain + Clone + FusedIterator<Item = Run>);

fn symbols<S: Symbol>(symbol: S, slice: &[S]) -> impl Copy + Ord + Send + Sync + 'static + use<S> {
    S::tally(1);
    let _: (u64, String) = (symbol.to_u64(), format!("{symbol:?}"));
    let _: &[u8] = as_bytes::<S>(slice);
    let _: [usize; 2] = [common_prefix::<S>(slice, slice), common_suffix::<S>(slice, slice)];
    let _: Reversed<'_, S> = Reversed::new(slice);
    symbol
}

fn texts<T: Text>(text: T) -> impl Copy + Send + Sync {
    let _: (bool, bool, usize) = (T::REVERSED, text.is_empty(), text.len());
    let _: (&[T::Symbol], T::Symbol) = (text.storage(), text.at(0));
    let _: [T; 2] = [text.fragment(0..1), text.suffix(1)];
    let _: [usize; 3] =
        [text.common_prefix(text), text.common_suffix(text), least_rotation::<T>(text)];
    let _: Option<usize> = shortest_period::<T>(text);
    let _: LyndonFactors<T> = lyndon_factors::<T>(text);
    let _: Occurrences<T> = occurrences::<T>(text, text);
    let mut found: Runs<T> = runs::<T>(text, 2, 1);
    if let Some(run @ Run { start, end, period, .. }) = found.next() {
        let _: [usize; 4] = [start, end, period, run.lyndon_root::<T>(text)];
    }
    text
}

fn inference(bytes: Vec<u8>) {
    let Counted(byte) = Counted(1);
    let _: (u8, usize) = (byte, Counted::take_operations());
    let _ = (common_prefix(b"ab", b"abc"), common_suffix(&bytes, &[]), as_bytes(&[1u32]));
    let _ = (shortest_period(&b"abab"[..]), least_rotation(Reversed::new(&bytes)));
    let _ = (occurrences(&bytes[..], b"abc"), occurrences("a".as_bytes(), &bytes));
    // `Text` is in scope, and must not take over these methods of arrays and vectors.
    let _: [usize; 2] = [b"ab".len(), bytes.len()];
}
