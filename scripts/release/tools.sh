# shellcheck shell=bash disable=SC2034,SC2154
# The tools of scripts/dist, which sets the variables that are not set here.

# Zig links against any glibc. This is the oldest that Rust supports, and that of manylinux2014.
glibc=2.17

install_tools() {
    local tools=$tool_cache/dist
    if ! { command -v cc && command -v readelf && command -v pkg-config && command -v zip &&
        command -v unzip && python3 -c 'import ensurepip'; } &>/dev/null; then
        install_packages gcc libc6-dev binutils pkg-config zip unzip python3 python3-venv
    fi
    use_cross_toolchain
    [ -x "$tools/bin/pip" ] || python3 -m venv "$tools"
    "$tools/bin/pip" install --quiet cargo-zigbuild==0.24.1 maturin==1.16.0 ziglang==0.15.2
    PATH=$tools/bin:$PATH
}

# use_platform x86_64|aarch64|windows: sets `target`, and installs what builds and runs its programs.
use_platform() {
    target=$1-unknown-linux-gnu
    case $1 in
    aarch64)
        install_qemu
        add_std "$target"
        ;;
    windows)
        target=x86_64-pc-windows-gnu
        use_windows_toolchain
        ;;
    esac
}

# use_runner PLATFORM: sets `runner` to the words that go before one of its programs.
use_runner() {
    runner=("${without_rust[@]}")
    case $1 in
    aarch64) runner+=("$(command -v qemu-aarch64)" -L /usr/aarch64-linux-gnu) ;;
    windows)
        start_wine "$CARGO_TARGET_DIR/wine"
        runner+=("$(command -v wine)")
        ;;
    esac
}

# Runs a program with nothing on its path: no Rust, and no other compiler.
without_rust=(env -u LD_LIBRARY_PATH -u PYTHONPATH PATH=/nonexistent)
