# shellcheck shell=bash disable=SC2154
# How scripts/dist builds each kind of part. A function may use `stage`, and leaves its files in `made`.

# build_wheel PLATFORM PYTHON. Maturin needs no interpreter of that version.
build_wheel() {
    use_platform "$1"
    cd crates/scout-python || return
    # The wheels share their library. No other part can, since they differ in link-time optimisation.
    CARGO_TARGET_DIR+=/wheels
    maturin build --release --locked --zig --compatibility manylinux2014 --target "$target" \
        --interpreter "python$2" --out "$made"
}

build_command() {
    use_platform "$1"
    local name=scout-$version-$target program=scout build=(zigbuild --target "$target.$glibc")
    [[ $1 != windows ]] || program=scout.exe build=(build --target "$target")
    cargo "${build[@]}" --release --locked -p scout-grep --config profile.release.strip=true

    local folder=$stage/$name shell
    mkdir -p "$folder"/{man,completions}
    cp "$CARGO_TARGET_DIR/$target/release/$program" LICENSE-* crates/scout-grep/README.md "$folder"
    python3 scripts/release/licences.py scout-grep "$target" >"$folder/THIRD-PARTY-LICENSES"
    use_runner "$1"
    "${runner[@]}" "$folder/$program" --generate man >"$folder/man/scout.1"
    for shell in bash:scout.bash zsh:_scout fish:scout.fish elvish:scout.elv powershell:_scout.ps1; do
        "${runner[@]}" "$folder/$program" --generate "${shell%:*}" >"$folder/completions/${shell#*:}"
    done
    pack "$1" "$name"
}

build_c() {
    use_platform "$1"
    local name=libscout-$version-$target linker=$CARGO_TARGET_DIR/zig-cc-$1 file
    local folder=$stage/$name
    mkdir -p "$CARGO_TARGET_DIR/release"
    printf '#!/bin/sh\nexec cargo-zigbuild zig cc -- -target %s "$@"\n' "$1-linux-gnu.$glibc" >"$linker"
    chmod +x "$linker"
    # install.sh reads the libraries from where a native build leaves them.
    for file in libscout.{a,so}; do
        ln -sf "../$target/release/$file" "$CARGO_TARGET_DIR/release/$file"
    done
    env "CARGO_TARGET_${1^^}_UNKNOWN_LINUX_GNU_LINKER=$linker" CARGO_BUILD_TARGET="$target" \
        CARGO_PROFILE_RELEASE_STRIP=true LD="$1-linux-gnu-ld" OBJCOPY="$1-linux-gnu-objcopy" \
        AR="$1-linux-gnu-ar" crates/scout-c/install.sh --prefix "$folder"
    # shellcheck disable=SC2016 # pkg-config expands it, wherever the archive is unpacked.
    sed -i 's|^prefix=.*|prefix=${pcfiledir}/../..|' "$folder/lib/pkgconfig/scout.pc"
    install -D -m 644 -t "$folder/share/doc/libscout" LICENSE-* crates/scout-c/README.md
    pack "$1" "$name"
}

build_sdist() {
    cd crates/scout-python || return
    maturin sdist --out "$made"
}

# Cargo also compiles each crate from its file alone.
build_crates() {
    cargo package --workspace --exclude scout-python --locked --allow-dirty
    cp "$CARGO_TARGET_DIR"/package/*-"$version".crate "$made"
}

# pack PLATFORM NAME: makes that platform's kind of archive of `$stage/NAME`.
pack() {
    if [[ $1 == windows ]]; then
        (cd "$stage" && zip --quiet --recurse-paths -X "$made/$2.zip" "$2")
    else
        tar -czf "$made/$2.tar.gz" --sort=name --owner=0 --group=0 --mode=u+rw,go=rX -C "$stage" "$2"
    fi
}
