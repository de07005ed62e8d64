//! The fast fingerprint, for bytes.
//!
//! A gram is read as words of seven bytes, which are the coefficients of a polynomial modulo 2³².
//! So the key at i + 7 follows from the key at i, as in a Karp–Rabin hash. Seven consecutive
//! positions roll forward independently of one another, each in one lane of a vector, and all of
//! them read the same few bytes.
//!
//! The stride is odd on purpose: with a power of two, the long blocks of the Thue–Morse word would
//! collide for every seed. Inputs built against the stride of seven still do. The set is then too
//! large, and reseeding switches to the universal fingerprint.

use stringology_core::{Symbol, Text, as_bytes};

use super::fingerprint::Fingerprint;
use super::kernel::{GROUP, Kernel, Key, Lanes, Recurrence};
use crate::seeds::Seeds;

pub(super) struct Strided<T> {
    text: T,
    offset: Key,
    recurrence: Recurrence,
}

impl<T: Text> Strided<T> {
    pub(super) fn new(text: T, gram: usize, seed: u64) -> Self {
        let mut seeds = Seeds::new(seed);
        let mut random = || seeds.bits() as Key;
        // Residue 5 modulo 8 gives the greatest multiplicative order.
        let base = (random() & !7) | 5;
        let (entering, offset) = ([random() | 1, random() | 1], random());
        // That order divides 2³², so truncating the exponent loses nothing.
        let aged = base.wrapping_pow((gram / GROUP) as u32).wrapping_neg();
        let leaving = entering.map(|factor| factor.wrapping_mul(aged));
        let drift = offset.wrapping_sub(offset.wrapping_mul(base));
        let recurrence = Recurrence { base, entering, leaving, drift, distance: gram };
        Self { text, offset, recurrence }
    }

    #[inline(always)]
    fn roll(
        &self,
        kernel: impl Kernel,
        recurrence: &Recurrence,
        position: usize,
        lanes: &mut Lanes,
        keys: &mut [Key],
    ) {
        T::Symbol::tally(keys.len());
        T::Symbol::touch(self.text.fragment(position..position + keys.len()).storage(), usize::MAX);
        let bytes = as_bytes(self.text.storage());
        if T::REVERSED {
            kernel.roll::<true>(recurrence, bytes, position, lanes, keys);
        } else {
            kernel.roll::<false>(recurrence, bytes, position, lanes, keys);
        }
    }
}

impl<T: Text> Fingerprint for Strided<T> {
    type Text = T;
    type State = Lanes;

    fn text(&self) -> T {
        self.text
    }

    #[inline(always)]
    fn start(&self, kernel: impl Kernel, position: usize, scratch: &mut [Key]) -> Lanes {
        // Rolling with no word leaving builds up the first keys from nothing.
        let growing = Recurrence { leaving: [0; 2], distance: 0, ..self.recurrence };
        let (gram, chunk) = (self.recurrence.distance, scratch.len() / GROUP * GROUP);
        let mut lanes = [self.offset; 8];
        for done in (0..gram).step_by(chunk) {
            let unused = &mut scratch[..chunk.min(gram - done)];
            self.roll(kernel, &growing, position + done, &mut lanes, unused);
        }
        lanes
    }

    #[inline(always)]
    fn fill(&self, kernel: impl Kernel, position: usize, lanes: &mut Lanes, keys: &mut [Key]) {
        self.roll(kernel, &self.recurrence, position, lanes, keys);
    }
}
