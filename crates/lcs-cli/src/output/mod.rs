//! Standard output, in the form that the flags choose.

pub(crate) mod human;
mod mummer;
mod paf;
mod row;
mod tsv;
mod writer;

pub(crate) use row::Row;
pub(crate) use writer::Writer;

use crate::failure::Failure;
use crate::flags::{InputFlags, SideFlags};
use lcs_jobs::{Match, Matches};
use mummer::Mummer;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    /// A report for people, or a list as TSV.
    Plain,
    Json,
    /// The substring itself.
    Raw,
    Paf,
    Mummer,
}

impl Form {
    /// The one of `forms` whose flag is set, or else the plain one.
    pub(crate) fn of<const N: usize>(forms: [(bool, Self); N]) -> Self {
        forms.into_iter().find_map(|(is_set, form)| is_set.then_some(form)).unwrap_or(Self::Plain)
    }
}

/// Prints matches as they come.
pub(crate) struct Listing<'a> {
    matches: &'a Matches<'a>,
    form: Form,
    with_text: bool,
    row: Row,
    mummer: Option<Mummer>,
}

impl<'a> Listing<'a> {
    pub(crate) fn start(
        matches: &'a Matches,
        form: Form,
        with_text: bool,
        input: &InputFlags,
    ) -> Result<Self, Failure> {
        let (mut row, scheme) = (Row::new(form == Form::Json), matches.corpus().scheme());
        let has_files = !matches.corpus().catalog().is_pair();
        if matches!(form, Form::Paf | Form::Mummer) && has_files && !scheme.format().is_sequence() {
            return Err(Failure::new(
                "--paf and --mummer name records, and these folders have none; use --json or the default",
            ));
        }
        if form == Form::Plain {
            tsv::write_header(&mut row.out, scheme, has_files, with_text)?;
        }
        let mummer =
            (form == Form::Mummer).then(|| Mummer::new(&input.options(&SideFlags::default())));
        Ok(Self { matches, form, with_text, row, mummer })
    }

    pub(crate) fn push(&mut self, found: &Match) -> Result<(), Failure> {
        if let Some(mummer) = &mut self.mummer {
            return mummer.push(found);
        }
        let corpus = self.matches.corpus();
        let content = self.with_text.then(|| self.matches.content(found)).transpose()?;
        match self.form {
            Form::Paf => paf::write(&mut self.row.out, corpus, found, content)?,
            _ => self.row.one_match(corpus, Some(found), content, true)?,
        }
        Ok(())
    }

    pub(crate) fn finish(mut self, is_final: bool) -> Result<(), Failure> {
        if let Some(mummer) = self.mummer {
            mummer.write(&mut self.row.out, self.matches, self.with_text)?;
        }
        Ok(self.row.out.finish_list(self.row.is_json, is_final)?)
    }
}
