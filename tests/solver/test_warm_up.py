"""No time limit may be spent on compiling, so the warm-up must reach every kernel of a search."""

import subprocess
import sys

SCRIPT = """
import gc, numba, satcr
from satcr.solver.warm_up import warm_up

def kernels():
    found = (one for one in gc.get_objects() if isinstance(one, numba.core.registry.CPUDispatcher))
    return {(one.py_func.__name__, str(types)) for one in found for types in one.signatures}

warm_up()
before = kernels()
for graph in ("K7", "mcgee", "C5xC5", "K30"):
    satcr.solve(graph, time_limit=0.5)
# The kernel for small graphs is made ready on its first use, before its own clock starts.
print(len(before) > 15, sorted(one for one in kernels() - before if one[0] != "search_small"))
"""


def test_a_search_needs_no_kernel_that_the_warm_up_has_left_out():
    assert subprocess.check_output([sys.executable, "-c", SCRIPT], text=True) == "True []\n"
