//! The file in which one process saves stores and numbers for another to map.
//!
//! ```text
//! the stores, each padded to 8 bytes | the numbers | their count | their checksum
//! ```
//!
//! Among the numbers, a store is described by three: which file holds its bytes, and their start and
//! end there. That file need not be this one. Bytes that already lie in an input, or in the bundle
//! of the step before, are referred to and not written again.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use lcs_store::{Error, ErrorKind, Result, Store, describe, escape_path};

/// The files that may hold a store: this bundle, that of the step before, and an input.
const OWN: usize = 0;
const EARLIER: usize = 1;
const INPUT: usize = 2;

fn checksum(numbers: &[usize]) -> usize {
    numbers.iter().fold(1, |sum: usize, &number| sum.wrapping_mul(0x9e37_79b9).wrapping_add(number))
}

pub(crate) struct Packer<'a> {
    out: &'a mut dyn Write,
    len: usize,
    numbers: Vec<usize>,
    earlier: Store,
}

impl<'a> Packer<'a> {
    pub(crate) fn new(out: &'a mut dyn Write, earlier: Option<&Bundle>) -> Self {
        let earlier = earlier.map(|bundle| bundle.file.clone()).unwrap_or_default();
        Self { out, len: 0, numbers: Vec::new(), earlier }
    }

    pub(crate) fn numbers(&mut self, numbers: &[usize]) {
        self.numbers.extend(numbers);
    }

    /// Those of `stores` that share their bytes are written once.
    pub(crate) fn stores(&mut self, stores: &[&Store]) -> Result<()> {
        let first = self.numbers.len();
        for (index, store) in stores.iter().enumerate() {
            let same =
                stores[..index].iter().position(|other| std::ptr::eq(other.bytes(), store.bytes()));
            match (same, store.lasting_range()) {
                (Some(same), _) => {
                    self.numbers.extend_from_within(first + 3 * same..first + 3 * same + 3)
                }
                (None, Some(range)) => {
                    let home = if store.shares_backing(&self.earlier) { EARLIER } else { INPUT };
                    self.numbers(&[home, range.start, range.end]);
                }
                (None, None) => {
                    self.numbers(&[OWN, self.len, self.len + store.len()]);
                    self.write(store.bytes())?;
                    self.write(&[0; 8][..self.len.wrapping_neg() % 8])?;
                }
            }
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<()> {
        let mut numbers = std::mem::take(&mut self.numbers);
        numbers.extend([numbers.len(), checksum(&numbers)]);
        self.write(bytemuck::cast_slice(&numbers))
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.len += bytes.len();
        self.out.write_all(bytes).map_err(|cause| Error::new(ErrorKind::Write, describe(&cause)))
    }
}

/// Gives back what was packed, in the same order.
pub(crate) struct Bundle {
    name: String,
    file: Store,
    unread: Store,
}

impl Bundle {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let name = escape_path(path);
        let map = |file: File| Store::map_lasting(&file, file.metadata()?.len() as usize, 1);
        let file =
            File::open(path).and_then(map).map_err(|cause| Error::read(cause).in_file(&name))?;
        let mut bundle = Self { name, file, unread: Store::default() };
        let words: &[usize] = bytemuck::try_cast_slice(bundle.file.bytes()).unwrap_or_default();
        let start = words.split_last_chunk().and_then(|(rest, &[count, sum])| {
            rest.len().checked_sub(count).filter(|&start| checksum(&rest[start..]) == sum)
        });
        let [start, end] = [start.ok_or_else(|| bundle.damaged())?, words.len() - 2];
        bundle.unread = bundle.file.slice(start * size_of::<usize>()..end * size_of::<usize>());
        Ok(bundle)
    }

    pub(crate) fn is_read(&self) -> bool {
        self.unread.len() == 0
    }

    pub(crate) fn numbers<const N: usize>(&mut self) -> Result<[usize; N]> {
        let numbers = *self.unread.items().first_chunk().ok_or_else(|| self.damaged())?;
        self.unread = self.unread.slice(size_of_val(&numbers)..self.unread.len());
        Ok(numbers)
    }

    /// `input` is called if the store lies in an input.
    pub(crate) fn store(
        &mut self,
        earlier: Option<&Self>,
        input: &mut dyn FnMut() -> Result<Store>,
    ) -> Result<Store> {
        let [home, start, end] = self.numbers()?;
        let file = match (home, earlier) {
            _ if start == end => return Ok(Store::default()),
            (OWN, _) => self.file.clone(),
            (EARLIER, Some(earlier)) => earlier.file.clone(),
            _ => input()?,
        };
        if start <= end && end <= file.len() {
            Ok(file.slice(start..end))
        } else {
            Err(self.damaged())
        }
    }

    pub(crate) fn own_store(&mut self) -> Result<Store> {
        self.store(None, &mut || Ok(Store::default()))
    }

    /// The last store of the bundle, without reading those before it.
    pub(crate) fn last_store(mut self) -> Result<Store> {
        let len = self.unread.len();
        self.unread = self.unread.slice(len.saturating_sub(size_of::<[usize; 3]>())..len);
        self.own_store()
    }

    fn damaged(&self) -> Error {
        Error::new(ErrorKind::Malformed, "is damaged; empty its folder and start again")
            .in_file(&self.name)
    }
}
