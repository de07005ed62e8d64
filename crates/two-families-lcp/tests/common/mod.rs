//! Instances for the tests. Any permutation with any LCPs describes some trie.

use test_strings::Rng;
use two_families_lcp::{Families, Trie};

#[derive(Debug)]
pub(crate) struct Instance {
    pub(crate) orders: [Vec<u32>; 2],
    pub(crate) lcps: [Vec<usize>; 2],
    pub(crate) p_len: usize,
}

impl Instance {
    pub(crate) fn random(rng: &mut Rng, len: usize) -> Self {
        let mut order: Vec<u32> = (0..len as u32).collect();
        let orders = [(); 2].map(|()| {
            for _ in 0..[2 * len, 2 * len, len / 8][rng.below(3)] {
                order.swap(rng.below(len), rng.below(len));
            }
            order.clone()
        });
        let lcps = [(); 2].map(|()| {
            let shape = rng.below(9);
            let lcp = |i: usize| match shape {
                0 => rng.below(3),
                1 => rng.below(1000),
                2 => i,
                3 => len - i + rng.below(3),
                4 => 7,
                5 => 20 - i.trailing_zeros().min(20) as usize,
                6 => 64 - rng.bits().trailing_zeros() as usize,
                7 => usize::MAX - rng.below(4),
                _ => u32::MAX as usize / 2 - 2 + rng.below(5),
            };
            (0..len).map(lcp).collect()
        });
        Self { orders, lcps, p_len: [len / 2, rng.below(len + 1)][rng.below(2)] }
    }

    pub(crate) fn families(&self) -> Families<'_> {
        let [first, second] = [0, 1].map(|side| Trie::new(&self.orders[side], &self.lcps[side]));
        Families::new(first, second, self.p_len).unwrap()
    }
}
