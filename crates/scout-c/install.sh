#!/usr/bin/env bash
# Builds libscout, and installs it with scout.h and scout.pc.
set -euo pipefail

usage="usage: [DESTDIR=STAGE] install.sh [--prefix DIR] [--libdir DIR]
  --prefix DIR   where to install (default: /usr/local)
  --libdir DIR   where the libraries go, absolute or under the prefix (default: lib)"
fail() { printf 'install.sh: %s\n' "$1" >&2; exit 2; }

prefix=/usr/local libdir=lib
while (($#)); do
    case $1 in
        --prefix=* | --libdir=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" ;;
        --prefix | --libdir)
            [[ -n ${2-} ]] || fail "$1 needs a directory"
            printf -v "${1#--}" %s "${2/#\~\//${HOME-}/}"
            shift 2
            ;;
        -h | --help) echo "$usage"; exit ;;
        *) fail "unknown argument '$1'"$'\n'"$usage" ;;
    esac
done
[[ $prefix == /* ]] || prefix=$PWD/$prefix
[[ $libdir == /* ]] || libdir=$prefix/$libdir
command -v cargo >/dev/null || fail "needs cargo on the PATH, from Rust 1.95 or later"

crate=$(cd "$(dirname "$0")" && pwd)
target=${CARGO_TARGET_DIR:-$crate/../../target}
version=$(cargo pkgid --manifest-path "$crate/Cargo.toml")
version=${version##*[#@]}
major=${version%%.*}
if [[ $(uname) == Darwin ]]; then
    link=libscout.dylib soname=libscout.$major.dylib shared=libscout.$version.dylib
    naming=-Wl,-install_name,$libdir/$soname
else
    link=libscout.so soname=libscout.so.$major shared=libscout.so.$version
    naming=-Wl,-soname,$soname
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
log=$scratch/log archive=$target/release/libscout.a
# LTO keeps the unused parts of Rust's standard library out of the archive.
cargo rustc --release --config profile.release.lto=true --color never \
    --manifest-path "$crate/Cargo.toml" --target-dir "$target" \
    -- -C link-arg="$naming" --print native-static-libs 2>&1 | tee "$log" >&2
system_libs=$(sed -n 's/^note: native-static-libs: //p' "$log")

# Every Rust static library has its own copy of Rust's runtime, under the same names. So the archive
# becomes one object whose only global symbols are scout.h's. Its section groups are dissolved, or
# a linker would merge them with another library's.
if [[ $(uname) != Darwin ]]; then
    mapfile -t functions < <(grep -o 'scout_[a-z0-9_]*(' "$crate/include/scout.h" | tr -d '(')
    "${LD:-ld}" -r "${functions[@]/#/--undefined=}" "$archive" -o "$scratch/scout.o"
    "${OBJCOPY:-objcopy}" "${functions[@]/#/--keep-global-symbol=}" \
        --remove-section={.group,.llvmbc,.llvmcmd} "$scratch/scout.o"
    archive=$scratch/libscout.a
    "${AR:-ar}" rcs "$archive" "$scratch/scout.o"
fi

include=${DESTDIR-}$prefix/include lib=${DESTDIR-}$libdir
umask 022
mkdir -p "$include" "$lib/pkgconfig"
install -m 644 "$crate/include/scout.h" "$include"
install -m 644 "$archive" "$lib"
install -m 755 "$target/release/$link" "$lib/$shared"
ln -sf "$shared" "$lib/$soname"
ln -sf "$soname" "$lib/$link"

escaped() { sed 's/[ #"'\''\\]/\\&/g' <<<"$1"; }
pc_libdir=$libdir
[[ $libdir != "$prefix"/* ]] || pc_libdir='${prefix}'${libdir#"$prefix"}
cat >"$lib/pkgconfig/scout.pc" <<EOF
prefix=$(escaped "$prefix")
includedir=\${prefix}/include
libdir=$(escaped "$pc_libdir")

Name: scout
Description: Vectorised, linear-time substring search
Version: $version
Cflags: -I\${includedir}
Libs: -L\${libdir} -lscout
Libs.private: ${system_libs//-lgcc_s /}
EOF
echo "Installed libscout $version under ${DESTDIR-}$prefix"
