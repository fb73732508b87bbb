//! The options that ignore case. Each name means what it does in the library and the command.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Case {
    Exact,
    IgnoreAscii,
    IgnoreUnicode,
}

impl Case {
    #[inline(always)]
    pub fn new(ignore_case: bool, ignore_ascii_case: bool) -> PyResult<Self> {
        match (ignore_case, ignore_ascii_case) {
            (false, false) => Ok(Self::Exact),
            (false, true) => Ok(Self::IgnoreAscii),
            (true, false) => Ok(Self::IgnoreUnicode),
            (true, true) => {
                Err(PyValueError::new_err("pass ignore_case or ignore_ascii_case, not both"))
            }
        }
    }

    /// The keyword that was passed as true, if any.
    pub fn keyword(self) -> Option<&'static str> {
        match self {
            Self::Exact => None,
            Self::IgnoreAscii => Some("ignore_ascii_case"),
            Self::IgnoreUnicode => Some("ignore_case"),
        }
    }

    /// Bytes have no characters to fold.
    #[inline(always)]
    pub fn check_for_bytes(self) -> PyResult<()> {
        if self == Self::IgnoreUnicode {
            return Err(PyTypeError::new_err(
                "ignore_case needs a str needle; for bytes, pass ignore_ascii_case",
            ));
        }
        Ok(())
    }
}
