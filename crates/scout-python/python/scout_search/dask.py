"""Counting and locating needles in files or fsspec URLs, with Dask.

Files are searched as raw bytes, a block at a time. The results are those of searching each file
whole. The work runs on Dask's current scheduler: the active `distributed.Client`, or else threads.

Where pandas and PyArrow are installed, importing this also gives each Dask Series a `.scout`.
"""

import operator
import os
import uuid
import warnings
from collections.abc import Iterable, Mapping
from functools import partial
from importlib.util import find_spec
from typing import Any, Literal, TypeAlias, TypeVar, overload

try:
    from dask import threaded
    from dask.base import get_scheduler
    from dask.task_spec import DataNode, Task, TaskRef
    from dask.utils import parse_bytes

    from . import _files, _reading
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f"scout_search.dask needs {error.name}: install scout-search with its 'dask' extra",
        name=error.name,
    ) from error

from . import _blocks, _compression
from ._blocks import Findings, Query
from ._needles import Needles

if find_spec("pandas") and find_spec("pyarrow"):
    from . import _dask_frames as _dask_frames

__all__ = ["count", "find_all"]

_Path: TypeAlias = str | os.PathLike[str]
_Needle = TypeVar("_Needle", bound=str | bytes)
_BLOCKSIZE = "32 MiB"
#: How many tasks' counts one task adds up.
_FAN_IN = 16
#: Needles of up to this many bytes in all travel with each task, so that any worker can start at
#: once. More are sent once to each worker.
_SMALL_QUERY = 1024


@overload
def count(  # type: ignore[overload-overlap]
    urlpath: _Path | Iterable[_Path],
    needle: str | bytes,
    *,
    ignore_ascii_case: bool = False,
    compression: Literal["infer"] | None = None,
    blocksize: int | str = _BLOCKSIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> int: ...
@overload
def count(
    urlpath: _Path | Iterable[_Path],
    needle: Iterable[_Needle],
    *,
    ignore_ascii_case: bool = False,
    compression: Literal["infer"] | None = None,
    blocksize: int | str = _BLOCKSIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> dict[_Needle, int]: ...
def count(
    urlpath: _Path | Iterable[_Path],
    needle: str | bytes | Iterable[str | bytes],
    *,
    ignore_ascii_case: bool = False,
    compression: Literal["infer"] | None = None,
    blocksize: int | str = _BLOCKSIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> int | dict[Any, int]:
    """The number of matches that do not overlap, in all the files together.

    `urlpath` is a path, a URL or a glob, or several of them. A `str` needle stands for its UTF-8.
    Several needles give a dict from each to the count that it would have if sought alone.
    With `compression="infer"`, compressed files are searched as the text that they hold.
    `blocksize` is how much is searched at a time. `storage_options` go to fsspec.
    """
    needles = Needles(needle, ignore_ascii_case)
    query = Query.of(needles, _parse(blocksize), locates=False, overlapping=False)
    _, findings = _search(urlpath, query, compression, storage_options)
    return needles.label(findings.count_each(needles.distinct))


@overload
def find_all(  # type: ignore[overload-overlap]
    urlpath: _Path | Iterable[_Path],
    needle: str | bytes,
    *,
    overlapping: bool = False,
    ignore_ascii_case: bool = False,
    compression: Literal["infer"] | None = None,
    blocksize: int | str = _BLOCKSIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> dict[str, list[int]]: ...
@overload
def find_all(
    urlpath: _Path | Iterable[_Path],
    needle: Iterable[_Needle],
    *,
    overlapping: bool = False,
    ignore_ascii_case: bool = False,
    compression: Literal["infer"] | None = None,
    blocksize: int | str = _BLOCKSIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> dict[str, dict[_Needle, list[int]]]: ...
def find_all(
    urlpath: _Path | Iterable[_Path],
    needle: str | bytes | Iterable[str | bytes],
    *,
    overlapping: bool = False,
    ignore_ascii_case: bool = False,
    compression: Literal["infer"] | None = None,
    blocksize: int | str = _BLOCKSIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> dict[str, Any]:
    """For each file, the byte offsets of its matches, ascending. The arguments are `count`'s.

    Several needles give, for each file, a dict from each needle to its offsets.
    """
    needles = Needles(needle, ignore_ascii_case)
    query = Query.of(needles, _parse(blocksize), locates=True, overlapping=bool(overlapping))
    names, findings = _search(urlpath, query, compression, storage_options)
    return {name: needles.label(findings.locate_each(name, needles.distinct)) for name in names}


def _parse(blocksize: int | str) -> int:
    size = parse_bytes(blocksize) if isinstance(blocksize, str) else operator.index(blocksize)
    if size < 1:
        raise ValueError(f"blocksize must be at least 1, not {blocksize!r}")
    return size


def _search(
    urlpath: _Path | Iterable[_Path],
    query: Query,
    compression: str | None,
    storage_options: Mapping[str, Any] | None,
) -> tuple[list[str], Findings]:
    """The files' names, and what was found in them."""
    if compression not in (None, "infer"):
        raise ValueError(f'compression must be "infer" or None, not {compression!r}')
    urls = [urlpath] if isinstance(urlpath, str | os.PathLike) else urlpath
    files = _files.expand([os.fspath(url) for url in urls], storage_options or {})
    plan = _reading.plan(files, query.step, query.overlap, decompresses=compression is not None)
    findings = _run(plan.readers, query)
    plan.check_not_replaced()
    for message in _compression.warnings_about(findings.formats):
        warnings.warn(message, stacklevel=3)
    return [file.name for file in files], findings


def _run(readers: list[_blocks.Reader], query: Query) -> Findings:
    # New keys for each call, since files can change.
    token = uuid.uuid4().hex
    graph: dict[Any, Any] = {}

    def add(name: str, function: Any, *arguments: Any) -> TaskRef:
        key = (f"scout-{name}-{token}", len(graph))
        graph[key] = Task(key, function, *arguments)
        return TaskRef(key)

    shared: Query | TaskRef = query
    if len(query.joined) > _SMALL_QUERY:
        shared = TaskRef(f"scout-needles-{token}")
        graph[shared.key] = DataNode(shared.key, query)
    level = [add("search", partial(_blocks.search, reader), shared) for reader in readers]
    # Counts are added up as they come, so that those of all blocks are never held at once.
    while len(level) > 1 and not query.locates:
        groups = [level[start : start + _FAN_IN] for start in range(0, len(level), _FAN_IN)]
        level = [add("merge", _blocks.merge, *group) for group in groups]
    get = get_scheduler() or threaded.get  # type: ignore[no-untyped-call]
    return _blocks.merge(*get(graph, [task.key for task in level]))
