//! Chooses the name of each cleaned file.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};
use std::path::{Component, Path, PathBuf};

use lcs_store::{Error, Result, Setting, message};

use crate::Catalog;
use crate::catalog::Files;

const OUTPUT: Setting = Setting::new("Cleaner::new");

/// Here Hugging Face lists the Arrow files of a dataset.
pub(super) const STATE: &str = "state.json";

#[derive(Debug)]
pub(super) enum Names {
    /// A file's own name, or its path within the folder that was named.
    Own,
    /// Its absolute path, without this many components that all files share.
    Below(usize),
}

impl Names {
    /// The shortest names that keep the files apart. None in `folder` may be an input.
    pub(super) fn choose(catalog: &Catalog, folder: &Path) -> Result<Self> {
        let files = &catalog.sides[catalog.sides.len() - 1];
        let mut names = Self::Own;
        if names.first_clash(files).is_some() || names.mixes_datasets(files) {
            let first = absolute(files, 0);
            let shared = |file| {
                let path = absolute(files, file);
                path.parent()
                    .unwrap_or(&path)
                    .iter()
                    .zip(&first)
                    .take_while(|(a, b)| a == b)
                    .count()
            };
            names = Self::Below((0..files.count()).map(shared).min().unwrap_or(0));
        }
        if let Some(file) = names.first_clash(files) {
            let cause = "is given twice, so its cleaned files would have one name";
            return Err(Error::options(cause).at(files.path(file)));
        }
        let is_input = catalog.recogniser();
        match (0..files.count())
            .map(|file| folder.join(names.of(files, file)))
            .find(|path| is_input(path))
        {
            Some(path) => {
                Err(Error::options(message!("is an input; choose another folder with {}", OUTPUT))
                    .at(&path))
            }
            None => Ok(names),
        }
    }

    pub(super) fn of(&self, files: &Files, file: usize) -> PathBuf {
        match *self {
            Self::Own => files.own_name(file).to_owned(),
            Self::Below(shared) => absolute(files, file).iter().skip(shared).collect(),
        }
    }

    /// Whether the files of two saved datasets would share a folder, which can describe only one.
    fn mixes_datasets(&self, files: &Files) -> bool {
        let mut homes = BTreeMap::new();
        self.shards(files).any(|(home, name)| {
            *homes.entry(name.parent().map(Path::to_owned)).or_insert(home) != home
        })
    }

    /// The folder and the cleaned name of each Arrow file that lies beside a dataset's state.
    pub(super) fn shards<'a>(&self, files: &'a Files) -> impl Iterator<Item = (&'a Path, PathBuf)> {
        (0..files.count()).filter_map(|file| {
            let path = files.path(file);
            let is_shard = path.extension()? == "arrow"
                && files.is_on_disk(file)
                && path.with_file_name(STATE).is_file();
            path.parent().filter(|_| is_shard).map(|home| (home, self.of(files, file)))
        })
    }

    /// A file whose name is also that of another, or of a folder of others. Hashes stand for the
    /// names, to bound the heap; at 128 bits, no two agree by chance.
    fn first_clash(&self, files: &Files) -> Option<usize> {
        let hashers = [RandomState::new(), RandomState::new()];
        let hash = |name: &Path| hashers.each_ref().map(|hasher| hasher.hash_one(name));
        let mut all: Vec<_> = (0..files.count()).map(|file| hash(&self.of(files, file))).collect();
        all.sort_unstable();
        let count = |name: &Path| {
            let hash = hash(name);
            all[all.partition_point(|&other| other < hash)..]
                .iter()
                .take(2)
                .filter(|&&other| other == hash)
                .count()
        };
        (0..files.count())
            .find(|&file| self.of(files, file).ancestors().map(count).sum::<usize>() > 1)
    }
}

/// The names from the root to the file, with none that could lead out of the output folder.
fn absolute(files: &Files, file: usize) -> PathBuf {
    let path = if files.is_on_disk(file) { files.path(file) } else { files.own_name(file) };
    let mut names = PathBuf::new();
    for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match component {
            Component::Normal(name) => names.push(name),
            Component::ParentDir => drop(names.pop()),
            _ => {}
        }
    }
    names
}
