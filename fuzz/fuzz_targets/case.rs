//! A search and its texts, from a few bytes. The texts are grown by copying, so that mutations of
//! a case explore repeats, runs and shared stretches.

use arbitrary::Arbitrary;
use lcs_tradeoff::{Search, Symbol};

/// The oracles are quadratic.
const LONGEST: usize = 2048;

#[derive(Arbitrary, Debug)]
enum Edit {
    Push(u8),
    /// Appends `len` symbols from `distance` back, which makes a run if it is the longer.
    Copy {
        distance: u16,
        len: u16,
    },
    Repeat {
        period: u8,
        len: u8,
    },
    Overwrite {
        position: u16,
        symbol: u8,
    },
}

#[derive(Arbitrary, Debug)]
pub struct Case {
    budget: (u8, u8),
    seed: u8,
    pub is_wide: bool,
    pub min_length: u8,
    cut: u8,
    edits: Vec<Edit>,
}

impl Case {
    /// A budget of any order of magnitude up to 8 MiB.
    pub fn budget(&self) -> usize {
        usize::from(self.budget.0) << (self.budget.1 % 16)
    }

    pub fn search(&self) -> Search<'static> {
        Search::new().budget(self.budget()).seed(self.seed.into())
    }

    pub fn texts<S: Symbol>(&self, widen: fn(u8) -> S) -> [Vec<S>; 2] {
        let mut text = vec![0];
        for edit in &self.edits {
            match *edit {
                Edit::Push(symbol) => text.push(symbol),
                Edit::Copy { distance, len } => copy(&mut text, distance, len % 1024),
                Edit::Repeat { period, len } => copy(&mut text, (period % 16).into(), len.into()),
                Edit::Overwrite { position, symbol } => {
                    let position = usize::from(position) % text.len();
                    text[position] = symbol;
                }
            }
            text.truncate(LONGEST);
        }
        let (a, b) = text.split_at(text.len() * usize::from(self.cut) / 255);
        [a, b].map(|side| side.iter().copied().map(widen).collect())
    }
}

fn copy(text: &mut Vec<u8>, distance: u16, len: u16) {
    let start = text.len() - 1 - usize::from(distance) % text.len();
    for index in start..start + usize::from(len) {
        text.push(text[index]);
    }
}
