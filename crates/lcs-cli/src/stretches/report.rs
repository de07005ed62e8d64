//! Hands the stretches to the list, the summary and the plot, and keeps their totals.

use super::args::StretchFlags;
use super::rows::Rows;
use crate::failure::{Failure, ignore_closed_pipe};
use crate::plot::CoveragePlot;
use lcs_input::Side;
use lcs_jobs::{Catalog, Formatter, Listener, Stretch};
use std::{fmt, io};

pub(super) struct Report<'a> {
    flags: &'a StretchFlags,
    /// Absent once its reader has left.
    rows: Option<Rows>,
    plot: Option<CoveragePlot<'a>>,
    open: Option<Document>,
    pub(super) totals: Totals,
}

/// The document of the last stretch.
struct Document {
    file_and_number: [usize; 2],
    len: usize,
    covered: usize,
}

#[derive(Default)]
pub(super) struct Totals {
    unit: &'static str,
    stretches: u64,
    covered: u64,
    len: u64,
    touched: u64,
    documents: u64,
}

impl<'a> Report<'a> {
    pub(super) fn start(flags: &'a StretchFlags, catalog: &Catalog) -> Result<Self, Failure> {
        let plot =
            flags.plot.as_ref().map(|path| CoveragePlot::create(path, catalog)).transpose()?;
        let totals = Totals { unit: catalog.scheme().unit(), ..Totals::default() };
        Ok(Self {
            flags,
            rows: Some(Rows::start(flags, catalog.scheme())?),
            plot,
            open: None,
            totals,
        })
    }

    fn close_document(&mut self) -> Result<(), Failure> {
        let Some(Document { len, covered, .. }) = self.open.take() else { return Ok(()) };
        self.write(self.flags.summary, |rows| rows.close_summary(covered, len))
    }

    fn write(
        &mut self,
        is_wanted: bool,
        write: impl FnOnce(&mut Rows) -> io::Result<()>,
    ) -> Result<(), Failure> {
        match self.rows.as_mut().filter(|_| is_wanted).map_or(Ok(()), write).map_err(Failure::from)
        {
            // The plot and the cleaned files need every stretch, even if the list's reader has
            // left.
            Err(Failure::ClosedPipe)
                if self.plot.is_some() || self.flags.cleaning.writes_files() =>
            {
                self.rows = None
            }
            written => written?,
        }
        Ok(())
    }

    /// Prints nothing more after an error. If there is no row yet, not even the header goes out.
    pub(super) fn abandon(&mut self) {
        if self.totals.stretches == 0 {
            self.rows.take().into_iter().for_each(Rows::discard);
        }
    }

    /// The plot gets `title`, and `name` for the input.
    pub(super) fn finish(
        &mut self,
        title: &str,
        name: &str,
        is_final: bool,
    ) -> Result<(), Failure> {
        ignore_closed_pipe(self.close_document())?;
        ignore_closed_pipe(self.write(true, |rows| rows.finish(is_final)))?;
        self.plot.as_ref().map_or(Ok(()), |plot| plot.save(title, name, is_final))
    }
}

impl Listener for Report<'_> {
    type Error = Failure;

    fn documents(&mut self, side: &Side) {
        self.totals.len += side.len() as u64;
        self.totals.documents += side.document_count() as u64;
        self.plot.iter_mut().for_each(|plot| plot.extend(side));
    }

    fn formatter(&self) -> Option<Formatter> {
        self.rows
            .as_ref()
            .filter(|_| !self.flags.summary)
            .map(|rows| rows.formatter(self.flags.text))
    }

    fn stretch(&mut self, found: &Stretch) -> Result<(), Failure> {
        self.formatted(found, &[])
    }

    fn formatted(&mut self, found: &Stretch, words: &[u8]) -> Result<(), Failure> {
        let (at, is_summary) = (&found.at, self.flags.summary);
        let file_and_number = [at.file, at.document];
        if self.open.as_ref().is_none_or(|open| open.file_and_number != file_and_number) {
            self.close_document()?;
            self.open = Some(Document { file_and_number, len: at.document_len, covered: 0 });
            self.totals.touched += 1;
            self.write(is_summary, |rows| rows.open_summary(at))?;
        }
        self.open.iter_mut().for_each(|open| open.covered += found.len());
        self.totals.stretches += 1;
        self.totals.covered += found.len() as u64;
        self.plot.iter_mut().for_each(|plot| plot.add(&at.location));
        if !words.is_empty() {
            return self.write(true, |rows| rows.formatted(words));
        }
        let content = self.flags.text.then(|| found.content()).transpose()?;
        self.write(!is_summary, |rows| rows.stretch(found, content))
    }

    /// Prints the rows that are still held back, since cleaning may take long.
    fn complete(&mut self) -> Result<(), Failure> {
        self.close_document()?;
        match self.write(true, |rows| rows.finish(true)) {
            // A closed pipe ends the run with status 0, which would be wrong if nothing was found.
            Err(Failure::ClosedPipe) if self.totals.stretches == 0 => Ok(()),
            written => written,
        }
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { unit, stretches, covered, len, touched, documents } = *self;
        let percent = 100.0 * covered as f64 / len.max(1) as f64;
        let cover = if stretches == 1 { "stretch covers" } else { "stretches cover" };
        write!(out, "{stretches} {cover} {covered} of {len} {unit}s ({percent:.2}%)")?;
        if documents > 1 { write!(out, ", in {touched} of {documents} documents") } else { Ok(()) }
    }
}
