#!/usr/bin/env bash
# Gathers the benchmark corpora from Debian packages into corpora/, which git ignores.
# Packages are unpacked, not installed, so this needs apt's lists but not root.
set -euo pipefail
out=$(cd "$(dirname "$0")/.." && pwd)/corpora
[ -e "$out/.complete" ] && [ -e "$out/french" ] && [ -e "$out/markdown" ] && exit 0
command -v apt-get >/dev/null || { echo "corpora.sh: needs apt-get (Debian or a derivative)" >&2; exit 2; }

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
apt-get download -qq bible-kjv bible-kjv-text dict-gcide fortunes-ru fortunes-zh \
    bowtie-examples mmseqs2-examples linux-libc-dev git wamerican-insane manpages-fr \
    shared-mime-info debian-reference-en nodejs-doc ||
    { echo "corpora.sh: a download failed; if apt's lists are old, run apt-get update" >&2; exit 2; }
for package in *.deb; do dpkg -x "$package" "${package%%_*}"; done

# Concatenates the files that `find` selects, in an order that no locale changes.
join_files() { find "$@" -type f -print0 | LC_ALL=C sort -z | xargs -0 cat; }
sequences() { zcat "$1" | grep -v '^>' | tr -d '\n'; }

mkdir -p "$out"
bible-kjv/usr/bin/bible -p bible-kjv-text/usr/lib -f gen1:1-rev22:21 </dev/null >"$out/bible"
zcat dict-gcide/usr/share/dictd/gcide.dict.dz >"$out/gcide"
join_files fortunes-ru/usr/share/games/fortunes ! -name '*.dat' >"$out/russian"
join_files fortunes-zh/usr/share/games/fortunes ! -name '*.dat' >"$out/chinese"
# The prose of manual pages, without the lines that format it.
join_files manpages-fr/usr/share/man -name '*.gz' | zcat | grep -av "^[.']\|\\\\" >"$out/french"
sequences "$(find bowtie-examples -name NC_008253.fna.gz)" >"$out/dna"
sequences "$(find mmseqs2-examples -name DB.fasta.gz)" >"$out/protein"
join_files linux-libc-dev/usr/include -name '*.h' >"$out/code"
cp git/usr/bin/git "$out/binary"
cp wamerican-insane/usr/share/dict/american-english-insane "$out/words"
cp shared-mime-info/usr/share/mime/packages/freedesktop.org.xml "$out/xml"
join_files debian-reference-en -name '*.html' >"$out/html"
join_files nodejs-doc -path '*/api/*.md.gz' | zcat >"$out/markdown"
touch "$out/.complete"
