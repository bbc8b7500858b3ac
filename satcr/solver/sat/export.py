"""The formula of an instance as a file for outside solvers, as `satcr encode` writes it.

A threshold question becomes DIMACS CNF, and the optimum becomes WCNF, the format of MaxSAT. Either is the
static formula, a relaxation. An *exact* file also has the Kuratowski clauses that rule out every model that
is better than all drawings, which takes a solve to find. `encodings/README.md` describes the files.
"""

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
from satcr.model.proof import Fact, Kuratowski, Ordered
from satcr.solver import tuning
from satcr.solver.bracket import Bracket
from satcr.solver.cores import Core
from satcr.solver.heuristic.restarts import draw
from satcr.solver.lp.facts import divided, lowest_terms
from satcr.solver.sat.backends.registry import find
from satcr.solver.sat.drawer import Drawer
from satcr.solver.sat.encoding.cnf import pair_variable
from satcr.solver.sat.encoding.counting import is_unary
from satcr.solver.sat.encoding.dimacs import cnf_text, wcnf_text
from satcr.solver.sat.encoding.formula import DrawingFormula, build
from satcr.solver.sat.planning import plan_formula
from satcr.solver.schedule import narrow
from satcr.solver.settings import Settings
from satcr.solver.solve import decide, minimize

Refinements = tuple[Ordered | Kuratowski, ...]

SQUARED_EDGES_PER_PAIR = 2.5
"""To judge the size of a formula without listing its pairs. m edges have fewer than m² / 2 of them."""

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
    if len(instance.edges) ** 2 > SQUARED_EDGES_PER_PAIR * tuning.SAT_MAX_PAIRS:
        raise InputError(f"{instance.name}: {len(instance.edges)} edges are too many for a formula")
    bundles = series_parallel(instance.edges, range(len(instance.edges)), suppress=False)
    bracket = Bracket(Core(instance, bundles, is_block=False), settings)
    refinements = _refinements(bracket, deadline, at_most) if exact else ()
    if refinements is None:
        return None
    if at_most is None:
        return _optimum_file(bracket, refinements, exact, wcnf)
    return _threshold_file(bracket, refinements, exact, at_most)


def _threshold_file(bracket: Bracket, refinements: Refinements, exact: bool, at_most: int) -> str:
    limit, _ = divided(bracket.assume(at_most))
    formula = _formula(bracket, [limit], refinements)
    if at_most < 0:  # a graph without pairs has no counter to say so
        formula.contradict()
    comments = _comments(bracket.core, formula, f"Is there a drawing of cost at most {at_most}?", exact)
    return comments + cnf_text(formula.variables, formula.clauses)


def _optimum_file(bracket: Bracket, refinements: Refinements, exact: bool, form: str) -> str:
    """The objective is counted up to the cost of a heuristic drawing, if a unary counter can do that."""
    whole, weights = bracket.core.whole, bracket.core.pairs.weights
    limits, unit = [], 1
    if drawing := draw(whole, bracket.settings.seed, Deadline(), effort=tuning.EXPORT_HEURISTIC_EFFORT):
        limit, unit = divided(bracket.assume(drawing.cost(whole)))
        if is_unary(limit) and len(limit.pairs):
            limits = [limit]
    formula = _formula(bracket, limits, refinements)
    if limits:
        # A MaxSAT solver does far better on the counter's outputs than on the crossings themselves.
        outputs = formula.outputs
        formula.group("cost").update({(unit * value,): literal for value, literal in outputs.items()})
        soft = [(unit * (value - below), -outputs[value]) for below, value in pairwise((0, *outputs))]
    else:
        soft = [(int(weight), -pair_variable(p)) for p, weight in enumerate(weights) if weight]
    comments = _comments(bracket.core, formula, "What is the least cost of a drawing?", exact)
    return comments + wcnf_text(formula.variables, formula.clauses, soft, form)


def _formula(bracket: Bracket, limits: list[Fact], refinements: Refinements) -> DrawingFormula:
    pairs = bracket.core.pairs
    plan = finish(plan_formula(pairs, bracket.order, limits, bracket.symmetries), Deadline())
    assert plan is not None
    return build(pairs.instance, dataclasses.replace(plan, refinements=refinements))


def _refinements(bracket: Bracket, deadline: Deadline, at_most: int | None) -> Refinements | None:
    """Clauses with which the formula has no model that is better than every drawing; None if time ran out."""
    whole, settings = bracket.core.whole, bracket.settings
    if at_most is None:
        result = minimize(whole, settings, deadline)
        if result.status == "bounded":
            return None
        at_most = None if result.lower is None else result.lower - 1
    else:
        answer = decide(whole, at_most, settings, deadline).at_most(at_most)
        if answer is None:
            return None
        if answer:
            return ()
    if at_most is not None and at_most < 0:
        return ()
    return finish(_refute(bracket, at_most), deadline)


def _refute(bracket: Bracket, at_most: int | None) -> Generator[None, None, Refinements]:
    """The refinements that it takes to refute a cost that no drawing has. None stands for any cost."""
    settings, pairs = bracket.settings, bracket.core.pairs
    # Mostly the parity equations say it all, and with the LP that is soon shown.
    parity = Bracket(bracket.core, settings, parity_only=True)
    parity.ceiling = parity.enough = int(pairs.weights.sum()) if at_most is None else at_most
    with closing(narrow(parity)) as steps:
        while not parity.done:
            yield next(steps)
    if parity.lower > parity.ceiling:
        return ()
    limits = [] if at_most is None else [lowest_terms(pairs, bracket.assume(at_most))[0]]
    plan = yield from plan_formula(pairs, bracket.order, limits, bracket.symmetries)
    with closing(Drawer(pairs, plan, find(settings.solver), settings.seed)) as drawer:
        yield from drawer.load()
        if (yield from drawer.solve()):
            raise RuntimeError("a drawing below a proved bound: please report this bug")
        return tuple(drawer.refinements)


def _comments(core: Core, formula: DrawingFormula, question: str, exact: bool) -> str:
    """The head of the file: what it asks, and the names of its vertices, edges and variables."""
    whole = core.whole
    lines = [f"satcr formula, version {FORMAT_VERSION}, for {json.dumps(whole.name)}", question]
    lines += [*(EXACT if exact else RELAXATION).splitlines(), *LEGEND.splitlines()]
    lines += [f"vertex {i} {json.dumps(json_name(whole.vertices[v]))}" for i, v in enumerate(core.vertices)]
    for e, ((u, v), times) in enumerate(zip(core.edges, core.multiplicities, strict=True)):
        lines.append(f"edge {e} {u} {v} times {times}" if times > 1 else f"edge {e} {u} {v}")
    lines += [f"var {variable} {name}" for variable, name in sorted(formula.names())]
    return "".join(f"c {line}\n" for line in lines)
