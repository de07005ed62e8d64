//! The steps that turn comparisons into bits and bits into lists. Compilers do not vectorise these
//! well, so each kind of processor has its own version of them.

/// A kernel compares this many keys at a time.
pub(super) const BLOCK: usize = 64;

pub(super) type Block = [u8; BLOCK];

/// Like `array::from_fn`, which some build profiles leave as a call and so do not vectorise.
#[inline(always)]
pub(super) fn lanes<T: Copy + Default, const LEN: usize>(lane: impl Fn(usize) -> T) -> [T; LEN] {
    let (mut lanes, mut index) = ([T::default(); LEN], 0);
    while index < LEN {
        lanes[index] = lane(index);
        index += 1;
    }
    lanes
}

pub(super) trait Kernel: Copy {
    /// Bit i tells whether `x[i] == y[i]`.
    fn equal(self, x: &Block, y: &Block) -> u64;

    /// Bit i tells whether `keys[i] == key`.
    #[inline(always)]
    fn holding(self, keys: &Block, key: u8) -> u64 {
        self.equal(keys, &[key; BLOCK])
    }

    /// Starts `list` with `base + i` for each bit i that is set, and may overwrite the rest of it.
    /// At least `usual` entries are written, however few bits are set, so that the end of the loop
    /// is easier to predict.
    #[inline(always)]
    fn list_ones(self, mut bits: u64, base: u16, usual: usize, list: &mut [u16; BLOCK]) {
        for (index, four) in list.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            for entry in four {
                *entry = base + bits.trailing_zeros() as u16;
                bits &= bits.wrapping_sub(1);
            }
            if (bits == 0) & (4 * index + 4 >= usual) {
                return;
            }
        }
    }
}

#[derive(Clone, Copy)]
#[cfg_attr(all(target_arch = "aarch64", target_feature = "neon"), allow(dead_code))]
pub(super) struct Portable;

impl Kernel for Portable {
    #[inline(always)]
    fn equal(self, x: &Block, y: &Block) -> u64 {
        stringology_core::equal_bytes(x, y)
    }
}
