//! Cleaning in shares, in processes that have only a folder in common.
//!
//! One cleaner checks the files, takes all stretches and saves them. Each share then writes its own files,
//! and a receipt with their sizes and times. The last run writes whatever has no valid receipt.

use std::io::Write;
use std::mem;
use std::path::Path;

use lcs_formats::Cleaning;
use lcs_store::{Result, Spool, Stamp};

use super::Cleaner;
use super::marks::Marks;
use super::names::Names;
use crate::Catalog;
use crate::corpus::bundle::{Bundle, Packer};

#[doc(hidden)]
impl Cleaner {
    /// Saves the stretches so far, in place of writing any file.
    pub fn save(&mut self, out: &mut dyn Write) -> Result<()> {
        let Marks { cuts, pieces } = self.marks.take(&self.catalog.reader.options)?;
        let mut packer = Packer::new(out, None);
        packer.numbers(&[if let Names::Below(shared) = self.names { shared + 1 } else { 0 }]);
        packer.stores(&[&cuts, &pieces][..1 + usize::from(self.catalog.scheme().has_pieces())])?;
        packer.finish()
    }

    /// Writes the files of one of `shares` shares, without the stretches that a cleaner with the same
    /// `folder` and `cleaning` has `saved`.
    pub fn write_share(
        catalog: &Catalog,
        (folder, cleaning): (&Path, Cleaning),
        saved: &Path,
        (share, shares): (usize, usize),
        receipt: &mut dyn Write,
    ) -> Result<()> {
        let mut bundle = Bundle::open(saved)?;
        let [names] = bundle.numbers()?;
        let cleaner = Self::unchecked(
            catalog,
            folder,
            cleaning,
            names.checked_sub(1).map_or(Names::Own, Names::Below),
        );
        let all = &catalog.sides[cleaner.side];
        let total = u128::from(all.size(0..all.count())) + 1;
        let share_of_each = (0..all.count()).scan(0, |before, file| {
            let before = mem::replace(before, *before + all.size(file..file + 1));
            Some((u128::from(before) * shares as u128 / total) as usize)
        });
        let [start, end] = [share, share + 1]
            .map(|share| share_of_each.clone().take_while(|&own| own < share).count());
        let cuts = bundle.own_store()?;
        let pieces = catalog.scheme().has_pieces().then(|| bundle.own_store()).transpose()?;
        cleaner.write_files(start..end, &Marks { cuts, pieces: pieces.unwrap_or_default() })?;
        let mut stamps = Spool::new(&catalog.reader.options);
        (start..end)
            .try_for_each(|file| stamps.push(cleaner.stamp_of_output(file).unwrap_or_default()))?;
        let mut packer = Packer::new(receipt, None);
        packer.numbers(&[start]);
        packer.stores(&[&stamps.finish()?])?;
        packer.finish()
    }

    /// Leaves alone the files that are still as the `receipt` has them.
    pub fn accept(&mut self, receipt: &Path) -> Result<()> {
        let mut bundle = Bundle::open(receipt)?;
        let ([start], stamps) = (bundle.numbers()?, bundle.own_store()?);
        self.is_written.resize(self.catalog.sides[self.side].count(), false);
        for (file, &stamp) in (start..self.is_written.len()).zip(stamps.items::<Stamp>()) {
            self.is_written[file] = self.stamp_of_output(file) == Some(stamp);
        }
        Ok(())
    }

    fn stamp_of_output(&self, file: usize) -> Option<Stamp> {
        Some(Stamp::of(&self.output(file).metadata().ok()?).portable())
    }
}
