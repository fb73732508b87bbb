//! The released `scout-search`, behind functions that are neither generic nor inlined.
//!
//! Its kernels are compiled into whichever crate calls them, which is slow. Here that happens once,
//! and a search costs the benchmark one call, as it does with the current library.

use scout_search_release::{self as library, Backend, Finder, Unit};

/// Defines each search as a one-shot function, and as a finder that is prebuilt for AVX2.
macro_rules! searches {
    ($($module:ident: $unit:ty, $one_shot:expr, $build:expr, $search:expr;)*) => {$(
        pub mod $module {
            use super::*;

            #[inline(never)]
            pub fn one_shot(haystack: &[$unit], needle: &[$unit]) -> Option<usize> {
                $one_shot(haystack, needle).into()
            }

            /// `None` if the processor has no AVX2.
            #[inline(never)]
            pub fn build(needle: &[$unit]) -> Option<Finder<'_, $unit>> {
                $build(needle).with_backend(Backend::Avx2).ok()
            }

            #[inline(never)]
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
