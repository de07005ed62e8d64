//! Describes a cleaned folder of Hugging Face's `save_to_disk`, so that `load_from_disk` opens it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use lcs_formats::internal::Saved;
use lcs_formats::{Cleaning, Cut};
use lcs_store::{Error, Result};

use super::names::STATE;
use super::{Cleaner, companions};

const INFO: &str = "dataset_info.json";
const SPLITS: &str = "dataset_dict.json";

fn open(path: &Path) -> Result<Saved> {
    let json = fs::read(path).map_err(Error::read);
    json.and_then(|json| Saved::parse(&json)).map_err(|error| error.at(path))
}

impl Cleaner {
    /// Notes the `cuts` of some files. If those are the last, describes each cleaned dataset.
    pub(super) fn describe(&mut self, cuts: &[Cut], are_last: bool) -> Result<()> {
        if !self.catalog.profiles.iter().any(|file| file.is_paged()) {
            return Ok(());
        }
        for cut in cuts {
            for number in [cut.document.file, cut.document.number, cut.start, cut.end] {
                self.digest = Saved::digest(self.digest, &(number as u64).to_le_bytes());
            }
        }
        if !are_last {
            return Ok(());
        }
        self.descriptions()?.into_iter().try_for_each(|(original, name, saved)| {
            companions::write(&original, &self.folder.join(name), |mut out| {
                out.write_all(saved.text().as_bytes()).map_err(Error::write)
            })
        })
    }

    /// The original, the name in the output folder and the new content of each description.
    pub(super) fn descriptions(&self) -> Result<Vec<(PathBuf, PathBuf, Saved)>> {
        let (options, mut all) = (&self.catalog.reader.options, Vec::new());
        let mut datasets = BTreeMap::<_, BTreeSet<_>>::new();
        for (home, name) in self.names.shards(&self.catalog.sides[self.side]) {
            let folder = name.parent().map(Path::to_owned).unwrap_or_default();
            datasets.entry((folder, home)).or_default().insert(name);
        }
        let way =
            format!("{:?} {:?}", self.cleaning, Vec::from_iter(options.field_paths(self.side)));
        let (digest, mut splits) = (Saved::digest(self.digest, way.as_bytes()), BTreeSet::new());
        for ((folder, home), names) in &datasets {
            let mut state = open(&home.join(STATE))?;
            if !state.restate(|name| names.contains(&folder.join(name)), digest) {
                continue;
            }
            if home.join(INFO).is_file() {
                let mut info = open(&home.join(INFO))?;
                match self.cleaning {
                    Cleaning::Annotate => info.annotate(options, self.side, self.catalog.scheme()),
                    _ => info.forget_sizes(),
                }
                all.push((home.join(INFO), folder.join(INFO), info));
            }
            all.push((home.join(STATE), folder.join(STATE), state));
            splits.insert(folder);
        }
        let mut above = BTreeMap::new();
        for (folder, home) in datasets.keys().filter(|(folder, _)| splits.contains(folder)) {
            above.extend(
                folder.parent().zip(home.parent()).filter(|(_, home)| home.join(SPLITS).is_file()),
            );
        }
        for (folder, home) in above {
            let mut list = open(&home.join(SPLITS))?;
            list.keep_splits(|split| splits.contains(&folder.join(split)));
            all.push((home.join(SPLITS), folder.join(SPLITS), list));
        }
        Ok(all)
    }
}
