//! A pair in the form of a corpus, for the searches that take documents.
//!
//! The two forms keep the reverse strand on different sides. A pair has it in the second input, after
//! each record. A search on documents wants it in the reference. So the strands are copied here, and
//! positions in the second input are translated back.

use super::Pair;
use crate::corpus::{Batch, reverse_into};
use crate::store::{Spool, Store};
use crate::{Error, Strand, Strands, Word};

/// The two sides of a [`Pair`] as one [`Batch`] each. The second has only its forward strand, and the
/// first has its reverse one too if that is searched.
#[derive(Debug)]
pub struct Batches<'a> {
    pair: &'a Pair,
    reversed_a: Store,
    forward_b: Store,
}

impl Pair {
    /// Copies the strands that are missing, if any but the forward one is searched.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::TempFile`](crate::ErrorKind::TempFile) if they cannot be stored.
    pub fn batches(&self) -> Result<Batches<'_>, Error> {
        let ([a, b], options) = (&self.inputs, &self.options);
        if b.strands == Strands::Forward {
            return Ok(Batches {
                pair: self,
                reversed_a: Store::default(),
                forward_b: b.part.symbols.clone(),
            });
        }
        let (mut reversed_a, mut forward_b) = (Spool::new(options), Spool::new(options));
        reverse_into(options, a.part.symbols.bytes(), &mut reversed_a)?;
        let symbols = b.part.symbols.bytes();
        for record in b.records() {
            let forward = record.symbol_range(Strand::Forward);
            let Some(range) = forward.clone().or(record.symbol_range(Strand::Reverse)) else {
                continue;
            };
            match forward {
                Some(_) => forward_b.extend(&symbols[range.clone()])?,
                None => reverse_into(options, &symbols[range.clone()], &mut forward_b)?,
            }
            // The barrier that ends the record.
            forward_b.push(symbols[range.end])?;
        }
        Ok(Batches { pair: self, reversed_a: reversed_a.finish()?, forward_b: forward_b.finish()? })
    }
}

impl Batches<'_> {
    /// Both sides, unless `S` is not the type of the pair's [symbols](Pair::symbols).
    pub fn get<S: Word>(&self) -> Option<[Batch<'_, S>; 2]> {
        let [a, b] = self.pair.inputs.each_ref().map(|input| &input.part);
        (a.width == size_of::<S>()).then(|| {
            [
                Batch::new(a, &a.symbols, &self.reversed_a),
                Batch::new(b, &self.forward_b, &b.reversed),
            ]
        })
    }

    /// Where the pair's symbols hold `len` symbols from `offset` in the second batch, or else their
    /// reverse complement.
    pub fn b_start(&self, offset: usize, len: usize, strand: Strand) -> Option<usize> {
        let b = self.pair.b();
        if b.strands == Strands::Forward {
            return Some(offset);
        }
        let (index, forward) = b.part.document_at(offset)?;
        let skipped = match strand {
            Strand::Forward => offset.checked_sub(forward.start),
            Strand::Reverse => forward.end.checked_sub(offset.checked_add(len)?),
        };
        Some(b.record(index)?.symbol_range(strand)?.start + skipped?)
    }
}
