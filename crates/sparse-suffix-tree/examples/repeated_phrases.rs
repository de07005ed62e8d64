//! Lists the phrases that a text repeats, from the tree of the suffixes that start a word.

use sparse_suffix_tree::{Error, Sorter, SparseSuffixTree};

const TEXT: &str = "the cat sat on the mat while the dog sat on the step and the cat slept";

fn main() -> Result<(), Error> {
    let after_spaces = TEXT.match_indices(' ').map(|(index, _)| index + 1);
    let word_starts: Vec<usize> = [0].into_iter().chain(after_spaces).collect();
    let tree = SparseSuffixTree::new(&[TEXT.as_bytes()], &word_starts, Sorter::deterministic())?;

    for node in tree.nodes().filter(|node| !node.is_leaf() && node.depth() >= 4) {
        let phrase = &TEXT[node.positions()[0]..][..node.depth()];
        println!("{phrase:?} at {:?}", node.positions());
    }
    Ok(())
}
