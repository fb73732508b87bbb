"""The inputs of the command's benchmark, made from Debian packages."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from bench.paths import CORPORA, ROOT

SCOUT = ROOT / "target/release/scout"
FOLDER = ROOT / "target/bench/inputs"
TEXT, PAGED_TEXT, TREE, SMALL = "text", "paged-text", "linux", "hamlet.txt"
TEXT_BYTES = 10**9
LINUX = "linux-source-6.1"


def dictionary() -> bytes:
    """GCIDE has a few bytes of Latin-1, for which grep would take it to be binary."""
    return (CORPORA / "gcide").read_bytes().decode("latin-1").encode() + b"\n"


def make_text(path: Path) -> None:
    copy = dictionary()
    with path.open("wb") as file:
        while file.tell() < TEXT_BYTES - len(copy) // 2:
            file.write(copy)


def make_tree(path: Path) -> None:
    unpack = f"apt-get download -qq {LINUX} && dpkg -x *.deb . && tar xf usr/src/{LINUX}.tar.xz"
    subprocess.run(unpack, shell=True, check=True, cwd=path.parent)
    (path.parent / LINUX).rename(path)


def make_small(path: Path) -> None:
    shutil.copy(ROOT / "samples/hamlet.txt", path)


def prepare(folder: Path, names: set[str]) -> None:
    """Makes those of the named inputs that `folder` lacks."""
    folder.mkdir(parents=True, exist_ok=True)
    makers = {TEXT: make_text, PAGED_TEXT: make_text, TREE: make_tree, SMALL: make_small}
    for name, make in makers.items():
        if name in names and not (folder / name).exists():
            with tempfile.TemporaryDirectory(dir=folder) as scratch:
                make(Path(scratch, name))
                Path(scratch, name).rename(folder / name)


def cache_afresh(name: str) -> None:
    """How a file came into the cache decides what it costs to map, so that is not left to chance.

    Read from end to end, it is cached in huge pages by a kernel that can. Without read-ahead it is
    cached in pages of 4 KiB, as it is by older kernels, or after small writes.
    """
    with open(name, "rb", buffering=0) as file:
        os.fsync(file)
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
        if name == PAGED_TEXT:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_RANDOM)
        while file.read(1 << 20):
            pass
