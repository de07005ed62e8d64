//! The portable kernel and this processor's, each against the definition.

extern crate std;

use core::ops::Range;
use std::vec::Vec;

use test_strings::{Rng, random};

use super::{Probes, portable};
use crate::{Reversed, Symbol, Text};

type Scan = fn(&[u8], &[u8]) -> usize;

/// Prefix and suffix scans: the portable ones, this processor's, and the public ones.
fn scans() -> [(Scan, Scan); 3] {
    [
        (portable::prefix, portable::suffix),
        (super::prefix_bytes, super::suffix_bytes),
        (super::common_prefix, super::common_suffix),
    ]
}

fn check_sifts<T: Text>(probes: &Probes, pattern: T, text: T, starts: Range<usize>) {
    let kernels = if T::REVERSED {
        [portable::sift::<T::Symbol, true>, super::sift::<T::Symbol, true>]
    } else {
        [portable::sift::<T::Symbol, false>, super::sift::<T::Symbol, false>]
    };
    let passes = |start: &usize| probes.iter().all(|&at| text.at(start + at) == pattern.at(at));
    let expected = starts.clone().find(passes).unwrap_or(starts.end);
    let (pattern, text) = (pattern.storage(), text.storage());
    for sift in kernels {
        let found = sift(probes, pattern, text, starts.clone()).min(starts.end);
        assert_eq!(found, expected, "{probes:?} of {pattern:?} in {text:?}");
    }
}

#[test]
fn scans_stop_at_the_first_mismatch_for_all_lengths_and_offsets() {
    let source = random(&mut Rng::new(0), 200, 256);
    for (prefix, suffix) in scans() {
        for (offset, len) in (0..33).flat_map(|offset| (0..140).map(move |len| (offset, len))) {
            let a = &source[offset..offset + len];
            assert_eq!((prefix(a, &source[offset..]), prefix(&source[offset..], a)), (len, len));
            let longer = &source[..offset + len];
            assert_eq!((suffix(a, longer), suffix(longer, a)), (len, len));
            let mut b = a.to_vec();
            for at in 0..len {
                b[at] ^= 1 << (at % 8);
                assert_eq!((prefix(a, &b), suffix(a, &b)), (at, len - 1 - at));
                b[at] = a[at];
            }
        }
    }
}

/// `one` differs from `zero` in one bit, at an edge of a lane or of a byte.
fn check_width<S: Symbol>(zero: S, one: S) {
    let mut rng = Rng::new(1);
    for len in (1..150).cycle().take(6000) {
        let rarity = 2 + rng.below(6);
        let text: Vec<S> =
            (0..len).map(|_| [zero, one][usize::from(rng.below(rarity) == 0)]).collect();
        let other = &text[rng.below(len)..];
        let equal = text.iter().zip(other).take_while(|(x, y)| x == y).count();
        assert_eq!(super::common_prefix(&text, other), equal);
        let pattern = &other[..1 + rng.below(other.len().min(40))];
        let equal = text.iter().rev().zip(pattern.iter().rev()).take_while(|(x, y)| x == y).count();
        assert_eq!(super::common_suffix(&text, pattern), equal);

        let probes = [(); 8].map(|()| rng.below(pattern.len()));
        let end = len - pattern.len() + 1;
        let starts = rng.below(end)..end - rng.below(2) * rng.below(end);
        check_sifts(&probes, pattern, &text, starts.clone());
        check_sifts(&probes, Reversed::new(pattern), Reversed::new(&text), starts);
    }
}

#[test]
fn kernels_compare_whole_symbols_of_every_width() {
    check_width(0u8, 1);
    check_width(0x7fu8, 0xff);
    check_width(0u16, 0x100);
    check_width(1u32, 0x8000_0001);
    check_width(u64::MAX, u64::MAX >> 1);
    check_width(0u64, 1);
    check_width('a', '\u{10061}');
}

#[test]
#[cfg(all(unix, not(miri)))]
#[allow(unsafe_code)]
fn nothing_is_read_across_a_guard_page() {
    use region::Protection;

    let size = region::page::size();
    let pages = region::alloc(3 * size, Protection::NONE).unwrap();
    let middle = pages.as_ptr::<u8>().wrapping_add(size);
    // SAFETY: the middle page belongs to `pages`, which outlives the slice, and mapped memory
    // starts out as zeros.
    let page = unsafe {
        region::protect(middle, size, Protection::READ).unwrap();
        core::slice::from_raw_parts(middle, size)
    };
    for len in 0..200 {
        let (head, tail) = (&page[..len], &page[size - len..]);
        for (a, b) in [(head, tail), (tail, head), (head, page), (tail, page)] {
            for (prefix, suffix) in scans() {
                assert_eq!((prefix(a, b), suffix(a, b)), (len, len));
            }
        }
        for (text, pattern_len) in (1..=len).flat_map(|m| [(head, m), (tail, m)]) {
            let (absent, starts) = (&[1; 200][..pattern_len], 0..len - pattern_len + 1);
            let probes = [7, 0, 1, 2, 3, 4, 5, 6].map(|part| (pattern_len - 1) * part / 7);
            check_sifts(&probes, absent, text, starts.clone());
            check_sifts(&probes, Reversed::new(absent), Reversed::new(text), starts);
        }
        for text in [head, tail] {
            let period = (len > 1).then_some(1);
            assert_eq!(crate::shortest_period(text), period);
            assert_eq!(crate::shortest_period(Reversed::new(text)), period);
        }
    }
}
