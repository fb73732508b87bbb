"""From paths, URLs and globs to the files that they name, each once."""

import errno
import os
import posixpath
import re
import tarfile
import zipfile
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from glob import has_magic
from typing import Any, NamedTuple

from fsspec import AbstractFileSystem
from fsspec.core import url_to_fs
from fsspec.implementations.local import LocalFileSystem
from fsspec.implementations.tar import TarFileSystem
from fsspec.implementations.zip import ZipFileSystem

from . import _globs
from ._archives import Archive
from ._filesystems import (
    CACHES,
    Origin,
    forget_listings,
    http_identity,
    is_http,
    local_identity,
    opener,
)

#: An archive stays open from its listing to its search, unless this many follow it.
_MAX_OPEN_ARCHIVES = 32


class File(NamedTuple):
    name: str
    source: Origin | Archive
    path: str
    #: As listed, which need not be true.
    size: int | None
    identity: Hashable
    #: Where a member lies in its archive.
    position: int = 0


def expand(urls: Iterable[str], storage_options: Mapping[str, Any]) -> list[File]:
    """A file that has several names keeps the first."""
    files: dict[Hashable, File] = {}
    names: set[str] = set()
    resolver = _Resolver(storage_options)
    for url in urls:
        for file in resolver.files(url):
            # One name can lead elsewhere each time, as a signed redirect does.
            if file.name not in names:
                files.setdefault(file.identity, file)
                names.add(file.name)
    return list(files.values())


class _Resolver:
    def __init__(self, storage_options: Mapping[str, Any]) -> None:
        self._storage_options = storage_options
        #: By their URLs without a member, so that a list of members opens each once.
        self._archives: dict[tuple[str, str], Archive] = {}
        self._open_archives: deque[Archive] = deque()
        self._refreshed: set[AbstractFileSystem] = set()

    def files(self, url: str) -> list[File]:
        protocol, _, rest = url.partition("://")
        member, _, links = rest.partition("::")
        if archive := self._archives.get((protocol, links)):
            name = partial(_name, url, member, f"{protocol}://{{}}".format, "")
            files = list(_members(archive, url, member, name))
        else:
            filesystem, path = _open(url, self._storage_options)
            origin = Origin.of(filesystem)
            if origin.filesystem is not filesystem and not origin.prefix:
                path = origin.filesystem._strip_protocol(path)
            unstrip = origin.filesystem.unstrip_protocol if not origin.prefix else "dir://{}".format
            name = partial(_name, url, path, unstrip, origin.prefix)
            if isinstance(origin.filesystem, TarFileSystem | ZipFileSystem):
                archive = Archive(opener(origin.filesystem), origin.filesystem)
                if origin.filesystem is filesystem and protocol in ("tar", "zip"):
                    self._archives[protocol, links] = archive
                files = list(_members(archive, url, origin.prefix + path, name))
            else:
                if origin.filesystem not in self._refreshed:
                    self._refreshed.add(origin.filesystem)
                    forget_listings(origin.filesystem)
                files = list(_plain_files(origin, url, origin.prefix + path, name))
        if archive and archive not in self._open_archives:
            self._open_archives.append(archive)
            if len(self._open_archives) > _MAX_OPEN_ARCHIVES:
                self._open_archives.popleft().close()
        if not files:
            raise FileNotFoundError(errno.ENOENT, "No file matches", url)
        return files


def _open(url: str, storage_options: Mapping[str, Any]) -> tuple[AbstractFileSystem, str]:
    links = url.split("::")
    protocols = {link.partition("://")[0] for link in links}
    archives = [at for at, link in enumerate(links) if link.startswith(("tar://", "zip://"))]
    holders = links[archives[0] + 1 :] if archives else []
    # Some versions of fsspec would take the first match, and drop the rest.
    if any("*" in link.partition("?")[0] and not os.path.exists(link) for link in holders):
        message = "A glob works only for an archive's members; pass a URL for each archive"
        raise FileNotFoundError(errno.ENOENT, message, url)

    def attempt(**tar: str) -> tuple[AbstractFileSystem, str]:
        options = dict(storage_options)
        # A cache that an earlier call left behind would hold the files as they were then, and an
        # archive's store would remember its size.
        stores = {link.partition("://")[0] for link in holders if "://" in link} - {"tar", "zip"}
        for protocol in protocols.intersection(CACHES) | stores:
            options[protocol] = {**options.get(protocol, {}), "skip_instance_cache": True}
        if tar:
            options["tar"] = {**options.get("tar", {}), **tar}
        filesystem, path = url_to_fs(url, **options)
        return filesystem, path

    try:
        return attempt()
    except (tarfile.ReadError, zipfile.BadZipFile, ValueError) as error:
        # fsspec knows a compressed tar only by its name, which `.tgz` and a cache's copy lack.
        for compression in ("gzip", "bz2", "xz") if isinstance(error, tarfile.ReadError) else ():
            # Each wrong guess fails in its own way.
            with suppress(Exception):
                return attempt(compression=compression)
        if archives and protocols & {"http", "https"}:
            error.args = (
                f"{url}: {error} If the archive is sound, its server cannot send byte ranges; "
                "put simplecache:: before the server's URL",
            )
        raise


def _name(url: str, path: str, unstrip: Callable[[str], str], prefix: str, match: str) -> str:
    """The glob `url`, with `match` in the place of its `path`."""
    links = url.split("::")
    # In a chain, such as simplecache::zip://*.log::a.zip, one link holds the glob.
    index = next((index for index, link in enumerate(links) if has_magic(link)), 0)
    match = match.removeprefix(prefix)
    server = links[index].removesuffix(path)
    if server != links[index] and re.fullmatch(r"\w+://[^/]+", server):
        links[index] = server + match
    else:
        links[index] = unstrip(match) if "://" in links[index] else match
    return "::".join(links)


def _members(archive: Archive, url: str, path: str, name: Callable[[str], str]) -> Iterator[File]:
    def file(name: str, stored: str) -> File:
        position, size, _ = archive.members[stored]
        return File(name, archive, stored, size, (archive.identity, position), position)

    if stored := archive.named(path):
        yield file(url, path if path in stored else stored[-1])
    elif has_magic(path):
        for match in _globs.glob(archive.list_folder, path):
            yield from (file(name(stored), stored) for stored in archive.named(match))
    elif archive.list_folder(path):
        raise _is_a_directory(url)


def _plain_files(origin: Origin, url: str, path: str, name: Callable[[str], str]) -> Iterator[File]:
    filesystem = origin.filesystem
    # Over HTTP, `?` starts a query.
    is_glob = has_magic(path.partition("?")[0] if is_http(filesystem) else path)
    if not is_glob or filesystem.exists(path):
        details = filesystem.info(path)
        if details["type"] == "directory":
            raise _is_a_directory(path)
        yield _file(url, origin, path, details)
        return
    if isinstance(filesystem, LocalFileSystem):
        matches = _globs.glob(_globs.list_local, path)
    elif is_http(filesystem):
        matches = _globs.glob_http(filesystem, path)
    else:
        matches = sorted(filesystem.glob(path))
    for match in matches:
        details = filesystem.info(match)
        # A server redirects a folder's URL to the same with a slash.
        is_redirected = str(details.get("url")).endswith(f"/{posixpath.basename(match)}/")
        if details["type"] != "directory" and not is_redirected:
            yield _file(name(match), origin, match, details)


def _file(name: str, origin: Origin, path: str, details: Mapping[str, Any]) -> File:
    filesystem, size = origin.filesystem, details.get("size")
    if details["type"] == "other":
        raise ValueError(
            f"{path} is not a regular file; copy what it gives to one, and search that"
        )
    identity: Hashable = filesystem, path
    if isinstance(filesystem, LocalFileSystem):
        identity = local_identity(path)
    elif is_http(filesystem):
        # A few servers give `a//b` and `a/b` different contents.
        identity = http_identity(details.get("url", path)), size, details.get("ETag")
    elif any(protocol in filesystem.protocol for protocol in ("ftp", "sftp", "smb")):
        # These serve a tree of folders. In an object store, `..` and `//` are part of a name.
        identity = filesystem, posixpath.normpath(path), size
    return File(name, origin, path, None if size is None else int(size), identity)


def _is_a_directory(path: str) -> IsADirectoryError:
    return IsADirectoryError(errno.EISDIR, "Is a directory; use a glob for its files", path)
