"""The `needle` argument of `scout_search.dask`: one needle, or several."""

from collections.abc import Iterable
from copy import copy
from typing import Any, TypeVar

from ._containers import needles_in
from ._native import Finder

_Result = TypeVar("_Result", int, list[int])


class Needles:
    def __init__(self, given: Any, ignore_ascii_case: bool) -> None:
        self.is_one = _is_one(given)
        self.ignore_ascii_case = bool(ignore_ascii_case)
        indices: dict[bytes, int] = {}
        #: Each needle as given, with its place in `distinct`. The empty one comes last there.
        self._places: dict[str | bytes, int] = {}
        for needle in [Finder(given).needle] if self.is_one else _listed(given):
            encoded = needle.encode() if isinstance(needle, str) else needle
            folded = encoded.lower() if ignore_ascii_case else encoded
            self._places[needle] = indices.setdefault(folded, len(indices)) if folded else -1
        self.distinct = [*indices, b""] if -1 in self._places.values() else [*indices]

    def label(self, results: list[_Result]) -> _Result | dict[str | bytes, _Result]:
        """What the caller gets, from a result for each distinct needle."""
        if self.is_one:
            return results[0]
        # Copies, so that equal needles do not share a list.
        return {needle: copy(results[place]) for needle, place in self._places.items()}


def _is_one(given: Any) -> bool:
    if isinstance(given, str) or not isinstance(given, Iterable):
        return True
    try:
        view = memoryview(given)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return False
    # NumPy's arrays of str, bytes and objects are buffers too.
    return not view.format.endswith(("w", "s", "O"))


def _listed(given: Iterable[object]) -> Iterable[str | bytes]:
    for index, needle in enumerate(needles_in(given)):
        if isinstance(needle, str | bytes):
            yield needle
        elif isinstance(needle, bytearray | memoryview):
            yield bytes(needle)
        else:
            remedy = "pass bytes(values) for one needle of byte values"
            raise TypeError(
                f"the needle at index {index} must be str or bytes, not {type(needle).__name__}; "
                + (remedy if hasattr(needle, "__index__") else "convert it, or leave it out")
            )
