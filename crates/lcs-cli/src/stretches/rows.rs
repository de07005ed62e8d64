//! Stretches and documents as lines of TSV, JSON or BED.

use super::args::StretchFlags;
use crate::escape;
use crate::output::{Row, Writer};
use lcs_input::{Location, Scheme};
use lcs_jobs::{Covered, Formatter, Passage, Stretch, Totals};
use std::io::{self, Write};
use std::mem;
use std::path::Path;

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
        let columns = match flags {
            StretchFlags { totals: true, .. } => [
                "file",
                "documents",
                "too_short",
                "touched",
                "over_half",
                "length",
                "covered",
                "fraction",
            ]
            .map(String::from)
            .into(),
            StretchFlags { summary: true, .. } => {
                let own =
                    [&["file"], &self.document_keys()[..], &["length", "covered", "fraction"]]
                        .concat();
                own.into_iter().map(String::from).chain(self.longest_columns(flags)).collect()
            }
            _ => [vec!["file".to_owned()], self.stretch_columns(&self.document_keys(), flags.text)]
                .concat(),
        };
        writeln!(self.row.out, "{}", columns.join("\t"))
    }

    /// What names a document within its file.
    fn document_keys(&self) -> Vec<&'static str> {
        let mut keys = Vec::new();
        if self.scheme.format().is_sequence() {
            keys.extend(["record", "record_index"]);
        } else if self.scheme.has_documents() {
            keys.push("document");
        }
        keys.extend(self.scheme.has_ids().then_some("id"));
        keys
    }

    /// The columns of a stretch after its file, with these keys of its `document`.
    fn stretch_columns(&self, document: &[&str], has_text: bool) -> Vec<String> {
        let mut within = Vec::from_iter(self.scheme.has_pieces().then_some("field"));
        within.extend(["line", "column"].into_iter().filter(|_| self.scheme.has_lines()));
        let strand = self.scheme.format().is_sequence().then_some("strand");
        let of_source =
            [&["file", "start"], &self.document_keys()[..], &within, strand.as_slice()].concat();
        let own =
            [&["start", "end", "length"], document, &within].concat().into_iter().map(String::from);
        let columns = own.chain(of_source.iter().map(|key| format!("source_{key}")));
        columns.chain(has_text.then(|| "text".to_owned())).collect()
    }

    fn longest_columns(&self, flags: &StretchFlags) -> impl Iterator<Item = String> + use<> {
        let columns =
            if flags.longest { self.stretch_columns(&[], flags.text) } else { Vec::new() };
        columns.into_iter().map(|column| format!("longest_{column}"))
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
        self.row.begin()?;
        self.row.file(found.at.path)?;
        self.values(found, content, true)?;
        self.row.end()
    }

    /// All but the file of a stretch, and `with_document` the keys of that.
    #[inline(always)]
    fn values(
        &mut self,
        found: &Stretch,
        content: Option<&[u8]>,
        with_document: bool,
    ) -> io::Result<()> {
        let (row, at, source) = (&mut self.row, &found.at.location, &found.source.location);
        row.both(["start", "end"], Some((at.start(), at.end())))?;
        row.number("length", found.len())?;
        row.characters(at)?;
        if with_document {
            document(row, at)?;
        }
        row.field(at)?;
        row.line(at)?;
        row.open("source", "{")?;
        row.file(found.source.path)?;
        row.number("start", source.start())?;
        let characters = source.characters().filter(|_| row.is_json);
        characters.map_or(Ok(()), |characters| row.number("char_start", characters.start))?;
        document(row, source)?;
        row.field(source)?;
        row.line(source)?;
        row.strand(source)?;
        row.close("}")?;
        content.map_or(Ok(()), |content| row.text(self.scheme, content))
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

    /// `content` is that of the longest passage.
    pub(super) fn summary(
        &mut self,
        flags: &StretchFlags,
        found: &Covered,
        content: Option<&[u8]>,
    ) -> io::Result<()> {
        let at = &found.stretches[0].at;
        self.row.begin()?;
        self.row.file(at.path)?;
        document(&mut self.row, &at.location)?;
        self.share(at.document_len, found.covered, found.fraction())?;
        match &found.longest {
            Some(longest) => {
                self.row.open("longest", "{")?;
                self.values(longest, content, false)?;
                self.row.close("}")?;
            }
            None if flags.longest && self.row.is_json => self.row.null("longest")?,
            None => self.longest_columns(flags).try_for_each(|_| self.row.null(""))?,
        }
        self.row.end()
    }

    /// The row of one file, or else of all.
    pub(super) fn totals(&mut self, file: Option<&Path>, totals: Totals) -> io::Result<()> {
        let Totals { documents, too_short, touched, over_half, len, covered, .. } = totals;
        self.row.begin()?;
        match file {
            Some(path) => self.row.file(path),
            None if self.row.is_json => self.row.null("file"),
            None => self.row.string("file", b"(all)"),
        }?;
        self.row.both(["documents", "too_short"], Some((documents, too_short)))?;
        self.row.both(["touched", "over_half"], Some((touched, over_half)))?;
        self.share(len, covered, totals.fraction())?;
        self.row.end()
    }

    fn share(&mut self, len: usize, covered: usize, fraction: f64) -> io::Result<()> {
        self.row.both(["length", "covered"], Some((len, covered)))?;
        self.row.key("fraction")?;
        write!(self.row.out, "{fraction:.6}")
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
