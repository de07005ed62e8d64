//! One input as an axis of the plot: its title, ticks and records.

use super::grid::SIDE;
use crate::escape;
use std::io::{self, Write};

const MOST_TICKS: usize = 6;
/// About the width of a character in a record's label, in cells.
const CHARACTER_WIDTH: usize = 7;
const LONGEST_NAME: usize = 60;

/// The records of an input, laid end to end.
pub(super) struct Axis {
    title: String,
    len: usize,
    /// The cells in which a record begins.
    edges: [bool; SIDE],
    /// Centre and escaped ID of each record that is wide enough for a label.
    labels: Vec<(usize, String)>,
}

impl Axis {
    /// `records` gives each one's ID and length, which add up to `len`.
    pub(super) fn new<'a>(
        [label, name, unit]: [&str; 3],
        len: usize,
        records: impl Iterator<Item = (&'a [u8], usize)>,
    ) -> Self {
        // The end of a path says the most.
        let cut = name.ceil_char_boundary(name.len().saturating_sub(LONGEST_NAME));
        let (ellipsis, name) = (if cut > 0 { "…" } else { "" }, &name.as_bytes()[cut..]);
        let title =
            format!("{label}: {ellipsis}{} ({unit}s)", escape::xml(name).keeping_backslashes());
        let mut axis = Self { title, len: len.max(1), edges: [false; SIDE], labels: Vec::new() };
        let mut start = 0;
        for (id, record_len) in records {
            let (left, right) = (axis.scale(start), axis.scale(start + record_len));
            if (1..SIDE).contains(&left) {
                axis.edges[left] = true;
            }
            axis.add_label(id, left, right);
            start += record_len;
        }
        // Different IDs may have been shortened to the same end, which would then name neither.
        let all = axis.labels.clone();
        axis.labels.retain(|(centre, label)| {
            !label.starts_with('…')
                || all.iter().all(|other| other.0 == *centre || other.1 != *label)
        });
        axis
    }

    fn add_label(&mut self, id: &[u8], left: usize, right: usize) {
        let room = (right - left) / CHARACTER_WIDTH;
        let label = match id.len() {
            0 => return,
            len if len <= room => escape::xml(id).to_string(),
            _ if room < 4 => return,
            // IDs in one file tend to differ at their ends.
            len => format!("…{}", escape::xml(&id[len + 1 - room..])),
        };
        self.labels.push((left.midpoint(right), label));
    }

    fn scale(&self, position: usize) -> usize {
        (position as u128 * SIDE as u128 / self.len as u128) as usize
    }

    /// The first and last cell under `len` symbols from `start`.
    pub(super) fn cells(&self, start: usize, len: usize) -> [u16; 2] {
        let first = self.scale(start).min(SIDE - 1);
        let last = self.scale(start + len).saturating_sub(1).clamp(first, SIDE - 1);
        [first as u16, last as u16]
    }

    /// Draws the axis along x, with the plot between y = 0 and y = `height`. The scale goes below the
    /// plot and the record labels above, or the other way round if `flipped`.
    pub(super) fn write(
        &self,
        out: &mut impl Write,
        height: usize,
        flipped: bool,
    ) -> io::Result<()> {
        let side = height as i32;
        let [tick_y, number_y, title_y, label_y] =
            if flipped { [-5, -10, -34, side + 15] } else { [side, side + 19, side + 44, -7] };

        write!(out, r##"<path class="record-edges" stroke="#ccc" d=""##)?;
        for edge in (0..SIDE).filter(|&cell| self.edges[cell]) {
            write!(out, "M{edge} 0v{height}")?;
        }
        writeln!(out, r#""/>"#)?;
        for (x, label) in &self.labels {
            writeln!(
                out,
                r##"<text x="{x}" y="{label_y}" font-size="10" fill="#555">{label}</text>"##
            )?;
        }
        let step = tick_step(self.len);
        for position in (0..=self.len).step_by(step) {
            let (x, number) = (self.scale(position), abbreviated(position, step));
            writeln!(out, r#"<path stroke="black" d="M{x} {tick_y}v5"/>"#)?;
            writeln!(out, r#"<text x="{x}" y="{number_y}">{number}</text>"#)?;
        }
        writeln!(
            out,
            r#"<text x="{}" y="{title_y}" font-size="14">{}</text>"#,
            SIDE / 2,
            self.title
        )
    }
}

/// The least of 1, 2, 5, 10, 20, … that cuts `len` into few enough parts.
fn tick_step(len: usize) -> usize {
    let least = len.div_ceil(MOST_TICKS);
    let power = 10usize.pow(least.ilog10());
    [1, 2, 5]
        .into_iter()
        .map(|digit| digit * power)
        .find(|&step| step >= least)
        .unwrap_or(10 * power)
}

fn abbreviated(position: usize, step: usize) -> String {
    let units = [(1_000_000_000, "G"), (1_000_000, "M"), (1000, "k")];
    match units.into_iter().find(|&(unit, _)| position > 0 && step >= unit) {
        Some((unit, prefix)) => format!("{}{prefix}", position / unit),
        None => position.to_string(),
    }
}
