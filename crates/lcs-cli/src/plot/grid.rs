//! A fixed raster of line segments, so that the plot's size does not depend on their number.

use std::io::{self, Write};

/// Cells along each side.
pub(super) const SIDE: usize = 600;

const RECENT_BITS: u32 = 12;

/// A cell: its column, and its row counted from the bottom.
pub(super) type Cell = [u16; 2];

pub(super) struct Grid {
    cells: Vec<bool>,
    /// Recently drawn segments. Repeats give millions that fall on the same cells.
    recent: Vec<u64>,
}

impl Grid {
    pub(super) fn new() -> Self {
        Self { cells: vec![false; SIDE * SIDE], recent: vec![u64::MAX; 1 << RECENT_BITS] }
    }

    /// Marks the cells from `from` to `to`, both included.
    pub(super) fn draw(&mut self, from: Cell, to: Cell) {
        let key = from.iter().chain(&to).fold(0, |key, &part| key << 16 | u64::from(part));
        let slot = key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - RECENT_BITS);
        if std::mem::replace(&mut self.recent[slot as usize], key) == key {
            return;
        }
        let steps = u32::from(from[0].abs_diff(to[0]).max(from[1].abs_diff(to[1])).max(1));
        for step in 0..=steps {
            let [column, row] = [0, 1].map(|axis| {
                let mix = u32::from(from[axis]) * (steps - step) + u32::from(to[axis]) * step;
                ((mix + steps / 2) / steps) as usize
            });
            self.cells[row * SIDE + column] = true;
        }
    }

    /// Writes SVG path data with a horizontal stroke for each run of marked cells.
    pub(super) fn write_path(&self, out: &mut impl Write) -> io::Result<()> {
        for (row, cells) in self.cells.chunks(SIDE).enumerate() {
            if !cells.contains(&true) {
                continue;
            }
            write!(out, "M0 {}.5", SIDE - 1 - row)?;
            let mut gap = 0;
            for run in cells.chunk_by(|left, right| left == right) {
                match run[0] {
                    true => write!(out, "m{gap} 0h{}", run.len())?,
                    false => gap = run.len(),
                }
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn segments_become_runs_with_the_first_row_at_the_bottom() {
        let mut grid = Grid::new();
        grid.draw([0, 0], [1, 1]);
        grid.draw([4, 1], [6, 1]);
        grid.draw([598, 599], [599, 598]);
        let mut path = Vec::new();
        grid.write_path(&mut path).unwrap();
        let expected = "M0 599.5m0 0h1\nM0 598.5m1 0h1m2 0h3\nM0 1.5m599 0h1\nM0 0.5m598 0h1\n";
        assert_eq!(String::from_utf8(path).unwrap(), expected);
    }
}
