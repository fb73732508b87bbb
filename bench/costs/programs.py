"""The small programs whose costs are measured."""

import subprocess
from dataclasses import dataclass
from pathlib import Path

from bench.costs.goals import FIND_ONLY, FINDER
from bench.paths import ROOT

MANIFEST = """\
[package]
name = "user"
version = "0.1.0"
edition = "2024"

[workspace]

[dependencies]
"""

MAIN = """\
fn search(text: &[u8], needle: &[u8]) -> Vec<Option<usize>> {
    SEARCH
}

fn main() {
    let mut arguments = std::env::args().skip(1);
    let text = std::fs::read(arguments.next().unwrap()).unwrap();
    for needle in arguments {
        println!("edit EDIT: {:?}", search(&text, needle.as_bytes()));
    }
}
"""


@dataclass(frozen=True)
class Library:
    dependency: str
    # The body of `search`, for each table.
    searches: dict[str, str]


def scout(crate: Path) -> Library:
    find = "scout_search::find(text, needle)"
    five = f"""let finder = scout_search::Finder::new(needle);
    let (last, count) = (finder.find_iter(text).last(), finder.count(text));
    vec![{find}, finder.find(text), finder.rfind(text), last, Some(count)]"""
    dependency = f"scout-search = {{ path = '{crate}' }}"
    return Library(dependency, {FIND_ONLY: f"vec![{find}]", FINDER: five})


def memchr() -> Library:
    find = "memchr::memmem::find(text, needle)"
    five = f"""let finder = memchr::memmem::Finder::new(needle);
    let reverse = memchr::memmem::FinderRev::new(needle);
    let (last, count) = (finder.find_iter(text).last(), finder.find_iter(text).count());
    vec![{find}, finder.find(text), reverse.rfind(text), last, Some(count)]"""
    return Library('memchr = "2.8"', {FIND_ONLY: f"vec![{find}]", FINDER: five})


def release(folder: Path) -> Library:
    """Unpacks the released library into `folder`."""
    commit = (ROOT / "bench/release/COMMIT").read_text().strip()
    folder.mkdir()
    archive = folder / "source.tar"
    paths = ["Cargo.toml", "crates/scout-search"]
    subprocess.run(["git", "archive", "-o", archive, commit, *paths], cwd=ROOT, check=True)
    subprocess.run(["tar", "xf", archive], cwd=folder, check=True)
    return scout(folder / "crates/scout-search")


# The same program with no search, whose size is taken from the others'.
NOTHING = Library("", {FIND_ONLY: "vec![text.len().checked_sub(needle.len())]"})


def create(folder: Path, library: Library, table: str) -> None:
    (folder / "src").mkdir(parents=True)
    (folder / "Cargo.toml").write_text(MANIFEST + library.dependency)
    edit(folder, library, table, 0)


def edit(folder: Path, library: Library, table: str, number: int) -> None:
    """Changes a string in `main`, and nothing about the search."""
    source = MAIN.replace("SEARCH", library.searches[table]).replace("EDIT", str(number))
    (folder / "src/main.rs").write_text(source)
