//! Changes the stretches of a search so that cutting them leaves good text.
//!
//! Each stretch goes through three steps, in the order of the documents and in original positions:
//!
//! 1. It is *bridged*: joined with the next one of its piece, if that is near.
//! 2. It shrinks to whole `units`.
//! 3. If too little `remains` of its row, the whole row takes its place.

mod remains;
mod units;

use bytemuck::Pod;
use lcs_formats::internal::Kind;
use lcs_formats::{CutAt, Scheme};
use lcs_store::{Error, Result, Setting, message};

use self::remains::Remains;
use self::units::Shrinker;
use crate::{Corpus, Region, Side, Span};

const CUT_AT: Setting = Setting::new("Job::cut_at");

/// How stretches are changed. The default leaves them as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shape {
    /// The longest gap that is bridged.
    pub bridge: usize,
    /// The units to shrink to.
    pub cut_at: Option<CutAt>,
    /// The fewest symbols, other than white space, that may be left of a row.
    pub min_remains: usize,
}

impl Shape {
    /// Fails unless it suits inputs of this `scheme`.
    pub fn check(self, scheme: Scheme) -> Result<()> {
        if self.cut_at.is_some() && matches!(scheme.kind, Kind::Sequences(_) | Kind::Tokens(_)) {
            let unit = scheme.unit();
            return Err(Error::options(message!(
                "{} needs text, but the inputs hold {unit}s",
                CUT_AT
            )));
        }
        Ok(())
    }
}

/// Takes a finished stretch, with the source of the first one that it came from.
type Give<'g, T, E> = &'g mut dyn FnMut(Region, T) -> Result<(), E>;

/// Shapes the stretches of a corpus's last side, each of which has a source of type `T`.
#[derive(Debug)]
pub struct Shaper<'a, T> {
    side: &'a Side,
    bridge: usize,
    /// The last stretch, which the next may still join.
    open: Option<(Region, T)>,
    shrinker: Option<Shrinker>,
    remains: Remains<'a>,
}

impl<'a, T: Pod> Shaper<'a, T> {
    /// `None` if `shape` would change nothing.
    pub fn new(corpus: &'a Corpus, shape: Shape) -> Option<Self> {
        (shape != Shape::default()).then(|| Self {
            side: corpus.last(),
            bridge: shape.bridge,
            open: None,
            shrinker: shape.cut_at.map(Shrinker::new),
            remains: Remains::new(corpus, shape.min_remains),
        })
    }

    /// Takes the next stretch, and passes on those that it finishes.
    pub fn add<E: From<Error>>(
        &mut self,
        span: Span,
        source: T,
        give: Give<T, E>,
    ) -> Result<(), E> {
        let region = self.side.region(span).ok_or_else(Error::changed)?;
        let gap = |open: Region| {
            self.side.part_of(region).len_within(open.end.min(region.start)..region.start)
        };
        match &mut self.open {
            _ if region.range().is_empty() => {}
            Some((open, _)) if open.shares_document(region) && gap(*open) <= self.bridge => {
                open.end = region.end;
            }
            _ => {
                self.close(give)?;
                self.open = Some((region, source));
            }
        }
        Ok(())
    }

    /// Passes on the rest, once all stretches are added.
    pub fn finish<E: From<Error>>(mut self, give: Give<T, E>) -> Result<(), E> {
        self.close(give)?;
        self.remains.close_row(give)
    }

    fn close<E: From<Error>>(&mut self, give: Give<T, E>) -> Result<(), E> {
        let Some((mut region, source)) = self.open.take() else { return Ok(()) };
        if let Some(shrinker) = &mut self.shrinker {
            region = shrinker.shrink(self.side, region).ok_or_else(Error::changed)?;
        }
        let len = self.side.part_of(region).len_within(region.range());
        if len == 0 { Ok(()) } else { self.remains.add(region, source, give) }
    }
}
