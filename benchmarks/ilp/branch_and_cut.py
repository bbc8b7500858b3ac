"""Branch-and-cut on SCIP, with satcr's reductions, heuristic and Kuratowski extraction.

The best drawing is kept outside SCIP, which searches for a cheaper one under an objective limit until
none is left. Lower bounds rest on floating-point LPs; drawings are checked.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from pyscipopt import SCIP_PARAMSETTING, SCIP_RESULT, Conshdlr, Model, quicksum

from benchmarks.ilp.complete_graphs import add_constraints
from benchmarks.ilp.separation import Cut, Separator
from satcr.base.deadline import Deadline
from satcr.graphs.planarity.planarization import Crossings, realize
from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.solver.cores import Core, cores, lift
from satcr.solver.heuristic.restarts import NO_DRAWING, Heuristic

FREE_WEIGHT = 0.02
"""The paper gives pairs outside the objective a small weight ε. This is the sum of all of them."""
TOLERANCE = 1e-4
HEURISTIC_SHARE = 0.1
ORDERING_COLUMNS = 300
ROOT_EFFORT, NODE_EFFORT = (6, 25, 60), (4, 5, 20)
"""Roundings, subdivisions in each, and cuts kept, in one round of separation."""

PARAMETERS: dict[str, bool | float | str] = {
    "timing/clocktype": 1,
    # Most constraints are not in the model yet, so nothing may be inferred from their absence.
    "misc/allowstrongdualreds": False,
    "misc/allowweakdualreds": False,
    "misc/usesymmetry": 0,
    "presolving/maxrestarts": 0,
    "estimation/restarts/restartpolicy": "n",
    "separating/maxstallroundsroot": 10,
    "separating/maxrounds": 1,
    "branching/pscost/priority": 100_000,
}


def solve(
    instance: Instance, deadline: Deadline, seed: int = 0, heuristic: bool = True
) -> tuple[float, float]:
    """Bounds on the optimum. Both are infinite if the instance is infeasible."""
    searches = [CoreSearch(core, seed, deadline, heuristic) for core in cores(instance)]
    for search in sorted(searches, key=lambda search: len(search.core.edges)):
        search.run()
    lower = sum(search.lower for search in searches)
    drawn = [(search.core, search.crossings) for search in searches if search.crossings is not None]
    return lower, lift(instance, drawn).cost(instance) if len(drawn) == len(searches) else math.inf


class CoreSearch(Conshdlr):
    """The search on one core, and SCIP's handler of the constraint "this is a drawing"."""

    def __init__(self, core: Core, seed: int, deadline: Deadline, heuristic: bool) -> None:
        self.core, self.instance, self.deadline = core, core.instance, deadline
        self.lower: float = 0
        self.upper = math.inf
        self.crossings: Crossings | None = None
        self._separator = Separator(self.instance, seed, self._offer)
        self._root_cuts: list[Cut] = []
        self._variables: list[Any] = []
        self._heuristic = Heuristic(core, seed)
        self._steps = self._heuristic.steps() if heuristic else None
        self._heuristic_seconds = 0.0
        while self._steps and self._heuristic.moves < 20 * len(core.edges) and not deadline.passed:
            self._improve()

    def run(self) -> None:
        """SCIP's columns are fixed, so spare ones are set aside for orderings. If they run out, restart."""
        spare = ORDERING_COLUMNS
        while self.lower < self.upper and not self.deadline.passed:
            model = self._model(len(self._separator.orders) + spare)
            model.optimize()
            if model.getStatus() == "infeasible":
                self.lower = self.upper
            else:
                bound = math.ceil(max(0, model.getDualbound()) - self._free_weight - TOLERANCE)
                self.lower = min(self.upper, max(self.lower, bound))
            if self._separator.columns <= len(self._variables):
                return
            spare *= 4

    def _model(self, orderings: int) -> Model:
        model = Model()
        model.hideOutput()
        model.setPresolve(SCIP_PARAMSETTING.OFF)
        model.setHeuristics(SCIP_PARAMSETTING.OFF)
        model.setSeparating(SCIP_PARAMSETTING.OFF)
        model.setParams(PARAMETERS | {"limits/time": min(self.deadline.left, 1e9)})
        weights = [self.instance.weight(pair) for pair in self._separator.pairs]
        free = weights.count(0)
        self._free_weight = FREE_WEIGHT if free else 0.0
        x = {
            pair: model.addVar(vtype="B", obj=weight or FREE_WEIGHT / free)
            for pair, weight in zip(self._separator.pairs, weights, strict=True)
        }
        for variable, weight in zip(x.values(), weights, strict=True):
            model.chgVarBranchPriority(variable, 2 if weight else 1)
        self._variables = [*x.values(), *(model.addVar(vtype="B") for _ in range(orderings))]
        for capacity in self.instance.capacities:
            if capacity.pairs:
                model.addCons(quicksum(x[pair] for pair in sorted(capacity.pairs)) <= capacity.max)
        add_constraints(model, self.instance, x)
        model.includeConshdlr(
            self,
            "drawing",
            "Kuratowski constraints",
            enfopriority=-(10**7),
            chckpriority=-(10**7),
            sepafreq=1,
        )
        model.addPyCons(model.createCons(self, "drawing", propagate=False))
        self._limit(model)
        self._pending = list(self._root_cuts)
        return model

    def _limit(self, model: Model) -> None:
        if self.upper < math.inf:
            model.setObjlimit(self.upper - 1 + self._free_weight + 2 * TOLERANCE)

    def _improve(self) -> None:
        assert self._steps is not None
        began = self.deadline.elapsed
        next(self._steps)
        if self._heuristic.cost < min(self.upper, NO_DRAWING):
            self._offer(self._heuristic.crossings())
        self._heuristic_seconds += self.deadline.elapsed - began

    def _offer(self, lists: Any) -> None:
        crossings = realize(len(self.core.vertices), self.core.edges, lists)
        if crossings is not None:
            drawing = Drawing(self.core.edges, crossings)
            if drawing.respects_capacities(self.instance) and drawing.cost(self.instance) < self.upper:
                self.upper, self.crossings = drawing.cost(self.instance), crossings

    def _separate(self, force: bool) -> Any:
        model, separator = self.model, self._separator
        if separator.columns > len(self._variables):
            return SCIP_RESULT.DIDNOTFIND
        while self._steps and self._heuristic_seconds < HEURISTIC_SHARE * self.deadline.elapsed:
            self._improve()
        if self.deadline.passed:  # SCIP's own clock leaves out system time
            model.interruptSolve()
        at_root = model.getDepth() == 0
        values = np.array([variable.getLPSol() for variable in self._solving[: separator.columns]])
        cuts = separator.separate(values, *(ROOT_EFFORT if at_root else NODE_EFFORT))
        self._limit(model)
        # Not getLPObjVal: that is in SCIP's own scale, and the limit is in ours.
        if model.getSolObjVal(None) > model.getObjlimit():
            return SCIP_RESULT.CUTOFF
        if separator.columns > len(self._variables):
            model.interruptSolve()
            return SCIP_RESULT.DIDNOTFIND
        if at_root:
            self._root_cuts += cuts
        while self._pending:
            self._add_row(self._pending.pop(), False)
        for cut in cuts:
            if self._add_row(cut, force):
                return SCIP_RESULT.CUTOFF
        return SCIP_RESULT.SEPARATED if cuts else SCIP_RESULT.DIDNOTFIND

    def _add_row(self, cut: Cut, force: bool) -> bool:
        """Returns whether the row makes the node infeasible."""
        model = self.model
        row = model.createEmptyRowUnspec(lhs=1 - len(cut.not_all), local=False)
        model.cacheRowExtensions(row)
        for columns, sign in ((cut.some, 1.0), (cut.not_all, -1.0)):
            for column in columns:
                model.addVarToRow(row, self._solving[column], sign)
        model.flushRowExtensions(row)
        infeasible = model.addCut(row, forcecut=force)
        model.addPoolCut(row)
        model.releaseRow(row)
        return infeasible

    def consinitsol(self, constraints: Any) -> None:
        self._solving = [self.model.getTransformedVar(variable) for variable in self._variables]

    def conssepalp(self, *_: Any) -> dict[str, Any]:
        return {"result": self._separate(force=False)}

    def consenfolp(self, *_: Any) -> dict[str, Any]:
        result = self._separate(force=True)
        if result != SCIP_RESULT.DIDNOTFIND:
            return {"result": result}
        if self._separator.columns <= len(self._variables):
            raise RuntimeError("an integral solution was neither drawn nor cut off")
        # Out of columns: leave the node open, so that its bound still counts.
        return {"result": SCIP_RESULT.INFEASIBLE}

    def consenfops(self, *_: Any) -> dict[str, Any]:
        return {"result": SCIP_RESULT.SOLVELP}

    def conscheck(self, *_: Any) -> dict[str, Any]:
        return {"result": SCIP_RESULT.INFEASIBLE}

    def conslock(self, constraint: Any, locktype: Any, up: int, down: int) -> None:
        for variable in self._variables:
            self.model.addVarLocksType(variable, locktype, up + down, up + down)
