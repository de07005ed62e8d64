//! Sums up the stretches of a corpus for each document and file, and finds the sources that most have.

use std::cmp::Reverse;
use std::iter::Peekable;
use std::mem;

use lcs_input::{Corpus, FileCounts, Region, Union};
use lcs_store::{Error, Result, Spool};

use super::listener::Origin;
use super::{Copies, Covered, Listener, Stretch, Totals};
use crate::run::Run;

/// A listener that wants details gets so many stretches of a document, and so many sources.
const DETAILED_STRETCHES: usize = 8;
const DETAILED_SOURCES: usize = 20;

/// A stretch as it is sorted: the side and the offset of its source, its length, and its region.
type BySource = [usize; 7];

type Sequence<'c, T> = Peekable<Box<dyn Iterator<Item = T> + 'c>>;

pub(super) struct Scores<'c> {
    corpus: &'c Corpus,
    /// The open file and the later ones, and what the stretches of the open one add up to.
    files: Sequence<'c, FileCounts<'c>>,
    of_file: Totals,
    /// The first stretches of the open document, how many it has, and what they cover.
    first: Vec<Stretch<'c>>,
    most_kept: usize,
    count: usize,
    covered: usize,
    longest: Sequence<'c, Stretch<'c>>,
    by_source: Option<Spool>,
    all: Totals,
}

fn place(stretch: &Stretch) -> [usize; 2] {
    [stretch.at.file, stretch.at.document]
}

impl<'c> Scores<'c> {
    pub(super) fn new(
        (run, copies): (&Run, Copies),
        (corpus, longest): (&'c Corpus, Option<&'c Union>),
        has_details: bool,
    ) -> Self {
        let locate = move |index| {
            let union = longest?;
            Stretch::locate(
                corpus.last().region(union.span(index)?)?,
                Origin::Kept(corpus, union, index),
            )
        };
        let longest: Box<dyn Iterator<Item = _>> =
            Box::new((0..).map_while(locate).filter(|passage| passage.len() > 0));
        let files: Box<dyn Iterator<Item = _>> =
            Box::new(corpus.last().file_counts(run.job.shortest(), run.job.whole_documents));
        Self {
            corpus,
            files: files.peekable(),
            of_file: Totals::default(),
            first: Vec::new(),
            most_kept: if has_details { DETAILED_STRETCHES } else { 1 },
            count: 0,
            covered: 0,
            longest: longest.peekable(),
            by_source: (has_details && copies != Copies::InReference)
                .then(|| Spool::new(&run.options)),
            all: Totals::default(),
        }
    }

    /// Takes the next stretch, before the `listener` gets it.
    #[inline]
    pub(super) fn add<L: Listener>(
        &mut self,
        stretch: &Stretch<'c>,
        listener: &mut L,
    ) -> Result<(), L::Error> {
        if self.first.first().is_none_or(|first| place(first) != place(stretch)) {
            self.close_document(listener)?;
            self.close_files(stretch.at.file, listener)?;
        }
        if self.first.len() < self.most_kept {
            self.first.push(*stretch);
        }
        self.count += 1;
        self.covered += stretch.len();
        if let Some(spool) = &mut self.by_source {
            spool.push([
                stretch.is_source_in_reference.into(),
                stretch.source.location.offset(),
                stretch.len(),
            ])?;
            spool.push(stretch.region)?;
        }
        Ok(())
    }

    fn close_document<L: Listener>(&mut self, listener: &mut L) -> Result<(), L::Error> {
        let Some(first) = self.first.first() else { return Ok(()) };
        while self.longest.next_if(|passage| place(passage) < place(first)).is_some() {}
        let longest = self.longest.next_if(|passage| place(passage) == place(first));
        let (count, covered) = (mem::take(&mut self.count), mem::take(&mut self.covered));
        let over_half = (2 * covered > first.at.document_len).into();
        self.of_file += Totals { touched: 1, over_half, covered, ..Totals::default() };
        listener.document(&Covered { stretches: &self.first, count, covered, longest })?;
        self.first.clear();
        Ok(())
    }

    /// Closes those before the `next` one.
    fn close_files<L: Listener>(&mut self, next: usize, listener: &mut L) -> Result<(), L::Error> {
        while let Some(FileCounts { path, documents, too_short, len, .. }) =
            self.files.next_if(|counts| counts.file < next)
        {
            let totals = Totals { documents, too_short, len, ..mem::take(&mut self.of_file) };
            self.all += totals;
            listener.file(path, totals)?;
        }
        Ok(())
    }

    /// Gives the totals of all files. Unless the stretches `are_all`, the open file is not among them.
    pub(super) fn finish<L: Listener>(
        mut self,
        are_all: bool,
        listener: &mut L,
    ) -> Result<Totals, L::Error> {
        self.close_document(listener)?;
        self.close_files(if are_all { usize::MAX } else { 0 }, listener)?;
        let Some(spool) = self.by_source else { return Ok(self.all) };
        let (sorted, side, mut most) =
            (spool.finish_sorted::<BySource>()?, self.corpus.last(), Vec::new());
        let groups = sorted.items::<BySource>().chunk_by(|x, y| x[..2] == y[..2]);
        for group in groups.filter(|group| group.len() > 1) {
            let key = (Reverse(group.len()), group[0]);
            most.insert(most.partition_point(|other| *other < key), key);
            most.truncate(DETAILED_SOURCES);
        }
        for (Reverse(count), [_, _, _, region @ ..]) in most {
            let region: Region = bytemuck::cast(region);
            let content = side.region_content(region).ok_or_else(Error::changed)?;
            listener.repeated(&side.locate_region(region), content, count);
        }
        Ok(self.all)
    }
}
