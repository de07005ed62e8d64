//! Looks at the longest match for signs that it is not the answer that the user wants.
//!
//! It may be only padding, or end where two texts differ merely in white space. The note then names
//! the option that would help.

use crate::part::count_chars;
use crate::scheme::Kind;
use crate::text::{Folding, as_str};
use crate::{Alphabet, Note, Options, Scheme};

/// How many items of a match are looked at, spread over all of it.
const SAMPLE: usize = 1024;
const SHORTEST_PADDING: usize = 16;

/// The symbols on each side of a match that may show why it ends.
pub(crate) const CONTEXT: usize = 24;

/// A match that would grow by fewer characters than this may do so by chance.
const TELLING_GROWTH: usize = 4;

/// A note if `content` is mostly padding or unknown residues.
pub(crate) fn on_content(options: &Options, scheme: Scheme, content: &[u8]) -> Option<Note> {
    let items = content.chunks(scheme.integer().width);
    let len = items.len();
    let mut sample: Vec<_> = items.step_by(len.div_ceil(SAMPLE).max(1) | 1).collect();
    let unknown = sample.iter().filter(|&&item| item == b"X").count();
    if scheme.kind == Kind::Sequences(Alphabet::Protein)
        && unknown > 1
        && 2 * unknown >= sample.len()
    {
        let note = "the longest match is mostly X, the unknown residue; \0Options::ignore_ambiguous lets no X match";
        return Some(Note::warning(note.to_owned()));
    }
    sample.sort_unstable();
    let most = sample.chunk_by(|left, right| left == right).map(<[_]>::len).max()?;
    (len >= SHORTEST_PADDING && 10 * most >= 9 * sample.len() && options.mask_runs.is_none()).then(|| {
        let unit = scheme.unit();
        Note::choice(format!(
            "the longest match repeats one {unit}, as padding does; \0Options::mask_runs {SHORTEST_PADDING} lets no such run match"
        ))
    })
}

/// A warning if an option would let a match go on. `before` has each side's text just before the
/// match, and `after` the text just after it. Both reach a few symbols into the match.
pub(crate) fn on_context(options: &Options, before: [&[u8]; 2], after: [&[u8]; 2]) -> Option<Note> {
    let reach = |folding: Folding| {
        let [a, b] = after.map(|text| folding.fold(as_str(text).as_bytes()));
        let ahead = a.iter().zip(&b).take_while(|(x, y)| x == y).count();
        let [c, d] = before.map(|text| folding.fold(as_str(text).as_bytes()));
        let back = c.iter().rev().zip(d.iter().rev()).take_while(|(x, y)| x == y).count();
        count_chars(&a[..ahead]) + count_chars(&c[c.len() - back..])
    };
    let now = Folding::of(options);
    let remedies = [
        (Folding { space: true, ..now }, "white space", "\0Options::ignore_space"),
        (
            Folding { forms: true, ..now },
            "the form of a letter, quote or dash",
            "\0Options::normalize",
        ),
    ];
    let enough = reach(now) + TELLING_GROWTH;
    let (_, what, option) = remedies.into_iter().find(|&(folding, ..)| reach(folding) >= enough)?;
    Some(Note::warning(format!(
        "the longest match ends where only {what} differs; {option} lets it go on"
    )))
}
