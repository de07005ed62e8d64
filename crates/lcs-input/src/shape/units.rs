//! Shrinks a stretch to the whole words, sentences, lines or paragraphs within it.
//!
//! Words and sentences are those of Unicode's annex 29. Only the two ends of a stretch matter, so its
//! rules are asked about one place at a time, and see [`CONTEXT`] bytes on each side of it.

use std::ops::Range;

use lcs_formats::CutAt;
use lcs_formats::internal::begins_char;
use unicode_normalization::char::is_combining_mark;
use unicode_segmentation::UnicodeSegmentation;

use crate::{Region, Side};

const CONTEXT: usize = 128;

/// How far behind and ahead of a place the nearest boundary may lie. Both are 0 at a boundary.
type Distances = [usize; 2];

fn boundary_if(is_boundary: bool) -> Distances {
    [usize::from(!is_boundary); 2]
}

#[derive(Debug)]
pub(super) struct Shrinker {
    unit: CutAt,
    /// The last stretch, and the byte of its document at which it ends.
    last: Option<(Region, usize)>,
    /// The end of what its document keeps before that stretch.
    kept: Vec<u8>,
}

impl Shrinker {
    pub(super) fn new(unit: CutAt) -> Self {
        Self { unit, last: None, kept: Vec::new() }
    }

    /// Stretches must come in order. Returns `None` if a mapped file was overwritten.
    pub(super) fn shrink(&mut self, side: &Side, mut region: Region) -> Option<Region> {
        let part = side.part_of(region);
        // A stretch of words would never hold the full stop or the line end after its last one.
        if part.scheme.has_words() && self.unit != CutAt::Word {
            region = region.with(part.with_separators(region.document, region.range()));
        }
        let (document, bytes) =
            (part.bytes_of(side.around(region).range()), part.bytes_of(region.range()));
        let (first, text) = (document.start, part.content.bytes().get(document)?);
        let bytes = bytes.start.checked_sub(first)?..bytes.end.checked_sub(first)?;
        let kept_from = match self.last {
            Some((last, end)) if last.shares_document(region) => end,
            _ => {
                self.kept.clear();
                0
            }
        };
        text.get(kept_from..bytes.start).and(text.get(bytes.clone()))?;
        let mut cut = self.whole_units(text, bytes);
        while !cut.is_empty() {
            let earlier = self.kept.len();
            self.kept.extend(tail(&text[kept_from..cut.start]));
            if !self.glues(text, &cut) {
                self.kept.drain(..self.kept.len().saturating_sub(CONTEXT));
                self.last = Some((region, cut.end));
                break;
            }
            self.kept.truncate(earlier);
            // It gives back one unit, and white space if it can.
            let leads_with_blank =
                is_blank(first_char(&text[cut.start..])) && !is_blank(last_char(&text[..cut.end]));
            let less =
                if leads_with_blank { cut.start + 1..cut.end } else { cut.start..cut.end - 1 };
            cut = self.whole_units(text, less);
        }
        Some(region.with(part.position_of(first + cut.start)..part.position_of(first + cut.end)))
    }

    fn whole_units(&self, text: &[u8], Range { mut start, mut end }: Range<usize>) -> Range<usize> {
        let distances = |at: usize| match (text.split_at(at), self.unit) {
            (([], _) | (_, []), _) => boundary_if(true),
            ((left, right), CutAt::Word) => to_word_end(left, right),
            ((left, right), CutAt::Sentence) => to_sentence_end(left, right),
            ((left, right), CutAt::Line) => boundary_if(ends_line(left, right)),
            ((left, right), _) => boundary_if(ends_line(left, right) && ends_paragraph(left)),
        };
        while start < end
            && let [_, ahead @ (1..)] = distances(start)
        {
            start = end.min(start + ahead);
        }
        while start < end
            && let [behind @ (1..), _] = distances(end)
        {
            end = start.max(end.saturating_sub(behind));
        }
        start..end
    }

    /// Whether the `cut` would make one word of what is [kept](Self::kept) and what follows, or take
    /// the only white space before a word.
    fn glues(&self, text: &[u8], cut: &Range<usize>) -> bool {
        let (left, right) = (&self.kept[..], &text[cut.end..]);
        if left.is_empty()
            || right.is_empty()
            || is_blank(last_char(left))
            || is_blank(first_char(right))
        {
            return false;
        }
        self.unit == CutAt::Word && is_blank(last_char(&text[..cut.end]))
            || to_word_end(left, right) != boundary_if(true)
    }
}

fn tail(text: &[u8]) -> &[u8] {
    &text[text.len().saturating_sub(CONTEXT)..]
}

fn is_blank(c: Option<char>) -> bool {
    c.is_some_and(char::is_whitespace)
}

/// The valid UTF-8 among the first `most` bytes of `text`.
fn valid_start(text: &[u8], most: usize) -> &str {
    text[..text.len().min(most)].utf8_chunks().next().map_or("", |chunk| chunk.valid())
}

fn valid_end(text: &[u8]) -> &str {
    let last = text.utf8_chunks().last().filter(|chunk| chunk.invalid().is_empty());
    last.map_or("", |chunk| chunk.valid())
}

#[inline]
pub(super) fn first_char(text: &[u8]) -> Option<char> {
    match *text.first()? {
        byte @ ..0x80 => Some(byte.into()),
        _ => valid_start(text, 4).chars().next(),
    }
}

#[inline]
fn last_char(text: &[u8]) -> Option<char> {
    match *text.last()? {
        byte @ ..0x80 => Some(byte.into()),
        _ => valid_end(&text[text.len().saturating_sub(4)..]).chars().next_back(),
    }
}

/// For the place between `left` and `right`. `starts` passes on where each unit of a text starts.
fn by_rules(
    left: &[u8],
    right: &[u8],
    starts: fn(&str, &mut dyn FnMut(usize) -> bool),
) -> Distances {
    let left = valid_end(left);
    let joined = [left, valid_start(right, CONTEXT)].concat();
    let (mut previous, mut next) = (0, joined.len());
    starts(&joined, &mut |start| {
        *if start < left.len() { &mut previous } else { &mut next } = start;
        start < left.len()
    });
    match next - left.len() {
        0 => boundary_if(true),
        // Further back, the rules have seen too little of what came before.
        ahead => [(left.len() - previous).min(CONTEXT / 2), ahead],
    }
}

/// Neither side is empty.
fn to_word_end(left: &[u8], right: &[u8]) -> Distances {
    let pair @ [before, after] = [left[left.len() - 1], right[0]];
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    // In ASCII, only these signs depend on what lies beyond their neighbours.
    if pair.is_ascii() && !pair.iter().any(|byte| b".,:;'".contains(byte)) {
        return boundary_if(!(pair.iter().all(is_plain) || matches!(&pair, b"  " | b"\r\n")));
    } else if !begins_char(after) {
        return boundary_if(before.is_ascii());
    }
    // No rule looks past a space.
    let left = tail(left);
    let from = left.iter().rposition(u8::is_ascii_whitespace).unwrap_or(0);
    let to = right.iter().take(CONTEXT).position(u8::is_ascii_whitespace);
    by_rules(&left[from..], &right[..to.map_or(right.len(), |to| to + 1)], |text, goes_on| {
        text.split_word_bound_indices().all(|(start, _)| goes_on(start));
    })
}

/// Neither side is empty.
fn to_sentence_end(left: &[u8], right: &[u8]) -> Distances {
    if left.ends_with(b"\n") || !begins_char(right[0]) {
        return boundary_if(left.ends_with(b"\n"));
    }
    // No rule looks past the last letter or digit, and some sign after that must end the sentence.
    let (left, mut may_end) = (tail(left), false);
    let mut from = left.len();
    while let Some(c) = last_char(&left[..from]) {
        from -= c.len_utf8();
        let is_mark = !c.is_ascii() && is_combining_mark(c);
        if c == '\n' || c.is_alphanumeric() && !is_mark {
            break;
        }
        may_end |= matches!(c, '.' | '!' | '?' | '\r') || !c.is_ascii() && !is_mark;
    }
    if !may_end {
        let is_plain = |byte: &&u8| matches!(byte, b' '..=b'~' | b'\t') && !b".!?".contains(byte);
        let ahead = right.iter().take(CONTEXT).take_while(is_plain).count();
        return [(left.len() - from).saturating_sub(1).clamp(1, CONTEXT / 2), ahead + 1];
    }
    by_rules(&left[from..], right, |text, goes_on| {
        text.split_sentence_bound_indices().all(|(start, _)| goes_on(start));
    })
}

fn ends_line(left: &[u8], right: &[u8]) -> bool {
    left.ends_with(b"\n") || left.ends_with(b"\r") && !right.starts_with(b"\n")
}

/// Whether the line that ends `text` holds only white space.
fn ends_paragraph(text: &[u8]) -> bool {
    let line = text.strip_suffix(b"\n").unwrap_or(text);
    let mut line = line.strip_suffix(b"\r").unwrap_or(line);
    let is_line_end = |c| matches!(c, '\n' | '\r');
    while let Some(blank) = last_char(line).filter(|&c| c.is_whitespace() && !is_line_end(c)) {
        line = &line[..line.len() - blank.len_utf8()];
    }
    line.is_empty() || last_char(line).is_some_and(is_line_end)
}
