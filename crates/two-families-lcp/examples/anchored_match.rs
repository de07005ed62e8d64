//! Finds the longest common substring of two sentences that passes through a space in each.

use two_families_lcp::{Error, max_pair_lcp};

/// For each space, its position and the pair (text before it reversed, text from it on).
fn anchors(text: &[u8]) -> (Vec<usize>, Vec<Pair>) {
    let pair = |at: usize| (text[..at].iter().rev().copied().collect(), text[at..].to_vec());
    (0..text.len()).filter(|&at| text[at] == b' ').map(|at| (at, pair(at))).unzip()
}

type Pair = (Vec<u8>, Vec<u8>);

fn main() -> Result<(), Error> {
    let (a, b) = (b"the night train leaves at ten", b"a freight train left the yard");
    let ((positions, p), (_, q)) = (anchors(a), anchors(b));
    if let Some(best) = max_pair_lcp(&p, &q)? {
        let at = positions[best.p];
        println!("\"{}\"", a[at - best.first_lcp..at + best.second_lcp].escape_ascii());
    }
    Ok(())
}
