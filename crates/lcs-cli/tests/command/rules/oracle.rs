//! Which copies count, and clean cuts, by brute force.

use std::ops::Range;
use unicode_segmentation::UnicodeSegmentation;

/// The pieces of a row.
pub(super) type Row = Vec<String>;

#[derive(Debug, Default)]
pub(super) struct Rules {
    pub(super) window: usize,
    pub(super) is_overlap: bool,
    pub(super) keeps_none: bool,
    pub(super) held_by: usize,
    pub(super) whole_documents: bool,
    pub(super) bridge: usize,
    pub(super) cut_at: Option<&'static str>,
    pub(super) min_remains: usize,
}

impl Rules {
    /// For each piece of each row from `first` on, its stretches in bytes. The rows before are the
    /// reference.
    pub(super) fn stretches(&self, rows: &[Row], first: usize) -> Vec<Vec<Vec<Range<usize>>>> {
        let of_row = |number: usize| {
            let row = &rows[number];
            let found =
                |piece: usize| self.shape(&row[piece], self.found(rows, first, [number, piece]));
            let cuts = Vec::from_iter((0..row.len()).map(found));
            let left =
                String::from_iter(row.iter().zip(&cuts).map(|(text, cuts)| without(text, cuts)));
            let is_cut = cuts.iter().any(|cuts| !cuts.is_empty());
            match is_cut && left.replace(char::is_whitespace, "").len() < self.min_remains {
                true => row.iter().map(|text| whole(text)).collect(),
                false => cuts,
            }
        };
        (first..rows.len()).map(of_row).collect()
    }

    /// Whether what lies `at` one of some `places`, each a row and more, has a copy that counts.
    fn counts(&self, places: &[[usize; 3]], at: [usize; 3], first: usize) -> bool {
        let mut holders = Vec::from_iter(places.iter().map(|place| place[0]));
        holders.dedup();
        let is_copy = |&place: &[usize; 3]| match self {
            Self { is_overlap: true, .. } => place[0] < first,
            Self { keeps_none: true, .. } => place != at,
            _ => place < at,
        };
        holders.len() >= self.held_by && places.iter().any(is_copy)
    }

    fn found(&self, rows: &[Row], first: usize, [number, piece]: [usize; 2]) -> Vec<Range<usize>> {
        let (own, text) = (&rows[number], &rows[number][piece]);
        if self.whole_documents && own.iter().all(|text| text.len() < self.window) {
            let solid =
                |row: &Row| Vec::from_iter(row.iter().filter(|text| !text.is_empty()).cloned());
            let equal = (0..rows.len()).filter(|&other| solid(&rows[other]) == solid(own));
            let places = Vec::from_iter(equal.map(|other| [other, 0, 0]));
            return if self.counts(&places, [number, 0, 0], first) {
                whole(text)
            } else {
                Vec::new()
            };
        }
        let mut found = Vec::new();
        for (start, window) in text.as_bytes().windows(self.window).enumerate() {
            let mut places = Vec::new();
            for (other, row) in rows.iter().enumerate() {
                for (piece, text) in row.iter().enumerate() {
                    let windows = text.as_bytes().windows(self.window).enumerate();
                    places.extend(
                        windows
                            .filter(|&(_, copy)| copy == window)
                            .map(|(at, _)| [other, piece, at]),
                    );
                }
            }
            if self.counts(&places, [number, piece, start], first) {
                found.push(start..start + self.window);
            }
        }
        let trimmed = |cut: Range<usize>| {
            text.ceil_char_boundary(cut.start)..text.floor_char_boundary(cut.end)
        };
        joined(found, 0).into_iter().map(trimmed).filter(|cut| !cut.is_empty()).collect()
    }

    fn shape(&self, text: &str, found: Vec<Range<usize>>) -> Vec<Range<usize>> {
        let bridged = joined(found, self.bridge);
        let Some(unit) = self.cut_at else { return bridged };
        let (mut cuts, all) = (Vec::new(), units(text, unit));
        for stretch in bridged {
            let is_within =
                |unit: &&Range<usize>| stretch.start <= unit.start && unit.end <= stretch.end;
            let mut within = Vec::from_iter(all.iter().filter(is_within));
            while let Some((first, last)) = within.first().zip(within.last()) {
                let cut = first.start..last.end;
                let (left, right) = (without(&text[..cut.start], &cuts), &text[cut.end..]);
                let is_solid = |c: char| !c.is_whitespace();
                let is_one_word = !units(&(left.clone() + right), "word")
                    .iter()
                    .any(|word| word.end == left.len());
                let ends_in_blank = text[cut.clone()].ends_with(char::is_whitespace);
                let touch = left.ends_with(is_solid) && right.starts_with(is_solid);
                if !(touch && (is_one_word || unit == "word" && ends_in_blank)) {
                    cuts.push(cut);
                    break;
                }
                let starts_with_blank = text[cut].starts_with(char::is_whitespace);
                within.remove(if starts_with_blank && !ends_in_blank {
                    0
                } else {
                    within.len() - 1
                });
            }
        }
        cuts
    }
}

fn whole(text: &str) -> Vec<Range<usize>> {
    Vec::from_iter((!text.is_empty()).then_some(0..text.len()))
}

fn joined(ranges: Vec<Range<usize>>, gap: usize) -> Vec<Range<usize>> {
    let mut joined = Vec::<Range<usize>>::new();
    for range in ranges {
        match joined.last_mut() {
            Some(last) if range.start <= last.end + gap => last.end = range.end,
            _ => joined.push(range),
        }
    }
    joined
}

fn units(text: &str, unit: &str) -> Vec<Range<usize>> {
    let parts: Vec<_> = match unit {
        "word" => text.split_word_bounds().collect(),
        "sentence" => text.split_sentence_bounds().collect(),
        _ => text.split_inclusive('\n').collect(),
    };
    let (mut units, mut start, mut end) = (Vec::new(), 0, 0);
    for part in parts {
        end += part.len();
        if unit != "paragraph" || part.trim().is_empty() || end == text.len() {
            units.push(std::mem::replace(&mut start, end)..end);
        }
    }
    units
}

pub(super) fn without(text: &str, cuts: &[Range<usize>]) -> String {
    let is_kept = |at: &usize| !cuts.iter().any(|cut| cut.contains(at));
    text.char_indices().filter(|(at, _)| is_kept(at)).map(|(_, c)| c).collect()
}
