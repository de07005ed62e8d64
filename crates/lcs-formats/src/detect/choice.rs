//! Chooses one way to read all files of a search, from the profile of each.
//!
//! Files can be compared only if their symbols mean the same, so each may have to give up the format
//! that it would get alone. Beside FASTA, for instance, a file of bare letters is read as a sequence.
//! Notes and warnings tell the user of such choices.

use encoding_rs::ISO_2022_JP;
use lcs_store::{Error, Note, Result, message};

use super::applicable::{check_options, sequence_option, text_option};
use super::{applicable, differences};
use crate::fields::Fields;
use crate::scheme::{Integer, Kind};
use crate::setting::{
    ALPHABET, ENCODING, FORMAT, IGNORE_GAPS, MATCH_AMBIGUOUS, SEPARATOR, STRANDS,
};
use crate::syntax::Holds;
use crate::text::Charset;
use crate::{Alphabet, Format, Profile, Scheme, Settings, Strands};

/// How all files of one search are read.
#[derive(Debug)]
pub struct Choice {
    /// What they then have in common.
    pub scheme: Scheme,
    /// What the user should know about the choice.
    pub notes: Vec<Note>,
    named: Option<Charset>,
    /// The name of a file that is not UTF-8, and so needs the named encoding.
    legacy: Option<String>,
}

impl Choice {
    /// Chooses for `files`, among which one may stand for all that are like it.
    pub fn new(settings: &Settings, files: &[Profile]) -> Result<Self> {
        let named = settings.encoding.as_deref().map(Charset::named).transpose()?;
        let mut notes = Vec::new();
        let format = match settings.format {
            Format::Auto => automatic(settings, files),
            format => format,
        };
        let kind = match format {
            Format::Auto | Format::Bytes => Kind::Bytes,
            Format::Text => Kind::Text,
            _ if format.is_sequence() => Kind::Sequences(alphabet(settings, files, &mut notes)?),
            _ => rows_or_tokens(settings, files)?,
        };
        check_options(settings, files, format, kind)?;
        let has_rows = files.iter().any(|file| file.tokens().is_some_and(|tokens| tokens.has_rows));
        let is_divided = !format.is_sequence() && files.iter().any(|file| file.is_divided);
        let has_documents =
            kind == Kind::Rows || has_rows || is_divided || !settings.separators.is_empty();
        let fields = [0, 1].map(|side| Fields::of(settings, side));
        fields.iter().try_for_each(|fields| fields.check())?;
        let has_pieces =
            |file: &Profile| file.has_pieces || has_documents && fields[file.side].has_pieces();
        let (has_ids, has_pieces) =
            (settings.id_fields != [None, None], files.iter().any(has_pieces));
        let has_words = settings.unit == crate::Unit::Word;
        let mut scheme = Scheme { format, kind, has_documents, has_ids, has_pieces, has_words };
        scheme.format = files.first().map_or(format, |first| format_of(settings, scheme, first));
        if let Some(id) = settings.separators.iter().find(|&&id| !scheme.integer().fits(id)) {
            return Err(Error::options(message!(
                "{} {id} does not fit {}",
                SEPARATOR,
                FORMAT.at(format.name())
            )));
        }
        let is_legacy = |file: &&Profile| {
            !file.is_utf8 || named == Some(Charset::Standard(ISO_2022_JP)) && file.is_ascii
        };
        let legacy = files.iter().find(is_legacy).map(|file| file.name.clone());
        let mut choice = Self { scheme, notes: Vec::new(), named, legacy };
        choice.notes = choice.remarks(settings, files);
        choice.notes.extend(notes);
        choice.notes.extend(applicable::without_effect(settings, &choice, files));
        Ok(choice)
    }

    fn remarks(&self, settings: &Settings, files: &[Profile]) -> Vec<Note> {
        let Scheme { format, kind, .. } = self.scheme;
        let mut notes = match kind {
            Kind::Bytes | Kind::Text => differences::warnings(settings, files, format),
            Kind::Sequences(_) if !settings.ignore_gaps => {
                let warning = |file: &Profile| {
                    message!(
                        "{} has gaps, which end matches; {} skips them",
                        file.name,
                        IGNORE_GAPS
                    )
                };
                Vec::from_iter(
                    files.iter().find(|file| file.census.has_gaps).map(warning).map(Note::warning),
                )
            }
            Kind::Rows => {
                let as_text =
                    files.iter().filter(|file| self.format_of(settings, file) == Format::Text);
                as_text
                    .filter_map(|file| differences::misreading(settings, file, Format::Text))
                    .take(2)
                    .collect()
            }
            _ => Vec::new(),
        };
        let keeps_its_own = |file: &&Profile| file.format == self.format_of(settings, file);
        if settings.format == Format::Auto
            && kind != Kind::Bytes
            && notes.is_empty()
            && let Some(model) = files.iter().find(keeps_its_own)
            && let Some(file) = files.iter().find(|file| !keeps_its_own(file))
        {
            notes.push(Note::hint(message!(
                "reading {} as {}, to suit {}; {} overrides this",
                file.name,
                self.format_of(settings, file),
                model.name,
                FORMAT
            )));
        }
        notes.extend(files.iter().filter_map(|file| self.encoding_of(file).1).take(2));
        // The same file may stand on both sides.
        notes.dedup();
        notes
    }

    /// The format in which `file` is read.
    pub fn format_of(&self, settings: &Settings, file: &Profile) -> Format {
        format_of(settings, self.scheme, file)
    }

    /// The encoding in which to read `file`. A byte order mark decides, and otherwise the encoding
    /// that the user has named. That is one name for all files, so a file that is valid UTF-8 stays
    /// UTF-8 if another file is not: the name was evidently meant for that one.
    pub(crate) fn encoding_of(&self, file: &Profile) -> (Charset, Option<Note>) {
        let (None, Some(named)) = (file.look.declared, self.named) else {
            return (file.look.declared.or(file.look.unicode).unwrap_or(Charset::UTF_8), None);
        };
        let would_garble = named.is_wide() || !file.is_ascii;
        if named == Charset::UTF_8 || !would_garble || !file.is_utf8 {
            return (named, None);
        }
        let (name, label) = (&file.name, named.name());
        match &self.legacy {
            Some(other) => {
                let note = message!("reading {name} as UTF-8; {} applies to {other}", ENCODING);
                (Charset::UTF_8, Some(Note::hint(note)))
            }
            None => {
                let note = message!("{name} looks like UTF-8, but {} says {label}", ENCODING);
                (named, Some(Note::warning(note)))
            }
        }
    }
}

fn format_of(settings: &Settings, scheme: Scheme, file: &Profile) -> Format {
    match scheme.kind {
        Kind::Bytes | Kind::Text => scheme.format,
        Kind::Sequences(_) => file.sequence_format(settings).unwrap_or(scheme.format),
        Kind::Tokens(_) => {
            file.table_format(settings).or(file.empty_table()).unwrap_or(Format::Npy)
        }
        Kind::Rows => file.table_format(settings).or(file.empty_table()).unwrap_or(Format::Text),
    }
}

/// Rows go with plain text, each file of which is one document. Tokens go only with tokens.
fn rows_or_tokens(settings: &Settings, files: &[Profile]) -> Result<Kind> {
    let integer =
        files.iter().filter_map(|file| Some(file.tokens()?.integer)).reduce(Integer::common);
    let suits = |file: &&Profile| match (integer, file.table_format(settings)) {
        _ if file.empty_table().is_some() => true,
        (Some(_), _) => file.holds != Holds::Text || file.is_empty && file.stored_as.is_none(),
        (None, format) => format.is_some() || file.look.is_printable || file.format == Format::Text,
    };
    let is_model = |file: &&Profile| {
        let tells = integer.is_none() || file.tokens().is_some();
        tells && suits(file) && !file.is_empty && file.table_format(settings).is_some()
    };
    if let Some((file, model)) =
        files.iter().find(|file| !suits(file)).zip(files.iter().find(is_model))
    {
        let what = match (file.container, file.stored_as) {
            (Some(container), _) => container.what,
            (_, stored) => stored.map_or(file.kind(), Format::description),
        };
        let with = if file.stored_as.is_some_and(Format::has_fields) { " with text" } else { "" };
        let (content, advice) = match integer {
            Some(_) => (
                "tokens",
                message!("use {} or u32 if it has tokens without a header", FORMAT.at("u16")),
            ),
            None => (
                "rows of text",
                message!("use {} to compare the files as they are", FORMAT.at("bytes")),
            ),
        };
        let advice = file.lack.clone().unwrap_or_else(|| message!("leave it out, or {}", advice));
        return Err(Error::options(message!(
            "{} is {what}{with}, but {} holds {content}; {}",
            file.name,
            model.name,
            advice
        )));
    }
    Ok(integer.map_or(Kind::Rows, Kind::Tokens))
}

fn automatic(settings: &Settings, files: &[Profile]) -> Format {
    if let Some(format) = files.iter().find_map(|file| file.table_format(settings)) {
        return format;
    }
    let wants_sequences =
        sequence_option(settings).is_some() || files.iter().any(|file| file.format.is_sequence());
    let mut formats = files.iter().map(|file| file.sequence_format(settings));
    if wants_sequences && formats.clone().all(|format| format.is_some()) {
        return formats.next().flatten().unwrap_or(Format::Fasta);
    }
    let is_text = |file: &Profile| file.format == Format::Text;
    let are_texts = files.iter().any(is_text)
        && files.iter().all(|file| is_text(file) || file.look.is_unicode_text());
    if are_texts && settings.separators.is_empty() || text_option(settings).is_some() {
        Format::Text
    } else {
        Format::Bytes
    }
}

fn alphabet(settings: &Settings, files: &[Profile], notes: &mut Vec<Note>) -> Result<Alphabet> {
    let first = |test: fn(&Profile) -> bool| files.iter().find(|file| test(file));
    let alphabet = match (settings.alphabet, first(|file| file.census.is_protein)) {
        (Alphabet::Auto, None) => {
            let doubtful = first(|file| file.census.is_mostly_ambiguous);
            notes.extend(doubtful.filter(|_| !settings.match_ambiguous).map(|file| {
                Note::warning(message!(
                    "{} is read as nucleotides, but most of its letters are ambiguity codes; \
                     see {} and {}",
                    file.name,
                    ALPHABET,
                    MATCH_AMBIGUOUS
                ))
            }));
            Alphabet::Dna
        }
        (Alphabet::Auto, Some(protein)) => {
            let other = first(|file| file.census.is_plainly_nucleotides && !file.census.is_protein);
            notes.extend(other.map(|other| {
                Note::warning(message!(
                    "{} looks like protein and {} like nucleotides, and both are read as protein; \
                     {} overrides this",
                    protein.name,
                    other.name,
                    ALPHABET
                ))
            }));
            Alphabet::Protein
        }
        (named, _) => named,
    };
    if alphabet == Alphabet::Protein && settings.strands != Strands::Forward {
        return Err(Error::options(message!(
            "protein has no reverse strand; drop {}, or use {} for nucleotides",
            STRANDS,
            ALPHABET.at("dna")
        )));
    }
    Ok(alphabet)
}
