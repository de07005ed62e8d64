//! Linked lists of blocks, in memory while it lasts and then in scratch space.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use smallvec::SmallVec;

use crate::runtime::{Halt, Monitor, prefetch};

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
}

/// Why work on the store ended early.
#[derive(Debug)]
pub(crate) enum Stop {
    Cancelled,
    /// Memory has run out, and there is no scratch space.
    Full,
    Io(io::Error),
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        if halt == Halt::Cancelled { Self::Cancelled } else { Self::Full }
    }
}

/// A block ends with its *link*: the address and the length of the block that was added before it.
pub(crate) const LINK_WORDS: usize = 2;
/// The largest block, with its link. Larger blocks would leave the cache while they fill.
pub(crate) const MOST_BLOCK_WORDS: usize = 2048;
/// Set in the addresses of scratch space. Addresses count words.
const IN_SCRATCH: u64 = 1 << 63;
const NO_BLOCK: u64 = u64::MAX;

/// A list of blocks, known by its newest one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Chain {
    address: u64,
    newest_words: usize,
    /// The words in all blocks, without their links.
    pub(crate) words: usize,
}

/// Holds the blocks of all chains, in memory or in scratch space.
///
/// Failures are remembered instead of returned, to keep them out of the inner loops. After one,
/// writes are dropped and chains read as empty, so all work soon runs out.
pub(crate) struct Store<'a> {
    /// Atomic only so that threads may share it; locks order every write before its read.
    memory: &'a [AtomicU64],
    /// The size of a block, with its link.
    pub(crate) block_words: usize,
    scratch: Option<&'a dyn Scratch>,
    space: Mutex<Space>,
    has_stopped: AtomicBool,
    stop: Mutex<Option<Stop>>,
}

struct Space {
    /// The first of the freed blocks of memory, each of which holds the address of the next.
    freed: u64,
    untouched: usize,
    scratch_words: u64,
    /// Some freed blocks of scratch space. Blocks are freed about as fast as others are filled, so a
    /// short list lets most of them be used again.
    freed_scratch: SmallVec<[u64; 256]>,
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Store<'a> {
    pub(crate) fn new(
        memory: &'a [AtomicU64],
        block_words: usize,
        scratch: Option<&'a dyn Scratch>,
    ) -> Self {
        let space = Mutex::new(Space {
            freed: NO_BLOCK,
            untouched: 0,
            scratch_words: 0,
            freed_scratch: SmallVec::new(),
        });
        let (has_stopped, stop) = Default::default();
        Self { memory, block_words, scratch, space, has_stopped, stop }
    }

    /// Ends all work. The first reason is kept.
    #[cold]
    pub(crate) fn stop(&self, reason: Stop) {
        lock(&self.stop).get_or_insert(reason);
        self.has_stopped.store(true, Relaxed);
    }

    #[inline]
    pub(crate) fn has_stopped(&self) -> bool {
        self.has_stopped.load(Relaxed)
    }

    /// False once the caller has asked to stop, or anything has failed.
    #[inline(always)]
    pub(crate) fn goes_on(&self, monitor: &Monitor) -> bool {
        if monitor.check().is_err() {
            self.stop(Stop::Cancelled);
        }
        !self.has_stopped()
    }

    pub(crate) fn result(&self) -> Result<(), Stop> {
        lock(&self.stop).take().map_or(Ok(()), Err)
    }

    pub(crate) fn scratch_bytes(&self) -> u64 {
        8 * lock(&self.space).scratch_words
    }

    /// Adds `block`, whose last [`LINK_WORDS`] are free for the link, to a chain. `relink` applies
    /// its argument to that chain, under whatever lock the chain needs.
    pub(crate) fn push(&self, block: &mut [u64], relink: impl FnOnce(&mut dyn FnMut(&mut Chain))) {
        let Some(address) = self.allocate() else { return self.stop(Stop::Full) };
        let words = block.len() - LINK_WORDS;
        relink(&mut |chain| {
            block[words..].copy_from_slice(&[chain.address, chain.newest_words as u64]);
            *chain = Chain { address, newest_words: words, words: chain.words + words };
        });
        match self.scratch.filter(|_| address & IN_SCRATCH != 0) {
            None => (self.memory[address as usize..].iter().zip(block))
                .for_each(|(slot, word)| slot.store(*word, Relaxed)),
            Some(_) if self.has_stopped() => {}
            Some(scratch) => {
                self.check(scratch.write_at(offset(address), bytemuck::cast_slice(block)))
            }
        }
    }

    /// Copies the newest block of `chain` to the start of `buffer`, and moves `chain` past it.
    /// Returns its words, or `None` at the end. `buffer` needs room for the link too.
    pub(crate) fn peek(&self, chain: &mut Chain, buffer: &mut [u64]) -> Option<usize> {
        let (address, words) = (chain.address, chain.newest_words);
        if chain.words == 0 || self.has_stopped() {
            return None;
        }
        let block = &mut buffer[..words + LINK_WORDS];
        match self.scratch.filter(|_| address & IN_SCRATCH != 0) {
            None => self.load(address as usize, block),
            Some(scratch) => {
                self.check(scratch.read_at(offset(address), bytemuck::cast_slice_mut(block)));
            }
        }
        let (address, newest_words) = (block[words], block[words + 1] as usize);
        *chain = Chain { address, newest_words, words: chain.words - words };
        (!self.has_stopped()).then_some(words)
    }

    /// Like [`peek`](Self::peek), and frees the block.
    pub(crate) fn pop(&self, chain: &mut Chain, buffer: &mut [u64]) -> Option<usize> {
        let address = chain.address;
        let words = self.peek(chain, buffer)?;
        let mut space = lock(&self.space);
        if address & IN_SCRATCH == 0 {
            self.memory[address as usize].store(space.freed, Relaxed);
            space.freed = address;
        } else if space.freed_scratch.len() < space.freed_scratch.inline_size() {
            space.freed_scratch.push(address);
        }
        Some(words)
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

    fn allocate(&self) -> Option<u64> {
        let space = &mut *lock(&self.space);
        if space.freed != NO_BLOCK {
            let next = self.memory[space.freed as usize].load(Relaxed);
            Some(std::mem::replace(&mut space.freed, next))
        } else if space.untouched + self.block_words <= self.memory.len() {
            space.untouched += self.block_words;
            Some((space.untouched - self.block_words) as u64)
        } else {
            self.scratch?;
            space.freed_scratch.pop().or_else(|| {
                let address = space.scratch_words | IN_SCRATCH;
                space.scratch_words += self.block_words as u64;
                Some(address)
            })
        }
    }

    fn check(&self, result: io::Result<()>) {
        if let Err(error) = result {
            self.stop(Stop::Io(error));
        }
    }
}

fn offset(address: u64) -> u64 {
    8 * (address & !IN_SCRATCH)
}
