//! Two short strings, for which starting a thread would take longer than the search.

use lcs_tradeoff::{Match, longest_common_substring};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

/// Within these lengths the search takes microseconds and little stack.
const SHORTER: usize = 255;
const LONGER: usize = 1024;

/// The starts and the length, which may be 0; or `None` unless both are short `str` or `bytes`.
#[pyfunction]
pub(crate) fn longest_if_short(
    a: &Bound<PyAny>,
    b: &Bound<PyAny>,
) -> Option<(usize, usize, usize)> {
    let are_short = || {
        let (a, b) = (a.len().ok()?, b.len().ok()?);
        (a.min(b) <= SHORTER && a.max(b) <= LONGER).then_some(())
    };
    let found = if let (Ok(a), Ok(b)) = (a.cast_exact::<PyString>(), b.cast_exact::<PyString>()) {
        are_short()?;
        let (a, b) = (a.to_str().ok()?, b.to_str().ok()?);
        let characters = |text: &str| text.chars().map(u32::from).collect::<Vec<_>>();
        match a.is_ascii() && b.is_ascii() {
            true => longest_common_substring(a.as_bytes(), b.as_bytes()),
            false => longest_common_substring(&characters(a), &characters(b)),
        }
    } else {
        let (a, b) = (a.cast_exact::<PyBytes>().ok()?, b.cast_exact::<PyBytes>().ok()?);
        are_short()?;
        longest_common_substring(a.as_bytes(), b.as_bytes())
    };
    let Match { a_start, b_start, len, .. } = found.unwrap_or_default();
    Some((a_start, b_start, len))
}
