//! The flags that `lcs repeat` and `lcs common` share, and the loaded files that both search.

use crate::documents::{TempScratch, strands};
use crate::failure::Failure;
use crate::flags::{
    FileFlags, InputFlags, OUTPUT, SEARCH, SearchFlags, SideFlags, count, one_output,
};
use crate::forecast::{Goal, Workload};
use crate::output::{Located, Site};
use crate::progress::{self, Monitor};
use crate::session::{Ending, Session};
use crate::{signals, terminal};
use lcs_input::{Corpus, Span, Strand};
use lcs_tradeoff::{Progress, Search, Statistics};
use std::time::Duration;

#[derive(Debug, clap::Args)]
pub(super) struct Flags {
    #[command(flatten)]
    files: FileFlags,
    /// Ignore substrings shorter than this
    #[arg(long, value_name = "N", value_parser = count::<usize>, help_heading = SEARCH)]
    pub(super) min_length: Option<usize>,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    pub(super) input: InputFlags,
    /// Print JSON
    #[arg(long, help_heading = OUTPUT)]
    pub(super) json: bool,
    /// Print only the substring itself, unescaped
    #[arg(long, help_heading = OUTPUT)]
    pub(super) print: bool,
}

pub(super) struct Loaded<'a> {
    pub(super) corpus: Corpus,
    pub(super) min_length: usize,
    flags: &'a Flags,
    session: Session<'a>,
    loading: Duration,
}

impl<'a> Loaded<'a> {
    pub(super) fn new(flags: &'a Flags, is_list: bool) -> Result<Self, Failure> {
        one_output([("--json", flags.json), ("--print", flags.print)])?;
        let for_people = !(flags.json || flags.print || is_list);
        let session = Session::start(
            &flags.search,
            (&flags.input, &SideFlags::default()),
            "an input",
            for_people,
        )?;
        let options = session.options.clone().whole_characters(true);
        let catalog = progress::while_reading(|| options.list([flags.files.sources()]))?;
        session.remark(catalog.notes());
        let corpus = progress::while_reading(|| catalog.load())?;
        session.remark(&corpus.warning());
        let (min_length, loading) = (flags.min_length.unwrap_or(1).max(1), session.start.elapsed());
        Ok(Self { corpus, min_length, flags, session, loading })
    }

    /// Runs `work` with a search that has all the flags, and that Ctrl-C stops.
    pub(super) fn search<T>(
        &self,
        goal: Goal,
        work: impl FnOnce(Search) -> T,
    ) -> Result<T, Failure> {
        let (search, budget) = (self.session.search(), self.session.budget());
        let min_length = self.min_length;
        let workload = Workload { lens: [self.corpus.first().len(); 2], budget, min_length, goal };
        let (monitor, scratch) =
            (Monitor::new(workload, self.session.start), TempScratch::new(&self.session.options));
        let on_progress = |progress: &Progress| monitor.update(progress);
        let search = search.min_length(min_length).strands(strands(&self.flags.input));
        let result =
            signals::cancellable(|| work(search.scratch(&scratch).on_progress(&on_progress)));
        terminal::clear_status();
        self.corpus.check_unchanged()?;
        Ok(result)
    }

    pub(super) fn site(&self, span: Span, strand: Strand) -> Result<Site<'_>, Failure> {
        let passage = self.corpus.first().locate(span).ok_or_else(Failure::changed)?;
        Ok(Site { location: passage.location.on_strand(strand), file: Some(passage.path) })
    }

    pub(super) fn content(&self, span: Span) -> Result<&[u8], Failure> {
        self.corpus.first().content(span).ok_or_else(Failure::changed)
    }

    /// The first span is on the forward strand.
    pub(super) fn located(
        &self,
        [a, b]: [Span; 2],
        len: usize,
        strand: Strand,
    ) -> Result<Located<'_>, Failure> {
        Ok(Located { a: self.site(a, Strand::Forward)?, b: self.site(b, strand)?, len, text: None })
    }

    /// Prints the notes and statistics that follow the answer, whose substring is at `longest`.
    pub(super) fn end(
        &self,
        longest: Option<Span>,
        is_final: bool,
        statistics: &Statistics,
    ) -> Result<Ending, Failure> {
        let Self { corpus, session, loading, .. } = self;
        // Printing reads the files again.
        corpus.check_unchanged()?;
        if is_final {
            session.remark(&longest.and_then(|span| corpus.advice(span)));
            session.remark_on_strands(corpus.scheme(), longest.is_some());
        }
        session.print_statistics(statistics, corpus.scheme().format(), *loading);
        Ok(Ending::new(is_final, longest.is_some()))
    }
}
