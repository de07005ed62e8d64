//! Each kernel on its own, whichever one this processor would be given.

extern crate std;

use core::ops::Range;
use std::vec::Vec;

use test_strings::{Rng, random};

use super::portable;
use super::sieve::{Probes, Sieve};
use crate::{Reversed, Symbol, Text};

type Scan = fn(&[u8], &[u8]) -> usize;
type Sift<T> = fn(&Probes, T, T, Range<usize>) -> usize;

#[cfg(target_arch = "x86_64")]
fn avx2() -> Option<super::avx2::Kernel> {
    super::avx2::Kernel::detect()
}

/// Prefix and suffix scans.
fn scans() -> Vec<(Scan, Scan)> {
    let kernels: &[Option<(Scan, Scan)>] = &[
        Some((portable::prefix, portable::suffix)),
        Some((super::common_prefix, super::common_suffix)),
        #[cfg(target_arch = "x86_64")]
        avx2()
            .and(Some((|a, b| avx2().unwrap().prefix(a, b), |a, b| avx2().unwrap().suffix(a, b)))),
    ];
    kernels.iter().flatten().copied().collect()
}

fn check_sifts<T: Text>(probes: &Probes, pattern: T, text: T, starts: Range<usize>) {
    let kernels: &[Option<Sift<T>>] = &[
        Some(portable::sift),
        #[cfg(target_arch = "x86_64")]
        avx2().and(Some(|probes, pattern, text, starts| {
            avx2().unwrap().sift(probes, pattern, text, starts)
        })),
    ];
    let passes = |start: &usize| probes.iter().all(|&at| text.at(start + at) == pattern.at(at));
    let expected = starts.clone().find(passes).unwrap_or(starts.end);
    for sift in kernels.iter().flatten() {
        let found = sift(probes, pattern, text, starts.clone()).min(starts.end);
        assert_eq!(
            found,
            expected,
            "{probes:?} of {:?} in {:?}",
            pattern.storage(),
            text.storage()
        );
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
            let mut sieve = Sieve::new(pattern_len);
            sieve.learn(pattern_len - 1);
            check_sifts(&sieve.0, absent, text, starts.clone());
            check_sifts(&sieve.0, Reversed::new(absent), Reversed::new(text), starts);
        }
        for text in [head, tail] {
            let period = (len > 1).then_some(1);
            assert_eq!(crate::shortest_period(text), period);
            assert_eq!(crate::shortest_period(Reversed::new(text)), period);
        }
    }
}
