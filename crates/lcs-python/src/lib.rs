//! The module `lcs_tradeoff._native`. It converts values and waits; `lcs_cli::host` does the work.
//! `python/lcs_tradeoff/_native.pyi` has its Python types.

mod borrowed;
mod reading;
mod settings;
mod short;
mod sources;
mod waiting;

use lcs_cli::host::{self, Call};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use settings::Settings;
use sources::{Input, sources};
use std::ffi::OsString;
use std::sync::Arc;
use waiting::wait_for;

#[pyfunction]
fn flags(py: Python) -> PyResult<Vec<(String, bool)>> {
    wait_for(py, None, |_| Ok(host::Settings::flags()))
}

/// The columns, the lengths and the fractions, each as the bytes of an array; and the warnings.
type Answer<'py> =
    (Vec<Bound<'py, PyBytes>>, Bound<'py, PyBytes>, Bound<'py, PyBytes>, Vec<String>);

#[pyfunction]
fn search<'py>(
    py: Python<'py>,
    question: &str,
    sides: Vec<Vec<Input>>,
    settings: &Settings,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<Answer<'py>> {
    let run: fn(&Call, _) -> _ = match question {
        "longest" => |call, sides| call.longest(sides),
        "matches" => |call, sides| call.matches(sides),
        "top" => |call, sides| call.top(sides),
        "repeat" => |call, sides| call.repeat(sides),
        "common to files" => |call, sides| call.common(sides, false),
        "common to documents" => |call, sides| call.common(sides, true),
        "stretches" => |call, sides| call.stretches(sides),
        "tasks" => |call, sides| call.tasks(sides),
        _ => return Err(PyValueError::new_err("unknown question")),
    };
    let (sides, settings) = (sources(sides)?, Arc::clone(&settings.0));
    let answer = wait_for(py, progress, move |watch| run(&Call::new(&settings, watch), sides))?;
    let columns =
        answer.columns.into_iter().map(|column| array(py, &column)).collect::<PyResult<_>>()?;
    Ok((columns, array(py, &answer.lengths)?, array(py, &answer.fractions)?, answer.warnings))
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
    host::quiet_caught_panics();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Settings>()?;
    module.add_function(wrap_pyfunction!(flags, module)?)?;
    module.add_function(wrap_pyfunction!(search, module)?)?;
    module.add_function(wrap_pyfunction!(short::longest_if_short, module)?)?;
    module.add_function(wrap_pyfunction!(reading::read, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)
}
