"""Prints the licences of the crates that go into PACKAGE for TARGET, each text once."""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

LICENCE_NAMES = ("LICENSE", "LICENCE", "UNLICENSE", "COPYING", "COPYRIGHT", "NOTICE")


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], encoding="utf-8")


def main() -> None:
    package, target = sys.argv[1:]
    tree = cargo(
        "tree", "-p", package, "--target", target, "--edges=normal,no-proc-macro", "--prefix=none"
    )
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(cargo("metadata", "--format-version=1", "--filter-platform", target))

    crates_by_text: defaultdict[str, list[str]] = defaultdict(list)
    for crate in metadata["packages"]:
        if crate["source"] is None or (crate["name"], f"v{crate['version']}") not in linked:
            continue
        print(f"{crate['name']} {crate['version']}: {crate['license']}")
        for file in sorted(Path(crate["manifest_path"]).parent.iterdir()):
            if file.is_file() and file.name.upper().startswith(LICENCE_NAMES):
                crates_by_text[file.read_text("utf-8").strip()].append(crate["name"])
    for text, crates in crates_by_text.items():
        print(f"\n\n==== {', '.join(crates)} ====\n\n{text}")


if __name__ == "__main__":
    main()
