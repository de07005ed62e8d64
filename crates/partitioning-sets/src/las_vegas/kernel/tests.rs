//! Each operation of this processor's kernel against the portable one.

use alloc::vec;
use alloc::vec::Vec;

use test_strings::{Rng, random};

use super::{Best, GROUP, Kernel, Key, MASK_LEN, Portable, Recurrence};

/// Keys with many ties or few, the extreme values among them.
fn some_keys(rng: &mut Rng, len: usize) -> Vec<Key> {
    let mut values: Vec<Key> = (0..rng.below(60)).map(|_| rng.bits() as Key).collect();
    values.extend([Key::MIN, Key::MAX]);
    (0..len).map(|_| values[rng.below(values.len())]).collect()
}

#[test]
fn scans_of_keys_agree() {
    let Some(best) = Best::detect() else { return };
    let rng = &mut Rng::new(5);
    for len in (0..200).cycle().take(4000) {
        let keys = some_keys(rng, len);
        assert_eq!(best.minimum(&keys), Portable.minimum(&keys));

        let start = rng.below(len + 1);
        let (range, bound) = (start..start + rng.below(len - start + 1), some_keys(rng, 1)[0]);
        let expected = Portable.first_at_most(&keys, range.clone(), bound);
        assert_eq!(best.first_at_most(&keys, range, bound), expected);

        if len > MASK_LEN {
            assert_eq!(best.changes(&keys), Portable.changes(&keys));
            let (widened, offsets) = (len - 40, [(); 3].map(|()| rng.below(33)));
            let (mut ours, mut expected) = (keys.clone(), keys);
            best.widen(&mut ours, widened, offsets);
            Portable.widen(&mut expected, widened, offsets);
            assert_eq!(ours[..widened], expected[..widened]);
        }
    }
}

fn check_roll<const REVERSED: bool>(best: Best, rng: &mut Rng, len: usize) {
    let [base, drift, a, b, c, d, lanes @ ..] = [(); 14].map(|()| rng.bits() as Key);
    let distance = GROUP * rng.below(6);
    let recurrence = Recurrence { base, entering: [a, b], leaving: [c, d], drift, distance };
    let (bytes, position) = (random(rng, len, 256), rng.below(len + 1));
    let keys = vec![0; GROUP * rng.below(20)];
    let (mut ours, mut expected) = ((lanes, keys.clone()), (lanes, keys));
    best.roll::<REVERSED>(&recurrence, &bytes, position, &mut ours.0, &mut ours.1);
    Portable.roll::<REVERSED>(&recurrence, &bytes, position, &mut expected.0, &mut expected.1);
    assert_eq!((&ours.0[..GROUP], ours.1), (&expected.0[..GROUP], expected.1));
}

#[test]
fn rolled_keys_agree_in_both_directions() {
    let Some(best) = Best::detect() else { return };
    let rng = &mut Rng::new(6);
    for len in (0..200).cycle().take(2000) {
        check_roll::<false>(best, rng, len);
        check_roll::<true>(best, rng, len);
    }
}
