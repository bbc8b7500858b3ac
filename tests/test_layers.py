"""Data flows one way: each package imports only from those below it, inside functions too."""

import ast

import pytest
from folders import ROOT

SOURCE = ROOT / "satcr"
SOLVER = {"base", "model", "graphs", "workers", "certificate", "checker"}
FAMILIES = SOLVER | {"inputs", "solver"}
RUNS = FAMILIES | {"families", "output"}
MAY_IMPORT = {
    "checker": set(),
    # The checker cannot import the cache for compiled code, so it holds the only copy.
    "base": {"checker.kernel_cache"},
    "model": {"base"},
    "graphs": {"base", "model"},
    "workers": {"base", "model"},
    "inputs": {"base", "model", "graphs"},
    "certificate": {"base", "model", "graphs", "checker"},
    "solver": SOLVER,
    "families": FAMILIES,
    "output": FAMILIES | {"families"},
    "runs": RUNS,
    "api": RUNS | {"runs"},
    "cli": RUNS | {"runs", "api"},
}


def imported(path):
    """The full name of everything that a file imports from satcr, without the word satcr."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        else:
            continue
        yield from (name.removeprefix("satcr.") for name in names if name.split(".")[0] == "satcr")


def test_every_package_has_its_place():
    found = {path.relative_to(SOURCE).parts[0].removesuffix(".py") for path in SOURCE.rglob("*.py")}
    assert found == {*MAY_IMPORT, "version", "__init__", "__main__"}


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_a_package_imports_only_what_lies_below_it(package):
    allowed = MAY_IMPORT[package] | {package} | (set() if package == "checker" else {"version"})
    for path in [*(SOURCE / package).rglob("*.py"), *SOURCE.glob(f"{package}.py")]:
        for name in imported(path):
            assert any(f"{name}.".startswith(f"{other}.") for other in allowed), f"{path} imports {name}"
