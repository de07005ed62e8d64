//! `test-strings`

use crate::Plain;
use test_strings::{
    Rng, all_binary, any, any_pair, fibonacci, mixed_runs, mutated, periodic, random, thue_morse,
};

implements!(Rng => Plain + Clone);

fn generators() -> impl Iterator<Item = Vec<u8>> + Clone {
    let rng = &mut Rng::new(1u64);
    let _: (u64, usize) = (rng.bits(), rng.below(9));
    let _: [fn(usize) -> Vec<u8>; 2] = [fibonacci, thue_morse];
    let _: [fn(&mut Rng, usize, usize) -> Vec<u8>; 2] = [random, mixed_runs];
    let _: [Vec<u8>; 3] = [periodic(b"ab", 9), mutated(rng, vec![0], 1, 2), any(rng, 9)];
    let _: (Vec<u8>, Vec<u8>) = any_pair(rng, 9);
    all_binary(3)
}
