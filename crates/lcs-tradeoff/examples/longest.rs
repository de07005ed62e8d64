//! Finds the longest passage that two texts share, within 1 MiB.

use lcs_tradeoff::Search;

fn main() {
    let a = "The ferry leaves at dawn, unless the river is in flood.";
    let b = "Nobody crosses when the river is in spate.";
    let outcome = Search::new().budget(1 << 20).longest(a.as_bytes(), b.as_bytes());
    match outcome.best {
        Some(found) => {
            println!("{:?} at {} and {}", &a[found.a_range()], found.a_start, found.b_start)
        }
        None => println!("nothing in common"),
    }
    println!("{}", outcome.statistics);
}
