//! The loops that touch the haystack, each written once for every instruction set, width,
//! direction and case. This file is their safe face: it picks the instruction set and calls them.

/// Calls the generic `$kernel` as a function of its own, with the instruction set of `$simd`.
macro_rules! outline {
    ($simd:expr, $kernel:expr, $($argument:expr),*) => {
        $simd.enter($($argument),*, #[inline(always)] |simd, a, b, c, d| $kernel(simd, a, b, c, d))
    };
}

mod case;
mod census;
mod collector;
mod compare;
mod gate;
mod march;
mod opening;
mod patrol;
mod picks;
mod rows;
mod sample;
mod scouts;
mod sieve;
#[cfg(feature = "alloc")]
mod sketch;
mod squad;
mod sweep;
mod view;

pub use case::{AsciiCaseless, Case, Exact};
pub use collector::Collector;
pub use gate::Gate;
pub use march::Block;
pub use opening::{Orders, SHORT_BYTES};
pub use patrol::{MAX_PATROL_BYTES, Patrol};
pub use picks::Picks;
pub use rows::{Bounds, GROUP_ROWS, RowVerdicts, can_decide_rows};
pub use sample::{Gram, GramTable};
pub use scouts::{MAX_SCOUTS, Scout, Scouts};
pub use sieve::Sieve;
#[cfg(feature = "alloc")]
pub use sketch::{LooseByte, Signals, Sketch};
use squad::Squad;
pub use view::{Direction, Forward, Reverse, View};

use crate::arch::{self, Enter, Simd, lane::Lane};
use crate::backend::{Backend, Cpu};
use crate::meter::{self, Stage};

/// Evaluates `$body` with `$simd` naming the type of the CPU's instruction set.
macro_rules! with_simd {
    ($cpu:expr, $simd:ident => $body:expr) => {
        match Cpu::backend($cpu) {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx512 => with_simd!(@ $simd = arch::avx512::Avx512, $body),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx2 => with_simd!(@ $simd = arch::avx2::Avx2, $body),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Sse2 => with_simd!(@ $simd = arch::sse2::Sse2, $body),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Backend::Neon => with_simd!(@ $simd = arch::neon::Neon, $body),
            _ => with_simd!(@ $simd = arch::portable::Portable, $body),
        }
    };
    (@ $simd:ident = $type:ty, $body:expr) => {{
        type $simd = $type;
        $body
    }};
}

/// Calls the generic `$kernel` with the CPU's instruction set and four arguments.
macro_rules! run {
    ($cpu:expr, $kernel:expr, $($argument:expr),*) => {
        with_simd!($cpu, S => {
            // SAFETY: a `Cpu` exists only for an instruction set that the CPU has.
            let simd = unsafe { S::assume_available() };
            outline!(simd, $kernel, $($argument),*)
        })
    };
}

impl Cpu {
    #[inline]
    pub fn vector_bytes(self) -> usize {
        with_simd!(self, S => S::BYTES)
    }

    #[inline]
    pub fn can_sieve(self) -> bool {
        with_simd!(self, S => S::HAS_WORD_LOOKUP)
    }

    /// The offset of the match that comes first in direction `D`: by the opening while that goes
    /// well, and then by `orders`.
    #[inline(always)]
    pub fn open<U: Lane, D: Direction, C: Case>(
        self,
        haystack: View<U, D>,
        needle: View<U, D>,
        orders: impl Orders<U, D, C>,
        case: C,
    ) -> Option<usize> {
        run!(self, opening::open, haystack, needle, orders, case)
    }

    /// Collects matches from `from` on that are at least `gap` apart, until it has something to
    /// report.
    #[inline]
    pub fn patrol<U: Lane, D: Direction>(
        self,
        (haystack, needle): (View<U, D>, View<U, D>),
        gate: Gate<U>,
        (from, gap): (usize, usize),
        case: impl Case,
        collector: &mut impl Collector,
    ) -> Patrol {
        let met =
            run!(self, patrol::patrol, (haystack, needle), (gate, case), (from, gap), collector);
        meter::record(
            if gate.sieve.is_some() { Stage::Sieve } else { Stage::Patrol },
            met.end - from,
        );
        met
    }

    /// The first block with a candidate at or after `from`, or else an empty one at the end.
    #[inline(always)]
    pub fn march<U: Lane, D: Direction>(
        self,
        haystack: View<U, D>,
        scouts: &Scouts<U>,
        from: usize,
        case: impl Case,
    ) -> Block {
        let block = run!(self, march_with, haystack, scouts, from, case);
        meter::record(Stage::March, block.end.saturating_sub(from));
        block
    }

    /// Collects the candidates from `from` on that are at least `gap` apart, which is 1 to 63,
    /// while there is room. Returns the window at which to go on.
    #[inline]
    pub fn sweep<U: Lane, D: Direction>(
        self,
        haystack: View<U, D>,
        scouts: &Scouts<U>,
        (from, gap): (usize, usize),
        case: impl Case,
        collector: &mut impl Collector,
    ) -> usize {
        let end = run!(self, sweep_with, haystack, (scouts, case), (from, gap), collector);
        meter::record(Stage::Sweep, end - from);
        end
    }

    /// The first block with a signal at or after `from`, or else an empty one at the end.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn signals(self, haystack: &[u8], sketch: &Sketch, from: usize) -> Signals {
        run!(self, sketch::signals, haystack, sketch, from, ())
    }

    /// Which rows at the start of `text` hold `needle`. [`can_decide_rows`] must allow it.
    #[inline]
    pub fn decide_rows<U: Lane>(
        self,
        text: &[U],
        needle: &[U],
        bounds: &Bounds,
        case: impl Case,
    ) -> RowVerdicts {
        meter::record(Stage::Rows, GROUP_ROWS);
        run!(self, rows::decide, text, needle, bounds, case)
    }

    /// How many of `units` fold to `unit`.
    #[inline]
    pub fn census<U: Lane, D: Direction>(
        self,
        units: View<U, D>,
        unit: U,
        case: impl Case,
    ) -> usize {
        meter::record(Stage::Census, units.len());
        run!(self, census::census, units.units(), unit, case, ())
    }

    /// The first offset at which `window` and `needle` differ, over the length of the shorter.
    #[inline(always)]
    pub fn mismatch<U: Lane, D: Direction>(
        self,
        window: View<U, D>,
        needle: View<U, D>,
        case: impl Case,
    ) -> Option<usize> {
        run!(self, mismatch, window, needle, case, ())
    }

    /// The sieve for the section of `needle` around `centre`, if there is one for this CPU.
    #[inline]
    pub fn sieve<U: Lane, D: Direction>(
        self,
        needle: View<U, D>,
        centre: usize,
        case: impl Case,
    ) -> Option<Sieve> {
        run!(self, sieve, needle, centre, case, ())
    }
}

/// Holds the first `N` of `scouts` in registers, and with `MORE` reads the others from memory.
#[inline(always)]
fn squad<'a, S: Simd, U: Lane, D: Direction, C: Case, const N: usize, const MORE: bool>(
    simd: S,
    haystack: View<'a, U, D>,
    scouts: &'a Scouts<U>,
    case: C,
) -> Squad<'a, S, U, D, C, N> {
    assert!(scouts.needle_len() <= haystack.len());
    let windows = haystack.len() - scouts.needle_len() + 1;
    let members = if MORE { scouts.members() } else { &scouts.members()[..N] };
    // SAFETY: `Scouts` keeps every offset inside the needle, and every window is in the haystack.
    unsafe { Squad::new(simd, haystack, windows, members, case) }
}

#[inline(always)]
fn march_with<S: Simd, U: Lane, D: Direction, C: Case>(
    simd: S,
    haystack: View<U, D>,
    scouts: &Scouts<U>,
    from: usize,
    case: C,
) -> Block {
    squad::<S, U, D, C, 1, true>(simd, haystack, scouts, case).march(from)
}

#[inline(always)]
fn sweep_with<S: Simd, U: Lane, D: Direction, C: Case>(
    simd: S,
    haystack: View<U, D>,
    (scouts, case): (&Scouts<U>, C),
    (from, gap): (usize, usize),
    collector: &mut impl Collector,
) -> usize {
    squad::<S, U, D, C, 1, true>(simd, haystack, scouts, case).sweep(from, gap, collector)
}

#[inline(always)]
fn mismatch<S: Simd, U: Lane, D: Direction>(
    simd: S,
    window: View<U, D>,
    needle: View<U, D>,
    case: impl Case,
    (): (),
) -> Option<usize> {
    compare::mismatch(simd, window, needle, case)
}

#[inline(always)]
fn sieve<S: Simd, U: Lane, D: Direction>(
    _simd: S,
    needle: View<U, D>,
    centre: usize,
    case: impl Case,
    (): (),
) -> Option<Sieve> {
    if const { S::HAS_WORD_LOOKUP } { Sieve::new(needle, centre, case) } else { None }
}
