//! Parquet, through the column readers of the `parquet` crate.

#[cfg(not(feature = "parquet"))]
mod absent;
#[cfg(feature = "parquet")]
mod read;
#[cfg(feature = "parquet")]
mod write;

use lcs_store::Result;

use crate::Edits;
use crate::detect::ENOUGH;
use crate::syntax::{Evidence, Facts, Family, File, Holds, Out, Peek, Sample, Syntax};
use crate::{Documents, Format};

#[cfg(not(feature = "parquet"))]
use self::{absent as read, absent as write};

pub(crate) struct Parquet;

impl Syntax for Parquet {
    fn facts(&self) -> Facts {
        Facts { is_paged: true, ..Facts::new("Parquet", Family::Rows, &["parquet"]) }
    }

    fn recognise(&self, sample: &Sample) -> Option<Evidence> {
        let is_cut =
            sample.bytes.len() == ENOUGH || !sample.may_be_raw && !sample.profile.look.is_printable;
        let is_signed =
            sample.bytes.starts_with(b"PAR1") && (sample.bytes.ends_with(b"PAR1") || is_cut);
        is_signed.then_some(Evidence::Signature).or(sample.is_named(Format::Parquet))
    }

    fn holds(&self, peek: &Peek) -> Result<Holds> {
        read::holds(peek.data, peek.fields)
    }

    fn read(&self, file: &File, out: &mut Documents) -> Result<()> {
        read::read(file.settings, file.data, file.fields(), out)
    }

    #[cfg(feature = "parquet")]
    fn check(&self, file: &File, cleaning: crate::Cleaning) -> Result<Option<lcs_store::Message>> {
        write::check(file.data, file.fields(), cleaning)
    }

    fn write(&self, file: &File, edits: Edits, out: Out) -> Result<()> {
        write::write(file.data, file.fields(), edits, out)
    }
}
