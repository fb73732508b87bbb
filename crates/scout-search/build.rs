//! Tells the library whether the compiler has AVX-512, and whether it optimises.

use std::env;
use std::process::Command;

/// AVX-512's intrinsics are stable from Rust 1.89.
const FIRST_WITH_AVX512: u32 = 89;

/// Public, since the benchmarks build the released library with it too.
pub fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(compiler_has_avx512, optimised)");
    // Without optimisation, inlining what runs once a call would only slow the build.
    if env::var_os("OPT_LEVEL").is_none_or(|level| level != "0") {
        println!("cargo::rustc-cfg=optimised");
    }
    if matches!(minor_version(), Some(FIRST_WITH_AVX512..)) {
        println!("cargo::rustc-cfg=compiler_has_avx512");
    }
}

/// The 95 of "rustc 1.95.0". An early nightly may lack what its version will have, so a nightly
/// counts as the version before.
fn minor_version() -> Option<u32> {
    let output = Command::new(env::var_os("RUSTC")?).arg("--version").output().ok()?;
    let version = std::str::from_utf8(&output.stdout).ok()?;
    let minor: u32 = version.split('.').nth(1)?.parse().ok()?;
    minor.checked_sub(version.contains("nightly").into())
}
