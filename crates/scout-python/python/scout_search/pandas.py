"""Importing this gives each pandas Series a `.scout`: `df.text.scout.contains(["a", "b"])`.

Each method returns a Series with the same index and name. A null row contains nothing, and is
missing in the other results, as with `.str`.
"""

from importlib.util import find_spec
from typing import Any

import numpy as np
import pandas as pd

from ._accessor import Accessor, Search
from ._column import Column

__all__ = ["SeriesAccessor"]


@pd.api.extensions.register_series_accessor("scout")
class SeriesAccessor(Accessor["pd.Series[Any]"]):
    __doc__ = Accessor.__doc__

    def __init__(self, series: "pd.Series[Any]") -> None:
        self._series = series

    def _run(self, search: Search) -> "pd.Series[Any]":
        series, dtype = self._series, self._series.dtype
        if isinstance(dtype, pd.CategoricalDtype):
            dtype = dtype.categories.dtype
        result = search(series)
        if search.method == "contains":
            values = result.to_numpy()
        elif search.method in ("count", "find"):
            values = _integers(result, dtype)
        elif search.method == "replace":
            values = _texts(result, series, dtype)
        else:
            values = _lists(result, search)
        # Without the dtype, pandas would make objects into strings.
        new = pd.Series(values, series.index, values.dtype, series.name, copy=False)
        new.attrs = series.attrs
        return new


def _to_pyarrow(result: object) -> Any:
    import pyarrow as pa

    return pa.array(result)


def _from_arrow(result: object) -> Any:
    return pd.arrays.ArrowExtensionArray(_to_pyarrow(result))


def _integers(result: Any, dtype: object) -> Any:
    if isinstance(dtype, pd.ArrowDtype):
        return _from_arrow(result)
    values, flags = result.to_numpy(), result._results.nulls()
    nulls = np.zeros(len(values), bool) if flags is None else np.frombuffer(flags, bool).copy()
    if getattr(dtype, "na_value", None) is pd.NA:
        return pd.arrays.IntegerArray(values, nulls)
    return values if flags is None else np.where(nulls, np.nan, values)


def _texts(result: Column[Any], series: "pd.Series[Any]", dtype: Any) -> Any:
    if isinstance(dtype, pd.ArrowDtype):
        texts = _from_arrow(result)
        # A row may outgrow a fixed size, and an encoded column comes back decoded.
        is_plain = dtype.pyarrow_dtype.num_buffers > 2
        return texts.astype(dtype) if is_plain else texts
    if isinstance(dtype, pd.StringDtype):
        return pd.array(
            result.tolist() if dtype.storage == "python" else _to_pyarrow(result), dtype
        )
    # Each null stays the object that it was.
    return np.where(series.isna(), series.to_numpy(object), np.asarray(result))


def _lists(result: Column[Any], search: Search) -> Any:
    if find_spec("pyarrow"):
        return _from_arrow(result)
    rows = np.asarray(result)
    if search.method == "find_all":
        for row in filter(None, rows):
            row[:] = [{"start": start, "end": end, "needle": needle} for start, end, needle in row]
    return rows
