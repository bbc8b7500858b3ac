"""Whatever happens to the cache, a kernel gives the right answer, and is kept again as soon as it can be."""

import errno
import importlib.util
import os
import shutil
import subprocess
import sys

import numba
import pytest
from folders import RELEASED
from numba.core.codegen import JITCPUCodegen
from running import SATCR

SOURCE = """
from {home} import kernel

@kernel
def triple(x):
    return 3 * x
"""
K7 = RELEASED / "version1" / "certificates" / "k7.zip"


class Tiny:
    """A module with one kernel, and a cache of its own."""

    def __init__(self, folder, home, monkeypatch):
        self.source, self.cache, self.monkeypatch = folder / "tiny.py", folder / "cache", monkeypatch
        self.source.write_text(SOURCE.format(home=home))
        monkeypatch.setattr(numba.config, "CACHE_DIR", str(self.cache))
        monkeypatch.setenv("NUMBA_CACHE_DIR", str(self.cache))

    def imported(self):
        """The kernel, as a new process would find it."""
        spec = importlib.util.spec_from_file_location("tiny", self.source)
        module = importlib.util.module_from_spec(spec)
        self.monkeypatch.setitem(sys.modules, "tiny", module)
        spec.loader.exec_module(module)
        return module.triple

    def run(self, x=14):
        triple = self.imported()
        assert triple(x) == 3 * x
        return "loaded" if triple.stats.cache_hits else "compiled"

    def files(self):
        return sorted(path for path in self.cache.rglob("*") if path.is_file())


@pytest.fixture(params=["satcr.base.compiling", "satcr.checker.sat.kernels"])
def tiny(request, tmp_path, monkeypatch):
    return Tiny(tmp_path, request.param, monkeypatch)


def with_a_bit_flipped(data, at):
    return data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]


DAMAGE = {
    "emptied": lambda data: b"",
    "cut": lambda data: data[: len(data) // 2],
    "zeroed": lambda data: bytes(len(data)),
    "garbled checksum": lambda data: with_a_bit_flipped(data, 0),
    "garbled code": lambda data: with_a_bit_flipped(data, len(data) // 8),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_replaced(tiny, damage):
    assert tiny.run() == "compiled"
    [file] = tiny.files()
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [tiny.run(), tiny.run()] == ["compiled", "loaded"]


def test_a_file_that_can_be_neither_read_nor_replaced_does_no_harm(tiny):
    tiny.run()
    [file] = tiny.files()
    file.unlink()
    file.mkdir()
    assert tiny.run() == "compiled" and tiny.files() == []


def test_an_emptied_index_of_numbas_own_cache_does_no_harm(tiny):
    numba.njit(cache=True)(tiny.imported().py_func)(1)
    [index] = tiny.cache.rglob("*.nbi")
    index.write_bytes(b"")
    assert [tiny.run(), tiny.run()] == ["compiled", "loaded"]


def test_the_code_for_other_types_is_not_run(tiny):
    assert [tiny.run(14), tiny.run(0.5)] == ["compiled", "compiled"]
    one, other = tiny.files()
    shutil.copy(one, other)
    assert sorted([tiny.run(14), tiny.run(0.5)]) == ["compiled", "loaded"]


def test_a_changed_source_is_compiled_again(tiny):
    tiny.run()
    tiny.source.write_text(tiny.source.read_text().replace("3 * x", "30 * x"))
    assert tiny.imported()(1) == 30


def test_two_kinds_of_processor_never_write_the_same_file(tiny, monkeypatch):
    # Each starts with an empty cache, as when both compile at the same time.
    tiny.run()
    ours = {file: file.read_bytes() for file in tiny.files()}
    shutil.rmtree(tiny.cache)
    with monkeypatch.context() as other:
        other.setattr(JITCPUCodegen, "magic_tuple", lambda _: ("x86_64", "another", "+avx512f"))
        tiny.run()
        assert not ours.keys() & set(tiny.files())
        for file, data in ours.items():
            file.write_bytes(data)
        assert tiny.run() == "loaded"
    assert tiny.run() == "loaded"


@pytest.mark.parametrize("when", ["at the import", "at the first call"])
def test_a_read_only_disk_costs_only_time(tiny, monkeypatch, when):
    def refuse(*_, **__):
        raise OSError(errno.EROFS, os.strerror(errno.EROFS))

    with monkeypatch.context() as read_only:
        imported = tiny.imported() if when == "at the first call" else None
        read_only.setattr(os, "makedirs", refuse)
        assert (imported or tiny.imported())(14) == 42
    assert tiny.files() == []


def test_a_full_disk_costs_only_time(tiny):
    pytest.importorskip("resource")
    script = (
        "import resource, sys; sys.path.append(sys.argv[1]);"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000));"
        "import tiny; print(tiny.triple(14))"
    )
    ran = subprocess.run(
        [sys.executable, "-B", "-c", script, tiny.source.parent], capture_output=True, text=True
    )
    assert (ran.stdout, ran.stderr, tiny.files()) == ("42\n", "", [])
    assert [tiny.run(), tiny.run()] == ["compiled", "loaded"]


@pytest.mark.parametrize(
    "command",
    [[*SATCR, "solve", "K6"], [*SATCR, "check", K7], [sys.executable, "-m", "satcr.checker", K7]],
    ids=["solve", "check", "the checker alone"],
)
def test_running_without_the_compiler_is_refused(command):
    ran = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    assert (ran.returncode, ran.stdout) == (2, "")
    assert "NUMBA_DISABLE_JIT" in ran.stderr and len(ran.stderr.splitlines()) == 1
