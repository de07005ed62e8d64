//! A shortcut in [carrying](crate::carry) for text that has many copies.
//!
//! Each anchor takes a *fingerprint* of the text around it. If an earlier anchor has the same, settling
//! *presumes* that the two texts are equal, and drops the later anchor as the table of
//! [recent](super::recent) anchors would. So c copies are carried as one group member and c − 1 links.
//!
//! Confirming checks each presumption on the text. If one is false, the pass is made again without
//! fingerprints. They have over 40 bits, and only meet those of the same gram, so that is rare.

use lcs_runtime::spill::Dealer;

use super::AnchorFormat;
use crate::Symbol;
use crate::round::Pass;
use crate::text::{GramHasher, Widths};

/// The low bits of a wide anchor's first word that hold a part of its fingerprint. The rest of that
/// takes the place of the hash in the second word.
pub(crate) const FINGERPRINT_BITS: u32 = 24;
const FINGERPRINT: u64 = !(u64::MAX << FINGERPRINT_BITS);
/// This crate's own tests need fingerprints that collide.
const USED_BITS: u64 = if cfg!(test) { 6 } else { u64::MAX };

impl<S: Symbol> Pass<'_, S> {
    /// The text that a fingerprint covers: all windows that hold the gram, and enough on the left
    /// that none of those decides a source.
    pub(crate) fn fingerprinted(&self) -> Widths {
        Widths { left: self.rule.slack() + 1 + self.text.most_skipped(), right: self.rule.window }
    }
}

/// Deals `anchors` in their wide form, and returns their number. They lie in `symbols`, whose position
/// is `start`. One that is too near an end of those gets 0, which stands for no fingerprint.
#[inline(never)]
pub(super) fn deal<S: Symbol>(
    pass: &Pass<S>,
    (symbols, start): (&[S], usize),
    anchors: &[u64],
    hashes: &[u64],
    dealer: &mut Dealer<1>,
) -> u64 {
    let Widths { left, right } = pass.fingerprinted();
    let hasher = GramHasher::new(left + right, !pass.rule.seed);
    for (&anchor, &hash) in anchors.iter().zip(hashes) {
        let index = pass.format.position(anchor) - start;
        let is_whole = left <= index && index + right <= symbols.len();
        let print = if is_whole { hasher.hash(symbols, index - left) & USED_BITS | 1 } else { 0 };
        let words =
            [hash & !FINGERPRINT | print & FINGERPRINT, pass.format.with_hash(anchor, print)];
        let bucket = hash as usize & (pass.store.buckets - 1);
        dealer.extend(words.into_iter().map(|word| (bucket, [word])));
    }
    anchors.len() as u64
}

/// Takes records that are sorted by their hashes. Passes to `presume` each anchor that has the
/// fingerprint of an earlier one, with the earliest, and whether it is the first to follow that.
/// Those that `presume` refuses stay. Moves what stays to the front, and returns its number.
pub(crate) fn drop_copies(
    format: AnchorFormat,
    records: &mut [[u64; 2]],
    mut presume: impl FnMut(usize, usize, bool) -> bool,
) -> usize {
    let print = |[first, second]: [u64; 2]| (first, second >> format.hash_shift);
    for group in records.chunk_by_mut(|[x, _], [y, _]| (x ^ y) >> FINGERPRINT_BITS == 0) {
        group.sort_unstable_by_key(|&record| (print(record), format.position(record[1])));
    }
    let (mut kept, mut earliest, mut copies) = (0, [0; 2], 0);
    for index in 0..records.len() {
        let record @ [first, second] = records[index];
        if first & FINGERPRINT == 0 || print(record) != print(earliest) {
            (earliest, copies) = (record, 0);
        } else if presume(format.position(second), format.position(earliest[1]), copies == 0) {
            copies += 1;
            continue;
        }
        (records[kept], kept) = ([first & !FINGERPRINT, second], kept + 1);
    }
    kept
}

#[test]
fn fingerprints_that_collide_change_no_stretch() {
    use std::ops::ControlFlow;
    use std::sync::Mutex;

    use test_strings::{Rng, mutated, periodic, random};

    use crate::{Copies, Documents, Finder, Settings};

    struct InMemory(Mutex<Vec<u8>>);
    impl lcs_runtime::spill::Scratch for InMemory {
        fn write_at(&self, offset: u64, bytes: &[u8]) -> std::io::Result<()> {
            self.0.lock().unwrap()[offset as usize..][..bytes.len()].copy_from_slice(bytes);
            Ok(())
        }
        fn read_at(&self, offset: u64, buffer: &mut [u8]) -> std::io::Result<()> {
            buffer.copy_from_slice(&self.0.lock().unwrap()[offset as usize..][..buffer.len()]);
            Ok(())
        }
    }

    let scratch = InMemory(Mutex::new(vec![0; 1 << 22]));
    for seed in 0..20 {
        let rng = &mut Rng::new(seed);
        let copies = periodic(&random(rng, 150, 4), 4000);
        let text = mutated(rng, copies, 100, 4);
        let (none, documents) = (Documents::new(), [&text[..]].into_iter().collect());
        let [in_place, carried] = [usize::MAX, 0].map(|cache| {
            let settings =
                Settings { cache, min_length: 40, scratch: Some(&scratch), ..Settings::default() };
            let (finder, mut found) = (Finder::new(settings, &none, &documents), Vec::new());
            let copies = [Copies::Earlier, Copies::Elsewhere][seed as usize % 2];
            let mut push = |stretch| {
                found.push(stretch);
                ControlFlow::Continue(())
            };
            finder.stretches(copies, &mut push).unwrap();
            (found, finder.totals().extra_passes)
        });
        assert_eq!(carried, (in_place.0, 1), "seed {seed}");
    }
}
