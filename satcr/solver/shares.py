"""How much of the processor each strategy deserves, by its prospects at this moment.

A share is relative: the LP has 1, and a strategy with 0.5 gets half as much time. No share is ever 0, so a
wrong guess here costs time, but never the answer. The numbers are explained in `tuning`.
"""

from __future__ import annotations

import math

from satcr.solver import tuning
from satcr.solver.bracket import Bracket
from satcr.solver.heuristic.restarts import Heuristic
from satcr.solver.lp.linear import LinearSearch


def of_lp(linear: LinearSearch) -> float:
    """The measure for the others, unless its branching has moved to other processors."""
    return tuning.DELEGATED_BRANCHING_SHARE if linear.aside and linear.branching else 1


def of_heuristic(bracket: Bracket, heuristic: Heuristic) -> float:
    """It waits for the LP to become a good guide, and its share falls while no better drawing turns up."""
    if heuristic.is_guide_early() and bracket.crossings is not None:
        return tuning.HEURISTIC_WAITING_SHARE
    well_spent = tuning.HEURISTIC_PATIENCE * len(bracket.core.edges) + heuristic.moves_to_best
    hope = well_spent / max(1, heuristic.moves)
    is_guided = bracket.settings.lp and heuristic.moves < tuning.HEURISTIC_GUIDED_MOVES
    least = tuning.HEURISTIC_GUIDED_MIN_SHARE if is_guided else tuning.HEURISTIC_MIN_SHARE
    return max(least, min(tuning.HEURISTIC_MAX_SHARE, hope))


def of_sat(bracket: Bracket, linear: LinearSearch) -> float:
    """SAT does best on few pairs, with capacities, and where the LP has stalled far from the goal."""
    if bracket.goal == math.inf:  # the instance may be infeasible, which the LP is slow to show
        return 1.0
    promise = min(1.0, tuning.SAT_FEW_PAIRS / len(bracket.core.pairs))
    if bracket.core.capacities:
        return _of_sat_with_capacities(promise, linear)
    promise *= min(1.0, tuning.SAT_FEW_CROSSINGS * linear.lp.unit / max(1, bracket.goal))
    full = tuning.SAT_BRANCHING_SHARE if linear.branching else tuning.SAT_ROOT_SHARE
    return max(tuning.SAT_MIN_SHARE, full * promise**tuning.SAT_PROMISE_POWER)


def _of_sat_with_capacities(promise: float, linear: LinearSearch) -> float:
    if not linear.branching:
        return max(tuning.SAT_CAPACITY_ROOT_MIN_SHARE, tuning.SAT_CAPACITY_ROOT_SHARE * promise)
    is_near = linear.gap < tuning.SAT_NEAR_GAP
    full = tuning.SAT_CAPACITY_NEAR_SHARE if is_near else tuning.SAT_CAPACITY_FAR_SHARE
    share = max(tuning.SAT_CAPACITY_BRANCHING_MIN_SHARE, full * promise)
    return share * tuning.SAT_OWN_PROCESSOR_FACTOR if linear.aside else share


def of_subgraphs(bracket: Bracket) -> float:
    """For each of the strategies in `large`. Until there is a drawing, that comes first."""
    return tuning.SUBGRAPH_UNDRAWN_SHARE if bracket.crossings is None else tuning.SUBGRAPH_SHARE
