//! A call whose arguments are all read: which searcher answers it, and whether the GIL is released.

use pyo3::Python;

use crate::bounds::Bounds;
use crate::case::Case;
use crate::gil::LARGE_BYTES;
use crate::memory::{NoMemory, ensure_room};
use crate::query::Query;
use crate::searcher::{Finders, Prepared, Scratch, Searcher, Width, at_width};
use crate::units::Units;

/// The memory for a shorter needle is not worth checking.
const HUGE_NEEDLE: usize = 4096;
/// The most memory that ignoring Unicode case takes for each unit of a needle: its folded copy, a
/// folded piece of twice its length, and that piece's matches.
const FOLDED_BYTES_PER_UNIT: usize = 32;

pub struct Search<'a, Q> {
    pub py: Python<'a>,
    pub query: Q,
    pub bounds: Bounds,
    pub needle: Units<'a>,
    pub case: Case,
    pub finders: Option<&'a Finders>,
    /// Whether the haystack is read-only, so that other threads may run.
    pub may_release: bool,
}

impl<Q: Query> Search<'_, Q> {
    #[inline(never)]
    pub fn run<T: Width>(&self, haystack: &[T]) -> Result<Q::Answer, NoMemory> {
        let Some(range) = self.bounds.within(haystack.len()) else { return Ok(Default::default()) };
        let (base, part) = (range.start, &haystack[range]);
        // Preparing a needle can take several times its memory.
        if part.len() < self.needle.len() {
            return Ok(Default::default());
        }
        if self.needle.len() >= HUGE_NEEDLE {
            self.ensure_room::<T>()?;
        }
        let prepare = || Prepared::new(self.needle, self.case);
        Ok(match self.finders {
            Some(finders) => self.with_prepared(T::slot(finders).get_or_init(prepare), part, base),
            None if self.case != Case::Exact => self.with_prepared(&prepare(), part, base),
            None => match at_width(self.needle, &mut Scratch::default()) {
                Some(needle) => self.with(&needle, part, base),
                None => Default::default(),
            },
        })
    }

    /// Checks that the needle's copies fit, and the folded pieces of a haystack.
    #[cold]
    fn ensure_room<T: Width>(&self) -> Result<(), NoMemory> {
        let is_prepared = self.finders.is_some_and(|finders| T::slot(finders).get().is_some());
        let is_owned = self.finders.is_some() || self.case != Case::Exact;
        let copies = usize::from(T::of(self.needle).is_none()) + usize::from(is_owned);
        let bytes_per_unit = match self.case {
            Case::IgnoreUnicode => FOLDED_BYTES_PER_UNIT,
            _ if is_prepared => 0,
            _ => copies * size_of::<T>(),
        };
        ensure_room(self.needle.len(), bytes_per_unit)
    }

    #[inline(never)]
    fn with_prepared<T: Width>(&self, needle: &Prepared<T>, part: &[T], base: usize) -> Q::Answer {
        match needle {
            Prepared::TooWide => Default::default(),
            Prepared::Units(finder) => self.with(finder, part, base),
            Prepared::Folded(finder) => self.with(finder, part, base),
        }
    }

    #[inline(always)]
    fn with<T: Width>(&self, searcher: &impl Searcher<T>, part: &[T], base: usize) -> Q::Answer {
        let query = self.query;
        if !self.may_release || size_of_val(part) < LARGE_BYTES {
            return query.ask(searcher, part, base);
        }
        let unattached = || self.py.detach(|| query.ask(searcher, part, base));
        query.glance(searcher, part, base).unwrap_or_else(unattached)
    }
}
