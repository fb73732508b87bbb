# shellcheck shell=bash disable=SC2154
# How scripts/dist tries each kind of part. A function finds the files in `made`, and runs in an
# empty folder outside the checkout.

# try_wheel PLATFORM PYTHON
try_wheel() {
    unzip -q "$made"/*.whl -d unpacked
    check_glibc unpacked/scout_search/_native.cpython-"${2/./}-$1"-linux-gnu.so
    if [[ $1 != x86_64 ]]; then
        echo "Not loaded: this machine is not $1"
        return
    fi
    install_from_conda "python$2" "python=$2"
    local python=("${without_rust[@]}" "$tool_cache/python$2/bin/python")
    "${python[@]}" -m venv --without-pip venv
    "${python[@]}" -m pip --python venv/bin/python install --quiet --no-index "$made"/*.whl
    "${without_rust[@]}" venv/bin/python -I "$root/scripts/release/try_package.py" "$version"
}

try_command() {
    use_platform "$1"
    local folder=scout-$version-$target file
    local program=$PWD/$folder/scout
    if [[ $1 == windows ]]; then
        unzip -q "$made/$folder.zip"
        program+=.exe
    else
        tar -xzf "$made/$folder.tar.gz"
        check_glibc "$program"
    fi
    for file in "$folder"/{*LICENSE*,man/scout.1,completions/*}; do
        [ -s "$file" ] || fail "$file is missing or empty"
    done

    use_runner "$1"
    local scout=("${runner[@]}" "$program")
    seq 300000 >numbers
    seq 250001 250100 >list
    expect "scout $version" "$("${scout[@]}" --version | sed -n 1p)"
    expect 299999:299999 "$("${scout[@]}" -n 299999 numbers)"
    expect "$(grep -cF 77 numbers)" "$("${scout[@]}" -c 77 numbers)"
    expect "$(<list)" "$("${scout[@]}" -w -f list numbers)"
    expect 1 "$(echo STRAẞE | "${scout[@]}" -ci straße)"
    # xz's decoder is C, and so comes from another compiler.
    python3 -c 'import lzma; lzma.open("list.xz", "w").write(open("list", "rb").read())'
    gzip --keep list
    for file in list.xz list.gz; do
        expect 100 "$("${scout[@]}" --decompress -c 250 $file)"
    done
    echo "The command works"
}

try_c() {
    use_platform "$1"
    use_runner "$1"
    tar -xzf "$made"/*.tar.gz --strip-components=1
    check_glibc lib/libscout.so
    export PKG_CONFIG_PATH=$PWD/lib/pkgconfig
    local compile=("$1-linux-gnu-gcc" -std=c99 -O1 "$root/crates/scout-c/tests/replacer.c") flags
    read -ra flags <<<"$(pkg-config --cflags --libs scout) -Wl,-rpath,$PWD/lib"
    "${compile[@]}" "${flags[@]}" -o shared
    read -ra flags <<<"-static $(pkg-config --static --cflags --libs scout)"
    "${compile[@]}" "${flags[@]}" -o static
    "${runner[@]}" ./shared
    "${runner[@]}" ./static
}

# Only this one needs Rust. Optimising would take minutes, and show nothing more.
try_sdist() {
    python3 -m venv venv
    MATURIN_PEP517_ARGS="--profile dev" CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_TARGET_DIR=$PWD/target \
        venv/bin/pip install --quiet --no-cache-dir "$made"/*.tar.gz
    venv/bin/python -I "$root/scripts/release/try_package.py" "$version"
}

try_crates() {
    expect "$(printf "%s-$version.crate\n" scout-{c,grep,lab,search})" "$(ls "$made")"
}

expect() {
    [[ $2 == "$1" ]] || fail "expected '$1', but got '$2'"
}

# Fails if a program or a shared library needs a newer glibc than ours.
check_glibc() {
    local needed newest
    # Weak symbols may be missing, and Python provides its own.
    needed=$(readelf --dyn-syms --wide "$1" | sed -n '/ GLOBAL .* UND /{s/.* UND //; /^_\?Py/!p}')
    # A function that our glibc lacks is linked with no version.
    expect "" "$(grep -v @GLIBC_ <<<"$needed")"
    newest=$(grep -o '@GLIBC_[0-9.]*' <<<"$needed" | cut -d_ -f2 | sort -V | tail -n 1)
    printf '%s\n' "$newest" "$glibc" | sort -CV || fail "$1 needs glibc $newest, not $glibc"
    echo "${1##*/} needs glibc $newest"
}
