"""`.scout` on Polars expressions and Series, beside `.str`."""

import pickle

import polars as pl
import pytest
from polars.testing import assert_frame_equal, assert_series_equal

import scout_search.polars  # noqa: F401
from scout_search import MultiFinder

ROWS = ["xab ab", None, "b", "", "a row that is too long to be inline: ab"]
FRAME = pl.DataFrame({"t": ROWS, "group": [0, 0, 1, 1, 1]})
TEXT = pl.col("t")
NEEDLES = ["ab", "x"]
MATCHES = [[(0, 1, 1), (1, 3, 0), (4, 6, 0)], None, [], [], [(37, 39, 0)]]
CALLS = {
    "contains": (lambda it: it.scout.contains(NEEDLES), TEXT.str.contains_any(NEEDLES)),
    "count": (lambda it: it.scout.count("ab"), TEXT.str.count_matches("ab").cast(pl.Int64)),
    "find": (lambda it: it.scout.find(NEEDLES), TEXT.str.find("ab|x").cast(pl.Int64)),
    "extract": (lambda it: it.scout.extract(NEEDLES), TEXT.str.extract_many(NEEDLES)),
    "replace": (
        lambda it: it.scout.replace(NEEDLES, ["é", ""]),
        TEXT.str.replace_many(NEEDLES, ["é", ""]),
    ),
}


@pytest.mark.parametrize("method", CALLS)
@pytest.mark.parametrize("dtype", [pl.String, pl.Categorical])
@pytest.mark.parametrize("rows", [slice(None), slice(1, 2), slice(0)], ids=repr)
def test_like_str(method, dtype, rows):
    ours, theirs = CALLS[method]
    frame, right = FRAME[rows].cast({"t": dtype}), FRAME[rows].select(theirs)
    query = frame.lazy().select(ours(TEXT))
    assert query.collect_schema() == right.schema
    for engine in ["in-memory", "streaming"]:
        assert_frame_equal(query.collect(engine=engine), right)
    assert_series_equal(ours(frame["t"]), right["t"])


def test_find_all():
    query = FRAME.lazy().select(TEXT.scout.find_all(NEEDLES))
    fields = ["start", "end", "needle"]
    right = [row and [dict(zip(fields, it, strict=True)) for it in row] for row in MATCHES]
    assert query.collect().schema == query.collect_schema()
    assert query.collect()["t"].to_list() == FRAME["t"].scout.find_all(NEEDLES).to_list() == right


def test_needles_of_each_length_are_extracted_whole():
    needles = ["é" + "x" * length for length in range(20)]
    assert pl.Series([" ".join(needles)] * 2).scout.extract(needles).to_list() == [needles] * 2


def test_offsets_count_characters_as_slices_do():
    frame = pl.DataFrame({"t": ["Жab"]})
    assert frame.select(TEXT.str.slice(TEXT.scout.find("ab"))).item() == "ab"


@pytest.mark.parametrize("engine", ["in-memory", "streaming"])
@pytest.mark.parametrize(
    "query",
    [
        lambda rows, has, _: rows.filter(~has),
        lambda rows, has, _: rows.select(pl.when(has).then(1).otherwise(0)),
        lambda rows, has, _: rows.group_by(has).len().sort("t"),
        lambda rows, has, _: rows.group_by("group").agg(has.sum()).sort("group"),
        lambda rows, _, tags: rows.group_by("group").agg(tags).sort("group"),
        lambda rows, has, _: rows.select(has.any().over("group")),
        lambda rows, _, tags: rows.select(tags.over("group")),
        lambda rows, _, tags: rows.with_columns(tags).explode("t").head(4),
    ],
)
def test_in_any_part_of_a_query(query, engine):
    ours, theirs = ([CALLS[it][side] for it in ["contains", "extract"]] for side in [0, 1])
    result = query(FRAME.lazy(), *(call(TEXT) for call in ours)).collect(engine=engine)
    assert_frame_equal(result, query(FRAME.lazy(), *theirs).collect())


def test_a_file_of_many_batches(tmp_path):
    frame = pl.DataFrame({"t": ROWS * 50_000})
    frame.write_parquet(tmp_path / "in", row_group_size=30_000)
    ours = {name: call(TEXT) for name, (call, _) in CALLS.items()}
    pl.scan_parquet(tmp_path / "in").select(**ours).sink_parquet(tmp_path / "out")
    right = frame.select(**{name: theirs for name, (_, theirs) in CALLS.items()})
    assert_frame_equal(pl.read_parquet(tmp_path / "out"), right)


def test_several_columns_and_items_of_lists():
    frame = pl.DataFrame({"a": ["x"], "b": ["y"], "c": [["x", "y"]]})
    masks = (
        pl.col(pl.String).scout.contains("x"),
        pl.col("c").list.eval(pl.element().scout.count("y")),
    )
    assert frame.select(*masks).row(0) == (True, False, [0, 1])


def test_an_expression_pickles():
    expression = TEXT.scout.replace(MultiFinder(["AB"], ignore_case=True), "*")
    assert FRAME.select(pickle.loads(pickle.dumps(expression)))["t"][0] == "x* *"


def test_binary():
    frame = pl.DataFrame({"t": [b"a\xff"]})
    query = frame.select(new=TEXT.scout.replace(b"a", b"b"), tags=TEXT.scout.extract([b"\xff"]))
    assert query.row(0) == (b"b\xff", [b"\xff"])
    with pytest.raises(TypeError, match="needles and replacements of bytes"):
        frame.select(TEXT.scout.replace("a", "b"))


def test_a_wrong_argument_is_refused_before_the_query_runs():
    with pytest.raises(ValueError, match="3 replacements for 2 needles"):
        TEXT.scout.replace(NEEDLES, ["a", "b", "c"])
