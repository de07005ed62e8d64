//! The one way from files to parts, for a pair and for a corpus alike.

use std::sync::{Mutex, PoisonError};

use crate::detect::Choice;
use crate::error::{Error, Result};
use crate::part::{Builder, Part};
use crate::profile::{Profile, is_wide};
use crate::scheme::Kind;
use crate::source::Content;
use crate::text::{CharSet, Codes};
use crate::{Options, sequence, text, threads, tokens};

/// What the parts are for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    /// Two plain texts, which are compared only with each other.
    Pair,
    /// Documents with explicit ends, of which any may be compared with any.
    Corpus,
}

#[derive(Debug)]
pub(crate) struct Reader {
    pub(crate) options: Options,
    pub(crate) choice: Choice,
    goal: Goal,
}

impl Reader {
    pub(crate) fn new(options: &Options, goal: Goal, files: &[Profile]) -> Result<Self> {
        Ok(Self { options: options.clone(), choice: Choice::new(options, files)?, goal })
    }

    /// Whether a file becomes a part without a look at its bytes.
    pub(crate) fn is_instant(&self) -> bool {
        let scheme = self.choice.scheme;
        matches!(scheme.kind, Kind::Bytes | Kind::Tokens(_)) && !scheme.has_documents
    }

    /// Reads `files` of side 0 or 1, whose archives are already open.
    pub(crate) fn part(
        &self,
        side: usize,
        files: impl ExactSizeIterator<Item = Result<Content>>,
    ) -> Result<Part> {
        let (options, scheme) = (&self.options, self.choice.scheme);
        let has_gaps = match self.goal {
            Goal::Pair => scheme.has_documents || scheme.format.is_sequence(),
            Goal::Corpus => !options.separators.is_empty(),
        };
        let mut builder = Builder::new(options, scheme, has_gaps.into(), files.len() == 1);
        let mut last_name = String::new();
        for content in files {
            let content = content?;
            self.add(side, &content, &mut builder).map_err(|error| error.in_file(&content.name))?;
            last_name = content.name;
        }
        let finish = || {
            let mut part = builder.finish(options)?;
            if scheme.is_utf8() {
                text::prepare(options, &mut part)?;
            }
            Ok(part)
        };
        finish().map_err(|error: Error| error.in_file(&last_name))
    }

    fn add(&self, side: usize, content: &Content, builder: &mut Builder) -> Result<()> {
        let (options, file) = (&self.options, &content.store);
        let resolve = || {
            let profile = Profile::of(options, content);
            (self.choice.format_of(options, &profile), self.choice.encoding_of(&profile).0)
        };
        match self.choice.scheme.kind {
            Kind::Bytes | Kind::Tokens(_) => {
                tokens::read(options, self.choice.scheme.format, file, builder)?;
            }
            Kind::Text => text::read(options, resolve().1, file, builder)?,
            Kind::Sequences(alphabet) => {
                let (format, encoding) = resolve();
                // Other encodings agree with ASCII on everything but IDs, which stay as they are.
                let file = match is_wide(encoding) {
                    true => text::decode(options, file.bytes(), encoding)?,
                    false => file.clone(),
                };
                sequence::read(options, (format, alphabet), side, file.bytes(), builder)?;
            }
        }
        builder.end_file()
    }

    /// Gives text one symbol for each character. It needs all parts at once, each with its side.
    pub(crate) fn number_characters(&self, parts: Vec<(usize, &mut Part)>) -> Result<()> {
        if self.choice.scheme.kind != Kind::Text {
            return Ok(());
        }
        let beyond_ascii = || parts.iter().filter(|(_, part)| !part.index.is_ascii);
        let threads = |sizes| threads::worthwhile(self.options.threads, sizes);
        let sets = Mutex::new([CharSet::default(), CharSet::default()]);
        let sizes: Vec<_> = beyond_ascii().map(|(_, part)| part.symbols.len()).collect();
        threads::map(threads(sizes), beyond_ascii(), |(side, part)| {
            let set = CharSet::of(part.symbols.bytes());
            sets.lock().unwrap_or_else(PoisonError::into_inner)[*side].add(&set);
            Ok(())
        })?;
        let [mut set, other] = sets.into_inner().unwrap_or_else(PoisonError::into_inner);
        match self.goal {
            Goal::Pair => set = set.shared_with(&other),
            Goal::Corpus => set.add(&other),
        }
        let (codes, allowance) = (Codes::new(&set), heap_allowance(parts.len()));
        let sizes: Vec<_> = parts.iter().map(|(_, part)| part.symbols.len()).collect();
        threads::map(threads(sizes), parts, |(side, part)| {
            codes.encode(&self.options, side, part)?;
            part.evict(&self.options, allowance)
        })
        .map(drop)
    }
}

/// The heap that each of `count` parts may keep. The floor spares a file that is used in place,
/// and has only a few numbers in its tables, a temporary file.
pub(crate) fn heap_allowance(count: usize) -> usize {
    ((2 << 20) / count.max(1)).max(64)
}
