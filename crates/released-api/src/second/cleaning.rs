//! `lcs-input`: the feature `clean`

use super::Shared;
use crate::Plain;
use lcs_input::{Catalog, Cleaner, Cleaning, Corpus, Error, Passage};
use std::path::PathBuf;

implements!(Cleaning => Plain + Copy + Default + PartialEq);
implements!(Cleaner => Shared);

const CLEANINGS: [Cleaning; 3] = [Cleaning::Cut, Cleaning::DropAbove(0.5f64), Cleaning::Annotate];

fn clean(catalog: &Catalog, corpus: Corpus, stretch: Passage) -> Result<Cleaner, Error> {
    let _: Result<Cleaner, Error> = Cleaner::new(catalog, PathBuf::new(), Default::default());
    let mut cleaner = Cleaner::new(catalog, "folder", CLEANINGS[0])?;
    let _: [Result<(), Error>; 2] = [cleaner.mark(&stretch), cleaner.write(corpus)];
    Ok(cleaner)
}
