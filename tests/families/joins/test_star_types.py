"""The model behind the lower bounds for joins, against real drawings and against the checker's own."""

import random
from itertools import combinations, permutations, product

import numpy as np
import pytest
from oracles import is_good_drawing

from satcr.base.deadline import Deadline
from satcr.base.steps import finish
from satcr.checker.joins import model as checker
from satcr.families.formula import Formula, zarankiewicz
from satcr.families.joins.budgets import Budget, JoinClaim, Stage, inequality
from satcr.families.joins.cases import JoinCase, JoinPlacement, placements
from satcr.families.joins.patterns import StarPattern, join_edges
from satcr.families.joins.star_types import types_on
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.solver.heuristic.restarts import draw


def random_graph(rng, m):
    return Factor(m, tuple(edge for edge in combinations(range(m), 2) if rng.random() < 0.6))


def wild_pattern(rng, m, k):
    """Random weights, many of them 0, make the heuristic draw far from the optimum."""
    graph = random_graph(rng, m)
    plain = Instance(tuple(range(m + k)), join_edges(graph, k))
    weights = {pair: rng.choice((1, 30)) for pair in plain.pairs() if rng.random() < 0.4}
    drawing = draw(Instance(plain.vertices, plain.edges, weights), rng.randrange(999), Deadline(), 0.2)
    return StarPattern(graph, k, drawing.crossings)


@pytest.mark.parametrize("m", [3, 4, 5, 6])
def test_each_star_of_a_real_drawing_has_a_type_that_claims_no_more_than_it_has(m):
    rng, types, k, equal = random.Random(m), types_on(m), 4, 0
    for _ in range(25):
        pattern = wild_pattern(rng, m, k)
        graph, order = pattern.graph, pattern.order(0)
        place = {v: i for i, v in enumerate(order)}
        edges = {tuple(sorted((place[u], place[v]))): e for e, (u, v) in enumerate(graph.edges)}
        spoke = [[len(graph.edges) + i * m + v for v in order] for i in range(k)]
        placement = JoinPlacement(order, tuple(sorted(edges)))
        code = sum(
            (spoke[0][a] in pattern.crossings[edges[e]]) << i for i, (e, a) in enumerate(placement.slots)
        )
        stars = [0]
        for j in range(1, k):
            x = np.array([[f in pattern.crossings[e] for f in spoke[j]] for e in spoke[0]])
            y = {(b, a): x[a, b] ^ x[0, b] ^ x[a, 0] ^ (a < b) for a, b in permutations(range(1, m), 2)}
            bits = sum(int(y[cell] ^ y[1, 2]) << i for i, cell in enumerate(permutations(range(1, m), 2)))
            assert bits in types.codes
            stars.append(int(np.searchsorted(types.codes, bits)))
        theirs = checker.Placement(m, list(placement.edges))
        assert sum(theirs.with_earlier(np.array([code]), i)[0] for i in range(len(edges))) == pattern.within
        assert (JoinCase(placement, code, 0).with_graph[stars] <= pattern.with_graph).all()
        assert (types.between(stars, stars) <= pattern.between).all()
        equal += (types.between(stars, stars) == pattern.between).sum() - k
    assert equal > 50


@pytest.mark.parametrize("m", [3, 4])
def test_the_table_of_two_stars_by_trying_every_switching(m):
    types, cells = types_on(m), list(permutations(range(1, m), 2))
    matrices = [{cell: code >> i & 1 for i, cell in enumerate(cells)} for code in types.codes.tolist()]
    for (s, one), (t, other) in product(enumerate(matrices), repeat=2):
        x = {
            (a, b): (a < b) ^ one.get((a, b), 0) ^ other.get((b, a), 0) for a, b in permutations(range(m), 2)
        }
        flips = product((0, 1), repeat=2 * m)
        assert types.with_star(s)[t] == min(
            sum(v ^ f[a] ^ f[m + b] for (a, b), v in x.items()) for f in flips
        )


@pytest.mark.parametrize(("m", "count"), [(3, 2), (4, 24), (5, 768), (6, 61440)])
def test_the_checker_has_the_same_types(m, count):
    rng, ours, theirs = random.Random(m), types_on(m), checker.types_on(m)
    assert len(ours) == count and (ours.codes == theirs.codes).all()
    for star in rng.choices(range(count), k=5):
        assert (ours.with_star(star) == theirs.with_star(star)).all()
        assert ours.with_star(star)[star] == zarankiewicz(m, 3)
        placement = next(placements(random_graph(rng, m)))
        code = rng.getrandbits(len(placement.slots))
        expected = checker.Placement(m, list(placement.edges)).with_graph(code)
        assert (JoinCase(placement, code, 0).with_graph == expected).all()


def test_symmetry_loses_no_case():
    """Cases that differ by a symmetry have the same crossings, so all of these must still occur."""

    def signature(placement, code, within):
        with_graph = JoinCase(placement, code, within).with_graph
        return within, bytes(np.sort(with_graph * 16 + types_on(5).with_star(0)))

    graph, room = Factor.from_graph6("DbW"), lambda k: 99 if k <= 2 else -1
    kept = {signature(p, *row) for p in placements(graph) for row in finish(p.codes(room), Deadline())}
    every = set()
    for edges in {checker.renamed(list(graph.edges), name) for name in permutations(range(5))}:
        theirs = checker.Placement(5, sorted(edges))
        codes = theirs.cases(room)
        within = sum(theirs.with_earlier(codes, i) for i in range(len(edges)))
        ours = JoinPlacement(tuple(range(5)), tuple(sorted(edges)))
        every |= {signature(ours, *row) for row in zip(codes.tolist(), within.tolist(), strict=True)}
    assert kept == every


def test_a_budget_counts_what_a_deletion_removes_and_is_linear_in_n():
    rng, types = random.Random(0), types_on(5)
    claim = JoinClaim(Formula.of(2, [1, 0], 5))
    for _ in range(30):
        case = JoinCase(next(placements(random_graph(rng, 5))), rng.getrandbits(6), rng.randrange(3))
        named, others = (0, *rng.choices(range(len(types)), k=2)), rng.choices(range(len(types)), k=4)
        removed, added = tuple(rng.sample(range(3), 2)), (rng.randrange(len(types)),)
        whole, left = (
            [*named, *others],
            [s for i, s in enumerate(named) if i not in removed] + [*added, *others],
        )
        cost, rests = case.cost(whole), sum(case.cost(whole[:i] + whole[i + 1 :]) for i in range(7))
        for budget, expected in (
            (Budget("induction", removed, added), cost - case.cost(left)),
            (Budget("kleitman", removed, added), cost - types.among(left)),
            (Budget("counting"), 5 * cost - rests),
        ):
            row, later = (inequality(Stage(claim, named, n, True), budget) for n in (7, 47))
            assert (
                row.spent(case) + row.shares(case, np.zeros(len(types), np.int16))[others].sum() == expected
            )
            assert later.allowed == row.allowed + 20 * row.growth


@pytest.mark.parametrize("m", [1, 2, 3, 4, 5, 6])
def test_repeated_stars_are_a_drawing_with_the_crossings_that_the_rule_counts(m):
    rng = random.Random(m)
    for _ in range(3):
        pattern, counts = wild_pattern(rng, m, 3), rng.choices(range(4), k=3)
        crossings = pattern.repeated(counts)
        assert is_good_drawing(join_edges(pattern.graph, sum(counts)), crossings)
        assert sum(map(len, crossings)) == 2 * pattern.costs(np.array(counts))
