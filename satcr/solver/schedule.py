"""Which strategies work on one core, and when each of them starts.

Nobody can tell beforehand whether the LP or SAT will settle a graph, or how long the heuristic needs for an
optimal drawing. So they all run, as generators that take short steps in turn, and none waits for another.
They meet in the `Bracket`: a better drawing lowers the goal of the LP and of SAT at once. `shares` says how
much time each gets.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Generator
from contextlib import closing
from functools import partial

from satcr.base.deadline import Deadline
from satcr.base.scheduler import Method, Scheduler
from satcr.certificate.store.proof_store import ProofStore
from satcr.model.instance import Instance
from satcr.solver import shares, tuning
from satcr.solver.bracket import Bracket
from satcr.solver.heuristic.restarts import NO_DRAWING, Heuristic
from satcr.solver.large.copies import count_copies
from satcr.solver.large.packing import pack_subdivisions
from satcr.solver.large.regions import add_regions
from satcr.solver.lp.branching import Brancher
from satcr.solver.lp.lemmas import PatternSupply
from satcr.solver.lp.linear import LinearSearch
from satcr.solver.sat.backends.registry import find
from satcr.solver.sat.thresholds import sat_search
from satcr.solver.settings import Resources, Settings
from satcr.solver.tree.climbing import climb
from satcr.solver.tree.coordinator import Coordinator

Strategy = Method[None]


def narrow(bracket: Bracket) -> Generator[None]:
    """Steps that bring the bounds of the bracket together. The caller stops them once it is done.

    The SAT solver is the one that the bracket's settings name. A strategy that
    must solve a smaller graph is handed this function, which it could not import without a circle.
    """
    settings, is_large = bracket.settings, _is_large(bracket)
    strategies: list[Strategy] = []
    heuristic = None
    try:
        if settings.heuristic and not bracket.parity_only:
            heuristic = Heuristic(bracket.core, settings.seed)
            drawing = _find_drawings(bracket, heuristic)
            strategies.append(Method(drawing, partial(shares.of_heuristic, bracket, heuristic)))
            yield from _head_start(bracket, heuristic, drawing, is_large)
        strategies += _subgraph_strategies(bracket, is_large)
        if not is_large:
            strategies += _exact_strategies(bracket, heuristic)
        scheduler = Scheduler(strategies)
        while scheduler.running:
            scheduler.step()
            yield
    finally:
        for strategy in strategies:
            strategy.steps.close()


def _is_large(bracket: Bracket) -> bool:
    """Whether the core is beyond both the LP and SAT."""
    if len(bracket.core.edges) > tuning.LP_MAX_EDGES:
        return True
    return not bracket.settings.lp and len(bracket.core.pairs) > tuning.SAT_MAX_PAIRS


def _find_drawings(bracket: Bracket, heuristic: Heuristic) -> Generator[None]:
    """Run the heuristic, pass on its drawings, and tell it what cost would end the search."""
    for _ in heuristic.steps():
        if heuristic.cost < min(bracket.upper, NO_DRAWING):
            bracket.offer_drawing(heuristic.crossings(), heuristic.cost)
        heuristic.target = int(min(max(bracket.lower, bracket.enough), NO_DRAWING - 1))
        yield


def _head_start(
    bracket: Bracket, heuristic: Heuristic, drawing: Generator[None], is_large: bool
) -> Generator[None]:
    """The heuristic runs alone at first, so that the other strategies have a goal."""
    if is_large:
        return
    edges = len(bracket.core.edges)
    deadline = Deadline(tuning.HEAD_START_WITH_BOOK if edges >= tuning.BOOK_MIN_EDGES else None)
    while not deadline.passed and heuristic.moves < tuning.HEAD_START_MOVES * edges:
        if bracket.crossings and edges >= tuning.HEAD_START_CUT_EDGES:
            return
        yield next(drawing)


def _subgraph_strategies(bracket: Bracket, is_large: bool) -> list[Strategy]:
    """Those that bound the core through its subgraphs, and so need no table of its pairs."""
    core = bracket.core
    is_slow_for_lp = bracket.settings.lp and len(core.edges) > tuning.COPIES_ABOVE_EDGES
    runs = []
    if is_large:
        runs.append(add_regions(bracket, narrow))
    if core.whole.weights is None and (is_large or is_slow_for_lp):
        runs.append(count_copies(bracket, narrow))
    if core.is_plain and is_large:
        runs.append(pack_subdivisions(bracket))
    return [Method(steps, partial(shares.of_subgraphs, bracket)) for steps in runs]


def _exact_strategies(bracket: Bracket, heuristic: Heuristic | None) -> list[Strategy]:
    """The LP and SAT, as far as the settings and the size of the core allow them."""
    core, settings = bracket.core, bracket.settings
    sat = None
    if len(core.pairs) <= tuning.SAT_MAX_PAIRS:
        sat = sat_search(bracket, find(settings.solver, settings.certify))
    if not settings.lp:
        return [] if sat is None else [Method(sat)]

    suits_sat = bool(core.capacities) and len(core.pairs) <= tuning.SAT_FEW_PAIRS
    sat_keeps_processor = suits_sat and settings.jobs > 1 and not bracket.resources.cluster
    linear = LinearSearch(bracket, PatternSupply(bracket, narrow), sat_keeps_processor)
    if heuristic:
        heuristic.guide, heuristic.is_guide_early = linear.guide, linear.is_early
    strategies = [_lp_strategy(bracket, linear)]
    if sat is not None:
        share = partial(shares.of_sat, bracket, linear)
        strategies.append(Method(sat, share, account=_sat_delay(bracket)))
    return strategies


def _sat_delay(bracket: Bracket) -> float:
    """The first step of SAT is long, and so must wait longer where its share is small."""
    if bracket.core.capacities:
        return tuning.SAT_DELAY
    return tuning.SAT_DELAY * max(1, len(bracket.core.pairs) / tuning.SAT_FEW_PAIRS) ** 2


def _lp_strategy(bracket: Bracket, linear: LinearSearch) -> Strategy:
    """Cuts at the root until they stall, and then branching."""

    def steps() -> Generator[None]:
        yield from linear.cut()
        if len(bracket.core.pairs) <= tuning.SAT_FEW_PAIRS:
            strategy.account += tuning.BRANCHING_DELAY
        yield
        with closing(_coordinator(bracket, linear)) as coordinator:
            yield from climb(bracket, coordinator)

    strategy = Method(steps(), partial(shares.of_lp, linear))
    return strategy


def _coordinator(bracket: Bracket, linear: LinearSearch) -> Coordinator:
    settings, resources = bracket.settings, bracket.resources
    root = linear.snapshot() if settings.jobs > 1 or resources.cluster else b""
    build = partial(_rebuild_brancher, bracket.core.instance, dataclasses.replace(settings, jobs=1), root)
    return Coordinator(linear.brancher(), build, settings, resources, bracket.parity_only, linear.aside)


def _rebuild_brancher(instance: Instance, settings: Settings, root: bytes, store: ProofStore) -> Brancher:
    """Runs on a worker that is no fork, and so must rebuild the LP from a snapshot of its `root`."""
    find(settings.solver, settings.certify)  # a worker that lacks the SAT solver says so at once
    bracket = Bracket.of(instance, settings, Resources(store=store))
    linear = LinearSearch(bracket, PatternSupply(bracket, narrow), aside=False)
    linear.restore(root)
    return linear.brancher()
