"""Exact crossing numbers by SAT, MaxSAT and LP, with drawings and checkable proofs.

>>> satcr.crossing_number(nx.petersen_graph())
2
>>> satcr.prove("K4xPn").formula
'2n'

The examples, here and in each function, assume `import satcr` and `import networkx as nx`. The names in
`__all__` are public and stay so. The subpackages are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from satcr.api import check, crossing_number, draw, encode, forces, prove, read, solve
    from satcr.base.errors import IncompleteError, InputError, SatcrError, SolverError
    from satcr.checker.verify import Verdict
    from satcr.families.paths.results import ForcesResult, ProductResult
    from satcr.families.result import FamilyResult
    from satcr.model.drawing import Drawing
    from satcr.model.instance import Instance
    from satcr.model.result import Interrupted, Result
    from satcr.solver.sat.backends.protocol import SatSolver
    from satcr.version import __version__

__all__ = [
    "Drawing",
    "FamilyResult",
    "ForcesResult",
    "IncompleteError",
    "InputError",
    "Instance",
    "Interrupted",
    "ProductResult",
    "Result",
    "SatSolver",
    "SatcrError",
    "SolverError",
    "Verdict",
    "__version__",
    "check",
    "crossing_number",
    "draw",
    "encode",
    "forces",
    "prove",
    "read",
    "solve",
]

# Names load on first use, so that `satcr --help` and the checker never load the solver.
_NAMES_BY_MODULE = {
    "api": ("check", "crossing_number", "draw", "encode", "forces", "prove", "read", "solve"),
    "solver.sat.backends.protocol": ("SatSolver",),
    "checker.verify": ("Verdict",),
    "model.drawing": ("Drawing",),
    "base.errors": ("IncompleteError", "InputError", "SatcrError", "SolverError"),
    "model.instance": ("Instance",),
    "model.result": ("Interrupted", "Result"),
    "families.paths.results": ("ForcesResult", "ProductResult"),
    "families.result": ("FamilyResult",),
    "version": ("__version__",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _NAMES_BY_MODULE.items():
            if name in names:
                if module.startswith(("model", "families")):
                    import_module("satcr.api")  # which gives these classes their pictures
                return getattr(import_module(f"satcr.{module}"), name)
        raise AttributeError(f"module 'satcr' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
