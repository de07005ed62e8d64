//! Cleans objects. Every byte outside the stretches stays as it was, escapes included.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::mem;
use std::ops::Range;

use lcs_store::{Error, Message, Result, Spool};

use super::object::Object;
use super::read::Reader;
use super::scan;
use crate::edits::{ANNOTATION, Cleaning, Key, RowCuts, Stretches};
use crate::in_step;
use crate::rows::{Row, Stop};
use crate::syntax::File;

/// How many rows tell whether lists run in step.
const TELLING_ROWS: usize = 100;

/// The warning if tokens are cut, and the first `objects` of `file` have other lists of their lengths.
pub(super) fn check<'a>(
    file: &File,
    cleaning: Cleaning,
    objects: impl Iterator<Item = Object<'a>>,
) -> Option<Message> {
    let mut lengths = BTreeMap::<&[u8], [usize; TELLING_ROWS]>::new();
    for (row, object) in objects.take(TELLING_ROWS).enumerate() {
        let _ = object.scanner(object.first()).members(|key, value| {
            let len = object.scanner(value.start).items().map_while(Result::ok).count();
            if len > 0 && (row == 0 && lengths.len() < TELLING_ROWS || lengths.contains_key(key)) {
                lengths.entry(key).or_insert([0; _])[row] = len;
            }
        });
    }
    file.fields().paths().filter(|_| cleaning == Cleaning::Cut).find_map(|path| {
        let ours = lengths.remove(path.as_bytes())?;
        let others = lengths.iter().filter(|(_, theirs)| in_step::run_in_step(&ours, *theirs));
        in_step::out_of_step(path, &Vec::from_iter(others.map(|(key, _)| key.to_vec())))
    })
}

pub(super) struct Writer<'a> {
    file: &'a File<'a>,
    cleaning: Cleaning,
    reader: Reader<'a>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(file: &'a File, cleaning: Cleaning) -> Self {
        Self { file, cleaning, reader: Reader::new(file.fields()) }
    }

    pub(super) fn write(
        &mut self,
        object: &Object,
        cuts: RowCuts,
        out: &mut dyn Write,
    ) -> Result<()> {
        if self.cleaning == Cleaning::Annotate && !self.was_skipped(object) {
            return self.annotate(object, cuts, out).map_err(Error::write);
        }
        let mut kept_from = 0;
        if !cuts.is_empty() {
            for &[start, end] in
                self.removed(object, cuts)?.finish_sorted::<[usize; 2]>()?.items::<[usize; 2]>()
            {
                out.write_all(&object.bytes[kept_from..start]).map_err(Error::write)?;
                kept_from = end;
            }
        }
        out.write_all(&object.bytes[kept_from..]).map_err(Error::write)
    }

    fn was_skipped(&mut self, object: &Object) -> bool {
        self.file.settings.skip_bad_rows
            && self.reader.fill(object, &mut Row::trial(self.file.scheme)).is_err()
    }

    /// The start and end of each run of bytes that must go. The fields may have any order in the object.
    fn removed(&mut self, object: &Object, cuts: RowCuts) -> Result<Spool> {
        let mut removed = Spool::new(self.file.settings);
        let found = self.reader.finder.pieces(object, &mut |piece, value| {
            let remove =
                if object.bytes[value.start] == b'"' { remove_text } else { remove_tokens };
            Ok(remove(object, value, cuts.of(piece), &mut removed)?)
        });
        match found {
            Ok(_) => Ok(removed),
            Err(Stop::Failed(error)) => Err(error),
            Err(Stop::Bad(_)) => Err(Error::changed()),
        }
    }

    /// Writes the `cuts` as the last field, or in place of an earlier annotation.
    fn annotate(&self, object: &Object, cuts: RowCuts, out: &mut dyn Write) -> io::Result<()> {
        let (old, fields) = (object.value_at(ANNOTATION).ok().flatten(), self.file.fields());
        let mut brace = object.bytes.trim_ascii_end().len().saturating_sub(1);
        // In indented JSON, the brace keeps its own line.
        let members = object.bytes[..brace].trim_ascii_end().len();
        if object.bytes[members..brace].contains(&b'\n') {
            brace = members;
        }
        let place = old.clone().unwrap_or(brace..brace);
        out.write_all(&object.bytes[..place.start])?;
        if old.is_none() {
            write!(out, ", \"{ANNOTATION}\": ")?;
        }
        cuts.write_json(fields, Key::all(fields, !self.file.scheme.is_utf8()), out)?;
        out.write_all(&object.bytes[place.end..])
    }
}

fn remove_text(
    object: &Object,
    string: Range<usize>,
    stretches: Stretches,
    removed: &mut Spool,
) -> Result<()> {
    let (mut at, mut decoded) = (string.start + 1, 0);
    let mut advance = |to: usize| {
        at += scan::raw_len(&object.bytes[at..string.end - 1], to - mem::replace(&mut decoded, to));
        at
    };
    stretches.ranges().try_for_each(|cut| removed.push([advance(cut.start), advance(cut.end)]))
}

/// A token goes with the comma before it. Only the first one that stays must lose that comma too.
fn remove_tokens(
    object: &Object,
    list: Range<usize>,
    stretches: Stretches,
    removed: &mut Spool,
) -> Result<()> {
    let (mut cuts, mut scanner) = (stretches.ranges().peekable(), object.scanner(list.start));
    let (mut previous_end, mut any_stays) = (None, false);
    for (index, item) in scanner.items().map_while(Result::ok).enumerate() {
        while cuts.next_if(|cut| cut.end <= index).is_some() {}
        let start = previous_end.replace(item.end).unwrap_or(item.start);
        if cuts.peek().is_some_and(|cut| cut.contains(&index)) {
            removed.push([start, item.end])?;
        } else if !mem::replace(&mut any_stays, true) {
            removed.push([start, item.start])?;
        }
    }
    Ok(())
}
