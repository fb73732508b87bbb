"""A compressed file is searched as its text, or a warning says how to have that."""

import bz2
import gzip
import lzma
import random
import sys
import tarfile
import zipfile
from functools import partial
from importlib import import_module

import lz4.frame
import pytest

import scout_search
from scout_search import _compression
from scout_search.dask import count, find_all

TEXT = bytes(random.Random(1).choices(b"ab", k=20_000))
COMPRESSORS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "lzma": partial(lzma.compress, format=lzma.FORMAT_ALONE),
    "zstd": import_module(_compression._ZSTD).compress,
    "lz4": lz4.frame.compress,
}
pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("blocksize", [900, "1 MiB"])
@pytest.mark.parametrize("kind", COMPRESSORS)
def test_rotated_logs(tmp_path, kind, blocksize):
    compress = COMPRESSORS[kind]
    (tmp_path / "app.log").write_bytes(TEXT)
    (tmp_path / "app.log.1").write_bytes(compress(TEXT[:777]) + compress(TEXT[777:]) + bytes(8))
    (tmp_path / "app.log.2.gz").write_bytes(gzip.compress(compress(TEXT)))
    found = find_all(tmp_path / "app.log*", "abab", compression="infer", blocksize=blocksize)
    assert list(found.values()) == [scout_search.find_all(TEXT, b"abab")] * 3
    with pytest.warns(UserWarning, match=f'log.1 is in the {kind} format.*compression="infer"'):
        count(tmp_path / "app.log.1", "abab", blocksize=blocksize)


@pytest.mark.parametrize("kind", COMPRESSORS)
def test_text_that_outgrows_a_piece(tmp_path, kind):
    (tmp_path / "run").write_bytes(COMPRESSORS[kind](b"a" * (3 << 20)))
    assert count(tmp_path / "run", "aaa", compression="infer") == 1 << 20


@pytest.mark.parametrize("kind", COMPRESSORS)
def test_damage_is_an_error(tmp_path, kind):
    whole = COMPRESSORS[kind](TEXT)
    for data in [whole[:-5], whole + b"\xff" + whole[1:]]:
        (tmp_path / "log").write_bytes(data)
        with pytest.raises(OSError, match=f"log: its {kind} data"):
            count(tmp_path / "log", "ab", compression="infer")


def test_archives(tmp_path):
    (tmp_path / "log.gz").write_bytes(gzip.compress(TEXT))
    with tarfile.open(tmp_path / "x.tar.gz", "w:gz") as archive:
        archive.add(tmp_path / "log.gz", "log.gz")
    url = f"tar://*::{tmp_path}/x.tar.gz"
    assert count(url, "ab", compression="infer") == TEXT.count(b"ab")
    with pytest.warns(UserWarning, match="gzip format"):
        count(url, "ab")
    with pytest.warns(UserWarning, match=r"x.tar.gz is in the tar format.*tar://\*\*::FILE"):
        count(tmp_path / "x.tar.gz", "ab", compression="infer")
    url = f"tar://**::{tmp_path}/x.tar.gz"
    assert count(url, "ab", compression="infer") == TEXT.count(b"ab")

    with zipfile.ZipFile(tmp_path / "x.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("folder/log", TEXT)
    with pytest.warns(UserWarning, match=r"zip://\*\*::FILE"):
        count(tmp_path / "x.zip", "ab", compression="infer")
    assert count(f"zip://**::{tmp_path}/x.zip", "ab") == TEXT.count(b"ab")


def test_refusals(tmp_path, monkeypatch):
    (tmp_path / "log").write_bytes(lz4.frame.compress(TEXT))
    with pytest.raises(ValueError, match='"infer" or None'):
        count(tmp_path / "log", "ab", compression="gzip")
    monkeypatch.setitem(sys.modules, "lz4.frame", None)
    with pytest.raises(ModuleNotFoundError, match="install lz4 on the workers"):
        count(tmp_path / "log", "ab", compression="infer")
