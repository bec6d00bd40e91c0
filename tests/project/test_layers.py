"""Imports go one way, wherever in a file they stand."""

import ast
import sys
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).parents[2]
LAYERS = (
    "errors",
    "files",
    "display",
    "progress",
    "compiled",
    "coq",
    "bounds",
    "rules",
    "elections",
    "play",
    "encodings",
    "game",
    "randomized",
    "attack",
    "certify",
    "paper",
    "conjecture",
    "export",
    "show",
    "report",
    "api",
    "cli",
    "__main__",
)
SOLVERS = {"pysat", "ortools", "pulp", "highspy", "scipy"}
SOURCES = sorted(p.relative_to(REPOSITORY) for p in (REPOSITORY / "checker").rglob("*.py"))


def imported(path, source):
    """The dotted name of all that a file imports, with relative ones resolved."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = path.parts[: -node.level] if node.level else ()
            base = [*package, *filter(None, (node.module or "").split("."))]
            yield from ([*base, alias.name] for alias in node.names)


def allowed(layer, name):
    if name[0] != "checker":
        if layer == "verify":
            return name[0] in sys.stdlib_module_names
        return layer == "encodings" or name[0] not in SOLVERS
    target = name[1] if len(name) > 1 else "api"
    if layer == "verify":
        return target == "verify"
    if layer == "__init__" or target in (layer, "verify", "__version__"):
        return True  # The package's own names load on first use.
    if layer == "bounds" or (layer, target) == ("elections", "bounds"):
        return target in ("errors", "display")
    return target in LAYERS[: LAYERS.index(layer)]


def breaches(path, source):
    layer = path.parts[1].removesuffix(".py")
    return [".".join(name) for name in imported(path, source) if not allowed(layer, name)]


def test_every_package_has_its_place():
    packages = {path.parts[1].removesuffix(".py") for path in SOURCES}
    assert packages == {*LAYERS, "verify", "__init__"}


def test_imports_go_one_way():
    found = {path: breaches(path, (REPOSITORY / path).read_bytes()) for path in SOURCES}
    assert {path.as_posix(): names for path, names in found.items() if names} == {}


@pytest.mark.parametrize(
    ("path", "source"),
    [
        ("game/a.py", "def f():\n    from checker.report import page"),
        ("game/a.py", "from ..cli import main"),
        ("game/a.py", "from checker import check"),
        ("game/a.py", "import pysat.solvers"),
        ("bounds/a.py", "from checker import files"),
        ("elections/a.py", "from checker import bounds"),
        ("verify/a.py", "import numpy"),
        ("verify/a.py", "from checker.errors import InputError"),
    ],
)
def test_a_wrong_import_is_noticed(path, source):
    assert breaches(Path("checker", path), source)


def test_the_top_level_encodings_folder_holds_no_python():
    """It would shadow a package that the interpreter loads at start-up."""
    files = list((REPOSITORY / "encodings").rglob("*"))
    assert files and not [file for file in files if file.suffix in (".py", ".pyc", ".pyi")]
