//! Files taken out of Debian packages, without installing them.

use crate::workspace::output_of;
use anyhow::{Context, Result};
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

/// One file of one package.
pub(super) struct Packaged {
    package: String,
    path: String,
}

impl Packaged {
    pub(super) fn new(package: &str, path: &str) -> Self {
        Self { package: package.into(), path: path.into() }
    }

    /// The decompressed content. The package is fetched into `cache` unless it is there.
    pub(super) fn read(&self, cache: &Path) -> Result<Vec<u8>> {
        let folder = cache.join(&self.package);
        let path = folder.join(&self.path);
        if !path.exists() {
            self.unpack(&folder).with_context(|| {
                format!("cannot get Debian's {} (is `apt-get update` due?)", self.package)
            })?;
        }
        let unreadable = || format!("cannot read {path:?}");
        let decompressor = match path.extension().and_then(|extension| extension.to_str()) {
            Some("gz" | "dz") => "gzip",
            Some("xz") => "xz",
            _ => return fs::read(&path).with_context(unreadable),
        };
        let file = File::open(&path).with_context(unreadable)?;
        output_of(Command::new(decompressor).arg("-dc").stdin(file)).with_context(unreadable)
    }

    fn unpack(&self, folder: &Path) -> Result<()> {
        // A download or an extraction that is cut short must not pass for the package.
        let staging = folder.with_added_extension("partial");
        if staging.exists() {
            fs::remove_dir_all(&staging)?;
        }
        fs::create_dir_all(&staging)?;
        let download = ["download", "-qq", &self.package];
        output_of(Command::new("apt-get").args(download).current_dir(&staging))?;
        let archive = fs::read_dir(&staging)?.next().context("nothing was downloaded")??.path();
        output_of(Command::new("dpkg-deb").arg("--extract").args([&archive, &staging]))?;
        fs::remove_file(archive)?;
        Ok(fs::rename(staging, folder)?)
    }
}
