//! Stretches and documents as lines of TSV, JSON or BED.

use super::args::StretchFlags;
use crate::escape;
use crate::output::{Row, Writer};
use lcs_input::{Location, Scheme};
use lcs_jobs::{Formatter, Passage, Stretch};
use std::io::{self, Write};
use std::mem;

/// Longer text is not worded ahead, so that the rows which wait take little memory.
const LONGEST_TEXT_AHEAD: usize = 1024;

pub(super) struct Rows {
    row: Row,
    is_bed: bool,
    scheme: Scheme,
}

impl Rows {
    pub(super) fn start(flags: &StretchFlags, scheme: Scheme) -> io::Result<Self> {
        let mut rows = Self { row: Row::new(flags.json), is_bed: flags.bed, scheme };
        if !flags.json && !flags.bed {
            rows.write_header(flags)?;
        }
        Ok(rows)
    }

    fn write_header(&mut self, flags: &StretchFlags) -> io::Result<()> {
        let format = self.scheme.format();
        let mut keys = Vec::new();
        if format.is_sequence() {
            keys.extend(["record", "record_index"]);
        } else if self.scheme.has_documents() {
            keys.push("document");
        }
        keys.extend(self.scheme.has_ids().then_some("id"));
        if flags.summary {
            let columns = [&["file"], &keys[..], &["length", "covered", "fraction"]].concat();
            return writeln!(self.row.out, "{}", columns.join("\t"));
        }
        keys.extend(self.scheme.has_pieces().then_some("field"));
        if self.scheme.has_lines() {
            keys.extend(["line", "column"]);
        }
        self.row.out.text("file\tstart\tend\tlength")?;
        keys.iter().try_for_each(|key| write!(self.row.out, "\t{key}"))?;
        keys.extend(format.is_sequence().then_some("strand"));
        ["file", "start"]
            .iter()
            .chain(&keys)
            .try_for_each(|key| write!(self.row.out, "\tsource_{key}"))?;
        self.row.out.text(if flags.text { "\ttext\n" } else { "\n" })
    }

    /// Words the rows of stretches on other threads.
    pub(super) fn formatter(&self, has_text: bool) -> Formatter {
        let Self { is_bed, scheme, row: Row { is_json, .. } } = *self;
        Box::new(move |found, words| {
            let content = match has_text.then(|| found.content()).transpose() {
                Ok(content) if content.is_none_or(|text| text.len() <= LONGEST_TEXT_AHEAD) => {
                    content
                }
                _ => return,
            };
            let row = Row::on(Writer::in_memory(mem::take(words)), is_json);
            let mut rows = Self { row, is_bed, scheme };
            rows.stretch(found, content).expect("writing to memory does not fail");
            *words = rows.row.out.discard();
        })
    }

    /// Prints a row that the [formatter](Self::formatter) has made.
    pub(super) fn formatted(&mut self, words: &[u8]) -> io::Result<()> {
        self.row.out.write_all(words)?;
        self.row.out.flush_if_watched()
    }

    pub(super) fn stretch(&mut self, found: &Stretch, content: Option<&[u8]>) -> io::Result<()> {
        if self.is_bed {
            return self.bed(&found.at);
        }
        let (row, at, source) = (&mut self.row, &found.at.location, &found.source.location);
        row.begin()?;
        row.file(&found.at)?;
        row.both(["start", "end"], Some((at.start(), at.end())))?;
        row.number("length", found.len())?;
        row.characters(at)?;
        document(row, at)?;
        row.field(at)?;
        row.line(at)?;
        row.open("source", "{")?;
        row.file(&found.source)?;
        row.number("start", source.start())?;
        let characters = source.characters().filter(|_| row.is_json);
        characters.map_or(Ok(()), |characters| row.number("char_start", characters.start))?;
        document(row, source)?;
        row.field(source)?;
        row.line(source)?;
        row.strand(source)?;
        row.close("}")?;
        content.map_or(Ok(()), |content| row.text(self.scheme, content))?;
        row.end()
    }

    fn bed(&mut self, Passage { path, document, location: at, .. }: &Passage) -> io::Result<()> {
        let id = at.record().map(|record| record.id()).or(at.id()).filter(|id| !id.is_empty());
        let (out, file) =
            (&mut self.row.out, escape::chromosome(path.as_os_str().as_encoded_bytes()));
        out.escaped("", id.map_or(file.of_path(), escape::chromosome))?;
        if id.is_none() && (self.scheme.has_documents() || *document > 0) {
            out.number(":", *document)?;
        }
        if let Some(field) =
            at.field().map(|field| field.to_string()).filter(|name| !name.is_empty())
        {
            out.escaped(":", escape::chromosome(field.as_bytes()))?;
        }
        out.number("\t", at.start())?;
        out.number("\t", at.end())?;
        self.row.end()
    }

    /// Begins the summary of the document that holds `at`.
    pub(super) fn open_summary(&mut self, at: &Passage) -> io::Result<()> {
        self.row.begin()?;
        self.row.file(at)?;
        document(&mut self.row, &at.location)?;
        self.row.number("length", at.document_len)
    }

    pub(super) fn close_summary(&mut self, covered: usize, len: usize) -> io::Result<()> {
        self.row.number("covered", covered)?;
        self.row.key("fraction")?;
        write!(self.row.out, "{:.6}", covered as f64 / len as f64)?;
        self.row.end()
    }

    pub(super) fn discard(self) {
        self.row.out.discard();
    }

    pub(super) fn finish(&mut self, is_final: bool) -> io::Result<()> {
        self.row.out.finish_list(self.row.is_json, is_final)
    }
}

fn document(row: &mut Row, at: &Location) -> io::Result<()> {
    row.record(at)?;
    at.document().map_or(Ok(()), |document| row.number("document", document))?;
    row.id(at)
}
