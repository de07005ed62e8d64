//! One document as HTML: each of its first stretches with some context, beside its source.

use lcs_input::{Context, Scheme, Strand};
use lcs_jobs::{Covered, Error, Passage, Stretch};

use crate::text::{self, GAP, count, head, percent, tail};

/// So many bytes are shown on each side of a stretch, and of the stretch itself. A source that is no longer
/// loaded has more than that, so it is known whether any are left out.
const AROUND: usize = 160;
const WITHIN: usize = 640;
const _: () =
    assert!(AROUND < Context::KEPT[0] && WITHIN < Context::KEPT[1] && AROUND < Context::KEPT[2]);

/// The highlight of what is not a stretch.
const COPY: &str = r#"mark class="copy""#;

/// `place` is its number among the documents that have stretches.
pub(crate) fn article(scheme: Scheme, found: &Covered, place: usize) -> Result<String, Error> {
    let Covered { stretches, count: all, covered, longest, .. } = *found;
    let (first, fraction, unit) = (&stretches[0].at, found.fraction(), scheme.length_unit());
    let mut html = format!(
        r#"<article data-fraction="{fraction}" data-covered="{covered}" data-place="-{place}" data-document="{}">
<h3><b>{}</b> {}</h3>
<p class="aside">{} of {} in {}</p>
"#,
        first.document,
        percent(fraction),
        name(scheme, first),
        text::grouped(covered),
        count(first.document_len, unit),
        count(all, "stretch"),
    );
    let contexts = stretches.iter().map(Stretch::contexts).collect::<Result<Vec<_>, _>>()?;
    // What the last stretch shows of this piece ends at this byte.
    let mut shown_to = 0;
    for (index, (stretch, &[mut own, source])) in stretches.iter().zip(&contexts).enumerate() {
        let shares_piece =
            |other: &Stretch| other.at.location.field() == stretch.at.location.field();
        let (end, mut goes_on) = (own.before.len() + own.within.len(), false);
        // Context must not reach into another stretch, where it would lack the highlight.
        match stretches.get(index + 1) {
            Some(next) if shares_piece(next) => {
                own.after = &own.after[..contexts[index + 1][0].before.len() - end]
            }
            None if all > stretches.len() => (own.after, goes_on) = (&[], !own.after.is_empty()),
            _ => {}
        }
        if index > 0 && shares_piece(&stretches[index - 1]) {
            own.before = &own.before[shown_to..];
        }
        let after = if own.within.len() > WITHIN { &[] } else { own.after };
        shown_to = end + head(after, AROUND, scheme.integer().width).len();
        let at = &stretch.at.location;
        let mark = format!(r#"mark data-start="{}" data-end="{}""#, at.start(), at.end());
        let own = excerpt(scheme, own, &mark) + if goes_on { GAP } else { "" };
        html += &pair(scheme, stretch, "Stretch", [own, excerpt(scheme, source, COPY)]);
    }
    if all > stretches.len() {
        html += &format!(
            "<p class=\"omitted\">Left out: {} of this document.</p>\n",
            count(all - stretches.len(), "more stretch")
        );
    }
    let places = |found: &Stretch| {
        (
            found.is_source_in_reference,
            found.source.location.offset(),
            found.at.location.offset(),
            found.len(),
        )
    };
    if let Some(longest) =
        longest.filter(|longest| stretches.iter().all(|shown| places(shown) != places(longest)))
    {
        let both = longest.contexts()?.map(|one| excerpt(scheme, one, COPY));
        html += &pair(scheme, &longest, "Longest passage that one document holds", both);
    }
    Ok(html + "</article>\n")
}

/// A passage with which so many `stretches` begin.
pub(crate) fn repeat(scheme: Scheme, at: &Passage, content: &[u8], stretches: usize) -> String {
    format!(
        "<li><p><b>{}</b> <span class=\"aside\">such as {}, {}</span></p><blockquote>{}</blockquote></li>\n",
        count(stretches, "stretch"),
        name(scheme, at),
        position(scheme, at),
        shortened(scheme, content),
    )
}

fn pair(scheme: Scheme, stretch: &Stretch, label: &str, [own, copy]: [String; 2]) -> String {
    let Stretch { at, source, .. } = stretch;
    let strand = if source.location.strand() == Some(Strand::Reverse) {
        ", as the reverse complement"
    } else {
        ""
    };
    format!(
        r#"<div class="pair">
<figure><figcaption>{label}: {}, {}</figcaption><blockquote>{own}</blockquote></figure>
<figure><figcaption>Source: {}, {}{strand}</figcaption><blockquote>{copy}</blockquote></figure>
</div>
"#,
        count(stretch.len(), scheme.length_unit()),
        position(scheme, at),
        name(scheme, source),
        position(scheme, source),
    )
}

fn name(scheme: Scheme, Passage { path, document, location, .. }: &Passage) -> String {
    let mut name = format!("<bdi class=\"file\">{}</bdi>", text::path(path));
    if scheme.has_documents() {
        name += &format!(", document {document}");
    }
    let id =
        location.record().map(|record| record.id()).or(location.id()).filter(|id| !id.is_empty());
    name + &id.map(|id| format!(", <bdi class=\"id\">{}</bdi>", text::id(id))).unwrap_or_default()
}

fn position(scheme: Scheme, Passage { location, .. }: &Passage) -> String {
    let field = location.field().map(|field| field.to_string()).filter(|name| !name.is_empty());
    let within = field.map(|name| format!(" of <bdi>{}</bdi>", text::id(name.as_bytes())));
    match location.line() {
        Some(line) => format!("from line {line}"),
        None => {
            format!("from {} {}{}", scheme.unit(), location.start(), within.unwrap_or_default())
        }
    }
}

/// `tag` is the start tag of the highlight, without its brackets.
fn excerpt(scheme: Scheme, Context { before, within, after }: Context, tag: &str) -> String {
    let width = scheme.integer().width;
    let (left, right) = (tail(before, AROUND, width), head(after, AROUND, width));
    let gap = |shown: &[u8], all: &[u8]| if shown.len() < all.len() { GAP } else { "" };
    let start = format!(
        "{}{}<{tag}>{}</mark>",
        gap(left, before),
        text::content(scheme, left),
        shortened(scheme, within)
    );
    // What follows a part that is left out would seem to follow what is shown.
    if within.len() > WITHIN {
        start
    } else {
        start + &text::content(scheme, right) + gap(right, after)
    }
}

fn shortened(scheme: Scheme, content: &[u8]) -> String {
    let shown = head(content, WITHIN, scheme.integer().width);
    text::content(scheme, shown) + if shown.len() < content.len() { GAP } else { "" }
}
