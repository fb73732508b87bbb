"""Sharing the reading among tasks: by byte range where that is safe, or else from start to end."""

import os
from collections.abc import Callable, Hashable, Iterator
from copy import copy
from dataclasses import dataclass, field
from functools import partial
from typing import IO, TypeAlias

from fsspec import AbstractFileSystem
from fsspec.implementations.cached import WholeFileCacheFileSystem
from fsspec.implementations.local import LocalFileSystem

from ._archives import Archive
from ._blocks import Reader, Stretch
from ._compression import HEAD_BYTES, decompress, is_readable
from ._files import File
from ._filesystems import Origin, fresh_opener, is_http

_Opener: TypeAlias = Callable[[], AbstractFileSystem]
#: An archive, and some of its members, each with its key in the results and its name as stored.
_Share: TypeAlias = list[tuple[Archive, list[tuple[str, str]]]]

#: The most that is asked of a stream at once, since Python allocates it whatever is left to read.
_MAX_PIECE = 4 << 20
#: Linux refuses reads of megabytes from /proc/sys.
_LOCAL_PIECE = 64 << 10
#: Each task reads a zip's whole index, so their number must not grow with its members.
_MAX_TASKS_FOR_A_ZIP = 32
_CHANGED = "search it again, or search a copy"


@dataclass
class Plan:
    readers: list[Reader] = field(default_factory=list)
    #: The local files that several tasks read, each with its status before.
    divided: dict[str, os.stat_result] = field(default_factory=dict)

    def check_not_replaced(self) -> None:
        """Tasks that run while a log is rotated read parts of two files."""
        for path, before in self.divided.items():
            after = os.stat(path)
            if after.st_ino != before.st_ino or after.st_size < before.st_size:
                raise OSError(f"{path}: the file changed during the search; {_CHANGED}")


def plan(files: list[File], step: int, overlap: int, *, decompresses: bool) -> Plan:
    def finish(whole_files: Reader) -> Reader:
        return partial(_decompressed, whole_files) if decompresses else whole_files

    result = Plan()
    archives: dict[Hashable, tuple[Archive, list[File]]] = {}
    for file in files:
        if isinstance(file.source, Archive):
            archives.setdefault(file.source.identity, (file.source, []))[1].append(file)
            continue
        readers = _readers(file, file.source, step, overlap)
        if decompresses and len(readers) > 1 and _is_compressed(file, file.source):
            blocks = _readers(file, file.source, min(step, _MAX_PIECE), overlap=0)
            readers = [partial(_whole, file.name, partial(_read_in_turn, blocks))]
        result.readers += map(finish, readers) if len(readers) == 1 else readers
        if len(readers) > 1 and isinstance(file.source.filesystem, LocalFileSystem):
            result.divided[file.path] = os.stat(file.path)

    # Archives within one file may share a handle, so one task reads them all.
    shares: dict[Hashable, _Share] = {}
    for archive, members in archives.values():
        # A compressed tar can go back only by starting again.
        members.sort(key=lambda member: member.position)
        if archive.is_divisible:
            for index, batch in enumerate(_batches(members, step)):
                shares[archive.identity, index] = [(copy(archive), batch)]
        else:
            batch = [(member.name, member.path) for member in members]
            shares.setdefault(archive.identity[-1], []).append((archive, batch))
    result.readers += (finish(partial(_read_members, share, step)) for share in shares.values())
    return result


def _batches(members: list[File], step: int) -> Iterator[list[tuple[str, str]]]:
    target = max(step, sum(member.size or 0 for member in members) // _MAX_TASKS_FOR_A_ZIP)
    batch, size = [], 0
    for member in members:
        batch.append((member.name, member.path))
        size += member.size or 0
        if size >= target or member is members[-1]:
            yield batch
            batch, size = [], 0


def _readers(file: File, origin: Origin, step: int, overlap: int) -> list[Reader]:
    filesystem, size = origin.filesystem, file.size or 0
    open_filesystem = fresh_opener(filesystem)
    is_local = isinstance(filesystem, LocalFileSystem)

    def has_ranges() -> bool:
        return size > 0 and (not is_http(filesystem) or _serves_ranges(filesystem, file.path, size))

    if origin.cache and (_copies_whole_files(origin.cache) or has_ranges()):
        # Tasks that shared the file would each fill the cache, and read each other's half.
        read = partial(_read_cached, origin.cache, open_filesystem, file.path, size, step)
        return [partial(_whole, file.name, read)]
    if is_http(filesystem) and (size <= step + overlap or not has_ranges()):
        return [partial(_whole, file.name, partial(_download, open_filesystem, file.path, step))]
    if is_local and _overstates_size(file.path, size):
        size = 0
    if size == 0 and not is_local:
        return [partial(_whole, file.name, partial(_read_at_once, open_filesystem, file.path))]

    # Each block but the last has its whole overlap, even if the file grows.
    starts = range(0, max(size - overlap, 1), step)
    read_block = partial(_read_block, file.name, open_filesystem, file.path)
    return [
        *(partial(read_block, start, start + step + overlap, False) for start in starts[:-1]),
        partial(read_block, starts[-1], size, True),
    ]


def _is_compressed(file: File, origin: Origin) -> bool:
    end = min(HEAD_BYTES, file.size or 0)
    return is_readable(origin.filesystem.cat_file(file.path, start=0, end=end))


def _decompressed(whole_files: Reader) -> Iterator[Stretch]:
    for stretch in whole_files():
        yield stretch._replace(pieces=decompress(stretch.name, stretch.pieces))


def _read_in_turn(blocks: list[Reader]) -> Iterator[bytes]:
    return (piece for read in blocks for stretch in read() for piece in stretch.pieces)


def _copies_whole_files(cache: partial[AbstractFileSystem]) -> bool:
    return isinstance(cache.func, type) and issubclass(cache.func, WholeFileCacheFileSystem)


def _serves_ranges(filesystem: AbstractFileSystem, url: str, size: int) -> bool:
    """Whether a range gives the last byte, and no more."""
    try:
        # Unlike `cat_file`, this does not download the whole file if the range is ignored.
        with filesystem.open(url, size=size + 1, cache_type="none") as stream:
            stream.seek(size - 1)
            return len(stream.read(2)) == 1
    except Exception:
        # Servers refuse in many ways. The download will report any fault that is real.
        return False


def _overstates_size(path: str, size: int) -> bool:
    """Files in /sys claim a page, whatever they hold. They take up no space."""
    status = os.stat(path)
    if size == 0 or status.st_size != size or getattr(status, "st_blocks", 1) > 0:
        return False
    with open(path, "rb") as stream:
        try:
            stream.seek(size - 1)
            return not stream.read(1)
        except OSError:
            return True


def _read_block(
    name: str, open_filesystem: _Opener, path: str, start: int, end: int, is_last: bool
) -> Iterator[Stretch]:
    filesystem = open_filesystem()

    def pieces() -> Iterator[bytes]:
        data = filesystem.cat_file(path, start=start, end=end) if end else b""
        if len(data) != end - start:
            raise OSError(
                f"{path}: got {len(data)} bytes for {end - start} at offset {start}, so the file "
                f"changed, or its server ignores byte ranges; {_CHANGED}"
            )
        yield bytes(data)
        if is_last and isinstance(filesystem, LocalFileSystem):
            # A log may have grown, and files in /proc claim to be empty. fsspec cannot open those.
            with open(path, "rb") as stream:
                if end:
                    stream.seek(end)
                yield from _pieces(stream, _LOCAL_PIECE)

    yield Stretch(name, start, pieces(), is_last)


def _whole(name: str, read: Callable[[], Iterator[bytes]]) -> Iterator[Stretch]:
    yield Stretch(name, 0, read(), True)


def _read_at_once(open_filesystem: _Opener, path: str) -> Iterator[bytes]:
    yield bytes(open_filesystem().cat_file(path))


def _download(open_filesystem: _Opener, url: str, step: int) -> Iterator[bytes]:
    # With any size, fsspec does not ask for the true one, which a stream does not need.
    with open_filesystem().open(url, block_size=0, size=1) as stream:
        yield from _pieces(stream, step)


def _read_cached(
    cache: Callable[..., AbstractFileSystem], origin: _Opener, path: str, size: int, step: int
) -> Iterator[bytes]:
    length = 0
    with cache(fs=origin()).open(path, "rb") as stream:
        for piece in _pieces(stream, step):
            length += len(piece)
            yield piece
    # A worker that dies as it fills the cache leaves a short copy behind.
    if size and length != size:
        raise OSError(
            f"{path} has {size} bytes, but its cached copy has {length}; empty the cache_storage"
        )


def _read_members(share: _Share, step: int) -> Iterator[Stretch]:
    for archive, members in share:
        for name, stored in members:
            member = archive.members.get(stored)
            stream = member and member.open()
            if stream is None:
                raise OSError(f"{name}: the archive changed during the search; {_CHANGED}")
            with stream:
                yield Stretch(name, 0, _pieces(stream, step), True)
        archive.close()


def _pieces(stream: IO[bytes], step: int) -> Iterator[bytes]:
    while piece := stream.read(min(step, _MAX_PIECE)):
        yield bytes(piece)
