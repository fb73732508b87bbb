"""The methods of `.scout`, which are the same in pandas, Polars and Dask."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeAlias, TypedDict, TypeVar

from ._containers import replacements_in
from ._native import Finder, MultiFinder

if TYPE_CHECKING:
    from typing_extensions import Unpack

_Result = TypeVar("_Result")
Needles: TypeAlias = str | bytes | Iterable[str] | Iterable[bytes] | Finder | MultiFinder
Replacement: TypeAlias = str | bytes | Iterable[str] | Iterable[bytes]
Method: TypeAlias = Literal["contains", "count", "find", "find_all", "extract", "replace"]


class Options(TypedDict, total=False):
    """The keywords of MultiFinder."""

    ignore_case: bool
    ignore_ascii_case: bool
    whole_words: bool
    match_kind: Literal["longest", "first", "merged"]
    keep_duplicates: bool
    ignore_accents: bool
    normalize: bool
    full_case_folding: bool
    word_rule: Literal["unicode", "ascii", "unspaced"] | None
    mid_word: str


@dataclass(frozen=True)
class Search:
    """A method and its arguments, which can be sent to other threads and processes."""

    method: Method
    #: A Finder only for the empty needle, which a list cannot hold.
    finder: MultiFinder | Finder
    #: `overlapping` for find_all, and the replacement for replace.
    argument: Any = None

    def __call__(self, column: Any) -> Any:
        """A Mask, an Integers or a Column."""
        if isinstance(self.finder, Finder) or self.method in ("contains", "count", "extract"):
            return getattr(self.finder, self.method)(column)
        if self.method == "find":
            return self.finder._find_in_rows(column)
        if self.method == "find_all":
            return self.finder._find_all_in_rows(column, self.argument)
        return self.finder.replace(column, self.argument)

    @property
    def has_bytes(self) -> bool:
        """Whether the needles are bytes."""
        needles = [self.finder.needle] if isinstance(self.finder, Finder) else self.finder.needles
        return bool(needles) and isinstance(needles[0], bytes)


class Accessor(ABC, Generic[_Result]):
    """Searches each row for `needles`: one text, a list of them, or a finder.

    The options are MultiFinder's, and a finder brings its own.
    """

    @abstractmethod
    def _run(self, search: Search) -> _Result: ...

    def contains(self, needles: Needles, **options: "Unpack[Options]") -> _Result:
        """Whether each row has a match."""
        return self._run(Search("contains", _prepare_any(needles, options)))

    def count(self, needles: Needles, **options: "Unpack[Options]") -> _Result:
        """How many matches each row has that do not overlap."""
        return self._run(Search("count", _prepare_any(needles, options)))

    def find(self, needles: Needles, **options: "Unpack[Options]") -> _Result:
        """Where each row's first match starts, in characters. Where there is none, as `.str`."""
        return self._run(Search("find", _prepare_any(needles, options)))

    def find_all(
        self, needles: Needles, *, overlapping: bool = False, **options: "Unpack[Options]"
    ) -> _Result:
        """A list of each row's matches, with the fields start, end and needle (its index)."""
        return self._run(Search("find_all", _prepare(needles, options), overlapping))

    def extract(self, needles: Needles, **options: "Unpack[Options]") -> _Result:
        """A list of the needles that each row matches, as they are listed, in the text's order."""
        return self._run(Search("extract", _prepare(needles, options)))

    def replace(
        self,
        needles: Needles,
        replacement: Replacement | None = None,
        **options: "Unpack[Options]",
    ) -> _Result:
        """Each row with its matches replaced.

        `replacement` is one text for all needles, or a sequence with one for each. It is left out
        where `needles` is a mapping from each needle to its replacement.
        """
        if replacement is None:
            if not isinstance(needles, Mapping):
                raise TypeError("replace needs a replacement, unless the needles are a mapping")
            replacement = list(needles.values())
        each: Any = replacement
        if not _is_text(each):
            if isinstance(needles, Set):
                raise TypeError("a set has no order to pair its replacements by; pass a dict")
            each = tuple(replacements_in(each))
        search = Search("replace", finder := _prepare(needles, options), each)
        # A lazy query would report a wrong replacement only when it runs.
        finder.replacer(each)
        return self._run(search)


def _is_text(value: object) -> bool:
    return isinstance(value, str | bytes | bytearray | memoryview)


def _prepare(needles: Any, options: Options) -> MultiFinder:
    # Such as `case` and `regex`, from `.str`.
    if unknown := [name for name in options if name not in Options.__annotations__]:
        known = ", ".join(Options.__annotations__)
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}; the options are {known}")
    if isinstance(needles, Finder | MultiFinder) and options:
        raise TypeError(f"a finder has its own options; pass {', '.join(options)} when you make it")
    if isinstance(needles, MultiFinder):
        return needles
    if isinstance(needles, Finder):
        options = {
            "ignore_case": needles.ignore_case,
            "ignore_ascii_case": needles.ignore_ascii_case,
        }
        needles = needles.needle
    listed: Any = [needles] if _is_text(needles) else needles
    return MultiFinder(listed, **options)


def _prepare_any(needles: Any, options: Options) -> MultiFinder | Finder:
    """The same, for the methods that take the empty needle, as `.str` does."""
    needle = needles.needle if isinstance(needles, Finder) else needles
    is_empty = _is_text(needle) and not needle
    if is_empty and set(options) <= {"ignore_case", "ignore_ascii_case"}:
        return Finder(needle)
    return _prepare(needles, options)
