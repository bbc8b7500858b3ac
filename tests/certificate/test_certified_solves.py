"""Whatever a search answers, its certificate checks and says the same."""

import dataclasses
import random
import shutil
import subprocess
import sys
from collections import Counter
from itertools import accumulate, pairwise, product

import networkx as nx
import numpy as np
import pytest
from forging import VERSION_1, complete
from oracles import brute_force, disjoint_pairs

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError, SolverError
from satcr.certificate.writer import write_solution
from satcr.checker.drawing import drawing_cost
from satcr.checker.minors import carry
from satcr.checker.problem import Problem, Table
from satcr.checker.reading import Rejected
from satcr.checker.verify import check
from satcr.inputs.constructions import construct
from satcr.model import proof
from satcr.model.instance import Instance
from satcr.model.result import SearchResult
from satcr.solver.sat.backends.registry import solvers
from satcr.solver.settings import Settings
from satcr.solver.solve import decide, minimize

K6 = Instance.from_edges(complete(6))


def certified(instance, folder, result=None, **settings):
    result = result or minimize(instance, Settings(certify=True, **settings), Deadline())
    write_solution(folder / "c.zip", instance, result)
    verdict = check(folder / "c.zip")
    assert verdict.error is None
    assert [verdict.claim[key] for key in ("status", "lower", "upper")] == [
        result.status,
        result.lower,
        result.upper,
    ]
    return verdict


def subdivided_and_doubled():
    graph = nx.MultiGraph(nx.complete_bipartite_graph(3, 3))
    for u, v in list(graph.edges()):
        nx.add_path(graph, [u, (u, v), v])
    return graph


@pytest.mark.parametrize("lp", [True, False])
@pytest.mark.parametrize(
    ("graph", "value"),
    [
        (nx.Graph(), 0),
        (nx.empty_graph(3), 0),
        (nx.grid_2d_graph(9, 9), 0),
        (nx.petersen_graph(), 2),
        (nx.heawood_graph(), 3),
        (nx.complete_graph(7), 9),
        (nx.complete_bipartite_graph(4, 4), 4),
        (nx.disjoint_union_all([nx.complete_graph(6), nx.path_graph(3), nx.petersen_graph()]), 5),
        (subdivided_and_doubled(), 4),
    ],
)
def test_known_crossing_numbers(graph, value, lp, tmp_path):
    verdict = certified(Instance.from_graph(graph), tmp_path, lp=lp)
    assert verdict.statement.startswith(f"cr(G) = {value} for G ")
    if code := verdict.claim["graph6"]:
        assert code == nx.to_graph6_bytes(nx.Graph(graph), header=False).decode().strip()


@pytest.mark.parametrize(("name", "value"), [("K8", 18), ("K6xP1", 18), ("mcgee", 8), ("C5xC5", 15)])
def test_bounds_that_need_minors_orbits_or_branching(name, value, tmp_path):
    assert certified(construct(name), tmp_path).claim["lower"] == value


@pytest.mark.parametrize("seed", range(30))
def test_weights_and_capacities_against_brute_force(seed, tmp_path):
    rng = random.Random(seed)
    edges = [*rng.sample(complete(6), rng.randint(12, 14)), [0, 6]]
    pairs = disjoint_pairs(edges)
    allowed = rng.sample(pairs, 7)
    weights = {pair: rng.choice([0, 1, 2, 10**9 if seed % 3 == 0 else 5]) for pair in pairs}
    capacities = [(set(pairs) - set(allowed), 0), (rng.sample(allowed, 4), rng.randint(1, 2))]
    instance = Instance.from_edges(edges, objective=weights, capacities=capacities)
    verdict = certified(instance, tmp_path, lp=bool(seed % 2))
    assert verdict.claim["lower"] == brute_force(edges, weights, capacities, allowed)


def test_mere_bounds(tmp_path):
    k8 = Instance.from_edges(complete(8))
    verdict = certified(k8, tmp_path, decide(k8, 5, Settings(certify=True), Deadline()))
    assert 6 <= verdict.claim["lower"] <= 18
    certified(k8, tmp_path, minimize(k8, Settings(certify=True), Deadline(0)))


PROGRAMS = ["cadical {cnf} {proof}", "cadical --no-binary {cnf} {proof}", "cryptominisat5 {cnf} {proof}"]


@pytest.mark.parametrize(
    "solver",
    [info.name for info in solvers() if info.available and info.proofs]
    + [f"exec:{command}" for command in PROGRAMS if shutil.which(command.split()[0])],
)
def test_every_solver_that_writes_proofs(solver, tmp_path):
    k44 = Instance.from_graph(nx.complete_bipartite_graph(4, 4))
    certified(k44, tmp_path, decide(k44, 3, Settings(solver, lp=False, certify=True), Deadline()))


def test_a_solver_without_proofs_says_so_first():
    with pytest.raises(SolverError, match="writes no proofs"):
        minimize(K6, Settings("minisat22", certify=True), Deadline())


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "c.zip").write_text("old")
    with pytest.raises(InputError, match="has no proof"):
        write_solution(tmp_path / "c.zip", K6, minimize(K6, Settings(lp=False), Deadline()))
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_deep_proof_with_shared_facts(tmp_path):
    k5 = Instance.from_edges(complete(5))
    fact = proof.Fact(np.arange(15), np.ones(15, np.int64), 1, proof.ParityCut())
    for _ in range(3000):
        fact = dataclasses.replace(fact, reason=proof.Sum((fact, fact), (10**30, 10**30), 2 * 10**30))
    certified(
        k5, tmp_path, SearchResult("", "bounded", 1, None, 0, None, proof=proof.LowerBound(k5, 1, fact))
    )


def test_the_exported_formulas_are_unsatisfiable(tmp_path):
    from pysat.formula import CNF
    from pysat.solvers import Solver

    certified(K6, tmp_path, lp=False)
    assert check(tmp_path / "c.zip", export=tmp_path / "out")
    assert {path.suffix for path in (tmp_path / "out").iterdir()} == {".cnf", ".drat"}
    formula = CNF(from_file=str(tmp_path / "out" / "0.cnf"))
    assert (tmp_path / "out" / "0.cnf").read_text().startswith(f"p cnf {formula.nv} {len(formula.clauses)}\n")
    with Solver(bootstrap_with=formula) as solver:
        assert not solver.solve()


def test_the_checker_loads_nothing_else():
    script = (
        "import sys; from satcr.checker.__main__ import main; import satcr.checker.sat.lrat;"
        f"assert main([{str(VERSION_1 / 'k7.zip')!r}]) == 0; print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "satcr.checker.sat.drat" in loaded
    assert [
        name for name in loaded if name.startswith("satcr.") and not name.startswith("satcr.checker")
    ] == []
    assert not {"pysat", "pysolvers", "highspy", "networkx"} & set(loaded)


def test_a_minor_counts_each_crossing_of_its_walks():
    # Petersen's spokes contract to K5. Each inner edge is then a walk: in, across, and out again.
    petersen = Problem(10, list(nx.petersen_graph().edges))
    walks = [[u, v] if (u, v) in petersen.edges else [u, u + 5, v + 5, v] for u, v in complete(5)]
    weights = {pair: i + 1 for i, pair in enumerate(disjoint_pairs(complete(5)))}
    expected = Counter()
    for (e, f), weight in weights.items():
        for steps in product(pairwise(walks[e]), pairwise(walks[f])):
            pair = tuple(sorted(petersen.edges.index(tuple(sorted(step))) for step in steps))
            expected[disjoint_pairs(petersen.edges).index(pair)] += weight
    pairs, coefficients = carry(
        Table(Problem(5, complete(5), weights)), Table(petersen), walks, [[e] for e in range(10)], [1]
    )
    assert dict(zip(pairs.tolist(), coefficients.tolist(), strict=True)) == expected


@pytest.mark.parametrize("seed", range(5))
def test_copies_of_a_minor_add_up_as_by_the_definition(seed):
    # Each vertex of K4 may roam in its own quarter of K12, where it repeats vertices and edges.
    rng, host = random.Random(seed), Problem(12, list(map(tuple, complete(12))))
    weights = {pair: rng.randrange(4) for pair in disjoint_pairs(complete(4))}
    number = {pair: p for p, pair in enumerate(disjoint_pairs(host.edges))}

    def roam():
        return list(accumulate([rng.choice((1, 2)) for _ in range(rng.randrange(4))], initial=0))

    walks = [
        [3 * u + at % 3 for at in roam()] + [3 * v + at % 3 for at in roam()][::-1]
        for u, v in complete(4)
        for _ in range(3)
    ]
    times = [rng.randrange(5) for _ in range(7)]
    copies = [[3 * e + rng.randrange(3) for _ in times] for e in range(6)]
    expected = Counter()
    for ((e, f), weight), k in product(weights.items(), range(7)):
        for steps in product(pairwise(walks[copies[e][k]]), pairwise(walks[copies[f][k]])):
            pair = tuple(sorted(host.edges.index(tuple(sorted(step))) for step in steps))
            expected[number[pair]] += weight * times[k]
    pairs, coefficients = carry(Table(Problem(4, complete(4), weights)), Table(host), walks, copies, times)
    assert dict(zip(pairs.tolist(), coefficients.tolist(), strict=True)) == +expected


def test_eulers_formula_against_networkx():
    rng, plane = random.Random(0), 0
    for seed in range(300):
        graph = nx.gnm_random_graph(9, rng.randint(0, 10), seed)
        edges = list(graph.edges)
        rotations = [
            rng.sample([e for e, edge in enumerate(edges) if v in edge], graph.degree[v]) for v in graph
        ]
        embedding = nx.PlanarEmbedding()
        embedding.set_data({v: [sum(edges[e]) - v for e in rotations[v]] for v in graph})
        drawing = {"crossings": [[] for _ in edges], "rotations": rotations, "sides": []}
        try:
            embedding.check_structure()
        except nx.NetworkXException:
            with pytest.raises(Rejected, match="in the plane"):
                drawing_cost(Problem(9, edges), drawing)
        else:
            plane += 1
            assert drawing_cost(Problem(9, edges), drawing) == 0
    assert 50 < plane < 280
