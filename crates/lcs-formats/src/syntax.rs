//! What each format implements: to recognise, read and write a file.

use lcs_store::{Message, Result, Store, message};

use crate::detect::ENOUGH;
use crate::edits::{Cleaning, Edits};
use crate::fields::Fields;
use crate::scheme::{Integer, Kind};
use crate::text::{Charset, to_utf8};
use crate::{Choice, Content, Documents, Format, Profile, Scheme, Settings, archive};

use std::io::Write;

pub(crate) type Out<'a> = &'a mut (dyn Write + Send);

pub(crate) trait Syntax: Sync {
    fn facts(&self) -> Facts;

    /// How surely a file has this format, if it may.
    fn recognise(&self, _: &Sample) -> Option<Evidence> {
        None
    }

    /// The first fields of a file that seems to have this format, but was not recognised.
    fn field_names(&self, _: &Sample) -> Option<Vec<Vec<u8>>> {
        None
    }

    /// What the documents are.
    fn holds(&self, _: &Peek) -> Result<Holds> {
        Ok(Holds::Text)
    }

    /// Adds the documents of `file`.
    fn read(&self, file: &File, out: &mut Documents) -> Result<()>;

    /// Refuses a file that cleaning would damage, or returns its warning.
    fn check(&self, _: &File, _: Cleaning) -> Result<Option<Message>> {
        Ok(None)
    }

    /// Writes `file` again, and asks `edits` once for each document that [`read`](Self::read) gives.
    fn write(&self, file: &File, edits: Edits, out: Out) -> Result<()>;
}

#[derive(Clone, Copy)]
pub(crate) struct Facts {
    pub(crate) description: &'static str,
    pub(crate) family: Family,
    pub(crate) extensions: &'static [&'static str],
    /// Whether threads can each read a [`Share`] of one file.
    pub(crate) is_divisible: bool,
    /// Whether it is binary, with compressed pages and a footer that describes them.
    pub(crate) is_paged: bool,
}

impl Facts {
    pub(crate) fn new(
        description: &'static str,
        family: Family,
        extensions: &'static [&'static str],
    ) -> Self {
        Self { description, family, extensions, is_divisible: false, is_paged: false }
    }
}

/// Files of one family can be compared with each other.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Family {
    Plain,
    Sequences,
    Rows,
    Tokens,
}

/// Why a file is taken to have a format, from the weakest reason to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Evidence {
    Content,
    Extension,
    Signature,
}

/// The start of a file, and what is known about it so far.
pub(crate) struct Sample<'a> {
    pub(crate) bytes: &'a [u8],
    /// The same without a mark, in an encoding that agrees with ASCII.
    pub(crate) head: &'a [u8],
    /// The format that its extension suggests.
    pub(crate) named: Option<Format>,
    pub(crate) profile: &'a Profile,
    pub(crate) fields: Fields<'a>,
    /// The format that the user has named.
    pub(crate) asked: Format,
    /// Whether the user has said that files are tokens without a header, which may hold any bytes.
    pub(crate) may_be_raw: bool,
}

impl Sample<'_> {
    /// The evidence of its extension for `format`, unless it is empty.
    pub(crate) fn is_named(&self, format: Format) -> Option<Evidence> {
        (self.named == Some(format) && !self.bytes.is_empty()).then_some(Evidence::Extension)
    }
}

/// As much of a file as has been opened. That is all of it if it [has a footer](Facts::is_paged).
pub(crate) struct Peek<'a> {
    pub(crate) data: &'a Store,
    pub(crate) index: Option<&'a Store>,
    /// The same without a mark, in an encoding that agrees with ASCII.
    pub(crate) text: &'a [u8],
    pub(crate) fields: Fields<'a>,
}

/// What the documents of a file are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Holds {
    /// Anything but tokens.
    Text,
    Tokens(TokenType),
    /// No row has a value, but one in the rest of the file may.
    NothingYet,
    /// The file cannot tell, so it suits any other.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TokenType {
    pub(crate) integer: Integer,
    pub(crate) has_rows: bool,
}

/// One of several parts of a file, which are of about one size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Share {
    /// Which one, from 0.
    pub index: usize,
    /// How many there are.
    pub count: usize,
}

impl Share {
    /// All of the file.
    pub const WHOLE: Self = Self { index: 0, count: 1 };
}

/// A file whose archive is open and whose format is chosen.
pub(crate) struct File<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) side: usize,
    pub(crate) data: &'a Store,
    pub(crate) index: Option<&'a Store>,
    pub(crate) format: Format,
    pub(crate) charset: Charset,
    pub(crate) scheme: Scheme,
    pub(crate) share: Share,
}

impl File<'_> {
    pub(crate) fn fields(&self) -> Fields<'_> {
        Fields::of(self.settings, self.side)
    }

    /// As UTF-8 without a mark, and with its own line ends.
    pub(crate) fn utf8(&self) -> Result<Store> {
        to_utf8(self.settings, self.data, self.charset)
    }
}

/// The way from a file to its syntax. `content` is on side 0 or 1, and its archive is open.
impl Choice {
    fn file<'a>(&self, settings: &'a Settings, side: usize, content: &'a Content) -> File<'a> {
        let (mut format, mut charset) = (Format::Bytes, Charset::UTF_8);
        if self.scheme.kind != Kind::Bytes {
            let profile = Profile::of(settings, side, content);
            (format, charset) = (self.format_of(settings, &profile), self.encoding_of(&profile).0);
        }
        // Sequences are ASCII but for their IDs, which stay as they are.
        if format.is_sequence() && !charset.is_wide() {
            charset = Charset::UTF_8;
        }
        File {
            settings,
            side,
            data: &content.store,
            index: content.index.as_ref(),
            format,
            charset,
            scheme: self.scheme,
            share: Share::WHOLE,
        }
    }

    /// Whether `content` can be read in more than one share.
    pub fn is_divisible(&self, settings: &Settings, side: usize, content: &Content) -> bool {
        let file = self.file(settings, side, content);
        content.lent.is_none() && file.format.facts().is_divisible && file.charset == Charset::UTF_8
    }

    /// Adds the documents of one `share` of `content`.
    pub fn read(
        &self,
        settings: &Settings,
        side: usize,
        content: &Content,
        share: Share,
        out: &mut Documents,
    ) -> Result<()> {
        let read = match &content.lent {
            Some(lent) => lent.read(settings, side, &content.store, out),
            None => {
                let file = File { share, ..self.file(settings, side, content) };
                file.format.syntax().read(&file, out)
            }
        };
        read.and_then(|()| out.end_file())
            .map_err(|error| Profile::of(settings, side, content).explain(error))
    }

    /// Adds all documents of a file as it is `stored`. Compressed JSONL is parsed as it is expanded.
    pub fn read_stored(
        &self,
        settings: &Settings,
        side: usize,
        stored: Content,
        out: &mut Documents,
    ) -> Result<()> {
        let read_whole = |out: &mut Documents| {
            self.read(
                settings,
                side,
                &archive::open(settings, stored.clone(), usize::MAX)?,
                Share::WHOLE,
                out,
            )
        };
        // Only all of a file tells the line of a bad row, and whether an encoding is meant for it.
        let may_stream =
            self.scheme.has_documents() && !settings.skip_bad_rows && settings.encoding.is_none();
        let is_long = stored.store.len() > ENOUGH;
        let Some(codec) =
            archive::Codec::to_open(settings, &stored).filter(|_| may_stream && is_long)
        else {
            return read_whole(out);
        };
        let head = archive::open(settings, stored.clone(), ENOUGH)?;
        let file = self.file(settings, side, &head);
        if file.format != Format::Jsonl || file.charset != Charset::UTF_8 {
            return read_whole(out);
        }
        let parse = &mut |data: &Store| file.format.syntax().read(&File { data, ..file }, out);
        match archive::in_lines(settings, (codec, &stored.store), parse) {
            Ok(()) => out.end_file(),
            Err(error) => read_whole(&mut Documents::new(settings, self.scheme, 0, false))
                .and(Err(error.in_file(&stored.name))),
        }
    }

    /// Refuses a file, as it is `stored`, that `cleaning` would damage, or returns its warning. Only
    /// a file that [needs it](Profile::is_paged) is opened whole.
    pub fn check(
        &self,
        settings: &Settings,
        side: usize,
        stored: Content,
        cleaning: Cleaning,
    ) -> Result<Option<Message>> {
        let content = Profile::open_enough(settings, side, stored)?;
        let file = self.file(settings, side, &content);
        let warning = file
            .format
            .syntax()
            .check(&file, cleaning)
            .map_err(|error| error.in_file(&content.name))?;
        Ok(warning.map(|warning| message!("{}: {}", content.name, warning)))
    }

    /// Writes the [index](Content::index) that fits what [`write`](Self::write) makes of `stored`.
    #[doc(hidden)]
    pub fn write_index(&self, stored: &Content, edits: Edits, out: &std::fs::File) -> Result<()> {
        crate::tokens::write_index(stored.index.as_ref(), edits, out)
    }

    /// Writes a file, as it is `stored`, again with `edits`. It keeps its encoding and compression.
    pub fn write(
        &self,
        settings: &Settings,
        side: usize,
        stored: Content,
        edits: Edits,
        out: &std::fs::File,
    ) -> Result<()> {
        archive::rewrite(settings, stored, out, |content, out| {
            let file = self.file(settings, side, content);
            file.format.syntax().write(&file, edits, out)
        })
    }
}
