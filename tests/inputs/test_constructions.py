import random

import networkx as nx
import pytest
from pysat.solvers import Solver

from satcr.base.errors import InputError
from satcr.graphs.automorphisms import automorphisms
from satcr.inputs.constructions import G, N, construct, notices, parse
from satcr.inputs.constructions import build as build_member
from satcr.inputs.constructions.expression import plan
from satcr.inputs.constructions.named import ALIASES, NAMED


def build(text):
    instance = construct(text)
    assert len(set(map(str, instance.vertices))) == len(instance.vertices)
    graph = nx.Graph(list(instance.named_edges))
    graph.add_nodes_from(instance.vertices)
    assert len(graph.edges) == len(instance.edges)
    return graph


K = nx.complete_multipartite_graph
SAME = {
    "K7": nx.complete_graph(7),
    "k0": nx.Graph(),
    "K1": nx.empty_graph(1),
    "K3,4": K(3, 4),
    "K_{2, 2, 2}": nx.octahedral_graph(),
    "C5": nx.cycle_graph(5),
    "P4": nx.path_graph(5),
    "S5": nx.star_graph(5),
    "W5": nx.wheel_graph(6),
    "Q4": nx.hypercube_graph(4),
    "GP10,3": nx.desargues_graph(),
    "gp(4,2)": nx.Graph([(0, 1), (1, 2), (2, 3), (3, 0), (0, 4), (1, 5), (2, 6), (3, 7), (4, 6), (5, 7)]),
    "P(5,2)": nx.petersen_graph(),
    "Ci9(1,3)": nx.circulant_graph(9, [1, 3]),
    "C_8(1,4)": nx.circulant_graph(8, [1, 4]),
    "M6": K(3, 3),
    "Sunlet4": nx.corona_product(nx.cycle_graph(4), nx.empty_graph(1)),
    "PETERSEN": nx.petersen_graph(),
    "Heawood graph": nx.heawood_graph(),
    "Möbius–Kantor": nx.moebius_kantor_graph(),
    "moebius_kantor": nx.moebius_kantor_graph(),
    "pappus": nx.pappus_graph(),
    "cube": nx.cubical_graph(),
    "dodecahedral": nx.dodecahedral_graph(),
    "diamond": nx.diamond_graph(),
    "K4xP3": nx.cartesian_product(nx.complete_graph(4), nx.path_graph(4)),
    "C3 □ C5": nx.cartesian_product(nx.cycle_graph(3), nx.cycle_graph(5)),
    "P1XP1×P1": nx.cubical_graph(),
    "(K6-e)xP1": nx.cartesian_product(K(1, 1, 1, 1, 2), nx.path_graph(2)),
    "K6-exP1": nx.cartesian_product(K(1, 1, 1, 1, 2), nx.path_graph(2)),
    "C4+e": nx.diamond_graph(),
    "C5-e": nx.path_graph(5),
    "P3+e(0,3)": nx.cycle_graph(4),
    "(P1xP2)-e(0.1,1.1)": nx.cycle_graph(6),
    "K4+3K1": K(1, 1, 1, 1, 3),
    "K5+D2": K(1, 1, 1, 1, 1, 2),
    "C5+P2": nx.full_join(nx.cycle_graph(5), nx.path_graph(3), rename="ab"),
    "K4-e+K1": K(1, 1, 1, 2),
    "K1+P1xP1": nx.wheel_graph(5),
    "2K5": nx.disjoint_union(nx.complete_graph(5), nx.complete_graph(5)),
    "union(K3,3,2K1)": nx.disjoint_union(K(3, 3), nx.empty_graph(2)),
    "K3 ∪ 2(K2-e)": nx.disjoint_union(nx.complete_graph(3), nx.empty_graph(4)),
    "complement(C11)": nx.complement(nx.cycle_graph(11)),
    "complement(line(K5))": nx.petersen_graph(),
    "line(W5)": nx.line_graph(nx.wheel_graph(6)),
    "strong(P3,C5)": nx.strong_product(nx.path_graph(4), nx.cycle_graph(5)),
    "tensor(K3,C4)": nx.tensor_product(nx.complete_graph(3), nx.cycle_graph(4)),
    "P9^5": nx.power(nx.path_graph(10), 5),
    "C9²": nx.circulant_graph(9, [1, 2]),
    "LCF[5,-5]^7": nx.heawood_graph(),
    "LCF[3]^6": K(3, 3),
    "crown5": nx.tensor_product(nx.complete_graph(5), nx.complete_graph(2)),
    "paley13": nx.Graph(nx.paley_graph(13)),
    "paley9": nx.cartesian_product(nx.complete_graph(3), nx.complete_graph(3)),
    "kneser(6,2)": nx.kneser_graph(6, 2),
    "king3,4": nx.strong_product(nx.path_graph(3), nx.path_graph(4)),
    "rook(3,4)": nx.cartesian_product(nx.complete_graph(3), nx.complete_graph(4)),
    "knight3,3": nx.disjoint_union(nx.cycle_graph(8), nx.empty_graph(1)),
    "queen2,2": nx.complete_graph(4),
    "cage(3,6)": nx.heawood_graph(),
}


@pytest.mark.parametrize("text", SAME)
def test_agrees_with_networkx(text):
    assert nx.is_isomorphic(build(text), SAME[text])


# Vertices, edges, girth and diameter, as in each graph's standard description.
INVARIANTS = {
    "chvatal": (12, 24, 4, 2),
    "clebsch": (16, 40, 4, 2),
    "coxeter": (28, 42, 7, 4),
    "durer": (12, 18, 3, 4),
    "dyck": (32, 48, 6, 5),
    "foster": (90, 135, 10, 8),
    "franklin": (12, 18, 4, 3),
    "gray": (54, 81, 8, 6),
    "Grötzsch": (11, 20, 4, 2),
    "icosahedron": (12, 30, 3, 3),
    "J5": (20, 30, 5, 4),
    "mcgee": (24, 36, 7, 4),
    "nauru": (24, 36, 6, 4),
    "shrikhande": (16, 48, 3, 2),
    "tutte": (46, 69, 4, 8),
    "tutte-coxeter": (30, 45, 8, 4),
    "wagner": (8, 12, 4, 2),
}


@pytest.mark.parametrize("name", INVARIANTS)
def test_named_graphs_have_their_invariants(name):
    graph = build(name)
    assert (len(graph), len(graph.edges), nx.girth(graph), nx.diameter(graph)) == INVARIANTS[name]


# Vertices, degree, girth and the number of automorphisms, likewise.
REGULAR = {
    "balaban-10-cage": (70, 3, 10, 80),
    "balaban-11-cage": (112, 3, 11, 64),
    "bidiakis": (12, 3, 4, 8),
    "Blanuša 1": (18, 3, 5, 8),
    "blanusa2": (18, 3, 5, 4),
    "brinkmann": (21, 4, 5, 14),
    "cage(4,6)": (26, 4, 6, None),
    "cage(5,6)": (42, 5, 6, None),
    "cage(6,5)": (40, 6, 5, 480),
    "cage(6,6)": (62, 6, 6, None),
    "double star snark": (30, 3, 6, 80),
    "f26a": (26, 3, 6, 78),
    "folkman": (20, 4, 4, 3840),
    "harries": (70, 3, 10, 120),
    "harries-wong": (70, 3, 10, 24),
    "holt": (27, 4, 5, 54),
    "paley25": (25, 12, 3, 600),
    "robertson": (19, 4, 5, 24),
    "robertson-wegner": (30, 5, 5, 20),
    "szekeres": (50, 3, 5, 20),
    "Tietze's graph": (12, 3, 3, 12),
    "tutte-12-cage": (126, 3, 12, None),
    "watkins": (50, 3, 5, 5),
}


@pytest.mark.parametrize("name", REGULAR)
def test_regular_graphs_have_their_invariants(name):
    graph, (n, degree, girth, order) = build(name), REGULAR[name]
    assert (len(graph), {d for _, d in graph.degree}, nx.girth(graph)) == (n, {degree}, girth)
    if order:  # The cages of girth 6 and 12 are known by their size alone.
        generators = automorphisms(construct(name))
        group = [tuple(range(n))]
        seen = set(group)
        for element in group:
            products = {tuple(generator[v] for v in element) for generator in generators} - seen
            seen |= products
            group += products
        assert len(group) == order


@pytest.mark.parametrize(
    "name", ["blanusa1", "blanusa2", "double-star", "szekeres", "tietze", "watkins", "nauru"]
)
def test_snarks_have_no_three_edge_colouring(name):
    line = construct(f"line({name})")
    clauses = [[3 * e + c for c in (1, 2, 3)] for e in line.vertices]
    clauses += [[-3 * e - c, -3 * f - c] for e, f in line.edges for c in (1, 2, 3)]
    with Solver(bootstrap_with=clauses) as solver:
        assert solver.solve() == (name == "nauru")


def test_the_boards_have_their_numbers_of_moves():
    assert [len(build(f"{piece}8,8").edges) for piece in ("king", "knight", "rook", "queen")] == [
        210,
        168,
        448,
        728,
    ]


def test_a_planned_size_is_never_too_large_and_right_where_it_says_so():
    rng = random.Random(1)
    leaves = [
        "K0",
        "K1",
        "K4",
        "K2,3",
        "K0,3",
        "D2",
        "P3",
        "C5",
        "S3",
        "C6(2)",
        "GP4,2",
        "crown2",
        "knight2,5",
        "bull",
    ]
    forms = ["({})x({})", "strong({},{})", "tensor({},{})", "({})+({})", "union({},{})"]
    forms += ["2({})", "complement({})", "line({})", "({})^2", "({})^4"]
    for _ in range(300):
        parts = [rng.choice([*forms, "{}"]).format(*rng.choices(leaves, k=2)), rng.choice(leaves)]
        planned = plan(parse(text := rng.choice(forms).format(*parts)))
        graph = planned.build()
        n, m = len(graph.vertices), len(graph.edges)
        assert (planned.vertices, planned.edges) == (n, m) or not planned.exact, text
        assert planned.vertices <= n and planned.edges <= m, text


@pytest.mark.parametrize(
    "text",
    [
        "C1000000xC1000000",
        "K1000+K1000",
        "999999K5",
        "complement(C9999)",
        "line(K999)",
        "line(S9999)",
        "P999999^5",
        "S9999^2",
        "Q14^999",
        "strong(C999,C999)",
        "tensor(K99,K99)",
        "LCF[5,-5]^999999",
        "crown9999",
        "paley99999989",
        "rook999,999",
        "kneser(99,9)",
        "(C999999-e(0,1))xK2",
    ],
)
def test_an_oversize_construction_is_refused_before_anything_is_built(text):
    with pytest.raises(InputError, match="limit"):
        plan(parse(text))


@pytest.mark.parametrize("family", ["K4xPn", "GP(n,3)", "Cn(1,3)", "Jn", "Pn^5", "K2,3+nK1", "K3,n", "CnxCn"])
def test_a_member_is_the_construction_with_its_number_written_in(family):
    assert parse(family).count(N) == family.count("n")
    assert build_member(parse(family), n=7).edges == construct(family.replace("n", "7")).edges


def test_letters_stand_only_where_no_name_does():
    assert [parse(text).count(N) for text in ("nauru", "nnauru", "crownn", "union(K3,nauru)")] == [0, 1, 1, 0]
    assert [parse(text).count(G) for text in ("GxCn", "GP5,2", "gray")] == [1, 0, 0]
    assert build_member(parse("G+nK1"), n=2, graph=construct("C4")).edges == construct("C4+2K1").edges


def test_a_power_of_a_path_says_how_it_counts():
    assert "P9 has 10 vertices" in notices(parse("P9^5"))[0]
    assert not notices(parse("C9^2"))


def test_every_name_can_be_a_factor():
    for name in [*NAMED, *ALIASES]:
        assert len(build(f"P1x{name}xP1")) == 4 * len(build(name))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("K100000", "limit"),
        ("Q" + "9" * 50, "limit"),
        ("C2000xC2000", "limit"),
        ("K2000,2000", "limit"),
        ("(" * 200 + "K3" + ")" * 200, "nesting"),
        ("2K5-e", "brackets"),
        ("K4+C5-e", "brackets"),
        ("K4+K1∪K2", "brackets"),
        ("K̄3", "no graph"),
        ("K4xPn", "family"),
        ("blanusa", "blanusa1 or blanusa2"),
        ("paley21", "prime power"),
        ("LCF[1]^6", "no chord"),
        ("line(K3,K4)", "one graph"),
        ("C2", "at least 3"),
        ("C3,4", "one number"),
        ("GP5,5", "0 < k < n"),
        ("Ci9", "jumps"),
        ("K3 3", "no graph|no sense"),
        ("K4x", "unfinished"),
        ("(K4", "unfinished"),
        ("K4+e", "no edge to add"),
        ("W5-e", r"which edge.*-e\(0,1\)"),
        ("K5-e-e", "which edge"),
        ("C5-e(0,2)", "not adjacent"),
        ("C5+e(0,9)", "no vertex 9"),
        ("heewoodxP2", "did you mean heawood"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        construct(text)
