"""The solver and the checker each build a plan's formula with their own code. They must agree."""

import json
import math
import random
from itertools import accumulate, pairwise

import networkx as nx
import numpy as np
import pytest
from forging import clauses_of, gauge
from oracles import disjoint_pairs

from satcr.certificate.steps import LemmaWriter
from satcr.checker.facts import Derivation
from satcr.checker.problem import read_problem
from satcr.checker.reading import Budget
from satcr.checker.sat import encoding
from satcr.model import proof
from satcr.model.instance import Instance
from satcr.model.pairs import Pairs
from satcr.solver.sat.encoding.formula import build
from satcr.solver.sat.obstructions import obstructions


def assumed(pairs, coefficients, bound):
    return proof.Fact(np.array(pairs, np.int64), np.array(coefficients, np.int64), bound, proof.Assumed())


def random_counter(rng, size, heaviest, binary):
    pairs = rng.sample(range(size), rng.randint(4, 20))
    weights = [-rng.randint(1, heaviest) for _ in pairs]
    ends = [0, *sorted(rng.sample(range(1, len(pairs)), 3)), len(pairs)]
    groups = tuple(tuple(pairs[i:j]) for i, j in pairwise(ends))
    limits = [
        assumed(pairs[:end], weights[:end], -rng.randint(0, 5 * heaviest))
        if end == len(pairs) or (not binary and rng.random() < 0.5)
        else None
        for end in accumulate(map(len, groups))
    ]
    return proof.Counter(groups, tuple(limits), binary)


def random_refinements(rng, instance):
    met = [[] for _ in instance.edges]
    for e, f in rng.sample(list(instance.pairs()), 6):
        met[e].append(f)
        met[f].append(e)
    ordered = [proof.Ordered(e, f) for e, others in enumerate(met) for f in rng.sample(others, len(others))]
    return (*ordered, *obstructions(Pairs(instance), met, np.random.default_rng(0)))


@pytest.mark.parametrize("seed", range(24))
def test_the_checker_builds_the_solvers_formula(seed):
    rng = random.Random(seed)
    symmetric = seed % 3 == 0
    graph = nx.complete_graph(7) if symmetric else nx.gnm_random_graph(8, 23, seed)
    edges = [rng.sample(edge, 2) for edge in rng.sample(list(graph.edges), len(graph.edges))]
    instance, n, size = Instance.from_edges(edges, vertices=graph), len(graph), len(disjoint_pairs(edges))
    if symmetric:
        pairs = tuple(rng.sample(range(size), size))
        counters = (proof.Counter((pairs[:7], pairs[7:]), (None, assumed(pairs, [-1] * size, 1 - seed))),)
    else:
        counters = tuple(random_counter(rng, size, *kind) for kind in [(1, False), (6, False), (300, True)])
    plan = proof.FormulaPlan(
        circle=tuple(rng.sample(range(n), n)),
        gauge=tuple(map(tuple, gauge(edges, n, seed % 2))),
        rotations=bool(seed % 2),
        counters=counters,
        cuts=() if symmetric else (assumed([5, 2, 9], [1, -1, 1], 0),),
        symmetries=tuple(tuple(rng.sample(range(n), n)) for _ in range(4 * symmetric)),
        lex_order=tuple(rng.sample(range(size), size)),
        refinements=random_refinements(rng, instance),
    )
    nothing = np.zeros(0, np.int64)
    absurd = proof.Fact(nothing, nothing, 1, proof.Unsatisfiable(plan, proof.ClausalProof("drat", b"")))
    steps = []
    LemmaWriter(lambda step: steps.append(json.loads(json.dumps(step)))).parts(
        proof.LowerBound(instance, None, absurd)
    )

    derivation = Derivation(read_problem(steps[0]), [], Budget(math.inf, ""), None)
    for step in steps[1:-2]:
        derivation.add(step["rule"], step)
    checkers, solvers = encoding.build(derivation, steps[-2], Budget(math.inf, "")), build(instance, plan)
    assert checkers.variables == solvers.variables
    assert clauses_of(checkers.literals) == [list(clause) for clause in solvers.clauses]
