//! The memory behind a `Mask` or an `Integers`, which `scout_search._results` dresses.

use std::ffi::c_int;
use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyBytes;

use super::{Answer, Answers};
use crate::arrow::{self, Capsules};
use crate::memory::{NoMemory, try_grow};

pub enum Values {
    Flags(Vec<bool>),
    Integers(Vec<i64>),
}

impl Values {
    pub fn len(&self) -> usize {
        match self {
            Self::Flags(flags) => flags.len(),
            Self::Integers(integers) => integers.len(),
        }
    }
}

impl From<Vec<bool>> for Values {
    fn from(flags: Vec<bool>) -> Self {
        Self::Flags(flags)
    }
}

impl From<Vec<i64>> for Values {
    fn from(integers: Vec<i64>) -> Self {
        Self::Integers(integers)
    }
}

/// An answer for each row, as a read-only buffer: a byte for a flag, or eight for an integer.
#[pyclass(frozen, name = "_Results", module = "scout_search._native")]
pub struct Results {
    values: Arc<Values>,
    /// Empty if no row is null. A null flag is false.
    nulls: Vec<bool>,
}

impl Results {
    /// A `Mask` or an `Integers`.
    pub fn wrap<A: Answer>(py: Python<'_>, answers: Answers<A>) -> PyResult<Bound<'_, PyAny>>
    where
        Values: From<Vec<A>>,
    {
        static WRAP: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        WRAP.import(py, "scout_search._results", "wrap")?.call1((Self::from_answers(answers)?,))
    }

    fn from_answers<A: Answer>(answers: Answers<A>) -> Result<Self, NoMemory>
    where
        Values: From<Vec<A>>,
    {
        let (values, nulls) = answers.into_parts()?;
        Ok(Self { values: Arc::new(values.into()), nulls })
    }

    /// Sets each row of a new mask to the value and the nullness that `logic` gives for the same
    /// of this mask and of `other`.
    #[inline(always)]
    fn zip(&self, other: &Self, logic: impl Fn([bool; 4]) -> (bool, bool)) -> PyResult<Self> {
        let (Values::Flags(a), Values::Flags(b)) = (&*self.values, &*other.values) else {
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
        let [a_nulls, b_nulls] = [&self.nulls, &other.nulls]
            .map(|nulls| if nulls.is_empty() { &no_nulls } else { nulls });
        let rows = a.iter().zip(a_nulls).zip(b.iter().zip(b_nulls));
        for ((value, null), ((&a, &a_null), (&b, &b_null))) in
            values.iter_mut().zip(&mut nulls).zip(rows)
        {
            (*value, *null) = logic([a, a_null, b, b_null]);
        }
        if nulls == no_nulls {
            nulls = Vec::new();
        }
        Ok(Self { values: Arc::new(values.into()), nulls })
    }
}

#[pymethods]
impl Results {
    /// Copies `values`, which are laid out as the buffer is, and a byte for each row that is null.
    #[new]
    fn new(are_flags: bool, values: &[u8], nulls: Option<&[u8]>) -> PyResult<Self> {
        fn read<A: Answer>(
            values: impl ExactSizeIterator<Item = A>,
            nulls: Option<&[u8]>,
        ) -> Result<(Vec<A>, Vec<bool>), NoMemory> {
            let (mut copy, mut flags) = (Vec::new(), Vec::new());
            copy.try_reserve_exact(values.len())?;
            copy.extend(values);
            if let Some(nulls) = nulls.filter(|nulls| nulls.iter().any(|&null| null != 0)) {
                try_grow(&mut flags, copy.len(), false)?;
                flags.iter_mut().zip(nulls).for_each(|(flag, &null)| *flag = null != 0);
            }
            Ok((copy, flags))
        }
        let (values, nulls) = if are_flags {
            let (mut flags, nulls) = read(values.iter().map(|&byte| byte != 0), nulls)?;
            flags.iter_mut().zip(&nulls).for_each(|(flag, &null)| *flag &= !null);
            (flags.into(), nulls)
        } else {
            let integers = values.as_chunks().0.iter().map(|&bytes| i64::from_ne_bytes(bytes));
            read(integers, nulls).map(|(integers, nulls)| (integers.into(), nulls))?
        };
        Ok(Self { values: Arc::new(values), nulls })
    }

    #[getter]
    fn are_flags(&self) -> bool {
        matches!(*self.values, Values::Flags(_))
    }

    /// A byte for each row, 1 if it is null. None if no row is.
    fn nulls<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyBytes>>> {
        let copy = |bytes: &mut [u8]| {
            bytes.iter_mut().zip(&self.nulls).for_each(|(byte, &null)| *byte = null.into());
            Ok(())
        };
        (!self.nulls.is_empty()).then(|| PyBytes::new_with(py, self.nulls.len(), copy)).transpose()
    }

    /// A null is an unknown, as in SQL: a row is null where the result depends on one.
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
        arrow::export(py, self.values.clone(), &self.nulls)
    }

    /// # Safety
    /// `view` is the caller's to fill, as the buffer protocol has it.
    unsafe fn __getbuffer__(
        this: Bound<'_, Self>,
        view: *mut ffi::Py_buffer,
        flags: c_int,
    ) -> PyResult<()> {
        let (start, len): (*const u8, _) = match &*this.get().values {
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
