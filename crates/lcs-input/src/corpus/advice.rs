//! Looks at the longest match for signs that it is not the answer that the user wants.
//!
//! It may be only padding, or end where two texts differ merely in white space. The note then names
//! the option that would help.

use lcs_formats::internal::{Kind, as_str, count_chars};
use lcs_formats::setting::{IGNORE_AMBIGUOUS, IGNORE_SPACE, NORMALIZE, SEPARATOR};
use lcs_formats::{Alphabet, Format, Profile, Scheme};
use lcs_store::{Note, message};

use crate::options::MASK_RUNS;
use crate::part::{Folding, Part};
use crate::{Corpus, Options, Side, Span};

/// How many items of a match are looked at, spread over all of it.
const SAMPLE: usize = 1024;
const SHORTEST_PADDING: usize = 16;

/// The symbols on each side of a match that may show why it ends.
const CONTEXT: usize = 24;

/// A match that would grow by fewer characters than this may do so by chance.
const TELLING_GROWTH: usize = 4;

impl Corpus {
    /// What the user should know about the longest stretch of the last side, such as that it is
    /// only padding.
    pub fn advice(&self, span: Span) -> Option<Note> {
        self.advice_on(self.last().content(span)?)
    }

    /// The same, given its content.
    #[doc(hidden)]
    pub fn advice_on(&self, content: &[u8]) -> Option<Note> {
        on_content(&self.catalog.reader.options, self.scheme(), content)
    }

    /// Likewise for the longest match between the sides, which may also end at a difference that an
    /// option forgives.
    #[doc(hidden)]
    pub fn advice_on_match(&self, a: Span, b: Span) -> Option<Note> {
        let (options, scheme) = (&self.catalog.reader.options, self.scheme());
        let may_be_text =
            options.format == Format::Auto && scheme.kind == Kind::Bytes && !scheme.has_documents();
        let are_texts = scheme.is_utf8()
            || may_be_text && self.catalog.profiles.iter().all(Profile::is_unicode_text);
        on_content(options, scheme, self.first().content(a)?).or_else(|| {
            let are_texts = are_texts && !scheme.has_words();
            let [a, b] = [context(self.first(), a)?, context(self.last(), b)?];
            are_texts.then(|| on_context(options, [a.before, b.before], [a.after, b.after]))?
        })
    }

    /// The warning if a separator is named, and no file has one.
    #[doc(hidden)]
    pub fn unused_separator(&self) -> Option<Note> {
        let is_undivided = |part: &Part| {
            part.has_separators && part.document_count() == part.file_ends.items::<usize>().len()
        };
        let is_unused = self.sides.iter().flat_map(Side::parts).all(is_undivided);
        is_unused.then(|| Note::warning(message!("{} has no effect: no file holds it", SEPARATOR)))
    }
}

/// The text on both sides of a match, within its document. Both reach a little into the match, whose
/// characters may combine with those outside.
struct Context<'a> {
    before: &'a [u8],
    after: &'a [u8],
}

fn context(side: &Side, Span { batch, start, end }: Span) -> Option<Context<'_>> {
    let (part, inside) = (&side.placed_parts.get(batch)?.part, (end - start).min(4));
    let (_, document) = part.document_at(start)?;
    Some(Context {
        before: part
            .content_of(start.saturating_sub(CONTEXT).max(document.start)..start + inside)?,
        after: part.content_of(end - inside..(end + CONTEXT).min(document.end).max(end))?,
    })
}

/// A note if `content` is mostly padding or unknown residues.
fn on_content(options: &Options, scheme: Scheme, content: &[u8]) -> Option<Note> {
    let items = content.chunks(scheme.integer().width);
    let len = items.len();
    let mut sample: Vec<_> = items.step_by(len.div_ceil(SAMPLE).max(1) | 1).collect();
    let unknown = sample.iter().filter(|&&item| item == b"X").count();
    if scheme.kind == Kind::Sequences(Alphabet::Protein)
        && unknown > 1
        && 2 * unknown >= sample.len()
    {
        let note = message!(
            "the longest match is mostly X, the unknown residue; {} lets no X match",
            IGNORE_AMBIGUOUS
        );
        return Some(Note::warning(note));
    }
    sample.sort_unstable();
    let most = sample.chunk_by(|left, right| left == right).map(<[_]>::len).max()?;
    let may_mask = options.mask_runs.is_none() && !scheme.has_words();
    (len >= SHORTEST_PADDING && 10 * most >= 9 * sample.len() && may_mask).then(|| {
        let unit = scheme.unit();
        Note::hint(message!("the longest match repeats one {unit}, as padding does; {} {SHORTEST_PADDING} lets no such run match", MASK_RUNS))
    })
}

/// A warning if an option would let a match go on. `before` has each side's text just before the
/// match, and `after` the text just after it. Both reach a few symbols into the match.
fn on_context(options: &Options, before: [&[u8]; 2], after: [&[u8]; 2]) -> Option<Note> {
    let reach = |folding: Folding| {
        let [a, b] = after.map(|text| folding.fold(as_str(text).as_bytes()));
        let ahead = a.iter().zip(&b).take_while(|(x, y)| x == y).count();
        let [c, d] = before.map(|text| folding.fold(as_str(text).as_bytes()));
        let back = c.iter().rev().zip(d.iter().rev()).take_while(|(x, y)| x == y).count();
        count_chars(&a[..ahead]) + count_chars(&c[c.len() - back..])
    };
    let now = Folding::of(options);
    let remedies = [
        (Folding { space: true, ..now }, "white space", IGNORE_SPACE),
        (Folding { forms: true, ..now }, "the form of a letter, quote or dash", NORMALIZE),
    ];
    let enough = reach(now) + TELLING_GROWTH;
    let (_, what, option) = remedies.into_iter().find(|&(folding, ..)| reach(folding) >= enough)?;
    Some(Note::warning(message!(
        "the longest match ends where only {what} differs; {} lets it go on",
        option
    )))
}
