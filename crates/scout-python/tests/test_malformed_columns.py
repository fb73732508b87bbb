"""A producer that breaks Arrow's rules gets a clear error."""

import ctypes
import struct

import pyarrow as pa
import pytest

from scout_search import contains

capsule_pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
# The leading fields of an ArrowArray, all of 8 bytes.
FIELDS = ["length", "null_count", "offset", "n_buffers", "n_children", "buffers"]
ROWS = ["the first long row", "the second long row", "x"]


class Exported:
    """A column's capsules, open to damage before they are handed over."""

    def __init__(self, kind, rows=ROWS):
        self.column = pa.array(rows, kind)
        self.capsules = self.column.__arrow_c_array__()
        address = capsule_pointer(self.capsules[1], b"arrow_array")
        self.fields = (ctypes.c_int64 * len(FIELDS)).from_address(address)
        self.buffers = ctypes.cast(self.fields[-1], ctypes.POINTER(ctypes.c_void_p))

    def __arrow_c_array__(self, requested_schema=None):
        return self.capsules

    def overwrite(self, buffer, form, *values):
        data = struct.pack(form, *values)
        ctypes.memmove(self.buffers[buffer], data, len(data))


def assert_malformed(column, cause, **options):
    with pytest.raises(ValueError, match=f"malformed Arrow column: .*{cause}"):
        contains(column, "row", **options)


@pytest.mark.parametrize("kind", [pa.string(), pa.large_string(), pa.string_view()], ids=str)
@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("length", -1, "length is -1"),
        ("length", 2**63 - 1, "larger than memory"),
        ("offset", -1, "offset is -1"),
        ("offset", 2**62, "larger than memory"),
        ("n_buffers", 2, "2 buffers"),
        ("null_count", 1, "buffer is missing"),
        ("buffers", 0, "buffer is missing"),
        ("buffers", 1, "list of buffers is misaligned"),
    ],
)
def test_bad_field(kind, field, value, cause):
    column = Exported(kind)
    column.fields[FIELDS.index(field)] = value
    assert_malformed(column, cause)


@pytest.mark.parametrize("kind", [pa.string(), pa.string_view()], ids=str)
@pytest.mark.parametrize("buffer", [1, 2])
def test_missing_buffer(kind, buffer):
    column = Exported(kind)
    column.buffers[buffer] = None
    assert_malformed(column, "buffer is missing")


@pytest.mark.parametrize(("kind", "form"), [(pa.string(), "=4i"), (pa.large_string(), "=4q")])
@pytest.mark.parametrize("offsets", [(0, 9, 3, 12), (-1, 3, 6, 9), (0, 999, 9, 9), (0, 3, 6, -9)])
@pytest.mark.parametrize("ignore_case", [False, True])
def test_bad_offsets(kind, form, offsets, ignore_case):
    column = Exported(kind)
    column.overwrite(1, form, *offsets)
    assert_malformed(column, "(offset|outside)", ignore_case=ignore_case)


@pytest.mark.parametrize("offsets", [(3, 4, 2, 9), (3, 6, -(2**31), 9), (1, -(2**31), -1, 9)])
def test_offsets_whose_distances_wrap(offsets):
    column = Exported(pa.string())
    column.overwrite(1, "=4i", *offsets)
    assert_malformed(column, "out of order")


def test_bad_offset_is_named_by_its_place_in_the_chunk() -> None:
    column = Exported(pa.string(), ["x"] * 20_000)
    column.overwrite(1, "=10001i", *range(10_000), 7)
    assert_malformed(column, r"offsets\[10000\] is 7")


# A length, a prefix, a buffer's number and an offset.
BAD_VIEWS = [(-1, 0, 0, 0), (2**31 - 1, 0, 0, 0), (18, 0, 5, 0), (18, 0, -1, 0), (18, 0, 0, 2**30)]


@pytest.mark.parametrize("view", BAD_VIEWS)
@pytest.mark.parametrize("rows", [ROWS, ["inline"] * 50 + ROWS])
def test_bad_view(view, rows):
    column = Exported(pa.string_view(), rows)
    column.overwrite(1, "=4i", *view)
    assert_malformed(column, "row 0 .* outside its buffer")


def test_bad_view_in_a_null_row_is_allowed():
    column = pa.array([None, *ROWS], pa.string_view())
    ctypes.memmove(column.buffers()[1].address, struct.pack("=4i", *BAD_VIEWS[-1]), 16)
    assert pa.array(contains(column, "row")).to_pylist() == [None, True, True, False]


def test_capsules_used_twice():
    column = Exported(pa.string())
    contains(column, "row")
    assert_malformed(column, "already consumed")


def test_wrong_capsules():
    column = Exported(pa.string())
    column.capsules = column.capsules[::-1]
    assert_malformed(column, "named 'arrow_schema'")
    column.capsules = (1, 2)
    with pytest.raises(TypeError, match="[Cc]apsule"):
        contains(column, "row")


def test_stream_that_fails():
    class Failing:
        message = ctypes.create_string_buffer(b"disk on fire")
        get_next = ctypes.CFUNCTYPE(ctypes.c_int)(lambda: 5)
        get_error = ctypes.CFUNCTYPE(ctypes.c_void_p)(lambda: ctypes.addressof(Failing.message))

        def __arrow_c_stream__(self, requested_schema=None):
            capsule = pa.chunked_array([ROWS]).__arrow_c_stream__()
            address = capsule_pointer(capsule, b"arrow_array_stream")
            callbacks = (ctypes.c_void_p * 3).from_address(address)
            callbacks[1] = ctypes.cast(self.get_next, ctypes.c_void_p)
            callbacks[2] = ctypes.cast(self.get_error, ctypes.c_void_p)
            return capsule

    with pytest.raises(OSError, match="disk on fire"):
        contains(Failing(), "row")


@pytest.mark.parametrize("index", [-1, 2, 2**31 - 1])
def test_index_outside_the_dictionary(index):
    column = Exported(pa.dictionary(pa.int32(), pa.string()), ["row", "x", "row"])
    column.overwrite(1, "=2i", 0, index)
    assert_malformed(column, "row 1 .* outside its dictionary")


@pytest.mark.parametrize("ends", [(2, 1, 3), (1, 1, 3), (1, -2, 3), (1, 2, 2)])
def test_bad_runs(ends):
    column = pa.RunEndEncodedArray.from_arrays(pa.array([1, 2, 3], pa.int32()), ROWS)
    ctypes.memmove(column.run_ends.buffers()[1].address, struct.pack("=3i", *ends), 12)
    assert_malformed(column, "runs are out of order, or end too soon")
