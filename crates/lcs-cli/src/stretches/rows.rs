//! Stretches and documents as lines of TSV, JSON or BED.

use super::args::StretchFlags;
use crate::documents::strand;
use crate::escape::{self, Escaped};
use crate::output::{Writer, json::write_id, text};
use crate::portions::Found;
use lcs_input::{Passage, Scheme};
use std::io::{self, Write};

/// A key, as JSON has it between two values.
macro_rules! key {
    ($name:literal) => {
        concat!(", \"", $name, "\": ")
    };
}

pub(super) struct Rows<'a> {
    out: Writer,
    flags: &'a StretchFlags,
    scheme: Scheme,
}

impl<'a> Rows<'a> {
    pub(super) fn start(flags: &'a StretchFlags, scheme: Scheme) -> io::Result<Self> {
        let mut rows = Self { out: Writer::new(), flags, scheme };
        if !flags.json && !flags.bed {
            rows.write_header()?;
        }
        Ok(rows)
    }

    fn write_header(&mut self) -> io::Result<()> {
        let format = self.scheme.format();
        let mut keys = Vec::new();
        if format.is_sequence() {
            keys.extend(["record", "record_index"]);
        } else if self.scheme.has_documents() {
            keys.push("document");
        }
        keys.extend(self.scheme.has_ids().then_some("id"));
        if self.flags.summary {
            let columns = [&["file"], &keys[..], &["length", "covered", "fraction"]].concat();
            return writeln!(self.out, "{}", columns.join("\t"));
        }
        if self.scheme.has_lines() {
            keys.extend(["line", "column"]);
        }
        self.out.text("file\tstart\tend\tlength")?;
        keys.iter().try_for_each(|key| write!(self.out, "\t{key}"))?;
        keys.extend(format.is_sequence().then_some("strand"));
        ["file", "start"]
            .iter()
            .chain(&keys)
            .try_for_each(|key| write!(self.out, "\tsource_{key}"))?;
        self.out.text(if self.flags.text { "\ttext\n" } else { "\n" })
    }

    /// `content` is printed only under `--text`.
    pub(super) fn stretch(&mut self, found: &Found, content: &[u8]) -> io::Result<()> {
        let Found { at, source, .. } = found;
        if self.flags.bed {
            return self.bed(at);
        }
        self.file("{\"file\": ", "", at)?;
        self.number(key!("start"), at.location.start())?;
        self.number(key!("end"), at.location.end())?;
        self.number(key!("length"), found.len())?;
        let characters = |at: &Passage| at.location.characters().filter(|_| self.flags.json);
        let (own, of_source) = (characters(at), characters(source));
        if let Some(own) = own {
            self.number(key!("char_start"), own.start)?;
            self.number(key!("char_end"), own.end)?;
        }
        self.keys(at)?;
        self.file(", \"source\": {\"file\": ", "\t", source)?;
        self.number(key!("start"), source.location.start())?;
        of_source.map_or(Ok(()), |chars| self.number(key!("char_start"), chars.start))?;
        self.keys(source)?;
        if source.location.record().is_some() {
            let strand = strand(found.is_reversed);
            self.string(key!("strand"), "\t", strand.name().as_bytes())?;
        }
        self.either("}", "")?;
        if self.flags.text {
            self.content(content)?;
        }
        self.end_row()
    }

    fn bed(&mut self, at: &Passage) -> io::Result<()> {
        let id = at
            .location
            .record()
            .map(|record| record.id())
            .or(at.location.id())
            .filter(|id| !id.is_empty());
        self.out
            .escaped("", id.map_or(escape::chromosome(path(at)).of_path(), escape::chromosome))?;
        if id.is_none() && (self.scheme.has_documents() || at.document > 0) {
            self.out.number(":", at.document)?;
        }
        self.number("", at.location.start())?;
        self.number("", at.location.end())?;
        self.end_row()
    }

    /// Begins the summary of the document that holds `at`.
    pub(super) fn open_summary(&mut self, at: &Passage) -> io::Result<()> {
        self.file("{\"file\": ", "", at)?;
        self.document_keys(at)?;
        self.number(key!("length"), at.document_len)
    }

    pub(super) fn close_summary(&mut self, covered: usize, len: usize) -> io::Result<()> {
        self.number(key!("covered"), covered)?;
        self.either(key!("fraction"), "\t")?;
        write!(self.out, "{:.6}", covered as f64 / len as f64)?;
        self.end_row()
    }

    pub(super) fn discard(self) {
        self.out.discard();
    }

    pub(super) fn finish(&mut self, is_final: bool) -> io::Result<()> {
        self.out.finish_list(self.flags.json, is_final)
    }

    fn document_keys(&mut self, at: &Passage) -> io::Result<()> {
        if let Some(record) = at.location.record() {
            self.string(key!("record"), "\t", record.id())?;
            self.number(key!("record_index"), record.index())?;
        }
        if let Some(document) = at.location.document() {
            self.number(key!("document"), document)?;
        }
        match at.location.id() {
            Some(id) if !self.flags.json => self.string("", "\t", id),
            _ => write_id(&mut self.out, &at.location),
        }
    }

    fn keys(&mut self, at: &Passage) -> io::Result<()> {
        self.document_keys(at)?;
        if let Some((line, column)) = at.location.line().zip(at.location.column()) {
            self.number(key!("line"), line)?;
            self.number(key!("column"), column)?;
        }
        Ok(())
    }

    fn content(&mut self, content: &[u8]) -> io::Result<()> {
        match self.flags.json {
            true => text::write_json(&mut self.out, self.scheme, content),
            false => text::write_cell(&mut self.out, "\t", self.scheme, content),
        }
    }

    /// Writes the text for the format in use. Each branch has its own call, so that after inlining
    /// it copies a constant number of bytes, which is much faster.
    #[inline(always)]
    fn either(&mut self, in_json: &str, in_tsv: &str) -> io::Result<()> {
        if self.flags.json { self.out.text(in_json) } else { self.out.text(in_tsv) }
    }

    #[inline(always)]
    fn number(&mut self, key: &str, number: usize) -> io::Result<()> {
        self.either(key, "\t")?;
        self.out.number("", number)
    }

    #[inline(always)]
    fn string(&mut self, key: &str, in_tsv: &str, text: &[u8]) -> io::Result<()> {
        self.either(key, in_tsv)?;
        self.value(escape::json(text), escape::field(text))
    }

    #[inline(always)]
    fn file(&mut self, key: &str, in_tsv: &str, at: &Passage) -> io::Result<()> {
        self.either(key, in_tsv)?;
        self.value(escape::json(path(at)).of_path(), escape::field(path(at)))
    }

    #[inline(always)]
    fn value(&mut self, in_json: Escaped, in_tsv: Escaped) -> io::Result<()> {
        if !self.flags.json {
            return self.out.escaped("", in_tsv);
        }
        self.out.escaped("\"", in_json)?;
        self.out.text("\"")
    }

    fn end_row(&mut self) -> io::Result<()> {
        self.either("}\n", "\n")?;
        self.out.flush_if_watched()
    }
}

fn path<'a>(at: &Passage<'a>) -> &'a [u8] {
    at.path.as_os_str().as_encoded_bytes()
}
