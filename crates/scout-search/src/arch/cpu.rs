//! Which instruction sets this CPU has, and the way into code that is compiled for one.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", compiler_has_avx512))]
use super::avx512::Avx512;
use super::backend::{Backend, UnsupportedBackend};
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
use super::neon::Neon;
use super::portable::Portable;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
use super::simd128::Simd128;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use super::{avx2::Avx2, sse2::Sse2};

/// The best instruction set that every CPU of the target has. Plain functions can use it inline.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub const BASELINE: Sse2 = Sse2;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub const BASELINE: Neon = Neon;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub const BASELINE: Simd128 = Simd128;
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128")
)))]
pub const BASELINE: Portable = Portable;

/// An instruction set that is known to run here.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Cpu {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", compiler_has_avx512))]
    Avx512(Avx512),
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx2(Avx2),
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Sse2(Sse2),
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    Neon(Neon),
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    Simd128(Simd128),
    /// Its tag lies far from the others, so that the compiler chooses among them by comparisons. A jump
    /// through a table is slower (`sets`, parse).
    Portable(Portable) = 0x80,
    #[cfg(test)]
    Model(super::model::Model),
}

/// `enter!(|simd, a, b, c| body)` runs `body` in a function of its own, which is compiled for the
/// instruction set of the token `simd`. Two to four variables are passed to it in registers.
/// Whatever `body` calls with `simd` must be `#[inline(always)]`.
macro_rules! enter {
    (|$simd:ident, $a:ident, $b:ident| $body:expr) => {{
        let unused = ();
        $crate::arch::enter!(|$simd, $a, $b, unused| {
            let () = unused;
            $body
        })
    }};
    (|$simd:ident, $a:ident, $b:ident, $c:ident| $body:expr) => {{
        let nothing = ();
        $crate::arch::enter!(|$simd, $a, $b, $c, nothing| {
            let () = nothing;
            $body
        })
    }};
    (|$simd:ident, $a:ident, $b:ident, $c:ident, $d:ident| $body:expr) => {
        $crate::arch::Simd::enter(
            $simd,
            $a,
            $b,
            $c,
            $d,
            #[inline(always)]
            |$simd, $a, $b, $c, $d| $body,
        )
    };
}

/// `with_simd!(cpu, |simd, a, b, c| body)` is [`enter!`] with the token that `cpu` holds.
macro_rules! with_simd {
    ($cpu:expr, |$simd:ident $(, $argument:ident)*| $body:expr) => {
        $crate::arch::match_cpu!($cpu, |$simd| $crate::arch::enter!(|$simd $(, $argument)*| $body))
    };
}

/// `match_cpu!(cpu, |simd| body)` evaluates `body` in place, with the token that `cpu` holds.
macro_rules! match_cpu {
    ($cpu:expr, |$simd:ident| $body:expr) => {{
        use $crate::arch::Cpu;
        match $cpu {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2", compiler_has_avx512))]
            Cpu::Avx512($simd) => $body,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Cpu::Avx2($simd) => $body,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Cpu::Sse2($simd) => $body,
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Cpu::Neon($simd) => $body,
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Cpu::Simd128($simd) => $body,
            Cpu::Portable($simd) => $body,
            #[cfg(test)]
            Cpu::Model($simd) => $body,
        }
    }};
}
pub(crate) use {enter, match_cpu, with_simd};

impl Cpu {
    #[cfg(test)]
    pub const MODEL: Self = Self::Model(super::model::Model);

    #[inline]
    pub fn new(backend: Backend) -> Result<Self, UnsupportedBackend> {
        match backend {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2", compiler_has_avx512))]
            Backend::Avx512 => Avx512::detect().map(Self::Avx512),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx2 => Avx2::detect().map(Self::Avx2),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Sse2 => Some(Self::Sse2(Sse2)),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Backend::Neon => Some(Self::Neon(Neon)),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Backend::Simd128 => Some(Self::Simd128(Simd128)),
            Backend::Portable => Some(Self::Portable(Portable)),
            _ => None,
        }
        .ok_or(UnsupportedBackend(backend))
    }

    /// The fastest instruction set. The CPU is asked only once.
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    #[inline(always)]
    pub fn fastest() -> Self {
        use core::mem::transmute;
        use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

        const UNKNOWN: u8 = u8::MAX;
        static FASTEST: AtomicU8 = AtomicU8::new(UNKNOWN);

        #[cold]
        fn remember() -> Cpu {
            let cpu = Cpu::detect();
            // SAFETY: the tokens have no size, so a `Cpu` is just its one-byte tag.
            FASTEST.store(unsafe { transmute::<Cpu, u8>(cpu) }, Relaxed);
            cpu
        }
        match FASTEST.load(Relaxed) {
            UNKNOWN => remember(),
            // SAFETY: `remember` stored this tag, of a `Cpu` that runs here.
            tag => unsafe { transmute::<u8, Cpu>(tag) },
        }
    }

    /// The fastest instruction set, which is known at compile time.
    #[cfg(not(all(target_arch = "x86_64", feature = "std")))]
    #[inline(always)]
    pub fn fastest() -> Self {
        Self::detect()
    }

    #[inline]
    fn detect() -> Self {
        let mut available = FASTEST_FIRST.into_iter().flat_map(Self::new);
        available.next().unwrap_or(Self::Portable(Portable))
    }

    /// Its public name, the bytes in its vectors, and whether it looks words up.
    #[inline]
    fn description(self) -> (Backend, usize, bool) {
        fn of<S: super::simd::Simd>(backend: Backend, _: S) -> (Backend, usize, bool) {
            (backend, S::BYTES, S::LOOKS_UP_WORDS)
        }
        match self {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2", compiler_has_avx512))]
            Self::Avx512(simd) => of(Backend::Avx512, simd),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx2(simd) => of(Backend::Avx2, simd),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Sse2(simd) => of(Backend::Sse2, simd),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Self::Neon(simd) => of(Backend::Neon, simd),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Self::Simd128(simd) => of(Backend::Simd128, simd),
            Self::Portable(simd) => of(Backend::Portable, simd),
            #[cfg(test)]
            Self::Model(simd) => of(Backend::Portable, simd),
        }
    }

    #[inline]
    pub fn backend(self) -> Backend {
        self.description().0
    }

    #[inline]
    pub fn vector_bytes(self) -> usize {
        self.description().1
    }

    #[inline]
    pub fn looks_up_words(self) -> bool {
        self.description().2
    }
}

const FASTEST_FIRST: [Backend; 6] = [
    Backend::Avx512,
    Backend::Avx2,
    Backend::Sse2,
    Backend::Neon,
    Backend::Simd128,
    Backend::Portable,
];

impl Backend {
    /// The back end that searches use unless a [`Finder`](crate::Finder) is given another.
    ///
    /// It is the fastest that the CPU supports. Without the `std` feature, it is the fastest that
    /// the compile-time target features allow.
    pub fn current() -> Self {
        Cpu::fastest().backend()
    }

    /// The back ends that can run here, fastest first.
    pub fn available() -> impl Iterator<Item = Self> + Clone {
        FASTEST_FIRST.into_iter().filter(|&backend| Cpu::new(backend).is_ok())
    }
}
