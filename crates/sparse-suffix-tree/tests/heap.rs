//! The heap bounds, against a counting allocator.

mod common;

use allocation_counter::measure;
use common::{SORTERS, position_count, random_positions};
use sparse_suffix_tree::{LceIndex, Sorter};
use test_strings::{Rng, fibonacci, mixed_runs, periodic, random};

fn shapes(rng: &mut Rng, len: usize) -> [Vec<u8>; 5] {
    let mut short_runs = vec![0; 150];
    short_runs.push(1);
    [
        vec![0; len],
        fibonacci(len),
        periodic(&short_runs, len),
        periodic(&mixed_runs(rng, 3000, 400), len),
        periodic(&random(rng, 5000, 256), len),
    ]
}

#[test]
fn sorting_stays_within_heap_bytes() {
    let rng = &mut Rng::new(3);
    for text in shapes(rng, 150_000) {
        for texts in [vec![&text[..]], text.chunks(9000).collect(), text.chunks(150).collect()] {
            for sorter in SORTERS {
                for count in [0, 1, 50, 600, 12_000] {
                    let positions = random_positions(rng, count, position_count(&texts));
                    let mut bounded = false;
                    let heap = measure(|| {
                        bounded = sorter.sort(&texts, &positions).unwrap().used_partitioning_set();
                    });
                    assert!(
                        heap.bytes_max as usize <= Sorter::heap_bytes(count),
                        "{count}: {heap:?}"
                    );
                    assert!(bounded || count < 12_000 || texts.len() > 1);
                }
            }
        }
    }
}

#[test]
fn an_lce_index_stays_within_its_bytes() {
    let rng = &mut Rng::new(4);
    for text in shapes(rng, 150_000) {
        for texts in [vec![&text[..]], text.chunks(9000).collect()] {
            for sorter in SORTERS {
                for bytes in [536 + 17 * texts.len(), 2000, 10_000, 70_000] {
                    let heap = measure(|| {
                        assert!(LceIndex::within_bytes(&texts, bytes, sorter).is_some())
                    });
                    assert!(heap.bytes_max as usize <= bytes, "{bytes}: {heap:?}");
                }
            }
        }
    }
}
