//! `lcs common`: the longest substring that enough files or documents hold, with a place in each.

use crate::failure::{Failure, ignore_closed_pipe};
use crate::flags::{Example, SEARCH, WithinFlags, positive};
use crate::output::{Row, human};
use crate::session::{Ending, Session};
use lcs_jobs::{Corpus, Holder};
use std::io::{self, Write};
use std::num::NonZeroUsize;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum By {
    File,
    Document,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Common {
    /// How many inputs must hold the substring [default: all]
    #[arg(long = "in", value_name = "D", value_parser = positive, help_heading = SEARCH)]
    at_least: Option<NonZeroUsize>,
    /// What counts as an input; a document is also a record or a row
    #[arg(long, value_name = "UNIT", default_value = "file", ignore_case = true, help_heading = SEARCH)]
    by: By,
    #[command(flatten)]
    flags: WithinFlags,
}

impl Common {
    pub(crate) const EXAMPLES: &[Example] = &[
        (
            "lcs common strains/ --strand both",
            "The longest sequence that all genomes in a folder hold",
        ),
        ("lcs common samples/ --in 3 --json", "The longest that any three files hold"),
        ("lcs common pages.jsonl --by document --in 100", "The longest text on a hundred pages"),
    ];

    pub(crate) fn run(&self) -> Result<Ending, Failure> {
        let (session, job) = Session::within(&self.flags, false)?;
        let by = if self.by == By::File { lcs_jobs::By::File } else { lcs_jobs::By::Document };
        let holders = job.common(self.flags.files.sources(), by, self.at_least)?;
        let (corpus, mut row, mut first) = (holders.corpus(), Row::new(true), None);
        let summary = holders.for_each(|holder| {
            let is_first = first.is_none();
            first.get_or_insert(holder.content);
            self.write_holder(&mut row, corpus, &holder, is_first).map_err(Failure::from)
        })?;
        ignore_closed_pipe(self.write_end(&mut row, corpus, first, summary.is_final))?;
        // Printing reads the files again.
        corpus.check_unchanged()?;
        Ok(session.end(&summary, corpus.scheme()))
    }

    fn write_holder(
        &self,
        row: &mut Row,
        corpus: &Corpus,
        holder: &Holder,
        is_first: bool,
    ) -> io::Result<()> {
        if self.flags.json {
            if is_first {
                open_places(row, holder.len)?;
            }
            row.place("", &holder.at, true)?;
        } else if !self.flags.print {
            if is_first {
                human::write_length(&mut row.out, corpus.scheme(), holder.len, true)?;
            }
            human::write_place(&mut row.out, "in", &holder.at, corpus)?;
        }
        Ok(())
    }

    fn write_end(
        &self,
        row: &mut Row,
        corpus: &Corpus,
        content: Option<&[u8]>,
        is_final: bool,
    ) -> io::Result<()> {
        if self.flags.json {
            if content.is_none() {
                open_places(row, 0)?;
            }
            row.close("]")?;
            row.end_answer(is_final)?;
        } else if self.flags.print {
            row.out.write_all(content.unwrap_or_default())?;
        } else {
            let sought = ("common substring", self.flags.min_length.unwrap_or(1));
            human::write_end(&mut row.out, corpus, content, sought, is_final)?;
            if content.is_some() && !is_final {
                row.out.text("(interrupted, not final)\n")?;
            }
        }
        row.out.flush()
    }
}

fn open_places(row: &mut Row, len: usize) -> io::Result<()> {
    row.begin()?;
    row.number("length", len)?;
    row.open("places", "[")
}
