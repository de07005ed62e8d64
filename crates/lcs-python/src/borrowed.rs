//! The bytes of a Python buffer, without a copy.
#![allow(unsafe_code)]

use pyo3::exceptions::PyTypeError;
use pyo3::ffi::PyObject;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyMemoryView;
use std::ffi::{c_int, c_void};
use std::{mem, ptr, slice};

/// Python's `Py_buffer`, whose layout has been fixed since 3.3.
#[repr(C)]
struct View {
    start: *const u8,
    owner: *mut PyObject,
    len: isize,
    item_size: isize,
    flags: [c_int; 2],
    pointers: [*mut c_void; 5],
}

type Get = unsafe extern "C" fn(*mut PyObject, *mut View, c_int) -> c_int;
type Release = unsafe extern "C" fn(*mut View);

/// Every CPython has these two, but the stable ABI lists them only from 3.11 on.
fn functions(py: Python) -> PyResult<(Get, Release)> {
    static FUNCTIONS: PyOnceLock<(Get, Release)> = PyOnceLock::new();
    let address = |name| -> PyResult<*const ()> {
        let ctypes = py.import("ctypes")?;
        let function = ctypes.getattr("pythonapi")?.getattr(name)?;
        let pointer = ctypes.call_method1("cast", (function, ctypes.getattr("c_void_p")?))?;
        pointer.getattr("value")?.extract().map(ptr::with_exposed_provenance)
    };
    let find = || {
        let (get, release) = (address("PyObject_GetBuffer")?, address("PyBuffer_Release")?);
        // SAFETY: these are the signatures that Python documents for the two functions.
        Ok(unsafe {
            (mem::transmute::<*const (), Get>(get), mem::transmute::<*const (), Release>(release))
        })
    };
    FUNCTIONS.get_or_try_init(py, find).copied()
}

/// Keeps its object from being freed or resized.
pub(crate) struct Borrowed {
    _view: Py<PyMemoryView>,
    address: usize,
    len: usize,
}

impl Borrowed {
    pub(crate) fn new(object: &Bound<PyAny>) -> PyResult<Self> {
        const CONTIGUOUS_BYTES: c_int = 0;
        let (py, view) = (object.py(), PyMemoryView::from(object)?);
        let (get, release) = functions(py)?;
        // SAFETY: zeros are a valid `View`, the GIL is held, and only a filled view is released.
        let (start, len) = unsafe {
            let mut raw: View = mem::zeroed();
            if get(view.as_ptr(), &mut raw, CONTIGUOUS_BYTES) != 0 {
                return Err(PyErr::take(py).unwrap_or_else(|| PyTypeError::new_err("not a buffer")));
            }
            let found = (raw.start, raw.len as usize);
            release(&mut raw);
            found
        };
        Ok(Self { _view: view.unbind(), address: start.expose_provenance(), len })
    }
}

impl AsRef<[u8]> for Borrowed {
    fn as_ref(&self) -> &[u8] {
        if self.len == 0 {
            return &[];
        }
        // SAFETY: nobody else has our memoryview, so the memory stays where it is. That no other thread
        // writes to it during a search is a documented condition, as for a mapped file.
        unsafe { slice::from_raw_parts(ptr::with_exposed_provenance(self.address), self.len) }
    }
}
