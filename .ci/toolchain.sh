# shellcheck shell=bash
# Source this to install Debian packages, and Rust toolchains from conda-forge. Each is installed
# once, for all checkouts. Scripts may run side by side, so they take turns.

tool_cache=${XDG_CACHE_HOME:-$HOME/.cache}/scout-ci

install_packages() {
    (
        flock 9
        apt-get update -qq && apt-get install -qq -y --no-install-recommends "$@"
    ) 9>/run/lock/scout-ci
}

# install_from_conda [--no-deps] NAME PACKAGE...: installs packages in $tool_cache/NAME.
install_from_conda() {
    local options=(--quiet --yes --override-channels --channel conda-forge)
    [[ $1 != --no-deps ]] || { options+=("$1") && shift; }
    local prefix=$tool_cache/$1 packages=("${@:2}")
    mkdir -p "$tool_cache"
    (
        flock 9
        [ "$(cat "$prefix/.packages" 2>/dev/null)" = "${packages[*]}" ] && exit
        if ! command -v micromamba >/dev/null; then
            echo "error: micromamba is needed to install ${packages[*]}" >&2
            exit 1
        fi
        rm -rf "$prefix"
        micromamba create "${options[@]}" --prefix "$prefix" "${packages[@]}" >&2 &&
            echo "${packages[*]}" >"$prefix/.packages"
    ) 9>"$tool_cache/lock"
}

# use_toolchain NAME PACKAGE...: makes `cargo` and `rustc` those of these packages.
use_toolchain() {
    # The dependencies are a C toolchain, which the system has already.
    install_from_conda --no-deps "$@" rust-std-x86_64-unknown-linux-gnu || return
    export PATH=$tool_cache/$1/bin:$PATH
}

# The newest Rust that has all these targets, and the source to build `std` for others.
use_cross_toolchain() {
    use_toolchain cross rust rust-src \
        rust-std-{wasm32-unknown-unknown,x86_64-pc-windows-msvc,aarch64-apple-darwin}
}

# add_std TARGET: gives the cross toolchain a `std` that conda-forge lacks, built from source.
add_std() {
    local target=$1 libraries=$tool_cache/cross/lib/rustlib/$1/lib name
    (
        flock 9
        [ -d "$libraries" ] && exit
        scratch=$(mktemp -d)
        trap 'rm -rf "$scratch"' EXIT
        cd "$scratch" || exit
        cargo init --quiet --lib --vcs none --name empty
        # Link-time optimisation needs the bitcode.
        RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Cembed-bitcode=yes cargo build --quiet --release \
            --target "$target" --target-dir . -Zbuild-std=std,test
        mkdir lib
        find "$target" \( -name '*.rlib' -o -name '*.rmeta' \) ! -name 'libempty*' -exec cp -t lib {} +
        if [[ $target == *-windows-gnu ]]; then
            for name in rsbegin rsend; do
                RUSTC_BOOTSTRAP=1 rustc --target "$target" --emit=obj -Cpanic=abort -o "lib/$name.o" \
                    "$tool_cache/cross/lib/rustlib/src/rust/library/rtstartup/$name.rs"
            done
        fi
        mkdir -p "$(dirname "$libraries")"
        mv lib "$libraries"
    ) 9>"$tool_cache/$target.lock"
}

# qemu for other processors, and the C toolchain and library of aarch64.
install_qemu() {
    if ! { command -v qemu-aarch64 && command -v aarch64-linux-gnu-gcc; } >/dev/null ||
        [ ! -e /usr/aarch64-linux-gnu/lib/crt1.o ]; then
        install_packages qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross
    fi
}

# Lets cargo build for x86_64-pc-windows-gnu, and installs Wine.
use_windows_toolchain() {
    if ! { command -v wine && command -v x86_64-w64-mingw32-gcc; } >/dev/null ||
        [ ! -e /usr/lib/wine/wine64 ]; then
        install_packages wine wine64 gcc-mingw-w64-x86-64-win32
    fi
    use_cross_toolchain
    add_std x86_64-pc-windows-gnu
}

# start_wine FOLDER: lets `wine` run Rust's programs until this shell exits. Its files go in FOLDER.
start_wine() {
    export WINEPREFIX=$1/prefix WINEPATH=$1 WINEDEBUG=-all LC_ALL=C.UTF-8
    export WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=
    mkdir -p "$WINEPREFIX"
    # Wine 8 lacks the library from which `std` takes random numbers.
    x86_64-w64-mingw32-gcc -shared -o "$1/bcryptprimitives.dll" -x c - -ladvapi32 <<'END'
#include <windows.h>
#include <ntsecapi.h>
BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return RtlGenRandom(data, size); }
END
    # Otherwise Wine starts afresh for each program.
    wineserver --persistent
    trap 'wineserver --kill' EXIT
    wineboot --init >"$1/wineboot.log" 2>&1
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
