"""The inputs of the command's benchmark, made from Debian packages or from a seed."""

import gzip
import io
import os
import random
import re
import shutil
import subprocess
import tarfile
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from bench.paths import CORPORA, ROOT

SCOUT = ROOT / "target/release/scout"
FOLDER = ROOT / "target/bench/inputs"
TEXT, PAGED_TEXT, TREE, SMALL = "text", "paged-text", "linux", "hamlet.txt"
PROSE, LOG, WORDS = "prose", "log", "2000-words"
ID_LISTS = {f"{count}-ids": count for count in (10, 1000, 100_000)}
COMPRESSORS = {"log.gz": "gzip", "log.zst": "zstd"}
SECRETS = {f"{count}-secrets": count for count in (1, 5000)}
ZIP, TAR, SMALL_GZIPS = "logs.zip", "logs.tar.gz", "small-gzips"
TEXT_BYTES, PROSE_BYTES = 10**9, 240 * 10**6
LOG_LINES = 2_335_000  # 270 MB
LINUX = "linux-source-6.1"


def dictionary() -> bytes:
    """GCIDE has a few bytes of Latin-1, for which grep would take it to be binary."""
    return (CORPORA / "gcide").read_bytes().decode("latin-1").encode() + b"\n"


def make_text(size: int, path: Path) -> None:
    copy = dictionary()
    with path.open("wb") as file:
        while file.tell() < size - len(copy) // 2:
            file.write(copy)


def make_tree(path: Path) -> None:
    unpack = f"apt-get download -qq {LINUX} && dpkg -x *.deb . && tar xf usr/src/{LINUX}.tar.xz"
    subprocess.run(unpack, shell=True, check=True, cwd=path.parent)
    (path.parent / LINUX).rename(path)


def make_small(path: Path) -> None:
    shutil.copy(ROOT / "samples/hamlet.txt", path)


def log_ids() -> list[str]:
    rng = random.Random(0)
    return [rng.randbytes(16).hex() for _ in range(LOG_LINES)]


def make_log(path: Path) -> None:
    """A service's log, with an ID of its own on each line. One line in 10,000 tells of an error."""
    rng = random.Random(1)
    routes = ["GET /api/users", "GET /api/orders", "POST /api/orders", "GET /static/images"]
    with path.open("w") as file:
        for line, request in enumerate(log_ids()):
            seconds = line // 30
            clock = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
            level = "ERROR" if rng.randrange(10_000) == 0 else "INFO"
            file.write(
                f"2024-03-01T{clock}.{rng.randrange(1000):03}Z {level} "
                f"10.0.{rng.randrange(256)}.{rng.randrange(256)} request={request} "
                f"{rng.choice(routes)}/{rng.randrange(100_000)} 200 {rng.randrange(900)}ms\n"
            )


def make_ids(count: int, path: Path) -> None:
    """Half of them are in the log."""
    rng = random.Random(count)
    ids = rng.sample(log_ids(), count // 2) + [rng.randbytes(16).hex() for _ in range(count // 2)]
    path.write_text("\n".join(ids) + "\n")


def make_words(path: Path) -> None:
    """Words of the prose, of four letters or more."""
    words = sorted(set(re.findall(rb"\b[a-z]{4,}\b", dictionary())))
    path.write_bytes(b"\n".join(random.Random(0).sample(words, 2000)) + b"\n")


def make_compressed(program: str, log: Path, path: Path) -> None:
    with path.open("wb") as file:
        subprocess.run([program, "-c", log], stdout=file, check=True)


def make_secrets(count: int, path: Path) -> None:
    """All of them are in the log."""
    path.write_text("\n".join(random.Random(count).sample(log_ids(), count)) + "\n")


def parts_of(log: Path, count: int, lines: int) -> Iterator[tuple[str, bytes]]:
    with log.open("rb") as file:
        for number in range(count):
            yield f"app{number:04}.log", b"".join(islice(file, lines))


def make_zip(log: Path, path: Path) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts_of(log, 20, 50_000):
            archive.writestr(name, text)


def make_tar(log: Path, path: Path) -> None:
    with tarfile.open(path, "w:gz", compresslevel=6) as archive:
        for name, text in parts_of(log, 20, 50_000):
            member = tarfile.TarInfo(name)
            member.size = len(text)
            archive.addfile(member, io.BytesIO(text))


def make_small_gzips(log: Path, path: Path) -> None:
    path.mkdir()
    for name, text in parts_of(log, 2000, 20):
        (path / f"{name}.gz").write_bytes(gzip.compress(text))


def prepare(folder: Path, names: set[str]) -> None:
    """Makes those of the named inputs that `folder` lacks."""
    folder.mkdir(parents=True, exist_ok=True)
    makers: dict[str, Callable[[Path], None]] = {
        TEXT: partial(make_text, TEXT_BYTES),
        PAGED_TEXT: partial(make_text, TEXT_BYTES),
        PROSE: partial(make_text, PROSE_BYTES),
        TREE: make_tree,
        SMALL: make_small,
        WORDS: make_words,
        LOG: make_log,
        **{name: partial(make_ids, count) for name, count in ID_LISTS.items()},
        **{name: partial(make_secrets, count) for name, count in SECRETS.items()},
        **{name: partial(make_compressed, it, folder / LOG) for name, it in COMPRESSORS.items()},
        ZIP: partial(make_zip, folder / LOG),
        TAR: partial(make_tar, folder / LOG),
        SMALL_GZIPS: partial(make_small_gzips, folder / LOG),
    }
    if not names.isdisjoint([*COMPRESSORS, ZIP, TAR, SMALL_GZIPS]):
        names = names | {LOG}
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
