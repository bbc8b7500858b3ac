"""What shows only from outside: signals, pipes, terminals and imports."""

import json
import os
import pty
import signal
import subprocess
import sys

import pytest
from oracles import is_good_drawing
from running import SATCR, descendants, eventually, is_alive, started

HEAVY = {"numba", "numpy", "networkx", "highspy", "pysat", "matplotlib", "distributed", "tqdm", "pydot"}


def modules_after(code):
    script = f"import sys\n{code}\nprint(*sys.modules, file=sys.stderr)"
    return set(subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr.split())


def test_help_imports_nothing_heavy():
    modules = modules_after("from satcr.cli import main; main(['--help']); main(['solve', '--help'])")
    assert "satcr.cli" in modules
    assert not modules & HEAVY


def test_ctrl_c_on_a_terminal_prints_the_bounds_and_drawing_that_it_was_showing():
    screen, terminal = pty.openpty()
    with started([*SATCR, "solve", "K11", "--json"], stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b"(11 vertices, 55 edges): between" not in shown:
            shown += os.read(screen, 1000)
        os.killpg(process.pid, signal.SIGINT)
        record = json.loads(process.communicate()[0])
    os.close(screen)
    assert (process.returncode, record["status"]) == (130, "bounded")
    assert record["lower"] <= 100 <= record["upper"]
    assert is_good_drawing(**record["drawing"])


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_no_worker_and_no_outside_solver_outlives_a_signal(number):
    endless = f"exec:{sys.executable} -c 'import time; time.sleep(1000)'"
    command = [*SATCR, "solve", "K7", "K8", "--jobs", 2, "--json", "--no-lp", "--solver", endless]
    with started(command) as process:
        children = eventually(lambda: len(found := descendants(process)) >= 4 and found)
        os.killpg(process.pid, number) if number == signal.SIGINT else process.kill()
        out, err = process.communicate()
        eventually(lambda: not any(map(is_alive, children)))
    assert "Traceback" not in err
    if number == signal.SIGINT:
        assert process.returncode == 130
        first, second = map(json.loads, out.splitlines())
        assert first["lower"] <= 9 <= first["upper"]
        assert second["lower"] <= 18 <= second["upper"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_head_ends_a_stream_quietly_while_its_input_is_still_open(jobs):
    with started([*SATCR, "solve", "-", "--jobs", jobs], stdin=subprocess.PIPE) as process:
        print("D~{\nE~~w\nC~", file=process.stdin, flush=True)
        assert "crossing number 1" in process.stdout.readline()
        process.stdout.close()
        os.write(process.stdin.fileno(), b"C~\n") if process.poll() is None else None
        assert (process.wait(), process.stderr.read()) == (0, "")
