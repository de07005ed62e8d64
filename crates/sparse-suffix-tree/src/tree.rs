//! The sparse suffix tree and the handles that walk it.

use alloc::vec;
use alloc::vec::Vec;
use core::{fmt, ptr};

use stringology_core::Text;

use crate::shape::Shape;
use crate::texts::Layout;
use crate::{Error, Sorter};

/// The compact trie of chosen suffixes of one or several texts.
///
/// Every position in the list has its own leaf, as if each suffix ended in a unique terminator.
/// So a suffix that is a prefix of another, or equal to it, hangs on an edge with an empty label.
/// Every inner node but the root has at least two children.
///
/// For b positions in k texts the tree takes O(b + k) words and copies no symbols. Building it
/// costs one [`Sorter::sort`] and O(b) more steps. The nodes lie in flat lists, so no operation
/// recurses, however deep the tree.
#[derive(Clone, Debug)]
pub struct SparseSuffixTree<T> {
    texts: Vec<T>,
    layout: Layout,
    shape: Shape,
    /// The positions in suffix order.
    sorted: Vec<usize>,
    /// The rank of each position in the caller's list.
    ranks: Vec<u32>,
}

impl<T: Text> SparseSuffixTree<T> {
    /// Builds the tree of the suffixes at `positions`, each cut to the sorter's depth limit.
    ///
    /// # Errors
    /// As for [`Sorter::sort`].
    pub fn new(texts: &[T], positions: &[usize], sorter: Sorter) -> Result<Self, Error> {
        let array = sorter.sort(texts, positions)?;
        let sorted: Vec<_> = array.order().iter().map(|&index| positions[index as usize]).collect();
        let mut ranks = vec![0; positions.len()];
        for (rank, &index) in array.order().iter().enumerate() {
            ranks[index as usize] = rank as u32;
        }
        let layout = Layout::new(texts, texts.len());
        let len = |rank: usize| layout.of(texts).suffix(sorted[rank]).len().min(sorter.limit);
        let shape = Shape::new(array.lcps(), len);
        Ok(Self { texts: texts.to_vec(), layout, shape, sorted, ranks })
    }

    /// The node of the empty string.
    pub fn root(&self) -> Node<'_, T> {
        Node { tree: self, id: self.shape.root() }
    }

    /// The node whose [`Node::id`] is `id`. An id from another tree gives some node or `None`.
    pub fn node(&self, id: NodeId) -> Option<Node<'_, T>> {
        (id.0 <= self.shape.root()).then_some(Node { tree: self, id: id.0 })
    }

    /// All nodes in postorder: children from least to greatest, then their parent.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_, T>> + ExactSizeIterator {
        (0..self.shape.root() + 1).map(|id| Node { tree: self, id })
    }

    /// The leaf of `positions[index]`, or `None` if the list was shorter.
    pub fn leaf(&self, index: usize) -> Option<Node<'_, T>> {
        let rank = *self.ranks.get(index)?;
        Some(Node { tree: self, id: self.shape.leaves()[rank as usize] })
    }

    /// The highest node whose string starts with `pattern`. Its [`positions`](Node::positions)
    /// are the chosen positions at which the pattern occurs.
    ///
    /// A pattern of m symbols takes O(m log b) time at most.
    pub fn find(&self, pattern: &[T::Symbol]) -> Option<Node<'_, T>> {
        let mut node = self.root();
        while let Some(rest @ [first, ..]) = pattern.get(node.depth()..) {
            node = node.child(*first)?;
            let label = node.edge_label();
            if (0..label.len()).zip(rest).any(|(index, &symbol)| label.at(index) != symbol) {
                return None;
            }
        }
        Some(node)
    }
}

/// Names a node without borrowing its tree. [`SparseSuffixTree::node`] gives the node back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(usize);

/// A node of a [`SparseSuffixTree`]. Its methods take constant time unless they say otherwise.
#[derive(Clone, Copy)]
pub struct Node<'t, T> {
    tree: &'t SparseSuffixTree<T>,
    id: usize,
}

impl<'t, T: Text> Node<'t, T> {
    fn with_id(self, id: usize) -> Self {
        Self { id, ..self }
    }

    /// A name for the node, to keep or to use as a key.
    pub fn id(self) -> NodeId {
        NodeId(self.id)
    }

    /// The node above; `None` for the root.
    pub fn parent(self) -> Option<Self> {
        self.tree.shape.parent(self.id).map(|id| self.with_id(id))
    }

    /// The children, in the order of their edge labels.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        self.tree.shape.children(self.id).iter().map(move |&id| self.with_id(id))
    }

    /// The child whose edge label starts with `symbol`, by binary search among the children.
    pub fn child(self, symbol: T::Symbol) -> Option<Self> {
        let children = self.tree.shape.children(self.id);
        let first_symbol = |&id: &usize| {
            let label = self.with_id(id).edge_label();
            (!label.is_empty()).then(|| label.at(0))
        };
        let index = children.binary_search_by_key(&Some(symbol), first_symbol).ok()?;
        Some(self.with_id(children[index]))
    }

    /// Whether the node stands for one position. The root never does.
    pub fn is_leaf(self) -> bool {
        self.parent().is_some() && self.children().len() == 0
    }

    /// The string depth: the number of symbols on the path from the root.
    pub fn depth(self) -> usize {
        self.tree.shape.depth(self.id)
    }

    /// The symbols on the edge from the parent, as a view of a text; `None` for the root.
    pub fn label(self) -> Option<T> {
        self.parent().map(|_| self.edge_label())
    }

    /// The label of a node other than the root.
    fn edge_label(self) -> T {
        let suffix = self.tree.layout.of(&self.tree.texts).suffix(self.positions()[0]);
        suffix.fragment(self.parent().map_or(0, Self::depth)..self.depth())
    }

    /// The leaves at or below the node, in suffix order.
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        let shape = &self.tree.shape;
        shape.leaves()[shape.ranks(self.id)].iter().map(move |&id| self.with_id(id))
    }

    /// The global positions of the [`leaves`](Self::leaves), in the same order.
    pub fn positions(self) -> &'t [usize] {
        &self.tree.sorted[self.tree.shape.ranks(self.id)]
    }

    /// The deepest node at or above both; `None` if they belong to different trees.
    pub fn lowest_common_ancestor(self, other: Self) -> Option<Self> {
        ptr::eq(self.tree, other.tree)
            .then(|| self.with_id(self.tree.shape.lowest_common_ancestor(self.id, other.id)))
    }
}

impl<T> PartialEq for Node<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.tree, other.tree) && self.id == other.id
    }
}

impl<T> Eq for Node<'_, T> {}

impl<T> fmt::Debug for Node<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let depth = self.tree.shape.depth(self.id);
        f.debug_struct("Node").field("id", &self.id).field("depth", &depth).finish()
    }
}
