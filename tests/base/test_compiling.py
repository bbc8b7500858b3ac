"""A kernel is compiled again when a number that it reads changes, and only then."""

import importlib
import sys

import numba
import pytest

KERNELS = """
import knobs
from knobs import NAMED
from satcr.base.compiling import inner, lean, pasted

@lean
def direct(x):
    return knobs.DIRECT * x

@lean
def indirect(x):
    return _piece(x)

@pasted
def _piece(x):
    return _leaf(x)

@inner
def _leaf(x):
    return knobs.INDIRECT[1] * x

@lean
def named(x):
    return NAMED * x
"""
NUMBERS = {"DIRECT": 2, "INDIRECT": (0, 3), "NAMED": 0.5, "UNUSED": 7}


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Gives the value of each kernel at 1, and which had to be compiled, as a new process would."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "with_knobs.py").write_text(KERNELS)

    def run(**changes):
        (tmp_path / "knobs.py").write_text("".join(f"{k} = {v}\n" for k, v in (NUMBERS | changes).items()))
        importlib.invalidate_caches()
        module = importlib.import_module("with_knobs")
        kernels = module.direct, module.indirect, module.named
        values = [kernel(1) for kernel in kernels]
        del sys.modules["with_knobs"], sys.modules["knobs"]
        return values, [kernel.__name__ for kernel in kernels if not kernel.stats.cache_hits]

    return run


def test_a_changed_number_compiles_just_the_kernels_that_read_it(run):
    assert run() == ([2, 3, 0.5], ["direct", "indirect", "named"])
    assert run(UNUSED=8) == ([2, 3, 0.5], [])
    assert run(DIRECT=4) == ([4, 3, 0.5], ["direct"])
    assert run(INDIRECT=(0, 5)) == ([2, 5, 0.5], ["indirect"])
    assert run(NAMED=0.25) == ([2, 3, 0.25], ["named"])
    assert run() == ([2, 3, 0.5], [])
