//! The one way from files to parts, whatever is then searched.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use lcs_formats::internal::{Kind, count_chars};
use lcs_formats::{Choice, Content, Documents, Share, archive};
use lcs_store::{Result, Spool, threads};

use super::codes::Codes;
use super::words;
use crate::Options;
use crate::part::{Folding, Part, Repertoire};

/// The fewest bytes of a file that are worth a thread of their own.
const SMALLEST_SHARE: usize = 1 << 20;

#[derive(Debug)]
pub(crate) struct Reader {
    pub(crate) options: Options,
    pub(crate) choice: Choice,
    /// Seeds the codes of long words.
    seed: AtomicU64,
}

impl Reader {
    pub(crate) fn new(options: Options, choice: Choice) -> Self {
        Self { seed: options.seed.into(), options, choice }
    }

    /// Whether different words of these `parts` have different symbols, as far as one of several
    /// `shares` of that check tells. If not, all must be read again, and will then get other symbols.
    pub(crate) fn are_words_distinct<'a>(
        &self,
        parts: impl Iterator<Item = &'a Part>,
        shares: (usize, usize),
    ) -> Result<bool> {
        let all = Vec::from_iter(parts.map(|part| &part.words.long));
        let are_distinct = words::are_distinct(&all, shares, self.options.threads)?;
        self.seed.fetch_add((!are_distinct).into(), Relaxed);
        Ok(are_distinct)
    }

    /// Reads the same `share` of some `files` of side 0 or 1. Unless that is the whole, their archives
    /// are already open.
    pub(crate) fn part(
        &self,
        side: usize,
        files: impl ExactSizeIterator<Item = Result<Content>>,
        share: Share,
    ) -> Result<Part> {
        let (options, scheme) = (&self.options, self.choice.scheme);
        let has_gaps = match options.is_pair {
            true => scheme.has_documents() || scheme.format().is_sequence(),
            false => !options.separators.is_empty(),
        };
        // Text is converted together with its gaps, so the last one must be there.
        let may_stay = files.len() == 1 && !(has_gaps && scheme.is_utf8());
        let mut documents = Documents::new(options, scheme, has_gaps.into(), may_stay);
        let mut last_name = String::new();
        for content in files {
            let content = content?;
            last_name.clone_from(&content.name);
            match share.count {
                1 => self.choice.read_stored(options, side, content, &mut documents),
                _ => self.choice.read(options, side, &content, share, &mut documents),
            }?;
        }
        let parsed = documents.finish(options);
        let part = parsed.and_then(|parsed| self.fold(Part::new(parsed)));
        part.map_err(|error| error.in_file(&last_name))
    }

    /// Reads one file into as many parts as `threads`, if its format lets them share the work.
    pub(crate) fn parts(&self, side: usize, stored: Content, threads: usize) -> Result<Vec<Part>> {
        if threads <= 1 {
            return Ok(vec![self.part(side, [Ok(stored)].into_iter(), Share::WHOLE)?]);
        }
        let content = &archive::open(&self.options, stored, usize::MAX)?;
        let most = threads.min(content.store.len() / SMALLEST_SHARE);
        let is_divided = most > 1
            && !self.options.is_pair
            && self.choice.is_divisible(&self.options, side, content);
        let count = if is_divided { most } else { 1 };
        let mut parts = threads::map(count, 0..count, |index| {
            self.part(side, [Ok(content.clone())].into_iter(), Share { index, count })
        })?;
        // A long line may leave nothing for the next share.
        parts.dedup_by(|part, _| part.document_count() == 0);
        Ok(parts)
    }

    /// Counts the original positions of text in characters, and applies the options for text and rows.
    fn fold(&self, mut part: Part) -> Result<Part> {
        let counts_chars = part.scheme.kind == Kind::Text;
        if counts_chars && !part.index.is_ascii {
            let mut ends = Spool::new(&self.options);
            for &end in part.ends.items() {
                ends.push(part.index.chars_before(part.content.bytes(), end))?;
            }
            part.parsed.original_ends = ends.finish()?;
        }
        let folding = Folding::of(&self.options);
        if part.scheme.has_words() {
            if folding.forms {
                Folding { space: false, ..folding }.apply(&self.options, &mut part, <[u8]>::len)?;
            }
            words::encode(&self.options, self.seed.load(Relaxed), &mut part)?;
        } else if part.scheme.is_utf8()
            && folding != Folding::default()
            && !folding.is_left_to_codes(part.scheme.kind)
        {
            folding.apply(
                &self.options,
                &mut part,
                if counts_chars { count_chars } else { <[u8]>::len },
            )?;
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
        let per_byte = match self.choice.scheme.kind {
            _ if self.choice.scheme.has_words() => return Ok(()),
            Kind::Text => false,
            Kind::Rows if self.options.whole_characters => true,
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
        let codes = Codes::new(sets, !self.options.is_pair, per_byte, folds_case);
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
