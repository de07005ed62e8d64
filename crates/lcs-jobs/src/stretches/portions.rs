//! Finds the stretches of a catalog one portion at a time.
//!
//! A portion has all of the smaller side and the next few files of the larger one. What follows a
//! portion's search depends on which side is the larger:
//!
//! - If it is the side whose stretches are sought, each portion has new documents and the whole
//!   reference. Its stretches are final, so they are passed on and its files are cleaned at once.
//! - If it is the reference, each portion has the same documents, and a later one may extend a
//!   stretch. So the stretches wait in a [`Union`] until the last portion has been searched.
//!
//! Either way the [`Listener`] gets each stretch once, in the order of the documents.

use std::ops::Range;

use lcs_input::{Cleaner, Corpus, Hit, Portions, RowCensus, Union};
use lcs_store::{Error, Note, Result, message};
use lcs_tradeoff::{Coverage, Statistics};

use super::common_windows::{HolderCounts, Joiner};
use super::listener::Origin;
use super::output::Output;
use super::relay::relay;
use super::{Listener, Stretches, Totals};
use crate::setting::{HELD_BY, MIN_LENGTH, WHOLE_DOCUMENTS};
use crate::{Phase, Summary};

/// What is known of some documents before it can be passed on.
#[derive(Default)]
pub(super) struct Pending {
    stretches: Option<Union>,
    longest: Option<Union>,
}

impl Stretches<'_> {
    fn next_portion(&self, portions: &mut Portions) -> Result<Option<Corpus>> {
        self.run.during(Phase::Reading(&self.catalog), || portions.next()).transpose()
    }

    pub(super) fn search_all<L: Listener>(
        &self,
        mut portions: Portions,
        mut output: Output<L>,
    ) -> Result<Summary, L::Error> {
        let (run, job) = (&self.run, self.run.job);
        let (mut pending, mut counts) = (None, None);
        let (mut census, mut on_separators) = (RowCensus::default(), Vec::new());
        let mut largest: Option<Statistics> = None;
        while let Some(corpus) = self.next_portion(&mut portions)? {
            let is_divided = portions.divides_reference();
            if job.ignore_common.is_some() && is_divided && counts.is_none() {
                counts = self.count_holders(corpus, portions)?;
                if counts.is_none() {
                    return Ok(run.summary(false, 0, None));
                }
                portions = self.catalog.portions();
                continue;
            }
            output.listener.reference(corpus.first());
            on_separators.push(corpus.unused_separator());
            census.add(&corpus);
            if portions.is_done() {
                run.note(
                    census
                        .warnings(&self.catalog)?
                        .into_iter()
                        .chain(self.too_few_holders(&corpus)),
                );
            }
            let known = pending.get_or_insert_with(|| {
                output.listener.documents(corpus.last());
                let union =
                    || Union::new(&corpus).with_contexts(&corpus, output.listener.wants_details());
                Pending {
                    stretches: (is_divided || job.ignore_common.is_some()).then(union),
                    longest: job.finds_longest.then(|| union().keeping_best()),
                }
            });
            let Range { start, end } = portions.share();
            let portion =
                if counts.is_some() { start.midpoint(1.0)..end.midpoint(1.0) } else { start..end };
            let is_last = !is_divided || portions.is_done();
            let Coverage { is_final, statistics, .. } =
                self.search((&corpus, portion), (known, is_last), counts.as_ref(), &mut output)?;
            if largest.as_ref().is_none_or(|most| most.peak_bytes < statistics.peak_bytes) {
                largest = Some(statistics);
            }
            if !is_final {
                return Ok(Summary {
                    totals: output.totals,
                    ..run.summary(false, output.count, largest)
                });
            }
            if is_last {
                // Cleaning needs the temporary space.
                pending = None;
                output.listener.complete()?;
                if let Some(cleaner) = &mut output.cleaner {
                    run.during(Phase::Cleaning(&self.catalog), || cleaner.write(corpus))?;
                    run.note(cleaner.take_notes());
                }
            }
        }
        run.note(on_separators.into_iter().reduce(Option::and).flatten());
        run.note(self.too_short(output.totals));
        let (tally, totals) = (output.cleaner.as_ref().map(Cleaner::tally), output.totals);
        Ok(Summary {
            advice: output.advice,
            tally,
            totals,
            ..run.summary(true, output.count, largest)
        })
    }

    /// The first of two passes over the reference, from its `first` portion on, unless it is stopped.
    fn count_holders(
        &self,
        first: Corpus,
        mut portions: Portions,
    ) -> Result<Option<HolderCounts<'_>>> {
        let (mut counts, mut next) = (HolderCounts::new(&self.run.options), Some(first));
        while let Some(corpus) = next {
            let Range { start, end } = portions.share();
            let Some(wholes) = self.find_wholes(&corpus, start / 2.0)? else { return Ok(None) };
            let portion = (&corpus, start / 2.0..end / 2.0);
            if !self.give_hits(portion, &wholes, &mut |window| counts.add(window))?.is_final {
                return Ok(None);
            }
            counts.end_portion()?;
            corpus.set_scattered(false);
            corpus.check_unchanged()?;
            drop(corpus);
            next = self.next_portion(&mut portions)?;
        }
        Ok(Some(counts))
    }

    /// Searches `corpus`, which is this `portion` of all. If it `is_last` for its documents, or is stopped,
    /// all that is known of them goes to the `output`.
    pub(super) fn search<L: Listener>(
        &self,
        (corpus, portion): (&Corpus, Range<f64>),
        (Pending { stretches, longest }, is_last): (&mut Pending, bool),
        counts: Option<&HolderCounts>,
        output: &mut Output<L>,
    ) -> Result<Coverage, L::Error> {
        let mut wholes = self.find_wholes(corpus, portion.start)?;
        if let Some((best, found)) = longest.as_mut().zip(wholes.as_ref())
            && !self.find_longest((corpus, portion.start), found, best)?
        {
            wholes = None;
        }
        let mut coverage = Coverage::default();
        let mut give = |give: &mut dyn FnMut(Hit) -> Result<(), L::Error>| {
            if let Some(wholes) = &wholes {
                coverage = self.give_hits((corpus, portion.clone()), wholes, give)?;
            }
            Ok(coverage.is_final)
        };
        let searched = match stretches {
            None => {
                longest.iter_mut().try_for_each(Union::finish).map_err(Into::into).and_then(|()| {
                    let give =
                        |pass: &mut dyn FnMut(_, _) -> _| give(&mut |hit| pass(hit.span(), hit));
                    output.pass_on((corpus, longest.as_ref()), give, &|hit| {
                        Origin::Found(corpus, hit)
                    })
                })
            }
            Some(union) => self.unite(corpus, union, counts, &mut give),
        };
        corpus.set_scattered(false);
        corpus.check_unchanged()?;
        searched?;
        if let Some(union) = stretches.as_mut().filter(|_| is_last || !coverage.is_final) {
            [&mut *union].into_iter().chain(longest.as_mut()).try_for_each(Union::finish)?;
            let (union, is_final) = (&*union, coverage.is_final);
            let give = |pass: &mut dyn FnMut(_, _) -> Result<(), L::Error>| {
                let mut spans = (0_usize..).map_while(|index| Some((union.span(index)?, index)));
                spans.try_for_each(|(span, index)| pass(span, index)).map(|()| is_final)
            };
            output.pass_on((corpus, longest.as_ref()), give, &|index| {
                Origin::Kept(corpus, union, index)
            })?;
            corpus.check_unchanged()?;
        }
        Ok(coverage)
    }

    /// Adds what `give` gives to the `union`, but for the windows that are too common.
    fn unite<E: From<Error>>(
        &self,
        corpus: &Corpus,
        union: &mut Union,
        counts: Option<&HolderCounts>,
        give: impl FnOnce(&mut dyn FnMut(Hit) -> Result<(), E>) -> Result<bool, E>,
    ) -> Result<(), E> {
        let rare = |pass: &mut dyn FnMut(Hit) -> Result<(), E>| {
            let Some(most) = self.run.job.ignore_common else { return give(pass).map(drop) };
            let mut joiner = Joiner::default();
            give(&mut |window| {
                let holders = counts.map_or(window.holders(), |counts| counts.of(window));
                (holders <= most).then(|| joiner.add(window)).flatten().map_or(Ok(()), &mut *pass)
            })?;
            joiner.open.map_or(Ok(()), pass)
        };
        let locate = &|hit, _: &mut _| (hit, corpus.locate_source(hit));
        relay(self.run.options.threads, rare, locate, &mut |(hit, source), _| {
            Ok(union.add_hit(corpus, (hit, 0), source.ok_or_else(Error::changed)?)?)
        })?;
        Ok(union.end_portion(corpus)?)
    }

    /// Warns if no window can have enough holders.
    fn too_few_holders(&self, corpus: &Corpus) -> Option<Note> {
        let earlier =
            if corpus.reference_batches() > 0 { corpus.first().document_count() } else { 0 };
        let (count, held_by) = (earlier + corpus.last().document_count(), self.run.job.held_by);
        let cause = message!(
            "{} {held_by} is more than the number of documents, which is {count}",
            HELD_BY
        );
        (held_by > count.max(1)).then(|| Note::warning(cause))
    }

    fn too_short(&self, Totals { too_short, documents, .. }: Totals) -> Option<Note> {
        let (min_length, unit) = (self.run.job.shortest(), self.catalog.scheme().length_unit());
        let mut advice = message!("a lower {} would judge them", MIN_LENGTH);
        if !self.run.job.whole_documents {
            advice = message!("{}, and {} finds those that equal another", advice, WHOLE_DOCUMENTS);
        }
        (too_short > 0).then(|| {
            Note::warning(message!(
                "{too_short} of {documents} documents cannot match, having fewer than {min_length} \
                 {unit}s; {}",
                advice
            ))
        })
    }
}
