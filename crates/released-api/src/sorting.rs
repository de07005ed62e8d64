//! `sparse-suffix-tree`

use crate::{Plain, Value};
use sparse_suffix_tree::{
    Error, LceIndex, Node, NodeId, Sorter, SparseSuffixArray, SparseSuffixTree,
};
use stringology_core::Text;

implements!(Sorter => Value);
implements!(NodeId => Value + Ord);
implements!(Error => Plain + Copy + Eq + std::error::Error);
implements!(Node<&[u8]> => Plain + Copy + Eq);
implements!(SparseSuffixArray, LceIndex<&[u8]>, SparseSuffixTree<&[u8]> => Plain + Clone);

const SORTERS: [Sorter; 2] = [Sorter::las_vegas(1u64), Sorter::deterministic().depth_limit(9usize)];
const HEAP: usize = Sorter::heap_bytes(9usize);

fn errors(error: Error) -> [usize; 2] {
    match error {
        Error::PositionOutOfRange { position, end, .. } => [position, end],
        Error::TooManyPositions { count, limit, .. } => [count, limit],
        _ => [0, 0],
    }
}

fn arrays<T: Text>(sorter: Sorter, text: T) -> Result<(), Error> {
    let _: fn(Sorter, &[T], &[usize]) -> Result<SparseSuffixArray, Error> = Sorter::sort::<T>;
    let array = sorter.sort(&[text], &[])?;
    let _: (&[u32], &[usize], bool) = (array.order(), array.lcps(), array.used_partitioning_set());
    let _: fn(&[T], usize, Sorter) -> Option<LceIndex<T>> = LceIndex::within_bytes;
    let _: usize = LceIndex::<T>::new(&[text], 4, sorter).common_prefix(0, 1);
    Ok(())
}

fn both_ways<N>(_: impl DoubleEndedIterator<Item = N> + ExactSizeIterator + Send, _: N) {}

fn trees<T: Text>(text: T, symbol: T::Symbol) -> Result<(), Error> {
    let tree = SparseSuffixTree::<T>::new(&[text], &[0], Sorter::deterministic())?;
    let root: Node<'_, T> = tree.root();
    let _: [Option<Node<'_, T>>; 6] = [
        tree.node(root.id()),
        tree.leaf(0),
        tree.find(&[symbol]),
        root.parent(),
        root.child(symbol),
        root.lowest_common_ancestor(root),
    ];
    both_ways(tree.nodes(), root);
    both_ways(root.children(), root);
    both_ways(root.leaves(), root);
    let _: (NodeId, bool, usize) = (root.id(), root.is_leaf(), root.depth());
    let _: (Option<T>, &[usize]) = (root.label(), root.positions());
    Ok(())
}
