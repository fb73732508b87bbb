"""The members of zip and tar archives."""

import posixpath
import tarfile
import zipfile
from collections.abc import Callable, Hashable, Iterator
from functools import cached_property, partial
from typing import IO, Any, NamedTuple

from fsspec import AbstractFileSystem
from fsspec.implementations.zip import ZipFileSystem

from ._filesystems import containers
from ._globs import Tree, add_to_tree


class Member(NamedTuple):
    #: Where it lies in the archive. A link has its target's place.
    position: int
    size: int
    open: Callable[[], IO[bytes] | None]


class Archive:
    """It reads all its members through one handle, so only one thread may use it at a time."""

    def __init__(
        self, open_filesystem: partial[AbstractFileSystem], opened: AbstractFileSystem | None = None
    ) -> None:
        self._open_filesystem = open_filesystem
        self._opened = opened
        self._members: dict[str, Member] | None = None

    def __reduce__(self) -> tuple[object, ...]:
        """A copy opens a handle of its own, once it is used."""
        return Archive, (self._open_filesystem,)

    def close(self) -> None:
        """It opens again if need be."""
        self._opened = self._members = None
        for name in ("_by_path", "_folders"):
            vars(self).pop(name, None)

    @cached_property
    def identity(self) -> tuple[Hashable, ...]:
        """The last item stands for the outermost file."""
        return tuple(containers(self._open_filesystem.keywords)) or (id(self),)

    @property
    def is_divisible(self) -> bool:
        """Whether several tasks can open it at little cost, each with a handle of its own.

        A tar has no index, and what lies in a cache or another archive would be fetched by each.
        """
        options = self._open_filesystem.keywords
        return (
            self._open_filesystem.func is ZipFileSystem
            and options.get("target_protocol") not in (None, "memory")
            and "fo" not in options.get("target_options", {})
        )

    @property
    def members(self) -> dict[str, Member]:
        """The files, by their names as stored."""
        if self._opened is None:
            self._opened = self._open_filesystem()
        if self._members is None:
            opened = self._opened
            is_zip = isinstance(opened, ZipFileSystem)
            if not is_zip:
                _check_end(opened.tar, self._open_filesystem.keywords.get("fo"))
            self._members = dict(_zip_members(opened.zip) if is_zip else _tar_members(opened.tar))
        return self._members

    @cached_property
    def _by_path(self) -> dict[str, list[str]]:
        names: dict[str, list[str]] = {}
        for name in self.members:
            names.setdefault(normalise(name), []).append(name)
        return names

    @cached_property
    def _folders(self) -> Tree:
        tree: Tree = {}
        for path in self._by_path:
            add_to_tree(tree, "", path)
        return tree

    def named(self, path: str) -> list[str]:
        """The stored names that mean `path`, as `./a` means `a`."""
        return self._by_path.get(normalise(path), [])

    def list_folder(self, path: str) -> dict[str, bool]:
        folder = normalise(path)
        return self._folders.get(folder and f"{folder}/", {})


def normalise(path: str) -> str:
    return posixpath.normpath(f"/{path}").lstrip("/")


def _zip_members(archive: zipfile.ZipFile) -> Iterator[tuple[str, Member]]:
    for info in archive.infolist():
        if not info.is_dir():
            open_member = partial(archive.open, info)
            yield info.filename, Member(info.header_offset, info.file_size, open_member)


def _check_end(archive: tarfile.TarFile, name: object) -> None:
    """Raises unless the members that `archive` lists are all that it has.

    tarfile takes a damaged header, or a cut, for the end. Nor does it read on to the checksum of a
    compressed archive.
    """
    archive.getmembers()
    stream: Any = archive.fileobj
    try:
        stream.seek(archive.offset)
        marker = stream.read(2 * tarfile.BLOCKSIZE)
        is_sound = len(marker) >= tarfile.BLOCKSIZE and not any(marker)
        while is_sound and (rest := stream.read(tarfile.RECORDSIZE * 100)):
            # Other data may follow the end, but no header may.
            is_sound = b"ustar" not in rest
    except Exception as error:
        # Each decompressor has its own class.
        raise OSError(f"{name}: the archive is damaged, or cannot be read: {error}") from error
    if not is_sound:
        raise OSError(
            f"{name}: the tar archive is damaged, cut short or joined to another at byte "
            f"{archive.offset}; unpack what is left with tar --ignore-zeros, and search that"
        )


def _tar_members(archive: tarfile.TarFile) -> Iterator[tuple[str, Member]]:
    by_path = {normalise(info.name): info for info in archive.getmembers()}
    for named in archive.getmembers():
        info: tarfile.TarInfo | None = named
        # As many links as Linux follows.
        for _ in range(40):
            if info is None or not (info.issym() or info.islnk()):
                break
            folder = posixpath.dirname(info.name) if info.issym() else ""
            info = by_path.get(normalise(posixpath.join(folder, info.linkname)))
        if info is not None and info.isreg():
            yield named.name, Member(info.offset, info.size, partial(archive.extractfile, info))
