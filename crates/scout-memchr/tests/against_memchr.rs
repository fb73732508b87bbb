//! Every function and iterator against the real memchr. Each check is written once and compiled
//! against both crates, so it shows too that their signatures and traits agree.

use std::fmt::Debug;
use std::iter::{FusedIterator, Rev};
use std::panic::{RefUnwindSafe, UnwindSafe};

use fastrand::Rng;

/// Asserts that `$body` gives the same with `$library` as either crate.
macro_rules! assert_same {
    ($case:expr, |$library:ident| $body:expr) => {{
        let ours = {
            use memchr as $library;
            $body
        };
        let theirs = {
            use real as $library;
            $body
        };
        assert_eq!(ours, theirs, "{} in {:?}", stringify!($body), $case);
    }};
}

#[derive(Debug)]
struct Case {
    seed: u64,
    haystack: Vec<u8>,
    needle: Vec<u8>,
    bytes: [u8; 3],
}

/// Lengths of every magnitude, with dense and sparse matches.
fn cases() -> impl Iterator<Item = Case> {
    (0..3000).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let (lowest, spread) = (rng.u8(..), *rng.choice(&[0, 1, 3, 25, 255]).unwrap());
        let (longest, longest_needle) = (1 << rng.usize(..16), 1 << rng.usize(..8));
        let (len, needle_len) = (rng.usize(..=longest), rng.usize(..=longest_needle));
        let mut draw =
            |len| -> Vec<u8> { (0..len).map(|_| lowest.wrapping_add(rng.u8(..=spread))).collect() };
        let (haystack, mut needle, bytes) = (draw(len), draw(needle_len), draw(3));
        if needle_len <= len && rng.bool() {
            needle.copy_from_slice(&haystack[rng.usize(..=len - needle_len)..][..needle_len]);
        }
        Case { seed, haystack, needle, bytes: bytes.try_into().unwrap() }
    })
}

/// All offsets, and a count of those after the first few. Each must lie within the size's hint.
fn forwards(mut offsets: impl Iterator<Item = usize> + Clone) -> (Vec<usize>, usize) {
    let (all, (least, most)): (Vec<_>, _) = (offsets.clone().collect(), offsets.size_hint());
    assert!((least..=most.unwrap_or(usize::MAX)).contains(&all.len()));
    offsets.nth(all.len() % 4);
    (all, offsets.count())
}

/// Each answer when the two ends are asked in a seeded order, until well after they meet.
fn both_ways<I>(case: &Case, mut offsets: I) -> (Vec<Option<usize>>, (Vec<usize>, usize))
where
    I: DoubleEndedIterator<Item = usize> + Clone,
{
    let (mut rng, steps) = (Rng::with_seed(case.seed), offsets.clone().count().min(200) + 3);
    let step = |_| if rng.bool() { offsets.next() } else { offsets.next_back() };
    ((0..steps).map(step).collect(), forwards(offsets))
}

#[test]
fn one_two_and_three_bytes() {
    macro_rules! check {
        ($case:ident, [$($byte:ident),*], $find:ident, $rfind:ident, $find_iter:ident,
         $rfind_iter:ident, $iterator:ident, $searcher:ident) => {
            let text = &$case.haystack[..];
            assert_same!($case, |it| (it::$find($($byte,)* text), it::$rfind($($byte,)* text)));
            assert_same!($case, |it| forwards(it::$find_iter($($byte,)* text)));
            assert_same!($case, |it| {
                let offsets: Rev<it::$iterator> = it::$rfind_iter($($byte,)* text);
                forwards(offsets)
            });
            assert_same!($case, |it| both_ways(&$case, it::$iterator::new($($byte,)* text)));
            assert_same!($case, |it| {
                let searcher = it::arch::all::memchr::$searcher::new($($byte),*);
                (searcher.find(text), searcher.rfind(text), both_ways(&$case, searcher.iter(text)))
            });
        };
    }
    for case in cases() {
        let [a, b, c] = case.bytes;
        check!(case, [a], memchr, memrchr, memchr_iter, memrchr_iter, Memchr, One);
        check!(case, [a, b], memchr2, memrchr2, memchr2_iter, memrchr2_iter, Memchr2, Two);
        check!(case, [a, b, c], memchr3, memrchr3, memchr3_iter, memrchr3_iter, Memchr3, Three);
        assert_same!(case, |it| it::arch::all::memchr::One::new(a).count(&case.haystack));
    }
}

#[test]
fn substrings() {
    for case in cases() {
        let (text, needle) = (&case.haystack[..], &case.needle);
        assert_same!(case, |it| (it::memmem::find(text, needle), it::memmem::rfind(text, needle)));
        assert_same!(case, |it| forwards(it::memmem::find_iter(text, needle)));
        assert_same!(case, |it| forwards(it::memmem::rfind_iter(text, needle)));
        for (x, y) in [(text, &needle[..]), (needle, text), (text, text)] {
            assert_same!(case, |it| {
                use it::arch::all::{is_equal, is_prefix, is_suffix};
                (is_equal(x, y), is_prefix(x, y), is_suffix(x, y))
            });
        }
    }
}

struct Ranker;

macro_rules! rank {
    ($library:ident) => {
        impl $library::arch::all::packedpair::HeuristicFrequencyRank for Ranker {
            fn rank(&self, byte: u8) -> u8 {
                byte
            }
        }
    };
}
rank!(memchr);
rank!(real);

#[test]
fn finders_however_they_are_built() {
    for case in cases().take(1000) {
        let (text, needle) = (&case.haystack[..], &case.needle);
        assert_same!(case, |it| {
            use it::memmem::{Finder, FinderBuilder, FinderRev, Prefilter};
            let (mut builder, ranker) = (FinderBuilder::new(), &Ranker);
            builder.prefilter([Prefilter::None, Prefilter::default()][case.seed as usize % 2]);
            let owned: Finder<'static> = Finder::new(&needle.clone()).into_owned().into_owned();
            let forward = [
                Finder::new(needle),
                owned.as_ref(),
                owned.clone(),
                builder.build_forward(needle),
                builder.build_forward_owned(needle.clone()),
                builder.build_forward_with_ranker(ranker, needle),
                builder.build_forward_with_ranker_owned(Ranker, &needle[..]),
            ];
            let owned: FinderRev<'static> = FinderRev::new(&needle.clone()).into_owned();
            let reverse = [
                FinderRev::new(needle),
                owned.as_ref(),
                owned.clone(),
                builder.build_reverse(needle),
                builder.build_reverse_owned(needle.clone()),
            ];
            (
                forward
                    .map(|it| (it.needle().to_vec(), it.find(text), forwards(it.find_iter(text)))),
                reverse.map(|it| {
                    (it.needle().to_vec(), it.rfind(text), forwards(it.rfind_iter(text)))
                }),
            )
        });
    }
}

#[test]
fn an_iterator_that_takes_its_needle_goes_on_where_it_was() {
    for case in cases().take(1000) {
        let (text, taken) = (&case.haystack[..], case.seed as usize % 5);
        assert_same!(case, |it| {
            let needle = case.needle.clone();
            let mut forward = it::memmem::find_iter(text, &needle);
            let mut reverse = it::memmem::rfind_iter(text, &needle);
            let firsts: Vec<_> = (0..taken).map(|_| (forward.next(), reverse.next())).collect();
            let (forward, reverse) = (forward.into_owned(), reverse.into_owned());
            drop(needle);
            (firsts, forwards(forward.into_owned()), forwards(reverse.into_owned()))
        });
    }
}

/// This is checked by compiling.
#[allow(dead_code)]
mod traits_and_lifetimes {
    use super::*;

    fn has_traits<T>()
    where
        T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe,
    {
    }

    fn is_fused<I: FusedIterator>() {}

    macro_rules! check {
        ($module:ident, $library:ident) => {
            mod $module {
                use $library::memmem::{
                    FindIter, FindRevIter, Finder, FinderBuilder, FinderRev, Prefilter,
                };
                use $library::{Memchr, Memchr2, Memchr3};

                type All<'a> = (
                    (Memchr<'a>, Memchr2<'a>, Memchr3<'a>),
                    (Finder<'a>, FinderRev<'a>, FindIter<'a, 'a>, FindRevIter<'a, 'a>),
                    (FinderBuilder, Prefilter),
                );

                fn are_covariant<'a>(all: All<'static>) -> All<'a> {
                    super::has_traits::<All>();
                    super::is_fused::<Memchr>();
                    super::is_fused::<Memchr2>();
                    super::is_fused::<Memchr3>();
                    all
                }

                fn may_be_dropped_after_what_they_borrow() {
                    let (_bytes, _finder, _forward, _reverse);
                    let text = vec![0];
                    _bytes = Memchr::new(0, &text);
                    _finder = (Finder::new(&text), FinderRev::new(&text));
                    _forward = $library::memmem::find_iter(&text, &text);
                    _reverse = $library::memmem::rfind_iter(&text, &text);
                }
            }
        };
    }
    check!(ours, memchr);
    check!(theirs, real);
}
