//! Makes text from the inputs safe to print, for each kind of output.
//!
//! Control characters, direction marks and invalid UTF-8 become escapes such as `\t` and `\xff`.
//! Different IDs must stay different, so an ID that itself holds the four characters `\xff` cannot
//! print as it is. Tables and quoted text double every backslash. Other outputs hold names that
//! tools look up, so they change a backslash only where it would read as an escape, to `\x5c`.

use std::fmt::{self, Display, Write};
use std::path::Path;

/// Bytes that display with escapes. It allocates nothing, whatever their length.
#[derive(Clone, Copy)]
pub(crate) struct Escaped<'a> {
    bytes: &'a [u8],
    style: Style,
    /// Whether a backslash that would read as the start of an escape becomes `\x5c`.
    guards_backslashes: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Plain,
    Word,
    Chromosome,
    Field,
    Quoted,
    Json,
    Xml,
}

/// For a message, whose names are already escaped. Backslashes stay as they are.
pub(crate) fn plain(bytes: &[u8]) -> Escaped<'_> {
    Escaped::new(bytes, Style::Plain).keeping_backslashes()
}

/// For a file's name in a message or a report.
pub(crate) fn path(path: &Path) -> Escaped<'_> {
    Escaped::new(path.as_os_str().as_encoded_bytes(), Style::Plain).of_path()
}

/// For a name that other tools look up, in a line that they split at white space.
pub(crate) fn word(bytes: &[u8]) -> Escaped<'_> {
    Escaped::new(bytes, Style::Word)
}

/// For the first column of BED, which must not begin as a header line does.
pub(crate) fn chromosome(bytes: &[u8]) -> Escaped<'_> {
    Escaped::new(bytes, Style::Chromosome)
}

/// For a column of a table. Different bytes give different fields, and a spreadsheet takes none
/// for a formula or a quotation.
pub(crate) fn field(bytes: &[u8]) -> Escaped<'_> {
    Escaped::new(bytes, Style::Field)
}

/// For a terminal, between double quotes.
pub(crate) fn quoted(bytes: &[u8]) -> Escaped<'_> {
    Escaped::new(bytes, Style::Quoted)
}

/// For the inside of a JSON string. A byte that is not UTF-8 becomes the text `\xNN`.
pub(crate) fn json(bytes: &[u8]) -> Escaped<'_> {
    Escaped::new(bytes, Style::Json)
}

/// For XML character data.
pub(crate) fn xml(bytes: &[u8]) -> Escaped<'_> {
    Escaped::new(bytes, Style::Xml)
}

impl<'a> Escaped<'a> {
    fn new(bytes: &'a [u8], style: Style) -> Self {
        Self { bytes, style, guards_backslashes: !matches!(style, Style::Field | Style::Quoted) }
    }

    /// For a name that is already escaped, and for a passage, which must not change if it is valid.
    pub(crate) fn keeping_backslashes(self) -> Self {
        Self { guards_backslashes: false, ..self }
    }

    /// For a path. On Windows backslashes divide folders, as in `build\x64`, and no name holds a control
    /// character, so they need no guard there.
    pub(crate) fn of_path(self) -> Self {
        if cfg!(windows) { self.keeping_backslashes() } else { self }
    }

    /// Whether this style could itself have written a backslash and then the start of `after`.
    fn reads_as_escape(self, after: &[u8]) -> bool {
        let digit = |byte: u8| b"0123456789abcdef".iter().position(|&digit| digit == byte);
        match (after, self.style) {
            (&[b'x', high, low, ..], style) => {
                let Some((high, low)) = digit(high).zip(digit(low)) else { return false };
                match ((16 * high + low) as u8, style) {
                    (b'\\' | 0x80.., _) | (_, Style::Chromosome) | (b'*', Style::Word) => true,
                    (byte, style) => style != Style::Json && !byte.is_ascii_graphic(),
                }
            }
            (_, Style::Json) => false,
            ([b'n' | b'r' | b't', ..], style) => style != Style::Word,
            _ => after.starts_with(b"u{"),
        }
    }

    /// The bytes, if no style would change them. This is the fast path of the line writers.
    pub(crate) fn unchanged(self) -> Option<&'a [u8]> {
        // Without an early exit, this compiles to vector code.
        let is_special = |byte| b"\\\"&<>".iter().fold(false, |is, &one| is | (byte == one));
        let is_plain = |all, &byte: &u8| all & byte.is_ascii_graphic() & !is_special(byte);
        (self.bytes.iter().fold(true, is_plain) && !self.has_active_start()).then_some(self.bytes)
    }

    /// Whether the reader would act on the first character instead of showing it.
    fn has_active_start(self) -> bool {
        match self.style {
            Style::Field => {
                matches!(self.bytes.trim_ascii_start(), [b'=' | b'+' | b'-' | b'@' | b'"', ..])
            }
            Style::Chromosome => is_bed_header(self.bytes),
            _ => false,
        }
    }

    /// How many bytes the escaped text has.
    pub(crate) fn len(self) -> usize {
        struct Counter(usize);
        impl Write for Counter {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0 += text.len();
                Ok(())
            }
        }
        if let Some(bytes) = self.unchanged() {
            return bytes.len();
        }
        let mut counter = Counter(0);
        write!(counter, "{self}").map_or(0, |()| counter.0)
    }

    fn write_char(self, c: char, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (c, self.style) {
            ('\\', Style::Field | Style::Quoted | Style::Json) => out.write_str("\\\\"),
            ('"', Style::Quoted | Style::Json) => out.write_str("\\\""),
            (' ', Style::Word | Style::Chromosome) => out.write_str("\\x20"),
            ('&', Style::Xml) => out.write_str("&amp;"),
            ('<', Style::Xml) => out.write_str("&lt;"),
            ('>', Style::Xml) => out.write_str("&gt;"),
            // These end a record's ID, so an ID may keep a backslash before n, r or t.
            ('\n' | '\r' | '\t', Style::Word) => write!(out, "\\x{:02x}", u32::from(c)),
            ('\n', _) => out.write_str("\\n"),
            ('\r', _) => out.write_str("\\r"),
            ('\t', _) => out.write_str("\\t"),
            _ if !is_hazard(c) => out.write_char(c),
            (_, Style::Json) => write!(out, "\\u{:04x}", u32::from(c)),
            _ if c.is_ascii() => write!(out, "\\x{:02x}", u32::from(c)),
            _ => write!(out, "\\u{{{:x}}}", u32::from(c)),
        }
    }
}

/// Whether bedtools skips a line with this first column, or takes its file for another format.
fn is_bed_header(name: &[u8]) -> bool {
    let begins =
        |word: &[u8]| name.get(..word.len()).is_some_and(|own| own.eq_ignore_ascii_case(word));
    matches!(name, [b'#' | b'!' | b'>', ..] | [b'C', b'R', b'A', b'M', ..])
        || [&b"track"[..], b"browser", b"visibility"].into_iter().any(begins)
        || name.eq_ignore_ascii_case(b"chrom")
}

/// Controls, line separators, marks that reorder text, and the two code points that XML forbids.
fn is_hazard(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let backslash = if self.style == Style::Json { "\\\\" } else { "\\" };
        let (first, rest) = self.bytes.split_at(self.has_active_start().into());
        first.iter().try_for_each(|byte| write!(out, "\\x{byte:02x}"))?;
        for chunk in rest.utf8_chunks() {
            let mut after = chunk.valid();
            let is_common = |c: char| c.is_ascii_alphanumeric();
            for piece in chunk.valid().split_inclusive(|c| !is_common(c)) {
                after = &after[piece.len()..];
                let mut chars = piece.chars();
                let last = chars.next_back();
                out.write_str(chars.as_str())?;
                match last {
                    Some('\\')
                        if self.guards_backslashes && self.reads_as_escape(after.as_bytes()) =>
                    {
                        write!(out, "{backslash}x5c")?
                    }
                    Some(c) => self.write_char(c, out)?,
                    None => {}
                }
            }
            chunk.invalid().iter().try_for_each(|byte| write!(out, "{backslash}x{byte:02x}"))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NASTY: &[u8] = b"<a&\"\\\t\x1b\xff\xc3\xa9\xe2\x80\xae";

    #[test]
    fn each_style_escapes_what_would_break_its_output() {
        assert_eq!(field(NASTY).to_string(), r#"<a&"\\\t\x1b\xffé\u{202e}"#);
        assert_eq!(quoted(NASTY).to_string(), r#"<a&\"\\\t\x1b\xffé\u{202e}"#);
        assert_eq!(json(NASTY).to_string(), r#"<a&\"\\\t\u001b\\xffé\u202e"#);
        assert_eq!(xml(NASTY).to_string(), r#"&lt;a&amp;"\\t\x1b\xffé\u{202e}"#);
        assert_eq!(word(b"my file").to_string(), r"my\x20file");
        assert_eq!(chromosome(b"track 1").to_string(), r"\x74rack\x201");
        assert_eq!(field(b"=1+1").to_string(), r"\x3d1+1");
        assert_eq!(plain(b"C:\\a\nb").to_string(), r"C:\a\nb");
    }

    #[test]
    fn different_ids_print_differently() {
        // Characters that are escaped, and the text of their escapes.
        let pieces: Vec<_> = b"\\|x|5c|ff|\xff|1b|\x1b|20| |t|\t|09|=|3d|#|23|u{85}|\xc2\x85|u0085"
            .split(|&byte| byte == b'|')
            .collect();
        let mut ids = vec![Vec::new()];
        for _ in 0..4 {
            let longer =
                ids.iter().flat_map(|id| pieces.iter().map(move |&end| [id, end].concat()));
            ids = longer.chain([Vec::new()]).collect();
        }
        for style in [word, chromosome, field, quoted, json, xml] {
            let mut printed = std::collections::HashMap::new();
            for id in &ids {
                let other = printed.insert(style(id).to_string(), id);
                assert!(other.is_none_or(|other| other == id), "{}", style(id));
            }
        }
    }

    #[test]
    fn a_backslash_that_cannot_be_mistaken_stays() {
        assert_eq!(word(br"a\b\t\x41\xfg").to_string(), r"a\b\t\x41\xfg");
        assert_eq!(word(br"a\xff").to_string(), r"a\x5cxff");
        assert_eq!(json(br"a\n\x1b").to_string(), r"a\\n\\x1b");
        assert_eq!(json(br"a\xff").keeping_backslashes().to_string(), r"a\\xff");
    }

    #[test]
    fn the_shortcuts_agree_with_the_escaped_text() {
        for byte in 0..=255 {
            for style in [plain, word, chromosome, field, quoted, json, xml] {
                let bytes = [byte];
                let (escaped, text) = (style(&bytes), style(&bytes).to_string());
                assert_eq!(escaped.len(), text.len());
                assert!(escaped.unchanged().is_none_or(|same| same == text.as_bytes()));
            }
        }
    }
}
