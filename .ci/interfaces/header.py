"""Checks that a C header keeps what a released one has: header.py RELEASED CURRENT."""

import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path


def preprocessed(header: Path, *options: str) -> str:
    """The header's own text, without what it includes."""
    text = re.sub(r"(?m)^\s*#\s*include.*", "", header.read_text("utf-8"))
    command = ["cc", "-E", "-P", *options, "-"]
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


def declarations(header: Path) -> list[str]:
    found = re.findall(r"(?:[^;{]|\{[^}]*\})*;", preprocessed(header))
    return [" ".join(re.findall(r"\w+|\.\.\.|\S", declaration)) for declaration in found]


def macros(header: Path) -> set[str]:
    return {line.strip() for line in preprocessed(header, "-dM").splitlines()}


def breaks(released: Path, current: Path) -> Iterator[str]:
    for macro in sorted(macros(released) - macros(current)):
        yield f"removed or changed: {macro}"
    kept = declarations(current)
    program = []
    for declaration in declarations(released):
        function = re.match(r"(?!typedef)[\w *]* (\w+) \(", declaration)
        if function:
            # The compiler refuses a name that is gone, and a second declaration of another type.
            program += [f"enum {{ has_{function[1]} = sizeof &{function[1]} }};", declaration]
        elif declaration not in kept:
            yield f"removed or changed: {declaration}"
    command = ["cc", "-fsyntax-only", "-include", str(current), "-xc", "-"]
    if subprocess.run(command, input="\n".join(program), text=True).returncode:
        yield "a function is removed or changed: see the compiler's errors above"


if __name__ == "__main__":
    sys.exit("\n".join(breaks(*map(Path, sys.argv[1:]))) or None)
