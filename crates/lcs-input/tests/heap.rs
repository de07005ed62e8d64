//! The heap stays small whatever the input. This file has one test, as the count is global.

use std::fs;

use lcs_input::{Format, Options, Strands};
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

#[test]
fn loading_takes_a_few_mib_and_keeps_under_two() {
    let records = || (0..1_000_000).map(|index| format!(">r{index}\nACGT\n")).collect::<String>();
    let both = Options::new().strands(Strands::Both);
    let text = Options::new().format(Format::Text).ignore_case(true);
    let cases = [
        (&both, records(), 4_000_000, 1_000_000),
        (&both, format!(">{0} {0}\nACGT\n", "h".repeat(10_000_000)), 4, 1),
        (&both, format!(">one line\n{}", "ACGT".repeat(5_000_000)), 20_000_000, 1),
        (&text, "\r\n".repeat(5_000_000), 5_000_000, 0),
        (&text, ('\u{80}'..=char::MAX).collect(), 1_111_936, 0),
        (&Options::new().format(Format::U16).separator(0), "\0".repeat(4_000_000), 2_000_000, 0),
    ];
    let file = tempfile::NamedTempFile::new().unwrap();
    for (options, content, len, record_count) in &cases {
        fs::write(&file, content).unwrap();
        let before = HEAP.current_usage();
        HEAP.reset_peak_usage();
        let pair = Options::clone(options).threads(2).open(&file, &file).unwrap();
        let (peak, kept) = (HEAP.peak_usage() - before, HEAP.current_usage() - before);
        assert!(peak < 4 << 20 && kept < 2 << 20, "length {len}: peak {peak}, kept {kept}");
        assert_eq!((pair.b().len(), pair.b().records().count()), (*len, *record_count));
    }
}
