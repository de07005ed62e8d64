//! Chooses one way to read all files of a search.

use encoding_rs::{Encoding, ISO_2022_JP, UTF_8};

use crate::error::{Error, Result};
use crate::profile::{Profile, is_wide};
use crate::scheme::{Integer, Kind};
use crate::{Alphabet, Format, Note, Options, Scheme, Strands, differences, text};

#[derive(Debug)]
pub(crate) struct Choice {
    pub(crate) scheme: Scheme,
    pub(crate) notes: Vec<Note>,
    named: Option<&'static Encoding>,
    /// A file that needs the named encoding.
    legacy: Option<String>,
}

impl Choice {
    /// Chooses for `files`, among which one may stand for all that are like it.
    pub(crate) fn new(options: &Options, files: &[Profile]) -> Result<Self> {
        let named = options.encoding.as_deref().map(text::encoding_named).transpose()?;
        let format = match options.format {
            Format::Auto => automatic(options, files),
            format => format,
        };
        check_options(options, format)?;
        let mut notes = Vec::new();
        let kind = match format {
            Format::Auto | Format::Bytes => Kind::Bytes,
            Format::Text => Kind::Text,
            Format::Fasta | Format::Fastq => Kind::Sequences(alphabet(options, files, &mut notes)?),
            Format::U16 => Kind::Tokens(Integer::unsigned(2)),
            Format::U32 => Kind::Tokens(Integer::unsigned(4)),
        };
        let scheme = Scheme { format, kind, has_documents: !options.separators.is_empty() };
        if let Some(id) = options.separators.iter().find(|&&id| !scheme.integer().fits(id)) {
            return Err(Error::options(format!("--separator {id} does not fit --format {format}")));
        }
        let is_legacy =
            |file: &&Profile| !file.is_utf8 || named == Some(ISO_2022_JP) && file.is_ascii;
        let legacy = files.iter().find(is_legacy).map(|file| file.name.clone());
        let mut choice = Self { scheme, notes: Vec::new(), named, legacy };
        choice.notes = choice.remarks(options, files);
        choice.notes.extend(notes);
        Ok(choice)
    }

    fn remarks(&self, options: &Options, files: &[Profile]) -> Vec<Note> {
        let Scheme { format, kind, .. } = self.scheme;
        let mut notes = match kind {
            Kind::Bytes | Kind::Text => differences::warnings(options, files, format),
            _ => Vec::new(),
        };
        let keeps_its_own = |file: &&Profile| file.format == self.format_of(options, file);
        if options.format == Format::Auto
            && kind != Kind::Bytes
            && notes.is_empty()
            && let Some(model) = files.iter().find(keeps_its_own)
            && let Some(file) = files.iter().find(|file| !keeps_its_own(file))
        {
            notes.push(Note::choice(format!(
                "reading {} as {}, to suit {}; --format overrides this",
                file.name,
                self.format_of(options, file),
                model.name
            )));
        }
        notes.extend(files.iter().filter_map(|file| self.encoding_of(file).1).take(2));
        // The same file may stand on both sides.
        notes.dedup();
        notes
    }

    pub(crate) fn format_of(&self, options: &Options, file: &Profile) -> Format {
        match self.scheme.kind {
            Kind::Sequences(_) => file.sequence_format(options).unwrap_or(self.scheme.format),
            _ => self.scheme.format,
        }
    }

    /// A byte order mark comes first. One flag serves all files, so it spares a file that is
    /// plainly UTF-8 when another one explains the flag.
    pub(crate) fn encoding_of(&self, file: &Profile) -> (&'static Encoding, Option<Note>) {
        let (None, Some(named)) = (file.look.declared, self.named) else {
            return (file.look.declared.or(file.look.unicode).unwrap_or(UTF_8), None);
        };
        let would_garble = is_wide(named) || !file.is_ascii;
        if named == UTF_8 || !would_garble || !file.is_utf8 {
            return (named, None);
        }
        let (name, label) = (&file.name, named.name());
        match &self.legacy {
            Some(other) => {
                let note = format!("reading {name} as UTF-8; --encoding applies to {other}");
                (UTF_8, Some(Note::choice(note)))
            }
            None => {
                let note = format!("{name} looks like UTF-8, but --encoding says {label}");
                (named, Some(Note::warning(note)))
            }
        }
    }
}

fn automatic(options: &Options, files: &[Profile]) -> Format {
    let wants_sequences =
        sequence_flag(options).is_some() || files.iter().any(|file| file.format.is_sequence());
    let mut formats = files.iter().map(|file| file.sequence_format(options));
    if wants_sequences && formats.clone().all(|format| format.is_some()) {
        return formats.next().flatten().unwrap_or(Format::Fasta);
    }
    let is_text = |file: &Profile| file.format == Format::Text;
    let are_texts = files.iter().any(is_text)
        && files.iter().all(|file| is_text(file) || file.look.is_unicode_text());
    if are_texts && options.separators.is_empty() || text_flag(options).is_some() {
        Format::Text
    } else {
        Format::Bytes
    }
}

fn alphabet(options: &Options, files: &[Profile], notes: &mut Vec<Note>) -> Result<Alphabet> {
    let first = |test: fn(&Profile) -> bool| files.iter().find(|file| test(file));
    let alphabet = match (options.alphabet, first(|file| file.census.is_protein)) {
        (Alphabet::Auto, None) => {
            let doubtful = first(|file| file.census.is_mostly_ambiguous);
            notes.extend(doubtful.filter(|_| !options.match_ambiguous).map(|file| {
                Note::warning(format!(
                    "{} is read as nucleotides, but most of its letters are ambiguity codes; \
                     see --alphabet and --match-ambiguous",
                    file.name
                ))
            }));
            Alphabet::Dna
        }
        (Alphabet::Auto, Some(protein)) => {
            let other = first(|file| file.census.is_plainly_nucleotides && !file.census.is_protein);
            notes.extend(other.map(|other| {
                Note::warning(format!(
                    "{} looks like protein and {} like nucleotides, and both are read as protein; \
                     --alphabet overrides this",
                    protein.name, other.name
                ))
            }));
            Alphabet::Protein
        }
        (named, _) => named,
    };
    if alphabet == Alphabet::Protein && options.strands != Strands::Forward {
        return Err(Error::options(
            "protein has no reverse strand; drop --strand, or use --alphabet dna for nucleotides",
        ));
    }
    Ok(alphabet)
}

fn sequence_flag(options: &Options) -> Option<&'static str> {
    (options.strands != Strands::Forward)
        .then_some("--strand")
        .or((options.alphabet != Alphabet::Auto).then_some("--alphabet"))
        .or(options.match_ambiguous.then_some("--match-ambiguous"))
}

fn text_flag(options: &Options) -> Option<&'static str> {
    options
        .ignore_case
        .then_some("--ignore-case")
        .or(options.ignore_space.then_some("--ignore-space"))
        .or(options.normalize.then_some("--normalize"))
        .or(options.encoding.as_ref().map(|_| "--encoding"))
}

/// Refuses a flag that the format would ignore.
fn check_options(options: &Options, format: Format) -> Result<()> {
    let separator = options.separators.first().map(|_| "--separator");
    let rules = [
        (sequence_flag(options), format.is_sequence(), "fasta or fastq"),
        (text_flag(options), format.is_sequence() || format == Format::Text, "text"),
        (
            separator,
            matches!(format, Format::Bytes | Format::U16 | Format::U32),
            "bytes, u16 or u32",
        ),
    ];
    rules.into_iter().try_for_each(|rule| match rule {
        (Some(flag), false, needed) => Err(Error::options(format!(
            "{flag} needs --format {needed}, but the inputs are read as {format}"
        ))),
        _ => Ok(()),
    })
}
