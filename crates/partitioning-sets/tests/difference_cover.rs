//! Checks difference covers exhaustively for small spans, and at the ends of the integers.

use partitioning_sets::DifferenceCover;

fn check_listing(cover: DifferenceCover, start: usize, end: usize) {
    let mut listed = Vec::new();
    cover.for_each_position(start..end, |position| listed.push(position));
    assert_eq!(listed, (start..end).filter(|&i| cover.contains(i)).collect::<Vec<_>>());
    assert_eq!(listed.len(), cover.expected_len(end) - cover.expected_len(start));
}

#[test]
fn small_covers_are_complete_and_sparse() {
    for span in 0..150 {
        let cover = DifferenceCover::new(span);
        for i in 0..=2 * span {
            check_listing(cover, i, 3 * span + i / 2);
            for j in 0..=span {
                let shift = cover.shift(i, j);
                assert!(
                    shift < span.max(1) && cover.contains(i + shift) && cover.contains(j + shift)
                );
            }
        }
        assert!(cover.expected_len(span) <= (2 * span).isqrt() + 2);
    }
}

#[test]
fn huge_arguments_do_not_overflow() {
    for span in [1, 1000, usize::MAX / 2, usize::MAX - 1, usize::MAX] {
        let cover = DifferenceCover::new(span);
        check_listing(cover, usize::MAX - 3000, usize::MAX);
        for (i, j) in [(0, usize::MAX), (usize::MAX - 5, usize::MAX / 3)] {
            let shifted = |at| ((at as u128 + cover.shift(i, j) as u128) % span as u128) as usize;
            assert!(cover.contains(shifted(i)) && cover.contains(shifted(j)));
        }
    }
}
