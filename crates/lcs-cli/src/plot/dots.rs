//! The dot plot: A from left to right, B from bottom to top, as SVG of bounded size.

use super::axis::Axis;
use super::file::{LEFT, PlotFile, is_same_file};
use super::grid::{Grid, SIDE};
use crate::failure::Failure;
use crate::output::Located;
use lcs_input::Pair;
use lcs_tradeoff::Match;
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
    pair: &'a Pair,
    axes: [Axis; 2],
    /// The grid of each strand, and its number of matches.
    strands: [(Grid, u64); 2],
}

impl<'a> Dots<'a> {
    pub(crate) fn create(
        path: &'a Path,
        inputs: [&PathBuf; 2],
        pair: &'a Pair,
    ) -> Result<Self, Failure> {
        let file = PlotFile::claim(path, inputs.iter().any(|input| is_same_file(path, input)))?;
        let axes = [("A", pair.a()), ("B", pair.b())].map(|(label, input)| {
            let records = input.records().map(|record| (record.id(), record.len()));
            Axis::new([label, input.name(), pair.unit()], input.len(), records)
        });
        Ok(Self { file, pair, axes, strands: [(Grid::new(), 0), (Grid::new(), 0)] })
    }

    pub(crate) fn add(&mut self, found: Match) -> Result<(), Failure> {
        let found = Located::new(self.pair, found, false)?;
        let [left, right] = self.axes[0].cells(found.a.location.offset(), found.len);
        let [low, high] = self.axes[1].cells(found.b.location.offset(), found.len);
        let (grid, count) = &mut self.strands[usize::from(found.is_reverse())];
        match found.is_reverse() {
            false => grid.draw([left, low], [right, high]),
            true => grid.draw([left, high], [right, low]),
        }
        *count += 1;
        Ok(())
    }

    pub(crate) fn save(&self, title: &str, is_final: bool) -> Result<(), Failure> {
        self.file.save([WIDTH, HEIGHT], title, is_final, |out| self.write(out))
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
            let name = if self.pair.format().is_sequence() { name } else { "matches" };
            writeln!(out, r#"<path stroke="{colour}" stroke-width="2" d="M{x} 42{slope}"/>"#)?;
            writeln!(out, r#"<text x="{}" y="46">{name}: {count}</text>"#, x + 20)?;
        }
        Ok(())
    }
}
