"""Running the command, in this process where that will do, and as a real process where not."""

import contextlib
import io
import json
import subprocess
import sys
import time
from typing import NamedTuple

import psutil

from satcr.cli import main

SATCR = [sys.executable, "-m", "satcr"]


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def records(self):
        return [json.loads(line) for line in self.out.splitlines()]


def satcr(*words):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        code = main([str(word) for word in words])
    return Ran(code, out.getvalue(), err.getvalue())


@contextlib.contextmanager
def started(command, **options):
    """A process in a group of its own, as under a shell. Nothing of it outlives the block."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    with subprocess.Popen(list(map(str, command)), start_new_session=True, **options) as process:
        try:
            yield process
        finally:
            for child in descendants(process) if process.poll() is None else ():
                with contextlib.suppress(psutil.Error):
                    child.kill()
            process.kill()


def descendants(process=None):
    return psutil.Process(process and process.pid).children(recursive=True)


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False


def eventually(condition, seconds=120):
    """The first true value of `condition`. The limit is generous, as it only ends a test that has failed."""
    end = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.05)
    return value
