//! `lcs common`.

use super::loaded::{Flags, Loaded};
use crate::documents::{by_width, documents, span, strand};
use crate::failure::{Failure, ignore_closed_pipe, until_failure};
use crate::flags::{Example, SEARCH, positive};
use crate::forecast::Goal;
use crate::output::{Writer, human, json};
use crate::session::Ending;
use lcs_input::Strands;
use lcs_tradeoff::{Found, Holder, Inputs};
use std::io::Write;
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
    flags: Flags,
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
        if self.flags.input.strand == Some(Strands::Reverse) {
            return Err(Failure::new(
                "no input comes first, so none has a reverse strand; use --strand both",
            ));
        }
        let loaded = &Loaded::new(&self.flags, false)?;
        let (corpus, side) = (&loaded.corpus, loaded.corpus.first());
        let file_ends = side.file_ends();
        let (inputs, count, unit) = match self.by {
            By::File => (Inputs::EndingAt(&file_ends), file_ends.len(), "file"),
            By::Document => (Inputs::Documents, side.ended_document_count(), "document"),
        };
        let at_least = self.at_least.map_or(count.max(1), NonZeroUsize::get);
        if self.at_least.is_some() && at_least > count {
            return Err(Failure::new(format_args!(
                "--in {at_least} is more than the number of {unit}s, which is {count}"
            )));
        }

        let (mut out, mut has_begun) = (Writer::new(), false);
        let mut take = |holder: Holder| {
            self.write_holder(&mut out, loaded, holder, !std::mem::replace(&mut has_begun, true))
        };
        let found = loaded.search(Goal::Longest, |search| {
            until_failure(&mut take, |visit| by_width!(corpus.symbol_bytes(), S => search.common(&documents::<S>(side), inputs, at_least, visit)))
        })??;
        let found = found.map_err(Failure::new)?;
        ignore_closed_pipe(self.write_end(&mut out, loaded, &found))?;
        loaded.end(
            found.longest.map(|best| span(best.a, best.len)),
            found.is_final,
            &found.statistics,
        )
    }

    fn write_holder(
        &self,
        out: &mut Writer,
        loaded: &Loaded,
        holder: Holder,
        is_first: bool,
    ) -> Result<(), Failure> {
        let (site, scheme) = (
            loaded.site(span(holder.at, holder.len), strand(holder.is_reversed))?,
            loaded.corpus.scheme(),
        );
        if self.flags.json {
            if is_first {
                out.number(r#"{"length": "#, holder.len)?;
            }
            json::write_site(out, if is_first { r#", "places": ["# } else { ", " }, &site)?;
        } else if !self.flags.print {
            if is_first {
                human::write_length(out, scheme, holder.len, true)?;
            }
            human::write_site(out, "in", &site, None, scheme)?;
        }
        Ok(())
    }

    fn write_end(&self, out: &mut Writer, loaded: &Loaded, found: &Found) -> Result<(), Failure> {
        let scheme = loaded.corpus.scheme();
        let content =
            found.longest.map(|best| loaded.content(span(best.a, best.len))).transpose()?;
        if self.flags.json {
            out.text(if content.is_some() { "]" } else { r#"{"length": 0, "places": []"# })?;
            json::close(out, found.is_final)?;
        } else if self.flags.print {
            out.write_all(content.unwrap_or_default())?;
        } else {
            match content {
                Some(content) => human::write_preview(out, scheme, content)?,
                None => human::write_none(
                    out,
                    scheme,
                    ("common substring", loaded.min_length),
                    found.is_final,
                )?,
            }
            human::write_format(out, scheme, None)?;
            if content.is_some() && !found.is_final {
                out.text("(interrupted, not final)\n")?;
            }
        }
        Ok(out.flush()?)
    }
}
