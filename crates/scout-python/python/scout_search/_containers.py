"""What a container of needles or of replacements means, where iterating it would mislead."""

from codecs import BOM_UTF8
from collections.abc import Iterable, Iterator, Mapping, Set
from mmap import mmap
from typing import Any

from ._sources import is_instance


def needles_in(container: Any) -> Iterable[object]:
    """An open file gives its lines, without their ends and without those that are empty."""
    if isinstance(container, mmap):
        raise TypeError("needles must be a list, not mmap; split its bytes, as with splitlines()")
    return _lines(container) if hasattr(container, "readline") else _items(container, "needles")


def replacements_in(container: Any) -> Iterable[object]:
    if isinstance(container, Mapping):
        raise TypeError(
            "replacements go by position, so they cannot be a mapping; "
            "pass [mapping[needle] for needle in finder.needles]"
        )
    if isinstance(container, Set) or not isinstance(container, Iterable):
        kind = type(container).__name__
        raise TypeError(f"replacement must be a text, or a sequence with one for each, not {kind}")
    return _items(container, "replacements")


def _lines(file: Iterable[Any]) -> Iterator[object]:
    for number, line in enumerate(file):
        is_str = isinstance(line, str)
        byte_order_mark, ends = ("\ufeff", "\r\n") if is_str else (BOM_UTF8, b"\r\n")
        if needle := (line if number else line.removeprefix(byte_order_mark)).rstrip(ends):
            yield needle


def _items(container: Any, noun: str) -> Iterable[object]:
    # A data frame's own items are the names of its columns.
    if hasattr(type(container), "columns"):
        container = _only_column(container, noun)
    # PyArrow's are its own scalars.
    if hasattr(container, "to_pylist"):
        container = container.to_pylist()
    try:
        items: Iterable[object] = iter(container)
    except TypeError as error:
        kind = type(container).__name__
        raise TypeError(f"{noun} must be a list of literal texts, not {kind}") from error
    return items


def _only_column(frame: Any, noun: str) -> Any:
    is_eager = hasattr(frame, "__arrow_c_stream__") and hasattr(frame, "__getitem__")
    if is_eager and len(frame.columns) == 1:
        if is_instance(frame, "pandas", "DataFrame"):
            return frame.iloc[:, 0]
        if is_instance(frame, "polars", "DataFrame"):
            return frame.to_series()
        if hasattr(frame, "column"):
            return frame.column(0)
    raise TypeError(
        f"{noun} must be a list, not {type(frame).__name__}; pass the values of one column"
    )
