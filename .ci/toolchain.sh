# shellcheck shell=bash
# Source this to use Rust toolchains from conda-forge. Each is installed once, for all checkouts.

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
    ) 9>"$prefix.lock" || return
    export PATH=$prefix/bin:$PATH
}

# The newest Rust that has all these targets, and the source to build `std` for others.
use_cross_toolchain() {
    use_toolchain cross rust rust-src \
        rust-std-{wasm32-unknown-unknown,x86_64-pc-windows-msvc,aarch64-apple-darwin}
}

# The oldest Rust that the library supports.
use_oldest_toolchain() {
    use_toolchain oldest rust=1.85
}
