//! The covered fraction along an input whose length is known only at the end.

use super::axis::Axis;
use super::file::{LEFT, PlotFile};
use super::grid::SIDE;
use crate::failure::Failure;
use lcs_input::{Catalog, Location, Side};
use std::io::{self, Write};
use std::path::Path;

const TOP: usize = 56;
const HEIGHT: usize = 240;
const BINS: usize = 1024;
/// No label has room for more bytes than this.
const LONGEST_LABEL: usize = 100;

pub(crate) struct CoveragePlot<'a> {
    file: PlotFile<'a>,
    unit: &'static str,
    /// The covered symbols in each bin. Bins double in width as the input grows.
    bins: Vec<usize>,
    bin_width: usize,
    /// The label and length of each record or file. Narrow ones are merged, and lose their labels.
    sections: Vec<(Vec<u8>, usize)>,
    len: usize,
}

impl<'a> CoveragePlot<'a> {
    pub(crate) fn create(path: &'a Path, catalog: &Catalog) -> Result<Self, Failure> {
        let (file, unit) =
            (PlotFile::claim(path, catalog.contains(path))?, catalog.scheme().unit());
        Ok(Self { file, unit, bins: vec![0; BINS], bin_width: 1, sections: Vec::new(), len: 0 })
    }

    /// Appends the documents of `side` to the axis.
    pub(crate) fn extend(&mut self, side: &Side) {
        for document in side.documents() {
            let record = document.location.record();
            if record.is_some() || document.document == 0 {
                let path = document.path.as_os_str().as_encoded_bytes();
                self.add_section(record.map_or(path, |record| record.id()));
            }
            self.len += document.location.end();
            if let Some((_, len)) = self.sections.last_mut() {
                *len += document.location.end();
            }
        }
        while self.len > BINS * self.bin_width {
            self.bins = self.bins.chunks(2).map(|pair| pair.iter().sum()).collect();
            self.bins.resize(BINS, 0);
            self.bin_width *= 2;
        }
    }

    fn add_section(&mut self, label: &[u8]) {
        if self.sections.len() == 4 * SIDE {
            self.sections.dedup_by(|(_, len), (kept_label, kept_len)| {
                let share_a_cell = *kept_len + *len <= self.len / SIDE;
                if share_a_cell {
                    kept_label.clear();
                    *kept_len += *len;
                }
                share_a_cell
            });
        }
        self.sections.push((label[label.len().saturating_sub(LONGEST_LABEL)..].to_vec(), 0));
    }

    pub(crate) fn add(&mut self, stretch: &Location) {
        let mut start = stretch.offset();
        let end = self.len.min(start + stretch.end() - stretch.start());
        while start < end {
            let bin = start / self.bin_width;
            let next = end.min((bin + 1) * self.bin_width);
            self.bins[bin] += next - start;
            start = next;
        }
    }

    /// `name` stands for the input on its axis.
    pub(crate) fn save(&self, title: &str, name: &str, is_final: bool) -> Result<(), Failure> {
        let size = [LEFT + SIDE + 36, TOP + HEIGHT + 60];
        self.file.save(size, title, is_final, |out| self.write(out, name))
    }

    fn write(&self, out: &mut impl Write, name: &str) -> io::Result<()> {
        writeln!(out, r#"<g transform="translate({LEFT} {TOP})" text-anchor="middle">"#)?;
        let sections = self.sections.iter().map(|(label, len)| (&label[..], *len));
        Axis::new(["Position", name, self.unit], self.len, sections).write(out, HEIGHT, false)?;
        for percent in (0..=100).step_by(25) {
            let y = HEIGHT - HEIGHT * percent / 100;
            writeln!(out, r#"<path stroke="black" d="M-5 {y}h5"/>"#)?;
            writeln!(out, r#"<text x="-8" y="{}" text-anchor="end">{percent}%</text>"#, y + 4)?;
        }
        write!(out, r##"<path id="covered" fill="#0072b2" d="M0 {HEIGHT}"##)?;
        for (covered, start) in self.bins.iter().zip((0..self.len).step_by(self.bin_width)) {
            let end = self.len.min(start + self.bin_width);
            let y = HEIGHT as f64 * (1.0 - *covered as f64 / (end - start) as f64);
            write!(out, "V{y:.1}H{:.2}", SIDE as f64 * end as f64 / self.len as f64)?;
        }
        writeln!(out, r#"V{HEIGHT}z"/>"#)?;
        writeln!(out, r#"<rect width="{SIDE}" height="{HEIGHT}" fill="none" stroke="black"/></g>"#)
    }
}
