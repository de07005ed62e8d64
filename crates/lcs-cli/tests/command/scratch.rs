//! A folder of input files in which to run the command.

use flate2::{Compression, write::GzEncoder};
use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::{env, fs};
use tempfile::TempDir;
use test_strings::Rng;

const LCS: &str = env!("CARGO_BIN_EXE_lcs");

pub(crate) struct Scratch(TempDir);

/// A finished command.
#[derive(Debug, PartialEq)]
pub(crate) struct Ran {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Scratch {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A folder with the files `a` and `b`.
    pub(crate) fn pair(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> Self {
        Self::new().with("a", a).with("b", b)
    }

    pub(crate) fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Starts `lcs` with space-separated arguments and all three streams piped.
    pub(crate) fn spawn(&self, arguments: &str) -> Child {
        self.start(Command::new(LCS).args(arguments.split(' ').filter(|word| !word.is_empty())))
    }

    pub(crate) fn lcs(&self, arguments: &str) -> Ran {
        Ran::wait(self.spawn(arguments))
    }

    /// Runs a shell command that finds `lcs` on its path.
    pub(crate) fn shell(&self, script: &str) -> Ran {
        let folder = Path::new(LCS).parent().unwrap().display();
        let path = format!("{folder}:{}", env::var("PATH").unwrap());
        Ran::wait(self.start(Command::new("sh").args(["-c", script]).env("PATH", path)))
    }

    /// Like [`lcs`](Self::lcs), with the command changed by `prepare`.
    pub(crate) fn prepared(&self, arguments: &str, prepare: impl FnOnce(&mut Command)) -> Ran {
        let mut command = Command::new(LCS);
        prepare(command.args(arguments.split(' ')));
        Ran::wait(self.start(&mut command))
    }

    /// The paths of all files in and below `folder`, from there and sorted.
    pub(crate) fn files_in(&self, folder: &str) -> Vec<String> {
        let found = self.shell(&format!("cd {folder} && find . -type f | LC_ALL=C sort")).stdout;
        found.lines().map(|path| path[2..].to_owned()).collect()
    }

    fn start(&self, command: &mut Command) -> Child {
        heed_interrupts();
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command.current_dir(self.0.path()).spawn().unwrap()
    }

    /// The JSON answer for the files `a` and `b`.
    pub(crate) fn json(&self, flags: &str) -> Value {
        let ran = self.lcs(&format!("a b --json {flags}"));
        assert!(ran.status < 2, "{ran:?}");
        serde_json::from_str(&ran.stdout).unwrap()
    }

    /// The JSON Lines of a run.
    #[track_caller]
    pub(crate) fn rows(&self, arguments: &str) -> Vec<Value> {
        let ran = self.lcs(&format!("{arguments} --json"));
        assert_eq!(ran.status, i32::from(ran.stdout.is_empty()), "{ran:?}");
        ran.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The longest match of `a` and `b`, as its two starts and its length.
    pub(crate) fn longest(&self, flags: &str) -> Option<[u64; 3]> {
        triple(&self.json(flags))
    }

    /// All matches of `a` and `b`, sorted.
    pub(crate) fn all(&self, flags: &str) -> Vec<[u64; 3]> {
        let output = self.lcs(&format!("a b --all --json {flags}")).success();
        let lines = output.lines().map(|line| serde_json::from_str(line).unwrap());
        let mut matches: Vec<_> = lines.map(|line| triple(&line).unwrap()).collect();
        matches.sort();
        matches
    }
}

/// Tests that run as a background job ignore Ctrl-C, and the command would inherit that.
#[allow(unsafe_code)]
fn heed_interrupts() {
    // SAFETY: the default action runs no code of ours.
    unsafe { libc::signal(libc::SIGINT, libc::SIG_DFL) };
}

fn triple(found: &Value) -> Option<[u64; 3]> {
    Some([found["a"]["start"].as_u64()?, found["b"]["start"].as_u64()?, found["length"].as_u64()?])
}

impl Ran {
    pub(crate) fn wait(child: Child) -> Self {
        let Output { status, stdout, stderr } = child.wait_with_output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self {
            status: status.code().unwrap_or_else(|| panic!("{status}: {stderr}")),
            stdout,
            stderr,
        }
    }

    /// The output of a run that must have found a match.
    #[track_caller]
    pub(crate) fn success(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    /// Checks for no error, and a warning that holds all `words`.
    #[track_caller]
    pub(crate) fn assert_warning(&self, words: &[&str]) {
        let is_it = |line: &str| {
            line.starts_with("lcs: warning: ") && words.iter().all(|word| line.contains(word))
        };
        assert!(self.status < 2 && self.stderr.lines().any(is_it), "{words:?} in {self:?}");
    }

    #[track_caller]
    pub(crate) fn assert_no_warning(&self) {
        assert!(self.status < 2 && !self.stderr.contains("warning"), "{self:?}");
    }

    /// Checks for status 2 and one line that holds all `words`.
    #[track_caller]
    pub(crate) fn assert_error(&self, words: &[&str]) {
        let Self { status, stderr, .. } = self;
        assert_eq!((*status, stderr.lines().count()), (2, 1), "{stderr}");
        assert!(stderr.starts_with("lcs: "), "{stderr}");
        assert!(words.iter().all(|word| stderr.contains(word)), "{words:?} in {stderr}");
    }
}

/// Two sentences that share no passage.
pub(crate) const P: &str =
    "The morning ferry leaves from the old stone quay whenever the tide lets it pass.";
pub(crate) const U: &str =
    "Nobody who had crossed that bridge in winter would willingly do so a second time";

/// JSONL with these texts.
pub(crate) fn jsonl(texts: &[&str]) -> String {
    texts.iter().map(|text| format!("{}\n", serde_json::json!({"text": text}))).collect()
}

/// Seeded random bases.
pub(crate) fn dna(seed: u64, len: usize) -> String {
    let bases = test_strings::random(&mut Rng::new(seed), len, 4);
    bases.into_iter().map(|base| char::from(b"ACGT"[usize::from(base)])).collect()
}

pub(crate) fn gzip(data: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(data.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// Tokens as llm.c stores them.
pub(crate) fn shard(ids: &[u16]) -> Vec<u8> {
    let mut file = [20_240_520, 1, ids.len() as u32].map(u32::to_le_bytes).concat();
    file.resize(1024, 0);
    file.extend(ids.iter().flat_map(|id| id.to_le_bytes()));
    file
}

/// A NumPy file whose type is `name`.
pub(crate) fn npy(name: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{name}', 'fortran_order': False, 'shape': ({shape}), }}");
    [b"\x93NUMPY\x01\0v\0", format!("{header:117}\n").as_bytes(), data].concat()
}

/// The flags of every form that `--all` can print.
pub(crate) const LISTINGS: [&str; 4] = ["", "--json", "--paf", "--mummer"];
