"""What Scout has to know about each of fsspec's file systems."""

import os
import posixpath
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from fsspec import AbstractFileSystem
from fsspec.implementations.cached import CachingFileSystem
from fsspec.implementations.dirfs import DirFileSystem
from fsspec.implementations.local import LocalFileSystem
from fsspec.implementations.memory import MemoryFileSystem

CACHES = ("blockcache", "cached", "filecache", "simplecache")


def is_http(filesystem: AbstractFileSystem) -> bool:
    # Its class cannot be imported without aiohttp.
    return "http" in filesystem.protocol


def opener(filesystem: AbstractFileSystem) -> partial[AbstractFileSystem]:
    """Makes the file system again, since some have a connection that threads must not share.

    fsspec keeps an instance for each thread, so this is cheap.
    """
    kind: Any = type(filesystem)
    return partial(kind, *filesystem.storage_args, **filesystem.storage_options)


def fresh_opener(filesystem: AbstractFileSystem) -> Callable[[], AbstractFileSystem]:
    """The same, for a worker whose instance may remember files as they once were."""
    return partial(_open_afresh, opener(filesystem))


def _open_afresh(open_filesystem: Callable[[], AbstractFileSystem]) -> AbstractFileSystem:
    filesystem = open_filesystem()
    forget_listings(filesystem)
    return filesystem


def forget_listings(filesystem: AbstractFileSystem) -> None:
    """fsspec shares a file system among its users, and with it the names and sizes once listed."""
    if listings := getattr(filesystem, "dircache", None):
        filesystem.invalidate_cache()
        # Some file systems use the cache that they inherit, and have no method that empties it.
        listings.clear()


@dataclass
class Origin:
    """The file system behind any caches and `dir` links."""

    filesystem: AbstractFileSystem
    #: What the `dir` links put before each path.
    prefix: str = ""
    #: Makes a cache that outlasts the search, given the file system to wrap as `fs`. Any other
    #: would gain nothing, since each byte is read once.
    cache: partial[AbstractFileSystem] | None = None

    @staticmethod
    def of(filesystem: AbstractFileSystem) -> "Origin":
        prefix, cache = "", None
        while isinstance(filesystem, CachingFileSystem | DirFileSystem):
            options = filesystem.storage_options
            if isinstance(filesystem, DirFileSystem):
                prefix = f"{filesystem.path}/{prefix}" if filesystem.path else prefix
            elif options.get("compression"):
                raise ValueError("files are searched as raw bytes; drop the cache's compression")
            elif cache is None and options.get("cache_storage", "TMP") != "TMP":
                own = {k: v for k, v in options.items() if not k.startswith("target_")}
                kind: Any = type(filesystem)
                cache = partial(kind, **own | {"skip_instance_cache": True})
            filesystem = filesystem.fs
        is_near = isinstance(filesystem, LocalFileSystem | MemoryFileSystem)
        return Origin(filesystem, prefix, None if is_near else cache)


def local_identity(path: str) -> Hashable:
    """The same for every name of one file."""
    status = os.stat(path)
    # Some file systems make inode numbers up, so they are trusted only for hard links.
    if status.st_nlink > 1 and status.st_ino:
        return status.st_dev, status.st_ino
    return os.path.realpath(path)


def http_identity(url: str) -> Hashable:
    location, _, query = url.partition("#")[0].partition("?")
    return posixpath.normpath(location), query


def containers(options: Mapping[str, Any]) -> Iterator[Hashable]:
    """From an archive's options, the identity of its file, then of each that holds that one."""
    while (path := options.get("fo")) is not None:
        protocol, options = options.get("target_protocol"), options.get("target_options") or {}
        if not isinstance(path, str | os.PathLike):
            yield id(path)
        elif protocol in ("file", "local"):
            yield local_identity(os.fspath(path))
        elif protocol in ("http", "https"):
            yield http_identity(os.fspath(path))
        elif protocol in ("tar", "zip"):
            yield posixpath.normpath(path)
        elif protocol not in CACHES:
            yield protocol, os.fspath(path), repr(options)
