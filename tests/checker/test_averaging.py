"""The rules for large graphs give what enumeration gives, and no forged use of them passes."""

import random
from collections import Counter
from itertools import combinations, permutations
from math import ceil

import networkx as nx
import pytest
from forging import Draft, complete, instance, k5, k5_lemma, solution

from satcr.checker.averaging import copies_value
from satcr.checker.facts import Lemma
from satcr.checker.problem import Problem
from satcr.checker.reading import Budget


def edges_of(graph):
    return [list(edge) for edge in graph.edges]


def by_euler(edges, lower, girth, sample, **options):
    problem = instance(edges, **options)
    return solution(
        problem, lower, [{"rule": "instance", **problem}, {"rule": "euler", "girth": girth, "sample": sample}]
    )


def by_copies(edges, lower, classes, homes=(0,) * 5, lemma=None, **options):
    problem = instance(edges, **options)
    step = {"rule": "copies", "lemma": 0, "classes": classes, "homes": homes}
    return solution(problem, lower, [*(lemma or k5_lemma()), {"rule": "instance", **problem}, step])


PETERSEN, K33 = edges_of(nx.petersen_graph()), edges_of(nx.complete_bipartite_graph(3, 3))
K7, ALL = complete(7), [list(range(7))]


@pytest.mark.parametrize(
    ("make", "value"),
    [
        (lambda lower: by_euler(complete(6), lower, 3, 6), 3),
        (lambda lower: by_euler(K7, lower, 3, 5), 7),  # 21 K5, and each crossing in 3
        (lambda lower: by_euler(PETERSEN, lower, 5, 10), 2),
        (lambda lower: by_euler(K33, lower, 4, 6), 1),
        (lambda lower: by_euler(edges_of(nx.star_graph(6)), lower, 100, 7), 0),
        (lambda lower: by_euler(edges_of(nx.octahedral_graph()), lower, 3, 6), 0),
        (lambda lower: by_copies(K7, lower, ALL), 7),
    ],
)
def test_exactly_the_known_value_is_proved(make, value, tmp_path):
    assert make(value).check(tmp_path)
    assert f"only {value} is proved" in make(value + 1).check(tmp_path).error


def test_a_girth_passes_only_if_networkx_agrees(tmp_path):
    for seed in range(20):
        graph = nx.gnm_random_graph(20, 21 + seed // 4, seed)
        edges = edges_of(graph)
        random.Random(seed).shuffle(edges)
        assert by_euler(edges, 0, nx.girth(graph), 4).check(tmp_path)
        assert "shorter cycle" in by_euler(edges, 0, nx.girth(graph) + 1, 4).check(tmp_path).error


@pytest.mark.parametrize(
    ("sizes", "homes"), [((3, 4), (0, 0, 1, 1, 1)), ((2, 2, 3), (0, 1, 1, 2, 2)), ((6,), (0,) * 5)]
)
def test_copies_give_what_listing_them_gives(sizes, homes):
    rng, vertices = random.Random(0), iter(range(sum(sizes)))
    classes = [[next(vertices) for _ in range(size)] for size in sizes]
    host = Problem(sum(sizes), list(combinations(range(sum(sizes)), 2)))
    maps = [
        f
        for f in permutations(range(host.n), 5)
        if all(v in classes[i] for v, i in zip(f, homes, strict=True))
    ]
    for _ in range(5):
        small = Problem(5, rng.sample(list(combinations(range(5), 2)), 7))
        pairs = [(e, f) for e, f in combinations(small.edges, 2) if len({*e, *f}) == 4]
        times = Counter(frozenset(frozenset((f[u], f[v])) for u, v in pair) for f in maps for pair in pairs)
        step = {"lemma": 0, "classes": classes, "homes": list(homes)}
        value = copies_value(host, step, [Lemma(small, 1001)], Budget(10**6, ""))
        assert value == ceil(1001 * len(maps) / max(times.values()))


ONE_PAIR = {(0, 11): 1}


@pytest.mark.parametrize(
    ("draft", "cause"),
    [
        (by_euler(complete(4) * 2, 1, 3, 4), "simple"),
        (by_euler(K7, 1, 3, 7, objective=ONE_PAIR), "objective"),
        (by_euler(K7, 1, 3, 8), "sample"),
        (by_euler(K7, 1, 3, 3), "sample"),
        (by_euler(K7, 1, 2, 7), "girth"),
        (by_euler(K7, 10, 4, 7), "shorter cycle"),
        (by_copies(K7[1:], 7, ALL), "lacks an edge"),
        (by_copies(K7[:-1], 7, [[0, 1, 2, 3, 5], [4, 6]], (0, 0, 0, 0, 1)), "lacks an edge"),
        (by_copies(complete(4), 1, [[0, 1, 2, 3]]), "too small"),
        (by_copies(complete(4), 1, [[0, 1, 2, 3], [0]], (0, 0, 0, 0, 1)), "distinct"),
        (by_copies(K7, 7, ALL, (0, 0, 0, 0)), "5 entries"),
        (by_copies(K7, 7, ALL, objective=ONE_PAIR), "plain"),
        (by_copies(K7, 7, ALL, lemma=k5_lemma(capacities=[([(0, 7)], 0)])), "plain"),
    ],
)
def test_a_false_average_is_rejected(draft, cause, tmp_path):
    assert cause in draft.check(tmp_path).error


def in_a_book(upper, places=(0, 1, 2, 3, 4), pages=(0, 0, 0, 0, 0, 1, 1, 0, 0, 0), **more):
    draft = k5()
    head = draft.head | {"upper": upper, "drawing": None, "book": {"places": places, "pages": pages}, **more}
    return Draft(head, draft.steps)


def test_a_book_is_counted(tmp_path):
    assert in_a_book(1).check(tmp_path).claim["status"] == "optimal"
    assert in_a_book(5, pages=(1,) * 10).check(tmp_path)  # one for each four vertices


@pytest.mark.parametrize(
    ("draft", "cause"),
    [
        (in_a_book(0), "costs 1"),
        (in_a_book(0, places=(0, 0, 0, 0, 0)), "distinct"),
        (in_a_book(0, pages=(0, 0, 0, 0, 0, 1, 1, 0, 2, 0)), "in range"),
        (in_a_book(0, pages=(0, 0)), "10 entries"),
        (in_a_book(1, instance=instance(complete(5), capacities=[([(2, 8)], 0)])), "plain"),
    ],
)
def test_a_false_book_is_rejected(draft, cause, tmp_path):
    assert cause in draft.check(tmp_path).error
