"""What a search of a column returns: a value for each row, and the column's nulls."""

import sys
from collections.abc import Callable, Iterator
from functools import cache
from importlib.util import find_spec
from typing import Any, Generic, NoReturn, SupportsIndex, TypeVar, cast, overload

from ._export import as_requested
from ._native import _Results
from ._sources import is_instance

_Value = TypeVar("_Value", bool, int)
_Self = TypeVar("_Self", bound="_Rows[Any]")

# How many values a repr shows.
_SHOWN_ROWS = 10


class _Rows(Generic[_Value]):
    """Wherever there is no place for a null, a null row reads as one that has no match."""

    _results: _Results

    def __init__(self, *arguments: NoReturn) -> None:
        raise TypeError(f"{type(self).__name__} is made by searching a column")

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        """Exports the rows with their nulls."""
        return as_requested(self._results.export(), requested_schema)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy as np

        return np.array(self._view(), dtype) if copy else np.asarray(self._view(), dtype)

    def to_numpy(self) -> Any:
        """A new NumPy array, in which a null row reads as one that has no match."""
        return _Rows.__array__(self, copy=True)

    def tolist(self) -> list[_Value]:
        """The values of to_numpy."""
        return list(self)

    def sum(self) -> int:
        """The sum of the values of to_numpy. For a Mask, the number of rows that match."""
        return sum(self._view())

    def any(self) -> bool:
        """Whether any value of to_numpy is true."""
        return any(self._view())

    def all(self) -> bool:
        """Whether all values of to_numpy are true."""
        return all(self._view())

    def __len__(self) -> int:
        return len(self._view())

    def __iter__(self) -> Iterator[_Value]:
        return cast(Iterator[_Value], iter(self._view()))

    @overload
    def __getitem__(self, rows: SupportsIndex) -> _Value: ...
    @overload
    def __getitem__(self: _Self, rows: slice) -> _Self: ...
    def __getitem__(self, rows: Any) -> Any:
        if not isinstance(rows, slice):
            return self._view()[rows]
        nulls = self._results.nulls()
        return self._with_rows(bytes(self._view()[rows]), nulls and nulls[rows])

    def __bool__(self) -> NoReturn:
        # Otherwise `if contains(column, needle)` would hold for any column that has rows.
        raise TypeError("this result has a truth value for each row, not one; use any() or all()")

    def __reduce__(self) -> tuple[Any, ...]:
        results = self._results
        return restore, (results.are_flags, bytes(results), results.nulls(), results.has_unknowns)

    def _with_rows(self, values: bytes, nulls: bytes | None) -> Any:
        return restore(self._results.are_flags, values, nulls, self._results.has_unknowns)

    def _apply(self, logic: Callable[..., _Results], *operands: object) -> Any:
        """NotImplemented unless each operand can be a mask of these rows."""
        masks = [_flags_of(operand, len(self)) for operand in operands]
        return NotImplemented if None in masks else wrap(logic(*masks))

    def _view(self) -> Any:
        return memoryview(self._results).cast("?" if self._results.are_flags else "q")


class Integers(_Rows[int]):
    """A count or an offset for each row of a column, as an Arrow int64 array with its nulls.

    Where NumPy is installed, it is a read-only NumPy array too, in which a null count is 0 and a
    null offset is -1.
    """

    __module__ = "scout_search"

    def __repr__(self) -> str:
        nulls, head = self._results.nulls() or b"", self._view()[:_SHOWN_ROWS]
        shown = [str(None if nulls and nulls[row] else value) for row, value in enumerate(head)]
        values = ", ".join(shown + ["..."] * (len(self) > _SHOWN_ROWS))
        return f"<scout_search.Integers of {len(self)} rows, {nulls.count(1)} null: [{values}]>"


class Mask(_Rows[bool]):
    """Which rows of a column have a match, as an Arrow boolean array with the column's nulls.

    Where NumPy is installed, it is a read-only NumPy array too, in which a null is False. The
    operators ~, &, | and ^ take it for False too if the column was of pandas or NumPy, and
    otherwise for an unknown, as SQL does.
    """

    __module__ = "scout_search"

    def __repr__(self) -> str:
        true, null = bytes(self._results).count(1), (self._results.nulls() or b"").count(1)
        return f"<scout_search.Mask of {len(self)} rows: {true} true, {null} null>"

    def __invert__(self) -> "Mask":
        return cast(Mask, self._apply(_Results.inverse, self))

    def __and__(self, other: object) -> "Mask":
        return cast(Mask, self._apply(_Results.both, self, other))

    def __or__(self, other: object) -> "Mask":
        return cast(Mask, self._apply(_Results.either, self, other))

    def __xor__(self, other: object) -> "Mask":
        return cast(Mask, self._apply(_Results.just_one, self, other))

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__


class _CallableMask(Mask):
    """A Mask that is no NumPy array. pandas calls such an index, to get one that it knows."""

    def __call__(self, frame: object) -> Any:
        return self.to_numpy()

    def __getattr__(self, name: str) -> Any:
        """pandas needs these to combine it with a Series."""
        if name not in ("dtype", "astype", "reshape") or not _has_numpy():
            raise AttributeError(name)
        return getattr(self.__array__(), name)


def _flags_of(value: Any, rows: int) -> _Results | None:
    """`value` as a mask, if it is one, a bool, or a sequence of bools and None."""
    if isinstance(value, Mask):
        return value._results
    # A pandas object has an index to keep, so it does the work itself.
    if hasattr(value, "__pandas_priority__"):
        return None
    if is_instance(value, "numpy", "ndarray") and not hasattr(value, "mask"):
        is_mask = value.dtype == bool and value.shape == (rows,)
        return _Results(True, value.tobytes(), None) if is_mask else None
    for method in ["to_pylist", "to_list", "tolist"]:
        value = getattr(value, method)() if hasattr(value, method) else value
    if isinstance(value, bool):
        return _Results(True, bytes([value]) * rows, None)
    if isinstance(value, list | tuple) and set(map(type, value)) <= {bool, type(None)}:
        return _Results(True, bytes(map(bool, value)), bytes(flag is None for flag in value))
    return None


def wrap(results: _Results) -> Any:
    """A Mask or an Integers, which is a NumPy array if it can be."""
    if _has_numpy() and not _polars_would_lose_nulls(results):
        return _array_type(Mask if results.are_flags else Integers).of(results)
    rows: _Rows[Any] = object.__new__(_CallableMask if results.are_flags else Integers)
    rows._results = results
    return rows


def restore(are_flags: bool, values: bytes, nulls: bytes | None, has_unknowns: bool = True) -> Any:
    """Stored pickles call this, so its name and its arguments must stay."""
    return wrap(_Results(are_flags, values, nulls, has_unknowns))


@cache
def _array_type(kind: type[Mask] | type[Integers]) -> Any:
    """A subclass of `kind` that is a NumPy array too. It is made late, since NumPy loads slowly."""
    from ._arrays import ResultArray

    # Each of these would otherwise be NumPy's.
    own = {name: getattr(kind, name) for name in ("__repr__", "__reduce__", "__bool__")}
    return type(f"_{kind.__name__}Array", (ResultArray, kind), own | {"__module__": __name__})


@cache
def _has_numpy() -> bool:
    return find_spec("numpy") is not None


def _polars_would_lose_nulls(results: _Results) -> bool:
    """Polars reads a NumPy array as one, and not through Arrow. Older versions then see no nulls."""
    return "polars" in sys.modules and not _polars_reads_masks() and results.nulls() is not None


@cache
def _polars_reads_masks() -> bool:
    import numpy as np

    return bool(sys.modules["polars"].Series(np.ma.array([0], mask=[True])).null_count())
