from collections.abc import Iterable
from types import GenericAlias
from typing import (
    Any,
    Generic,
    Literal,
    Protocol,
    SupportsIndex,
    TypeAlias,
    TypeVar,
    final,
    overload,
)

from typing_extensions import Buffer

from ._column import Column
from ._results import Integers, Mask

class _ArrowArray(Protocol):
    def __arrow_c_array__(self) -> tuple[object, object]: ...

class _ArrowStream(Protocol):
    def __arrow_c_stream__(self) -> object: ...

# NumPy's stubs declare a buffer only from Python 3.12 on.
class _NumPyArray(Protocol):
    @property
    def __array_struct__(self) -> object: ...

# pandas' stubs declare no Arrow interface.
class _PandasColumn(Protocol):
    @property
    def array(self) -> object: ...
    def isna(self) -> object: ...

_Text = TypeVar("_Text", str, bytes)
_Bytes: TypeAlias = Buffer | _NumPyArray
_BytesNeedle: TypeAlias = _Bytes | SupportsIndex
_Column: TypeAlias = _ArrowArray | _ArrowStream | _PandasColumn
# With a needle of str, a NumPy array can only be a column.
_StrColumn: TypeAlias = _Column | _NumPyArray
# Otherwise its dtype decides whether it is a column or one buffer.
_ByDtype: TypeAlias = Any
_Match: TypeAlias = tuple[int, int, int]
_MatchKind: TypeAlias = Literal["longest", "first", "merged"]
_WordRule: TypeAlias = Literal["unicode", "ascii", "unspaced"]
_BytesText: TypeAlias = bytes | bytearray | memoryview
_StrReplacement: TypeAlias = str | Iterable[str]
_BytesReplacement: TypeAlias = _BytesText | Iterable[_BytesText]
_Limit: TypeAlias = SupportsIndex | None

__all__ = [
    "Finder",
    "MultiFinder",
    "Replacer",
    "_BlockSearcher",
    "_Lists",
    "_Results",
    "__version__",
    "contains",
    "count",
    "find",
    "find_all",
    "index",
    "rfind",
    "rindex",
]
__version__: str

@overload
def find(
    haystack: _StrColumn, needle: str, *, ignore_case: bool = False, ignore_ascii_case: bool = False
) -> Integers: ...
@overload
def find(
    haystack: _Column, needle: _BytesNeedle, *, ignore_ascii_case: bool = False
) -> Integers: ...
@overload
def find(
    haystack: _NumPyArray, needle: _BytesNeedle, *, ignore_ascii_case: bool = False
) -> _ByDtype: ...
@overload
def find(
    haystack: str,
    needle: str,
    start: _Limit = None,
    end: _Limit = None,
    *,
    ignore_case: bool = False,
    ignore_ascii_case: bool = False,
) -> int: ...
@overload
def find(
    haystack: _Bytes,
    needle: _BytesNeedle,
    start: _Limit = None,
    end: _Limit = None,
    *,
    ignore_ascii_case: bool = False,
) -> int: ...
@overload
def rfind(
    haystack: str,
    needle: str,
    start: _Limit = None,
    end: _Limit = None,
    *,
    ignore_case: bool = False,
    ignore_ascii_case: bool = False,
) -> int: ...
@overload
def rfind(
    haystack: _Bytes,
    needle: _BytesNeedle,
    start: _Limit = None,
    end: _Limit = None,
    *,
    ignore_ascii_case: bool = False,
) -> int: ...
@overload
def index(
    haystack: str,
    needle: str,
    start: _Limit = None,
    end: _Limit = None,
    *,
    ignore_case: bool = False,
    ignore_ascii_case: bool = False,
) -> int: ...
@overload
def index(
    haystack: _Bytes,
    needle: _BytesNeedle,
    start: _Limit = None,
    end: _Limit = None,
    *,
    ignore_ascii_case: bool = False,
) -> int: ...
@overload
def rindex(
    haystack: str,
    needle: str,
    start: _Limit = None,
    end: _Limit = None,
    *,
    ignore_case: bool = False,
    ignore_ascii_case: bool = False,
) -> int: ...
@overload
def rindex(
    haystack: _Bytes,
    needle: _BytesNeedle,
    start: _Limit = None,
    end: _Limit = None,
    *,
    ignore_ascii_case: bool = False,
) -> int: ...
@overload
def count(
    haystack: _StrColumn, needle: str, *, ignore_case: bool = False, ignore_ascii_case: bool = False
) -> Integers: ...
@overload
def count(
    haystack: _Column, needle: _BytesNeedle, *, ignore_ascii_case: bool = False
) -> Integers: ...
@overload
def count(
    haystack: _NumPyArray, needle: _BytesNeedle, *, ignore_ascii_case: bool = False
) -> _ByDtype: ...
@overload
def count(
    haystack: str,
    needle: str,
    start: _Limit = None,
    end: _Limit = None,
    *,
    ignore_case: bool = False,
    ignore_ascii_case: bool = False,
) -> int: ...
@overload
def count(
    haystack: _Bytes,
    needle: _BytesNeedle,
    start: _Limit = None,
    end: _Limit = None,
    *,
    ignore_ascii_case: bool = False,
) -> int: ...
@overload
def contains(
    haystack: _StrColumn, needle: str, *, ignore_case: bool = False, ignore_ascii_case: bool = False
) -> Mask: ...
@overload
def contains(
    haystack: _Column, needle: _BytesNeedle, *, ignore_ascii_case: bool = False
) -> Mask: ...
@overload
def contains(
    haystack: _NumPyArray, needle: _BytesNeedle, *, ignore_ascii_case: bool = False
) -> _ByDtype: ...
@overload
def contains(
    haystack: str,
    needle: str,
    start: _Limit = None,
    end: _Limit = None,
    *,
    ignore_case: bool = False,
    ignore_ascii_case: bool = False,
) -> bool: ...
@overload
def contains(
    haystack: _Bytes,
    needle: _BytesNeedle,
    start: _Limit = None,
    end: _Limit = None,
    *,
    ignore_ascii_case: bool = False,
) -> bool: ...
@overload
def find_all(
    haystack: str,
    needle: str,
    start: _Limit = None,
    end: _Limit = None,
    *,
    overlapping: bool = False,
    ignore_case: bool = False,
    ignore_ascii_case: bool = False,
) -> list[int]: ...
@overload
def find_all(
    haystack: _Bytes,
    needle: _BytesNeedle,
    start: _Limit = None,
    end: _Limit = None,
    *,
    overlapping: bool = False,
    ignore_ascii_case: bool = False,
) -> list[int]: ...

@final
class Finder:
    @overload
    def __new__(
        cls, needle: str, *, ignore_case: bool = False, ignore_ascii_case: bool = False
    ) -> Finder: ...
    @overload
    def __new__(cls, needle: _BytesNeedle, *, ignore_ascii_case: bool = False) -> Finder: ...
    @property
    def needle(self) -> str | bytes: ...
    @property
    def ignore_case(self) -> bool: ...
    @property
    def ignore_ascii_case(self) -> bool: ...
    @overload
    def find(self, haystack: _Column) -> Integers: ...
    @overload
    def find(self, haystack: _NumPyArray) -> _ByDtype: ...
    @overload
    def find(self, haystack: str | _Bytes, start: _Limit = None, end: _Limit = None) -> int: ...
    def rfind(self, haystack: str | _Bytes, start: _Limit = None, end: _Limit = None) -> int: ...
    def index(self, haystack: str | _Bytes, start: _Limit = None, end: _Limit = None) -> int: ...
    def rindex(self, haystack: str | _Bytes, start: _Limit = None, end: _Limit = None) -> int: ...
    @overload
    def count(self, haystack: _Column) -> Integers: ...
    @overload
    def count(self, haystack: _NumPyArray) -> _ByDtype: ...
    @overload
    def count(self, haystack: str | _Bytes, start: _Limit = None, end: _Limit = None) -> int: ...
    @overload
    def contains(self, haystack: _Column) -> Mask: ...
    @overload
    def contains(self, haystack: _NumPyArray) -> _ByDtype: ...
    @overload
    def contains(
        self, haystack: str | _Bytes, start: _Limit = None, end: _Limit = None
    ) -> bool: ...
    def find_all(
        self,
        haystack: str | _Bytes,
        start: _Limit = None,
        end: _Limit = None,
        *,
        overlapping: bool = False,
    ) -> list[int]: ...

@final
class MultiFinder:
    @overload
    def __new__(
        cls,
        needles: Iterable[str],
        *,
        ignore_case: bool = False,
        ignore_ascii_case: bool = False,
        whole_words: bool = False,
        match_kind: _MatchKind = "longest",
        keep_duplicates: bool = False,
        ignore_accents: bool = False,
        normalize: bool = False,
        full_case_folding: bool = False,
        word_rule: _WordRule | None = None,
        mid_word: str = "",
    ) -> MultiFinder: ...
    @overload
    def __new__(
        cls,
        needles: Iterable[_BytesText],
        *,
        ignore_ascii_case: bool = False,
        whole_words: bool = False,
        match_kind: _MatchKind = "longest",
        keep_duplicates: bool = False,
        word_rule: _WordRule | None = None,
        mid_word: str = "",
    ) -> MultiFinder: ...
    @property
    def needles(self) -> tuple[str, ...] | tuple[bytes, ...]: ...
    @property
    def ignore_case(self) -> bool: ...
    @property
    def ignore_ascii_case(self) -> bool: ...
    @property
    def whole_words(self) -> bool: ...
    @property
    def match_kind(self) -> _MatchKind: ...
    @property
    def keep_duplicates(self) -> bool: ...
    @property
    def ignore_accents(self) -> bool: ...
    @property
    def normalize(self) -> bool: ...
    @property
    def full_case_folding(self) -> bool: ...
    @property
    def word_rule(self) -> _WordRule | None: ...
    @property
    def mid_word(self) -> str: ...
    @overload
    def contains(self, haystack: _Column) -> Mask: ...
    @overload
    def contains(self, haystack: _NumPyArray) -> _ByDtype: ...
    @overload
    def contains(self, haystack: str | _Bytes) -> bool: ...
    @overload
    def count(self, haystack: _Column) -> Integers: ...
    @overload
    def count(self, haystack: _NumPyArray) -> _ByDtype: ...
    @overload
    def count(self, haystack: str | _Bytes) -> int: ...
    @overload
    def find_all(
        self, haystack: _Column, *, overlapping: bool = False
    ) -> list[list[_Match] | None]: ...
    @overload
    def find_all(self, haystack: _NumPyArray, *, overlapping: bool = False) -> _ByDtype: ...
    @overload
    def find_all(self, haystack: str | _Bytes, *, overlapping: bool = False) -> list[_Match]: ...
    @overload
    def extract(self, haystack: _Column) -> Column[list[Any]]: ...
    @overload
    def extract(self, haystack: _NumPyArray) -> _ByDtype: ...
    @overload
    def extract(self, haystack: str) -> list[str]: ...
    @overload
    def extract(self, haystack: _Bytes) -> list[bytes]: ...
    @overload
    def replace(
        self, haystack: _Column, replacement: _StrReplacement | _BytesReplacement
    ) -> Column[Any]: ...
    @overload
    def replace(
        self, haystack: _NumPyArray, replacement: _StrReplacement | _BytesReplacement
    ) -> _ByDtype: ...
    @overload
    def replace(self, haystack: str, replacement: _StrReplacement) -> str: ...
    @overload
    def replace(self, haystack: _Bytes, replacement: _BytesReplacement) -> bytes: ...
    @overload
    def replacer(self, replacement: _StrReplacement) -> Replacer[str]: ...
    @overload
    def replacer(self, replacement: _BytesReplacement) -> Replacer[bytes]: ...
    def memory_usage(self) -> int: ...
    def _find_in_rows(self, column: _StrColumn) -> Integers: ...
    def _find_all_in_rows(self, column: _StrColumn, overlapping: bool) -> Column[list[_Match]]: ...

@final
class Replacer(Generic[_Text]):
    def __class_getitem__(cls, key: object) -> GenericAlias: ...
    @overload
    def push(self: Replacer[str], chunk: str) -> str: ...
    @overload
    def push(self: Replacer[bytes], chunk: _Bytes) -> bytes: ...
    def finish(self) -> _Text: ...

@final
class _Lists:
    def __len__(self) -> int: ...
    def to_list(self, start: int, stop: int) -> list[Any]: ...
    def export(self, prefers_views: bool = False) -> tuple[object, object]: ...

@final
class _Results(Buffer):
    def __new__(
        cls, are_flags: bool, values: bytes, nulls: bytes | None, has_unknowns: bool = True
    ) -> _Results: ...
    @property
    def has_unknowns(self) -> bool: ...
    @property
    def are_flags(self) -> bool: ...
    def nulls(self) -> bytes | None: ...
    def both(self, other: _Results) -> _Results: ...
    def either(self, other: _Results) -> _Results: ...
    def just_one(self, other: _Results) -> _Results: ...
    def inverse(self) -> _Results: ...
    def export(self) -> tuple[object, object]: ...

@final
class _BlockSearcher:
    def __new__(
        cls,
        joined: bytes,
        lengths: list[int],
        ignore_ascii_case: bool,
        locates: bool,
        overlapping: bool,
    ) -> _BlockSearcher: ...
    def search(self, data: bytes, start: int, stop: int) -> list[list[bytes]]: ...
