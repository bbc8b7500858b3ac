"""Calls that run elsewhere: in processes of this machine, or on a Dask cluster.

A *call* is a function without arguments that can be pickled, and a *worker* runs one at a time. The calls
are whole graphs of a collection, or branches of one hard graph. `pool` says what workers offer, and has those
that are new processes, each a `child`. `forks` has those that are copies of this process, and `cluster` has
those of Dask. A call that crashes comes back as a `Failure`, and harms no other.
"""

import os
import sys

ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
"""satcr's matrices are small, and idle BLAS threads spin on cores that other work needs."""

PYTHON = (sys.executable, "-P")
"""Without -P, a user's random.py in the working folder would stand in for the standard library's."""


def python_environment() -> dict[str, str]:
    """For a new Python that is to find the modules that this one finds.

    The working folder and that of the script come last, after the standard library.
    """
    own = {os.getcwd(), os.path.dirname(os.path.abspath(sys.argv[0] if sys.argv else ""))}
    paths = sorted(map(os.path.abspath, sys.path), key=own.__contains__)
    return ONE_THREAD | os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
