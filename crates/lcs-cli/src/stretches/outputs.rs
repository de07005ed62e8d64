//! Hands what a search finds to the rows, the plot and the report.

use super::args::StretchFlags;
use super::rows::Rows;
use crate::failure::{Failure, ignore_closed_pipe};
use crate::flags::flag;
use crate::plot::CoveragePlot;
use crate::side_file::SideFile;
use lcs_input::Side;
use lcs_jobs::{Covered, Formatter, Listener, Passage, Stretch, Stretches, Summary, Totals};
use lcs_report::Report;
use std::io::{self, Write};
use std::path::Path;

pub(super) struct Outputs<'a> {
    flags: &'a StretchFlags,
    /// Absent once its reader has left.
    rows: Option<Rows>,
    has_stretch: bool,
    plot: Option<CoveragePlot<'a>>,
    report: Option<(SideFile<'a>, Report)>,
}

impl<'a> Outputs<'a> {
    /// `command` is the command line, for the report.
    pub(super) fn start(
        flags: &'a StretchFlags,
        stretches: &Stretches,
        command: &str,
    ) -> Result<Self, Failure> {
        let catalog = stretches.catalog();
        let plot =
            flags.plot.as_ref().map(|path| CoveragePlot::create(path, catalog)).transpose()?;
        let claim =
            |path: &'a Path| SideFile::claim(path, ["report", "html"], catalog.contains(path));
        let report = flags.report.as_deref().map(claim).transpose()?;
        let report = report.map(|file| (file, Report::new(stretches, command)));
        Ok(Self {
            flags,
            rows: Some(Rows::start(flags, catalog.scheme())?),
            has_stretch: false,
            plot,
            report,
        })
    }

    fn write(
        &mut self,
        is_wanted: bool,
        write: impl FnOnce(&mut Rows) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let has_more =
            self.plot.is_some() || self.report.is_some() || self.flags.cleaning.writes_files();
        match self.rows.as_mut().filter(|_| is_wanted).map_or(Ok(()), write).map_err(Failure::from)
        {
            // The other outputs need every stretch, even if the list's reader has left. And a closed pipe
            // ends the run with status 0, which would be wrong if nothing is found.
            Err(Failure::ClosedPipe) if has_more || !self.has_stretch => self.rows = None,
            written => written?,
        }
        Ok(())
    }

    /// Prints nothing more after an error. If there is no stretch yet, not even the header goes out.
    pub(super) fn abandon(&mut self) {
        if !self.has_stretch {
            self.rows.take().into_iter().for_each(Rows::discard);
        }
    }

    /// The plot gets `title`, and `name` for the input.
    pub(super) fn finish(
        &mut self,
        [title, name]: [&str; 2],
        summary: &Summary,
    ) -> Result<(), Failure> {
        let Summary { is_final, totals, .. } = *summary;
        ignore_closed_pipe(
            self.write(self.flags.totals && is_final, |rows| rows.totals(None, totals)),
        )?;
        ignore_closed_pipe(self.write(true, |rows| rows.finish(is_final)))?;
        self.plot.as_ref().map_or(Ok(()), |plot| plot.save(title, name, is_final))?;
        let Some((file, report)) = &self.report else { return Ok(()) };
        file.save(|out| out.write_all(report.page(summary, |note| note.naming(flag)).as_bytes()))
    }

    fn report(&mut self) -> Option<&mut Report> {
        self.report.as_mut().map(|(_, report)| report)
    }
}

impl Listener for Outputs<'_> {
    type Error = Failure;

    fn documents(&mut self, side: &Side) {
        self.plot.iter_mut().for_each(|plot| plot.extend(side));
    }

    fn formatter(&self) -> Option<Formatter> {
        self.rows
            .as_ref()
            .filter(|_| self.flags.lists_stretches())
            .map(|rows| rows.formatter(self.flags.text))
    }

    fn stretch(&mut self, found: &Stretch) -> Result<(), Failure> {
        self.formatted(found, &[])
    }

    fn formatted(&mut self, found: &Stretch, words: &[u8]) -> Result<(), Failure> {
        self.has_stretch = true;
        self.plot.iter_mut().for_each(|plot| plot.add(&found.at.location));
        if !words.is_empty() {
            return self.write(true, |rows| rows.formatted(words));
        }
        let is_listed = self.flags.lists_stretches();
        let content = (is_listed && self.flags.text).then(|| found.content()).transpose()?;
        self.write(is_listed, |rows| rows.stretch(found, content))
    }

    fn document(&mut self, found: &Covered) -> Result<(), Failure> {
        self.report().map_or(Ok(()), |report| report.document(found))?;
        let flags = self.flags;
        let content =
            found.longest.filter(|_| flags.text).map(|longest| longest.content()).transpose()?;
        self.write(flags.summary, |rows| rows.summary(flags, found, content))
    }

    fn file(&mut self, path: &Path, totals: Totals) -> Result<(), Failure> {
        self.report().map_or(Ok(()), |report| report.file(path, totals))?;
        self.write(self.flags.totals, |rows| rows.totals(Some(path), totals))
    }

    fn wants_details(&self) -> bool {
        self.report.is_some()
    }

    fn repeated(&mut self, at: &Passage, content: &[u8], count: usize) {
        self.report().into_iter().for_each(|report| report.repeated(at, content, count));
    }

    /// Prints the rows that are still held back, since cleaning may take long.
    fn complete(&mut self) -> Result<(), Failure> {
        self.write(true, |rows| rows.finish(true))
    }
}
