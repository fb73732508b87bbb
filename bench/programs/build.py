"""Builds the programs twice: as they are, and with the two lines that patch memchr."""

import shutil
import subprocess
import sys
from pathlib import Path

from bench.paths import ROOT

SOURCE = ROOT / "bench/programs"
SCRATCH = ROOT / "target/bench/programs"
PATCH = f"\n[patch.crates-io]\nmemchr = {{ path = '{ROOT / 'crates/scout-memchr'}' }}\n"
# What each side adds to the manifest.
SIDES = {"memchr": "", "Scout": PATCH}


def binary(side: str) -> Path:
    return SCRATCH / side / "programs"


def cargo(folder: Path, *arguments: str) -> str:
    done = subprocess.run(["cargo", *arguments], cwd=folder, stdout=subprocess.PIPE, text=True)
    if done.returncode:
        sys.exit(f"cargo {' '.join(arguments)} failed in {folder}")
    return done.stdout


def build(side: str) -> None:
    """Works on a copy, since the patch changes the lock file."""
    folder = SCRATCH / side
    shutil.copytree(SOURCE / "src", folder / "src", dirs_exist_ok=True)
    shutil.copy(SOURCE / "Cargo.lock", folder)
    (folder / "Cargo.toml").write_text((SOURCE / "Cargo.toml").read_text() + SIDES[side])
    if ("scout-search" in cargo(folder, "tree", "--quiet")) != bool(SIDES[side]):
        sys.exit(f"the programs in {folder} do not search with {side}")
    # One folder for both, so that crates that do not use memchr are built once.
    cargo(folder, "build", "--release", "--quiet", "--target-dir", str(SCRATCH / "target"))
    shutil.copy(SCRATCH / "target/release/programs", binary(side))


if __name__ == "__main__":
    for name in SIDES:
        build(name)
