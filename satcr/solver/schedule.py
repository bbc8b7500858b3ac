"""Sharing one core among the strategies, so that none waits for another."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Generator
from contextlib import closing
from functools import partial

from satcr.base.deadline import Deadline
from satcr.base.scheduler import Method, Scheduler
from satcr.certificate.store.library import Library
from satcr.model.instance import Instance
from satcr.solver.bracket import Bracket
from satcr.solver.heuristic.restarts import NO_DRAWING, Heuristic
from satcr.solver.large.copies import count_copies
from satcr.solver.large.packing import pack_subdivisions
from satcr.solver.large.regions import add_regions
from satcr.solver.lp.branching import Brancher
from satcr.solver.lp.lemmas import Lemmas
from satcr.solver.lp.linear import LinearSearch
from satcr.solver.sat.backends.registry import Backend, find
from satcr.solver.sat.thresholds import sat_search
from satcr.solver.settings import Resources, Settings
from satcr.solver.tree.climbing import climb
from satcr.solver.tree.crew import Crew
from satcr.solver.upper import BOOK_EDGES

LP_EDGES = 1200
SAT_PAIRS = 60_000
"""Beyond these sizes the LP, and the SAT formula, would need gigabytes."""

COPIES_EDGES = 350
"""From here on, the LP is slow to find what counting over subgraphs gives."""

DRAWING_HEAD_START = 0.5
"""Seconds for which the other strategies wait for a first drawing, where a book stands in for it."""

SAT_HEAD_START = 0.08
"""Seconds for which branching waits on a small graph, which SAT may well settle in less."""

FEW_PAIRS = 700
"""Up to here SAT may well win against branching. With capacities it then gets a core to itself."""

SAT_DELAY = 0.03
"""Seconds for which the LP works alone. It settles most small graphs before a formula could be built."""


def narrow(bracket: Bracket, backend: Backend) -> Generator[None]:
    """Steps that narrow the bracket. The caller stops them when it is done."""
    edges = len(bracket.core.edges)
    strategies, heuristic = [], None
    try:
        large = edges > LP_EDGES or (not bracket.settings.lp and len(bracket.core.pairs) > SAT_PAIRS)
        if bracket.settings.heuristic and not bracket.parity_only:
            heuristic = Heuristic(bracket.core, bracket.settings.seed)
            steps = _improve(bracket, heuristic)
            strategies.append(Method(steps, partial(_heuristic_share, bracket, heuristic)))
            lead = Deadline(0 if large else DRAWING_HEAD_START if edges >= BOOK_EDGES else None)
            while not lead.passed and heuristic.moves < 3 * edges and (not bracket.crossings or edges < 200):
                yield next(steps)
        strategies += _by_parts(bracket, backend, large)
        strategies += [] if large else _from_below(bracket, backend, heuristic)
        scheduler = Scheduler(strategies)
        while scheduler.running:
            scheduler.step()
            yield
    finally:
        for strategy in strategies:
            strategy.steps.close()


def _by_parts(bracket: Bracket, backend: Backend, is_large: bool) -> list[Method[None]]:
    """These need no table of pairs. Until there is a drawing, that comes first."""
    inner, core = partial(narrow, backend=backend), bracket.core
    steps = [add_regions(bracket, inner)] if is_large else []
    if core.whole.weights is None and (is_large or (bracket.settings.lp and len(core.edges) > COPIES_EDGES)):
        steps.append(count_copies(bracket, inner))
    if core.is_plain and is_large:
        steps.append(pack_subdivisions(bracket))
    return [Method(one, lambda: 0.2 if bracket.crossings is None else 0.5) for one in steps]


def _from_below(bracket: Bracket, backend: Backend, heuristic: Heuristic | None) -> list[Method[None]]:
    core = bracket.core
    sat = [Method(sat_search(bracket, backend))] if len(core.pairs) <= SAT_PAIRS else []
    if not bracket.settings.lp:
        return sat
    suits_sat = bool(core.capacities) and len(core.pairs) <= FEW_PAIRS
    aside = suits_sat and bracket.settings.jobs > 1 and not bracket.resources.cluster
    linear = LinearSearch(bracket, Lemmas(bracket, partial(narrow, backend=backend)), aside)
    if heuristic:
        heuristic.guide, heuristic.is_guide_early = linear.guide, linear.is_early
    for strategy in sat:
        # Its first step is long, and so must wait longer where its share is small.
        delay = SAT_DELAY * (1 if core.capacities else max(1, len(core.pairs) / FEW_PAIRS) ** 2)
        strategy.share, strategy.account = partial(_sat_share, bracket, linear), delay

    def steps() -> Generator[None]:
        yield from linear.cut()
        lp.account += SAT_HEAD_START * (len(core.pairs) <= FEW_PAIRS)
        yield
        settings, resources = bracket.settings, bracket.resources
        alone = dataclasses.replace(settings, jobs=1)
        root = linear.snapshot() if settings.jobs > 1 or resources.cluster else b""
        build = partial(_brancher, core.instance, alone, root)
        with closing(Crew(linear.brancher(), build, settings, resources, bracket.parity_only, aside)) as crew:
            yield from climb(bracket, crew)

    lp = Method(steps(), lambda: 0.05 if aside and linear.branching else 1)
    return [lp, *sat]


def _brancher(instance: Instance, settings: Settings, root: bytes, library: Library) -> Brancher:
    """For a helper that is no fork."""
    bracket = Bracket.of(instance, settings, Resources(library=library))
    backend = find(settings.solver, settings.certify)
    linear = LinearSearch(bracket, Lemmas(bracket, partial(narrow, backend=backend)), aside=False)
    linear.restore(root)
    return linear.brancher()


def _heuristic_share(bracket: Bracket, heuristic: Heuristic) -> float:
    """It waits for the LP to become a good guide, and falls while no better drawing turns up."""
    if heuristic.is_guide_early() and bracket.crossings is not None:
        return 0.1
    hope = (30 * len(bracket.core.edges) + heuristic.moves_to_best) / max(1, heuristic.moves)
    # The LP cannot close the gap unless the drawing is optimal, and each node is a new guide.
    return max(0.1 if bracket.settings.lp and heuristic.moves < 300_000 else 0.04, min(0.7, hope))


def _sat_share(bracket: Bracket, linear: LinearSearch) -> float:
    """SAT does best on few pairs, and where the LP has stalled far from the goal."""
    small = min(1.0, FEW_PAIRS / len(bracket.core.pairs))
    if bracket.goal == math.inf:  # the instance may be infeasible, which the LP is slow to show
        return 1.0
    if not bracket.core.capacities:
        small *= min(1.0, 20 * linear.lp.unit / max(1, bracket.goal))
        return max(0.01, small**3 * (0.5 if linear.branching else 0.1))
    if not linear.branching:
        return max(0.05, 0.4 * small)
    return max(0.1, small * (0.3 if linear.gap < 0.6 else 1.5)) * (4 if linear.aside else 1)


def _improve(bracket: Bracket, heuristic: Heuristic) -> Generator[None]:
    for _ in heuristic.steps():
        if heuristic.cost < min(bracket.upper, NO_DRAWING):
            bracket.offer_drawing(heuristic.crossings(), heuristic.cost)
        heuristic.target = int(min(max(bracket.lower, bracket.enough), NO_DRAWING - 1))
        yield
