//! Plots, as SVG files of bounded size.

mod axis;
mod coverage;
mod dots;
mod file;
mod grid;

pub(crate) use coverage::CoveragePlot;
pub(crate) use dots::Dots;
