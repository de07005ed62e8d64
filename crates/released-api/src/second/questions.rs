//! `lcs-tradeoff`: the searches on documents

use crate::{Plain, Value};
use lcs_tradeoff::{
    Batch, Coverage, Documents, Found, Holder, Inputs, Keep, Match, Only, Outcome, Passage, Place,
    Scratch, Search, Statistics, Strands, Stretch, Symbol,
};
use std::io;
use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;
use std::sync::MutexGuard;

implements!(Place, Passage, Stretch, Holder => Value + Default + Ord);
implements!(Strands, Keep => Value + Default);
implements!(Only => Value);
implements!(Inputs => Plain + Copy + Eq);
implements!(Found, Coverage => Plain + Clone + Default + Eq);
implements!(Batch<u8>, Batch<char> => Plain + Copy);
implements!(Documents<u8>, Documents<char> => Plain + Clone + Default);

numbered!(Strands: Forward, Reverse, Both);
numbered!(Keep: First, None);
numbered!(Only: Super, UniqueInA, Unique);

/// A caller's scratch space, with only the required `Sync`.
struct Callers(Option<MutexGuard<'static, usize>>);

#[rustfmt::skip]
impl Scratch for Callers {
    fn write_at(&self, _: u64, _: &[u8]) -> io::Result<()> { Ok(()) }
    fn read_at(&self, _: u64, _: &mut [u8]) -> io::Result<()> { Ok(()) }
}

static SCRATCH: Callers = Callers(None);
static SEARCH: Search<'static> = Search::new().strands(Strands::Both).scratch(&SCRATCH);
const BATCH: Batch<'static, u8> =
    Batch::new(b"ab").document_ends(&[1, 2]).unmatchable(&[[0, 1]]).reversed(b"ba");
const NO_DOCUMENTS: Documents<'static, u8> = Documents::new();

/// None of this needs a bound on the symbols.
fn documents<'a, S>(symbols: &'a [S], ends: &'a [usize]) -> [Documents<'a, S>; 4] {
    let batch: Batch<'a, S> = Batch::new(symbols).document_ends(ends).reversed(symbols);
    let mut pushed = Documents::new();
    let () = pushed.push(batch);
    [pushed, Documents::default(), Documents::from_iter([batch]), [symbols].into_iter().collect()]
}

fn searches<S: Symbol>(a: &Documents<S>, b: &Documents<S>, text: &[S], ends: Vec<usize>) {
    let mut not_send = Rc::new(0);
    let mut visit = || {
        *Rc::make_mut(&mut not_send) += 1;
        Continue(())
    };
    let _: [io::Result<Found>; 5] = [
        SEARCH.repeat::<S>(a),
        SEARCH.common::<S>(a, Inputs::Documents, 2usize, |_: Holder| visit()),
        SEARCH.common::<S>(a, Inputs::EndingAt(&ends), 2, |_| visit()),
        SEARCH.top::<S>(a, b, 3usize, |_: Passage| visit()),
        SEARCH.matches::<S>(a, b, Only::Super, |_: Passage| visit()),
    ];
    let _: [io::Result<Coverage>; 2] = [
        SEARCH.overlap::<S>(a, b, |_: Stretch| visit()),
        SEARCH.dedup::<S>(a, Keep::None, |_: Stretch| visit()),
    ];
    let _: Outcome = SEARCH.all_repeats::<S>(text, |_: Match| visit());
}

fn inference(bytes: Vec<u8>, texts: Vec<String>, scratch: Box<dyn Scratch>) -> io::Result<()> {
    let search = Search::new().scratch(&*scratch);
    let documents = texts.iter().map(|text| text.as_bytes()).collect();
    search.dedup(&documents, Default::default(), |found| Break(_ = found.len))?;
    search.overlap(&Documents::new(), &documents, |found| Break(_ = found.at))?;
    search.top(&documents, &[Batch::new(&bytes)].into_iter().collect(), 1, |_| Break(()))?;
    let _ = search.all_repeats(&bytes, |found| Break(_ = found.a_start));
    scratch.write_at(0, &bytes).and(scratch.read_at(0, &mut [0]))
}

fn results(found: Found, coverage: Coverage, stretch: Stretch, holder: Holder, strands: Strands) {
    let (Strands::Forward | Strands::Reverse | Strands::Both) = strands;
    let Found { longest, is_final, statistics, .. } = found;
    let _: (Option<Passage>, bool, Statistics) = (longest, is_final, statistics);
    let Coverage { stretches, covered, is_final, scratch_bytes, statistics, .. } = coverage;
    let _: ([u64; 3], bool, Statistics) =
        ([stretches, covered, scratch_bytes], is_final, statistics);
    let Passage { a, b, len, is_reversed, .. } = Passage::default();
    let _: ([Place; 2], usize, bool) = ([a, b], len, is_reversed);
    let Stretch { at, len, source, is_reversed, .. } = stretch;
    let _: ([Place; 2], usize, bool) = ([at, source], len, is_reversed);
    let Holder { input, at, len, is_reversed, .. } = holder;
    let _: (Place, [usize; 2], bool) = (at, [input, len], is_reversed);
    let Place { batch, offset, document, start, .. } = at;
    let _: [usize; 4] = [batch, offset, document, start];
}
