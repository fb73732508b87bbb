//! The memory behind a `Mask` or an `Integers`.

use std::ffi::c_int;
use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyBytes;

use crate::arrow::{Buffer, Capsules, Export};
use crate::column::{Question, Source};
use crate::memory::{try_collect, try_grow};

pub enum Values {
    Flags(Vec<bool>),
    Integers(Arc<Vec<i64>>),
}

impl From<Vec<bool>> for Values {
    fn from(flags: Vec<bool>) -> Self {
        Self::Flags(flags)
    }
}

impl From<Vec<usize>> for Values {
    fn from(counts: Vec<usize>) -> Self {
        // This reuses the vector's memory.
        counts.into_iter().map(|count| count as i64).collect::<Vec<_>>().into()
    }
}

impl From<Vec<i64>> for Values {
    fn from(integers: Vec<i64>) -> Self {
        Self::Integers(integers.into())
    }
}

/// An answer for each row, as a read-only buffer: a byte for a flag, or eight for an integer.
#[pyclass(frozen, name = "_Results", module = "scout_search._native")]
pub struct Results {
    values: Values,
    /// Empty if no row is null. A null flag is false.
    nulls: Vec<bool>,
    /// Whether logic takes a null for an unknown, and not for false.
    #[pyo3(get)]
    has_unknowns: bool,
}

impl Results {
    /// The answers for the rows of `source`, as a `Mask` or an `Integers`.
    pub fn of<'py, Q: Question>(source: &Source<'py>, question: &Q) -> PyResult<Bound<'py, PyAny>>
    where
        Values: From<Vec<Q::Item>>,
    {
        static WRAP: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let ((answers, _), has_unknowns) = (source.search(question)?, source.has_unknowns);
        let results = Self { values: answers.items.into(), nulls: answers.nulls, has_unknowns };
        WRAP.import(source.py(), "scout_search._results", "wrap")?.call1((results,))
    }

    /// Sets each row of a new mask to the value and the nullness that `logic` gives for the same
    /// of this mask and of `other`.
    #[inline(always)]
    fn zip(&self, other: &Self, logic: impl Fn([bool; 4]) -> (bool, bool)) -> PyResult<Self> {
        let (Values::Flags(a), Values::Flags(b)) = (&self.values, &other.values) else {
            return Err(PyValueError::new_err("only masks can be combined"));
        };
        if a.len() != b.len() {
            let (a, b) = (a.len(), b.len());
            return Err(PyValueError::new_err(format!("one mask has {a} rows, and the other {b}")));
        }
        let (mut values, mut nulls, mut no_nulls) = (Vec::new(), Vec::new(), Vec::new());
        for flags in [&mut values, &mut nulls, &mut no_nulls] {
            try_grow(flags, a.len(), false)?;
        }
        let [a_nulls, b_nulls] = [self, other].map(|mask| {
            if mask.nulls.is_empty() || !mask.has_unknowns { &no_nulls } else { &mask.nulls }
        });
        let rows = a.iter().zip(a_nulls).zip(b.iter().zip(b_nulls));
        for ((value, null), ((&a, &a_null), (&b, &b_null))) in
            values.iter_mut().zip(&mut nulls).zip(rows)
        {
            (*value, *null) = logic([a, a_null, b, b_null]);
        }
        if nulls == no_nulls {
            nulls = Vec::new();
        }
        Ok(Self { values: values.into(), nulls, has_unknowns: true })
    }
}

#[pymethods]
impl Results {
    /// Copies `values`, which are laid out as the buffer is, and a byte for each row that is null.
    #[new]
    #[pyo3(signature = (are_flags, values, nulls, has_unknowns=true))]
    fn new(
        are_flags: bool,
        values: &[u8],
        nulls: Option<&[u8]>,
        has_unknowns: bool,
    ) -> PyResult<Self> {
        let rows = if are_flags { values.len() } else { values.len() / size_of::<i64>() };
        let nulls = match nulls.filter(|nulls| nulls.iter().any(|&null| null != 0)) {
            Some(nulls) => {
                try_collect((0..rows).map(|row| nulls.get(row).is_some_and(|&it| it != 0)))?
            }
            None => Vec::new(),
        };
        let values = if are_flags {
            try_collect((0..rows).map(|row| values[row] != 0 && nulls.get(row) != Some(&true)))?
                .into()
        } else {
            try_collect(values.as_chunks().0.iter().map(|&bytes| i64::from_ne_bytes(bytes)))?.into()
        };
        Ok(Self { values, nulls, has_unknowns })
    }

    #[getter]
    fn are_flags(&self) -> bool {
        matches!(self.values, Values::Flags(_))
    }

    /// A byte for each row, 1 if it is null. None if no row is.
    fn nulls<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyBytes>>> {
        let copy = |bytes: &mut [u8]| {
            bytes.iter_mut().zip(&self.nulls).for_each(|(byte, &null)| *byte = null.into());
            Ok(())
        };
        (!self.nulls.is_empty()).then(|| PyBytes::new_with(py, self.nulls.len(), copy)).transpose()
    }

    /// As in SQL, a row is unknown where the result depends on one.
    fn both(&self, other: &Self) -> PyResult<Self> {
        self.zip(other, |[a, a_null, b, b_null]| (a & b, (a | a_null) & (b | b_null) & !(a & b)))
    }

    fn either(&self, other: &Self) -> PyResult<Self> {
        self.zip(other, |[a, a_null, b, b_null]| (a | b, (a_null | b_null) & !(a | b)))
    }

    fn just_one(&self, other: &Self) -> PyResult<Self> {
        self.zip(other, |[a, a_null, b, b_null]| ((a ^ b) & !(a_null | b_null), a_null | b_null))
    }

    fn inverse(&self) -> PyResult<Self> {
        self.zip(self, |[value, null, ..]| (!value & !null, null))
    }

    fn export<'py>(&self, py: Python<'py>) -> PyResult<Capsules<'py>> {
        let export = match &self.values {
            Values::Flags(flags) => Export::new(c"b", flags.len(), [Buffer::bits(flags, true)?]),
            Values::Integers(all) => Export::new(c"l", all.len(), [Buffer::new(all.clone())]),
        };
        export.with_nulls(&self.nulls)?.into_capsules(py)
    }

    /// # Safety
    /// `view` is the caller's to fill, as the buffer protocol has it.
    unsafe fn __getbuffer__(
        this: Bound<'_, Self>,
        view: *mut ffi::Py_buffer,
        flags: c_int,
    ) -> PyResult<()> {
        let (start, len): (*const u8, _) = match &this.get().values {
            Values::Flags(flags) => (flags.as_ptr().cast(), flags.len()),
            Values::Integers(integers) => (integers.as_ptr().cast(), size_of_val(&integers[..])),
        };
        let (owner, start) = (this.as_ptr(), start.cast_mut().cast());
        // SAFETY: the view holds a reference to `this`, whose values never change or move. It is
        // marked read-only, so a request to write fails.
        match unsafe { ffi::PyBuffer_FillInfo(view, owner, start, len as isize, 1, flags) } {
            0 => Ok(()),
            _ => Err(PyErr::fetch(this.py())),
        }
    }
}
