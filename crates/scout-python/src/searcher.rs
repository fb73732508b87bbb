//! The library's searches behind one trait, and a needle brought to the haystack's width for them.

use std::sync::OnceLock;

use scout_search::{CodePointFinder, Finder, Unit};

use crate::case::Case;
use crate::units::Units;

pub trait Searcher<T: Unit>: Sync {
    fn find(&self, haystack: &[T]) -> Option<usize>;
    fn rfind(&self, haystack: &[T]) -> Option<usize>;
    fn count(&self, haystack: &[T]) -> usize;
    fn find_iter(&self, haystack: &[T]) -> impl Iterator<Item = usize>;
    fn find_overlapping_iter(&self, haystack: &[T]) -> impl Iterator<Item = usize>;
}

/// Implements [`Searcher`] by the library's calls of the same names, as `$call!` spells them.
macro_rules! searcher {
    ($searcher:ty, $call:ident) => {
        impl<T: Width> Searcher<T> for $searcher {
            #[inline(always)]
            fn find(&self, haystack: &[T]) -> Option<usize> {
                $call!(find, self, haystack)
            }
            #[inline(always)]
            fn rfind(&self, haystack: &[T]) -> Option<usize> {
                $call!(rfind, self, haystack)
            }
            #[inline(always)]
            fn count(&self, haystack: &[T]) -> usize {
                $call!(count, self, haystack)
            }
            fn find_iter(&self, haystack: &[T]) -> impl Iterator<Item = usize> {
                $call!(find_iter, self, haystack)
            }
            fn find_overlapping_iter(&self, haystack: &[T]) -> impl Iterator<Item = usize> {
                $call!(find_overlapping_iter, self, haystack)
            }
        }
    };
}
macro_rules! function {
    ($name:ident, $needle:ident, $haystack:ident) => {
        scout_search::$name($haystack, $needle)
    };
}
macro_rules! method {
    ($name:ident, $finder:ident, $haystack:ident) => {
        Self::$name($finder, $haystack)
    };
}

searcher!(&[T], function);
searcher!(Finder<'_, T>, method);
searcher!(CodePointFinder<T>, method);

/// The type of a unit, for each variant of [`Units`].
pub trait Width: Unit + Default + Into<u32> + TryFrom<u32> {
    /// The units, if they have this width.
    fn of(units: Units<'_>) -> Option<&[Self]>;
    fn slot(finders: &Finders) -> &OnceLock<Prepared<Self>>;
}

macro_rules! width {
    ($unit:ty, $variant:ident, $slot:ident) => {
        impl Width for $unit {
            #[inline(always)]
            fn of(units: Units<'_>) -> Option<&[Self]> {
                if let Units::$variant(units) = units { Some(units) } else { None }
            }
            #[inline(always)]
            fn slot(finders: &Finders) -> &OnceLock<Prepared<Self>> {
                &finders.$slot
            }
        }
    };
}

width!(u8, Ucs1, one_byte);
width!(u16, Ucs2, two_bytes);
width!(u32, Ucs4, four_bytes);

const SHORT_NEEDLE: usize = 16;

/// Room for a needle that changes width. A short one needs no allocation.
#[derive(Default)]
pub struct Scratch<T> {
    short: [T; SHORT_NEEDLE],
    long: Vec<T>,
}

/// `needle` at width `T`. `None` if a unit is too large for it, so that nothing can match.
#[inline(always)]
pub fn at_width<'a, T: Width>(needle: Units<'a>, scratch: &'a mut Scratch<T>) -> Option<&'a [T]> {
    if let Some(units) = T::of(needle) {
        return Some(units);
    }
    match needle {
        Units::Ucs1(units) => convert(units, scratch),
        Units::Ucs2(units) => convert(units, scratch),
        Units::Ucs4(units) => convert(units, scratch),
    }
}

#[inline(always)]
fn convert<'a, N: Width, T: Width>(needle: &[N], scratch: &'a mut Scratch<T>) -> Option<&'a [T]> {
    let units = match needle.len() {
        len @ ..=SHORT_NEEDLE => &mut scratch.short[..len],
        len => {
            scratch.long.resize(len, T::default());
            &mut scratch.long[..]
        }
    };
    for (converted, &unit) in units.iter_mut().zip(needle) {
        *converted = T::try_from(unit.into()).ok()?;
    }
    Some(units)
}

/// A needle prepared for haystacks of one width.
pub enum Prepared<T: Width> {
    TooWide,
    Units(Finder<'static, T>),
    Folded(CodePointFinder<T>),
}

impl<T: Width> Prepared<T> {
    pub fn new(needle: Units, case: Case) -> Self {
        if case == Case::IgnoreUnicode {
            return Self::Folded(match needle {
                Units::Ucs1(units) => CodePointFinder::new(units),
                Units::Ucs2(units) => CodePointFinder::new(units),
                Units::Ucs4(units) => CodePointFinder::new(units),
            });
        }
        match at_width(needle, &mut Scratch::default()).map(|units| Finder::new(units).into_owned())
        {
            None => Self::TooWide,
            Some(finder) if case == Case::Exact => Self::Units(finder),
            Some(finder) => Self::Units(finder.ignore_ascii_case()),
        }
    }
}

/// One needle, prepared for each width when a haystack first has it.
#[derive(Default)]
pub struct Finders {
    one_byte: OnceLock<Prepared<u8>>,
    two_bytes: OnceLock<Prepared<u16>>,
    four_bytes: OnceLock<Prepared<u32>>,
}
