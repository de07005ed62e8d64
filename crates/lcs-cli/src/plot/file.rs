//! The SVG file that a plot goes to.

use crate::failure::Failure;
use crate::side_file::SideFile;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// The margin left of a plot and its title.
pub(super) const LEFT: usize = 64;

pub(super) struct PlotFile<'a>(SideFile<'a>);

impl<'a> PlotFile<'a> {
    pub(super) fn claim(path: &'a Path, is_input: bool) -> Result<Self, Failure> {
        SideFile::claim(path, ["plot", "svg"], is_input).map(Self)
    }

    /// Writes the frame and the title, around what `draw` writes.
    pub(super) fn save(
        &self,
        [width, height]: [usize; 2],
        title: &str,
        is_final: bool,
        draw: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let caveat = if is_final { "" } else { " (interrupted, not final)" };
        self.0.save(|out| {
            writeln!(
                out,
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">
<title>{title}{caveat}</title>
<rect width="100%" height="100%" fill="white"/>
<text x="{LEFT}" y="24" font-size="16">{title}{caveat}</text>"#
            )?;
            draw(out)?;
            writeln!(out, "</svg>")
        })
    }
}
