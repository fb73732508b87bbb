# shellcheck shell=bash
# Source this to install Debian packages, and Rust toolchains from conda-forge. Each is installed
# once, for all checkouts. Scripts may run side by side, so they take turns.

install_packages() {
    (
        flock 9
        apt-get update -qq && apt-get install -qq -y --no-install-recommends "$@"
    ) 9>/run/lock/scout-ci
}

# use_toolchain NAME PACKAGE...: makes `cargo` and `rustc` those of these packages.
use_toolchain() {
    local cache=${XDG_CACHE_HOME:-$HOME/.cache}/scout-ci
    local prefix=$cache/$1 packages=("${@:2}" rust-std-x86_64-unknown-linux-gnu)
    mkdir -p "$cache"
    (
        flock 9
        [ "$(cat "$prefix/.packages" 2>/dev/null)" = "${packages[*]}" ] && exit
        if ! command -v micromamba >/dev/null; then
            echo "error: micromamba is needed to install ${packages[*]}" >&2
            exit 1
        fi
        rm -rf "$prefix"
        # The dependencies are a C toolchain, which the system has already.
        micromamba create --quiet --yes --no-deps --prefix "$prefix" \
            --override-channels --channel conda-forge "${packages[@]}" >&2 &&
            echo "${packages[*]}" >"$prefix/.packages"
    ) 9>"$cache/lock" || return
    export PATH=$prefix/bin:$PATH
}

# The newest Rust that has all these targets, and the source to build `std` for others.
use_cross_toolchain() {
    use_toolchain cross rust rust-src \
        rust-std-{wasm32-unknown-unknown,x86_64-pc-windows-msvc,aarch64-apple-darwin}
}

# The oldest Rust that the library supports, also for aarch64 Linux.
use_oldest_toolchain() {
    use_toolchain oldest rust=1.85 rust-std-aarch64-unknown-linux-gnu=1.85
}

# Makes `cargo … "${wasi[@]}"` build for WebAssembly with simd128, and run the result under Node.
# conda-forge has no `std` for WASI, so it is built from source, on Debian's C library.
use_wasi_toolchain() {
    local libc=/usr/lib/wasm32-wasi here
    here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
    if ! command -v node >/dev/null || [ ! -e $libc/libc.a ]; then
        install_packages nodejs wasi-libc
    fi >&2
    use_cross_toolchain
    export RUSTC_BOOTSTRAP=1
    # That C library lacks the functions for threads, so a call to one is left to trap.
    export CARGO_TARGET_WASM32_WASIP1_RUSTFLAGS="-Ctarget-feature=+simd128 \
-Clink-self-contained=no -Lnative=$libc -Clink-arg=$libc/crt1-command.o \
-Clink-arg=--unresolved-symbols=ignore-all"
    # Node's quick first compiler is off, since a loop that starts in its code stays there. So
    # are its fast calls, with which Node 20 aborts in WASI.
    local runner="'node', '--no-warnings', '--no-liftoff', '--no-turbo-fast-api-calls', '$here/wasi.mjs'"
    # shellcheck disable=SC2034
    wasi=(--target wasm32-wasip1 --target-dir "$here/../target/wasm" "-Zbuild-std=std,panic_abort"
        --config "target.wasm32-wasip1.runner=[$runner]")
}
