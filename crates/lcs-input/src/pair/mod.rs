//! Two opened inputs over one alphabet.

mod barriers;
mod batches;
mod input;

pub use batches::Batches;
pub use input::Input;

use crate::archive::{self, Codec};
use crate::corpus::Globs;
use crate::profile::Profile;
use crate::read::{Goal, Reader};
use crate::scheme::Kind;
use crate::source::Content;
use crate::{
    Alphabet, Error, Format, Note, Options, Scheme, Source, Strands, Symbols, advice, applicable,
    threads,
};

/// Two inputs, ready to be searched.
///
/// Record ends, unknown bases and separators are symbols that the other side lacks, so every
/// common substring of the [symbols](Self::symbols) is a valid match.
///
/// Files are mapped and must not change while the pair lives. If one is overwritten, results mean
/// nothing; if one is shortened, the system may end the process with `SIGBUS`.
#[derive(Debug)]
pub struct Pair {
    inputs: [Input; 2],
    notes: Vec<Note>,
    options: Options,
    /// Whether the options for text would apply to both inputs.
    are_texts: bool,
}

impl Options {
    /// Reads two inputs. Paths convert into sources; see [`Source`] for the other kinds.
    ///
    /// # Errors
    ///
    /// Any [`ErrorKind`](crate::ErrorKind) but `Changed`. No input is ever read in part.
    pub fn open(&self, a: impl Into<Source>, b: impl Into<Source>) -> Result<Pair, Error> {
        let sources = vec![a.into(), b.into()];
        if sources.iter().any(|source| source.is_list) {
            return Err(Error::options("a list of files cannot be one side of a pair"));
        }
        if !self.detects_all && sources.iter().any(Source::is_lent) {
            return Self { detects_all: true, ..self.clone() }.open_both(sources);
        }
        self.open_both(sources)
    }

    fn open_both(&self, sources: Vec<Source>) -> Result<Pair, Error> {
        let stored = Source::read_all(self, sources)?;
        let windows: Vec<_> = stored.iter().map(|file| archive::window(self, file)).collect();
        let contents = expand(self, stored)?;
        let examine = |(side, content)| {
            Ok::<_, Error>(Profile {
                window: windows[side],
                ..Profile::examine(self, side, content)?
            })
        };
        let profiles = contents.iter().enumerate().map(examine).collect::<Result<Vec<_>, _>>()?;
        let mut reader = Reader::new(self, Goal::Pair, &profiles)?;
        let sizes = contents.iter().map(|content| content.store.len());
        let threads =
            if reader.is_instant() { 1 } else { threads::worthwhile(self.threads, sizes) };
        let watches: Vec<_> = contents.iter().map(|content| content.watch.clone()).collect();
        let mut parts =
            threads::map(threads, contents.into_iter().enumerate(), |(side, content)| {
                reader.part(side, [Ok(content)].into_iter())
            })?;
        reader.number_characters(parts.iter_mut().enumerate().collect(), &Default::default())?;
        reader.choice.notes.extend(applicable::unused_separator(self, parts.iter()));
        reader.choice.notes.extend(Globs::new(self)?.unused());
        barriers::place(self, &mut parts)?;
        let inputs = [(0, Strands::Forward), (1, self.strands)].map(|(side, strands)| Input {
            name: profiles[side].name.clone(),
            format: reader.choice.format_of(self, &profiles[side]),
            watch: watches[side].clone(),
            part: parts[side].clone(),
            strands,
        });
        let scheme = reader.choice.scheme;
        let may_be_text =
            self.format == Format::Auto && scheme.kind == Kind::Bytes && !scheme.has_documents;
        let are_texts = scheme.is_utf8()
            || may_be_text && profiles.iter().all(|file| file.look.is_unicode_text());
        Ok(Pair { inputs, notes: reader.choice.notes, options: reader.options, are_texts })
    }
}

fn expand(options: &Options, contents: Vec<Content>) -> Result<Vec<Content>, Error> {
    let archives =
        || contents.iter().filter_map(|side| Some((Codec::to_open(options, side)?, side)));
    // The other decoders hold megabytes, so only one of them runs at a time.
    let threads = match archives().any(|(codec, _)| codec == Codec::Gzip) {
        true => threads::worthwhile(options.threads, archives().map(|(_, side)| side.store.len())),
        false => 1,
    };
    threads::map(threads, contents, |content| archive::open(options, content, usize::MAX))
}

impl Pair {
    /// The two texts to search.
    pub fn symbols(&self) -> Symbols<'_> {
        Symbols::new(
            self.a().part.width,
            self.inputs.each_ref().map(|input| input.part.symbols.bytes()),
        )
    }

    /// The first input.
    pub fn a(&self) -> &Input {
        &self.inputs[0]
    }

    /// The second input.
    pub fn b(&self) -> &Input {
        &self.inputs[1]
    }

    /// How the inputs are read.
    pub fn scheme(&self) -> Scheme {
        self.a().part.scheme
    }

    /// See [`Scheme::format`].
    pub fn format(&self) -> Format {
        self.scheme().format()
    }

    /// See [`Scheme::alphabet`].
    pub fn alphabet(&self) -> Option<Alphabet> {
        self.scheme().alphabet()
    }

    /// See [`Scheme::unit`].
    pub fn unit(&self) -> &'static str {
        self.scheme().unit()
    }

    /// What the user should know about how the files were read.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// What the user should know about the longest match, of `len` symbols from these starts: that
    /// it is only padding, say, or that it ends at a difference which an option forgives.
    pub fn advice(&self, a_start: usize, b_start: usize, len: usize) -> Option<Note> {
        let on_context = || {
            let [a, b] = [self.a().context(a_start, len)?, self.b().context(b_start, len)?];
            advice::on_context(&self.options, [a[0], b[0]], [a[1], b[1]])
        };
        advice::on_content(&self.options, self.scheme(), self.a().content(a_start, len)?)
            .or_else(|| self.are_texts.then(on_context)?)
    }

    /// Confirms that the mapped files kept their size and modification time. Call it after a
    /// search, before trusting the answer.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Changed`](crate::ErrorKind::Changed) if one did not.
    pub fn check_unchanged(&self) -> Result<(), Error> {
        self.inputs.iter().try_for_each(|input| match &input.watch {
            Some(watch) => watch.check().map_err(|error| error.in_file(input.name())),
            None => Ok(()),
        })
    }
}
