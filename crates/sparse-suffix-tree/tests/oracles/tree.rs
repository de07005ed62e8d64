//! The tree against the definition of a compact trie.

use std::iter::successors;

use crate::common::{
    Oracle, SORTERS, position_count, random_positions, related_texts, slices, symbols,
};
use sparse_suffix_tree::{Node, SparseSuffixTree};
use stringology_core::{Reversed, Text};
use test_strings::Rng;

fn path_up<T: Text>(node: Node<'_, T>) -> Vec<Node<'_, T>> {
    successors(Some(node), |node| node.parent()).collect()
}

fn check_node<T: Text>(node: Node<'_, T>) {
    let labels: Vec<_> = node.children().map(|child| symbols(child.label().unwrap())).collect();
    assert!(labels.is_sorted_by(|a, b| a.is_empty() || a.first() < b.first()));
    for (child, label) in node.children().zip(&labels) {
        assert_eq!(child.parent(), Some(node));
        assert_eq!(child.depth(), node.depth() + label.len());
        match label.first() {
            Some(&symbol) => assert_eq!(node.child(symbol), Some(child)),
            None => assert!(child.is_leaf()),
        }
    }
    if !node.is_leaf() {
        assert!(labels.len() >= 2 || node.parent().is_none());
        assert!(node.leaves().eq(node.children().flat_map(Node::leaves)));
    }
    assert!(node.positions().iter().eq(node.leaves().flat_map(Node::positions)));
}

fn check_tree<T: Text<Symbol = u8>>(rng: &mut Rng, texts: &[T]) {
    let count = rng.below(300);
    let positions = random_positions(rng, count, position_count(texts));
    let limit = [usize::MAX, rng.below(30)][rng.below(2)];
    let tree = SparseSuffixTree::new(texts, &positions, SORTERS[0].depth_limit(limit)).unwrap();
    let oracle = Oracle::new(texts);
    let string = |position| &oracle.suffix(position)[..oracle.suffix(position).len().min(limit)];

    let nodes: Vec<_> = tree.nodes().collect();
    assert_eq!(nodes.iter().filter(|node| node.is_leaf()).count(), count);
    for &node in &nodes {
        check_node(node);
        assert_eq!(tree.node(node.id()), Some(node));
        let other = nodes[rng.below(nodes.len())];
        let above = path_up(other);
        let expected = path_up(node).into_iter().find(|ancestor| above.contains(ancestor));
        assert_eq!(node.lowest_common_ancestor(other), expected);
    }
    assert_eq!(tree.leaf(count), None);
    for (index, &position) in positions.iter().enumerate() {
        let leaf = tree.leaf(index).unwrap();
        assert_eq!(leaf.positions(), [position]);
        let labels = path_up(leaf).into_iter().rev().filter_map(Node::label);
        assert_eq!(labels.flat_map(symbols).collect::<Vec<_>>(), string(position));

        let prefix = oracle.suffix(position).iter().copied().take(rng.below(40)).collect();
        let pattern = test_strings::mutated(rng, prefix, index % 2, 3);
        let mut expected = positions.clone();
        expected.retain(|&position| string(position).starts_with(&pattern));
        expected.sort_unstable();
        let mut found = tree.find(&pattern).map_or(vec![], |node| node.positions().to_vec());
        found.sort_unstable();
        assert_eq!(found, expected);
    }
}

#[test]
fn random_trees_in_both_directions() {
    for seed in 0..200 {
        let rng = &mut Rng::new(seed);
        let texts = related_texts(rng, seed as usize, 4);
        check_tree(rng, &slices(&texts));
        check_tree(rng, &texts.iter().map(|text| Reversed::new(text)).collect::<Vec<_>>());
    }
}

#[test]
fn a_tree_of_nothing_is_a_bare_root() {
    let empty = SparseSuffixTree::<&[u8]>::new(&[], &[], SORTERS[0]).unwrap();
    let root = empty.root();
    assert!(!root.is_leaf() && root.positions().is_empty() && root.label().is_none());
    assert_eq!((empty.find(b""), empty.find(b"a")), (Some(root), None));

    let other = SparseSuffixTree::new(&[&b"ab"[..]], &[0, 1], SORTERS[0]).unwrap();
    assert_eq!(empty.node(other.root().id()), None);
    assert_eq!(root.lowest_common_ancestor(other.root()), None);
}

#[test]
fn a_very_deep_tree_needs_little_stack() {
    const LEN: usize = 100_000;
    let walk = || {
        let (text, positions) = (vec![0u8; LEN], Vec::from_iter(0..LEN));
        let tree = SparseSuffixTree::new(&[&text[..]], &positions, SORTERS[0]).unwrap().clone();
        assert_eq!(path_up(tree.leaf(0).unwrap()).len(), LEN + 1);
        assert_eq!(tree.find(&text).unwrap().positions(), [0]);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(walk).unwrap().join().unwrap();
}
