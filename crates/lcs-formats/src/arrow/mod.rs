//! Arrow's IPC streams and files, which Feather and Hugging Face's `save_to_disk` write.

#[cfg(feature = "parquet")]
mod batches;
#[cfg(feature = "parquet")]
mod column;
#[cfg(feature = "parquet")]
mod cut;
#[cfg(feature = "parquet")]
mod read;
#[cfg(feature = "parquet")]
pub(crate) mod saved;
#[cfg(feature = "parquet")]
mod write;

use lcs_store::Result;

use crate::syntax::{Facts, Family, File, Out, Syntax};
use crate::{Documents, Edits};

pub(crate) struct Arrow;

fn facts() -> Facts {
    Facts {
        is_paged: true,
        ..Facts::new("Arrow data", Family::Rows, &["arrow", "arrows", "feather"])
    }
}

#[cfg(feature = "parquet")]
impl Syntax for Arrow {
    fn facts(&self) -> Facts {
        facts()
    }

    fn recognise(&self, sample: &crate::syntax::Sample) -> Option<crate::syntax::Evidence> {
        let schema = read::schema(sample)?;
        column::has_any(&schema, sample.fields).then_some(crate::syntax::Evidence::Signature)
    }

    fn field_names(&self, sample: &crate::syntax::Sample) -> Option<Vec<Vec<u8>>> {
        read::schema(sample).map(|schema| column::present(&schema))
    }

    fn holds(&self, peek: &crate::syntax::Peek) -> Result<crate::syntax::Holds> {
        read::holds(peek)
    }

    fn read(&self, file: &File, out: &mut Documents) -> Result<()> {
        read::read(file, out)
    }

    fn check(&self, file: &File, cleaning: crate::Cleaning) -> Result<Option<lcs_store::Message>> {
        write::check(file, cleaning)
    }

    fn write(&self, file: &File, edits: Edits, out: Out) -> Result<()> {
        write::write(file, edits, out)
    }
}

#[cfg(not(feature = "parquet"))]
impl Syntax for Arrow {
    fn facts(&self) -> Facts {
        facts()
    }

    fn read(&self, _: &File, _: &mut Documents) -> Result<()> {
        Err(absent())
    }

    fn write(&self, _: &File, _: Edits, _: Out) -> Result<()> {
        Err(absent())
    }
}

#[cfg(not(feature = "parquet"))]
fn absent() -> lcs_store::Error {
    lcs_store::Error::options("is Arrow data, which needs the `parquet` feature of lcs-input")
}
