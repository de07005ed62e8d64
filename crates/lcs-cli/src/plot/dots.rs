//! The dot plot: A from left to right, B from bottom to top, as SVG of bounded size.

use super::axis::Axis;
use super::file::{LEFT, PlotFile};
use super::grid::{Grid, SIDE};
use crate::failure::Failure;
use crate::side_file::is_same_file;
use lcs_jobs::{Corpus, Match};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const TOP: usize = 76;
const WIDTH: usize = LEFT + SIDE + 36;
const HEIGHT: usize = TOP + SIDE + 60;

/// Each strand's name, colour and slope in the legend. Colour-blind eyes tell these two apart.
const STRANDS: [(&str, &str, &str); 2] =
    [("forward", "#0072b2", "m0 5l14 -10"), ("reverse", "#d55e00", "m0 -5l14 10")];

pub(crate) struct Dots<'a> {
    file: PlotFile<'a>,
    title: String,
    has_strands: bool,
    axes: [Axis; 2],
    /// The grid of each strand, and its number of matches.
    strands: [(Grid, u64); 2],
}

impl<'a> Dots<'a> {
    pub(crate) fn create(
        path: &'a Path,
        inputs: [&PathBuf; 2],
        corpus: &Corpus,
        title: String,
    ) -> Result<Self, Failure> {
        let is_input =
            corpus.catalog().contains(path) || inputs.iter().any(|input| is_same_file(path, input));
        let (file, scheme) = (PlotFile::claim(path, is_input)?, corpus.scheme());
        let axes =
            [("A", 0, corpus.first()), ("B", 1, corpus.last())].map(|(label, index, side)| {
                let folder = || crate::escape::path(inputs[index]).to_string();
                let name =
                    corpus.catalog().pair().map_or_else(folder, |files| files[index].0.to_owned());
                let records = side.documents().map_while(|at| at.location.record());
                Axis::new(
                    [label, &name, scheme.unit()],
                    side.extent(),
                    records.map(|record| (record.id(), record.len())),
                )
            });
        let has_strands = scheme.format().is_sequence();
        Ok(Self { file, title, has_strands, axes, strands: [(Grid::new(), 0), (Grid::new(), 0)] })
    }

    pub(crate) fn add(&mut self, found: &Match) {
        let [[left, right], [low, high]] = [(0, found.a.location), (1, found.b.location)]
            .map(|(side, at)| self.axes[side].cells(at.offset(), (at.end() - at.start()).max(1)));
        let (grid, count) = &mut self.strands[usize::from(found.is_reverse())];
        match found.is_reverse() {
            false => grid.draw([left, low], [right, high]),
            true => grid.draw([left, high], [right, low]),
        }
        *count += 1;
    }

    pub(crate) fn save(&self, is_final: bool) -> Result<(), Failure> {
        self.file.save([WIDTH, HEIGHT], &self.title, is_final, |out| self.write(out))
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        self.write_legend(out)?;
        writeln!(out, r#"<g transform="translate({LEFT} {TOP})" text-anchor="middle">"#)?;
        self.axes[0].write(out, SIDE, false)?;
        writeln!(out, r#"<g transform="translate(0 {SIDE}) rotate(-90)">"#)?;
        self.axes[1].write(out, SIDE, true)?;
        writeln!(out, r#"</g><rect width="{SIDE}" height="{SIDE}" fill="none" stroke="black"/>"#)?;
        for ((grid, _), (name, colour, _)) in self.strands.iter().zip(STRANDS) {
            let style = r#"stroke-width="1.6" stroke-linecap="round" opacity="0.85""#;
            write!(out, r#"<path id="{name}" stroke="{colour}" {style} d=""#)?;
            grid.write_path(out)?;
            writeln!(out, r#""/>"#)?;
        }
        writeln!(out, "</g>")
    }

    fn write_legend(&self, out: &mut impl Write) -> io::Result<()> {
        let strands = self.strands.iter().zip(STRANDS);
        // A strand that has no match may not have been searched, so the legend leaves it out.
        for (place, ((_, count), (name, colour, slope))) in
            strands.filter(|((_, count), _)| *count > 0).enumerate()
        {
            let x = LEFT + place * 200;
            let name = if self.has_strands { name } else { "matches" };
            writeln!(out, r#"<path stroke="{colour}" stroke-width="2" d="M{x} 42{slope}"/>"#)?;
            writeln!(out, r#"<text x="{}" y="46">{name}: {count}</text>"#, x + 20)?;
        }
        Ok(())
    }
}
