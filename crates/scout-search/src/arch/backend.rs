//! The public names of the instruction sets.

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
    /// 512-bit vectors on x86-64, with AVX-512 F, BW and DQ. It needs Rust 1.89 or later.
    Avx512,
    /// 256-bit vectors on x86-64.
    Avx2,
    /// 128-bit vectors on x86-64.
    Sse2,
    /// 128-bit vectors on little-endian aarch64.
    Neon,
    /// 64-bit words, on any CPU.
    Portable,
    /// 128-bit vectors on WebAssembly, if built with the target feature `simd128`.
    Simd128,
}

impl Backend {
    /// A short lower-case name, such as `"avx2"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Sse2 => "sse2",
            Self::Neon => "neon",
            Self::Portable => "portable",
            Self::Simd128 => "simd128",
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
pub struct UnsupportedBackend(pub(super) Backend);

impl fmt::Display for UnsupportedBackend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} back end is not supported by this CPU or build", self.0)
    }
}

impl core::error::Error for UnsupportedBackend {}
