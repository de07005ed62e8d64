//! Documents in memory. The Python package's tests search them in every form.

use lcs_input::{ErrorKind, Items, Options, Source};

fn load(items: Items, data: &'static [u8], ends: &[usize]) -> Result<Vec<Vec<u8>>, ErrorKind> {
    let catalog = Options::new().list([vec![Source::lent("x", items, data, ends)]]);
    let corpus = catalog.and_then(|catalog| catalog.load()).map_err(|error| error.kind())?;
    Ok(corpus.last().contents().map(<[u8]>::to_vec).collect())
}

#[test]
fn nothing_is_detected_or_converted() {
    let documents = load(Items::Utf8, b">a\r\nACGT", &[4, 4, 8]).unwrap();
    assert_eq!(documents, [&b">a\r\n"[..], b"", b"ACGT"]);
}

#[test]
fn ends_and_widths_that_do_not_fit_are_errors() {
    let cases: [(_, &[usize]); 6] = [
        (Items::Bytes, &[3, 2, 4]),
        (Items::Bytes, &[3]),
        (Items::Utf8, &[1, 4]),
        (Items::Signed(2), &[4]),
        (Items::Signed(0), &[4]),
        (Items::Unsigned(8), &[usize::MAX]),
    ];
    for (items, ends) in cases {
        assert_eq!(load(items, "éé".as_bytes(), ends), Err(ErrorKind::Malformed), "{items:?}");
    }
}
