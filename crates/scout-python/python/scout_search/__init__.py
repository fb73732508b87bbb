"""Vectorised, linear-time substring search for str, buffers and the columns of data frames.

Results, bounds and exceptions are those of str and bytes. For files on a cluster, see
scout_search.dask.
"""

from ._native import Finder, MultiFinder, contains, count, find, find_all, index, rfind, rindex
from ._native import __version__ as __version__
from ._results import Integers, Mask

__all__ = [
    "Finder",
    "Integers",
    "Mask",
    "MultiFinder",
    "contains",
    "count",
    "find",
    "find_all",
    "index",
    "rfind",
    "rindex",
]
