//! The scratch file of a search, and what the user should know about its size.

use std::io;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use lcs_store::{Note, Room, Storage, TEMP_DIR, TempFile, escape_path, message};
use lcs_tradeoff::Scratch;

/// Jobs that need less than this are not worth a hint.
const LARGE: u64 = 1 << 30;

/// What the searches of a job did with their scratch files.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ScratchUse {
    /// The most bytes that one took at a time.
    pub peak: u64,
    /// The bytes that were written to them.
    pub written: u64,
}

/// Only one thread at a time can write to a file, so stripes of the scratch space go to several in turn.
const FILES: usize = 8;
const STRIPE: u64 = 4 << 20;

pub(crate) struct TempScratch {
    files: [TempFile; FILES],
    peak: AtomicU64,
    written: AtomicU64,
}

impl TempScratch {
    pub(crate) fn new(storage: &Storage, so_far: ScratchUse) -> Self {
        Self {
            files: std::array::from_fn(|_| TempFile::new(storage)),
            peak: so_far.peak.into(),
            written: so_far.written.into(),
        }
    }

    pub(crate) fn used(&self) -> ScratchUse {
        self.peak.fetch_max(self.files.iter().map(TempFile::allocated).sum(), Relaxed);
        ScratchUse { peak: self.peak.load(Relaxed), written: self.written.load(Relaxed) }
    }

    /// For `len` bytes from `offset`: each file that holds some, where it does, and which they are.
    fn parts(
        &self,
        offset: u64,
        len: usize,
    ) -> impl Iterator<Item = (&TempFile, u64, Range<usize>)> {
        let end = offset + len as u64;
        (offset / STRIPE..end.div_ceil(STRIPE)).map(move |stripe| {
            let [from, to] = [offset.max(stripe * STRIPE), end.min((stripe + 1) * STRIPE)];
            let (turn, file) = (stripe / FILES as u64, &self.files[stripe as usize % FILES]);
            (file, turn * STRIPE + from % STRIPE, (from - offset) as usize..(to - offset) as usize)
        })
    }
}

impl Scratch for TempScratch {
    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        self.written.fetch_add(bytes.len() as u64, Relaxed);
        let mut parts = self.parts(offset, bytes.len());
        parts
            .try_for_each(|(file, at, part)| file.write_at(at, &bytes[part]))
            .map_err(io::Error::other)
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let mut parts = self.parts(offset, buffer.len());
        parts
            .try_for_each(|(file, at, part)| file.read_at(at, &mut buffer[part]))
            .map_err(io::Error::other)
    }

    fn release(&self, offset: u64, len: u64) {
        // The files are largest just before they shrink.
        self.used();
        self.parts(offset, len as usize)
            .for_each(|(file, at, part)| file.release(at, part.len() as u64));
    }

    fn will_read(&self, offset: u64, len: u64) {
        self.parts(offset, len as usize)
            .for_each(|(file, at, part)| file.will_read(at, part.len() as u64));
    }
}

#[test]
fn bytes_come_back_from_any_stripes() {
    let scratch = TempScratch::new(&Storage::default(), ScratchUse::default());
    let starts = (1..20).map(|stripe| (stripe * STRIPE - stripe, [stripe as u8; 12]));
    starts.clone().for_each(|(start, bytes)| scratch.write_at(start, &bytes).unwrap());
    for (start, bytes) in starts {
        let mut read = [0; 11];
        scratch.read_at(start + 1, &mut read).unwrap();
        assert_eq!(read, bytes[1..]);
    }
}

/// A size for people.
pub(crate) fn rounded(bytes: u64) -> String {
    match bytes as f64 / 1e9 {
        ..1.0 => format!("{} MB", bytes.div_ceil(1_000_000)),
        gigabytes => format!("{gigabytes:.1} GB"),
    }
}

/// What to say of a job that will need about so many `bytes` of temporary space. `memory` is what files
/// may take of that.
pub(crate) fn forecast(
    storage: &Storage,
    bytes: u64,
    memory: impl FnOnce() -> Option<u64>,
) -> Option<Note> {
    const NEGLIGIBLE: u64 = 16 << 20;
    let room = (bytes > NEGLIGIBLE).then(|| storage.room())?;
    let (folder, size) = (escape_path(&storage.folder()), rounded(bytes));
    let lack = match room {
        Some(Room { bytes: free, .. }) if free < bytes => format!("has only {}", rounded(free)),
        Some(Room { is_memory: true, .. }) if memory().is_some_and(|memory| bytes > memory / 4) => {
            "is a RAM disk".to_owned()
        }
        _ => {
            return (bytes >= LARGE).then(|| {
                Note::hint(format!("this will take about {size} of temporary space in {folder}"))
            });
        }
    };
    Some(Note::warning(message!(
        "this may take about {size} of temporary space, and {folder} {lack}; choose another folder with {}",
        TEMP_DIR
    )))
}

#[cfg(target_os = "linux")]
#[test]
fn a_folder_that_lacks_the_room_or_is_memory_gets_a_warning() {
    let said = |folder: &str, bytes, memory| {
        let mut storage = Storage::default();
        storage.temp_dir = Some(folder.into());
        forecast(&storage, bytes, || Some(memory))
            .filter(Note::is_warning)
            .map(|note| note.to_string())
    };
    assert!(said(".", 1 << 62, 0).unwrap().contains("has only"));
    assert_eq!(said(".", 17 << 20, u64::MAX), None);
    assert!(said("/dev/shm", 17 << 20, 0).unwrap().contains("/dev/shm"));
}
