//! `scout_search._native`, the extension module behind the Python package.
#![cfg(feature = "extension")]

mod allocator;
mod arrow;
mod blocks;
mod bounds;
mod buffer;
mod call;
mod case;
mod column;
mod constructor;
mod finder;
mod functions;
mod gil;
mod matches;
mod memory;
mod multi;
mod needle;
mod objects;
mod one_needle;
mod prefetch;
mod query;
mod questions;
mod results;
mod search;
mod searcher;
mod signals;
mod texts;
mod units;
mod utf8;

// The GIL is what keeps Python code from writing to a buffer while it is searched.
#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::blocks::BlockSearcher;
    #[pymodule_export]
    use crate::finder::Finder;
    #[pymodule_export]
    use crate::functions::{contains, count, find, find_all, index, rfind, rindex};
    #[pymodule_export]
    use crate::multi::{MultiFinder, Replacer};
    #[pymodule_export]
    use crate::results::{Lists, Results};

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
