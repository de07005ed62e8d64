//! The fast fingerprint, for bytes.
//!
//! A gram is read as words of seven bytes, which are the coefficients of a polynomial modulo 2³².
//! The key at i + 7 follows from the key at i, so consecutive positions fill the lanes of a vector
//! and no lane needs its own stretch of text. The stride is odd on purpose: with a power of two,
//! the long blocks of the Thue–Morse word would collide for every seed. Inputs built for this
//! stride still do, and then the caller reseeds.

use stringology_core::{Symbol, Text, as_bytes};

use super::fingerprint::{Fingerprint, GROUP, Key};
use super::kernel::Kernel;
use crate::seeds::Seeds;

/// The keys of [`GROUP`] consecutive grams, and one unused lane.
pub(super) type Lanes = [Key; 8];

/// The step from one key to the key [`GROUP`] positions later.
#[derive(Clone, Copy)]
pub(super) struct Recurrence {
    pub(super) base: Key,
    /// The factors of the entering word's first four and last three bytes.
    pub(super) entering: [Key; 2],
    /// The same for the leaving word.
    pub(super) leaving: [Key; 2],
    /// Keeps a seeded offset in every key, so that no gram is least for every seed.
    pub(super) drift: Key,
    /// How far the entering word lies ahead of the leaving one.
    pub(super) distance: usize,
}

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
