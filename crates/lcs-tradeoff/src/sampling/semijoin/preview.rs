//! Tries the semi-join on small parts of the texts, to learn whether it will pay.
//!
//! It fills a set of grams from some parts of one text. The set *knows* a window, a substring of
//! the length needed, if it holds all of that window's grams. A semi-join pays if two things hold:
//!
//! - The set knows many windows from other parts of the same text. Then that text has few distinct
//!   grams, and they will fit the filter.
//! - It knows far fewer windows of the other text. Then few candidates will be left to confirm.
//!
//! Each text is tried in the first role, with several gram lengths. A wrong verdict costs only
//! time.

use std::ops::Range;

use lcs_runtime::Step;

use super::confirm::confirm;
use super::gram_set::GramSet;
use crate::Symbol;
use crate::job::Job;
use crate::order::Order;
use crate::regions::{Chunk, Regions};

const PARTS: usize = 8;
const PART_LEN: Range<usize> = 128..4096;
/// The parts that fill the set take at most one in this many symbols of a text.
const SHARE: usize = 16;
/// The gram lengths to try, in sixteenths of the length needed.
const SIXTEENTHS: [usize; 6] = [1, 2, 4, 8, 12, 16];
/// A text repeats itself if its set knows at least one in this many of its other windows.
const OWN_SHARE: f64 = 8.0;
/// A set has stopped learning if the second half of its parts adds little to what it holds of the
/// other text's grams. The limit is this share of all those grams, or [`MOST_LEARNT_SHARE`] of
/// those that the set holds if that is more.
const MOST_LEARNT: f64 = 1.0 / 512.0;
const MOST_LEARNT_SHARE: f64 = 1.0 / 16.0;
/// If at most this share of a text's grams is new to the set, the full set will fit the cache.
const FEW_NEW_GRAMS: f64 = 1.0 / 32.0;

/// How hard to look, which depends on what the search would cost without a semi-join.
#[derive(Clone, Copy)]
pub(in crate::sampling) struct Effort {
    /// The parts that fill the set take one in this many symbols of a text, or more if the best
    /// match is long.
    share: usize,
    /// The other text's windows must be known this many times less often than a text's own.
    contrast: f64,
}

impl Effort {
    /// A failed semi-join would cost more than the next round, so only a clear case will do.
    pub(in crate::sampling) const LOW: Self = Self { share: 128, contrast: 1024.0 };
    pub(in crate::sampling) const HIGH: Self = Self { share: SHARE, contrast: 64.0 };
}

#[derive(Clone, Copy)]
pub(super) struct Choice {
    /// The order that puts first the text whose grams go into the set.
    pub(super) order: Order,
    pub(super) gram_len: usize,
    /// A generous estimate of the distinct grams.
    pub(super) grams: usize,
    /// The share of the other text's windows that the set knew.
    survivors: f64,
}

/// Evenly spaced parts of a text: some to fill a set, and shorter ones between those to test it.
struct Parts<'a, S> {
    text: &'a [S],
    total_len: usize,
    filling: [Range<usize>; PARTS],
    testing: [Range<usize>; PARTS],
}

impl<'a, S: Symbol> Parts<'a, S> {
    fn of(regions: Regions<'a, S>, share: usize, needed: usize) -> Option<Self> {
        let (total_len, mut cursor) = (regions.len(), regions.cursor());
        let spacing = total_len / PARTS;
        let len = (spacing / share).max(needed.saturating_mul(16)).min(spacing / SHARE);
        let len = len.clamp(PART_LEN.start, PART_LEN.end);
        if spacing < 2 * len {
            return None;
        }
        let mut part_at = |offset: usize, len: usize| {
            while cursor.passed < offset {
                cursor.next(offset - cursor.passed)?;
            }
            Some(cursor.next(len)?.within)
        };
        let (mut filling, mut testing) = ([const { 0..0 }; PARTS], [const { 0..0 }; PARTS]);
        for index in 0..PARTS {
            filling[index] = part_at(index * spacing, len)?;
            testing[index] = part_at(index * spacing + spacing / 2, len / 2)?;
        }
        Some(Self { text: regions.text, total_len, filling, testing })
    }

    /// The longest window that the parts have many of.
    fn longest_window(&self) -> usize {
        self.testing.iter().map(Range::len).sum::<usize>() / PARTS / 2
    }

    /// The share of the grams in the testing parts that the set holds.
    fn known_grams(&self, grams: &GramSet) -> f64 {
        let parts = self.testing.iter().map(|part| &self.text[part.clone()]);
        let total: usize =
            parts.clone().map(|part| part.windows(grams.hasher.gram_len).len()).sum();
        parts.map(|part| grams.count_known(part)).sum::<usize>() as f64 / total.max(1) as f64
    }

    /// The share of the windows of `len` symbols in `parts` that hold only grams of the set.
    fn known_windows(&self, parts: &[Range<usize>], grams: &GramSet, len: usize) -> f64 {
        let mut known = 0;
        for part in parts {
            let part = Chunk { region: part.clone(), within: part.clone() };
            let count = |range: Range<usize>| known += range.len() - len + 1;
            grams.for_each_known_range(self.text, &part, len, count);
        }
        let windows = parts.iter().map(|part| (part.len() + 1).saturating_sub(len));
        known as f64 / windows.sum::<usize>().max(1) as f64
    }
}

/// Chooses the roles and the gram length for a semi-join, or `None` if it would not pay.
///
/// It first matches a few parts against each other. Where all grams are frequent, sampling finds
/// little, so the best match may be far too short to judge by.
pub(super) fn choose<S: Symbol>(
    job: &mut Job<S>,
    regions: [Regions<S>; 2],
    effort: Effort,
) -> Step<Option<Choice>> {
    let parts = |side: usize| Parts::of(regions[side], effort.share, job.needed());
    let (Some(a), Some(b)) = (parts(0), parts(1)) else {
        return Ok(None);
    };
    let longest_window = a.longest_window().min(b.longest_window());
    if job.needed() <= longest_window {
        let scanned = Regions::new(a.text, &a.filling);
        confirm(job, Order::AsGiven, scanned, &b.testing[..PARTS / 2], 8 * scanned.len())?;
    }
    if job.needed() > longest_window {
        return Ok(None);
    }
    let choices = [
        choose_length(job, &a, &b, Order::AsGiven, effort)?,
        choose_length(job, &b, &a, Order::Swapped, effort)?,
    ];
    let cost = |choice: &Choice| (choice.survivors.to_bits(), choice.grams);
    Ok(choices.into_iter().flatten().min_by_key(cost))
}

/// The best gram length for a set of `own`, if any will do. Longer grams tell the texts apart
/// better, but there are more distinct ones.
fn choose_length<S: Symbol>(
    job: &Job<S>,
    own: &Parts<S>,
    other: &Parts<S>,
    order: Order,
    effort: Effort,
) -> Step<Option<Choice>> {
    let (needed, filling) = (job.needed(), Regions::new(own.text, &own.filling));
    let mut chosen: Option<Choice> = None;
    for sixteenths in SIXTEENTHS {
        let gram_len = (needed * sixteenths).div_ceil(16);
        let (mut grams, _charge) = GramSet::new(job.ledger, 4 * filling.len(), gram_len, job.seed)?;
        grams.fill(job, &mut filling.cursor())?;
        let own_share = own.known_windows(&own.testing, &grams, needed);
        if own_share * OWN_SHARE < 1.0 {
            break;
        }
        // One part is enough to see that the texts are alike.
        if other.known_windows(&other.testing[PARTS / 2..][..1], &grams, needed) > own_share / 2.0 {
            continue;
        }
        let survivors = other.known_windows(&other.filling, &grams, needed);
        let new = 1.0 - own.known_grams(&grams);
        let is_better = chosen.is_none_or(|shorter| {
            survivors < shorter.survivors || (survivors == shorter.survivors && new < FEW_NEW_GRAMS)
        });
        if !is_better || survivors * effort.contrast > own_share {
            continue;
        }
        // If the second half of the parts still added many of the other text's grams, then the
        // whole text would add the rest, and the contrast seen here would vanish.
        let known = other.known_grams(&grams);
        grams.fill(job, &mut Regions::new(own.text, &own.filling[..PARTS / 2]).cursor())?;
        let learnt = known - other.known_grams(&grams);
        if learnt <= MOST_LEARNT.max(known * MOST_LEARNT_SHARE) {
            let grams = 4 * filling.len() + (new * own.total_len as f64) as usize;
            chosen = Some(Choice { order, gram_len, grams, survivors });
        }
    }
    Ok(chosen)
}
