"""The recipes of the manual run as they are printed, each page in one namespace."""

import gzip
import re
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[3] / "docs"


@pytest.mark.parametrize("page", ["python.md", "dask.md"])
def test_recipes(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("logs").mkdir()
    Path("logs/app.log").write_bytes(b"a timeout, then logout")
    Path("logs/app.log.1.gz").write_bytes(gzip.compress(b"timeout"))

    recipes = re.findall(r"```python\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)
    assert recipes
    names = {}
    for recipe in recipes:
        exec(recipe, names)
