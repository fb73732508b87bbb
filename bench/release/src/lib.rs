//! The released `scout-search`, and the searches that the `release` suite races.

use scout_search_release::{self as library, Backend, Finder, Unit};
pub use scout_search_release::{Match, MultiFinder, multi};

/// Defines each search as a one-shot function, and as a finder that is prebuilt for AVX2.
macro_rules! searches {
    ($($module:ident: $unit:ty, $one_shot:expr, $build:expr, $search:expr;)*) => {$(
        pub mod $module {
            use super::*;

            #[inline]
            pub fn one_shot(haystack: &[$unit], needle: &[$unit]) -> Option<usize> {
                $one_shot(haystack, needle).into()
            }

            /// `None` if the processor has no AVX2.
            #[inline]
            pub fn build(needle: &[$unit]) -> Option<Finder<'_, $unit>> {
                $build(needle).with_backend(Backend::Avx2).ok()
            }

            #[inline]
            pub fn prebuilt(finder: &Finder<$unit>, haystack: &[$unit]) -> Option<usize> {
                $search(finder, haystack).into()
            }
        }
    )*};
}

fn caseless_finder<T: Unit>(needle: &[T]) -> Finder<'_, T> {
    Finder::new(needle).ignore_ascii_case()
}

searches! {
    find: u8, library::find, Finder::new, Finder::find;
    rfind: u8, library::rfind, Finder::new, Finder::rfind;
    count: u8, library::count, Finder::new, Finder::count;
    caseless: u8, |text, needle| caseless_finder(needle).find(text), caseless_finder, Finder::find;
    wide: u16, library::find, Finder::new, Finder::find;
}
