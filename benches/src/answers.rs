//! The right answers to the questions beyond the longest match, read off a suffix array.
//!
//! This shares no code with the searches that it checks, and is written to be plain rather than fast.

use crate::suffix_array::with_arrays;
use anyhow::Result;
use std::{cmp::Reverse, num::NonZeroU16, ops::Range};

/// A question about documents. The number is the minimum length, unless it says otherwise.
#[derive(Clone, Copy, Debug)]
pub enum Question {
    /// The stretches whose windows occur earlier.
    Dedup(usize),
    /// The stretches of the other documents whose windows occur in the first.
    Overlap(usize),
    /// The first two places of the first longest repeat, in a single document.
    Repeat,
    /// The first longest substring that so many documents hold, at its first place in each. The
    /// number is at least 2.
    Common(usize),
    /// The super-maximal matches of the second of two documents with the first.
    Super(usize),
    /// So many passages of the second of two documents, each the longest match in what remains.
    Top(usize),
}

/// A document's number, and a range within it.
pub type Place = (usize, Range<usize>);

/// The answer for the documents that lie end to end in `text`, in the order in which `lcs` gives it.
pub fn answer(
    question: Question,
    text: &[u8],
    ends: &[usize],
    threads: NonZeroU16,
) -> Result<Vec<Place>> {
    with_arrays(text, threads, |suffixes, plcp| {
        let index = Index { suffixes, plcp, ends };
        let ranges = match question {
            Question::Dedup(len) => index.stretches(len, |first, start| first < start),
            Question::Overlap(len) => {
                index.stretches(len, |first, start| first < ends[0] && ends[0] <= start)
            }
            Question::Repeat => index.repeat(),
            Question::Common(count) => index.common(count),
            Question::Super(len) => index.super_maximal(len),
            Question::Top(count) => index.top(count),
        };
        ranges.into_iter().map(|range| index.place(range)).collect()
    })
}

/// No byte is free to separate documents, so suffixes run on into the next, and matches must be cut.
struct Index<'a> {
    suffixes: &'a [i32],
    plcp: &'a [i32],
    ends: &'a [usize],
}

impl Index<'_> {
    fn document(&self, position: usize) -> usize {
        self.ends.partition_point(|&end| end <= position)
    }

    fn place(&self, range: Range<usize>) -> Place {
        let document = self.document(range.start);
        let offset = self.ends[..document].last().unwrap_or(&0);
        (document, range.start - offset..range.end - offset)
    }

    /// For each substring of `len` bytes that occurs more than once, its starts in ascending order.
    fn copies(&self, len: usize) -> impl Iterator<Item = Vec<usize>> {
        let fits = move |&start: &usize| start + len <= self.ends[self.document(start)];
        let groups =
            self.suffixes.chunk_by(move |_, &next| self.plcp[next as usize] as usize >= len);
        groups.filter(|group| group.len() > 1).filter_map(move |group| {
            let mut starts: Vec<_> =
                group.iter().map(|&start| start as usize).filter(fits).collect();
            starts.sort_unstable();
            (starts.len() > 1).then_some(starts)
        })
    }

    /// Merges the windows that `counts` accepts, given the start of their first copy and their own.
    fn stretches(&self, len: usize, counts: impl Fn(usize, usize) -> bool) -> Vec<Range<usize>> {
        let mut marked = vec![false; self.suffixes.len()];
        for starts in self.copies(len) {
            starts.iter().for_each(|&start| marked[start] = counts(starts[0], start));
        }
        let mut stretches: Vec<Range<usize>> = Vec::new();
        for start in (0..marked.len()).filter(|&start| marked[start]) {
            match stretches.last_mut() {
                Some(last) if start <= last.end && self.ends.binary_search(&start).is_err() => {
                    last.end = start + len;
                }
                _ => stretches.push(start..start + len),
            }
        }
        stretches
    }

    fn repeat(&self) -> Vec<Range<usize>> {
        let len = self.plcp.iter().max().map_or(0, |&len| len as usize);
        let first = self.copies(len).min().filter(|_| len > 0).unwrap_or_default();
        first.into_iter().take(2).map(|start| start..start + len).collect()
    }

    fn common(&self, count: usize) -> Vec<Range<usize>> {
        let holders = |mut starts: Vec<usize>| {
            starts.dedup_by_key(|start| self.document(*start));
            (starts.len() >= count).then_some(starts)
        };
        let (mut len, mut first) = (0, Vec::new());
        let mut too_long = self.plcp.iter().max().map_or(0, |&len| len as usize) + 1;
        while too_long - len > 1 {
            let middle = len.midpoint(too_long);
            match self.copies(middle).filter_map(holders).min() {
                Some(starts) => (len, first) = (middle, starts),
                None => too_long = middle,
            }
        }
        first.into_iter().map(|start| start..start + len).collect()
    }

    /// For each position of the second document, the length of the longest match with the first that
    /// starts there. For each of the first, 0.
    fn match_lengths(&self) -> Vec<i32> {
        let (split, mut lengths) = (self.ends[0] as i32, vec![0; self.suffixes.len()]);
        // `carried` is the longest prefix that a suffix shares with one already passed, within the
        // first document.
        let mut visit = |carried: i32, suffix: i32| {
            if suffix >= split {
                lengths[suffix as usize] = carried.max(lengths[suffix as usize]);
            }
            carried.max(split - suffix)
        };
        let lcp = |suffix: i32| self.plcp[suffix as usize];
        self.suffixes.iter().fold(0, |carried, &suffix| visit(lcp(suffix).min(carried), suffix));
        self.suffixes.iter().rfold(0, |carried, &suffix| visit(carried, suffix).min(lcp(suffix)));
        lengths
    }

    fn super_maximal(&self, len: usize) -> Vec<Range<usize>> {
        let (mut matches, mut reach) = (Vec::new(), 0);
        for (start, length) in self.match_lengths().into_iter().enumerate() {
            let range = start..start + length as usize;
            if range.len() >= len && range.end > reach {
                reach = range.end;
                matches.push(range);
            }
        }
        matches
    }

    fn top(&self, count: usize) -> Vec<Range<usize>> {
        let mut lengths = self.match_lengths();
        let take_longest = || {
            let (start, &len) = lengths.iter().enumerate().min_by_key(|&(_, &len)| Reverse(len))?;
            let passage = start..start + len as usize;
            lengths[passage.clone()].fill(0);
            for (length, room) in lengths[..start].iter_mut().rev().zip(1..len) {
                *length = room.min(*length);
            }
            (len > 0).then_some(passage)
        };
        std::iter::from_fn(take_longest).take(count).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use test_strings::{Rng, any_pair};

    /// Compares an answer with what `define` gives, for random documents and a number from 1 to 6.
    fn check(
        count: usize,
        question: fn(usize) -> Question,
        define: impl Fn(&[Vec<u8>], usize) -> Vec<Place>,
    ) {
        for seed in 0..150 {
            let rng = &mut Rng::new(seed);
            let (a, b) = any_pair(rng, 24);
            let third = [&b[b.len() / 2..], &a[..a.len() / 2]].concat();
            let (documents, number) = (&[a, b, third][..count], 1 + rng.below(6));
            let ends: Vec<_> = (1..=count).map(|count| documents[..count].concat().len()).collect();
            let found = answer(question(number), &documents.concat(), &ends, NonZeroU16::MIN);
            assert_eq!(found.unwrap(), define(documents, number), "seed {seed}");
        }
    }

    /// Every place of `len` bytes, in order, with its bytes.
    fn windows(documents: &[Vec<u8>], len: usize) -> impl Iterator<Item = (Place, &[u8])> {
        documents.iter().enumerate().flat_map(move |(document, text)| {
            let windows = text.windows(len).enumerate();
            windows.map(move |(start, bytes)| ((document, start..start + len), bytes))
        })
    }

    /// Every place, longest first and then in order.
    fn substrings(documents: &[Vec<u8>]) -> impl Iterator<Item = (Place, &[u8])> {
        let longest = documents.iter().map(Vec::len).max().unwrap();
        (1..=longest).rev().flat_map(|len| windows(documents, len))
    }

    fn places(documents: &[Vec<u8>], wanted: &[u8]) -> Vec<Place> {
        let equal = windows(documents, wanted.len()).filter(|&(_, bytes)| bytes == wanted);
        equal.map(|(place, _)| place).collect()
    }

    /// The stretches of the windows that `counts` accepts, given their first copy and themselves.
    fn stretches(
        documents: &[Vec<u8>],
        len: usize,
        counts: fn(&Place, &Place) -> bool,
    ) -> Vec<Place> {
        let mut merged: Vec<Place> = Vec::new();
        for (place, bytes) in windows(documents, len) {
            match merged.last_mut() {
                _ if !counts(&places(documents, bytes)[0], &place) => {}
                Some(last) if last.0 == place.0 && last.1.end >= place.1.start => {
                    last.1.end = place.1.end
                }
                _ => merged.push(place),
            }
        }
        merged
    }

    /// The matches of the second document with the first, longest first, less those that `conflict`
    /// with one already taken.
    fn greedy(
        documents: &[Vec<u8>],
        conflict: fn(&Range<usize>, &Range<usize>) -> bool,
    ) -> Vec<Place> {
        let mut taken: Vec<Place> = Vec::new();
        for ((_, range), bytes) in substrings(&documents[1..]) {
            let is_free = !taken.iter().any(|(_, other)| conflict(other, &range));
            if is_free && !places(&documents[..1], bytes).is_empty() {
                taken.push((1, range));
            }
        }
        taken
    }

    #[test]
    fn stretches_meet_their_definition() {
        check(3, Question::Dedup, |documents, len| {
            stretches(documents, len, |first, own| first != own)
        });
        check(3, Question::Overlap, |documents, len| {
            stretches(documents, len, |first, own| first.0 == 0 && own.0 > 0)
        });
    }

    #[test]
    fn the_longest_meet_their_definition() {
        let repeat = |documents: &[Vec<u8>], _| {
            let two = |(_, bytes)| Some(places(documents, bytes).get(..2)?.to_vec());
            substrings(documents).find_map(two).unwrap_or_default()
        };
        check(1, |_| Question::Repeat, repeat);
        let common = |documents: &[Vec<u8>], number: usize| {
            let holders = |(_, bytes)| {
                let mut places = places(documents, bytes);
                places.dedup_by_key(|place| place.0);
                (places.len() >= 2 + number % 2).then_some(places)
            };
            substrings(documents).find_map(holders).unwrap_or_default()
        };
        check(3, |number| Question::Common(2 + number % 2), common);
    }

    #[test]
    fn matches_meet_their_definition() {
        check(2, Question::Super, |documents, len| {
            let mut all = greedy(documents, |x, y| x.start <= y.start && y.end <= x.end);
            all.retain(|(_, range)| range.len() >= len);
            all.sort_by_key(|(_, range)| range.start);
            all
        });
        check(2, Question::Top, |documents, count| {
            let all = greedy(documents, |x, y| x.start < y.end && y.start < x.end);
            all.into_iter().take(count).collect()
        });
    }
}
