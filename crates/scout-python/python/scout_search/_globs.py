"""Globs, where fsspec's own would miss files."""

import os
from collections.abc import Callable, Iterator
from fnmatch import fnmatchcase
from functools import cache
from glob import has_magic
from typing import TypeAlias
from urllib.parse import urljoin

from fsspec import AbstractFileSystem

#: For a folder's path, which is empty or ends in a slash: the names in it, each with whether `**`
#: goes into it. For any other path, nothing.
Lister: TypeAlias = Callable[[str], dict[str, bool]]
#: The same answers, kept for each folder.
Tree: TypeAlias = dict[str, dict[str, bool]]


def glob(lister: Lister, pattern: str) -> list[str]:
    """The paths that match, of folders too, sorted."""
    parts = pattern.split("/")
    if any("**" in part and part != "**" for part in parts):
        raise ValueError(f"{pattern}: ** must stand alone between slashes, as in **/*.log")
    fixed = next(index for index, part in enumerate(parts) if has_magic(part))
    rest = [part for part in parts[fixed:] if part not in ("", ".")]
    if rest[-1] == "**":
        rest.append("*")
    return sorted(set(_walk(lister, "".join(f"{part}/" for part in parts[:fixed]), rest)))


def _walk(lister: Lister, folder: str, parts: list[str]) -> Iterator[str]:
    part, *rest = parts
    if part == "**":
        yield from _walk(lister, folder, rest)
        for name, is_folder in lister(folder).items():
            if is_folder:
                yield from _walk(lister, f"{folder}{name}/", parts)
        return
    if rest and not has_magic(part):
        names = [part]
    else:
        entries = lister(folder)
        # The working directory, for one, may have brackets in its name.
        names = [name for name in entries if fnmatchcase(name, part)]
        names = names or ([part] if part in entries else [])
    for name in names:
        yield from _walk(lister, f"{folder}{name}/", rest) if rest else [folder + name]


def list_local(folder: str) -> dict[str, bool]:
    """As in a shell, `*` goes through a link to a folder, and `**` does not."""
    try:
        with os.scandir(folder) as entries:
            return {entry.name: entry.is_dir(follow_symlinks=False) for entry in entries}
    except (FileNotFoundError, NotADirectoryError, PermissionError):
        return {}


def glob_http(filesystem: AbstractFileSystem, pattern: str) -> list[str]:
    """The files that match, of those that the folders' pages link to.

    fsspec takes any page that has links for a folder.
    """
    tree: Tree = {}

    @cache
    def lister(folder: str) -> dict[str, bool]:
        for path in _links(filesystem, folder):
            add_to_tree(tree, folder, path)
        return tree.get(folder, {})

    matches = (match.rpartition("/") for match in glob(lister, pattern))
    return [f"{folder}/{name}" for folder, _, name in matches if not tree[f"{folder}/"][name]]


def _links(filesystem: AbstractFileSystem, folder: str) -> Iterator[str]:
    """The links on the folder's page that lead into it, as relative paths."""
    try:
        links = filesystem.ls(folder, detail=False)
    except FileNotFoundError:
        return
    base = urljoin(folder, ".")
    for link in links:
        target = urljoin(base, "./" + link.removeprefix(folder).partition("#")[0])
        path = target.removeprefix(base)
        # A query alone leads to the same page, sorted in another way.
        is_a_path = not path.startswith(("?", "mailto:", "javascript:", "tel:"))
        if link.startswith(folder) and target.startswith(base) and is_a_path:
            yield path


def add_to_tree(tree: Tree, folder: str, path: str) -> None:
    """Enters `path`, which is relative to `folder`, and the folders on its way."""
    *parents, name = path.split("/")
    for parent in parents:
        tree.setdefault(folder, {})[parent] = True
        folder += f"{parent}/"
    if name:
        tree.setdefault(folder, {}).setdefault(name, False)
