//! One thin file per instruction set, behind the [`Simd`] trait, and the choice among them.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", compiler_has_avx512))]
#[clippy::msrv = "1.89"]
mod avx512;
mod backend;
mod cpu;
#[cfg(test)]
mod model;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod portable;
mod simd;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd128;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;

pub use backend::{Backend, UnsupportedBackend};
pub use cpu::{BASELINE, Cpu};
pub(crate) use cpu::{enter, match_cpu, with_simd};
pub use simd::{CASE_BIT, Simd, WordTable, prefetch, read};
