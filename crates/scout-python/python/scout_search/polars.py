"""Importing this gives Polars expressions and Series a `.scout`: `pl.col("t").scout.count("a")`.

A null row stays null. Expressions declare their type and take each row alone, so they work in lazy
and streaming queries.
"""

from functools import partial

import polars as pl

from ._accessor import Accessor, Search
from ._export import Exported

__all__ = ["ExprAccessor", "SeriesAccessor"]

_MATCH = pl.Struct({"start": pl.Int64, "end": pl.Int64, "needle": pl.Int64})


@pl.api.register_expr_namespace("scout")
class ExprAccessor(Accessor[pl.Expr]):
    __doc__ = Accessor.__doc__

    def __init__(self, expression: pl.Expr) -> None:
        self._expression = expression

    def _run(self, search: Search) -> pl.Expr:
        function, dtype = partial(_search_as_declared, search), _type_of(search)
        return self._expression.map_batches(function, dtype, is_elementwise=True)


@pl.api.register_series_namespace("scout")
class SeriesAccessor(Accessor[pl.Series]):
    __doc__ = Accessor.__doc__

    def __init__(self, series: pl.Series) -> None:
        self._series = series

    def _run(self, search: Search) -> pl.Series:
        return _search(search, self._series)


def _type_of(search: Search) -> pl.DataType:
    """It follows from the needles, since an expression does not yet know its column."""
    text = pl.Binary() if search.has_bytes else pl.String()
    return {
        "contains": pl.Boolean(),
        "count": pl.Int64(),
        "find": pl.Int64(),
        "find_all": pl.List(_MATCH),
        "extract": pl.List(text),
        "replace": text,
    }[search.method]


def _search(search: Search, series: pl.Series) -> pl.Series:
    rows = search(series)
    is_tags = search.method == "extract"
    capsules = rows._lists.export(prefers_views=True) if is_tags else rows.__arrow_c_array__()
    result = pl.Series(Exported(capsules)).alias(series.name)
    return result.set(result < 0, None) if search.method == "find" else result


def _search_as_declared(search: Search, series: pl.Series) -> pl.Series:
    result = _search(search, series)
    if result.dtype == pl.Binary and not search.has_bytes and series.null_count() < len(series):
        raise TypeError("to replace in a Binary column, pass needles and replacements of bytes")
    return result.cast(_type_of(search))
