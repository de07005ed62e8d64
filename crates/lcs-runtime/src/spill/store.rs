//! Linked lists of blocks, in memory while it lasts and then in scratch space.

use std::io;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use bytemuck::{cast_slice, cast_slice_mut};

use super::Memory;
use super::runs::{Address, IS_ANNOUNCED, Runs};
use crate::{Cancel, Halt, lock, prefetch};

/// Temporary storage that the caller lends to a search, usually a file without a name.
///
/// The search uses it only for what does not fit the budget, so it may never be called. Calls come
/// from several threads at once. Offsets start at 0 and are used again, with few gaps, and only what
/// has been written is read.
pub trait Scratch: Sync {
    /// Stores all of `bytes` at `offset`.
    ///
    /// # Errors
    /// Any error ends the search, which returns it.
    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()>;

    /// Fills all of `buffer` from `offset`.
    ///
    /// # Errors
    /// Any error ends the search, which returns it.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()>;

    /// Tells that `len` bytes from `offset` will not be read until they are written again, so their
    /// space may be given back. By default it does nothing.
    fn release(&self, _offset: u64, _len: u64) {}

    /// Tells that `len` bytes from `offset` are about to be read, in small parts from the last to the
    /// first, so they are best fetched together. Some may not have been written. By default it does
    /// nothing.
    fn will_read(&self, _offset: u64, _len: u64) {}
}

/// Why work on the store ended early.
#[derive(Debug)]
pub enum Stop {
    /// The caller asked to stop.
    Cancelled,
    /// Memory has run out, and there is no scratch space.
    Full,
    /// The caller's storage has failed, or its input is invalid.
    Io(io::Error),
}

impl Stop {
    /// Takes a visitor's break for a request to stop.
    pub fn on_break(flow: ControlFlow<()>) -> Result<(), Self> {
        if flow.is_break() { Err(Self::Cancelled) } else { Ok(()) }
    }
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        if halt == Halt::Cancelled { Self::Cancelled } else { Self::Full }
    }
}

/// A block ends with its *link*: the address and the length of the block that was added before it.
pub(super) const LINK_WORDS: usize = 2;
/// The largest block, with its link. Larger blocks would leave the cache while they fill.
pub(super) const MOST_BLOCK_WORDS: usize = 2048;
const NO_BLOCK: u64 = u64::MAX;

/// A list of blocks, known by its newest one.
#[derive(Clone, Copy, Default)]
pub struct Chain {
    /// The index of a word in memory, or an [`Address`].
    address: u64,
    newest_words: usize,
    /// The words in all blocks, without their links.
    pub words: usize,
}

impl Chain {
    pub(super) const WORDS: usize = 3;

    pub(super) fn pack(self) -> [u64; Self::WORDS] {
        [self.address, self.newest_words as u64, self.words as u64]
    }

    pub(super) fn unpack(words: &[u64]) -> Self {
        Self { address: words[0], newest_words: words[1] as usize, words: words[2] as usize }
    }
}

/// Holds the blocks of all chains, in memory or in scratch space.
///
/// Failures are remembered instead of returned, to keep them out of the inner loops. After one,
/// writes are dropped and chains read as empty, so all work soon runs out.
pub struct Store<'a> {
    /// Atomic only so that threads may share it; locks order every write before its read.
    memory: &'a [AtomicU64],
    /// The size of a block, with its link.
    pub block_words: usize,
    /// How many buckets records are dealt into: a power of two.
    pub buckets: usize,
    cancel: Cancel<'a>,
    scratch: Option<&'a dyn Scratch>,
    space: Mutex<Space>,
    /// Whether any parcel has a body in a chain of its own.
    pub(super) has_long_parcels: AtomicBool,
    has_stopped: AtomicBool,
    stop: Mutex<Option<Stop>>,
}

#[derive(Default)]
struct Space {
    /// The first of the freed blocks of memory, each of which holds the address of the next.
    freed: u64,
    untouched: usize,
    runs: Runs,
}

impl<'a> Store<'a> {
    pub(super) fn new(memory: &Memory<'a>, buckets: usize, block_words: usize) -> Self {
        debug_assert!(buckets.is_power_of_two() && block_words <= MOST_BLOCK_WORDS);
        let Memory { blocks: memory, scratch, cancel, .. } = *memory;
        let space = Mutex::new(Space { freed: NO_BLOCK, ..Space::default() });
        let (has_long_parcels, has_stopped, stop) = Default::default();
        Self {
            memory,
            block_words,
            buckets,
            cancel,
            scratch,
            space,
            has_long_parcels,
            has_stopped,
            stop,
        }
    }

    /// Divides `area` into a block for each bucket, as a [`Dealer`](super::Dealer) needs, and the rest.
    pub fn split_off_blocks<'w>(&self, area: &'w mut [u64]) -> (&'w mut [u64], &'w mut [u64]) {
        area.split_at_mut(self.buckets * self.block_words)
    }

    /// Ends all work. The first reason is kept.
    #[cold]
    pub fn stop(&self, reason: Stop) {
        lock(&self.stop).get_or_insert(reason);
        self.has_stopped.store(true, Relaxed);
    }

    /// Whether [`stop`](Self::stop) has been called.
    #[inline]
    pub fn has_stopped(&self) -> bool {
        self.has_stopped.load(Relaxed)
    }

    /// False once the caller has asked to stop, or anything has failed.
    #[inline(always)]
    pub fn goes_on(&self) -> bool {
        if self.cancel.check().is_err() {
            self.stop(Stop::Cancelled);
        }
        !self.has_stopped()
    }

    /// Takes the reason to stop, if there is one.
    pub fn result(&self) -> Result<(), Stop> {
        lock(&self.stop).take().map_or(Ok(()), Err)
    }

    /// The most scratch space that has been in use.
    pub fn scratch_bytes(&self) -> u64 {
        8 * lock(&self.space).runs.most_words_in_use
    }

    /// Adds `block`, whose last [`LINK_WORDS`] are free for the link, to a chain. `relink` applies
    /// its argument to that chain, under whatever lock the chain needs.
    pub(super) fn push(&self, block: &mut [u64], relink: impl FnOnce(&mut dyn FnMut(&mut Chain))) {
        debug_assert!((LINK_WORDS + 1..=self.block_words).contains(&block.len()));
        let words = block.len() - LINK_WORDS;
        let mut allocated = None;
        relink(&mut |chain| {
            allocated = self.allocate(*chain);
            if let Some(address) = allocated {
                block[words..].copy_from_slice(&[chain.address, chain.newest_words as u64]);
                *chain = Chain { address, newest_words: words, words: chain.words + words };
            }
        });
        let Some(address) = allocated else { return self.stop(Stop::Full) };
        if let Some(address) = Address::in_scratch(address) {
            self.in_scratch(|scratch| scratch.write_at(address.offset(), cast_slice(block)));
        } else {
            let slots = self.memory[address as usize..].iter();
            slots.zip(block).for_each(|(slot, word)| slot.store(*word, Relaxed));
        }
    }

    /// Copies the newest block of `chain` to the start of `buffer`, and moves `chain` past it.
    /// Returns its words, or `None` at the end. `buffer` needs room for the link too.
    pub fn peek(&self, chain: &mut Chain, buffer: &mut [u64]) -> Option<usize> {
        let (address, words) = (chain.address, chain.newest_words);
        if chain.words == 0 || self.has_stopped() {
            return None;
        }
        let block = &mut buffer[..words + LINK_WORDS];
        let mut announced = 0;
        if let Some(address) = Address::in_scratch(address) {
            let before = address.index() * self.block_bytes();
            self.in_scratch(|scratch| {
                if before > 0 && address.0 & IS_ANNOUNCED == 0 {
                    scratch.will_read(address.offset() - before, before + self.block_bytes());
                }
                scratch.read_at(address.offset(), cast_slice_mut(block))
            });
            announced = if before > 0 { IS_ANNOUNCED } else { 0 };
        } else {
            self.load(address as usize, block);
        }
        let (address, newest_words) = (block[words] | announced, block[words + 1] as usize);
        *chain = Chain { address, newest_words, words: chain.words - words };
        (!self.has_stopped()).then_some(words)
    }

    /// Like [`peek`](Self::peek), and frees the block.
    pub fn pop(&self, chain: &mut Chain, buffer: &mut [u64]) -> Option<usize> {
        let address = chain.address;
        let words = self.peek(chain, buffer)?;
        match Address::in_scratch(address).zip(self.scratch) {
            None => {
                let mut space = lock(&self.space);
                self.memory[address as usize].store(space.freed, Relaxed);
                space.freed = address;
            }
            Some((run, scratch)) if run.index() == 0 => {
                if run.is_worth_releasing() {
                    scratch.release(run.offset(), run.blocks_in_run() * self.block_bytes());
                }
                lock(&self.space).runs.free(run, self.block_words);
            }
            Some(_) => {}
        }
        Some(words)
    }

    /// Turns `chain` round, so that its oldest block is read first.
    pub fn reverse(&self, mut chain: Chain, block: &mut [u64]) -> Chain {
        let mut reversed = Chain::default();
        while let Some(words) = self.pop(&mut chain, block) {
            self.push(&mut block[..words + LINK_WORDS], |relink| relink(&mut reversed));
        }
        reversed
    }

    fn block_bytes(&self) -> u64 {
        8 * self.block_words as u64
    }

    /// Copies a block from memory, and meanwhile starts loading the next one of its chain.
    fn load(&self, address: usize, block: &mut [u64]) {
        const LINE_WORDS: usize = 8;
        let slots = &self.memory[address..][..block.len()];
        let next = slots[block.len() - LINK_WORDS].load(Relaxed) as usize;
        let copy = |words: &mut [u64], slots: &[AtomicU64]| {
            words.iter_mut().zip(slots).for_each(|(word, slot)| *word = slot.load(Relaxed));
        };
        let (lines, rest) = block.as_chunks_mut::<LINE_WORDS>();
        let (stored_lines, stored_rest) = slots.as_chunks::<LINE_WORDS>();
        for (index, (line, stored)) in lines.iter_mut().zip(stored_lines).enumerate() {
            prefetch(self.memory, next.wrapping_add(index * LINE_WORDS));
            copy(line, stored);
        }
        copy(rest, stored_rest);
    }

    /// A place for the next block of `chain`.
    fn allocate(&self, chain: Chain) -> Option<u64> {
        if let Some(next) =
            Address::in_scratch(chain.address).and_then(|last| last.next(self.block_words))
        {
            return Some(next.0);
        }
        let space = &mut *lock(&self.space);
        if space.freed != NO_BLOCK {
            let next = self.memory[space.freed as usize].load(Relaxed);
            Some(std::mem::replace(&mut space.freed, next))
        } else if space.untouched + self.block_words <= self.memory.len() {
            space.untouched += self.block_words;
            Some((space.untouched - self.block_words) as u64)
        } else {
            self.scratch?;
            Some(space.runs.take(chain.words, self.block_words).0)
        }
    }

    /// Calls `access`, unless the work has stopped.
    fn in_scratch(&self, access: impl FnOnce(&dyn Scratch) -> io::Result<()>) {
        if let Some(scratch) = self.scratch.filter(|_| !self.has_stopped())
            && let Err(error) = access(scratch)
        {
            self.stop(Stop::Io(error));
        }
    }
}
