//! Makes text from the inputs safe to show, and keeps it short.

use std::fmt::Write;
use std::path::Path;

use lcs_input::Scheme;

const LONGEST_NAME: usize = 200;
pub(crate) const LONGEST_COMMAND: usize = 2000;

/// Marks where something is left out. It holds no text, so it cannot be taken for any.
pub(crate) const GAP: &str = r#"<span class="gap" title="left out"></span>"#;

/// `raw` as HTML, also for an attribute. Control characters, marks that turn the direction of writing,
/// and what is not UTF-8 become visible escapes.
pub(crate) fn escape(raw: &[u8]) -> String {
    let mut html = String::new();
    for chunk in raw.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '&' | '<' | '>' | '"' | '\'' | '\r' => _ = write!(html, "&#{};", u32::from(c)),
                '\n' | '\t' => html.push(c),
                '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                    html.extend(c.escape_unicode())
                }
                _ if c.is_control() => _ = write!(html, "\\x{:02x}", u32::from(c)),
                _ => html.push(c),
            }
        }
        html.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    html
}

/// The first `most` bytes of a name, as HTML.
pub(crate) fn name(raw: &[u8], most: usize) -> String {
    let shown = head(raw, most, 1);
    escape(shown) + if shown.len() < raw.len() { GAP } else { "" }
}

pub(crate) fn id(raw: &[u8]) -> String {
    name(raw, LONGEST_NAME)
}

/// The end of a path tells most.
pub(crate) fn path(path: &Path) -> String {
    let raw = path.as_os_str().as_encoded_bytes();
    let shown = tail(raw, LONGEST_NAME, 1);
    if shown.len() < raw.len() { GAP } else { "" }.to_owned() + &escape(shown)
}

/// Some `content` of the inputs as HTML, with a space after each token.
pub(crate) fn content(scheme: Scheme, content: &[u8]) -> String {
    scheme
        .token_ids(content)
        .map_or_else(|| escape(content), |ids| ids.map(|id| format!("{id} ")).collect())
}

/// Whether `text`, whose items have this `width`, may be cut `at` a byte.
fn is_boundary(text: &[u8], at: usize, width: usize) -> bool {
    if width > 1 {
        at.is_multiple_of(width)
    } else {
        text.get(at).is_none_or(|byte| byte & 0xc0 != 0x80)
    }
}

/// Up to `most` bytes from the start, in whole items or characters.
pub(crate) fn head(text: &[u8], most: usize, width: usize) -> &[u8] {
    let most = most.min(text.len());
    &text[..(0..=most).rev().take(8).find(|&at| is_boundary(text, at, width)).unwrap_or(most)]
}

/// The same from the end.
pub(crate) fn tail(text: &[u8], most: usize, width: usize) -> &[u8] {
    let least = text.len().saturating_sub(most);
    &text[(least..=text.len()).take(8).find(|&at| is_boundary(text, at, width)).unwrap_or(least)..]
}

/// A number with a comma before each three digits.
pub(crate) fn grouped(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// A number and its noun.
pub(crate) fn count(number: usize, noun: &str) -> String {
    let ending = match number {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", grouped(number))
}

/// Rounding never makes a part look like nothing or like all.
pub(crate) fn percent(fraction: f64) -> String {
    match 100.0 * fraction {
        percent if 0.0 < percent && percent < 0.1 => "&#60;0.1%".to_owned(),
        percent if 99.9 < percent && percent < 100.0 => "&#62;99.9%".to_owned(),
        percent => format!("{percent:.1}%"),
    }
}
