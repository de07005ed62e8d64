//! Sets up a work folder, or checks that it was set up for this job.

use std::fs;
use std::path::Path;

use lcs_input::{Catalog, Source};
use lcs_store::{Error, Result, message};
use lcs_tradeoff::Task;

use super::folder::{Folder, INPUTS, LOCK, MANIFEST, SearchFormat, failure};
use super::manifest::{self, ARGUMENTS, LISTING, Manifest, TABLES};
use super::tasks::{LEAST_MEBIBYTES, WorkFolder};
use super::{MOST_SHARES, Round};
use crate::run::Run;
use crate::setting::{MEMORY, SHARES, WORK_DIR};
use crate::stretches::Copies;

/// By default a share has about this many stored bytes, and there are at least so many shares.
const SHARE_BYTES: u64 = 128 << 20;
const FEWEST_SHARES: u64 = 8;
/// Each task reads from all results of the round before, so more only pay on as many machines.
const MOST_DEFAULT_SHARES: u64 = 256;

impl WorkFolder {
    /// Listing millions of files again in each task would be slow. So a single task uses the list that
    /// is saved in the folder, if `sides` are empty or named as they were then. It still checks the
    /// files that it reads, and the run that collects the stretches checks them all.
    pub(crate) fn open(
        path: &Path,
        run: &Run,
        copies: Copies,
        mut sides: Vec<Vec<Source>>,
    ) -> Result<(Catalog, Self)> {
        let (job, mut folder) = (run.job, Folder(path.to_owned(), SearchFormat::Current));
        if job.memory.is_some_and(|bytes| bytes < Task::FEWEST_BYTES as u64) {
            return Err(Error::options(message!(
                "with {}, {} must be {LEAST_MEBIBYTES}MiB or more",
                WORK_DIR,
                MEMORY
            )));
        }
        if job.shares.is_some_and(|shares| !(1..=MOST_SHARES).contains(&shares)) {
            return Err(Error::options(message!("{} must be from 1 to {MOST_SHARES}", SHARES)));
        }
        let (arguments, has_arguments) =
            (manifest::arguments(&sides), sides.iter().any(|side| !side.is_empty()));
        let (manifest, mut listed) = (path.join(MANIFEST), None);
        if !folder.holds(&manifest) {
            if folder.is_in_use() && !folder.holds(&manifest) {
                return Err(refusal(&folder, "it holds other files"));
            }
            let _lock = folder.lock()?;
            if !folder.holds(&manifest) {
                let catalog = listed.insert(run.options.list(std::mem::take(&mut sides))?);
                set_up(&folder, run, copies, &arguments, catalog)?;
            }
        }
        let found = fs::read(&manifest).map_err(|cause| failure(&manifest, "be read", cause))?;
        let found = String::from_utf8_lossy(&found);
        let own = manifest::value(&found, "--shares").and_then(|shares| shares.parse().ok());
        let shares =
            job.shares.or(own.filter(|shares| (1..=MOST_SHARES).contains(shares))).unwrap_or(1);
        if let Some(reason) = Manifest::new(run, copies, shares).difference(&found) {
            return Err(refusal(&folder, reason));
        }
        folder.1 = manifest::search_format(&found).unwrap_or(SearchFormat::Current);
        let listing = manifest::value(&found, LISTING);
        let options = run.options.clone().keep_every_path(listing.is_none());
        let options = options.detect_fewer(listing != Some(TABLES));
        let has_same_arguments =
            !has_arguments || manifest::value(&found, ARGUMENTS) == Some(&arguments);
        let catalog = if job.task.is_some_and(|task| task != (Round::SAVE, 0) || !has_arguments)
            && listed.is_none()
            && has_same_arguments
        {
            options.reopen(&path.join(INPUTS))?
        } else {
            let catalog = listed.map_or_else(|| options.list(sides), Ok)?;
            check_inputs(&folder, &catalog).map(|()| catalog)?
        };
        Ok((catalog.clone(), Self { catalog, folder, copies, shares }))
    }
}

fn set_up(
    folder: &Folder,
    run: &Run,
    copies: Copies,
    arguments: &str,
    catalog: &Catalog,
) -> Result<()> {
    if catalog.contains(&folder.0.join(LOCK)) {
        let _ = fs::remove_file(folder.0.join(LOCK));
        return Err(refusal(folder, "it lies among the inputs"));
    }
    let by_size = (catalog.stored_bytes() / SHARE_BYTES).clamp(FEWEST_SHARES, MOST_DEFAULT_SHARES);
    let shares = run.job.shares.unwrap_or(by_size.next_power_of_two() as usize);
    let manifest = Manifest::new(run, copies, shares).text()
        + &format!("{ARGUMENTS} {arguments}\n{LISTING} {TABLES}\n");
    // Without locks, another process may be setting the folder up too, and may already depend on its
    // list. So the first list stays, even that of an attempt which was killed before its manifest.
    folder.publish(&folder.0.join(INPUTS), |out| catalog.save(out).map(|()| true))?;
    check_inputs(folder, catalog)?;
    let write = |out: &mut dyn std::io::Write| {
        out.write_all(manifest.as_bytes()).map(|()| true).map_err(Error::write)
    };
    folder.publish(&folder.0.join(MANIFEST), write).map(drop)
}

fn check_inputs(folder: &Folder, catalog: &Catalog) -> Result<()> {
    catalog
        .difference(&folder.0.join(INPUTS))?
        .map_or(Ok(()), |reason| Err(refusal(folder, reason)))
}

fn refusal(folder: &Folder, reason: impl lcs_store::Piece) -> Error {
    Error::options(message!("cannot be the {}: {}; choose an empty folder", WORK_DIR, reason))
        .at(&folder.0)
}
