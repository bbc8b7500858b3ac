"""The search against published values and brute force, with and without each shortcut."""

import dataclasses
import random

import networkx as nx
import pytest
from oracles import brute_force, disjoint_pairs, is_good_drawing

from satcr.base.deadline import Deadline
from satcr.certificate.writer import write_solution
from satcr.checker.verify import check
from satcr.model.instance import Instance
from satcr.solver import schedule
from satcr.solver.bracket import Bracket
from satcr.solver.cores import cores
from satcr.solver.lp.lemmas import PatternSupply
from satcr.solver.settings import Resources, Settings
from satcr.solver.solve import Search, decide, minimize
from satcr.solver.tree.coordinator import Coordinator
from satcr.solver.tree.split import Split

ROUTES = {
    "default": Settings(),
    "no lp": Settings(lp=False),
    "no heuristic": Settings(heuristic=False),
    "rc2 alone": Settings(lp=False, heuristic=False),
    "no symmetry": Settings(symmetry=False),
    "no shortcuts": Settings(lp=False, heuristic=False, symmetry=False, reduce=False),
}


def solve(instance, settings=ROUTES["default"]):
    """The optimum, or None if there is none, after an independent look at the drawing."""
    result = minimize(instance, settings, Deadline())
    assert result.status != "bounded"
    if result.status == "optimal":
        assert result.drawing.edges == instance.named_edges
        assert is_good_drawing(result.drawing.edges, result.drawing.crossings)
        assert result.drawing.respects_capacities(instance)
        assert result.drawing.cost(instance) == result.lower == result.upper
    return result.upper


def product(g, h):
    return nx.cartesian_product(g, h)


# OEIS A000241 and A110507; Kleitman 1970; Beineke and Ringeisen 1980; Zheng et al. 2007
@pytest.mark.parametrize(
    ("graph", "published"),
    [
        (nx.complete_graph(7), 9),
        (nx.complete_graph(8), 18),
        (nx.complete_bipartite_graph(4, 7), 18),
        (nx.pappus_graph(), 5),
        (nx.LCF_graph(24, [12, 7, -7], 8), 8),
        (product(nx.cycle_graph(4), nx.cycle_graph(5)), 10),
        (product(nx.complete_graph(6), nx.path_graph(2)), 18),
    ],
    ids=["K7", "K8", "K4,7", "Pappus", "McGee", "C4xC5", "K6xP1"],
)
def test_published_values(graph, published):
    assert solve(Instance.from_graph(graph)) == published


@pytest.mark.parametrize("route", ROUTES)
def test_every_route_gives_the_published_value(route):
    graphs = {3: nx.complete_graph(6), 2: nx.petersen_graph(), 4: nx.complete_bipartite_graph(3, 5)}
    for published, graph in graphs.items():
        assert solve(Instance.from_graph(graph), ROUTES[route]) == published


@pytest.mark.parametrize(
    "graph", [nx.empty_graph(0), nx.empty_graph(3), nx.path_graph(2), nx.icosahedral_graph()]
)
def test_planar_graphs_cost_nothing(graph):
    assert solve(Instance.from_graph(graph)) == 0


def test_blocks_and_components_add_up():
    graph = nx.disjoint_union_all(
        [nx.complete_graph(6), nx.petersen_graph(), nx.complete_graph(5), nx.path_graph(4)]
    )
    graph.add_edge(0, 7)
    instance = Instance.from_graph(graph)
    assert solve(instance) == 3 + 2 + 1
    assert [decide(instance, k, Settings(), Deadline()).at_most(k) for k in (-1, 0, 5, 6, 99)] == [
        False
    ] * 3 + [True] * 2


def test_doubling_every_edge_gives_four_times_the_crossings():
    edges = list(nx.complete_graph(6).edges)
    assert solve(Instance.from_edges(edges + [edge[::-1] for edge in edges])) == 12


@pytest.mark.parametrize("seed", range(12))
def test_reductions_and_cuts_do_not_change_the_crossing_number(seed):
    rng = random.Random(seed)
    edges = list(nx.gnm_random_graph(8, rng.randint(16, 19), seed).edges)
    edges += rng.sample(edges, 2)
    for extra in range(8, 11):
        u, v = edges.pop(rng.randrange(len(edges)))
        edges += [(u, extra), (v, extra)]
    instance = Instance.from_edges([*edges, (0, 11)])
    assert solve(instance) == solve(instance, Settings(lp=False, symmetry=False, reduce=False))


@pytest.mark.parametrize("seed", range(12))
def test_a_planar_part_counts_as_its_smallest_cut(seed, tmp_path):
    rng = random.Random(seed)
    edges = list(rng.choice([nx.complete_graph(5), nx.complete_bipartite_graph(3, 3)]).edges)
    size, parts = len(edges), []
    for i, (u, v) in enumerate(edges):
        part = rng.choice(
            [nx.complete_graph(4), nx.wheel_graph(5), nx.octahedral_graph(), nx.cubical_graph()]
        )
        s, t = rng.choice(list(part.edges))
        part.remove_edge(s, t)
        name = {w: (i, w) for w in part} | {s: u, t: v}
        parts.append(
            [
                (name[a], name[b])[:: rng.choice((1, -1))]
                for a, b in [*part.edges, rng.choice(list(part.edges))]
            ]
        )
        network = nx.Graph()
        for a, b in parts[-1]:
            network.add_edge(a, b, capacity=1 + network.has_edge(a, b))
        edges[i] = (u, v, nx.maximum_flow_value(network, u, v))
    # One crossing is enough, and it may be any pair.
    expected = min(e[2] * f[2] for e in edges for f in edges if not {*e[:2]} & {*f[:2]})
    instance = Instance.from_edges([edge for part in parts for edge in part])
    assert [len(core.edges) for core in cores(instance)] == [size]
    assert solve(instance) == expected
    write_solution(tmp_path / "proof.zip", instance, minimize(instance, Settings(certify=True), Deadline()))
    assert f"= {expected}" in check(tmp_path / "proof.zip").statement


def tiny_instance(seed, scale=1):
    """Only a few pairs may cross, so that brute force can try every drawing."""
    rng = random.Random(seed)
    graph = rng.choice(
        [nx.complete_graph(5), nx.complete_bipartite_graph(3, 4), nx.gnm_random_graph(6, 13, seed)]
    )
    edges = [*graph.edges, (0, 7)]
    pairs = disjoint_pairs(edges)
    allowed = rng.sample(pairs, 8)
    weights = {pair: rng.choice([0, 1, 1, 2, 5]) * scale + rng.randrange(scale) for pair in pairs}
    capacities = [
        (rng.sample(allowed, rng.randint(2, 6)), rng.randint(0, 2)) for _ in range(rng.randint(0, 3))
    ]
    capacities.append(([pair for pair in pairs if pair not in allowed], 0))
    instance = Instance.from_edges(edges, objective=weights, capacities=capacities)
    return instance, brute_force(edges, weights, capacities, allowed)


def test_capacities_and_weights_agree_with_brute_force():
    answers = []
    for seed in range(40):
        instance, expected = tiny_instance(seed, scale=1 if seed % 4 else 10**6)
        answers.append(expected)
        for route, settings in ROUTES.items():
            assert solve(instance, settings) == expected, (seed, route)
        if expected:
            assert decide(instance, expected - 1, Settings(), Deadline()).at_most(expected - 1) is False
            assert decide(instance, expected, Settings(), Deadline()).at_most(expected) is True
    assert None in answers and len(set(answers)) > 6


@pytest.mark.parametrize("seed", range(16))
def test_random_capacities_on_every_route_with_certificates(seed, tmp_path):
    rng = random.Random(seed)
    edges = list(
        rng.choice([nx.complete_graph(6), nx.petersen_graph(), nx.complete_bipartite_graph(4, 4)]).edges
    )
    pairs = disjoint_pairs(edges)
    instance = Instance.from_edges(
        edges,
        objective={pair: rng.randint(1, 3) for pair in rng.sample(pairs, len(pairs) * 4 // 5)},
        capacities=[(rng.sample(pairs, len(pairs) // 2), rng.randint(0, 1)) for _ in range(2)],
    )
    answers = {solve(instance, settings) for settings in ROUTES.values()}
    for route in ("default", "rc2 alone"):
        result = minimize(instance, dataclasses.replace(ROUTES[route], certify=True), Deadline())
        write_solution(tmp_path / "proof.zip", instance, result)
        check(tmp_path / "proof.zip")
        answers.add(result.upper)
    assert len(answers) == 1


def test_two_blocks_under_one_capacity():
    edges = [*nx.disjoint_union(nx.complete_graph(5), nx.complete_graph(5)).edges, (0, 5)]
    pairs = disjoint_pairs(edges)
    for settings in ROUTES.values():
        assert solve(Instance.from_edges(edges, capacities=[(pairs, 2)]), settings) == 2
        assert solve(Instance.from_edges(edges, capacities=[(pairs, 1)]), settings) is None


@pytest.mark.parametrize("jobs", [1, 2, 3])
def test_branching_alone_gives_a_proof_that_checks(jobs, tune, tmp_path):
    tune(SAT_MAX_PAIRS=400)  # enough for the lemmas, but not for the graph
    instance = Instance.from_graph(nx.LCF_graph(24, [5, -9, 7, -7, 9, -5], 4))  # Nauru
    result = minimize(instance, Settings(certify=True, jobs=jobs), Deadline())
    write_solution(tmp_path / "proof.zip", instance, result)
    assert "= 8" in check(tmp_path / "proof.zip").statement


def test_descent_on_twins_gives_a_proof_that_checks(tune, monkeypatch, tmp_path):
    tune(SAT_MAX_PAIRS=0)
    monkeypatch.setattr(PatternSupply, "offers", lambda *_: iter(()))
    splits, at_most = [], Split.at_most
    monkeypatch.setattr(Split, "at_most", lambda *given: splits.append(given) or at_most(*given))
    instance = Instance.from_graph(nx.complete_bipartite_graph(4, 5))
    write_solution(tmp_path / "proof.zip", instance, minimize(instance, Settings(certify=True), Deadline()))
    assert splits and "= 8" in check(tmp_path / "proof.zip").statement


@pytest.mark.parametrize(
    ("share", "seconds", "offered"), [(0.9, None, True), (0.9, 5, False), (0.3, None, False)]
)
def test_the_slow_lemma_is_offered_only_where_it_is_worth_its_time(share, seconds, offered):
    bracket = Bracket.of(Instance.from_graph(nx.complete_bipartite_graph(6, 7)), Settings())
    bracket.deadline = Deadline(seconds)
    assert (
        (5, 7) in [pattern.parts for pattern, _ in PatternSupply(bracket, None).offers(lambda _: share)]
    ) == offered


@pytest.mark.parametrize(("leap", "levels"), [(0, [10, 11, 12]), (1e9, [10, 12])])
def test_a_leap_does_not_change_the_answer(leap, levels, tune, monkeypatch):
    tune(TREE_LEAP=leap, SAT_MAX_PAIRS=0)
    monkeypatch.setattr(PatternSupply, "offers", lambda *_: iter(()))
    asked, refute = [], Coordinator.refute
    monkeypatch.setattr(Coordinator, "refute", lambda *given: asked.append(given[1]) or refute(*given))
    tutte_coxeter = Instance.from_graph(nx.LCF_graph(30, [-13, -9, 7, -7, 9, 13], 5))
    bracket = Bracket.of(tutte_coxeter, Settings(heuristic=False))
    bracket.upper = 13
    for _ in schedule.narrow(bracket):
        if bracket.done:
            break
    assert (bracket.lower, asked) == (13, levels)


def test_many_cuts_in_one_step_give_a_proof_that_checks(tune, tmp_path):
    tune(FEW_CUTS=0, STEP_CELLS=5000)
    instance = Instance.from_graph(nx.pappus_graph())
    result = minimize(instance, Settings(certify=True, symmetry=False), Deadline())
    write_solution(tmp_path / "proof.zip", instance, result)
    assert "= 5" in check(tmp_path / "proof.zip").statement


def test_a_graph_too_large_for_the_lp_still_gets_checked_bounds(tune, tmp_path):
    tune(LP_MAX_EDGES=10, LARGE_EDGES=10)
    edges = list(nx.complete_graph(10).edges)
    instance = Instance.from_edges([*edges[1:], (0, 10), (1, 10)])
    with Search(instance, Settings(certify=True)) as search:
        while (result := search.run(Deadline(0.05))).lower < 2:
            pass
    assert result.status == "bounded" and result.upper >= 60
    assert is_good_drawing(result.drawing.edges, result.drawing.crossings)
    write_solution(tmp_path / "proof.zip", instance, result)
    check(tmp_path / "proof.zip")


def test_a_search_goes_on_where_it_stopped():
    seen = []
    resources = Resources(progress=lambda *bounds: seen.append(bounds))
    with Search(Instance.from_graph(nx.complete_graph(7)), Settings(lp=False), resources=resources) as search:
        while not search.done:
            result = search.run(Deadline(0.002))
    assert result.lower == result.upper == 9
    assert [lower for lower, _ in seen] == sorted(lower for lower, _ in seen) and seen[-1] == (9, 9)
