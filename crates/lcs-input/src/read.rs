//! The one way from files to parts, for a pair and for a corpus alike.

use std::sync::{Mutex, PoisonError};

use crate::detect::Choice;
use crate::error::Result;
use crate::part::{Builder, Part};
use crate::profile::Profile;
use crate::rows::{Fields, jsonl, parquet};
use crate::scheme::Kind;
use crate::source::Content;
use crate::store::Store;
use crate::text::{Charset, Codes, Folding, Repertoire};
use crate::{Format, Options, sequence, text, threads, tokens};

/// The fewest bytes of a file that are worth a thread of their own.
const SMALLEST_SHARE: usize = 1 << 20;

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

    /// Whether a file becomes a part without being scanned, so that threads would not help.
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
        let mut builder = self.builder(files.len() == 1);
        if self.goal == Goal::Pair && side == 1 {
            builder.strands = self.options.strands;
        }
        let mut last_name = String::new();
        for content in files {
            let content = content?;
            let explain = |error| Profile::of(&self.options, side, &content).explain(error);
            self.add(side, &content, &mut builder).map_err(explain)?;
            last_name = content.name;
        }
        self.finish(builder).map_err(|error| error.in_file(&last_name))
    }

    /// Reads one file into as many parts as `threads`, if its lines let them share the work.
    pub(crate) fn parts(&self, side: usize, content: Content, threads: usize) -> Result<Vec<Part>> {
        let (options, kind) = (&self.options, self.choice.scheme.kind);
        let threads = threads.min(content.store.len() / SMALLEST_SHARE);
        let reading = (threads > 1 && kind == Kind::Rows && content.lent.is_none())
            .then(|| self.recognise(side, &content));
        let Some((Format::Jsonl, charset)) = reading else {
            return Ok(vec![self.part(side, [Ok(content)].into_iter())?]);
        };
        let read = |utf8: Store| {
            threads::map(threads, jsonl::shares(utf8.bytes(), threads), |share| {
                let mut builder = self.builder(false);
                jsonl::read(utf8.bytes(), share, Fields::of(options, side), &mut builder)?;
                builder.end_file()?;
                self.finish(builder)
            })
        };
        text::to_utf8(options, &content.store, charset)
            .and_then(read)
            .map_err(|error| error.in_file(&content.name))
    }

    /// The format and the encoding of one file.
    pub(crate) fn recognise(&self, side: usize, content: &Content) -> (Format, Charset) {
        if self.choice.scheme.kind == Kind::Bytes {
            return (Format::Bytes, Charset::UTF_8);
        }
        let profile = Profile::of(&self.options, side, content);
        let (format, charset) =
            (self.choice.format_of(&self.options, &profile), self.choice.encoding_of(&profile).0);
        // Sequences are ASCII but for their IDs, which stay as they are.
        (format, if format.is_sequence() && !charset.is_wide() { Charset::UTF_8 } else { charset })
    }

    fn builder(&self, has_one_file: bool) -> Builder {
        let scheme = self.choice.scheme;
        let has_gaps = match self.goal {
            Goal::Pair => scheme.has_documents || scheme.format.is_sequence(),
            Goal::Corpus => !self.options.separators.is_empty(),
        };
        // Text is converted together with its gaps, so the last one must be there.
        let may_stay = has_one_file && !(has_gaps && scheme.is_utf8());
        Builder::new(&self.options, scheme, has_gaps.into(), may_stay)
    }

    fn add(&self, side: usize, content: &Content, builder: &mut Builder) -> Result<()> {
        let (options, file) = (&self.options, &content.store);
        if let Some(lent) = &content.lent {
            return lent.read(options, side, file, builder).and_then(|()| builder.end_file());
        }
        let ((format, charset), fields) =
            (self.recognise(side, content), Fields::of(options, side));
        let utf8 = || text::to_utf8(options, file, charset);
        match (format, self.choice.scheme.kind) {
            (_, Kind::Sequences(alphabet)) => {
                sequence::read(options, (format, alphabet), side, utf8()?.bytes(), builder)
            }
            (Format::Text, _) => text::read(options, charset, file, builder),
            (Format::Jsonl, _) => {
                utf8().and_then(|utf8| jsonl::read(utf8.bytes(), 0..utf8.len(), fields, builder))
            }
            (Format::Parquet, _) => parquet::read(options, file, fields, builder),
            _ => tokens::read(options, format, file, builder),
        }?;
        builder.end_file()
    }

    fn finish(&self, builder: Builder) -> Result<Part> {
        let mut part = builder.finish(&self.options)?;
        if part.scheme.is_utf8() {
            text::prepare(&self.options, &mut part)?;
        }
        Ok(part)
    }

    /// Replaces the UTF-8 symbols of `parts`, each given with its side, by numbers. All parts of a
    /// search must agree on these, so `elsewhere` has the characters of any that are not passed.
    pub(crate) fn number_characters(
        &self,
        parts: Vec<(usize, &mut Part)>,
        elsewhere: &Repertoire,
    ) -> Result<()> {
        let per_byte = match (self.choice.scheme.kind, self.goal) {
            (Kind::Text, _) => false,
            (Kind::Rows, goal) if goal == Goal::Pair || self.options.whole_characters => true,
            _ => return Ok(()),
        };
        let beyond_ascii = || parts.iter().filter(|(_, part)| !part.index.is_ascii);
        let threads = |sizes| threads::worthwhile(self.options.threads, sizes);
        let sets = Mutex::new([Repertoire::default(), Repertoire::default()]);
        let sizes: Vec<_> = beyond_ascii().map(|(_, part)| part.symbols.len()).collect();
        threads::map(threads(sizes), beyond_ascii(), |(side, part)| {
            let set = Repertoire::of(part.symbols.bytes());
            sets.lock().unwrap_or_else(PoisonError::into_inner)[*side].add(&set);
            Ok(())
        })?;
        let mut sets = sets.into_inner().unwrap_or_else(PoisonError::into_inner);
        sets[0].add(elsewhere);
        let folds_case = Folding::of(&self.options).is_left_to_codes(self.choice.scheme.kind);
        let codes = Codes::new(sets, self.goal == Goal::Corpus, per_byte, folds_case);
        let allowance = heap_allowance(parts.len());
        let sizes: Vec<_> = parts.iter().map(|(_, part)| part.symbols.len()).collect();
        threads::map(threads(sizes), parts, |(side, part)| {
            codes.encode(&self.options, side, part)?;
            part.evict(&self.options, allowance)
        })
        .map(drop)
    }
}

/// The heap that each of `count` parts may keep. It is never quite nothing: a file that is searched in
/// place has only a few numbers in its tables, and should not need a temporary file for them.
pub(crate) fn heap_allowance(count: usize) -> usize {
    ((2 << 20) / count.max(1)).max(64)
}
