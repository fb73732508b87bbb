"""Counting and locating a needle in files or fsspec URLs, with Dask.

Files are searched as raw bytes, a range at a time. The results are those of searching each file
whole. The work runs on Dask's current scheduler: the active `distributed.Client`, or else threads.
"""

import errno
import operator
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from glob import has_magic
from itertools import chain
from typing import Any, TypeAlias

try:
    from dask.base import compute
    from dask.delayed import delayed
    from dask.utils import parse_bytes
    from fsspec import AbstractFileSystem
    from fsspec.core import url_to_fs
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f"scout_search.dask needs {error.name}: install scout-search with its 'dask' extra",
        name=error.name,
    ) from error

from . import _blocks
from ._blocks import Block, Tally
from ._native import Finder

__all__ = ["count", "find_all"]

_Path: TypeAlias = str | os.PathLike[str]
_Search: TypeAlias = Callable[[Block, Finder], Tally]
_BLOCKSIZE = "32 MiB"


def count(
    urlpath: _Path | Iterable[_Path],
    needle: str | bytes,
    *,
    ignore_ascii_case: bool = False,
    blocksize: int | str = _BLOCKSIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> int:
    """The number of matches that do not overlap, in all the files together.

    `urlpath` is a path, a URL or a glob, or several of them. A `str` needle stands for its UTF-8.
    `blocksize` is how much one task reads. `storage_options` go to fsspec.
    """
    finder = _finder(needle, ignore_ascii_case)
    files = _search_files(_blocks.count, urlpath, finder, blocksize, storage_options)
    return sum(tally.count for tallies in files.values() for tally in tallies)


def find_all(
    urlpath: _Path | Iterable[_Path],
    needle: str | bytes,
    *,
    overlapping: bool = False,
    ignore_ascii_case: bool = False,
    blocksize: int | str = _BLOCKSIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> dict[str, list[int]]:
    """For each file, the byte offsets of its matches, ascending. The arguments are `count`'s."""
    finder = _finder(needle, ignore_ascii_case)
    locate = partial(_blocks.locate, overlapping=overlapping)
    files = _search_files(locate, urlpath, finder, blocksize, storage_options)
    return {
        name: list(chain.from_iterable(tally.offsets for tally in tallies))
        for name, tallies in files.items()
    }


def _finder(needle: str | bytes, ignore_ascii_case: bool) -> Finder:
    encoded = needle.encode() if isinstance(needle, str) else needle
    return Finder(encoded, ignore_ascii_case=ignore_ascii_case)


def _search_files(
    search: _Search,
    urlpath: _Path | Iterable[_Path],
    finder: Finder,
    blocksize: int | str,
    storage_options: Mapping[str, Any] | None,
) -> dict[str, list[Tally]]:
    step = parse_bytes(blocksize) if isinstance(blocksize, str) else operator.index(blocksize)
    if step < 1:
        raise ValueError(f"blocksize must be at least 1, not {blocksize!r}")
    urls = [urlpath] if isinstance(urlpath, str | os.PathLike) else urlpath
    files: dict[tuple[AbstractFileSystem, str], tuple[str, int]] = {}
    for url in urls:
        for name, filesystem, path, size in _expand(os.fspath(url), storage_options or {}):
            files.setdefault((filesystem, path), (name, size))
    blocks = [
        (name, block)
        for (filesystem, path), (name, size) in files.items()
        for block in _blocks.split(filesystem, path, size, len(finder.needle), step)
    ]

    tallies: dict[str, list[Tally]] = {name: [] for name, _ in files.values()}
    found = _run(search, [block for _, block in blocks], finder)
    for (name, block), tally in zip(blocks, found, strict=True):
        resume = tallies[name][-1].resume if tallies[name] else 0
        if tally.count and tally.first < resume:
            # Its first match overlaps the one before, so all its picks may shift.
            rest = replace(block, start=resume)
            tally = _run(search, [rest], finder)[0] if resume < block.stop else Tally()
        tallies[name].append(tally)
    return tallies


def _run(search: _Search, blocks: list[Block], finder: Finder) -> tuple[Tally, ...]:
    # As partials, the dataclasses are not taken apart by Dask. Impure, since files can change.
    tasks = [delayed(partial(search, block, finder), pure=False)() for block in blocks]
    tallies: tuple[Tally, ...] = compute(*tasks)  # type: ignore[no-untyped-call]
    return tallies


def _expand(
    url: str, storage_options: Mapping[str, Any]
) -> Iterator[tuple[str, AbstractFileSystem, str, int]]:
    """The name, file system, path and size of each file that `url` stands for."""
    filesystem, path = url_to_fs(url, **storage_options)
    if not has_magic(path) or filesystem.exists(path):
        yield url, filesystem, path, _size(filesystem, path)
        return
    matches = [match for match in sorted(filesystem.glob(path)) if not filesystem.isdir(match)]
    if not matches:
        raise FileNotFoundError(errno.ENOENT, "No file matches", url)
    # In a chained URL, such as zip://*.log::archive.zip, the first link holds the path.
    first, separator, links = url.partition("::")
    for match in matches:
        name = filesystem.unstrip_protocol(match) if "://" in first else match
        yield name + separator + links, filesystem, match, _size(filesystem, match)


def _size(filesystem: AbstractFileSystem, path: str) -> int:
    details = filesystem.info(path)
    if details["type"] == "directory":
        raise IsADirectoryError(errno.EISDIR, "Is a directory; use a glob for its files", path)
    if details["type"] == "other" or details.get("size") is None:
        raise ValueError(f"{path} has no known size, so it cannot be split by byte range")
    # Files such as those in /proc report a size of 0, whatever they hold.
    return int(details["size"]) or len(filesystem.cat_file(path))
