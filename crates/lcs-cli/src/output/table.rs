//! A list of matches as TSV or JSON Lines.

use super::{Located, Writer, json, tsv};
use lcs_input::Scheme;
use std::io;

pub(crate) struct Table {
    out: Writer,
    scheme: Scheme,
    is_json: bool,
}

impl Table {
    pub(crate) fn start(
        scheme: Scheme,
        is_json: bool,
        has_files: bool,
        has_text: bool,
    ) -> io::Result<Self> {
        let mut out = Writer::new();
        if !is_json {
            tsv::write_header(&mut out, scheme, has_files, has_text)?;
        }
        Ok(Self { out, scheme, is_json })
    }

    pub(crate) fn push(&mut self, found: &Located) -> io::Result<()> {
        match self.is_json {
            true => json::write(&mut self.out, self.scheme, Some(found), true)?,
            false => tsv::write(&mut self.out, self.scheme, found)?,
        }
        self.out.flush_if_watched()
    }

    pub(crate) fn finish(mut self, is_final: bool) -> io::Result<()> {
        self.out.finish_list(self.is_json, is_final)
    }
}
