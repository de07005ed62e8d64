//! An anchor packed into one word, so that as many as possible fit in memory.
//!
//! ```text
//! | ends a run | hash of the gram | least offset | greatest offset | position |
//! ```
//!
//! The [`Offsets`] say which windows chose the anchor. A range that is too wide only costs time. So
//! where the word is short of bits, they are rounded outwards, and at worst left out.
//!
//! In a text of 2³⁴ positions or more, too few bits remain for the hash. Anchors are then *wide*:
//! each takes two words, of which the first is the whole hash.

/// The windows that start from `least` to `greatest` symbols before an anchor.
#[derive(Clone, Copy)]
pub(crate) struct Offsets {
    pub(crate) least: usize,
    pub(crate) greatest: usize,
}

impl Offsets {
    /// Stands in place of the offsets for an anchor at the end of a run. Such an anchor serves matches
    /// that start anywhere in the run, and is compared only with others of its kind.
    pub(super) const ENDS_RUN: Self = Self { least: 1, greatest: 0 };

    #[inline(always)]
    pub(crate) fn up_to(greatest: usize) -> Self {
        Self { least: 0, greatest }
    }

    #[inline(always)]
    pub(crate) fn shared_with(self, other: Self) -> Option<Self> {
        let (least, greatest) = (self.least.max(other.least), self.greatest.min(other.greatest));
        (least <= greatest).then_some(Self { least, greatest })
    }
}

const TOP_BIT: u64 = 1 << 63;

const LONGEST_NARROW_POSITION: u32 = 34;
/// More bits for an offset save little.
const MOST_OFFSET_BITS: u32 = 6;
/// The stored hash may be this many bits shorter than a position. Further bits of the hash choose
/// the bucket, so even then only about one anchor in a hundred collides with another in its bucket.
const HASH_SHORTFALL: u32 = 5;

#[derive(Clone, Copy)]
pub(crate) struct AnchorFormat {
    position_bits: u32,
    offset_bits: u32,
    /// The low bits of an offset that are dropped.
    rounding: u32,
    /// The number of bits below the hash.
    pub(crate) hash_shift: u32,
}

impl AnchorFormat {
    /// For positions below `len` and offsets up to `slack`.
    pub(crate) fn new(len: usize, slack: usize) -> Self {
        let bits = |most: usize| usize::BITS - most.leading_zeros();
        let position_bits = bits(len);
        let spare = (u64::BITS - 1 + HASH_SHORTFALL).saturating_sub(2 * position_bits);
        let offset_bits = bits(slack).min(spare / 2).min(MOST_OFFSET_BITS);
        let hash_shift = position_bits + 2 * offset_bits;
        Self { position_bits, offset_bits, rounding: bits(slack) - offset_bits, hash_shift }
    }

    pub(crate) fn is_wide(self) -> bool {
        self.position_bits > LONGEST_NARROW_POSITION
    }

    /// The word before a wide anchor.
    #[inline(always)]
    pub(crate) fn whole_hash(hash: u64, anchor: u64) -> u64 {
        hash ^ (anchor & TOP_BIT)
    }

    /// Turns wide anchors that are sorted by their hashes into ordinary ones. In place of a hash, each
    /// gets the number of its group.
    pub(crate) fn narrow(self, wide: &mut [[u64; 2]]) -> &mut [u64] {
        let len = wide.len();
        let words = wide.as_flattened_mut();
        let mut previous = 0;
        let mut group = 0;
        for index in 0..len {
            let [hash, anchor] = [words[2 * index], words[2 * index + 1]];
            group += u64::from(std::mem::replace(&mut previous, hash) != hash);
            let kept = TOP_BIT | !(u64::MAX << self.hash_shift);
            words[index] = anchor & kept | group << self.hash_shift & !kept;
        }
        &mut words[..len]
    }

    #[inline(always)]
    pub(crate) fn without_hash(self, position: usize, offsets: Offsets) -> u64 {
        debug_assert!(position as u64 >> self.position_bits == 0);
        let (least, greatest) = (offsets.least as u64, offsets.greatest as u64);
        let offsets = least >> self.rounding << self.offset_bits | greatest >> self.rounding;
        let ends_run = greatest.wrapping_sub(least) & TOP_BIT;
        ends_run | offsets << self.position_bits | position as u64
    }

    #[inline(always)]
    pub(crate) fn with_hash(self, anchor: u64, hash: u64) -> u64 {
        anchor | hash & (!TOP_BIT & u64::MAX << self.hash_shift)
    }

    #[inline(always)]
    pub(crate) fn position(self, anchor: u64) -> usize {
        (anchor & ((1 << self.position_bits) - 1)) as usize
    }

    #[inline(always)]
    pub(crate) fn ends_run(self, anchor: u64) -> bool {
        anchor & TOP_BIT != 0
    }

    /// A record that sorts by position, and holds most of the hash of a `group` in place of its own.
    #[inline(always)]
    pub(crate) fn request(self, anchor: u64, group: u64) -> [u64; 2] {
        let offsets = (anchor & !(u64::MAX << self.hash_shift)) >> self.position_bits;
        [self.position(anchor) as u64, group << (2 * MOST_OFFSET_BITS) | offsets]
    }

    /// The anchor and the group of a request.
    #[inline(always)]
    pub(crate) fn of_request(self, [position, word]: [u64; 2]) -> (u64, u64) {
        let offsets = word & !(u64::MAX << (2 * MOST_OFFSET_BITS));
        (offsets << self.position_bits | position, word ^ offsets)
    }

    /// A range that holds the anchor's offsets.
    #[inline(always)]
    pub(crate) fn offsets(self, anchor: u64) -> Offsets {
        let both = (anchor >> self.position_bits) as usize;
        let mask = (1 << self.offset_bits) - 1;
        let (least, greatest) = (both >> self.offset_bits & mask, both & mask);
        Offsets { least: least << self.rounding, greatest: ((greatest + 1) << self.rounding) - 1 }
    }
}
