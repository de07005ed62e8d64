//! The shape of a compact trie, from the LCPs of its sorted strings, in one pass with a stack.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use crate::range_min::RangeMin;

#[derive(Clone, Debug)]
struct Record {
    depth: usize,
    ranks: Range<u32>,
    /// Where the node's children end in the shared list. They start where the last node's end.
    children_end: usize,
}

/// A node on the rightmost path, which may still get children.
struct Open {
    depth: usize,
    /// Where its children start among the nodes that wait for a parent.
    first_waiting: usize,
}

/// Nodes numbered in postorder, in flat lists.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    records: Vec<Record>,
    children: Vec<usize>,
    /// The root is its own parent.
    parents: RangeMin<Reverse<usize>>,
    /// The leaf of each rank.
    leaves: Vec<usize>,
}

impl Shape {
    /// `len` gives the length of the string at a rank. Every string gets its own leaf.
    pub(crate) fn new(lcps: &[usize], len: impl Fn(usize) -> usize) -> Self {
        let mut records: Vec<Record> = Vec::with_capacity(2 * lcps.len() + 1);
        let mut children = Vec::with_capacity(2 * lcps.len());
        let mut leaves = Vec::with_capacity(lcps.len());
        let (mut path, mut waiting) = (Vec::<Open>::new(), Vec::new());
        for rank in 0..lcps.len() {
            let end = rank as u32 + 1;
            leaves.push(records.len());
            waiting.push(records.len());
            records.push(Record {
                depth: len(rank),
                ranks: end - 1..end,
                children_end: children.len(),
            });
            let shared = lcps.get(rank + 1).copied().unwrap_or(0);
            while let Some(open) = path.pop_if(|open| open.depth > shared) {
                let ranks = records[waiting[open.first_waiting]].ranks.start..end;
                children.extend(waiting.drain(open.first_waiting..));
                waiting.push(records.len());
                records.push(Record { depth: open.depth, ranks, children_end: children.len() });
            }
            if path.last().map_or(0, |open| open.depth) < shared {
                path.push(Open { depth: shared, first_waiting: waiting.len() - 1 });
            }
        }
        children.extend(waiting);
        records.push(Record {
            depth: 0,
            ranks: 0..lcps.len() as u32,
            children_end: children.len(),
        });
        records.shrink_to_fit();
        children.shrink_to_fit();

        let mut parents = vec![Reverse(records.len() - 1); records.len()];
        for (before, pair) in records.windows(2).enumerate() {
            for &child in &children[pair[0].children_end..pair[1].children_end] {
                parents[child] = Reverse(before + 1);
            }
        }
        Self { records, children, parents: RangeMin::new(parents), leaves }
    }

    pub(crate) fn root(&self) -> usize {
        self.records.len() - 1
    }

    pub(crate) fn depth(&self, node: usize) -> usize {
        self.records[node].depth
    }

    /// The ranks of the strings at or below `node`.
    pub(crate) fn ranks(&self, node: usize) -> Range<usize> {
        let ranks = &self.records[node].ranks;
        ranks.start as usize..ranks.end as usize
    }

    pub(crate) fn leaves(&self) -> &[usize] {
        &self.leaves
    }

    pub(crate) fn children(&self, node: usize) -> &[usize] {
        let start = node.checked_sub(1).map_or(0, |before| self.records[before].children_end);
        &self.children[start..self.records[node].children_end]
    }

    pub(crate) fn parent(&self, node: usize) -> Option<usize> {
        (node != self.root()).then(|| self.parents.values()[node].0)
    }

    /// In postorder, the nodes from the earlier of the two up to just before the later all lie below
    /// the answer, and one of them is its child. So the answer is the greatest of their parents.
    pub(crate) fn lowest_common_ancestor(&self, a: usize, b: usize) -> usize {
        if a == b { a } else { self.parents.min(a.min(b)..a.max(b)).0 }
    }
}
