"""Vectorised, linear-time substring search for str, buffers and the columns of data frames.

Results, bounds and exceptions are those of str and bytes. Importing scout_search.pandas or
scout_search.polars adds `.scout` to their columns. For files on a cluster, see scout_search.dask.
"""

from ._column import Column
from ._native import (
    Finder,
    MultiFinder,
    Replacer,
    contains,
    count,
    find,
    find_all,
    index,
    rfind,
    rindex,
)
from ._native import __version__ as __version__
from ._results import Integers, Mask

__all__ = [
    "Column",
    "Finder",
    "Integers",
    "Mask",
    "MultiFinder",
    "Replacer",
    "contains",
    "count",
    "find",
    "find_all",
    "index",
    "rfind",
    "rindex",
]
