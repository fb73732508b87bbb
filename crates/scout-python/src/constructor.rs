//! The call that made a finder, for its pickle and its `repr`.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple, PyType};

/// A pickle's call of `class(argument, **options)`. Unlike `__getnewargs_ex__`, it works with every
/// protocol. Stored pickles hold this call, so the classes' names and arguments must stay.
pub fn reduce<'py>(
    class: Bound<'py, PyType>,
    argument: &Bound<'py, PyAny>,
    options: &Bound<'py, PyDict>,
) -> PyResult<Bound<'py, PyTuple>> {
    let py = class.py();
    let construct = py.import("copyreg")?.getattr("__newobj_ex__")?;
    (construct, (class, (argument,), options)).into_pyobject(py)
}

/// `opening` as `str.format` fills it with `argument`, then the options and a closing bracket.
///
/// Python does the formatting, since it raises `MemoryError` where a needle is too long to print.
pub fn repr<'py>(
    opening: &str,
    argument: &Bound<'py, PyAny>,
    options: &Bound<'py, PyDict>,
) -> PyResult<Bound<'py, PyAny>> {
    let keywords: String = options.keys().iter().map(|it| format!(", {it}={{{it}!r}}")).collect();
    let template = PyString::new(argument.py(), &format!("{opening}{keywords})"));
    template.call_method("format", (argument,), Some(options))
}
