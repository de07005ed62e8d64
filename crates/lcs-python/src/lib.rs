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
mod stretches;
mod waiting;

use answer::{Answer, Ask, Table};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use settings::Settings;
use sources::{Input, sources};
use std::ffi::OsString;
use stretches::Scores;
use waiting::{keyword, wait_for};

/// Some columns, each as the bytes of an array, and their details.
type Columns<'py> = (Vec<Bound<'py, PyBytes>>, Bound<'py, PyDict>);

/// The rows and the longest passages; the lengths and both fractions of the documents, as the bytes of
/// arrays; whether stretches are masked; the report; and the warnings.
type Returned<'py> = ([Columns<'py>; 2], [Bound<'py, PyBytes>; 3], bool, String, Vec<String>);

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
    let Answer {
        table,
        scores: Scores { lengths, fractions, judged, masks, longest, page },
        notes,
    } = *answer;
    let converted = |Table { columns, details }| {
        let columns =
            columns.into_iter().map(|column| array(py, &column)).collect::<PyResult<_>>()?;
        Ok::<_, PyErr>((columns, details.columns(py)?))
    };
    let documents = [array(py, &lengths)?, array(py, &fractions)?, array(py, &judged)?];
    let warnings = notes.iter().filter(|note| note.is_warning()).map(|note| note.worded(keyword));
    Ok(([converted(table)?, converted(longest)?], documents, masks, page, warnings.collect()))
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
