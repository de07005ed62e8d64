//! One row of named values, as a line of JSON or of TSV. All JSON is written here.

use super::Writer;
use crate::escape::{self, Escaped};
use lcs_input::{Location, Scheme};
use lcs_jobs::{Corpus, Match, Passage};
use std::io::{self, Write};
use std::path::Path;

pub(crate) struct Row {
    pub(crate) out: Writer,
    pub(crate) is_json: bool,
    /// Whether the next value needs no comma or tab before it.
    is_first: bool,
}

impl Row {
    pub(crate) fn new(is_json: bool) -> Self {
        Self::on(Writer::new(), is_json)
    }

    pub(crate) fn on(out: Writer, is_json: bool) -> Self {
        Self { out, is_json, is_first: true }
    }

    pub(crate) fn begin(&mut self) -> io::Result<()> {
        self.is_first = true;
        self.open("", "{")
    }

    pub(crate) fn end(&mut self) -> io::Result<()> {
        if self.is_json { self.out.text("}\n") } else { self.out.text("\n") }?;
        self.out.flush_if_watched()
    }

    /// Ends a row that is the whole answer.
    pub(crate) fn end_answer(&mut self, is_final: bool) -> io::Result<()> {
        if !is_final {
            self.key("final")?;
            self.out.text("false")?;
        }
        self.end()
    }

    /// Begins the next value. An item of a list has an empty key. Each branch has calls of its own, so
    /// that after inlining it copies a constant number of bytes, which is much faster.
    #[inline(always)]
    pub(crate) fn key(&mut self, key: &str) -> io::Result<()> {
        match (std::mem::take(&mut self.is_first), self.is_json) {
            (true, _) => {}
            (false, true) => self.out.text(", ")?,
            (false, false) => self.out.text("\t")?,
        }
        if self.is_json && !key.is_empty() {
            self.out.text("\"")?;
            self.out.text(key)?;
            self.out.text("\": ")?;
        }
        Ok(())
    }

    /// Begins an object or a list. In TSV its values are simply the next columns.
    #[inline(always)]
    pub(crate) fn open(&mut self, key: &str, bracket: &str) -> io::Result<()> {
        if self.is_json {
            self.key(key)?;
            self.is_first = true;
            self.out.text(bracket)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn close(&mut self, bracket: &str) -> io::Result<()> {
        self.is_first = false;
        if self.is_json { self.out.text(bracket) } else { Ok(()) }
    }

    #[inline(always)]
    pub(crate) fn number(&mut self, key: &str, number: usize) -> io::Result<()> {
        self.key(key)?;
        self.out.number("", number)
    }

    #[inline(always)]
    pub(crate) fn string(&mut self, key: &str, text: &[u8]) -> io::Result<()> {
        self.escaped(key, escape::json(text), text)
    }

    #[inline(always)]
    fn escaped(&mut self, key: &str, in_json: Escaped, raw: &[u8]) -> io::Result<()> {
        self.key(key)?;
        if !self.is_json {
            return self.out.escaped("", escape::field(raw));
        }
        self.out.escaped("\"", in_json)?;
        self.out.text("\"")
    }

    /// In TSV, an empty cell.
    pub(crate) fn null(&mut self, key: &str) -> io::Result<()> {
        self.key(key)?;
        self.out.text(if self.is_json { "null" } else { "" })
    }

    pub(crate) fn file(&mut self, path: &Path) -> io::Result<()> {
        let path = path.as_os_str().as_encoded_bytes();
        self.escaped("file", escape::json(path).of_path(), path)
    }

    pub(crate) fn record(&mut self, at: &Location) -> io::Result<()> {
        let Some(record) = at.record() else { return Ok(()) };
        self.string("record", record.id())?;
        self.number("record_index", record.index())
    }

    pub(crate) fn strand(&mut self, at: &Location) -> io::Result<()> {
        at.strand().map_or(Ok(()), |strand| self.string("strand", strand.name().as_bytes()))
    }

    /// Two numbers, if there are any.
    #[inline(always)]
    pub(crate) fn both(
        &mut self,
        keys: [&str; 2],
        numbers: Option<(usize, usize)>,
    ) -> io::Result<()> {
        let Some((first, second)) = numbers else { return Ok(()) };
        self.number(keys[0], first)?;
        self.number(keys[1], second)
    }

    pub(crate) fn line(&mut self, at: &Location) -> io::Result<()> {
        self.both(["line", "column"], at.line().zip(at.column()))
    }

    /// Only JSON has these.
    pub(crate) fn characters(&mut self, at: &Location) -> io::Result<()> {
        let range = at.characters().filter(|_| self.is_json);
        self.both(["char_start", "char_end"], range.map(|range| (range.start, range.end)))
    }

    /// The ID of the row, if it has one. An integer stays a number.
    pub(crate) fn id(&mut self, at: &Location) -> io::Result<()> {
        match at.id() {
            Some(id) if self.is_json && at.id_is_integer() => {
                self.key("id").and_then(|()| self.out.write_all(id))
            }
            id => id.map_or(Ok(()), |id| self.string("id", id)),
        }
    }

    /// The piece of the row, if it may have several.
    pub(crate) fn field(&mut self, at: &Location) -> io::Result<()> {
        at.field().map_or(Ok(()), |field| self.string("field", field.to_string().as_bytes()))
    }

    /// What `--text` adds: a string, or token IDs. In a cell, spaces separate those.
    pub(crate) fn text(&mut self, scheme: Scheme, content: &[u8]) -> io::Result<()> {
        if !self.is_json {
            return self.key("").and_then(|()| self.out.cell("", scheme, content));
        }
        let Some(mut ids) = scheme.token_ids(content) else {
            return self.escaped("text", escape::json(content).keeping_backslashes(), content);
        };
        self.open("text", "[")?;
        ids.try_for_each(|id| self.key("").and_then(|()| write!(self.out, "{id}")))?;
        self.close("]")
    }

    /// One place of a match, as JSON.
    pub(crate) fn place(&mut self, key: &str, place: &Passage, has_file: bool) -> io::Result<()> {
        let at = &place.location;
        self.open(key, "{")?;
        if has_file {
            self.file(place.path)?;
        }
        self.both(["start", "end"], Some((at.start(), at.end())))?;
        self.record(at)?;
        self.strand(at)?;
        self.line(at)?;
        self.both(["document", "start_in_document"], at.document().zip(at.start_in_document()))?;
        self.characters(at)?;
        self.id(at)?;
        self.field(at)?;
        self.close("}")
    }

    /// A whole row for one match, or for there being none.
    pub(crate) fn one_match(
        &mut self,
        corpus: &Corpus,
        found: Option<&Match>,
        content: Option<&[u8]>,
        is_final: bool,
    ) -> io::Result<()> {
        let has_files = !corpus.catalog().is_pair();
        self.begin()?;
        self.number("length", found.map_or(0, |found| found.len))?;
        match found {
            Some(found) if self.is_json => {
                self.place("a", &found.a, has_files)?;
                self.place("b", &found.b, has_files)?;
            }
            Some(found) => super::tsv::write(self, found, has_files)?,
            None => self.out.text(r#", "a": null, "b": null"#)?,
        }
        content.map_or(Ok(()), |content| self.text(corpus.scheme(), content))?;
        self.end_answer(is_final)
    }
}
