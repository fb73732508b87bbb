//! Which instruction set the kernels run on.

use core::fmt;

/// An instruction set that a search can run on. Every back end gives the same answers.
///
/// ```
/// use scout_search::{Backend, Finder};
///
/// println!("searching with {}", Backend::current());
/// for backend in Backend::available() {
///     assert_eq!(Finder::new(b"ll").with_backend(backend)?.find(b"hello"), Some(2));
/// }
/// # Ok::<(), scout_search::UnsupportedBackend>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// 512-bit vectors on x86-64, with AVX-512 F and BW.
    Avx512,
    /// 256-bit vectors on x86-64.
    Avx2,
    /// 128-bit vectors on x86-64.
    Sse2,
    /// 128-bit vectors on little-endian aarch64.
    Neon,
    /// 64-bit words, on any CPU.
    Portable,
}

/// Whether the CPU has all of these x86 features: asked at run time where `std` can.
macro_rules! x86_has {
    ($($feature:tt),*) => {{
        #[cfg(all(target_arch = "x86_64", feature = "std"))]
        let has = $(std::is_x86_feature_detected!($feature))&&*;
        #[cfg(not(all(target_arch = "x86_64", feature = "std")))]
        let has = cfg!(all($(target_feature = $feature),*));
        has
    }};
}

impl Backend {
    const FASTEST_FIRST: [Self; 5] =
        [Self::Avx512, Self::Avx2, Self::Sse2, Self::Neon, Self::Portable];

    /// The back end that searches use unless a [`Finder`](crate::Finder) is given another.
    ///
    /// It is the fastest that the CPU supports. Without the `std` feature, it is the fastest that
    /// the compile-time target features allow.
    pub fn current() -> Self {
        Cpu::fastest().backend()
    }

    /// The back ends that can run here, fastest first.
    pub fn available() -> impl Iterator<Item = Self> + Clone {
        Self::FASTEST_FIRST.into_iter().filter(|backend| backend.is_available())
    }

    /// A short lower-case name, such as `"avx2"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Sse2 => "sse2",
            Self::Neon => "neon",
            Self::Portable => "portable",
        }
    }

    /// These lists hold every feature that `define_enter!` switches on, or that one implies.
    #[inline]
    fn is_available(self) -> bool {
        match self {
            Self::Avx512 => {
                Self::Avx2.is_available() && x86_has!("avx512f", "avx512bw", "fma", "f16c")
            }
            Self::Avx2 => {
                Self::Sse2.is_available()
                    && x86_has!(
                        "sse3", "ssse3", "sse4.1", "sse4.2", "avx", "avx2", "bmi1", "bmi2",
                        "lzcnt", "popcnt"
                    )
            }
            Self::Sse2 => cfg!(all(target_arch = "x86_64", target_feature = "sse2")),
            Self::Neon => cfg!(all(
                target_arch = "aarch64",
                target_feature = "neon",
                target_endian = "little"
            )),
            Self::Portable => true,
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The error of asking for a [`Backend`] that cannot run here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnsupportedBackend(Backend);

impl fmt::Display for UnsupportedBackend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} back end is not supported by this CPU or build", self.0)
    }
}

impl core::error::Error for UnsupportedBackend {}

/// A back end that is known to run here. The kernels' safety rests on that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cpu(Backend);

#[cfg(all(target_arch = "x86_64", feature = "std"))]
static FASTEST: std::sync::OnceLock<Cpu> = std::sync::OnceLock::new();

impl Cpu {
    pub fn new(backend: Backend) -> Result<Self, UnsupportedBackend> {
        if backend.is_available() { Ok(Self(backend)) } else { Err(UnsupportedBackend(backend)) }
    }

    #[inline(always)]
    pub fn fastest() -> Self {
        let detect = || Self(Backend::available().next().unwrap_or(Backend::Portable));
        #[cfg(all(target_arch = "x86_64", feature = "std"))]
        return *FASTEST.get_or_init(detect);
        #[cfg(not(all(target_arch = "x86_64", feature = "std")))]
        detect()
    }

    /// [`Self::fastest`], unless that has yet to ask the CPU.
    #[inline(always)]
    pub fn detected() -> Option<Self> {
        #[cfg(all(target_arch = "x86_64", feature = "std"))]
        return FASTEST.get().copied();
        #[cfg(not(all(target_arch = "x86_64", feature = "std")))]
        Some(Self::fastest())
    }

    #[inline(always)]
    pub fn backend(self) -> Backend {
        self.0
    }
}
