//! The scratch file of a search, and what the user should know about its size.

use std::io;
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

pub(crate) struct TempScratch {
    file: TempFile,
    peak: AtomicU64,
    written: AtomicU64,
}

impl TempScratch {
    pub(crate) fn new(storage: &Storage, so_far: ScratchUse) -> Self {
        Self {
            file: TempFile::new(storage),
            peak: so_far.peak.into(),
            written: so_far.written.into(),
        }
    }

    pub(crate) fn used(&self) -> ScratchUse {
        self.peak.fetch_max(self.file.allocated(), Relaxed);
        ScratchUse { peak: self.peak.load(Relaxed), written: self.written.load(Relaxed) }
    }
}

impl Scratch for TempScratch {
    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        self.written.fetch_add(bytes.len() as u64, Relaxed);
        self.file.write_at(offset, bytes).map_err(io::Error::other)
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.file.read_at(offset, buffer).map_err(io::Error::other)
    }

    fn release(&self, offset: u64, len: u64) {
        // The file is largest just before it shrinks.
        self.used();
        self.file.release(offset, len);
    }

    fn will_read(&self, offset: u64, len: u64) {
        self.file.will_read(offset, len);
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
