//! Files of sequence records: FASTA, FASTQ and GenBank.
//!
//! Each parser turns its format into [`Piece`]s, which are headers and chunks of sequence lines. All
//! that follows is common to them: `letters` makes symbols of the lines, and `read` makes documents.

mod census;
mod fasta;
mod fastq;
mod genbank;
mod letters;
mod parse;
mod piece;
mod read;
mod write;

use lcs_store::Result;

use crate::Edits;
use crate::syntax::{Evidence, Facts, Family, File, Out, Sample, Syntax};
use crate::{Documents, Format};

pub(crate) use census::Census;
pub(crate) use letters::is_allowed;
pub use letters::{BARRIERS, reverse_complement};
pub(crate) use parse::{is_plausible, strict_pieces};
pub(crate) use piece::Piece;
pub(crate) use read::read_pieces;

/// One of the three formats.
pub(crate) struct Records(pub(crate) Format);

impl Syntax for Records {
    fn facts(&self) -> Facts {
        const FASTA: &[&str] = &["fa", "fasta", "fna", "faa", "ffn", "frn", "fas", "fsa", "mfa"];
        match self.0 {
            Format::Fasta => Facts::new("FASTA", Family::Sequences, FASTA),
            Format::Fastq => Facts::new("FASTQ", Family::Sequences, &["fq", "fastq"]),
            _ => Facts::new("GenBank", Family::Sequences, &["gb", "gbk", "gbff"]),
        }
    }

    /// Tidy FASTA and FASTQ are already known by their [shape](crate::detect::Look).
    fn recognise(&self, sample: &Sample) -> Option<Evidence> {
        let (is_printable, known) = (sample.profile.look.is_printable, sample.profile.format);
        // Game Boy images share an extension.
        let may_be_genbank =
            self.0 == Format::Genbank && (is_printable || sample.head.starts_with(b"LOCUS"));
        let is_new =
            is_printable && self.0 != Format::Fastq && ![self.0, Format::Fastq].contains(&known);
        let by_content = || {
            (is_new && parse::untidy_format(sample.head) == Some(self.0))
                .then_some(Evidence::Content)
        };
        sample.is_named(self.0).filter(|_| may_be_genbank).or_else(by_content)
    }

    fn read(&self, file: &File, out: &mut Documents) -> Result<()> {
        let (utf8, alphabet) = (file.utf8()?, file.scheme.alphabet().unwrap_or_default());
        read_pieces(
            file.settings,
            alphabet,
            file.side,
            (utf8.bytes(), parse::pieces(self.0, utf8.bytes())),
            out,
        )
    }

    fn write(&self, file: &File, edits: Edits, out: Out) -> Result<()> {
        let alphabet = file.scheme.alphabet().unwrap_or_default();
        file.rewrite_utf8(out, |utf8, out| write::write((self.0, alphabet), utf8, edits, out))
    }
}
