//! A simulated disk, which counts exactly what a search would move if its texts were mapped files.
//!
//! The texts are cut into blocks, and a cache holds a fixed number of those. Reading a symbol whose
//! block is missing fetches the whole block, and drops the one that was used least recently.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Result, ensure};
use stringology_core::Counted;

use super::growth::{Series, verdict};
use super::options::Options;

/// Sizes in bytes. A block stands for all that a system reads ahead around a miss.
#[derive(Clone, Copy)]
pub(super) struct Disk {
    pub(super) cache: usize,
    pub(super) block: usize,
}

/// Bytes moved, as multiples of the texts' size. Scratch space is included, and is never cached.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Traffic {
    pub(super) read: f64,
    pub(super) written: f64,
}

impl Disk {
    /// Runs `call` from an empty cache. Only reads within `texts` count, so copies of them are free.
    /// The count is exact if `call` uses one thread. No heap is allocated while it runs.
    pub(super) fn traffic<T>(self, texts: &[&[Counted]], call: impl FnOnce() -> T) -> (T, Traffic) {
        *current() = Some(Cache::new(self, texts));
        Counted::watch(Some(&(read as fn(&[Counted]))));
        let result = call();
        Counted::watch(None);
        let size = texts.iter().map(|text| text.len()).sum::<usize>() as f64;
        let traffic = current().take().map(|cache| Traffic {
            read: cache.bytes_read as f64 / size,
            written: cache.bytes_written as f64 / size,
        });
        (result, traffic.unwrap_or_default())
    }
}

/// Adds a transfer of scratch space to the traffic that is being counted, if any.
pub(super) fn count_scratch(bytes_read: usize, bytes_written: usize) {
    if let Some(cache) = &mut *current() {
        cache.bytes_read += bytes_read;
        cache.bytes_written += bytes_written;
    }
}

/// Takes `traffic` on inputs that double, given as factors from 1. Fails if it grows faster than the
/// input, or ever exceeds `most`. The first input should exceed the cache already.
pub(super) fn linear(
    options: &Options,
    name: &str,
    most: Traffic,
    traffic: &dyn Fn(usize) -> Result<Traffic>,
) -> Result<Series> {
    let series = Series::measure(options, name.to_owned(), &|factor| {
        let found = traffic(factor)?;
        let is_within = found.read <= most.read && found.written <= most.written;
        ensure!(is_within, "{name}, {factor} times the first size: {found:.2?}");
        Ok(found.read + found.written)
    })?;
    verdict(std::slice::from_ref(&series))?;
    Ok(series)
}

fn current() -> MutexGuard<'static, Option<Cache>> {
    static CURRENT: Mutex<Option<Cache>> = Mutex::new(None);
    CURRENT.lock().unwrap_or_else(PoisonError::into_inner)
}

fn read(symbols: &[Counted]) {
    if let Some(cache) = &mut *current() {
        cache.read(symbols);
    }
}

struct Cache {
    disk: Disk,
    /// The addresses of each text, and the number of its first block.
    texts: Vec<(Range<usize>, usize)>,
    /// The blocks held, the most recently used last.
    held: Vec<usize>,
    bytes_read: usize,
    bytes_written: usize,
}

impl Cache {
    fn new(disk: Disk, texts: &[&[Counted]]) -> Self {
        let mut blocks = 0;
        let place = |text: &&[Counted]| {
            let (start, first) = (text.as_ptr().addr(), blocks);
            blocks += text.len().div_ceil(disk.block);
            (start..start + text.len(), first)
        };
        let texts = texts.iter().map(place).collect();
        let held = Vec::with_capacity(disk.cache / disk.block + 1);
        Self { disk, texts, held, bytes_read: 0, bytes_written: 0 }
    }

    fn read(&mut self, symbols: &[Counted]) {
        let address = symbols.as_ptr().addr();
        let text = self.texts.iter().find(|(addresses, _)| addresses.contains(&address));
        let (Some((addresses, first)), Some(last)) = (text, symbols.len().checked_sub(1)) else {
            return;
        };
        let block_of = |offset| first + (address - addresses.start + offset) / self.disk.block;
        for block in block_of(0)..=block_of(last) {
            match self.held.iter().rposition(|&held| held == block) {
                Some(index) => _ = self.held.remove(index),
                None => self.bytes_read += self.disk.block,
            }
            self.held.push(block);
            if self.held.len() > self.disk.cache / self.disk.block {
                self.held.remove(0);
            }
        }
    }
}

#[test]
fn a_miss_fetches_a_block_and_drops_the_least_recently_used() {
    let [a, b, copy] = [(); 3].map(|()| vec![Counted(0); 40]);
    let mut cache = Cache::new(Disk { cache: 20, block: 10 }, &[&a, &b]);
    let reads = [&a[9..11], &a[..1], &b[..10], &a[5..6], &copy, &a[30..30], &a[10..11], &b];
    let totals = reads.map(|symbols| {
        cache.read(symbols);
        cache.bytes_read
    });
    assert_eq!(totals, [20, 20, 30, 30, 30, 30, 40, 80]);
}
