//! Sorting in a spool, on the heap and in its file.

use lcs_input::Options;
use lcs_store::Spool;

#[test]
fn rows_come_back_sorted_on_both_sides_of_the_buffer_size() {
    let capacity = (256 << 10) / size_of::<[u64; 2]>();
    let mut rng = test_strings::Rng::new(1);
    for count in [0, 1, capacity, capacity + 1, 2 * capacity] {
        let mut rows: Vec<_> = (0..count).map(|_| [rng.bits() % 9, rng.bits()]).collect();
        let mut spool = Spool::new(&Options::new());
        rows.iter().for_each(|&row| spool.push(row).unwrap());
        rows.sort();
        let sorted = spool.finish_sorted::<[u64; 2]>().unwrap();
        assert!(sorted.items::<[u64; 2]>() == rows, "{count} rows");
    }
}
