"""The formula of an instance as a file for outside solvers."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Generator
from contextlib import closing
from itertools import pairwise

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.base.steps import finish
from satcr.graphs.reductions import series_parallel
from satcr.model.drawing import json_name
from satcr.model.instance import Instance
from satcr.model.proof import Kuratowski, Ordered
from satcr.solver.bracket import Bracket
from satcr.solver.cores import Core
from satcr.solver.heuristic.restarts import draw
from satcr.solver.lp.facts import divided, lowest_terms
from satcr.solver.sat.backends.registry import find
from satcr.solver.sat.drawer import Drawer
from satcr.solver.sat.encoding.counting import is_unary
from satcr.solver.sat.encoding.dimacs import cnf_text, wcnf_text
from satcr.solver.sat.encoding.formula import Formula, build
from satcr.solver.sat.recipes import make_recipe
from satcr.solver.schedule import SAT_PAIRS, narrow
from satcr.solver.settings import Settings
from satcr.solver.solve import decide, minimize

FORMAT_VERSION = 1
RELAXATION = """\
This formula is a RELAXATION. Every good drawing gives a model, up to symmetry, so UNSAT (or the optimum)
is a true lower bound. A model need not be a drawing."""
EXACT = """\
The static formula is a relaxation. The Kuratowski clauses of a finished solve have been added, so this
file's answer is the true one. A model still need not be a drawing."""
LEGEND = """\
x[e,f]: the edges e and f cross.  y[e,v]: e is pulled over the vertex v an odd number of times.
t[v,a,b]: the edges va and vb are twisted.  r[v,a,b,c]: a, b, c lie in this cyclic order around v.
before[e,f,g]: f crosses e before g does.  cost[k]: the objective is at least k.
Variables without a name belong to counters and to symmetry breaking."""


def encode(
    instance: Instance,
    settings: Settings,
    deadline: Deadline,
    at_most: int | None = None,
    exact: bool = False,
    wcnf: str = "classic",
) -> str | None:
    """DIMACS CNF for "at most `at_most`", or else WCNF. None if `exact` did not finish in time."""
    if len(instance.edges) ** 2 > 2.5 * SAT_PAIRS:
        raise InputError(f"{instance.name}: {len(instance.edges)} edges are too many for a formula")
    bundles = series_parallel(instance.edges, range(len(instance.edges)), suppress=False)
    bracket = Bracket(Core(instance, bundles, False), settings)
    pairs = bracket.core.pairs
    refinements = _refinements(bracket, deadline, at_most) if exact else ()
    if refinements is None:
        return None

    limits, unit = [], 1
    if at_most is not None:
        limits = [divided(bracket.assume(at_most))[0]]
    elif drawing := draw(instance, settings.seed, Deadline(), effort=10):
        limit, unit = divided(bracket.assume(drawing.cost(instance)))
        limits = [limit] if is_unary(limit) and len(limit.pairs) else []
    recipe = finish(make_recipe(pairs, bracket.order, limits, bracket.symmetries), Deadline())
    assert recipe is not None
    formula = build(pairs.instance, dataclasses.replace(recipe, refinements=refinements))
    if at_most is not None:
        formula.clauses += [[]] * (at_most < 0)
        question = f"Is there a drawing of cost at most {at_most}?"
        return _comments(bracket.core, formula, question, exact) + cnf_text(
            formula.variables, formula.clauses
        )

    soft = [(int(weight), -(p + 1)) for p, weight in enumerate(pairs.weights) if weight]
    if limits:
        # A MaxSAT solver does far better on the counter's outputs than on the crossings themselves.
        outputs = formula.outputs
        formula.group("cost").update({(unit * value,): literal for value, literal in outputs.items()})
        soft = [(unit * (value - below), -outputs[value]) for below, value in pairwise((0, *outputs))]
    comments = _comments(bracket.core, formula, "What is the least cost of a drawing?", exact)
    return comments + wcnf_text(formula.variables, formula.clauses, soft, wcnf)


def _refinements(
    bracket: Bracket, deadline: Deadline, at_most: int | None
) -> tuple[Ordered | Kuratowski, ...] | None:
    """Clauses with which the formula has no model that is better than every drawing."""
    whole, settings, pairs = bracket.core.whole, bracket.settings, bracket.core.pairs
    if at_most is None:
        result = minimize(whole, settings, deadline)
        if result.status == "bounded":
            return None
        at_most = None if result.lower is None else result.lower - 1
    elif (answer := decide(whole, at_most, settings, deadline).at_most(at_most)) is not False:
        return () if answer else None
    if at_most is not None and at_most < 0:
        return ()

    def refute() -> Generator[None, None, tuple[Ordered | Kuratowski, ...]]:
        # Mostly the parity equations say it all, and with the LP that is soon shown.
        parity = Bracket(bracket.core, settings, parity_only=True)
        parity.ceiling = parity.enough = int(pairs.weights.sum()) if at_most is None else at_most
        with closing(narrow(parity, find(settings.solver))) as steps:
            while not parity.done:
                yield next(steps)
        if parity.lower > parity.ceiling:
            return ()
        limits = [] if at_most is None else [lowest_terms(pairs, bracket.assume(at_most))[0]]
        recipe = yield from make_recipe(pairs, bracket.order, limits, bracket.symmetries)
        with closing(Drawer(pairs, recipe, find(settings.solver), settings.seed)) as drawer:
            yield from drawer.load()
            if (yield from drawer.solve()):
                raise RuntimeError("a drawing below a proved bound: please report this bug")
            return tuple(drawer.refinements)

    return finish(refute(), deadline)


def _comments(core: Core, formula: Formula, question: str, exact: bool) -> str:
    whole = core.whole
    lines = [f"satcr formula, version {FORMAT_VERSION}, for {json.dumps(whole.name)}", question]
    lines += [*(EXACT if exact else RELAXATION).splitlines(), *LEGEND.splitlines()]
    lines += [f"vertex {i} {json.dumps(json_name(whole.vertices[v]))}" for i, v in enumerate(core.vertices)]
    for e, ((u, v), times) in enumerate(zip(core.edges, core.multiplicities, strict=True)):
        lines.append(f"edge {e} {u} {v}" + f" times {times}" * (times > 1))
    lines += [f"var {variable} {name}" for variable, name in sorted(formula.names())]
    return "".join(f"c {line}\n" for line in lines)
