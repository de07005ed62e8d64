//! What all formats with rows share when they are read: pieces, IDs, and rows that are malformed.

use lcs_store::{Error, ErrorKind, Message, Piece, Result, message};

use crate::Documents;
use crate::fields::PieceId;
use crate::scheme::{Integer, Kind, Scheme};
use crate::setting::{ENCODING, SKIP_BAD_ROWS};
use crate::text::is_utf8;

/// Why a row cannot be read. A file may have millions of such rows, and telling the line of one takes
/// a pass over the file, so a flaw is put into words only when it is shown.
pub(crate) enum Flaw<Own> {
    InvalidUtf8,
    /// The ID does not fit the type of the tokens.
    Token(i128),
    /// One that only this format has.
    Own(Own),
}

/// What ends the reading of a row.
pub(crate) enum Stop<Own> {
    Bad(Flaw<Own>),
    Failed(Error),
}

impl<Own> Stop<Own> {
    pub(crate) fn own(flaw: Own) -> Self {
        Self::Bad(Flaw::Own(flaw))
    }
}

impl<Own> From<Error> for Stop<Own> {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// A flaw in words.
pub(crate) struct Complaint {
    cause: String,
    advice: Message,
    kind: ErrorKind,
}

impl Complaint {
    pub(crate) fn new(cause: impl Into<String>, advice: impl Piece) -> Self {
        Self { cause: cause.into(), advice: advice.to_message(), kind: ErrorKind::Malformed }
    }

    /// For a flaw that is more likely the row's fault than that of the options.
    pub(crate) fn skippable(cause: impl Into<String>, advice: impl Piece) -> Self {
        Self::new(cause, message!("{}; {} passes over such rows", advice, SKIP_BAD_ROWS))
    }

    pub(crate) fn of_limit(self) -> Self {
        Self { kind: ErrorKind::Limit, ..self }
    }

    pub(crate) fn at(self, place: Place) -> Self {
        let place = match place {
            Place::Line(before) => {
                let count = |end| memchr::memchr_iter(end, before).count();
                format!("line {}", 1 + count(b'\n').max(count(b'\r')))
            }
            #[cfg(feature = "parquet")]
            Place::Row(index) => format!("row {}", index + 1),
        };
        Self { cause: format!("{place}: {}", self.cause), ..self }
    }
}

impl From<(String, Message)> for Complaint {
    fn from((cause, advice): (String, Message)) -> Self {
        Self::new(cause, advice)
    }
}

impl From<Complaint> for Error {
    fn from(Complaint { cause, advice, kind }: Complaint) -> Self {
        Self::new(kind, message!("{cause}; {}", advice))
    }
}

/// Where a row lies in its file.
#[derive(Clone, Copy)]
pub(crate) enum Place<'a> {
    /// After this text.
    Line(&'a [u8]),
    #[cfg(feature = "parquet")]
    Row(usize),
}

/// Takes the pieces and the ID of one row.
pub(crate) struct Row<'a> {
    scheme: Scheme,
    /// Absent if the row is only tried.
    out: Option<&'a mut Documents>,
}

impl Row<'_> {
    /// One that keeps nothing, to find out whether a row can be read.
    pub(crate) fn trial(scheme: Scheme) -> Self {
        Self { scheme, out: None }
    }

    pub(crate) fn takes_tokens(&self) -> bool {
        matches!(self.scheme.kind, Kind::Tokens(_))
    }

    /// Adds whole characters to the open piece.
    pub(crate) fn text<Own>(&mut self, text: &[u8]) -> Result<(), Stop<Own>> {
        if !is_utf8(text) {
            return Err(Stop::Bad(Flaw::InvalidUtf8));
        }
        Ok(self.valid_text(text)?)
    }

    pub(crate) fn valid_text(&mut self, utf8: &[u8]) -> Result<()> {
        self.out.as_mut().map_or(Ok(()), |out| out.content.extend(utf8))
    }

    pub(crate) fn token<Own>(&mut self, id: i128) -> Result<(), Stop<Own>> {
        let integer = self.scheme.integer();
        if !integer.holds(id) {
            return Err(Stop::Bad(Flaw::Token(id)));
        }
        let bytes = &id.to_le_bytes()[..integer.width];
        Ok(self.out.as_mut().map_or(Ok(()), |out| out.content.extend(bytes))?)
    }

    pub(crate) fn end_piece(&mut self, piece: PieceId) -> Result<()> {
        self.out.as_mut().map_or(Ok(()), |out| out.end_piece(piece))
    }

    /// Begins the row's ID, to which [`extend_id`](Self::extend_id) adds.
    pub(crate) fn begin_id(&mut self, is_integer: bool) -> Result<()> {
        self.extend_id(&[is_integer.into()])
    }

    pub(crate) fn extend_id(&mut self, bytes: &[u8]) -> Result<()> {
        self.out.as_mut().map_or(Ok(()), |out| out.ids.extend(bytes))
    }

    pub(crate) fn id(&mut self, id: &[u8], is_integer: bool) -> Result<()> {
        self.begin_id(is_integer).and_then(|()| self.extend_id(id))
    }
}

impl Documents {
    /// Adds the row at `place`, which `fill` may be asked to give twice. A bad row is an error, or an
    /// empty document if such rows are skipped.
    pub(crate) fn add_row<Own>(
        &mut self,
        place: Place,
        mut fill: impl FnMut(&mut Row) -> Result<(), Stop<Own>>,
        explain: impl FnOnce(Own) -> Complaint,
    ) -> Result<()> {
        let scheme = self.scheme;
        let explain = |flaw| {
            match flaw {
                Flaw::Own(own) => explain(own),
                Flaw::InvalidUtf8 => invalid_utf8(place),
                Flaw::Token(id) => unfit_token(id, scheme.integer()),
            }
            .at(place)
        };
        // What is written cannot be taken back, so the row is tried first.
        if self.skips_bad_rows
            && let Err(Stop::Bad(flaw)) = fill(&mut Row::trial(scheme))
        {
            self.note_bad_row(|| explain(flaw).cause)?;
            return self.end_row();
        }
        match fill(&mut Row { scheme, out: Some(self) }) {
            Ok(()) => self.end_row(),
            Err(Stop::Bad(flaw)) => Err(explain(flaw).into()),
            Err(Stop::Failed(error)) => Err(error),
        }
    }
}

fn invalid_utf8(place: Place) -> Complaint {
    match place {
        Place::Line(_) => {
            Complaint::skippable("invalid UTF-8", message!("name the encoding with {}", ENCODING))
        }
        #[cfg(feature = "parquet")]
        Place::Row(_) => Complaint::skippable("invalid UTF-8", "text must be in that encoding"),
    }
}

fn unfit_token(id: i128, integer: Integer) -> Complaint {
    if integer.is_signed && integer.width == 8 {
        return Complaint::new(Integer::CLASH, "give all files one type").of_limit();
    }
    let (sign, bits) = (if integer.is_signed { "signed" } else { "unsigned" }, 8 * integer.width);
    let cause =
        format!("the token {id} is no {sign} {bits}-bit integer, as those of the first rows are");
    Complaint::new(cause, "move this row to the start, or use Parquet").of_limit()
}
