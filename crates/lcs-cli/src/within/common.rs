//! `lcs common`: the longest substring that enough files or documents hold, with a place in each.

use super::loaded::{Flags, Loaded};
use crate::documents::{span, strand};
use crate::failure::{Failure, ignore_closed_pipe, until_failure};
use crate::flags::{Example, SEARCH, positive};
use crate::forecast::Goal;
use crate::output::{Writer, human, json};
use crate::searches::Quorum;
use crate::session::Ending;
use lcs_tradeoff::{Found, Holder};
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
        Quorum::check_strands(self.flags.input.strand)?;
        let loaded = &Loaded::new(&self.flags, false)?;
        let corpus = &loaded.corpus;
        let quorum = Quorum::new(corpus.last(), self.by == By::Document, self.at_least, "--in")?;

        let (mut out, mut has_begun) = (Writer::new(), false);
        let mut take = |holder: Holder| {
            self.write_holder(&mut out, loaded, holder, !std::mem::replace(&mut has_begun, true))
        };
        let found = loaded.search(Goal::Longest, |search| {
            until_failure(&mut take, |visit| quorum.search(search, corpus, visit))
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
