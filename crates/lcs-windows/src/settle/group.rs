//! A *group* is a set of anchors whose windows may be equal. Each *member* is one anchor, with a
//! range of the windows that hold its gram.

use lcs_runtime::mix;

use crate::Symbol;
use crate::question::Sources;
use crate::round::Pass;
use crate::select::Offsets;

/// What the members of a group share. It is one word, so that sorting brings them together:
///
/// ```text
/// | hash of the symbols that they share | splits so far | sources |
/// ```
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Key(pub(super) u64);

impl Key {
    const SOURCES_BITS: u32 = 2;
    const HASH_SHIFT: u32 = 8;
    const HASH: u64 = u64::MAX << Self::HASH_SHIFT;

    #[inline(always)]
    pub(super) fn has(self, sources: Sources) -> bool {
        self.0 & !(u64::MAX << Self::SOURCES_BITS) == sources as u64
    }

    #[inline(always)]
    pub(super) fn targets_are_sources(self) -> bool {
        self.has(Sources::Targets) | self.has(Sources::All)
    }

    /// One of a power of two of buckets.
    #[inline(always)]
    pub(super) fn bucket(self, buckets: usize) -> usize {
        (self.0 >> Self::HASH_SHIFT) as usize & (buckets - 1)
    }

    /// The count starts again at 64.
    #[inline(always)]
    pub(super) fn splits(self) -> u64 {
        (self.0 & !Self::HASH) >> Self::SOURCES_BITS
    }

    /// The key of the smaller group whose members all have this `content` at this `place`.
    #[inline(always)]
    pub(super) fn after_split(self, place: usize, content: u64) -> Self {
        let hash = mix(self.0.wrapping_add((place as u64) << Self::HASH_SHIFT), content);
        Self(hash & Self::HASH | self.0.wrapping_add(1 << Self::SOURCES_BITS) & !Self::HASH)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub(super) key: Key,
    pub(super) position: usize,
    pub(super) offsets: Offsets,
}

/// A member as it is stored and sorted.
pub(crate) type Packed = [u64; 4];

impl Member {
    /// An anchor of this `group`, with all its windows. `None` if none of them fits in its extent, or if the anchor
    /// takes no part in groups with these `sources`.
    #[inline(always)]
    pub(super) fn new<S: Symbol>(
        pass: &Pass<S>,
        anchor: u64,
        group: u64,
        sources: Sources,
    ) -> Option<Self> {
        let Pass { text, format, rule, .. } = pass;
        let position = format.position(anchor);
        if sources == Sources::Targets && position >= text.len {
            return None;
        }
        let key = Key(mix(group, 0) & Key::HASH | sources as u64);
        let chosen = match format.ends_run(anchor) {
            true => Offsets::up_to(rule.reach),
            false => format.offsets(anchor).shared_with(Offsets::up_to(rule.slack()))?,
        };
        let extent = text.extent(position).range;
        let least = rule.window.saturating_sub(extent.end - position);
        let offsets = chosen.shared_with(Offsets { least, greatest: position - extent.start })?;
        Some(Self { key, position, offsets })
    }

    #[inline(always)]
    pub(super) fn pack(self) -> Packed {
        [self.key.0, self.position as u64, self.offsets.least as u64, self.offsets.greatest as u64]
    }

    #[inline(always)]
    pub(super) fn unpack(&[key, position, least, greatest]: &Packed) -> Self {
        let offsets = Offsets { least: least as usize, greatest: greatest as usize };
        Self { key: Key(key), position: position as usize, offsets }
    }
}

/// Passes on the positions of every two members that have offsets in common, and those offsets.
#[inline(always)]
pub(super) fn for_each_pair(group: &[Packed], mut visit: impl FnMut(usize, usize, Offsets)) {
    for (index, x) in group.iter().map(Member::unpack).enumerate() {
        for y in group[..index].iter().map(Member::unpack) {
            if let Some(offsets) = x.offsets.shared_with(y.offsets) {
                visit(x.position, y.position, offsets);
            }
        }
    }
}
