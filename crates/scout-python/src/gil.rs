//! When other Python threads may run during a search.

use pyo3::marker::Ungil;
use pyo3::prelude::*;

/// Taking the GIL back from a busy thread takes milliseconds, so short searches keep it.
pub const LARGE_BYTES: usize = 1 << 20;
/// How far a large haystack is searched for an early match before the GIL is given up.
pub const GLANCE_UNITS: usize = 16 << 10;

/// Runs `search`, without the GIL if it reads many `bytes`. Those must be read-only.
pub fn release_if_large<R: Ungil>(
    py: Python<'_>,
    bytes: usize,
    search: impl Ungil + FnOnce() -> R,
) -> R {
    if bytes >= LARGE_BYTES { py.detach(search) } else { search() }
}
