//! What one file says about itself, by its name and its first bytes.

use std::borrow::Cow;
use std::str::Utf8Error;

use lcs_store::{Error, ErrorKind, Message, Result, message};

use super::container;
use super::container::{Container, Wrapping};
use super::conventions::Conventions;
use super::sniff::{HEAD, Shape};
use crate::archive::Codec;
use crate::content::extension_of;
use crate::detect::{ENOUGH, Look};
use crate::fields::Fields;
use crate::lent::{Lent, takes_a_position};
use crate::sequence::Census;
use crate::setting::FORMAT;
use crate::syntax::{Evidence, Family, Holds, Peek, Sample, TokenType};
use crate::text::Charset;
use crate::{Content, Format, Items, Settings, archive};

/// What one file looks like.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    /// Its name, escaped.
    pub name: String,
    /// The side that it is on: 0 or 1.
    pub side: usize,
    /// The format that the file would get alone.
    pub(crate) format: Format,
    /// A structured format that the file seems to have, such as JSONL. A pair uses it only on request.
    pub(crate) stored_as: Option<Format>,
    pub(crate) codec: Option<Codec>,
    pub(crate) container: Option<Container>,
    /// Which fields there are, if the container would be read by rows had it the one that is named.
    pub(crate) lack: Option<Message>,
    /// If the file was compressed, the power of two that holds the window of its decoder.
    pub window: Option<u64>,
    pub(crate) look: Look,
    /// Whether it has no bytes.
    pub is_empty: bool,
    /// Whether it is just `[]`.
    is_empty_array: bool,
    /// Whether all of it is valid UTF-8, and ASCII. They are checked only if an encoding is named.
    pub(crate) is_utf8: bool,
    pub(crate) is_ascii: bool,
    /// This and the next two are filled in only by [`examine`](Self::examine).
    pub(crate) conventions: Option<Conventions>,
    pub(crate) census: Census,
    pub(crate) holds: Holds,
    /// Whether it was lent as several documents, and as the pieces of rows.
    pub(crate) is_divided: bool,
    pub(crate) has_pieces: bool,
}

impl Profile {
    /// Enough to tell the format and encoding of a file on `side`.
    pub(crate) fn of(settings: &Settings, side: usize, content: &Content) -> Self {
        let bytes = content.store.bytes();
        if let Some(lent) = &content.lent {
            return Self::of_lent(lent, &content.name, side, bytes);
        }
        let (look, extension) = (Look::at(bytes), &extension_of(&content.name)[..]);
        let format = match (Format::of_extension(extension), look.shape) {
            _ if extension == "md" => Format::Text,
            (_, Shape::Records(format)) => format,
            (Some(format @ (Format::Fasta | Format::Fastq | Format::Text)), _) => format,
            _ => Format::Bytes,
        };
        // The head does not settle these: ASCII may be followed by anything.
        let is_named = settings.encoding.is_some();
        let may_be_utf8 = is_named && look.is_printable && look.unicode == Some(Charset::UTF_8);
        let is_cut = |fault: Utf8Error| fault.error_len().is_none() && bytes.len() == ENOUGH;
        let mut profile = Self {
            name: content.name.clone(),
            side,
            format,
            stored_as: None,
            codec: Codec::of_content(bytes),
            container: container::binary(bytes, extension),
            lack: None,
            window: content.window,
            is_empty: bytes.is_empty(),
            is_empty_array: !settings.detects_fewer
                && bytes.len() < HEAD
                && matches!(bytes.trim_ascii(), [b'[', inside @ .., b']'] if inside.trim_ascii().is_empty()),
            is_utf8: may_be_utf8 && str::from_utf8(bytes).err().is_none_or(is_cut),
            is_ascii: is_named && bytes.is_ascii(),
            look,
            conventions: None,
            census: Census::default(),
            holds: Holds::Text,
            is_divided: false,
            has_pieces: false,
        };
        if content.index.is_some() {
            // Tokens may begin like anything.
            (profile.format, profile.codec) = (Format::Bytes, None);
            profile.stored_as = Some(Format::Megatron);
        } else if settings.format != Format::Bytes {
            profile.stored_as = profile.stored_format(settings, bytes, extension);
        }
        if matches!(profile.stored_as, Some(Format::Arrow | Format::Megatron)) {
            profile.container = None;
        }
        if settings.detects_all
            && let Some(stored) = profile.stored_as
        {
            profile.format = stored;
        }
        profile
    }

    /// Lent data has the type that its owner states, so only its letters are looked at.
    fn of_lent(lent: &Lent, name: &str, side: usize, bytes: &[u8]) -> Profile {
        let (head, is_text) = (&bytes[..bytes.len().min(HEAD)], lent.items == Items::Utf8);
        let tokens = lent.integer().map(|integer| TokenType { integer, has_rows: false });
        let may_be_sequence = tokens.is_none() && head.iter().copied().all(takes_a_position);
        let (charset, stored_as) = (is_text.then_some(Charset::UTF_8), tokens.map(|_| Format::Npy));
        Self {
            name: name.to_owned(),
            side,
            format: stored_as.unwrap_or(if is_text { Format::Text } else { Format::Bytes }),
            stored_as,
            codec: None,
            container: None,
            lack: None,
            window: None,
            look: Look {
                declared: charset,
                unicode: charset,
                is_printable: is_text,
                shape: if may_be_sequence { Shape::Possible } else { Shape::Other },
            },
            is_empty: bytes.is_empty(),
            is_empty_array: false,
            is_utf8: true,
            is_ascii: false,
            conventions: None,
            census: if may_be_sequence {
                Census::take(Format::Fasta, head)
            } else {
                Census::default()
            },
            holds: tokens.map_or(Holds::Text, Holds::Tokens),
            is_divided: lent.ends.len() != 1 || lent.rows.is_some(),
            has_pieces: lent.rows.is_some(),
        }
    }

    fn sample<'a>(
        &'a self,
        settings: &'a Settings,
        [bytes, head]: [&'a [u8]; 2],
        extension: &str,
    ) -> Sample<'a> {
        Sample {
            bytes,
            head,
            named: Format::of_extension(extension),
            profile: self,
            fields: Fields::of(settings, self.side),
            asked: settings.format,
            may_be_raw: matches!(settings.format, Format::U16 | Format::U32),
        }
    }

    fn stored_format(&self, settings: &Settings, bytes: &[u8], extension: &str) -> Option<Format> {
        let head = self.head(settings, bytes);
        let sample = self.sample(settings, [bytes, &head], extension);
        let needs_signature = sample.may_be_raw || self.container.is_some() || extension == "md";
        let least = if needs_signature { Evidence::Signature } else { Evidence::Content };
        // Of two with equal evidence, the later format wins.
        let found = Format::ALL
            .iter()
            .filter(|format| !(settings.detects_fewer && format.was_plain()))
            .filter_map(|&format| Some((format.syntax().recognise(&sample)?, format)));
        found
            .filter(|&(evidence, _)| evidence >= least)
            .max_by_key(|&(evidence, _)| evidence)
            .map(|(_, format)| format)
    }

    fn find_lack(&self, settings: &Settings, bytes: &[u8]) -> Option<Message> {
        let format = self.container?.format.filter(|_| !settings.detects_fewer)?;
        let head = self.head(settings, bytes);
        let sample = self.sample(settings, [bytes, &head], &extension_of(&self.name));
        let (cause, advice) = sample.fields.missing(&format.syntax().field_names(&sample)?);
        let subject = if format == Format::Csv { "its first line, the header," } else { "it" };
        Some(message!("{subject} has {cause}; {}", advice))
    }

    /// What to do about its `container`.
    pub(crate) fn advice(&self, container: Container) -> Message {
        self.lack.clone().unwrap_or_else(|| message!("{}", container.advice))
    }

    /// The start of the file without a mark, in an encoding that agrees with ASCII.
    fn head<'a>(&self, settings: &Settings, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        self.text(settings, &bytes[..bytes.len().min(ENOUGH)])
    }

    /// Likewise for all of `bytes`, unless they must be converted.
    fn text<'a>(&self, settings: &Settings, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        let named = settings.encoding.as_deref().and_then(|label| Charset::named(label).ok());
        let charset = self.look.declared.or(named.filter(|_| !self.is_utf8)).or(self.look.unicode);
        let charset = charset.unwrap_or(Charset::UTF_8);
        if !charset.is_wide() {
            return charset.without_mark(bytes).into();
        }
        charset.preview(charset.without_mark(&bytes[..bytes.len().min(ENOUGH)])).into_bytes().into()
    }

    /// Expands as much of a file, as it is `stored`, as its profile depends on.
    pub(crate) fn open_enough(
        settings: &Settings,
        side: usize,
        stored: Content,
    ) -> Result<Content> {
        let head = archive::open(settings, stored.clone(), ENOUGH)?;
        let is_cut = head.store.len() == ENOUGH && Self::of(settings, side, &head).is_paged();
        if is_cut { archive::open(settings, stored, usize::MAX) } else { Ok(head) }
    }

    /// Looks at a file on `side`, which may be compressed.
    pub fn examine(settings: &Settings, side: usize, stored: &Content) -> Result<Self> {
        let content = &Self::open_enough(settings, side, stored.clone())?;
        let (mut profile, bytes) = (Self::of(settings, side, content), content.store.bytes());
        if content.lent.is_some() {
            return Ok(profile);
        }
        // Whoever asks for bytes knows the files, so only their first page is read for warnings.
        let seen =
            if settings.format == Format::Bytes { bytes.len().min(HEAD) } else { bytes.len() };
        profile.conventions = Conventions::of(&profile.look, &bytes[..seen]);
        if profile.look.is_printable && profile.container.is_none() && !profile.has_records() {
            let head = profile.head(settings, &bytes[..seen]);
            profile.container =
                container::textual(&head, bytes.len() < ENOUGH, &extension_of(&content.name));
        }
        profile.lack = profile.find_lack(settings, &bytes[..seen]);
        if let Some(format) = profile.sequence_format(settings) {
            profile.census = Census::take(format, &profile.head(settings, bytes));
            profile.census.is_protein |= extension_of(&content.name) == "faa";
        }
        profile.holds = profile.find_values(settings, stored, content.clone())?;
        Ok(profile)
    }

    /// What the documents are. More of an archive is `opened` until a row tells.
    fn find_values(
        &self,
        settings: &Settings,
        stored: &Content,
        mut opened: Content,
    ) -> Result<Holds> {
        let (syntax, mut wanted) =
            (self.table_format(settings).unwrap_or_default().syntax(), ENOUGH);
        loop {
            let (data, fields) = (&opened.store, Fields::of(settings, self.side));
            let (index, text) = (opened.index.as_ref(), &self.text(settings, data.bytes()));
            let holds = syntax.holds(&Peek { data, index, text, fields });
            match holds.map_err(|error| self.explain(error))? {
                Holds::NothingYet if opened.window.is_some() && data.len() == wanted => {
                    wanted = wanted.saturating_mul(8);
                    opened = archive::open(settings, stored.clone(), wanted)?;
                }
                Holds::NothingYet => return Ok(Holds::Unknown),
                holds => return Ok(holds),
            }
        }
    }

    pub(crate) fn tokens(&self) -> Option<TokenType> {
        if let Holds::Tokens(tokens) = self.holds { Some(tokens) } else { None }
    }

    /// Whether it has a format of records, rows or tokens that we read.
    pub fn has_records(&self) -> bool {
        self.stored_as.is_some() || self.format.is_sequence()
    }

    /// Whether each such file has a schema or an index, which [`Choice::check`](crate::Choice) must see.
    pub fn needs_check(&self) -> bool {
        self.is_paged() || self.stored_as == Some(Format::Megatron)
    }

    /// Whether it is binary, and has a schema and compressed parts of its own.
    pub fn is_paged(&self) -> bool {
        self.stored_as.is_some_and(|format| format.facts().is_paged)
    }

    /// Whether it begins like text in UTF-8, UTF-16 or UTF-32.
    pub fn is_unicode_text(&self) -> bool {
        self.look.is_unicode_text()
    }

    /// Whether it begins with the two ends of one sequenced fragment.
    pub fn is_interleaved(&self) -> bool {
        self.census.is_interleaved
    }

    /// Whether it is an array of tokens whose rows have one length.
    pub fn is_matrix(&self) -> bool {
        self.stored_as == Some(Format::Npy) && self.tokens().is_some_and(|tokens| tokens.has_rows)
    }

    /// What it is and what to do, if it has a structure that reading it as `format` would ignore.
    pub fn ignored_structure(&self, format: Format) -> Option<(&'static str, Message)> {
        let wide = self.look.unicode.filter(|charset| charset.is_wide() && self.look.is_printable);
        Some(match (format, self.container, wide) {
            _ if format.facts().family != Family::Plain => return None,
            (_, Some(container), _) => (container.what, self.advice(container)),
            _ if self.has_records() => {
                (self.format.description(), message!("clean it apart from files of other formats"))
            }
            (Format::Bytes, _, Some(wide)) => (wide.name(), message!("use {}", FORMAT.at("text"))),
            _ => return None,
        })
    }

    /// Names the file in an error, and a container as the cause of a fault in its content.
    pub(crate) fn explain(&self, error: Error) -> Error {
        match self.container.filter(|_| error.kind() == ErrorKind::Malformed) {
            Some(container) if container.content != Wrapping::InRows || !self.look.is_printable => {
                let what = container.what;
                Error::new(error.kind(), message!("is {what}; {}", self.advice(container)))
            }
            _ => error,
        }
        .in_file(&self.name)
    }

    /// Whether the two differ only in names, so that one can stand for both when a format is chosen.
    pub fn is_like(&self, other: &Self) -> bool {
        let bare = |file: &Self| Self { name: String::new(), lack: None, ..file.clone() };
        bare(self) == bare(other)
    }

    /// The format in which the file can be read as sequences.
    pub(crate) fn sequence_format(&self, settings: &Settings) -> Option<Format> {
        match settings.format {
            Format::Auto if self.format.is_sequence() => Some(self.format),
            Format::Auto => (self.look.shape != Shape::Other).then_some(Format::Fasta),
            named if !named.is_sequence() => None,
            // GenBank is usually compared with FASTA, so each keeps its format whichever is named.
            _ if self.stored_as == Some(Format::Genbank) => self.stored_as,
            Format::Genbank if self.format.is_sequence() => Some(self.format),
            Format::Genbank if self.look.shape == Shape::Possible => Some(Format::Fasta),
            Format::Genbank => {
                self.stored_as.filter(|format| format.is_sequence()).or(Some(Format::Genbank))
            }
            named => Some(named),
        }
    }

    /// The format in which the file can be read as rows or tokens. The user names one format
    /// for all files. So a file that is plainly in another of these formats keeps its own, and plain
    /// text among rows stays text.
    pub(crate) fn table_format(&self, settings: &Settings) -> Option<Format> {
        let own = self.stored_as.filter(|format| !format.is_sequence());
        match settings.format {
            Format::Auto => own.filter(|_| settings.detects_all),
            Format::Bytes | Format::Text => None,
            named if named.is_sequence() => None,
            // Any text has lines, whatever else it is.
            Format::Lines if !self.is_empty && !self.needs_check() => {
                own.filter(|own| !own.has_rows()).or(Some(Format::Lines))
            }
            named
                if named.has_rows()
                    && own.is_none()
                    && (self.format == Format::Text || self.is_empty) =>
            {
                None
            }
            named => own.or(Some(named)),
        }
    }

    /// The format in which it is read beside rows or tokens, if it has no rows and so lacks no field.
    pub(crate) fn empty_table(&self) -> Option<Format> {
        self.is_empty_array.then_some(Format::Json)
    }

    /// What the file looks like, in words.
    pub(crate) fn kind(&self) -> &'static str {
        match (self.codec, self.format) {
            (Some(codec), _) => codec.name(),
            (_, Format::Bytes) if self.look.is_printable => "text",
            (_, format) => format.description(),
        }
    }
}
