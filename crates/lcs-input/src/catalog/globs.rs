//! The globs that choose among the files of folders.

use std::cell::Cell;
use std::path::Path;

use lcs_store::{Error, Note, Result, Setting, escape, message};

use crate::Options;
use crate::options::{EXCLUDE, INCLUDE};

pub(super) struct Globs<'a> {
    include: Vec<Glob<'a>>,
    exclude: Vec<Glob<'a>>,
}

struct Glob<'a> {
    pattern: &'a str,
    option: Setting,
    has_matched: Cell<bool>,
}

impl<'a> Globs<'a> {
    pub(super) fn new(options: &'a Options) -> Result<Self> {
        let parse = |patterns: &'a [String], option| {
            patterns.iter().map(|pattern| Glob::new(pattern, option)).collect::<Result<_>>()
        };
        Ok(Self {
            include: parse(&options.include, INCLUDE)?,
            exclude: parse(&options.exclude, EXCLUDE)?,
        })
    }

    /// Whether to leave out a file or a folder. `within` is the end of its `path`, from the folder
    /// that was named.
    pub(super) fn excludes(&self, path: &Path, within: &Path) -> bool {
        self.exclude.iter().filter(|glob| glob.matches(path, within)).count() > 0
    }

    /// Whether to take a file that is not excluded.
    pub(super) fn includes(&self, path: &Path, within: &Path) -> bool {
        self.include.is_empty()
            || self.include.iter().filter(|glob| glob.matches(path, within)).count() > 0
    }

    /// Whether a glob asks for this very file, and not merely for all of a folder. As in a shell, a
    /// hidden file needs a glob with its dot.
    pub(super) fn asks_for(&self, within: &Path, is_hidden: bool) -> bool {
        let name = within.file_name().unwrap_or_default();
        self.include.iter().any(|Glob { pattern, .. }| {
            let last = pattern.rsplit('/').next().unwrap_or_default();
            match is_hidden {
                true => pattern.split('/').any(|name| name.starts_with('.')),
                false => {
                    !last.ends_with('*') && fast_glob::glob_match(last, name.as_encoded_bytes())
                }
            }
        })
    }

    /// A warning for each glob that has matched nothing so far.
    pub(super) fn unused(&self) -> impl Iterator<Item = Note> {
        let all = self.include.iter().chain(&self.exclude);
        all.filter(|glob| !glob.has_matched.get()).map(|Glob { pattern, option, .. }| {
            let pattern = escape(pattern.as_bytes());
            Note::warning(message!(
                "{} \"{pattern}\" matches nothing; it applies to what lies in a folder",
                *option
            ))
        })
    }
}

impl<'a> Glob<'a> {
    fn new(pattern: &'a str, option: Setting) -> Result<Self> {
        fast_glob::validate(pattern).map_err(|cause| {
            Error::options(message!(
                "{} \"{}\" is no glob: {cause}",
                option,
                escape(pattern.as_bytes())
            ))
        })?;
        let pattern = pattern.trim_start_matches("./").trim_end_matches('/');
        Ok(Self { pattern, option, has_matched: Cell::new(false) })
    }

    fn matches(&self, path: &Path, within: &Path) -> bool {
        let is =
            |path: &Path| fast_glob::glob_match(self.pattern, path.as_os_str().as_encoded_bytes());
        let path = path.strip_prefix(".").unwrap_or(path);
        // A glob that matches a folder stands for all that lies in it.
        let mut ways = path.ancestors().zip(within.ancestors()).take(within.iter().count());
        let matches = ways.any(|(path, within)| is(path) || is(within))
            || within.iter().any(|name| is(name.as_ref()));
        self.has_matched.set(self.has_matched.get() || matches);
        matches
    }
}
