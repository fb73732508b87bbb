"""`.scout` on a Dask Series, which runs that of pandas on each partition."""

from typing import Any

import dask
from dask.dataframe.extensions import register_series_accessor

from ._accessor import Accessor, Search
from .pandas import SeriesAccessor


@register_series_accessor("scout")  # type: ignore[no-untyped-call]
class DaskAccessor(Accessor[Any]):
    __doc__ = Accessor.__doc__

    def __init__(self, series: Any) -> None:
        self._series = series

    def _run(self, search: Search) -> Any:
        meta = _search(self._series._meta, search)
        # As a task of its own, the finder is sent to each worker, and prepared there, only once.
        shared = dask.delayed(search, traverse=False)  # type: ignore[attr-defined]
        return self._series.map_partitions(_search, shared, meta=meta)


def _search(partition: Any, search: Search) -> Any:
    return SeriesAccessor(partition)._run(search)
