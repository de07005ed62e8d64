//! Today's binary against what the release printed, wrote and left in work folders.
//!
//! The recordings are in `tests/released`. If a test here fails, mend the command and leave them alone.

mod decoded;
mod transcripts;
// A work folder serves only machines of the word size and byte order that made it.
#[cfg(all(target_pointer_width = "64", target_endian = "little"))]
mod work_folders;

use crate::scratch::{Ran, Scratch};
use std::path::{Path, PathBuf};
use std::{env, fs};

fn recording(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(name)
}

/// A binary with which the tests first make their recordings anew.
struct Recorder(String);

impl Recorder {
    fn if_asked() -> Option<Self> {
        env::var("LCS_RECORD_WITH").ok().map(Self)
    }

    /// As [`Scratch::shell`], with this binary for `lcs`.
    fn shell(&self, folder: &Scratch, script: &str) -> Ran {
        assert!(Path::new(&self.0).is_absolute(), "LCS_RECORD_WITH must be an absolute path");
        folder.shell(&format!("lcs() {{ \"$LCS_RECORD_WITH\" \"$@\"; }}; {script}"))
    }
}

/// The sorted paths of the files in and below `folder`, relative to it.
fn files_below(folder: &Path) -> Vec<String> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            files.extend(files_below(&entry.path()).iter().map(|file| format!("{name}/{file}")));
        } else {
            files.push(name);
        }
    }
    files.sort();
    files
}

/// A folder with copies of all inputs.
fn inputs() -> Scratch {
    let folder = recording("inputs");
    let copy =
        |copies: Scratch, name: &String| copies.with(name, fs::read(folder.join(name)).unwrap());
    files_below(&folder).iter().fold(Scratch::new(), copy)
}

/// The standard output and the exit status of a run, and the files that it wrote to `out`.
fn outcome(folder: &Scratch, ran: &Ran) -> String {
    let mut shown = format!("{}[status {}]\n", ran.stdout, ran.status);
    let out = folder.path("out");
    if out.exists() {
        for name in files_below(&out) {
            shown += &format!("[out/{name}]\n{}", decoded::file(&out.join(&name)));
        }
    }
    shown
}
