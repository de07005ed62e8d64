//! Prints a few short strings of the kinds that tests get.

use test_strings::{Rng, any};

fn main() {
    for seed in 0..8 {
        println!("seed {seed}: {:?}", any(&mut Rng::new(seed), 24));
    }
}
