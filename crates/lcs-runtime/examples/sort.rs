//! Sorts more records than one thread's working space holds.

use lcs_runtime::spill::ListSorter;
use lcs_runtime::{Cancel, Runtime, mix};

fn main() {
    const RECORDS: usize = 50_000;
    let runtime = Runtime::new(1 << 20, 1, RECORDS, Cancel(None));
    let mut least = None;
    let result = runtime.with_memory(usize::MAX, RECORDS, None, &mut |memory| {
        let store = memory.store_for(RECORDS);
        let mut sorter = ListSorter::new(&store, memory.working);
        (1..=RECORDS as u64).for_each(|number| sorter.push([mix(number, 0)]));
        sorter.drain(&mut |records| least = least.or(records.first().copied()));
        store.result()
    });
    println!("{result:?}: the least hash is {least:?}, found in {} bytes", runtime.peak_bytes());
}
