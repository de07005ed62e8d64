//! The time bounds, by counting operations. The count is global, so this file holds one test.

use stringology_core::{
    Counted, least_rotation, lyndon_factors, occurrences, runs, shortest_period,
};
use test_strings::{Rng, any, fibonacci, periodic, thue_morse};

const LEN: usize = 1 << 16;

fn assert_linear<R>(name: &str, per_symbol: usize, work: impl FnOnce() -> R) {
    Counted::take_operations();
    work();
    let operations = Counted::take_operations();
    assert!((1..=per_symbol * LEN).contains(&operations), "{name}: {operations} operations");
}

#[test]
fn operations_stay_linear_on_repetitive_texts() {
    let mut rng = Rng::new(0);
    let mut texts = vec![fibonacci(LEN), thue_morse(LEN), vec![0; LEN]];
    for zeros in [10, 300, LEN / 3, LEN / 2, LEN - 1] {
        texts.push(periodic(&[vec![0; zeros], vec![1]].concat(), LEN));
    }
    texts.push((0..LEN).map(|i| i.trailing_zeros() as u8).collect());
    texts.push((0..LEN).map(|i| u8::from(i.isqrt().pow(2) == i)).collect());
    texts.extend((0..60).map(|_| any(&mut rng, LEN)));

    for text in texts {
        let text: Vec<_> = text.into_iter().map(Counted).collect();
        let text = &text[..];
        assert_linear("period", 12, || shortest_period(text));
        assert_linear("rotation", 8, || least_rotation(text));
        assert_linear("factors", 8, || lyndon_factors(text).count());
        for len in [1, 2, 7, 50, 1000, LEN / 4] {
            assert_linear("runs", 24, || runs(text, 3 * len - 1, len).count());
            let mut pattern = text[..len].to_vec();
            assert_linear("present", 16, || occurrences(&pattern[..], text).count());
            pattern[len / 2].0 ^= 1;
            assert_linear("near miss", 16, || occurrences(&pattern[..], text).count());
        }
    }
}
