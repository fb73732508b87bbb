"""Compressed files, told by their first bytes, since rotated logs often have no telling name."""

import re
import sys
import zlib
from collections.abc import Iterable, Iterator
from importlib import import_module
from itertools import chain
from typing import Any

#: Enough of a file's start to tell its format.
HEAD_BYTES = 263
#: The most that is decompressed at once.
_PIECE = 1 << 20
#: How often a file is decompressed at most. One can be made that decompresses to itself.
_MAX_LAYERS = 4

_FORMATS = re.compile(
    rb"(?P<gzip>\x1f\x8b\x08)|(?P<bzip2>BZh[1-9](1AY&SY|\x17rE8P\x90))|(?P<xz>\xfd7zXZ\0)"
    rb"|(?P<lzma>]\0\0[\0-\xff]{2}(\xff{5}|[\0-\xff]{4}\0)(?<!\0{7}))|(?P<lz4>\x04\x22\x4d\x18)"
    rb"|(?P<zstd>\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)|(?P<zip>PK\x03\x04)"
    rb"|(?P<Parquet>PAR1\x15)|(?P<rar>Rar!\x1a\x07)|(?P<sevenzip>7z\xbc\xaf\x27\x1c)"
    rb"|(?P<compress>\x1f\x9d)|(?P<Snappy>\xff\x06\0\0sNaPpY)|(?P<tar>[\0-\xff]{257}ustar[\0 ])"
)
_ZSTD = "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"
#: The module and the class of each decompressor.
_DECOMPRESSORS = {
    "gzip": (__name__, "_GzipDecompressor"),
    "bzip2": ("bz2", "BZ2Decompressor"),
    "xz": ("lzma", "LZMADecompressor"),
    "lzma": ("lzma", "LZMADecompressor"),
    "zstd": (_ZSTD, "ZstdDecompressor"),
    "lz4": ("lz4.frame", "LZ4FrameDecompressor"),
}
_REMEDIES = dict.fromkeys(_DECOMPRESSORS, 'pass compression="infer"') | {
    "zip": "name its members, as in zip://**::FILE",
    # Its members may be compressed, and its headers are no part of their text.
    "tar": "name its members, as in tar://**::FILE",
    "Parquet": "read it with dask.dataframe, and use .scout",
}


def format_of(head: bytes) -> str | None:
    found = _FORMATS.match(head)
    return found and str(found.lastgroup).replace("sevenzip", "7z")


def is_readable(head: bytes) -> bool:
    return format_of(head) in _DECOMPRESSORS


def peek(pieces: Iterable[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The head of `pieces`, and all of them."""
    rest, first = iter(pieces), b""
    while len(first) < HEAD_BYTES and (piece := next(rest, None)) is not None:
        first += piece
    return first[:HEAD_BYTES], chain([first], rest)


def warnings_about(formats: dict[str, str]) -> Iterator[str]:
    """One for each format, given that of each file that was searched as it is stored."""
    names: dict[str, list[str]] = {}
    for name, kind in formats.items():
        names.setdefault(kind, []).append(name)
    for kind, (first, *others) in names.items():
        files = f"{first} and {len(others)} more are" if others else f"{first} is"
        remedy = _REMEDIES.get(kind, "unpack it first")
        yield f"{files} in the {kind} format, whose text a search of raw bytes can miss; {remedy}"


def decompress(name: str, pieces: Iterable[bytes]) -> Iterator[bytes]:
    """The text of a whole file, which need not be compressed."""
    for _ in range(_MAX_LAYERS):
        head, pieces = peek(pieces)
        if not is_readable(head):
            break
        pieces = _decompress_streams(name, str(format_of(head)), pieces)
    yield from pieces


def _decompress_streams(name: str, kind: str, pieces: Iterable[bytes]) -> Iterator[bytes]:
    """A file may hold several streams. Python's own readers take a damaged one for its end."""
    module, class_name = _DECOMPRESSORS[kind]
    try:
        start_stream = getattr(import_module(module), class_name)
    except ModuleNotFoundError as error:
        remedy = f"install {module.removesuffix('.frame')} on the workers"
        raise ModuleNotFoundError(f"{name} is in the {kind} format; {remedy}") from error
    stream: Any = None
    for data in _slices(pieces):
        # Zeros may pad a stream.
        while stream or (data := data.lstrip(b"\0")):
            stream = stream or start_stream()
            try:
                text = stream.decompress(data, _PIECE)
            except MemoryError:
                raise
            except Exception as error:
                # Each library has its own class.
                raise OSError(f"{name}: its {kind} data cannot be read: {error}") from error
            yield text
            if stream.eof:
                stream, data = None, stream.unused_data or b""
            elif stream.needs_input and len(text) < _PIECE:
                break
            else:
                data = b""
    if stream:
        raise OSError(f"{name}: its {kind} data is cut short")


def _slices(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """Short ones, since a decompressor copies its unused input at each step."""
    size = _PIECE // 16
    return (piece[at : at + size] for piece in pieces for at in range(0, len(piece), size))


class _GzipDecompressor:
    """zlib's, with the interface that the others share."""

    def __init__(self) -> None:
        self._zlib = zlib.decompressobj(wbits=zlib.MAX_WBITS + 16)

    def decompress(self, data: bytes, max_length: int) -> bytes:
        text = self._zlib.decompress(self._zlib.unconsumed_tail + data, max_length)
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        self.needs_input = not self._zlib.unconsumed_tail
        return text
