from typing import Any, NoReturn, Protocol, SupportsIndex, TypeAlias, final, overload

from typing_extensions import Buffer

class _ArrowArray(Protocol):
    def __arrow_c_array__(self) -> tuple[object, object]: ...

class _ArrowStream(Protocol):
    def __arrow_c_stream__(self) -> object: ...

# NumPy's stubs declare a buffer only from Python 3.12 on.
class _NumPyArray(Protocol):
    @property
    def __array_struct__(self) -> object: ...

_Bytes: TypeAlias = Buffer | _NumPyArray
_BytesNeedle: TypeAlias = _Bytes | SupportsIndex
_Column: TypeAlias = _ArrowArray | _ArrowStream
_Limit: TypeAlias = SupportsIndex | None

__all__ = [
    "Finder",
    "Mask",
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
    haystack: _Column, needle: str, *, ignore_case: bool = False, ignore_ascii_case: bool = False
) -> Mask: ...
@overload
def contains(
    haystack: _Column, needle: _BytesNeedle, *, ignore_ascii_case: bool = False
) -> Mask: ...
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
    def find(self, haystack: str | _Bytes, start: _Limit = None, end: _Limit = None) -> int: ...
    def rfind(self, haystack: str | _Bytes, start: _Limit = None, end: _Limit = None) -> int: ...
    def index(self, haystack: str | _Bytes, start: _Limit = None, end: _Limit = None) -> int: ...
    def rindex(self, haystack: str | _Bytes, start: _Limit = None, end: _Limit = None) -> int: ...
    def count(self, haystack: str | _Bytes, start: _Limit = None, end: _Limit = None) -> int: ...
    @overload
    def contains(self, haystack: _Column) -> Mask: ...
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
class Mask:
    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]: ...
    def __bool__(self) -> NoReturn: ...
    def __len__(self) -> int: ...
    def to_numpy(self) -> Any: ...  # noqa: ANN401 (NumPy is optional)
