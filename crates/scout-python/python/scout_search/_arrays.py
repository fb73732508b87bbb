"""Masks and Integers that are NumPy arrays, as pandas and Polars need an index to be.

Nulls are kept through a selection of rows and through logic on masks. Whatever else NumPy derives
from a result is a plain array.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ._native import _Results

_LOGIC: dict[object, Callable[..., _Results]] = {
    np.invert: _Results.inverse,
    np.logical_not: _Results.inverse,
    np.bitwise_and: _Results.both,
    np.logical_and: _Results.both,
    np.bitwise_or: _Results.either,
    np.logical_or: _Results.either,
    np.bitwise_xor: _Results.just_one,
    np.logical_xor: _Results.just_one,
}


class _Derived(np.ndarray[Any, Any]):
    """A plain array, where NumPy insists on a subclass."""


class ResultArray(_Derived):
    """Always a Mask or an Integers too, which gives it the three attributes below."""

    _results: _Results
    _with_rows: Callable[[bytes, bytes | None], Any]
    _apply: Callable[..., Any]
    # The nulls, where numpy.ma.getmask looks for them, and so Polars.
    _mask: Any

    @classmethod
    def of(cls, results: _Results) -> Any:
        values = np.frombuffer(memoryview(results), bool if results.are_flags else np.int64)
        array: Any = values.view(_Derived)
        array.__class__ = cls
        nulls = results.nulls()
        array._results = results
        array._mask = np.ma.nomask if nulls is None else np.frombuffer(nulls, bool)
        return array

    def __array_finalize__(self, source: object) -> None:
        # NumPy makes this of another result's values, whose nulls need not fit it.
        self.__class__ = _Derived  # type: ignore[assignment]

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        if ufunc in _LOGIC and method == "__call__" and not options:
            result = self._apply(_LOGIC[ufunc], *inputs)
            if result is not NotImplemented:
                return result
        options = {name: _plain(value) for name, value in options.items()}
        return getattr(ufunc, method)(*_plain(inputs), **options)

    def __getitem__(self, rows: Any) -> Any:
        values = _plain(self)[rows]
        if values.ndim != 1:
            return values
        nulls = None if self._mask is np.ma.nomask else self._mask[rows].tobytes()
        return self._with_rows(values.tobytes(), nulls)

    def __iter__(self) -> Any:
        return iter(_plain(self))

    # pandas stores what these two return.
    def copy(self, order: Any = "C") -> Any:
        return _plain(self).copy(order)

    def astype(self, *arguments: Any, **options: Any) -> Any:
        return _plain(self).astype(*arguments, **options)

    def _unchanged(self, memo: object = None) -> Any:
        return self

    def _not_in_place(self, other: object) -> Any:
        return NotImplemented

    # A result is immutable: it is its own copy, and `a &= b` makes a new one.
    __copy__ = __deepcopy__ = _unchanged
    __iand__ = __ior__ = __ixor__ = __iadd__ = __isub__ = _not_in_place

    def __reduce_ex__(self, protocol: object) -> Any:
        return self.__reduce__()

    def __str__(self) -> str:
        return repr(self)


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(map(_plain, value))
    return value.view(np.ndarray) if isinstance(value, ResultArray) else value
