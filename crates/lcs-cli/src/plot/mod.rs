//! The dot plot: A from left to right, B from bottom to top, as SVG of bounded size.

mod axis;
mod grid;

use crate::failure::Failure;
use crate::output::Located;
use axis::Axis;
use grid::{Grid, SIDE};
use lcs_input::{Location, Pair};
use lcs_tradeoff::Match;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

const LEFT: usize = 64;
const TOP: usize = 76;
const WIDTH: usize = LEFT + SIDE + 36;
const HEIGHT: usize = TOP + SIDE + 60;

/// Each strand's name, colour and slope in the legend. Colour-blind eyes tell these two apart.
const STRANDS: [(&str, &str, &str); 2] =
    [("forward", "#0072b2", "m0 5l14 -10"), ("reverse", "#d55e00", "m0 -5l14 10")];

pub(crate) struct Plot<'a> {
    path: &'a Path,
    pair: &'a Pair,
    axes: [Axis; 2],
    /// The grid of each strand, and its number of matches.
    strands: [(Grid, u64); 2],
}

impl<'a> Plot<'a> {
    /// Tries the file at once, so that a bad path costs no search, but leaves it as it is.
    pub(crate) fn create(
        path: &'a Path,
        inputs: [&PathBuf; 2],
        pair: &'a Pair,
    ) -> Result<Self, Failure> {
        if inputs.iter().any(|input| is_same_file(path, input)) {
            return Err(failure(path, "it is one of the inputs"));
        }
        if path.as_os_str() == "-" || is_same_file(path, "/dev/stdout".as_ref()) {
            return Err(failure(path, "standard output holds the list of matches"));
        }
        // A pipe or a device has nothing to lose, and opening it twice would end its reader.
        if path.is_file() || path.is_dir() || !path.exists() {
            if !path.extension().is_some_and(|end| end.eq_ignore_ascii_case("svg")) {
                return Err(failure(path, "its name must end in .svg"));
            }
            try_writing(path).map_err(|error| failure(path, error))?;
        }
        let axes = [("A", pair.a()), ("B", pair.b())].map(|(label, input)| {
            let records = input.records().map(|record| (record.id(), record.len()));
            Axis::new([label, input.name(), pair.unit()], input.len(), records)
        });
        Ok(Self { path, pair, axes, strands: [(Grid::new(), 0), (Grid::new(), 0)] })
    }

    pub(crate) fn add(&mut self, found: Match) -> Result<(), Failure> {
        let found = Located::new(self.pair, found)?;
        let start =
            |side: &Location| side.record().map_or(0, |record| record.offset()) + side.start();
        let [left, right] = self.axes[0].cells(start(&found.a), found.len());
        let [low, high] = self.axes[1].cells(start(&found.b), found.len());
        let (grid, count) = &mut self.strands[usize::from(found.is_reverse())];
        match found.is_reverse() {
            false => grid.draw([left, low], [right, high]),
            true => grid.draw([left, high], [right, low]),
        }
        *count += 1;
        Ok(())
    }

    pub(crate) fn save(&self, min_length: usize, is_final: bool) -> Result<(), Failure> {
        let caveat = if is_final { "" } else { " (interrupted, not final)" };
        let title = format!("Maximal matches of length {min_length} or more{caveat}");
        File::create(self.path)
            .and_then(|file| self.write(&mut BufWriter::new(file), &title))
            .map_err(|error| failure(self.path, error))
    }

    fn write(&self, out: &mut impl Write, title: &str) -> io::Result<()> {
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="12">
<title>{title}</title>
<rect width="100%" height="100%" fill="white"/>
<text x="{LEFT}" y="24" font-size="16">{title}</text>"#
        )?;
        self.write_legend(out)?;
        writeln!(out, r#"<g transform="translate({LEFT} {TOP})" text-anchor="middle">"#)?;
        self.axes[0].write(out, false)?;
        writeln!(out, r#"<g transform="translate(0 {SIDE}) rotate(-90)">"#)?;
        self.axes[1].write(out, true)?;
        writeln!(out, r#"</g><rect width="{SIDE}" height="{SIDE}" fill="none" stroke="black"/>"#)?;
        for ((grid, _), (name, colour, _)) in self.strands.iter().zip(STRANDS) {
            let style = r#"stroke-width="1.6" stroke-linecap="round" opacity="0.85""#;
            write!(out, r#"<path id="{name}" stroke="{colour}" {style} d=""#)?;
            grid.write_path(out)?;
            writeln!(out, r#""/>"#)?;
        }
        writeln!(out, "</g>\n</svg>")?;
        out.flush()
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

fn try_writing(path: &Path) -> io::Result<()> {
    match File::create_new(path) {
        Ok(_) => fs::remove_file(path),
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
            File::options().append(true).create(true).open(path).map(drop)
        }
        Err(error) => Err(error),
    }
}

fn failure(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::at(path, "write the plot", cause)
}

/// Sees through links, and opens neither file, since one may be a pipe.
fn is_same_file(path: &Path, input: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).ok().map(|file| (file.dev(), file.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| fs::canonicalize(path).ok();

    let input = if input.as_os_str() == "-" { "/dev/stdin".as_ref() } else { input };
    identity(path).is_some_and(|file| identity(input) == Some(file))
}
