"""Checks that a Python package keeps a released one's interface: stubs.py RELEASED CURRENT.

Each released signature becomes calls to the current package, and mypy checks those. So wider
parameter types, new overloads and new optional parameters pass.
"""

import ast
import copy
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

# Each module that users import, and the files that declare its interface.
MODULES = {
    "scout_search": ["__init__.py", "_native.pyi", "_results.py", "_column.py"],
    "scout_search.dask": ["dask.py"],
}
Function = tuple[str, ast.FunctionDef]


def is_public(name: str) -> bool:
    return not name.startswith("_") or name.endswith("__")


def parse(package: Path, files: list[str]) -> ast.Module:
    paths = [package / file for file in files]
    return ast.parse(b"\n".join(path.read_bytes() for path in paths if path.exists()))


def members_of(node: ast.ClassDef, module: ast.Module) -> Iterator[ast.stmt]:
    """Its own members, and those that it inherits within the module."""
    yield from node.body
    bases = {ast.unparse(base).partition("[")[0] for base in node.bases}
    for other in module.body:
        if isinstance(other, ast.ClassDef) and other.name in bases:
            yield from members_of(other, module)


def functions(module: ast.Module) -> Iterator[Function]:
    """Each public function, method and overload, with the name of its class if it has one."""
    exported = {
        name
        for node in module.body
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__"
        for name in ast.literal_eval(node.value)
    }
    for node in module.body:
        if isinstance(node, ast.FunctionDef) and node.name not in exported:
            continue
        owner = node.name if isinstance(node, ast.ClassDef) else ""
        for member in members_of(node, module) if isinstance(node, ast.ClassDef) else [node]:
            if isinstance(member, ast.FunctionDef) and is_public(owner) and is_public(member.name):
                yield owner, member


def defaults(function: ast.FunctionDef) -> dict[str, ast.expr]:
    args = function.args
    positional = zip(reversed(args.posonlyargs + args.args), reversed(args.defaults), strict=False)
    keywords = zip(args.kwonlyargs, args.kw_defaults, strict=True)
    return {parameter.arg: value for parameter, value in (*positional, *keywords) if value}


def default_values(module: ast.Module) -> set[str]:
    constants = {
        ast.unparse(node.targets[0]): ast.unparse(node.value)
        for node in module.body
        if isinstance(node, ast.Assign)
    }
    return {
        f"{owner}.{function.name}({name}={constants.get(text, text)})".lstrip(".")
        for owner, function in functions(module)
        for name, value in defaults(function).items()
        for text in [ast.unparse(value)]
    }


def callers(owner: str, function: ast.FunctionDef) -> Iterator[str]:
    """Functions of the same signature that call it: by position, by name, and with defaults."""
    args, optional = copy.deepcopy(function.args), defaults(function)
    decorators = {ast.unparse(decorator) for decorator in function.decorator_list}
    callee, result = f"current.{function.name}", ast.unparse(function.returns or ast.Constant(None))
    if owner and "staticmethod" not in decorators:
        (args.posonlyargs or args.args).pop(0)
    if function.name in ("__new__", "__init__"):
        callee, result = owner, owner
    elif decorators & {"staticmethod", "classmethod"}:
        callee = f"{owner}.{function.name}"
    elif owner:
        callee = f"cast({owner}, None).{function.name}"
    args.defaults, args.kw_defaults = [], [None] * len(args.kwonlyargs)

    only, either, named = (
        [it.arg for it in group] for group in (args.posonlyargs, args.args, args.kwonlyargs)
    )
    if function.name.endswith("__") and callee != owner:
        # An operator's arguments go by position.
        only, either = only + either, []
    for positions, names in [
        (only + either, named),
        (only, either + named),
        ([it for it in only + either if it not in optional], set(named) - set(optional)),
    ]:
        arguments = ", ".join([*positions, *(f"{name}={name}" for name in names)])
        call = callee if "property" in decorators else f"{callee}({arguments})"
        statement = call if result == "NoReturn" else f"return {call}"
        yield f"def _({ast.unparse(args)}) -> {result}:\n    {statement}"


def program(released: ast.Module, module: str) -> str:
    """A user of every public name in `released`, which imports them from `module`."""
    lines = [f"import {module} as current", "from typing import cast"]
    for node in released.body:
        match node:
            case ast.ClassDef(name=name) if is_public(name):
                lines.append(f"from {module} import {name}")
            case ast.AnnAssign(target=ast.Name(id=name)) if is_public(name):
                lines.append(f"_{name}: {ast.unparse(node.annotation)} = current.{name}")
            case ast.ClassDef(bases=[ast.Name(id="Protocol")]):
                lines.append(ast.unparse(node))
            case ast.Import() | ast.ImportFrom(level=0):
                lines.append(ast.unparse(node))
            case ast.AnnAssign(annotation=ast.Name(id="TypeAlias")):
                lines.append(ast.unparse(node))
    lines += (caller for function in functions(released) for caller in callers(*function))
    return "\n".join(lines)


def breaks(released: Path, current: Path) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as scratch:
        for module, files in MODULES.items():
            old, new = parse(released, files), parse(current, files)
            for default in sorted(default_values(old) - default_values(new)):
                yield f"removed or changed: {module}.{default}"
            Path(scratch, f"uses_{module.replace('.', '_')}.py").write_text(program(old, module))
        # Private aliases may name private types, which are not imported.
        options = ["--strict", "--pretty", "--follow-imports=silent"]
        options += ["--disable-error-code=name-defined"]
        environment = {**os.environ, "MYPYPATH": str(current.resolve().parent)}
        if subprocess.run(["mypy", *options, "."], cwd=scratch, env=environment).returncode:
            yield "a name or signature is removed or changed: see mypy's errors above"


if __name__ == "__main__":
    sys.exit("\n".join(breaks(*map(Path, sys.argv[1:]))) or None)
