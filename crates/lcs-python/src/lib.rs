//! The module `lcs_tradeoff._native`. It converts values and waits; `lcs-jobs` does the work.
//! `python/lcs_tradeoff/_native.pyi` has its Python types.

mod answer;
mod borrowed;
mod details;
mod numbering;
mod reading;
mod settings;
mod short;
mod sources;
mod waiting;

use answer::{Answer, Ask};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use settings::Settings;
use sources::{Input, sources};
use std::ffi::OsString;
use waiting::{keyword, wait_for};

/// The columns, and the lengths and both fractions of the documents, each as the bytes of an array;
/// whether stretches are masked; the details; and the warnings.
type Returned<'py> =
    (Vec<Bound<'py, PyBytes>>, [Bound<'py, PyBytes>; 3], bool, Bound<'py, PyDict>, Vec<String>);

#[pyfunction]
fn search<'py>(
    question: Ask,
    sides: Vec<Vec<Input>>,
    keywords: &Bound<'py, PyDict>,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<Returned<'py>> {
    let (py, sides, settings) = (keywords.py(), sources(sides)?, Settings::new(keywords)?);
    let answer = wait_for(py, progress, move |watch| {
        answer::ask(question, watch.job(&settings), &settings, sides).map(Box::new)
    })?;
    returned(py, answer)
}

/// Apart from `search`, whose frame lies below the deepest calls on the caller's stack.
fn returned(py: Python<'_>, answer: Box<Answer>) -> PyResult<Returned<'_>> {
    let Answer { columns, lengths, covered, searched, masks, details, notes, .. } = *answer;
    let columns = columns.into_iter().map(|column| array(py, &column)).collect::<PyResult<_>>()?;
    let fractions =
        covered.iter().zip(&lengths).map(|(&covered, &len)| covered as f64 / len.max(1) as f64);
    let judged = searched.iter().map(|&[len, covered]| covered as f64 / len.max(1) as f64);
    let documents = [
        array(py, &lengths)?,
        array(py, &Vec::from_iter(fractions))?,
        array(py, &Vec::from_iter(judged))?,
    ];
    let warnings = notes.iter().filter(|note| note.is_warning()).map(|note| note.worded(keyword));
    Ok((columns, documents, masks, details.columns(py)?, warnings.collect()))
}

fn array<'py>(py: Python<'py>, numbers: &[impl bytemuck::Pod]) -> PyResult<Bound<'py, PyBytes>> {
    let bytes = bytemuck::cast_slice(numbers);
    PyBytes::new_with(py, bytes.len(), |copy| {
        copy.copy_from_slice(bytes);
        Ok(())
    })
}

/// Runs the command, which takes over the process's signals.
#[pyfunction]
fn main(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| lcs_cli::main(&words))
}

#[pymodule(name = "_native")]
fn native(module: &Bound<PyModule>) -> PyResult<()> {
    lcs_cli::quiet_caught_panics();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Ask>()?;
    module.add_function(wrap_pyfunction!(search, module)?)?;
    module.add_function(wrap_pyfunction!(short::longest_if_short, module)?)?;
    module.add_function(wrap_pyfunction!(reading::read, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)
}
