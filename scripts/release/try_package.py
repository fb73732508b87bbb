"""Tries the installed scout_search, with no other package. An argument is the version to expect."""

import pickle
import sys
from importlib.resources import files

import scout_search


def try_one_needle() -> None:
    # A str has a width of one, two or four bytes, and each has its own kernels.
    for letter in "aé永😀":
        text, needle = f"{letter}x" * 100_000 + f"{letter}y{letter}x", f"{letter}y"
        assert scout_search.find(text, needle) == text.find(needle)
        assert scout_search.rfind(text, needle) == text.rfind(needle)
        assert scout_search.count(text, letter) == text.count(letter)
    assert scout_search.find_all(bytearray(b"aaaa"), b"aa", overlapping=True) == [0, 1, 2]
    assert scout_search.count("STRAẞE, Straße", "straße", ignore_case=True) == 2


def try_lists() -> None:
    places = scout_search.MultiFinder(["York", "Zürich"], ignore_case=True, whole_words=True)
    places = pickle.loads(pickle.dumps(places))
    text = "From york to ZÜRICH, not Yorkshire. " * 1000
    assert places.extract(text) == ["York", "Zürich"] * 1000
    assert places.find_all(text)[:2] == [(5, 9, 0), (13, 19, 1)]
    assert places.replace(text, ["Y", "Z"]) == "From Y to Z, not Yorkshire. " * 1000
    replacer = places.replacer("*")
    assert replacer.push("to Yo") + replacer.push("rk") + replacer.finish() == "to *"


def main() -> None:
    assert sys.argv[1:] in ([], [scout_search.__version__])
    for name in ["py.typed", "_native.pyi"]:
        assert (files("scout_search") / name).is_file()
    try_one_needle()
    try_lists()
    print(f"scout_search {scout_search.__version__} works on Python {sys.version.split()[0]}")


if __name__ == "__main__":
    main()
