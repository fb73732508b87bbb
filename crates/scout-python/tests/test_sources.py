"""The columns of each library, as people hold them."""

import io
import subprocess
import sys

import duckdb
import nanoarrow
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pytest

from scout_search import Finder, MultiFinder, contains, count, find, find_all

ROWS = ["Жab ab", None, "b", "", "x" * 300 + "ab"]
CHUNKS = pa.chunked_array([ROWS[:2], ROWS[2:]])

COLUMNS = {
    "NumPy objects": lambda: np.array(ROWS, object),
    "NumPy, strided": lambda: np.repeat(np.array(ROWS, object), 2)[::2],
    "NumPy StringDType": lambda: np.array(ROWS, np.dtypes.StringDType(na_object=None)),
    "NumPy masked": lambda: np.ma.array([str(row) for row in ROWS], mask=[0, 1, 0, 0, 0]),
    "pandas": lambda: pd.Series(ROWS, index=[5, 4, 3, 2, 1]),
    "pandas objects": lambda: pd.Series(ROWS, dtype=object),
    "pandas string[python]": lambda: pd.Series(ROWS, dtype="string[python]"),
    "pandas string[pyarrow]": lambda: pd.Series(ROWS, dtype="string[pyarrow]"),
    "pandas ArrowDtype": lambda: pd.Series(ROWS, dtype=pd.ArrowDtype(pa.string())),
    "pandas sparse": lambda: pd.Series(ROWS, dtype=pd.SparseDtype(object)),
    "pandas category": lambda: pd.Series(ROWS, dtype="category"),
    "pandas category of objects": lambda: pd.Series(ROWS, dtype=object).astype("category"),
    "pandas Categorical": lambda: pd.Categorical(ROWS),
    "pandas Index": lambda: pd.Index(ROWS),
    "pandas values": lambda: pd.Series(ROWS).values,
    "pandas frame": lambda: pd.DataFrame({"text": ROWS}, index=[5, 4, 3, 2, 1]),
    "Polars": lambda: pl.Series(ROWS),
    "Polars Categorical": lambda: pl.Series(ROWS, dtype=pl.Categorical),
    "Polars Enum": lambda: pl.Series(ROWS, dtype=pl.Enum([it for it in ROWS if it is not None])),
    "Polars Object": lambda: pl.Series(ROWS, dtype=pl.Object),
    "Polars frame of Object": lambda: pl.Series(ROWS, dtype=pl.Object).to_frame(),
    "PyArrow runs": lambda: pc.run_end_encode(CHUNKS),
    "PyArrow JSON": lambda: pa.array(ROWS, pa.json_()),
    "nanoarrow in chunks": lambda: nanoarrow.Array(CHUNKS),
    "DuckDB": lambda: duckdb.from_arrow(pa.table({"text": CHUNKS})),
    "PyArrow reader": lambda: pa.table({"text": CHUNKS}).to_reader(),
}


def values(result):
    return pa.array(result).to_pylist()


@pytest.mark.parametrize("kind", COLUMNS)
def test_every_kind_of_column(kind):
    make = COLUMNS[kind]
    assert values(contains(make(), "ab")) == [True, None, False, False, True]
    assert values(count(make(), "ab")) == [2, None, 0, 0, 1]
    assert values(Finder("AB", ignore_case=True).find(make())) == [1, None, -1, -1, 300]
    assert values(MultiFinder(["Ж", "b"]).count(make())) == [3, None, 1, 0, 1]
    finder = MultiFinder(["Ж", "ab"])
    assert values(finder.extract(make())) == [["Ж", "ab", "ab"], None, [], [], ["ab"]]
    assert values(finder.replace(make(), ["", "é"])) == ["é é", None, "b", "", "x" * 300 + "é"]


@pytest.mark.parametrize("dtype", ["<U8", ">U8"])
def test_numpy_array_of_str(dtype):
    assert find(np.array(["Жab", "a", "ab"], dtype), "ab").tolist() == [1, -1, 0]


def test_more_objects_than_a_slice():
    rows = [None if row % 7 == 0 else str(row) for row in range(20_000)]
    assert values(count(np.array(rows, object), "1")) == [row and row.count("1") for row in rows]


def test_objects_that_are_null():
    nulls = [None, float("nan"), np.float32("nan"), pd.NA, pd.NA, pd.NaT]
    assert values(contains(pd.Series([*nulls, "a"], dtype=object), "a")) == [None] * 6 + [True]


def test_column_that_a_csv_file_leaves_empty():
    frame = pd.read_csv(io.StringIO("id,note\n1,\n2,\n"))
    assert values(contains(frame["note"], "a")) == [None, None]


def test_each_object_has_its_own_offsets():
    rows = np.array(["Жa", "Жa".encode(), bytearray(b"a"), "\ud800Жa"], object)
    assert find(rows, "a").tolist() == [1, 2, 0, 2]
    assert find(rows, b"a").tolist() == [1, 2, 0, 2]
    assert find(rows, "\ud800ж", ignore_case=True).tolist() == [-1, -1, -1, 0]


@pytest.mark.parametrize(
    ("column", "message"),
    [
        (pd.Series([1.5, "ab", None]), "row 0 of the column is float.*astype"),
        (pd.Series(["a"] * 9000 + [7]), "row 9000 of the column is int.*astype"),
        (pd.Series([1, 2]), "row 0 of the column is int"),
        (pd.Series(["a", 1], dtype="category"), r"category \d of the column is int"),
        (pl.Series(["a", ["a"]], dtype=pl.Object), "row 1 of the column is list"),
        (pd.DataFrame({"a": ["a"], "b": ["b"]}), "pass one of its columns"),
        (np.array([["a"]], object), "ravel"),
        (np.array([["a"]]), "ravel"),
        (np.array([b"a"]), r"astype\(object\)"),
        (pa.array([b"a" * 16], pa.uuid()), "extension type 'arrow.uuid'; convert"),
        (pa.table({"id": pa.array([b"a" * 16], pa.uuid())}), "arrow.uuid"),
        (pa.DictionaryArray.from_arrays([0], pa.array([b"a" * 16], pa.uuid())), "arrow.uuid"),
        (pa.array([b"a"], pa.opaque(pa.binary(), "shape", "maps")), "arrow.opaque"),
    ],
)
def test_refusal_names_the_remedy(column, message):
    for search in [contains, count, find, lambda rows, _: MultiFinder(["a"]).contains(rows)]:
        with pytest.raises(TypeError, match=message):
            search(column, "a")


@pytest.mark.parametrize("lazy", [pl.col("t"), pl.LazyFrame({"t": ["a"]}), pd.col("t")])
def test_a_lazy_column_is_sent_to_the_accessor(lazy):
    for search in [contains, find, find_all, lambda rows, _: MultiFinder(["a"]).extract(rows)]:
        with pytest.raises(TypeError, match=r"import scout_search.(polars|pandas).*\.scout"):
            search(lazy, "a")


@pytest.mark.parametrize("several", [list, np.array, pd.Series, pl.Series, pa.array])
@pytest.mark.parametrize("needles", [["a", "b"], [b"a", b"b"]])
def test_several_needles_where_one_belongs(several, needles):
    for haystack in [CHUNKS, b"ab", "ab"]:
        with pytest.raises(TypeError, match="MultiFinder takes several"):
            contains(haystack, several(needles))
    with pytest.raises(TypeError, match="MultiFinder takes several"):
        Finder(several(needles))


def test_importing_the_package_loads_no_library_of_columns():
    program = "print({'numpy', 'pandas', 'polars', 'pyarrow', 'dask'} & set(sys.modules))"
    assert run_without("nothing", program) == ["set()"]


def run_without(module, program):
    program = f"import sys; sys.modules[{module!r}] = None\nimport scout_search as scout\n{program}"
    return subprocess.check_output([sys.executable, "-c", program], text=True).splitlines()


def test_pandas_without_pyarrow():
    program = """
import pandas as pd
frame = pd.DataFrame({"text": ["ab", None, "b"]})
print(frame[scout.contains(frame.text, "b")].index.tolist())
print(scout.count(frame.text.astype("category"), "a").tolist())
import scout_search.pandas
print(frame.text.scout.extract("a").tolist(), frame.text.scout.replace("a", "c").tolist())
print(frame.text.scout.find_all("a").tolist())
"""
    assert run_without("pyarrow", program) == [
        "[0, 2]",
        "[1, 0, 0]",
        "[['a'], None, []] ['cb', nan, 'b']",
        "[[{'start': 0, 'end': 1, 'needle': 0}], None, []]",
    ]


def test_polars_without_numpy():
    program = """
import polars as pl
column = pl.Series(["ab", None, "b"])
mask = scout.contains(column, "a")
print(pl.Series(~mask | mask[::-1]).to_list(), mask.sum(), mask.any(), mask.all(), list(mask))
print(scout.find(column, "b"))
import scout_search.polars
print(column.scout.find("a").to_list(), column.scout.extract("a").to_list())
"""
    assert run_without("numpy", program) == [
        "[False, None, True] 1 True False [True, False, False]",
        "<scout_search.Integers of 3 rows, 1 null: [1, None, 0]>",
        "[0, None, None] [['a'], None, []]",
    ]


def test_a_code_with_no_category():
    column = pd.Categorical.from_codes([0, -1, 5], ["a"], validate=False)
    with pytest.raises(ValueError, match="row 2 has a code but no category"):
        contains(column, "a")
