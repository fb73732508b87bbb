"""What `extract` and `replace` return for a column."""

from collections.abc import Iterator
from itertools import chain
from operator import index
from typing import Any, Generic, NoReturn, SupportsIndex, TypeVar, overload

from ._export import as_requested
from ._native import _Lists

_Row = TypeVar("_Row")

# Rows become Python objects this many at a time, so that a loop holds few of them.
_SLICE_ROWS = 1024
# How many rows a repr shows.
_SHOWN_ROWS = 5


class Column(Generic[_Row]):
    """A list or a text for each row of a column, as an Arrow array with the column's nulls.

    It also reads as a list, in which a null is None. It pickles as that list.
    """

    __module__ = "scout_search"
    _lists: _Lists

    def __init__(self, *arguments: NoReturn) -> None:
        raise TypeError("Column is made by searching a column")

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        return as_requested(self._lists.export(), requested_schema)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """One dimension of objects, even where all rows are lists of one length."""
        import numpy as np

        return np.fromiter(self, object, len(self)).astype(dtype or object, copy=False)

    def tolist(self) -> list[_Row | None]:
        """The rows as Python objects."""
        return self._lists.to_list(0, len(self))

    def __len__(self) -> int:
        return len(self._lists)

    def __iter__(self) -> Iterator[_Row | None]:
        starts = range(0, len(self), _SLICE_ROWS)
        return chain.from_iterable(self[start : start + _SLICE_ROWS] for start in starts)

    @overload
    def __getitem__(self, rows: SupportsIndex) -> _Row | None: ...
    @overload
    def __getitem__(self, rows: slice) -> list[_Row | None]: ...
    def __getitem__(self, rows: Any) -> Any:
        if not isinstance(rows, slice):
            row = range(len(self))[index(rows)]
            return self._lists.to_list(row, row + 1)[0]
        chosen = range(len(self))[rows]
        if chosen and chosen.step == 1:
            return self._lists.to_list(chosen.start, chosen.stop)
        return [self[row] for row in chosen]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, list | Column):
            return NotImplemented
        return self.tolist() == list(other)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self.tolist(),)

    def __repr__(self) -> str:
        shown = [*map(repr, self[:_SHOWN_ROWS]), *["..."] * (len(self) > _SHOWN_ROWS)]
        return f"<scout_search.Column of {len(self)} rows: [{', '.join(shown)}]>"


def wrap(lists: _Lists) -> Column[Any]:
    column: Column[Any] = object.__new__(Column)
    column._lists = lists
    return column
