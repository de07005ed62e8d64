//! One row of JSON, and the values that the fields name within it.

use std::ops::Range;

use lcs_store::{escape, message};

use super::scan::{self, Fault, Scanner};
use crate::fields::{EACH, Fields, PieceId, quoted};
use crate::rows::{Complaint, Place, Stop};
use crate::setting::FIELDS;
use crate::text::Charset;

/// What may be wrong with an object.
#[derive(Clone, Copy)]
pub(super) enum Flaw {
    Syntax(Fault),
    NoField,
    NoId,
    /// The field with this index leads to something other than this.
    IsNot(u32, &'static str),
}

impl From<Fault> for Stop<Flaw> {
    fn from(fault: Fault) -> Self {
        Self::own(Flaw::Syntax(fault))
    }
}

/// Takes the place of each piece.
pub(super) type Visit<'a> = &'a mut dyn FnMut(PieceId, Range<usize>) -> Result<(), Stop<Flaw>>;

/// The place of a value, and the rest of a path from there. That is empty, or begins with a list.
type Reached<'p> = Option<(Range<usize>, &'p [u8])>;

/// Finds the fields in one object after another, without allocating for each.
pub(super) struct Finder<'a> {
    pub(super) fields: Fields<'a>,
    /// The path of each field and then that of the ID, and how far it leads in the current object.
    paths: Vec<(&'a [u8], Reached<'a>)>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(fields: Fields<'a>) -> Self {
        let paths = fields.paths().chain(fields.id).map(|path| (path.as_bytes(), None));
        Self { fields, paths: paths.collect() }
    }

    /// Visits each piece of `object` that is not null, and returns the place of its ID.
    pub(super) fn pieces(
        &mut self,
        object: &Object,
        visit: Visit,
    ) -> Result<Option<Range<usize>>, Stop<Flaw>> {
        object.find(&mut self.paths)?;
        let (paths, id) = self.paths.split_at(self.paths.len() - self.fields.id.iter().len());
        let mut has_field = false;
        for (field, (path, reached)) in paths.iter().enumerate() {
            let mut walk = Walk { object, fields: self.fields, path, visit };
            has_field |= walk.descend(reached.clone(), PieceId::first_of(field), 0)?;
        }
        if !has_field {
            return Err(Stop::own(Flaw::NoField));
        }
        Ok(id
            .first()
            .and_then(|(_, id)| id.clone())
            .filter(|(_, rest)| rest.is_empty())
            .map(|(id, _)| id))
    }
}

/// The way of one path through the lists of an object.
struct Walk<'a, 'v> {
    object: &'a Object<'a>,
    fields: Fields<'a>,
    path: &'a [u8],
    visit: Visit<'v>,
}

impl Walk<'_, '_> {
    /// Whether the path leads anywhere, if only to a null or an empty list. `depth` lists lie above.
    fn descend(
        &mut self,
        reached: Reached,
        mut piece: PieceId,
        depth: usize,
    ) -> Result<bool, Stop<Flaw>> {
        let Some((value, rest)) = reached else { return Ok(false) };
        let (object, so_far) = (self.object, &self.path[..self.path.len() - rest.len()]);
        if is_null(&object.bytes[value.clone()]) {
            return Ok(true);
        }
        // A message's content is a string in some rows and a list in others, so each form may have
        // a field of its own.
        let is_list = object.bytes[value.start] == b'[';
        let mut others =
            self.fields.paths().filter_map(|other| other.as_bytes().strip_prefix(so_far));
        let inner = match rest.strip_prefix(EACH.as_bytes()) {
            None if is_list && others.any(|rest| rest.starts_with(EACH.as_bytes())) => {
                return Ok(false);
            }
            None => return (self.visit)(piece, value).map(|()| true),
            Some(inner) if is_list => inner,
            Some(_) if others.any(<[u8]>::is_empty) => return Ok(false),
            Some(_) => return Err(Stop::own(Flaw::IsNot(piece.field, "within a list"))),
        };
        let (mut is_empty, mut has_field) = (true, false);
        for (index, item) in object.scanner(value.start).items().map_while(Result::ok).enumerate() {
            piece.items[depth] = index as u32;
            has_field |= self.descend(object.follow(inner, item), piece, depth + 1)?;
            is_empty = false;
        }
        Ok(has_field || is_empty)
    }
}

/// A missing value of pandas is a NaN, and Python writes it as one.
pub(super) fn is_null(value: &[u8]) -> bool {
    value == b"null" || value.eq_ignore_ascii_case(b"NaN")
}

/// What should be one object. Places count from its start.
pub(super) struct Object<'a> {
    /// All that precedes it in its file.
    pub(super) before: &'a [u8],
    pub(super) bytes: &'a [u8],
    /// Whether only the start of the file is known, which may end within the object.
    pub(super) is_head: bool,
}

impl<'a> Object<'a> {
    pub(super) fn at(data: &'a [u8], range: Range<usize>) -> Self {
        Self { before: &data[..range.start], bytes: &data[range], is_head: false }
    }

    pub(super) fn place(&self) -> Place<'a> {
        Place::Line(self.before)
    }

    /// Where the content begins. Files that were joined may have a byte order mark on any line.
    pub(super) fn first(&self) -> usize {
        self.bytes.len() - Charset::UTF_8.without_mark(self.bytes).trim_ascii_start().len()
    }

    pub(super) fn scanner(&self, at: usize) -> Scanner<'a> {
        Scanner::new(self.bytes, at).in_head(self.is_head)
    }

    /// The place of the value at a dotted `path`, or of the first list on the way.
    pub(super) fn value_at(&self, path: &str) -> Result<Option<Range<usize>>, Fault> {
        let mut paths = [(path.as_bytes(), None)];
        self.find(&mut paths)?;
        let [(_, reached)] = paths;
        Ok(reached.map(|(value, _)| value))
    }

    /// Checks the syntax, and notes how far each of the `paths` leads.
    fn find<'p>(&self, paths: &mut [(&'p [u8], Reached<'p>)]) -> Result<(), Fault> {
        let mut scanner = self.scanner(self.first());
        self.find_among(&mut scanner, paths)?;
        scanner.finish()
    }

    /// Of two equal keys, the last counts. A key may itself hold dots.
    fn find_among<'p>(
        &self,
        members: &mut Scanner,
        paths: &mut [(&'p [u8], Reached<'p>)],
    ) -> Result<(), Fault> {
        paths.iter_mut().for_each(|(_, reached)| *reached = None);
        members.members(|key, value| {
            for (path, reached) in &mut *paths {
                if let Some(rest) = scan::after_prefix(path, key) {
                    *reached = self.follow(rest, value.clone()).or(reached.take());
                }
            }
        })
    }

    /// How far the `rest` of a path leads from `value`, up to the next list.
    fn follow<'p>(&self, rest: &'p [u8], value: Range<usize>) -> Reached<'p> {
        match rest {
            [] | [b'[', b']', ..] => Some((value, rest)),
            // A null in place of an object makes all its fields null.
            [b'.', ..] if is_null(&self.bytes[value.clone()]) => Some((value, &[])),
            [b'.', inner @ ..] => {
                let mut paths = [(inner, None)];
                self.find_among(&mut self.scanner(value.start), &mut paths).ok()?;
                let [(_, reached)] = paths;
                reached
            }
            _ => None,
        }
    }

    /// The first paths of the object, as far as it is valid. The first item stands for its list.
    pub(super) fn field_names(&self) -> Vec<Vec<u8>> {
        let mut names = Vec::new();
        self.collect_members(self.first(), &[], &mut names);
        names
    }

    fn collect_members(&self, object: usize, prefix: &[u8], names: &mut Vec<Vec<u8>>) {
        let _ = self.scanner(object).members(|key, value| {
            self.collect_names(value.start, [prefix, &key[..key.len().min(80)]].concat(), names);
        });
    }

    fn collect_names(&self, value: usize, name: Vec<u8>, names: &mut Vec<Vec<u8>>) {
        let before = names.len();
        if before > Fields::MOST_NAMED {
            return;
        }
        if name.len() < 80 {
            self.collect_members(value, &[&name[..], b"."].concat(), names);
            // A list of numbers goes by its own name, as tokens.
            if let Some(Ok(item)) = self.scanner(value).items().next()
                && b"{[\"".contains(&self.bytes[item.start])
            {
                self.collect_names(item.start, [&name, EACH.as_bytes()].concat(), names);
            }
        }
        names.extend((names.len() == before).then_some(name));
    }

    /// `rule` says how the format holds its objects.
    pub(super) fn explain(&self, flaw: Flaw, fields: Fields, rule: &str) -> Complaint {
        let present = || Fields::list(&self.field_names());
        match flaw {
            Flaw::NoField => fields.missing(&self.field_names()).into(),
            Flaw::NoId => fields.missing_id(&self.field_names()).into(),
            Flaw::IsNot(field, expected) => {
                let name =
                    quoted(fields.paths().nth(field as usize).unwrap_or_default().as_bytes());
                let cause =
                    format!("the field {name} is not {expected}; the fields are {}", present());
                Complaint::new(cause, message!("choose one with {}", FIELDS))
            }
            Flaw::Syntax(Fault::Cut) => Complaint::skippable(
                format!("the line is cut; its whole fields are {}", present()),
                rule,
            ),
            Flaw::Syntax(Fault::Unexpected(at)) if at == self.first() && self.bytes[at] == b'[' => {
                Complaint::skippable("a JSON array", rule)
            }
            Flaw::Syntax(Fault::Unexpected(at)) => {
                Complaint::skippable(unexpected(self.bytes, at), rule)
            }
            Flaw::Syntax(Fault::TooDeep) => too_deep(),
        }
    }
}

/// The cause if the byte of `line` at `at` cannot stand there.
pub(super) fn unexpected(line: &[u8], at: usize) -> String {
    let found = escape(&line[at..line.len().min(at + 12)]);
    format!("invalid JSON at byte {}, before '{found}'", at + 1)
}

pub(super) fn too_deep() -> Complaint {
    Complaint::new(format!("over {} levels of nesting", scan::DEEPEST), "flatten the row")
        .of_limit()
}
