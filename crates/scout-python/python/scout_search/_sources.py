"""Tells which objects are columns, and where their rows are.

No library is imported here: whoever holds one of its objects has done that.
"""

import sys
from collections.abc import Callable, Iterator
from itertools import chain
from numbers import Number
from typing import Any, NamedTuple

# Rows become Python objects this many at a time, so that memory does not grow with the column.
_SLICE_ROWS = 8192
_LAZY_TYPES = [
    ("polars", "Expr"),
    ("polars", "LazyFrame"),
    ("pandas.api.typing", "Expression"),
    ("dask.dataframe", "Series"),
    ("dask.dataframe", "DataFrame"),
]


class Source(NamedTuple):
    rows: object
    """An Arrow column, or an iterable of str, bytes and nulls."""
    codes: bytes | None = None
    """For a categorical column, the 32-bit place in `rows` of each row, or -1 for a null."""
    has_unknowns: bool = True
    """Whether its library takes a null in a mask for an unknown. pandas and NumPy do not."""


def source_of(haystack: Any, needle_is_str: bool | None) -> Source | None:
    """None if `haystack` is not a column. `needle_is_str` is None where there are no needles."""
    if is_instance(haystack, "numpy", "ndarray"):
        return _from_numpy(haystack, needle_is_str)
    for module, kind in _LAZY_TYPES:
        if is_instance(haystack, module, kind):
            raise TypeError(
                f"a lazy {kind} has no rows to search yet; import scout_search."
                f"{module.partition('.')[0]}, and use a column's .scout, as in "
                ".scout.contains(needles)"
            )
    if is_instance(haystack, "pandas", "DataFrame") and haystack.shape[1] == 1:
        haystack = haystack.iloc[:, 0]
    elif is_instance(haystack, "polars", "DataFrame") and haystack.width == 1:
        haystack = haystack.to_series()
    elif any(is_instance(haystack, library, "DataFrame") for library in ["pandas", "polars"]):
        raise TypeError("expected a column, not a data frame; pass one of its columns")

    if is_instance(haystack, "pandas", "Series") or is_instance(haystack, "pandas", "Index"):
        return _from_pandas(haystack.array)
    if is_instance(haystack, "pandas.api.extensions", "ExtensionArray"):
        return _from_pandas(haystack)
    # Polars exports such a column as its pointers.
    if is_instance(haystack, "polars", "Series") and haystack.dtype == sys.modules["polars"].Object:
        return Source(_objects(haystack, lambda part: part.to_list()))
    if hasattr(haystack, "__arrow_c_stream__") or hasattr(haystack, "__arrow_c_array__"):
        return Source(haystack)
    return None


def is_missing(row: object) -> bool:
    """Whether `row`, which is not None or a float, stands for a null."""
    if (pandas := sys.modules.get("pandas")) and (row is pandas.NA or row is pandas.NaT):
        return True
    return isinstance(row, Number) and row != row


def is_instance(value: object, module: str, name: str) -> bool:
    """Whether `value` is of the class `module.name`, which need not be installed."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _objects(column: Any, to_list: Callable[[Any], list[object]]) -> Iterator[object]:
    starts = range(0, len(column), _SLICE_ROWS)
    return chain.from_iterable(to_list(column[at : at + _SLICE_ROWS]) for at in starts)


def _from_numpy(array: Any, needle_is_str: bool | None) -> Source | None:
    kind = array.dtype.kind
    if kind == "S" and needle_is_str:
        raise TypeError(
            "a NumPy array of bytes is searched as one buffer, with a needle of bytes; "
            "to search its rows, pass array.astype(object)"
        )
    if kind not in "OT" and not (kind == "U" and needle_is_str is not False):
        return None
    if array.ndim != 1:
        raise TypeError(f"a column has one dimension, not {array.ndim}; pass array.ravel()")
    return Source(_objects(array, lambda part: part.tolist()), has_unknowns=False)


def _from_pandas(array: Any) -> Source:
    codes = None
    if is_instance(array, "pandas", "Categorical"):
        array, codes = array.categories.array, array.codes.astype("int32").tobytes()
    if is_instance(array, "pandas.arrays", "ArrowExtensionArray"):
        rows = array.__arrow_array__()
    else:
        rows = _objects(array, lambda part: part.to_numpy(dtype=object).tolist())
    return Source(rows, codes, has_unknowns=False)
