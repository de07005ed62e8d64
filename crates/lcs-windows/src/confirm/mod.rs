//! The third phase: turning the links of each part of the text into [spans](span), ranges that have
//! a copy. The question says whether those are parts of [`stretches`], or [`matches`](mod@matches).

mod carried;
mod gathered;
pub(crate) mod matches;
mod open;
mod span;
pub(crate) mod stretches;

pub(crate) use gathered::{Division, Gathered};
use lcs_runtime::spill::{Buckets, Memory, drain_in_order};
pub(crate) use open::OpenSpan;
pub(crate) use span::{Merge, Merger, Span, Visit};

use crate::Symbol;
use crate::round::{Pass, Step};

/// How many links ahead the text is prefetched.
const LEAD: usize = 8;

impl<S: Symbol> Pass<'_, S> {
    pub(crate) fn confirm(&self, memory: &mut Memory, links: &Buckets) {
        if let Some(most) = self.most_carried {
            let (requests, claims) = (&Buckets::default(), &Buckets::default());
            self.route(memory, links, most, requests, claims);
            self.fetch_sources(memory, requests, claims);
            return self.confirm_claims(memory, claims);
        }
        self.on_buckets(Step::Confirm, memory, links, &|next, blocks, area| {
            let open = &mut OpenSpan::new(self, blocks);
            while let Some(links) = next() {
                drain_in_order(self.store, links, area, &mut |links| {
                    if self.store.goes_on() {
                        S::tally(links.len());
                        (self.question.confirm)(links, open);
                    }
                });
                open.close();
            }
        });
    }
}
